package lang_test

import (
	"math"
	"strings"
	"testing"
	"testing/fstest"

	"pgregory.net/rapid"

	"atalaya/internal/testkit"
	"atalaya/internal/testkit/property"
	"atalaya/reports/internal/chapters"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

func locale(t *testing.T, code string) *lang.Locale {
	messages, err := chapters.Messages(code)
	testkit.Must(t, err)
	return &lang.Locale{Code: code, Currency: "pesos", Messages: messages}
}

func TestEachLanguageWritesItsOwnWay(t *testing.T) {
	number := func(v float64, f doc.Format) func(*lang.Locale) string {
		return func(l *lang.Locale) string { return l.Number(v, f) }
	}
	for _, c := range []struct {
		write  func(*lang.Locale) string
		en, es string
	}{
		{number(1234567.891, doc.Number(2)), "1,234,567.89", "1.234.567,89"},
		{number(-0.0125, doc.Percent(1)), "−1.3%", "−1,3 %"},
		{number(-0.0001, doc.Percent(1)), "0.0%", "0,0 %"},
		{number(0.004, doc.Percent(1).Change()), "+0.4 pp", "+0,4 pp"},
		{number(math.NaN(), doc.Percent(1)), "–", "–"},
		{number(12, doc.Money), "12.0 pesos", "12,0 pesos"},
		{number(45300, doc.Money), "45.3 thousand pesos", "45.300 pesos"},
		{number(999_800, doc.Money), "1.00 million pesos", "1,00 millones de pesos"},
		{number(3.4e9, doc.Money), "3.40 billion pesos", "3.400 millones de pesos"},
		{number(-1.25e12, doc.Money), "−1.25 trillion pesos", "−1,25 billones de pesos"},
		{number(4.2e15, doc.Money), "4,200 trillion pesos", "4.200 billones de pesos"},
		{func(l *lang.Locale) string { return l.ScaleOf(doc.Money, 5e10).Name }, "billions of pesos", "miles de millones de pesos"},
		{func(l *lang.Locale) string { return l.ScaleOf(doc.Money, 5e13).Name }, "trillions of pesos", "billones de pesos"},
		{func(l *lang.Locale) string { return l.Exact(0.0003, doc.Percent(1)) }, "0.03%", "0,03 %"},
		{func(l *lang.Locale) string { return l.Exact(0.07, doc.Percent(1)) }, "7%", "7 %"},
		{func(l *lang.Locale) string { return l.Day("2025-09-01") }, "1 September 2025", "1 de septiembre de 2025"},
		{func(l *lang.Locale) string { return l.List([]string{"BCI", "Itaú"}) }, "BCI and Itaú", "BCI e Itaú"},
		{func(l *lang.Locale) string { return l.List([]string{"A", "B", "Hierro"}) }, "A, B and Hierro", "A, B y Hierro"},
		{func(l *lang.Locale) string { return l.Either([]string{"caja", "obligaciones"}) }, "caja or obligaciones", "caja u obligaciones"},
		{func(l *lang.Locale) string { return l.Some(strings.Fields("A B C D"), 2) }, "A, B and two others", "A, B y dos más"},
	} {
		for code, want := range map[string]string{"en": c.en, "es": c.es} {
			if got := strings.ReplaceAll(c.write(locale(t, code)), "\u00A0", " "); got != want {
				t.Errorf("in %s: got %q, want %q", code, got, want)
			}
		}
	}
}

// A sentence says "rose" by Format.Round, so two numbers must print alike exactly when they round alike.
func TestRoundingAgreesWithPrinting(t *testing.T) {
	l := locale(t, "en")
	property.Check(t, func(t *rapid.T) {
		f := doc.Format{Unit: rapid.SampledFrom([]doc.Unit{doc.Plain, doc.PerCent}).Draw(t, "unit"), Decimals: rapid.IntRange(0, 3).Draw(t, "decimals")}
		v := (float64(rapid.IntRange(-5000, 5000).Draw(t, "steps")) + 0.5) / math.Pow10(f.Decimals) / f.Factor()
		if l.Number(v, f) != l.Number(f.Round(v), f) {
			t.Fatalf("%v prints as %s but rounds to %s", v, l.Number(v, f), l.Number(f.Round(v), f))
		}
	})
}

func TestMessages(t *testing.T) {
	messages, err := lang.Read(fstest.MapFS{"a.en.toml": {Data: []byte(`
		number = {two_to_nine = "two three four five six seven eight nine", thousands = ",", opening = "In all, {n}"}
		banks = {zero = "No bank.", one = "One bank.", other = "{count_capital} banks ({n})."}
		named = "It is {name}."
		held = "It held {amount}."
		lent = "It lent {amount}."
		lent_anonymous = "It lent."`)}}, "en")
	testkit.Must(t, err)
	l := &lang.Locale{Messages: messages, Anonymous: true}
	amount := lang.Args{"amount": l.Number(5e6, doc.Money)}
	for _, c := range [][2]string{
		{l.SayN("banks", 0), "No bank."},
		{l.SayN("banks", 1), "One bank."},
		{l.SayN("banks", 3), "Three banks (3)."},
		{l.SayN("banks", 1200), "In all, 1,200 banks (1,200)."},
		{l.Say("named", lang.Args{"name": "Banco S.A."}), "It is Banco S.A."},
		{l.Say("named", lang.Args{"name": "{name} 100%s"}), "It is {name} 100%s."},
		{l.Say("held", amount), ""},
		{l.Say("lent", amount), "It lent."},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
	testkit.Must(t, l.Err())
	for _, key := range []string{"absent", "named"} {
		l := &lang.Locale{Messages: messages}
		if l.Say(key); l.Err() == nil {
			t.Errorf("saying %q with nothing to fill it was no error", key)
		}
	}
}
