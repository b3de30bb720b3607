package pdf

import (
	"math"
	"strings"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// column is a table's column once it has been measured.
type column struct {
	header       string
	numeric      bool
	shaded       bool
	upright      passage     // the header, if it reads upwards
	money        *lang.Scale // set if the whole column is money
	least, ideal float64     // widths, with padding
	digits       float64     // the width of its widest number,
	stars        float64     // and of the widest mark that hangs after one
	indent       float64     // sets words off from numbers on their left
	x, width     float64
}

// grid is a table's columns, in a size of type at which they fit.
type grid struct {
	columns []column
	text    style
	pad     float64
}

func (l *layout) grid(t doc.Table) grid {
	for size := 8.2; ; size -= 0.2 {
		g := grid{text: style{sans, size, 1.24 * size, ink}, pad: size - 4}
		var least float64
		for i := range t.Columns {
			g.columns = append(g.columns, l.measureColumn(t, i, g))
		}
		g.makeRoomForGroups(t.Groups)
		for _, c := range g.columns {
			least += c.least
		}
		// A little smaller type is better than names that wrap.
		wrapping := max(min(g.columns[0].ideal, 135)-g.columns[0].least, 0)
		if least+wrapping <= l.area.w || least <= l.area.w && size < 7.5 || size < 5.5 {
			g.share(l.area, least)
			return g
		}
	}
}

func (g grid) headerText() style { return g.text.bold().sized(g.text.size - 0.6) }

// moneyScale is one scale for all the amounts in a table, so that its columns can be compared.
func (l *layout) moneyScale(t doc.Table) lang.Scale {
	smallest, largest := math.Inf(1), 0.0
	for _, row := range t.Rows {
		for _, cell := range row.Cells {
			if cell.Format.Unit == doc.Currency && !cell.Missing() && cell.Value != 0 {
				smallest, largest = min(smallest, math.Abs(cell.Value)), max(largest, math.Abs(cell.Value))
			}
		}
	}
	// The scale goes down a step if the smallest amount would otherwise print as zero.
	if scale := l.ScaleOf(doc.Money, largest); smallest*scale.Factor >= 0.5 {
		return scale
	}
	return l.ScaleOf(doc.Money, largest/1000)
}

func (l *layout) measureColumn(t doc.Table, index int, g grid) column {
	c := column{header: t.Columns[index], numeric: index > 0 && !t.Every(index, func(c doc.Cell) bool { return c.Kind == doc.TextCell })}
	if t.Every(index, func(c doc.Cell) bool { return c.Kind == doc.NumberCell && c.Format.Unit == doc.Currency }) {
		scale := l.moneyScale(t)
		c.money, c.header = &scale, c.header+" ("+scale.Name+")"
	}
	for _, row := range t.Rows {
		if row.Style == doc.Subhead {
			continue
		}
		cell := row.Cell(index)
		text, content := g.cellStyle(row, cell), l.cellText(cell, c)
		c.shaded = c.shaded || cell.Shade > 0
		if cell.Kind == doc.TextCell {
			// Words wrap, but into no more than a few lines and never into a thin ribbon.
			width := text.width(content)
			c.least = max(c.least, min(text.widestWord(content), 130), min(width, 55), min(width/2.6, 105))
			c.ideal = max(c.ideal, width)
			continue
		}
		c.digits = max(c.digits, text.width(content), text.width(l.stdErrorText(cell)))
		c.stars = max(c.stars, text.width(cell.Text))
	}
	header := g.headerText().widestWord(c.header)
	if t.Upright && c.shaded {
		text := g.text.sized(g.text.size - 1).in(l.accent)
		c.upright = passage{text, text.balance(c.header, 92)}
		header = c.upright.height() + 3 - 2*g.pad
	}
	c.least = max(c.least, header, c.digits+c.stars) + 2*g.pad
	c.ideal = max(c.ideal+2*g.pad, c.least)
	if index > 0 && g.columns[index-1].numeric && !c.numeric {
		c.indent = g.pad
		c.least, c.ideal = c.least+c.indent, c.ideal+c.indent
	}
	return c
}

// makeRoomForGroups widens columns under a group header that has a word too long for them.
func (g grid) makeRoomForGroups(groups []doc.Group) {
	for _, group := range groups {
		lacking := g.headerText().widestWord(group.Title) + 2*g.pad
		under := g.columns[group.First : group.Last+1]
		for _, c := range under {
			lacking -= c.least
		}
		for i := range under {
			under[i].least += max(lacking, 0) / float64(len(under))
			under[i].ideal = max(under[i].ideal, under[i].least)
		}
	}
}

// share divides the width. What is left after every column has its least goes
// first to words that would wrap, and then to the narrowest columns, which evens them out.
func (g grid) share(area box, least float64) {
	spare := max(area.w-least, 0)
	for i, c := range g.columns {
		g.columns[i].width = c.least * min(area.w/least, 1)
	}
	grow := func(wants func(column) bool) {
		for spare > 0 {
			narrowest := -1
			for i, c := range g.columns {
				if wants(c) && (narrowest < 0 || c.width < g.columns[narrowest].width) {
					narrowest = i
				}
			}
			if narrowest < 0 {
				return
			}
			g.columns[narrowest].width += min(spare, 0.5)
			spare -= 0.5
		}
	}
	grow(func(c column) bool { return c.width < min(c.ideal, 130) })
	grow(func(c column) bool {
		return c.upright.lines == nil && c.width < min(g.headerText().width(c.header)/2+4*g.pad, 70)
	})
	grow(func(c column) bool { return c.width < c.ideal })
	if last := &g.columns[len(g.columns)-1]; !last.numeric && (last.ideal > 100 || len(g.columns) == 2) {
		// A last column of sentences takes the rest, so that it begins near the names that it belongs to.
		grow(func(c column) bool { return c.width < c.ideal+18 })
		last.width, spare = last.width+max(spare, 0), 0
	}
	grow(func(column) bool { return true })
	x := area.x
	for i, c := range g.columns {
		g.columns[i].x, x = x, x+c.width
	}
}

func (g grid) cellStyle(row doc.Row, cell doc.Cell) style {
	text := g.text
	if cell.Alert {
		text = text.bold().in(alert)
	}
	if row.Style == doc.Total {
		text = text.bold()
	}
	if cell.Shade > 0 {
		text = text.in(textOn(heat(cell.Shade)))
	}
	if cell.Missing() && cell.Shade == 0 {
		text = text.in(midGrey)
	}
	return text
}

func (l *layout) cellText(cell doc.Cell, c column) string {
	switch {
	case cell.Missing():
		return lang.Dash
	case cell.Kind == doc.TextCell:
		return cell.Text
	case cell.Kind == doc.MonthCell:
		return l.ShortMonth(cell.Date)
	case cell.Kind == doc.DayCell:
		return l.ShortDay(cell.Date)
	case cell.Format.Factor() == 100 && math.Abs(cell.Value) >= 100:
		// A ratio over almost nothing would only widen its column.
		if cell.Value < 0 {
			return "<" + l.Number(-99.99, doc.Format{Unit: cell.Format.Unit})
		}
		return ">" + l.Number(99.99, doc.Format{Unit: cell.Format.Unit})
	case c.money != nil:
		return l.Digits(cell.Value*c.money.Factor, cell.Format.Decimals, cell.Format.Sign)
	}
	return strings.ReplaceAll(l.Number(cell.Value, cell.Format), " ", "\u00A0")
}

func (l *layout) stdErrorText(cell doc.Cell) string {
	if cell.Missing() || !(cell.StdError > 0) {
		return ""
	}
	cell.Format.Sign = false
	return "(" + l.Number(cell.StdError, cell.Format) + ")"
}
