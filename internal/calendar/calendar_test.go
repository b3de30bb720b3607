package calendar

import (
	"testing"

	"pgregory.net/rapid"

	"atalaya/internal/testkit/property"
)

func TestParsePeriod(t *testing.T) {
	for text, want := range map[string][2]Date{
		"2024":       {"2024-01-01", "2024-12-31"},
		"2024Q1":     {"2024-01-01", "2024-03-31"},
		"2024-t4":    {"2024-10-01", "2024-12-31"},
		"2024-02":    {"2024-02-01", "2024-02-29"},
		" 202302 ":   {"2023-02-01", "2023-02-28"},
		"2024-06-15": {"2024-06-15", "2024-06-15"},
		"2024-13":    {},
		"2024Q5":     {},
		"2023-02-29": {},
		"":           {},
	} {
		first, last, err := ParsePeriod(text)
		if [2]Date{first, last} != want || (err != nil) != (want[0] == "") {
			t.Errorf("ParsePeriod(%q) = %s, %s, %v; want %v", text, first, last, err, want)
		}
	}
}

func FuzzParsePeriod(f *testing.F) {
	f.Add("2024Q4")
	f.Add("2024-02-29")
	f.Fuzz(func(t *testing.T, text string) {
		if first, last, err := ParsePeriod(text); err == nil && (first > last || FromTime(last.Time()) != last) {
			t.Errorf("%q gave %s to %s", text, first, last)
		}
	})
}

func TestArithmeticAgreesWithItself(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		d := New(1950, 1, rapid.IntRange(1, 40000).Draw(t, "day"))
		n := rapid.IntRange(-400, 400).Draw(t, "n")
		if d.AddDays(n).Days()-d.Days() != n || d.MonthEnd(n).Months()-d.Months() != n || d.MonthEnd(n).AddDays(1) != d.MonthStart(n+1) {
			t.Fatalf("%s and %d", d, n)
		}
	})
}
