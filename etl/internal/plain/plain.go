// Package plain reads the tables that need no profile, because their header
// tells their shape: long, wide, matrix, series, entities and events.
package plain

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// Outcome says what came of the tables of a file, beyond what is in its batch.
type Outcome struct {
	Unknown []*table.Table // those that have no header of any shape
	Known   []*table.Table // the others
	Rows    int            // the rows of data under them
}

// Read reads the plain tables among those of one file.
func Read(ctx context.Context, r *reading.Reading, tables []*table.Table) (Outcome, error) {
	var outcome Outcome
	f := &file{Reading: r, lines: map[string]*target{}, sheets: map[string]int{}, register: newRegister()}
	for _, t := range tables {
		f.sheets[t.Member]++
	}
	matrices := map[string]*table.Table{} // by workbook
	for _, t := range tables {
		t, h, err := findHeader(ctx, t)
		if err != nil && (!t.IsText() || table.NamedAsData(t.Name()) || ctx.Err() != nil) {
			return outcome, err
		}
		if h == nil || !h.standsAlone(r, len(tables) == 1 && table.NamedAsData(t.Name())) {
			outcome.Unknown = append(outcome.Unknown, t)
			continue
		}
		outcome.Known = append(outcome.Known, t)
		p := newReader(f, t, h)
		s, ok := p.chooseShape()
		if other := matrices[t.Member]; ok && p.usesOption && other != nil && !t.IsText() {
			return outcome, fmt.Errorf("%s: this sheet and %s could each hold %s; choose one with --sheet", t, cell.Quote(other.Sheet), r.Options.Item)
		}
		if p.usesOption {
			matrices[t.Member] = t
		}
		if ok {
			if err := p.read(ctx, s); err != nil {
				return outcome, err
			}
		}
		if outcome.Rows += p.rows; r.Faults.Full() {
			break
		}
	}
	f.finish()
	return outcome, nil
}

// standsAlone rejects the weakest signs of a header where prose or a cover sheet could show them too.
func (h *header) standsAlone(r *reading.Reading, onlyTable bool) bool {
	switch {
	case !h.has(dateRole):
		return onlyTable || h.describesEntities()
	case h.At(h.at[dateRole]).Text == "":
		return onlyTable || r.Options.Item != ""
	}
	return onlyTable || h.has(entityRole) || len(h.below) == 0 || h.holdsDates(h.at[dateRole], len(h.below))
}

// file is the state that the plain tables of one file share.
type file struct {
	*reading.Reading
	lines    map[string]*target // the accounts, by folded name
	sheets   map[string]int     // how many each member has
	register register
	items    catalog.ItemSet // those that a table names
	scaled   bool            // --scale has applied to something
}

// finish reports the options that came to nothing, since the user may count on them.
func (f *file) finish() {
	f.register.check(f.Reading)
	if f.items == 0 || f.Faults.Any() {
		return
	}
	item, named := Item(f.Options.Item)
	switch {
	case named && !f.items.Has(item):
		f.Notice("--item %s names nothing in this table, so neither it nor --scale was used.", item)
	case f.Options.Scale != 0 && f.Options.Scale != 1 && !f.scaled:
		f.Notice("--scale was not used, since no figure is money; to scale another item, name it with --item.")
	}
}

// reader reads one table.
type reader struct {
	*file
	*header
	part       reading.Part
	table      *table.Table
	parser     *cell.Parser
	layout     reading.Layout
	used       []bool // by column
	usesOption bool   // only --item says what its figures are
	rows       int
	subjects   map[string]subject // by spelling
	last       subject
	observes   bool              // its rows describe their entities
	texts      map[string]string // the names, sectors and ratings seen, so that each is copied once
	faulted    int               // the last row that was refused for want of an entity
	accounts   []string          // the names that are no item
}

func newReader(f *file, t *table.Table, h *header) *reader {
	return &reader{
		file: f, header: h, table: t, parser: f.Parser(t, "", ""),
		used: make([]bool, len(h.Cells)), subjects: map[string]subject{}, texts: map[string]string{},
	}
}

func (p *reader) fault(row table.Row, column int, format string, args ...any) {
	p.Fault(p.table, row.Number, column, format, args...)
}

// notice tells of something in this table.
func (p *reader) notice(format string, args ...any) {
	where := p.table.Within()
	if where != "" {
		where += ": "
	}
	p.Notice("%s%s", where, fmt.Sprintf(format, args...))
}

// use marks the columns of these roles as read.
func (p *reader) use(roles ...role) {
	for _, r := range roles {
		if p.has(r) {
			p.used[p.at[r]] = true
		}
	}
}

// NoHeader is the fault of a table whose shape cannot be told.
func NoHeader(ctx context.Context, t *table.Table) error {
	head, err := t.Head(ctx)
	if err != nil {
		return err
	}
	if len(head) == 0 {
		return fmt.Errorf("%s is empty, so it has no figures; download or save it again", t)
	}
	widest := slices.MaxFunc(head, func(a, b table.Row) int { return filled(a) - filled(b) })
	return fmt.Errorf("%s: no profile recognises this table, and no row is the header of a plain one (the likeliest is %s); "+
		"head the columns entity, date, item and value, or entity, date and the items' names, or describe the layout with --profile",
		t.Locate(widest.Number, -1), list(texts(widest), 6))
}

// LooksTabular reports whether a text without a known header is rows of numbers rather than prose.
func LooksTabular(ctx context.Context, t *table.Table) bool {
	head, _ := t.Head(ctx)
	rows := 0
	for _, row := range head {
		if filled(row) > 1 && slices.ContainsFunc(row.Cells, cell.Cell.IsNumber) {
			rows++
		}
	}
	return 2*rows >= len(head) && rows > 0
}

func texts(row table.Row) []string {
	var texts []string
	for _, c := range row.Cells {
		if c.Text != "" {
			texts = append(texts, cell.Quote(c.Text))
		}
	}
	return texts
}

func filled(row table.Row) int {
	n := 0
	for _, c := range row.Cells {
		if c.Text != "" {
			n++
		}
	}
	return n
}

// list joins the first few names, and counts the rest.
func list(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return strings.Join(names[:most], ", ") + " and " + words.Count(len(names)-most, "other")
}
