package profile

import (
	"context"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
)

// block is a header of entities with the rows that belong to it. A sheet may
// stack several: assets and liabilities, further entities, or further months.
type block struct {
	*banner
	spec   *spec
	found  captured
	title  []table.Row
	names  table.Row
	rows   []table.Row
	date   calendar.Date
	owners []*entity // of each group; nil for one that is not read
	labels []string  // each group's name as written
}

// maxAcrossCells bounds a table that has to be held in memory whole.
const maxAcrossCells = 5_000_000

func (j *job) readAcross(ctx context.Context, cl *claim) error {
	var rows []table.Row
	cells := 0
	for row, err := range cl.table.Rows(ctx) {
		if err != nil {
			return err
		}
		if cells += len(row.Cells); cells > maxAcrossCells {
			j.r.Fault(cl.table, row.Number, -1, "a table with entities across its columns is limited to %d million cells; split it", maxAcrossCells/1_000_000)
			return nil
		}
		rows = append(rows, row.Clone())
	}
	s := j.source(cl.table)
	var date calendar.Date
	for _, b := range j.blocks(cl, newGrid(rows)) {
		if b.columns[dateRole] < 0 {
			var ok bool
			if date, ok = j.tableDate(s, b.spec, b.found, b.title, date); !ok {
				return nil
			}
		}
		b.date = date
		j.readBlock(s, b)
	}
	return ctx.Err()
}

// blocks cuts a table at its headers. A block whose title is that of another
// [[table]] is read as that one; any other carries on as the one before.
func (j *job) blocks(cl *claim, g *grid) []*block {
	var blocks []*block
	current, end := &block{spec: cl.spec, found: cl.found}, 0 // end follows the last row that belongs to current
	for i := range g.rows {
		next := &block{spec: current.spec, found: current.found, banner: current.spec.bannerAt(g, i)}
		for _, t := range j.specs {
			if t.layout != across || len(t.title) == 0 || len(blocks) == 0 {
				continue
			}
			found := cl.found
			if h := t.bannerAt(g, i); h != nil && h.first >= end && t.matchTitle(g.rows[end:h.first], &found) == nil {
				next = &block{spec: t, found: found, banner: h}
				break
			}
		}
		switch {
		case next.banner != nil:
			if next.first < end && len(blocks) > 0 {
				// The names are codes, which looked like a row of amounts.
				end = max(next.first, current.last+1)
				current.rows = g.rows[current.last+1 : end]
			}
			next.title, next.names = g.rows[min(end, next.first):next.first], g.rows[next.first]
			blocks, current, end = append(blocks, next), next, i+1
		case len(blocks) > 0 && current.holdsAmounts(g.rows[i]):
			current.rows, end = g.rows[current.last+1:i+1], i+1
		}
	}
	return blocks
}

// nameGroups finds the entity above each group of columns.
func (j *job) nameGroups(s source, b *block) {
	b.owners, b.labels = make([]*entity, len(b.groups)), make([]string, len(b.groups))
	for i, g := range b.groups {
		for column := g.from; column <= g.to; column++ {
			switch name := tidy(b.names.At(column).Code()); {
			case b.labels[i] == "":
				b.labels[i] = name
			case name != "" && name != b.labels[i]:
				s.fault(b.names, column, "%s stands over the columns of %s; give each entity the same columns", cell.Quote(name), cell.Quote(b.labels[i]))
			}
		}
		switch name := b.labels[i]; {
		case name == "":
			s.fault(b.names, g.from, "no entity is named above these amounts; write its name here")
		case b.names.At(g.from).Kind == cell.Date || !isDigits(name) && cell.NewText(name).IsDate():
			s.fault(b.names, g.from, "a date stands where an entity's name belongs; put the dates down a column, and the entities across")
		case j.entity(name).standing != skipped:
			b.owners[i] = j.entity(name)
		}
	}
}

func (j *job) readBlock(s source, b *block) {
	book := j.book(b.spec, s.Table)
	book.detect("entities on " + s.Position(b.names.Number, -1))
	j.nameGroups(s, b)
	j.noteStrays(s, b)
	outline := newOutline(&book.chart, b)
	for _, row := range b.rows {
		filled, date := b.holdsAmounts(row), b.date
		if column := b.columns[dateRole]; column >= 0 && (filled || row.At(column).Text != "") {
			var ok bool
			if date, ok = j.date(s, row.At(column), row, column); !ok {
				continue
			}
		}
		id, named := outline.account(row, date, filled)
		switch last := b.groups[len(b.groups)-1].to; {
		case !named:
		case filled && s.IsText() && len(row.Cells) <= last:
			s.fault(row, -1, "the row is cut short: it has %d cells where %d belong; complete it, or download the file again", len(row.Cells), last+1)
		case date != "":
			b.post(s, book, row, id, date)
		}
	}
}

// post adds a row's amounts to the ledger of each entity.
func (b *block) post(s source, book *book, row table.Row, account int32, date calendar.Date) {
	for i, g := range b.groups {
		if b.owners[i] == nil {
			continue
		}
		l := book.ledger(ledgerKey{entity: b.owners[i], date: date}, s.Table)
		if l.name == "" {
			l.name = b.labels[i]
		}
		l.accounts = append(l.accounts, account)
		for _, column := range g.amounts {
			l.amounts = append(l.amounts, s.amount(row, column))
		}
	}
}

// isAmount reports whether a cell holds a number other than the zeros that publishers leave in spare cells.
func isAmount(c cell.Cell) bool { return c.IsNumber() && strings.ContainsAny(c.Text, "123456789") }

// noteStrays reports the first amount that stands under no name, which may be
// an entity whose name was lost, and the first that stands beside no account.
func (j *job) noteStrays(s source, b *block) {
	named := slices.Repeat([]bool{true}, b.groups[0].from)
	for _, g := range b.groups {
		named = append(append(named, make([]bool, g.from-len(named))...), slices.Repeat([]bool{true}, g.to-g.from+1)...)
	}
	var nameless, unlabelled bool
	for _, row := range b.rows {
		label, _ := b.label(row)
		for column := b.groups[0].from; column < len(row.Cells); column++ {
			var lacks string
			switch inGroup := column < len(named) && named[column]; {
			case !nameless && !inGroup && b.names.At(column).Text == "" && isAmount(row.Cells[column]):
				nameless, lacks = true, "under no name"
			case !unlabelled && inGroup && label == "" && row.At(b.columns[accountRole]).Text == "" && isAmount(row.Cells[column]):
				unlabelled, lacks = true, "beside no account"
			default:
				continue
			}
			j.notice("amounts that stand %s are left out, the first in %s", lacks, join(", ", sheetName(s.Table), s.Position(row.Number, column)))
		}
	}
}
