package profile

import (
	"slices"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
)

// banner is the header of a table with entities across its columns: one row of
// names, and perhaps beneath it one that names each entity's columns of amounts.
type banner struct {
	first, last int            // its rows, in the grid
	columns     [roleCount]int // -1 where there is none
	groups      []group
}

// group is the columns of one entity.
type group struct {
	from, to int   // its first and last columns
	amounts  []int // the column of each of spec.amounts, or -1
}

// bannerAt returns the banner that ends on the grid's i-th row, or nil.
func (t *spec) bannerAt(g *grid, i int) *banner {
	b := &banner{first: i, last: i}
	twoRows := t.amounts[0].given()
	if twoRows {
		// An entity may itself be called TOTAL, so the row below must not fit too.
		if i == 0 || !t.namesAmounts(g, i) || i+1 < len(g.rows) && t.namesAmounts(g, i+1) {
			return nil
		}
		b.first--
	}
	locate := func(p pattern) int { return max(find(g.keysAt(b.first), p), find(g.keysAt(b.last), p)) }
	for k, f := range t.fields {
		if b.columns[k] = locate(f.column); f.column.given() && b.columns[k] < 0 {
			return nil
		}
	}
	if slices.ContainsFunc(t.header, func(p pattern) bool { return locate(p) < 0 }) {
		return nil
	}
	var seen []string
	for column, key := range g.keysAt(i) {
		switch {
		case key == "" || column <= slices.Max(b.columns[:]) || t.namesRole(key):
		case !twoRows:
			b.groups = append(b.groups, group{column, column, []int{column}})
		case column < len(g.keysAt(b.first)) && key == g.keysAt(b.first)[column] && !matchesAny(t.amounts, key):
			// A caption that is merged down over both rows.
		default:
			// An entity's columns end where their names begin to repeat.
			if len(seen) == 0 || slices.Contains(seen, key) {
				seen, b.groups = nil, append(b.groups, group{from: column, amounts: slices.Repeat([]int{-1}, len(t.amounts))})
			}
			seen = append(seen, key)
			b.groups[len(b.groups)-1].extend(column, key, t.amounts)
		}
	}
	if len(b.groups) == 0 {
		return nil
	}
	return b
}

func (g *group) extend(column int, key string, amounts []pattern) {
	g.to = column
	for k, p := range amounts {
		if p.matches(key) {
			g.amounts[k] = column
		}
	}
}

func matchesAny(patterns []pattern, key string) bool {
	return slices.ContainsFunc(patterns, func(p pattern) bool { return p.matches(key) })
}

func (t *spec) namesRole(key string) bool {
	return slices.ContainsFunc(t.fields[:], func(f field) bool { return f.column.matches(key) })
}

// namesAmounts reports whether a row names the columns of amounts, and holds none.
func (t *spec) namesAmounts(g *grid, i int) bool {
	for _, part := range t.amount {
		if find(g.keysAt(i), t.amounts[part.column]) < 0 {
			return false
		}
	}
	cells := g.rows[i].Cells
	return !slices.ContainsFunc(cells, cell.Cell.IsNumber) && slices.ContainsFunc(cells[1:], isFilled)
}

// holdsAmounts reports whether a row has a number under any entity.
func (b *banner) holdsAmounts(row table.Row) bool {
	for _, g := range b.groups {
		if slices.ContainsFunc(g.amounts, func(column int) bool { return row.At(column).IsNumber() }) {
			return true
		}
	}
	return false
}

// label returns a row's label and how far it is indented. Where the profile
// names no column, it is the first text to the left of the entities.
func (b *banner) label(row table.Row) (text string, indent int) {
	column := b.columns[labelRole]
	for k := 0; column < 0 && b.columns[accountRole] < 0 && k < b.groups[0].from; k++ {
		if c := row.At(k); c.Text != "" && !c.IsNumber() && k != b.columns[dateRole] {
			column = k
		}
	}
	const perColumn = 256 // more than any cell's own indent
	return row.At(column).Text, perColumn*column + int(row.At(column).Indent)
}
