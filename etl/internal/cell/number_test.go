package cell

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"atalaya/internal/testkit/property"
)

// readAll reads cells as one file, and returns each one's value or error, and how many readings that took.
func readAll[T any](p *Parser, parse func(Cell) (T, error), cells ...Cell) (values []T, errs []error, readings int) {
	for again := true; again; again = p.Settle() {
		values, errs, readings = nil, nil, readings+1
		for _, c := range cells {
			value, err := parse(c)
			if values = append(values, value); err != nil {
				errs = append(errs, err)
			}
		}
	}
	return values, errs, readings
}

func textCells(texts ...string) []Cell {
	cells := make([]Cell, len(texts))
	for i, text := range texts {
		cells[i] = NewText(text)
	}
	return cells
}

func number(text, decimal string) (Amount, []error) {
	p := NewParser(decimal, "")
	amounts, errs, _ := readAll(p, p.Number, NewText(text))
	return amounts[0], errs
}

func TestNumbersThatSpeakForThemselves(t *testing.T) {
	for text, want := range map[string]float64{
		"0": 0, "-0": 0, "007": 7, "+5": 5, "1234.5": 1234.5, "1234,5": 1234.5, "0.125": 0.125, "0,125": 0.125, ".5": 0.5, "-,5": -0.5,
		"1.234,5": 1234.5, "1,234.5": 1234.5, "1 234,5": 1234.5, "1\u00a0234.5": 1234.5, "1\u202f234": 1234, "1'234.5": 1234.5,
		"1'234.567,5": 1234567.5, "1.234.567": 1234567, "1,234,567": 1234567, "1234.567": 1234.567, "1 234,567": 1234.567,
		"(123)": -123, "( 1,234.5 )": -1234.5, "−12": -12, "12-": -12, "- 12": -12, "$1,234.50": 1234.5, "-$5": -5, "$ (5)": -5,
		"R$ 1.234,56": 1234.56, "S/. 12": 12, "S/.12": 12, "US$ 7": 7, "12 €": 12, "USD 3": 3, "Bs. 4,5": 4.5,
		"5.25%": 0.0525, "5,25 %": 0.0525, "(2%)": -0.02, "1.5E+3": 1500, "1,234e3": 1234, "2e-2": 0.02,
		"123456789012345678901234": 123456789012345678901234, "0.1234567890123456789": 0.1234567890123456789,
	} {
		got, errs := number(text, "")
		if errs != nil || got.Missing || math.Float64bits(got.Value) != math.Float64bits(want) || got.Percent != strings.Contains(text, "%") {
			t.Errorf("%q gives %+v, %v; want %v", text, got, errs, want)
		}
	}
}

func TestMissingMarks(t *testing.T) {
	for _, text := range []string{"", " ", "ND", "n.d.", "NA", "N/A", "-", "–", "...", "NaN", "#N/A", "#¡DIV/0!", "#VALOR!", "$ -"} {
		if got, errs := number(text, ""); errs != nil || !got.Missing {
			t.Errorf("%q gives %+v, %v; want it missing", text, got, errs)
		}
	}
}

func TestTextIsNoNumber(t *testing.T) {
	for _, text := range []string{
		"abc", "12abc", "about 12", "1.2.3", "1,23,4", "12 34", "1 2345", "1.234,567.8", "1,234.567,8", "1.234 567", "--5", "(-5)", "(5", "5)",
		"1-2", "2024-12-31", "1/2", "12:30", "<5", "≥5", "~5", "5*", "5M", "M$ 5", "5 mil", "$5%", "0x10", "1_000", "inf", "1e999", "1e", "0.123.456", "#####", "5+",
	} {
		if got, errs := number(text, ""); errs == nil {
			t.Errorf("%q gives %+v; want an error", text, got)
		}
	}
}

func TestDecimalMarkComesFromTheWholeFile(t *testing.T) {
	bare := Cell{Text: "1.234", Kind: Bare}
	for _, c := range []struct {
		name, flag string
		cells      []Cell
		first      float64
		readings   int
		fault      string
	}{
		{"a later point", "", textCells("1.234", "2.5"), 1.234, 1, ""},
		{"a later comma", "", textCells("1.234", "2,5"), 1234, 2, ""},
		{"later thousands", "", textCells("1,234", "1.000.000"), 1.234, 2, ""},
		{"an earlier comma", "", textCells("2,5", "1.234"), 2.5, 1, ""},
		{"unquoted between commas", "", []Cell{bare}, 1.234, 1, ""},
		{"the flag", ",", textCells("1.234"), 1234, 1, ""},
		{"the flag over a bare dot", ",", []Cell{bare}, 1234, 1, ""},
		{"nothing to go by", "", textCells("1.234", "12"), 0, 2, `"1.234" could be 1234 or 1.234; pass --decimal , or --decimal .`},
		{"a workbook's numbers say nothing", "", []Cell{NewText("1.234"), Format{}.Cell(2.5, false)}, 0, 2, "could be"},
		{"both marks", "", textCells("1,5", "2.5", "3.5"), 0, 2, `"1,5" does not fit the decimal point of other cells, such as "2.5"`},
		{"against the flag", ",", textCells("2.5"), 0, 1, "check --decimal"},
	} {
		p := NewParser(c.flag, "")
		got, errs, readings := readAll(p, p.Number, c.cells...)
		if got[0].Value != c.first || readings != c.readings || (errs == nil) != (c.fault == "") || errs != nil && !strings.Contains(errs[0].Error(), c.fault) {
			t.Errorf("%s: got %v and %v in %d readings", c.name, got, errs, readings)
		}
	}
}

func TestAnyNumberReadsBackInEveryStyle(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		want := rapid.Float64Range(-1e18, 1e18).Filter(func(x float64) bool { return x == 0 || math.Abs(x) > 1e-30 }).Draw(t, "x")
		style := rapid.SampledFrom([][2]string{{"", "."}, {"", ","}, {",", "."}, {".", ","}, {" ", ","}, {"'", "."}}).Draw(t, "style")
		whole, fraction, found := strings.Cut(strconv.FormatFloat(math.Abs(want), 'f', -1, 64), ".")
		for i := len(whole) - 3; i > 0; i -= 3 {
			whole = whole[:i] + style[0] + whole[i:]
		}
		if found {
			whole += style[1] + fraction
		}
		if want < 0 {
			whole = strings.Replace(rapid.SampledFrom([]string{"-x", "(x)", "−x", "x-"}).Draw(t, "sign"), "x", whole, 1)
		}
		if got, errs := number(whole, style[1]); errs != nil || got.Value != want {
			t.Fatalf("%q gives %v, %v", whole, got, errs)
		}
		// Left to itself, the parser may refuse, but never gives another number.
		if got, errs := number(whole, ""); errs == nil && got.Value != want {
			t.Fatalf("%q gives %v without the flag", whole, got)
		}
	})
}

func TestScaleMovesTheDecimalPoint(t *testing.T) {
	for _, c := range [][3]float64{{1.1, 1e6, 1100000}, {28.96, 0.01, 0.2896}, {7, 0.01, 0.07}, {-4.35, 100, -435}, {3, 2.5, 7.5}, {5, -1000, -5000}} {
		if got := Scale(c[0], c[1]); got != c[2] {
			t.Errorf("%v x %v = %v, want %v", c[0], c[1], got, c[2])
		}
	}
}

func TestUsualCellsAllocateNothing(t *testing.T) {
	p := NewParser("", "")
	if n := testing.AllocsPerRun(10, func() {
		_, _ = p.Number(Cell{Text: "-1234567.89", Kind: Bare})
		_, _ = p.Number(Cell{Text: "1.234.567,89"})
		_, _ = p.Number(Cell{})
		_, _ = p.Date(Cell{Text: "2024-12-31"})
		_, _ = p.Date(Cell{Text: "2024-11-30"})
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.234,5", "(1 234)", "R$ -5", "1e5%", "0.1", "S/.,5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, errs := number(text, ".")
		if math.IsNaN(got.Value) || math.IsInf(got.Value, 0) {
			t.Fatalf("%q gives %v", text, got)
		}
		if want, err := strconv.ParseFloat(text, 64); err == nil && errs == nil && !got.Missing && got.Value != want {
			t.Fatalf("%q gives %v, and strconv %v", text, got.Value, want)
		}
	})
}
