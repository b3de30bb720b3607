package profile

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
)

// grid is some rows of a table, with the keys of their cells worked out on demand.
type grid struct {
	rows []table.Row
	keys [][]string
}

func newGrid(rows []table.Row) *grid { return &grid{rows, make([][]string, len(rows))} }

func (g *grid) keysAt(i int) []string {
	if g.keys[i] == nil {
		g.keys[i] = make([]string, len(g.rows[i].Cells))
		for column, c := range g.rows[i].Cells {
			if g.keys[i][column] = c.Text; !c.IsNumeric() {
				g.keys[i][column] = keyOf(c.Text)
			}
		}
	}
	return g.keys[i]
}

// find returns the first column whose key fits, or -1.
func find(keys []string, p pattern) int {
	if !p.given() {
		return -1
	}
	return slices.IndexFunc(keys, p.matches)
}

// candidate is a table that is being offered to the profiles.
type candidate struct {
	*table.Table
	head *grid
	err  error // that ended the head early
}

func (c *candidate) peek(ctx context.Context) *grid {
	if c.head == nil {
		var rows []table.Row
		rows, c.err = c.Head(ctx)
		c.head = newGrid(rows)
	}
	return c.head
}

// claim is a table that a [[table]] of a profile describes.
type claim struct {
	spec   *spec
	table  *table.Table
	head   *grid
	header int // the header's index in head; -1 if the profile names the columns
	found  captured
}

// titleRows is how far down a title is sought where no header marks its end.
const titleRows = 20

// recognise returns a claim on the table, or why this is not the table described.
func (t *spec) recognise(ctx context.Context, c *candidate) (*claim, error) {
	cl := &claim{spec: t, table: c.Table, header: -1}
	if t.file != nil && !t.file.match(c.Name(), &cl.found) {
		return nil, fmt.Errorf("the file's name is not like %q", t.file.text)
	}
	if t.sheet != nil && !t.sheet.match(c.Sheet, &cl.found) {
		return nil, fmt.Errorf("the sheet's name is not like %q", t.sheet.text)
	}
	if t.layout == ignore && len(t.title)+len(t.header) == 0 {
		return cl, nil
	}
	cl.head = c.peek(ctx)
	above := min(titleRows, len(cl.head.rows))
	if len(t.names) == 0 && (t.layout != ignore || len(t.header) > 0) {
		var err error
		if cl.header, err = t.findHeader(cl.head); err != nil {
			return nil, errors.Join(c.err, err)
		}
		above = cl.header
	}
	if lacking := t.matchTitle(cl.head.rows[:above], &cl.found); lacking != nil {
		return nil, fmt.Errorf("no title above the header is like %q", lacking.text)
	}
	return cl, nil
}

// matchTitle returns the first of the titles that the rows lack, or nil.
func (t *spec) matchTitle(rows []table.Row, found *captured) *template {
	for _, title := range t.title {
		fits := func(c cell.Cell) bool { return c.Text != "" && title.match(c.Text, found) }
		if !slices.ContainsFunc(rows, func(row table.Row) bool { return slices.ContainsFunc(row.Cells, fits) }) {
			return title
		}
	}
	return nil
}

// needed lists the columns without which a header is not this table's.
func (t *spec) needed() []pattern {
	columns := slices.Clone(t.header)
	for r, f := range t.fields {
		spare := role(r) == nameRole || role(r) == sectorRole ||
			role(r) == labelRole && t.layout == long && t.fields[accountRole].column.given()
		if f.column.given() && !spare {
			columns = append(columns, f.column)
		}
	}
	for _, part := range t.amount {
		if t.amounts[part.column].given() {
			columns = append(columns, t.amounts[part.column])
		}
	}
	for _, c := range t.where {
		columns = append(columns, c.column)
	}
	if t.previous != nil {
		columns = append(columns, t.previous.column)
	}
	return columns
}

// findHeader returns the index of the header's first row.
func (t *spec) findHeader(g *grid) (int, error) {
	needed := t.needed()
	lacking := needed
	for i := range g.rows {
		keys := g.keysAt(i)
		if t.layout == across {
			if h := t.bannerAt(g, i); h != nil {
				return h.first, nil
			}
		}
		missing := slices.DeleteFunc(slices.Clone(needed), func(p pattern) bool { return find(keys, p) >= 0 })
		if len(missing) == 0 && t.layout != across && (t.layout != wide || slices.ContainsFunc(keys, t.mapsColumn)) {
			return i, nil
		}
		if len(missing) < len(lacking) {
			lacking = missing
		}
	}
	switch {
	case len(lacking) > 0:
		return 0, fmt.Errorf("no header in the first %d rows has a column %s", table.HeadRows, lacking[0])
	case t.layout == across:
		return 0, errors.New("the header names no entities")
	}
	return 0, errors.New("the header has none of the columns that its items use")
}

// mapsColumn reports whether an item uses the column of a wide table that has this key.
func (t *spec) mapsColumn(key string) bool {
	column := &chart{accounts: []account{{ref: key, key: key, parent: none}}}
	for i := range t.mappings {
		if slices.ContainsFunc(t.mappings[i].terms, func(term term) bool { return column.answers(0, &term) }) {
			return true
		}
	}
	return false
}

// claims returns the profile's claims on a table: one, or several where the
// columns of a wide table belong to more than one [[table]].
func (p *Profile) claims(ctx context.Context, c *candidate) []*claim {
	var claims []*claim
	for _, t := range p.specs {
		if len(claims) > 0 && (t.layout != wide || claims[0].spec.layout != wide) {
			continue
		}
		if cl, err := t.recognise(ctx, c); err == nil {
			claims = append(claims, cl)
		}
	}
	return claims
}

// whyNot explains why the profile claims none of the tables of a file or a member.
func (p *Profile) whyNot(ctx context.Context, tables []*table.Table) error {
	const mostSheets = 3
	reasons := ""
	for _, source := range tables[:min(len(tables), mostSheets)] {
		c := p.offer(source)
		for _, t := range p.specs {
			if _, err := t.recognise(ctx, c); err != nil && t.layout != ignore && t.layout != labels {
				reasons += fmt.Sprintf("\n  %s: %v", join(", as ", sheetName(source), t.name), err)
			}
		}
	}
	whole := table.Table{File: tables[0].File, Member: tables[0].Member}
	return fmt.Errorf("%s does not fit profile %s; correct the profile, or load the file without --profile:%s", &whole, p.Name, reasons)
}

func (p *Profile) offer(t *table.Table) *candidate {
	if p.encoding != "" {
		t = t.With(table.Dialect{Encoding: p.encoding})
	}
	return &candidate{Table: t}
}
