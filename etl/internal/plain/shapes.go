package plain

import (
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// shape reads a row of data, whose date is empty if the table has none.
type shape struct {
	name string
	read func(row table.Row, date calendar.Date)
}

// chooseShape tells the shape from the header, or records why it cannot.
func (p *reader) chooseShape() (shape, bool) {
	p.use(entityRole, dateRole, yearRole, monthRole, quarterRole, dayRole)
	switch {
	case p.rival != absent:
		first := p.at[p.meanings[p.rival].role]
		return p.refuse(p.rival, "the headers %s and %s mean the same, so it is not clear which to read; rename or delete one",
			cell.Quote(p.At(first).Text), cell.Quote(p.At(p.rival).Text))
	case !p.has(dateRole):
		return p.entitiesShape()
	case p.has(entityRole) && p.has(eventRole) && !p.has(itemRole) && !slices.ContainsFunc(p.Cells, namesItem):
		p.use(eventRole)
		p.useFacts()
		return shape{"events table", p.readEvent}, true
	case p.has(eventRole) && !p.has(entityRole) && len(p.figureColumns()) == 0:
		return p.refuse(absent, "no column says whose the events are; add one headed entity")
	case p.has(itemRole) && p.has(valueRole):
		return p.longShape()
	case p.has(itemRole) && !slices.ContainsFunc(p.Cells, namesItem):
		return p.refuse(absent, "there is a column %s but none of values; head that one value", cell.Quote(p.At(p.at[itemRole]).Text))
	case p.has(entityRole):
		return p.wideShape()
	}
	return p.matrixShape()
}

func (p *reader) refuse(column int, format string, args ...any) (shape, bool) {
	// A template that is not filled in yet is no cause for a refusal.
	if p.rows = len(p.below); p.rows == 0 {
		return shape{}, false
	}
	if p.sheets[p.table.Member] > 1 {
		format += "; to read only another sheet, name it with --sheet"
	}
	p.fault(p.Row, column, format, args...)
	return shape{}, false
}

func namesItem(c cell.Cell) bool {
	_, ok := Item(c.Text)
	return ok
}

// figureColumns returns the named columns that may hold figures.
func (p *reader) figureColumns() []int {
	var columns []int
	for column, c := range p.Cells {
		if r := p.meanings[column].role; c.Text != "" && !p.used[column] && (r == figureRole || r == valueRole) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (p *reader) longShape() (shape, bool) {
	p.use(itemRole, valueRole)
	p.useFacts()
	itemAt, valueAt := p.at[itemRole], p.at[valueRole]
	targets := map[string]*target{}
	return shape{"long table", func(row table.Row, date calendar.Date) {
		name := row.At(itemAt)
		to, ok := targets[name.Text]
		if !ok {
			if name.IsMissing() || name.Kind == cell.Uncalculated {
				p.fault(row, itemAt, "%s names no item; fill it in, or delete the row", cell.Quote(name.Text))
				return
			}
			to = p.target(row, itemAt)
			targets[strings.Clone(name.Text)] = to
		}
		p.put(row, valueAt, p.entityOf(row, date), date, to)
	}}, true
}

// column is a column of figures in a wide table, a matrix or a series.
type column struct {
	index  int
	to     *target // nil until it is known to hold numbers
	entity subject // in a matrix
	prose  bool    // it holds text, and is left out
}

func (p *reader) wideShape() (shape, bool) {
	p.useFacts()
	columns := p.columns()
	numeric := slices.DeleteFunc(slices.Clone(columns), func(c column) bool { return c.prose })
	if len(numeric) > 0 && !slices.ContainsFunc(p.Cells, namesItem) {
		at := numeric[0].index
		if p.has(valueRole) && !p.used[p.at[valueRole]] {
			at = p.at[valueRole]
		}
		switch item, ok := Item(p.Options.Item); {
		case ok && len(numeric) > 1 && p.meanings[at].role != valueRole:
			return p.refuse(absent, "with %s as the entity, it is not clear which column holds %s; head that column %s",
				cell.Quote(p.At(p.at[entityRole]).Text), item, item)
		case ok && p.misnamed(item):
			return p.refuseMisnamed(item)
		case ok:
			columns, p.usesOption = []column{{index: at, to: p.itemTarget(p.At(at).Text, item)}}, true
		case p.meanings[at].role == valueRole:
			return p.refuse(at, "nothing says which figure %s holds; %w", cell.Quote(p.At(at).Text), p.askForItem("--item total_assets"))
		}
	}
	// A year beside the date is a number like any other, and may be wanted as a regressor.
	for index, m := range p.meanings {
		if m.role >= yearRole && m.role <= dayRole && !p.used[index] && p.balance(index) > 0 {
			columns = append(columns, column{index: index})
		}
	}
	return shape{"wide table", func(row table.Row, date calendar.Date) {
		p.putColumns(row, columns, p.entityOf(row, date), date)
	}}, true
}

// columns returns the columns of a table whose headers name items. Any other
// column holds numbers or prose, according to most of its first cells.
func (p *reader) columns() []column {
	var columns []column
	for _, index := range p.figureColumns() {
		c := column{index: index}
		if namesItem(p.At(index)) {
			c.to = p.target(p.Row, index)
		} else {
			c.prose = p.balance(index) < 0
		}
		columns = append(columns, c)
	}
	return columns
}

// balance returns by how many the numbers outnumber the texts in the first cells of a column.
func (p *reader) balance(column int) int {
	balance := 0
	for _, row := range p.below {
		switch c := row.At(column); {
		case c.IsNumber():
			balance++
		case !c.IsMissing() && c.Kind != cell.Uncalculated && c.Text != p.At(column).Text && row.At(p.at[dateRole]).IsDate():
			balance--
		}
	}
	return balance
}

func (p *reader) putColumns(row table.Row, columns []column, entity subject, date calendar.Date) {
	for i := range columns {
		c := &columns[i]
		if c.to == nil {
			value := row.At(c.index)
			if c.prose || value.IsMissing() {
				continue
			}
			if c.prose = !value.IsNumber() && p.balance(c.index) == 0 && value.Kind != cell.Uncalculated && p.rows > len(p.below); c.prose {
				continue
			}
			c.to = p.target(p.Row, c.index)
		}
		p.used[c.index] = true
		p.put(row, c.index, entity, date, c.to)
	}
}

// matrixShape reads a table that has dates and no column of entities.
func (p *reader) matrixShape() (shape, bool) {
	item, ok := Item(p.Options.Item)
	p.usesOption = ok
	if !ok {
		item, ok = Item(p.table.Sheet)
	}
	indexes := p.figureColumns()
	named := 0
	for _, index := range indexes {
		if namesItem(p.At(index)) {
			named++
		}
	}
	// One ticker among many may be spelt as an item is: CASH.
	tickers := ok && !isEconomy(item) && 4*named < len(indexes)
	switch {
	case named > 0 && !tickers && (!ok || len(indexes) > 1 || !isEconomy(item)):
		p.usesOption = false
		return p.economyShape()
	case len(indexes) == 0:
		return p.refuse(absent, "there are dates but no column of figures; add one")
	case !ok && len(indexes) == 1:
		return p.refuse(indexes[0], "nothing says which figure %s holds; %w", cell.Quote(p.At(indexes[0]).Text), p.askForItem(p.likelyRate(indexes[0])))
	case !ok:
		return p.refuse(absent, "the table has a date and no column headed entity; if its other columns are entities, %w", p.askForItem("--item share_price"))
	case p.usesOption && p.misnamed(item):
		return p.refuseMisnamed(item)
	case isEconomy(item):
		return p.seriesShape(indexes, item)
	case p.has(valueRole):
		return p.refuse(p.at[valueRole], "%s belongs to an entity, and %s is none; add a column headed entity, or head this one with the entity's code",
			item, cell.Quote(p.At(p.at[valueRole]).Text))
	}
	if p.holdsQuotes(indexes) {
		return p.refuse(absent, "the columns are one security's quotes, not entities; keep the dates and the column of %s, and head that with the entity's code", item)
	}
	to := p.itemTarget("every column", item)
	var columns []column
	for _, index := range indexes {
		// A column of remarks has no number at all; one with some is an entity's, with faults.
		if len(indexes) == 1 || p.balance(index) >= 0 || slices.ContainsFunc(p.below, func(row table.Row) bool { return row.At(index).IsNumber() }) {
			p.used[index] = true
			columns = append(columns, column{index: index, entity: p.subjectAt(p.Row, index)})
		}
	}
	p.layout.Detected = append(p.layout.Detected, words.Count(len(columns), "column")+" of entities")
	return shape{"matrix", func(row table.Row, date calendar.Date) {
		for _, c := range columns {
			p.put(row, c.index, c.entity, date, to)
		}
	}}, true
}

func (p *reader) seriesShape(indexes []int, item catalog.Item) (shape, bool) {
	if len(indexes) > 1 {
		indexes = slices.DeleteFunc(indexes, func(index int) bool { return p.balance(index) < 0 })
	}
	if len(indexes) != 1 {
		return p.refuse(absent, "%s is one series, and it is not clear which column holds it; head that column %s, or delete the others", item, item)
	}
	name := p.At(indexes[0]).Text
	if named, ok := Item(name); ok && named != item {
		return p.refuse(indexes[0], "the column is headed %s, but --item says %s; leave out --item, or change the header", cell.Quote(name), item)
	}
	return p.economyColumns([]column{{index: indexes[0], to: p.itemTarget(name, item)}})
}

// economyShape reads dates and columns that are headed with the economy's items.
func (p *reader) economyShape() (shape, bool) {
	columns := p.columns()
	for _, c := range columns {
		if c.to != nil && !isEconomy(c.to.item) {
			return p.refuse(c.index, "%s is an item of a bank or firm, but no column says which; add one headed entity", cell.Quote(p.At(c.index).Text))
		}
	}
	return p.economyColumns(columns)
}

func (p *reader) economyColumns(columns []column) (shape, bool) {
	return shape{"series", func(row table.Row, date calendar.Date) { p.putColumns(row, columns, economy, date) }}, true
}
