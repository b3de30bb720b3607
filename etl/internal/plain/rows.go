package plain

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/words"
)

// walk is the state of a pass over the rows under a header.
type walk struct {
	*reader
	first, last int          // the columns that the header names
	previous    int          // the Number of the row before
	even        bool         // a row has had exactly the header's cells
	shifted     int          // the Number of a longer row in which a number may be split
	noting      bool         // the row before was a note
	notes       []table.Row  // what may be closing notes, unless data follows
	stray       map[int]bool // the columns without a header that hold something
	headings    [roleCount]heading
}

// read goes through the rows under the header.
func (p *reader) read(ctx context.Context, s shape) error {
	p.part = p.Part(p.table)
	w := &walk{reader: p, previous: p.Number, stray: map[int]bool{}}
	_, w.first, w.last = p.named()
	w.checkTitles()
	w.checkRemarks()
	for row, err := range p.table.Rows(ctx) {
		switch {
		case err != nil:
			return err
		case p.Faults.Full():
			return nil
		case row.Number <= p.Number:
			continue
		}
		if !p.table.IsText() {
			row = w.unmerge(row)
		}
		if date, ok := w.admit(row); ok {
			s.read(row, date)
		}
		w.previous = row.Number
	}
	w.describe(s)
	return nil
}

// heading is a cell that may be merged down over the rows below it.
type heading struct {
	cell.Cell
	row int
}

// unmerge repeats a merged entity, date or item in each row that it spans, as pandas and many analysts write them.
func (w *walk) unmerge(row table.Row) table.Row {
	for _, r := range [...]role{entityRole, dateRole, monthRole, quarterRole, itemRole} {
		column, above := w.at[r], &w.headings[r]
		switch {
		case column == absent || column >= len(row.Cells):
		case row.Cells[column].Text != "":
			*above = heading{row.Cells[column], row.Number}
		case above.row > 0 && w.table.MergedDownTo(above.row, column) >= row.Number:
			row.Cells[column] = above.Cell
		}
	}
	return row
}

// admit returns the date of a row of data. Of any other row it disposes.
func (w *walk) admit(row table.Row) (calendar.Date, bool) {
	date, err := w.dateOf(row)
	if (date == "" || w.isLabelledNote(row)) && w.passOver(row) {
		return "", false
	}
	for _, note := range w.notes {
		w.fault(note, -1, "%s stands among the rows of data, and is not one; complete the row, or delete it", list(texts(note), 3))
	}
	w.rows, w.notes, w.noting = w.rows+1, nil, false
	if !w.checkLength(row) {
		return "", false
	}
	if err != nil {
		w.fault(row, w.at[dateRole], "%w", err)
	}
	return date, err == nil
}

func (w *walk) dateOf(row table.Row) (calendar.Date, error) {
	if !w.has(dateRole) {
		return "", nil
	}
	c := row.At(w.at[dateRole])
	switch {
	case w.has(quarterRole):
		quarter := row.At(w.at[quarterRole]).Code()
		if !strings.ContainsAny(quarter, "QqTt") {
			quarter = "Q " + quarter
		}
		c = cell.NewText(c.Code() + " " + quarter)
	case w.has(monthRole):
		// An empty month or day must not leave a valid, longer period.
		month := cmp.Or(row.At(w.at[monthRole]).Code(), "?")
		if len(month) == 1 {
			month = "0" + month
		}
		c = cell.NewText(c.Code() + "-" + month)
		if w.has(dayRole) {
			c.Text += "-" + cmp.Or(row.At(w.at[dayRole]).Code(), "?")
		}
	}
	return w.parser.Date(c)
}

// checkLength refuses a row whose cells do not line up with the header.
func (w *walk) checkLength(row table.Row) bool {
	text := w.table.IsText()
	if text && len(row.Cells) <= w.last {
		w.fault(row, -1, "the row is cut short: it has %s and the header has %d; complete it, or download the file again",
			words.Count(len(row.Cells), "cell"), w.last+1)
		return false
	}
	for column := range row.Cells {
		c := &row.Cells[column]
		switch {
		case column <= w.last && w.Cells[column].Text != "", c.Text == "", column == w.at[dateRole]:
		case text && column > w.last:
			w.faultLong(row.Number, column)
			return false
		case column > w.first && column < w.last && c.IsNumber():
			w.fault(row, column, "%s stands in a column without a header; name the column, or delete it", cell.Quote(c.Text))
			return false
		default:
			w.stray[column] = true
		}
	}
	// A separator at the end of every row is harmless. At the end of only some, it may show a shift.
	w.even = w.even || len(row.Cells) == len(w.Cells)
	if len(row.Cells) > len(w.Cells) && w.shifted == 0 && splitsNumber(row, w.at[dateRole]) {
		w.shifted = row.Number
	}
	if w.even && w.shifted > 0 {
		w.faultLong(w.shifted, len(w.Cells))
		w.shifted = 0
	}
	return true
}

func (w *walk) faultLong(row, column int) {
	w.Fault(w.table, row, column, "the row has more cells than the header, which has %d; put quotes around any cell that holds the separator, "+
		"such as a number with a decimal comma, or name the column", w.last+1)
}

// splitsNumber reports whether a comma may have cut a number in two, pushing an empty cell off the row's end.
func splitsNumber(row table.Row, dateAt int) bool {
	whole := func(c cell.Cell) bool {
		return c.Kind == cell.Bare && c.Text != "" && strings.Trim(c.Text, "-0123456789") == ""
	}
	for i := dateAt + 2; i < len(row.Cells); i++ {
		if whole(row.Cells[i-1]) && whole(row.Cells[i]) {
			return true
		}
	}
	return false
}

// describe reports how the table was read, and what was left out.
func (w *walk) describe(s shape) {
	if w.rows == 0 {
		return
	}
	var unread []string
	for column, c := range w.Cells {
		if c.Text != "" && !w.used[column] {
			unread = append(unread, cell.Quote(c.Text))
		}
	}
	for _, column := range slices.Sorted(maps.Keys(w.stray)) {
		unread = append(unread, "the unnamed column "+table.ColumnName(column))
	}
	if len(unread) > 0 {
		w.notice("Not read: %s.", list(unread, 10))
	}
	w.describeAccounts()
	for _, name := range unread {
		w.layout.LeftOver = append(w.layout.LeftOver, name+": not read")
	}
	detected := append(w.table.Describe(), "header on "+w.table.Position(w.Number, -1), words.Count(w.rows, "row"))
	decimal, order := w.parser.Conventions()
	if decimal != "" {
		detected = append(detected, fmt.Sprintf("decimal mark %q", decimal))
	}
	if order != "" {
		detected = append(detected, "date order "+order)
	}
	w.layout.Tables, w.layout.Reader, w.layout.Detected = w.table.Within(), s.name, append(detected, w.layout.Detected...)
	w.Layouts = append(w.Layouts, w.layout)
}
