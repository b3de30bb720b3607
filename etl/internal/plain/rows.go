package plain

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"regexp"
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
	if (err != nil || date == "") && w.passOver(row) {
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

// noteMark matches the start of a folded note.
var noteMark = regexp.MustCompile(`^(?:(?:fuentes?|fontes?|sources?|notas?|notes?|obs|elaboracion|elaboracao|elaborado por)(?: ?:|\.|$)|[*#©†]+ |\*|\x60{3}|\(\w\) |\w[/)] )`)

// passOver reports whether a row without a date is a repeated header, a total or a note.
func (w *walk) passOver(row table.Row) bool {
	lead := slices.IndexFunc(row.Cells, func(c cell.Cell) bool { return c.Text != "" })
	text := words.Fold(row.Cells[lead].Text)
	_, total := totals.find(text)
	switch {
	case slices.EqualFunc(texts(row), texts(w.Row), strings.EqualFold) && lead == w.first:
	case total && w.has(dateRole):
		w.noticeTotal(row.Cells[lead].Text)
	case noteMark.MatchString(text), strings.HasPrefix(text, "#") && !row.Cells[lead].IsMissing() && w.has(dateRole):
		w.noting = true
	case !w.mayBeNote(row, text):
		return false
	case len(w.notes) < table.HeadRows:
		w.notes, w.noting = append(w.notes, row.Clone()), true
	}
	return true
}

// mayBeNote tells a closing remark that has no mark from a last row that is cut short.
func (w *walk) mayBeNote(row table.Row, text string) bool {
	apart := w.noting || row.Number > w.previous+1
	switch {
	case !w.has(dateRole):
		return filled(row) == 1 && (w.noting || apart && strings.Count(text, " ") >= 4)
	case slices.ContainsFunc(row.Cells, func(c cell.Cell) bool { return c.IsNumber() || c.IsDate() }), strings.IndexAny(text, "0123456789") == 0 && !w.noting:
		return false
	case w.noting:
		return true
	}
	for code := range w.subjects {
		if strings.HasPrefix(words.Fold(code), text) {
			return false
		}
	}
	return apart && strings.Contains(text, " ") || filled(row) == 1 && strings.Count(text, " ") >= 3
}

// checkLength refuses a row whose cells do not line up with the header.
func (w *walk) checkLength(row table.Row) bool {
	text := w.table.IsText()
	if text && len(row.Cells) <= w.last {
		w.fault(row, -1, "the row is cut short: it has %s and the header has %d; complete it, or download the file again",
			words.Count(len(row.Cells), "cell"), w.last+1)
		return false
	}
	w.even = w.even || len(row.Cells) == len(w.Cells)
	for column := range row.Cells {
		c := &row.Cells[column]
		switch {
		case column <= w.last && w.Cells[column].Text != "":
		case c.Text == "" && (column < len(w.Cells) || !w.even || !splitsNumber(row, w.at[dateRole])), column == w.at[dateRole]:
		case text && column > w.last:
			w.fault(row, column, "the row has more cells than the header, which has %d; put quotes around any cell that holds the separator, "+
				"such as a number with a decimal comma, or name the column", w.last+1)
			return false
		case column > w.first && column < w.last && c.IsNumber():
			w.fault(row, column, "%s stands in a column without a header; name the column, or delete it", cell.Quote(c.Text))
			return false
		default:
			w.stray[column] = true
		}
	}
	return true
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

// units matches a folded title that gives amounts in multiples.
var units = regexp.MustCompile(`\b(?:miles|millones|milhares|milhoes|thousands?|millions?|billions?)\b|\$ ?(?:mil|mm|000)\b|\bm+\$`)

// checkTitles makes sure that what is passed over above the header is not data.
func (w *walk) checkTitles() {
	for _, row := range w.above {
		if w.has(dateRole) && row.At(w.at[dateRole]).IsDate() && filled(row) >= filled(w.Row) && row.At(w.last).IsNumber() {
			w.fault(row, -1, "this row of data stands above the header, which is on %s; move the header to the top", w.table.Position(w.Number, -1))
		}
		for _, c := range row.Cells {
			if w.Options.Scale == 0 && w.has(dateRole) && units.MatchString(words.Fold(c.Text)) {
				w.notice("The title says %s, but amounts were taken as they stand; --scale multiplies them.", cell.Quote(c.Text))
			}
		}
	}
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
