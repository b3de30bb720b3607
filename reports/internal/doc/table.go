package doc

import "atalaya/internal/calendar"

// Table breaks across pages under a repeated header. One with no row is left
// out, and so is a column of numbers that are all missing. Its columns of money
// share one scale, which their headers name.
type Table struct {
	Number   string // set when the document is put together
	Title    string // a table without one has no number and no source
	Subtitle string
	Note     string
	Source   string // the chapter's if empty
	Columns  []string
	Groups   []Group // a row of headers above the columns
	Rows     []Row
	Key      []Swatch // explains the shades
	Upright  bool     // the headers of shaded columns read upwards, so that many narrow columns fit
	Limit    int      // if positive, the page shows so many ordinary rows and says so; the workbook has all
}

// Group heads the columns First to Last, counted from 0.
type Group struct {
	Title       string
	First, Last int
}

// Swatch is an entry in the key to a table's shades.
type Swatch struct {
	Label string
	Shade float64
}

// Row is a line of a table.
type Row struct {
	Cells []Cell
	Style RowStyle
}

// RowStyle sets a row apart.
type RowStyle int

// The styles of a row.
const (
	Ordinary RowStyle = iota
	Total             // bold, under a rule
	Subhead           // its one cell heads the rows below
)

// Cells returns an ordinary row.
func Cells(cells ...Cell) Row { return Row{Cells: cells} }

// CellKind says what a cell holds.
type CellKind int

// The kinds of cell.
const (
	TextCell CellKind = iota
	NumberCell
	MonthCell
	DayCell
)

// Cell is made by Text, Value, Month or Day. The zero Cell is blank.
type Cell struct {
	Kind     CellKind
	Text     string // after a number, its stars
	Value    float64
	Format   Format
	Date     calendar.Date
	StdError float64 // if positive, printed in brackets under the value
	Shade    float64 // from 0, none, to 1, the riskiest
	Alert    bool    // bold, in the colour of an alert
}

// Text returns a cell of words, which wrap.
func Text(text string) Cell { return Cell{Text: text} }

// Value returns a number. NaN prints as a dash.
func Value(v float64, f Format) Cell { return Cell{Kind: NumberCell, Value: v, Format: f} }

// Month returns a date that prints as "Dec 2025". The empty date prints as a dash.
func Month(d calendar.Date) Cell { return Cell{Kind: MonthCell, Date: d} }

// Day returns a date that prints as "31 Dec 2025".
func Day(d calendar.Date) Cell { return Cell{Kind: DayCell, Date: d} }

// Coefficient returns an estimate as a journal prints it, with its stars and its standard error below.
func Coefficient(v, stdError float64, stars string, f Format) Cell {
	return Cell{Kind: NumberCell, Value: v, Format: f, StdError: stdError, Text: stars}
}

// Alerting returns the cell, marked if it breaches a threshold.
func (c Cell) Alerting(breach bool) Cell {
	c.Alert = breach
	return c
}

// Shaded returns the cell on a background from 0, none, to 1, the darkest.
func (c Cell) Shaded(shade float64) Cell {
	if Known(shade) {
		c.Shade = min(max(shade, 0), 1)
	}
	return c
}

// Missing reports whether the cell is a number or a date that is not known.
func (c Cell) Missing() bool {
	return c.Kind == NumberCell && !Known(c.Value) || c.Kind >= MonthCell && c.Date == ""
}

// Blank reports whether the cell has nothing to show but perhaps a dash.
func (c Cell) Blank() bool { return c.Missing() || c.Kind == TextCell && c.Text == "" }

// Cell returns the cell in a column, which is blank if the row is short.
func (r Row) Cell(column int) Cell {
	if column < len(r.Cells) {
		return r.Cells[column]
	}
	return Cell{}
}

// Every reports whether a column has a cell that is not blank, and all such cells pass a test.
func (t Table) Every(column int, test func(Cell) bool) bool {
	found := false
	for _, row := range t.Rows {
		if cell := row.Cell(column); row.Style != Subhead && !cell.Blank() {
			if !test(cell) {
				return false
			}
			found = true
		}
	}
	return found
}
