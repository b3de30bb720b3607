package export

import (
	"bufio"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// measuredRows is how many rows are held back to measure the columns. A later
// row that is wider widens its column from there on.
const measuredRows = 2000

// Table returns a writer of aligned columns for a person to read. Numbers are
// rounded to six significant digits, or to two decimals if that keeps more,
// and line up on the decimal point. If grouped, amounts have thousands separators.
func Table(to io.Writer, grouped bool) Writer {
	return &tableWriter{to: bufio.NewWriter(to), grouped: grouped}
}

type tableWriter struct {
	to      *bufio.Writer
	grouped bool
	columns []tableColumn
	held    [][]tableCell
	begun   bool
}

type tableColumn struct {
	name     string
	numeric  bool
	text     int // the widest text
	whole    int // the widest number, before its point
	fraction int // and from its point on
}

type tableCell struct {
	text     string
	fraction int // the width from the point on, or -1 for text
}

func (c tableColumn) width() int { return max(c.text, c.whole+c.fraction) }

func (w *tableWriter) Header(columns []string) error {
	for _, name := range columns {
		name = Printable(name)
		w.columns = append(w.columns, tableColumn{name: name, text: displayWidth(name)})
	}
	return nil
}

func (w *tableWriter) Row(cells []any) error {
	row := make([]tableCell, len(cells))
	for i, value := range cells {
		cell, column := w.cell(value), &w.columns[i]
		if row[i] = cell; cell.fraction < 0 {
			column.text = max(column.text, displayWidth(cell.text))
			continue
		}
		column.numeric = true
		column.whole = max(column.whole, len(cell.text)-cell.fraction)
		column.fraction = max(column.fraction, cell.fraction)
	}
	if w.held = append(w.held, row); w.begun || len(w.held) == measuredRows {
		return w.release()
	}
	return nil
}

func (w *tableWriter) Close() error {
	if err := w.release(); err != nil {
		return err
	}
	return w.to.Flush()
}

func (w *tableWriter) release() error {
	if !w.begun {
		w.begun = true
		names, rules := make([]tableCell, len(w.columns)), make([]tableCell, len(w.columns))
		for i, column := range w.columns {
			names[i] = tableCell{text: column.name, fraction: -1}
			rules[i] = tableCell{text: strings.Repeat("-", column.width()), fraction: -1}
		}
		w.held = append([][]tableCell{names, rules}, w.held...)
	}
	for _, row := range w.held {
		if _, err := w.to.WriteString(w.line(row)); err != nil {
			return err
		}
	}
	w.held = w.held[:0]
	return nil
}

func (w *tableWriter) line(row []tableCell) string {
	var line strings.Builder
	for i, cell := range row {
		column := w.columns[i]
		spare := column.width() - displayWidth(cell.text)
		before := 0
		if cell.fraction >= 0 {
			before = spare - (column.fraction - cell.fraction)
		} else if column.numeric {
			before = spare
		}
		line.WriteString(strings.Repeat(" ", before) + cell.text + strings.Repeat(" ", spare-before+2))
	}
	return strings.TrimRight(line.String(), " ") + "\n"
}

func (w *tableWriter) cell(value any) tableCell {
	switch v := value.(type) {
	case nil:
		return tableCell{text: "NULL", fraction: -1}
	case int64:
		return tableCell{text: exact(v)}
	case float64:
		text := rounded(v)
		point := strings.IndexAny(text+".", ".e")
		fraction := len(text) - point
		if w.grouped && math.Abs(v) >= 1e4 {
			for i := point - 3; i > 0 && text[i-1] != '-'; i -= 3 {
				text = text[:i] + "," + text[i:]
			}
		}
		return tableCell{text: text, fraction: fraction}
	}
	return tableCell{text: Printable(exact(value)), fraction: -1}
}

func rounded(x float64) string {
	size := math.Abs(x)
	switch {
	case size == 0 || math.IsInf(x, 0):
		return exact(x)
	case size < 1e-6 || size >= 1e21:
		return strconv.FormatFloat(x, 'g', 6, 64)
	}
	decimals := max(2, 5-int(math.Floor(math.Log10(size))))
	if size >= 1e13 {
		decimals = 0 // a float64 does not hold the cents
	}
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if decimals == 0 {
		return text
	}
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// Printable spells out line breaks, and the characters by which text could command a terminal.
func Printable(text string) string {
	hidden := func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }
	if !strings.ContainsFunc(text, hidden) {
		return text
	}
	var shown strings.Builder
	for _, r := range text {
		if hidden(r) {
			shown.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			shown.WriteRune(r)
		}
	}
	return shown.String()
}

// displayWidth counts the columns that text takes on a terminal.
func displayWidth(text string) int {
	columns := 0
	for _, r := range text {
		if r <= unicode.MaxASCII {
			columns++
		} else if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			columns += 2
		} else if !unicode.In(r, unicode.Mn, unicode.Cf) {
			columns++
		}
	}
	return columns
}
