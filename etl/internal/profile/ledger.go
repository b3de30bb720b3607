package profile

import (
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// entity is an institution or a firm, or a total that stands among them.
type entity struct {
	code      string
	others    []string // its other names
	standing  standing
	irregular bool // it files at other times than the year's end
}

type standing uint8

const (
	ordinary standing = iota
	total             // checked against the others, and not stored
	skipped           // not read
)

// entity returns the entity of a code, under its main name if it has several.
func (j *job) entity(code string) *entity {
	code = strings.Clone(tidy(code))
	folded := words.Fold(code)
	if e, ok := j.entities[folded]; ok {
		return e
	}
	e, key := &entity{code: code}, keyOf(code)
	switch {
	case j.skip.matches(key):
		e.standing = skipped
	case j.total.matches(key), strings.EqualFold(code, catalog.System):
		e.standing = total
	}
	for _, a := range j.aliases {
		if keyOf(a.entity) == key || slices.ContainsFunc(a.others, func(other string) bool { return keyOf(other) == key }) {
			e.code, e.others = a.entity, a.others
		}
	}
	if main, ok := j.entities[words.Fold(e.code)]; ok {
		e = main
	}
	j.entities[folded], j.entities[words.Fold(e.code)] = e, e
	return e
}

// book is all that a file holds in tables of one kind.
type book struct {
	spec     *spec
	chart    chart
	ledgers  []*ledger // in the order in which they were met
	tables   []*table.Table
	filtered int      // rows left out by where and unless
	events   int      // rows of an events table
	detected []string // for --dry-run
	index    map[ledgerKey]*ledger
}

func (j *job) book(t *spec, source *table.Table) *book {
	at := slices.IndexFunc(j.books, func(b *book) bool { return b.spec == t })
	if at < 0 {
		at, j.books = len(j.books), append(j.books, &book{spec: t, index: map[ledgerKey]*ledger{}})
	}
	b := j.books[at]
	if len(b.tables) == 0 || b.tables[len(b.tables)-1] != source {
		b.tables = append(b.tables, source)
	}
	return b
}

func (b *book) detect(fact string) {
	if !slices.Contains(b.detected, fact) {
		b.detected = append(b.detected, fact)
	}
}

type ledgerKey struct {
	entity       *entity
	date, filing calendar.Date // as in record.Key
}

// ledger is the accounts of one entity on one date.
type ledger struct {
	ledgerKey
	name, sector string
	table        *table.Table // in which it begins
	accounts     []int32      // in the book's chart
	amounts      []amount     // for each account, one for each of spec.amounts
	results      []result     // once it is summed
	incomplete   bool         // it lacks a total, so that what else it lacks is not zero
	dropped      bool         // it is not to be stored
}

func (l *ledger) isOrdinary() bool { return l.entity.standing == ordinary && !l.dropped }

func (b *book) ledger(key ledgerKey, source *table.Table) *ledger {
	l, ok := b.index[key]
	if !ok {
		l = &ledger{ledgerKey: key, table: source}
		if n := len(b.ledgers); n > 0 {
			// Neighbours are mostly of one size.
			last := b.ledgers[n-1]
			l.accounts, l.amounts = make([]int32, 0, len(last.accounts)), make([]amount, 0, len(last.amounts))
		}
		b.index[key], b.ledgers = l, append(b.ledgers, l)
	}
	return l
}

// amountsOf returns the amounts of the ledger's i-th account.
func (l *ledger) amountsOf(i int) []amount {
	width := len(l.amounts) / len(l.accounts)
	return l.amounts[i*width : (i+1)*width]
}

// amount is a cell of a ledger, as the source wrote it.
type amount struct {
	value float64
	place record.Place
	state state
}

type state uint8

const (
	noColumn    state = iota // the table lacks this column of amounts
	unavailable              // the cell says so, as by "n.d."
	blank                    // the cell is empty, or a dash
	number
	percentage // value is already the fraction
)

func (a amount) known() bool { return a.state >= number }

// source is a table whose cells are being read.
type source struct {
	reading.Part
	reading *reading.Reading
	parser  *cell.Parser
}

func (j *job) source(t *table.Table) source {
	part := j.r.Part(t)
	j.parts[part.Place(0, 0).Part] = t
	return source{part, j.r, j.r.Parser(t, j.decimal, j.dateOrder)}
}

func (s source) fault(row table.Row, column int, format string, args ...any) {
	s.reading.Fault(s.Table, row.Number, column, format, args...)
}

// amount reads a cell. A column of -1 is one that the table lacks.
func (s source) amount(row table.Row, column int) amount {
	if column < 0 {
		return amount{}
	}
	c := row.At(column)
	read, err := s.parser.Number(c)
	a := amount{value: read.Value, place: s.Place(row.Number, column), state: number}
	switch {
	case err != nil:
		s.fault(row, column, "%w", err)
		a.state = unavailable
	case read.Missing && strings.Trim(c.Text, "-–—− $") == "":
		a.state = blank
	case read.Missing:
		a.state = unavailable
	case read.Percent:
		a.state = percentage
	}
	return a
}

// date reads a cell as a date that the profile covers.
func (j *job) date(s source, c cell.Cell, row table.Row, column int) (calendar.Date, bool) {
	date, err := s.parser.Date(c)
	switch {
	case err != nil:
		s.fault(row, column, "%w", err)
	case !j.covers.holds(date):
		s.fault(row, column, "it is dated %s, but profile %s describes the files %s; other dates need a profile of their own", date, j.Name, j.covers)
	default:
		return date, true
	}
	return "", false
}

// titleDate returns the one date that stands alone in a cell of the rows, or
// none. If there are several, it is a fault.
func (j *job) titleDate(s source, rows []table.Row) (date calendar.Date, ok bool) {
	for _, row := range rows {
		for column, c := range row.Cells {
			if c = withoutPreposition(c); c.Text == "" || !c.IsDate() {
				continue
			}
			other, ok := j.date(s, c, row, column)
			if !ok {
				return "", false
			}
			if date != "" && other != date {
				s.fault(row, column, "the title has two dates, %s and %s; say which by {date} in the profile's title", date, other)
				return "", false
			}
			date = other
		}
	}
	return date, true
}

func withoutPreposition(c cell.Cell) cell.Cell {
	text := strings.Trim(tidy(c.Text), "()")
	for _, start := range []string{"al ", "a ", "em ", "as of ", "as at "} {
		if len(text) > len(start) && strings.EqualFold(text[:len(start)], start) {
			text = text[len(start):]
		}
	}
	c.Text = text
	return c
}

// tableDate returns the date that holds for a whole table: from the profile, a
// name or the title, or failing those the one that it inherits.
func (j *job) tableDate(s source, t *spec, found captured, title []table.Row, inherited calendar.Date) (calendar.Date, bool) {
	if text := t.constant(dateRole, found); text != "" {
		return j.date(s, cell.NewText(text), table.Row{}, 0)
	}
	date, ok := j.titleDate(s, title)
	if date == "" {
		date = inherited
	}
	if ok && date == "" {
		s.fault(table.Row{}, 0, "no date stands above the header; add it there, or say where it is by date or {date} in profile %s", j.Name)
	}
	return date, ok && date != ""
}

// constant returns the text of a role that no column gives.
func (t *spec) constant(r role, found captured) string {
	if t.fields[r].value != "" {
		return t.fields[r].value
	}
	return found[r]
}
