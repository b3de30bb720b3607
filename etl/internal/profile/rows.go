package profile

import (
	"context"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
)

// rowReader reads a table in which each row says whose it is: long, wide or events.
type rowReader struct {
	job *job
	source
	spec *spec
	book *book

	header    []cell.Cell // the table's own, or the names that the profile gives
	keys      []string
	columns   [roleCount]int    // -1 where there is none
	constants [roleCount]string // for the roles that have no column
	date      calendar.Date     // likewise
	amounts   []int             // the column of each of spec.amounts
	period    int               // the column that tells current from previous
	filters   []filter

	// Rows mostly come in runs of one entity and date, so the last are remembered.
	run    runKey
	ledger *ledger
}

type runKey struct {
	entity, period string
	date           cell.Cell
}

// filter is a condition that has found its column.
type filter struct {
	column int
	value  pattern
	keep   bool
	last   string // the text that was last tested
	passes bool
}

func (j *job) readRows(ctx context.Context, cl *claim) error {
	r := &rowReader{job: j, source: j.source(cl.table), spec: cl.spec, book: j.book(cl.spec, cl.table)}
	start, ok := r.begin(cl)
	if !ok {
		return nil
	}
	read := r.readEvent
	switch r.spec.layout {
	case long:
		read = r.longRows()
	case wide:
		read = r.wideRows()
	}
	for row, err := range cl.table.Rows(ctx) {
		if err != nil {
			return err
		}
		if row.Number > start && r.isData(row) {
			read(row)
		}
		if j.r.Faults.Full() {
			break
		}
	}
	return nil
}

// begin finds the columns, and returns the number of the last row before the data.
func (r *rowReader) begin(cl *claim) (start int, ok bool) {
	rows, t := cl.head.rows, r.spec
	var title []table.Row
	if cl.header >= 0 {
		start, title = rows[cl.header].Number, rows[:cl.header]
		r.header, r.keys = rows[cl.header].Cells, cl.head.keysAt(cl.header)
		r.book.detect("header on " + r.Position(start, -1))
	} else {
		r.nameColumns(rows)
	}
	for len(r.header) > 0 && r.header[len(r.header)-1].Text == "" {
		r.header = r.header[:len(r.header)-1]
	}
	for k, f := range t.fields {
		r.columns[k], r.constants[k] = r.column(start, f.column), t.constant(role(k), cl.found)
	}
	if at := slices.IndexFunc(rows, func(row table.Row) bool { return !isNote(row) }); len(t.opening) > 0 && at >= 0 {
		start, title = r.readOpening(rows[at]), rows[:at]
	}
	r.findOtherColumns(start)
	if r.columns[dateRole] < 0 {
		cl.found[dateRole] = r.constants[dateRole]
		r.date, ok = r.job.tableDate(r.source, t, cl.found, title, "")
		return start, ok
	}
	return start, true
}

// nameColumns gives a table without a header the profile's names, from its first column that is in use.
func (r *rowReader) nameColumns(rows []table.Row) {
	if rows = slices.DeleteFunc(slices.Clone(rows), isNote); len(rows) > 0 {
		r.header = make([]cell.Cell, firstFilled(slices.MinFunc(rows, func(a, b table.Row) int { return firstFilled(a) - firstFilled(b) })))
	}
	r.keys = make([]string, len(r.header))
	for _, name := range r.spec.names {
		r.header, r.keys = append(r.header, cell.NewText(name)), append(r.keys, keyOf(name))
	}
}

func firstFilled(row table.Row) int {
	return max(0, slices.IndexFunc(row.Cells, isFilled))
}

// readOpening takes the fields of the first row, which hold for the whole table.
func (r *rowReader) readOpening(row table.Row) (start int) {
	for i, name := range r.spec.opening {
		column := firstFilled(row) + i
		for k, f := range r.spec.fields {
			if !f.column.matches(keyOf(name)) {
				continue
			}
			c := row.At(column)
			if r.constants[k] = c.Code(); role(k) == nameRole && c.IsNumber() {
				r.fault(row, column, "%s is a number where the entity's name belongs; the first row must hold %s", cell.Quote(c.Text), strings.Join(r.spec.opening, " and "))
			}
		}
	}
	return row.Number
}

func (r *rowReader) findOtherColumns(start int) {
	for _, p := range r.spec.amounts {
		r.amounts = append(r.amounts, r.column(start, p))
	}
	if r.period = -1; r.spec.previous != nil {
		r.period = r.column(start, r.spec.previous.column)
	}
	for i, c := range slices.Concat(r.spec.where, r.spec.unless) {
		if column := r.column(start, c.column); column >= 0 {
			keep := i < len(r.spec.where)
			r.filters = append(r.filters, filter{column: column, value: c.value, keep: keep, passes: !keep})
		}
	}
	if sector := r.spec.fields[sectorRole].column; sector.given() && r.columns[sectorRole] < 0 && r.constants[sectorRole] == "" {
		r.job.notice("the %s has no column %s, so it gives no sectors", r.spec.name, sector)
	}
}

// column returns the one column that fits a pattern, or -1. Its alternatives are tried in order.
func (r *rowReader) column(headerRow int, p pattern) int {
	for i := range p.choices {
		choice := pattern{choices: p.choices[i : i+1]}
		first := find(r.keys, choice)
		if first < 0 {
			continue
		}
		if next := find(r.keys[first+1:], choice); next >= 0 {
			r.fault(table.Row{Number: headerRow}, first+1+next, "a second column fits %s; remove one, or make profile %s more exact", p, r.job.Name)
		}
		return first
	}
	return -1
}

// isData reports whether a row is to be read: it is whole, and no note, repeated header or row that is filtered out.
func (r *rowReader) isData(row table.Row) bool {
	switch {
	case isNote(row):
		return false
	case len(row.Cells) < len(r.header) && r.IsText():
		r.fault(row, -1, "the row is cut short: it has %d cells where %d belong; complete it, or download the file again", len(row.Cells), len(r.header))
		return false
	case len(row.Cells) > len(r.header) && slices.ContainsFunc(row.Cells[len(r.header):], isFilled) && (r.IsText() || len(r.spec.names) > 0):
		r.fault(row, -1, "the row has more than the %d cells that belong in it; put quotes around text that holds the separator", len(r.header))
		return false
	case slices.EqualFunc(row.Cells[:min(len(row.Cells), len(r.header))], r.header, func(a, b cell.Cell) bool { return a.Text == b.Text }):
		return false
	}
	for i := range r.filters {
		f := &r.filters[i]
		if text := row.At(f.column).Code(); text != f.last {
			f.last, f.passes = text, f.value.matches(keyOf(text)) == f.keep
		}
		if !f.passes {
			r.book.filtered++
			return false
		}
	}
	return true
}

func isFilled(c cell.Cell) bool { return c.Text != "" }

// isNote reports whether a row is a title or a note: text in one cell, or text
// that begins as a note does and that a separator may have split.
func isNote(row table.Row) bool {
	first := firstFilled(row)
	text := row.At(first).Text
	if !slices.ContainsFunc(row.Cells[first+1:], isFilled) && !row.At(first).IsNumber() {
		return true
	}
	if word, _, ok := strings.Cut(text, ":"); ok {
		return slices.Contains([]string{"fuente", "fuentes", "fonte", "source", "nota", "notas", "note", "notes", "elaboracion"}, keyOf(word))
	}
	return len(text) > 3 && text[1:3] == "/ "
}

func (r *rowReader) text(row table.Row, k role) string {
	text := r.constants[k]
	if r.columns[k] >= 0 {
		text = row.At(r.columns[k]).Code()
	}
	return r.spec.fields[k].clean(text)
}

// ledgerOf returns the ledger that a row belongs in, or nil if the row is not to be read.
func (r *rowReader) ledgerOf(row table.Row) *ledger {
	run := runKey{row.At(r.columns[entityRole]).Text, row.At(r.period).Text, row.At(r.columns[dateRole])}
	if r.ledger != nil && run == r.run {
		return r.ledger
	}
	key, ok := r.keyOf(row)
	if r.run, r.ledger = run, nil; !ok {
		return nil
	}
	r.ledger = r.book.ledger(key, r.Table)
	if len(r.ledger.accounts) == 0 {
		r.ledger.name, r.ledger.sector = strings.Clone(tidy(r.text(row, nameRole))), strings.Clone(r.text(row, sectorRole))
	}
	return r.ledger
}

func (r *rowReader) keyOf(row table.Row) (key ledgerKey, ok bool) {
	code := r.text(row, entityRole)
	// A total that closes a table has no date, and so nothing to be checked against.
	if r.columns[dateRole] >= 0 && row.At(r.columns[dateRole]).Text == "" && r.job.total.matches(keyOf(row.At(firstFilled(row)).Text)) {
		return key, false
	}
	if cell.NewText(code).IsMissing() {
		r.fault(row, r.columns[entityRole], "the entity is missing; fill it in, or delete the row")
		return key, false
	}
	if key.entity, key.date = r.job.entity(code), r.date; key.entity.standing == skipped {
		return key, false
	}
	if r.spec.fields[entityRole].numeric && key.entity.standing == ordinary && !isDigits(code) {
		r.fault(row, r.columns[entityRole], "the entity's code %s is not a whole number; correct it", cell.Quote(code))
		return key, false
	}
	if column := r.columns[dateRole]; column >= 0 {
		if key.date, ok = r.job.date(r.source, row.At(column), row, column); !ok {
			return key, false
		}
	}
	p := r.spec.previous
	if p == nil {
		return key, true
	}
	if p.yearEnd != 0 && key.date.Month() != p.yearEnd || slices.Contains(p.irregular, key.entity.code) {
		key.entity.irregular = true
	}
	switch text := row.At(r.period).Text; {
	case p.earlier.matches(keyOf(text)):
		key.date, key.filing = key.date.MonthEnd(-p.months), key.date
	case !p.current.matches(keyOf(text)):
		r.fault(row, r.period, "%s is neither %s nor %s; correct it", cell.Quote(text), p.current, p.earlier)
		return key, false
	}
	return key, true
}
