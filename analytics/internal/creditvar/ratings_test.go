package creditvar

import "testing"

func TestRatingsAreReadAsPeopleWriteThem(t *testing.T) {
	for _, c := range []struct {
		on        scale
		canonical string
		others    []string
	}{
		{longTerm, "A", []string{"a", "A2", " A ", "A (stable)", "A/Estable", "(P)A2", "A2u", "A *-", "AA-/A2", "A, negative outlook"}},
		{longTerm, "BBB-", []string{"Baa3", "BBB−", "BBB -", "bbb- RWN"}},
		{shortTerm, "F1", []string{"A-1", "P-1", "Prime-1", "F-1", "A–1"}},
		{shortTerm, "B", []string{"NP", "Not Prime"}},
	} {
		want, _ := c.on.notch(c.canonical)
		for _, text := range c.others {
			if got, ok := c.on.notch(text); !ok || got != want {
				t.Errorf("%q is notch %d (%v), and %s is %d", text, got, ok, c.canonical, want)
			}
		}
	}
	for _, text := range []string{"", "NR", "WD", "AA(bol)", "brAAA", "Aa1.mx", "F1", "stable", "A-1"} {
		if _, ok := longTerm.notch(text); ok {
			t.Errorf("%q was read as a long-term rating", text)
		}
	}
}
