package pdf

import (
	"slices"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// table returns a piece for the caption with the header, one for each row, and one for the notes.
func (l *layout) table(t doc.Table) []piece {
	notes := []string{t.Note}
	if t.Limit > 0 {
		all := 0
		t.Rows = slices.DeleteFunc(slices.Clone(t.Rows), func(row doc.Row) bool {
			if row.Style == doc.Ordinary {
				all++
				return all > t.Limit
			}
			return row.Style == doc.Subhead && all >= t.Limit
		})
		notes = append(notes, l.limitNote(min(t.Limit, all), all))
	}
	g := l.grid(t)
	header := l.tableHeader(t, g)
	first, repeat := header, header
	if t.Title != "" {
		number := ""
		if t.Number != "" {
			number = l.Say("page.table", lang.Args{"number": t.Number})
		}
		first = l.captioned(l.caption(number, t.Title, t.Subtitle, l.area.w), t.Key, header)
		repeat = l.captioned(l.caption(number, l.Say("page.continued", lang.Args{"title": t.Title}), "", l.area.w), t.Key, header)
	}
	first.space = blockSpace
	pieces := []piece{first}
	for i, row := range t.Rows {
		p := l.tableRow(row, g)
		p.repeat = &repeat
		if i > 0 && t.Rows[i-1].Style == doc.Subhead {
			p.breakCost = never
		}
		pieces = append(pieces, p)
	}
	foot := l.footnotes(notes, t.Source, l.area.w)
	pieces = append(pieces, piece{height: foot.height() + 5, draw: func(c *canvas, top, _ float64) {
		c.horizontal(l.area.x, top, l.area.w, axisLine)
		foot.draw(c, l.area.x, top+5, left)
	}})
	if t.Title != "" {
		pieces[0].floats = len(pieces)
	}
	// A table that fits on a page would rather move whole.
	cost := float64(insideTable)
	if len(t.Rows) <= 35 {
		cost *= 18
	}
	return holdEnds(pieces, 5, cost)
}

func (l *layout) captioned(words caption, key []doc.Swatch, header piece) piece {
	var entries []legendEntry
	for _, swatch := range key {
		entries = append(entries, patchEntry(swatch.Label, heat(swatch.Shade)))
	}
	legend := newLegend(entries, l.area.w)
	above := words.height() + legend.height() + 3
	return piece{height: above + header.height, draw: func(c *canvas, top, _ float64) {
		words.draw(c, l.area.x, top, l.area.w)
		legend.draw(c, l.area.x, top+words.height())
		header.draw(c, top+above, header.height)
	}}
}

// anchor returns where a column's words go, and how they are aligned there.
func (g grid) anchor(index int) (float64, alignment) {
	switch c := g.columns[index]; {
	case c.shaded:
		return c.x + c.width/2, centre
	case c.numeric:
		return c.x + c.width - g.pad, right
	case index == 0:
		return c.x, left
	default:
		return c.x + g.pad + c.indent, left
	}
}

func (l *layout) tableHeader(t doc.Table, g grid) piece {
	text := g.headerText().in(l.accent)
	var groups, headers []passage
	var spans []box
	var groupHeight, headerHeight float64
	for i, group := range t.Groups {
		first, last := g.columns[group.First], g.columns[group.Last]
		spans = append(spans, box{x: first.x + 2, w: last.x + last.width - first.x - 4})
		groups = append(groups, text.set(group.Title, spans[i].w))
		groupHeight = max(groupHeight, groups[i].height()+5)
	}
	for i, c := range g.columns {
		if headers = append(headers, passage{}); c.upright.lines == nil {
			headers[i] = text.set(c.header, c.width-2*g.pad-c.indent)
		}
		headerHeight = max(headerHeight, headers[i].height(), c.upright.width()+1)
	}
	return piece{height: groupHeight + headerHeight + 7, draw: func(c *canvas, top, height float64) {
		for i, group := range groups {
			group.draw(c, spans[i].x+spans[i].w/2, top+groupHeight-2-group.height(), centre)
			c.horizontal(spans[i].x, top+groupHeight, spans[i].w, pen{colour: midGrey, width: 0.4})
		}
		for i, header := range headers {
			x, align := g.anchor(i)
			header.draw(c, x, top+height-3.5-header.height(), align)
			c.upright(g.columns[i].upright, x, top+height-4)
		}
		c.horizontal(l.area.x, top+height-0.3, l.area.w, axisLine)
	}}
}

func (l *layout) tableRow(row doc.Row, g grid) piece {
	const pad = 2.6
	if row.Style == doc.Subhead {
		words := g.text.bold().in(l.accent).set(row.Cell(0).Text, l.area.w)
		return piece{height: words.height() + 2*pad + 3, stretch: 2, draw: func(c *canvas, top, height float64) {
			words.draw(c, l.area.x, top+height-pad+0.5-words.height(), left)
			c.horizontal(l.area.x, top+height, l.area.w, hairline)
		}}
	}
	cells := make([]passage, len(g.columns))
	var tallest float64
	for i, column := range g.columns {
		cell := row.Cell(i)
		text, content := g.cellStyle(row, cell), l.cellText(cell, column)
		cells[i] = passage{text, []string{content}}
		if cell.Kind == doc.TextCell {
			cells[i] = text.set(content, column.width-2*g.pad-column.indent)
		} else if below := l.stdErrorText(cell); below != "" {
			cells[i].lines = append(cells[i].lines, below)
		}
		tallest = max(tallest, cells[i].height())
	}
	return piece{height: tallest + 2*pad, stretch: 2.4, shrink: 1.2, draw: func(c *canvas, top, height float64) {
		c.horizontal(l.area.x, top+height, l.area.w, hairline)
		if row.Style == doc.Total {
			c.rect(box{l.area.x, top + 0.2, l.area.w, height - 0.4}, tint(l.accent, 0.085))
		}
		for i, words := range cells {
			g.drawCell(c, i, row.Cell(i), words, box{g.columns[i].x, top, g.columns[i].width, height}, tallest)
		}
	}}
}

func (g grid) drawCell(c *canvas, index int, cell doc.Cell, words passage, area box, tallest float64) {
	column := g.columns[index]
	if cell.Shade > 0 {
		c.rect(box{area.x + 0.5, area.y + 0.5, area.w - 1, area.h - 1}, heat(cell.Shade))
	}
	// The cells of a row share their first baseline, but in a heat map each stands in the middle of its patch.
	top := area.y + (area.h-tallest)/2
	x, align := g.anchor(index)
	if column.shaded {
		top = area.y + (area.h-words.height())/2
	}
	if cell.Kind != doc.TextCell && column.numeric {
		switch {
		case column.upright.lines != nil:
			x += words.width() / 2
		case column.shaded:
			x += (column.digits + column.stars) / 2
		}
		x, align = x-column.stars, right
		if !cell.Missing() {
			c.text(cell.Text, x, top+words.style.baseline(), words.style, left)
		}
		if len(words.lines) > 1 {
			c.text(words.lines[1], x+words.style.width(")"), top+words.style.leading+words.style.baseline(), words.style.in(grey), right)
			words.lines = words.lines[:1]
		}
	}
	words.draw(c, x, top, align)
}
