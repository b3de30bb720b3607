package pdf

import (
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"atalaya/internal/calendar"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/property"
	"atalaya/reports/internal/doc"
)

var (
	anyName = rapid.SampledFrom([]string{
		"B", "Banco Ñandú", "Caja Municipal de Ahorro y Crédito de São João da Boa Vista y Anexos, Sociedad Anónima Cerrada",
		strings.Repeat("Ww", 30), "=1+1",
	})
	anyFormat = rapid.SampledFrom([]doc.Format{doc.Percent(1), doc.Number(2), doc.Money, doc.Count, doc.Points(2).Signed()})
)

// anyValues draws values of one size, with gaps, repeats and outliers among them.
func anyValues(t *rapid.T, n int) []float64 {
	size := rapid.SampledFrom([]float64{0, 1e-7, 0.03, 4, -250, 1e9}).Draw(t, "size")
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) float64 {
		return size * rapid.SampledFrom([]float64{1, 1, 1.1, 0.9, 1.3, 0.5, -0.2, math.NaN(), 900}).Draw(t, "factor")
	}), n, n).Draw(t, "values")
}

func anyMarks(t *rapid.T) []doc.Mark {
	var marks []doc.Mark
	for _, v := range anyValues(t, rapid.IntRange(0, 3).Draw(t, "marks")) {
		marks = append(marks, doc.Mark{Label: "Limit " + strconv.Itoa(len(marks)), Value: v})
	}
	return marks
}

func anyLines(t *rapid.T) doc.Lines {
	n, step := rapid.IntRange(1, 30).Draw(t, "dates"), rapid.SampledFrom([]int{1, 7, 30, 365}).Draw(t, "step")
	date := func(i int) calendar.Date { return calendar.Date("2001-12-31").AddDays(i * step) }
	lines := doc.Lines{Title: anyName.Draw(t, "title"), Format: anyFormat.Draw(t, "format"), Thresholds: anyMarks(t)}
	for range rapid.IntRange(1, 4).Draw(t, "series") {
		s := doc.Series{Name: anyName.Draw(t, "name")}
		for i, v := range anyValues(t, n) {
			s.Points = append(s.Points, doc.Point{Date: date(i), Value: v})
		}
		lines.Series = append(lines.Series, s)
	}
	for _, i := range rapid.SliceOfN(rapid.IntRange(0, n), 0, 3).Draw(t, "events") {
		lines.Events = append(lines.Events, doc.Event{Label: "failure of a bank", Date: date(i)})
	}
	return lines
}

func anyCategories(t *rapid.T) []doc.Category {
	categories, count := make([]doc.Category, rapid.SampledFrom([]int{1, 4, 40}).Draw(t, "rows")), rapid.IntRange(1, 2).Draw(t, "values")
	values := anyValues(t, count*len(categories))
	for i := range categories {
		own := values[i*count : (i+1)*count]
		categories[i] = doc.Category{Label: anyName.Draw(t, "label"), Values: own, Low: own[0] - 1, High: own[0] + 1}
	}
	return categories
}

func anyPlot(t *rapid.T) doc.Plot {
	format := anyFormat.Draw(t, "format")
	switch rapid.IntRange(0, 5).Draw(t, "plot") {
	case 0:
		return anyLines(t)
	case 1:
		first := anyLines(t)
		first.Title, first.Series = "Return on assets", first.Series[:1]
		return doc.Panels{Panels: slices.Repeat([]doc.Lines{first}, rapid.IntRange(1, 13).Draw(t, "panels"))}
	case 2:
		return doc.Bars{Format: format, Categories: anyCategories(t), Thresholds: anyMarks(t)}
	case 3:
		return doc.Dots{Format: format, Interval: "90% interval", Categories: anyCategories(t), Thresholds: anyMarks(t)}
	case 4:
		h := doc.Histogram{Format: format, HeightFormat: doc.Percent(1), Axis: "Loss", Markers: anyMarks(t), Log: rapid.Bool().Draw(t, "log")}
		for i, v := range anyValues(t, 20) {
			h.Bins = append(h.Bins, doc.Bin{From: 0.01 * float64(i), To: 0.01 * float64(i+1), Height: v})
		}
		return h
	}
	m := doc.Matrix{Format: doc.Number(2), Labels: rapid.SliceOfN(anyName, 1, 40).Draw(t, "labels")}
	for range m.Labels {
		m.Values = append(m.Values, slices.Repeat([]float64{-0.7, math.NaN(), 1}, len(m.Labels))[:len(m.Labels)])
	}
	return m
}

func anyBlock(t *rapid.T) doc.Block {
	words := strings.Repeat(anyName.Draw(t, "word")+" ", rapid.IntRange(1, 40).Draw(t, "words"))
	switch rapid.IntRange(0, 7).Draw(t, "block") {
	case 0:
		return doc.Paragraph{Lead: anyName.Draw(t, "lead"), Text: words}
	case 1:
		return doc.Heading(anyName.Draw(t, "heading"))
	case 2:
		return doc.Commentary{Title: "Commentary", Paragraphs: []string{words, words}}
	case 3:
		return slices.Repeat(doc.KeyFigures{{Label: anyName.Draw(t, "label"), Value: anyValues(t, 1)[0], Format: anyFormat.Draw(t, "format")}}, 4)
	case 4:
		columns, format := rapid.IntRange(1, 6).Draw(t, "columns"), anyFormat.Draw(t, "format")
		table := doc.Table{Number: "1", Title: anyName.Draw(t, "title"), Columns: slices.Repeat([]string{"Provisiones / cartera"}, columns+1)}
		row := doc.Cells(doc.Text(anyName.Draw(t, "name")))
		for _, v := range anyValues(t, columns) {
			row.Cells = append(row.Cells, doc.Coefficient(math.Mod(v, 1e4), 0.5, "**", format))
		}
		table.Rows = slices.Repeat([]doc.Row{row}, rapid.SampledFrom([]int{1, 5, 60}).Draw(t, "rows"))
		return table
	}
	return doc.Chart{Number: "1", Title: anyName.Draw(t, "title"), Half: rapid.Bool().Draw(t, "half"), Source: "a test", Plot: anyPlot(t)}
}

func TestNoDocumentHasOverlappingOrClippedText(t *testing.T) {
	locale := testLocale(t, "es")
	property.Check(t, func(t *rapid.T) {
		d := doc.Document{
			Title: anyName.Draw(t, "title"), Institution: anyName.Draw(t, "institution"), Edition: "diciembre de 2025", Letter: rapid.Bool().Draw(t, "letter"),
			Summary:  doc.Section{Title: "Resumen"},
			Sections: []doc.Section{{Number: "1", Title: "Capítulo", Blocks: doc.Prune(rapid.SliceOfN(rapid.Custom(anyBlock), 1, 5).Draw(t, "blocks"), false)}},
		}
		if found := flaws(d, locale, 0); len(found) > 0 {
			t.Fatal(found[0])
		}
	})
}

func TestGapsBreakALine(t *testing.T) {
	for name, c := range map[string]struct {
		dates string
		want  [][2]int
	}{
		"a missing month":        {"2024-01-31 2024-02-29 2024-03-31 2024-05-31 2024-06-30", [][2]int{{0, 3}, {3, 5}}},
		"a missing week":         {"2024-01-05 2024-01-12 2024-01-26 2024-02-02", [][2]int{{0, 2}, {2, 4}}},
		"a long weekend":         {"2024-03-26 2024-03-27 2024-03-28 2024-04-02 2024-04-03", [][2]int{{0, 5}}},
		"quarterly then monthly": {"2023-06-30 2023-09-30 2023-12-31 2024-01-31 2024-02-29 2024-03-31", [][2]int{{0, 6}}},
		"an undefined value":     {"2024-01-31 2024-02-29 2024-03-30 2024-04-30", [][2]int{{0, 2}, {3, 4}}},
	} {
		var dates []calendar.Date
		for date := range strings.FieldsSeq(c.dates) {
			dates = append(dates, calendar.Date(date))
		}
		if diff := cmp.Diff(c.want, unbroken(dates, func(i int) bool { return dates[i] != "2024-03-30" })); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

func TestAnOutlierIsClippedAndSaidToBe(t *testing.T) {
	var s doc.Series
	for i := range 24 {
		s.Points = append(s.Points, doc.Point{Date: calendar.EndOfMonth(2020, i+1), Value: 1 + 0.1*float64(i%5)})
	}
	l := newLayout(doc.Document{}, testLocale(t, "en"))
	notes := func() string { return strings.Join(l.figure(doc.Lines{Series: []doc.Series{s}}, 400, false).notes, "") }
	if notes() != "" {
		t.Errorf("a plain series has the note %q", notes())
	}
	s.Points[2].Value = 4000
	if _, high := lineNeeds(doc.Lines{Series: []doc.Series{s}}).extent(); high > 5 || !strings.Contains(notes(), "4,000, in March 2020") {
		t.Errorf("the axis reaches %v, and the note is %q", high, notes())
	}
}

func TestAThresholdDoesNotTakeAnAxisAcrossZero(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		needs := axisNeeds{values: []float64{0.01 * sign, 600 * sign}, marks: []doc.Mark{{Value: 0.05 * sign}}, format: doc.Percent(1)}
		if low, high := needs.extent(); low*high < 0 {
			t.Errorf("the axis runs from %v to %v", low, high)
		}
	}
}

func TestAnUndefinedLastValueHasNoLabel(t *testing.T) {
	l := newLayout(doc.Document{}, testLocale(t, "en"))
	for want, last := range []float64{math.NaN(), 3} {
		lines := doc.Lines{Series: []doc.Series{{Points: []doc.Point{{Date: "2015-12-31", Value: 1}, {Date: "2025-11-30", Value: 2}, {Date: "2025-12-31", Value: last}}}}}
		if ends := l.newLinePlot(lines, l.axis(lineNeeds(lines)), timelineOf(lines), &penBox{}).ends; len(ends) != want {
			t.Errorf("a line that ends in %v has the labels %v", last, ends)
		}
	}
}

func TestALongTableRepeatsItsHeader(t *testing.T) {
	table := doc.Table{Number: "1", Title: "Banks", Columns: []string{"Bank", "Ratio"}}
	for i := range 164 {
		table.Rows = append(table.Rows, doc.Cells(doc.Text("Bank "+strconv.Itoa(i)), doc.Value(0.1, doc.Percent(1))))
	}
	rows := 0
	for number, page := range newLayout(doc.Document{Sections: []doc.Section{{Blocks: []doc.Block{table}}}}, testLocale(t, "en")).pages() {
		count := func(content string) int {
			return len(slices.DeleteFunc(slices.Clone(page.texts), func(x text) bool { return x.content != content }))
		}
		if rows += count("10.0%"); count("10.0%") > 0 && count("Ratio") != 1 {
			t.Errorf("page %d has rows and %d headers", number, count("Ratio"))
		}
	}
	if rows != 164 {
		t.Errorf("%d rows are printed", rows)
	}
}

func TestColumnsOfMoneyShareAScale(t *testing.T) {
	table := doc.Table{Columns: []string{"Bank", "Before", "Now"}, Rows: []doc.Row{doc.Cells(doc.Text("A"), doc.Value(9e9, doc.Money), doc.Value(11e9, doc.Money))}}
	if g := newLayout(doc.Document{}, testLocale(t, "en")).grid(table); *g.columns[1].money != *g.columns[2].money {
		t.Errorf("the headers are %q and %q", g.columns[1].header, g.columns[2].header)
	}
}

func TestCharactersThatTheFontsLackAreReported(t *testing.T) {
	d := doc.Document{Period: "2025-12-31", Title: "銀 🏦 Łódź Банк Việt", Imprint: "Ελλάς", Institution: "n\u0303\x00\u200b", Summary: doc.Section{Title: "🏦"}}
	lacking, err := Write(io.Discard, d, testLocale(t, "en"))
	testkit.Must(t, err)
	if string(lacking) != "銀🏦" {
		t.Errorf("the fonts lack %q", string(lacking))
	}
}
