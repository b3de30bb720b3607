package words

import "testing"

func TestFold(t *testing.T) {
	for text, want := range map[string]string{
		"  Banco   de CRÉDITO\u00a0 ": "banco de credito",
		"\ufeffItau\u0301":            "itau",
		"A\tB\r\nC":                   "a b c",
		"001":                         "001",
	} {
		if got := Fold(text); got != want {
			t.Errorf("Fold(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestSuggest(t *testing.T) {
	for name, want := range map[string]string{
		"Equty":    "did you mean equity?",
		"whatever": "choose from cash, equity",
	} {
		if got := Suggest(name, []string{"cash", "equity"}); got != want {
			t.Errorf("Suggest(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestCount(t *testing.T) {
	for want, got := range map[string]string{
		"1 entity": Count(1, "entity"), "0 entities": Count(0, "entity"), "2 analyses": Count(2, "analysis"),
		"3 aliases": Count(3, "alias"), "1,234,567 figures": Count(1234567, "figure"),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
