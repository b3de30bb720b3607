package pdf

import (
	"image/color"
	"slices"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// figure is a plot that has been measured for a width.
type figure struct {
	unit                    string // for the subtitle
	legend                  []legendEntry
	notes                   []string // what the plot itself must explain: events, clipped values
	height, stretch, shrink float64
	draw                    func(c *canvas, area box)
}

// figure measures a plot. A modest one, meant for half the width, shows fewer rows.
func (l *layout) figure(plot doc.Plot, width float64, modest bool) figure {
	rows := doc.MaxCategories
	if modest {
		rows = 16
	}
	switch p := plot.(type) {
	case doc.Lines:
		return l.lineFigure(p, width)
	case doc.Panels:
		return l.panelFigure(p, width)
	case doc.Bars:
		return l.barFigure(p, width, rows)
	case doc.Dots:
		return l.dotFigure(p, width, rows)
	case doc.Histogram:
		return l.histogramFigure(p, width)
	case doc.Matrix:
		return l.matrixFigure(p, width)
	}
	panic("pdf: a plot of an unknown kind")
}

// caption is the words above a chart or a table.
type caption struct {
	number          string
	title, subtitle passage
	accent          color.RGBA
}

func (l *layout) caption(number, title, subtitle string, width float64) caption {
	c := caption{number: number, subtitle: detailText.set(subtitle, width), accent: l.accent}
	var indent float64
	if number != "" {
		indent = titleText.width(number) + 6
	}
	c.title = passage{titleText, titleText.balanceAfter(title, indent, width)}
	return c
}

func (c caption) height() float64 { return 6 + c.title.height() + 1 + c.subtitle.height() }

func (c caption) draw(on *canvas, x, top, width float64) {
	on.horizontal(x, top, width, pen{colour: c.accent, width: 0.8})
	y := top + 6
	for i, line := range c.title.lines {
		indent := 0.0
		if i == 0 && c.number != "" {
			on.text(c.number, x, y+titleText.baseline(), titleText.in(rust), left)
			indent = titleText.width(c.number) + 6
		}
		on.text(line, x+indent, y+titleText.baseline(), titleText, left)
		y += titleText.leading
	}
	c.subtitle.draw(on, x, y+1, left)
}

// footnotes is the small print under a chart or a table.
func (l *layout) footnotes(notes []string, source string, width float64) passage {
	text := lang.Sentences(notes...)
	if source != "" {
		text += "\n" + l.Say("page.source", lang.Args{"source": source})
	}
	return smallPrint.set(text, width)
}

// charts sets one chart, or two side by side with their plots aligned.
func (l *layout) charts(charts ...doc.Chart) piece {
	type measured struct {
		figure
		caption caption
		legend  legend
		foot    passage
	}
	width := (l.area.w+gutter)/float64(len(charts)) - gutter
	var all []measured
	var head, foot, height, stretch, least float64
	for _, chart := range charts {
		m := measured{figure: l.figure(chart.Plot, width, chart.Half)}
		m.caption = l.caption(l.Say("page.chart", lang.Args{"number": chart.Number}), chart.Title, l.WithUnit(chart.Subtitle, m.unit), width)
		m.legend = newLegend(m.figure.legend, width)
		m.foot = l.footnotes(append([]string{chart.Note}, m.notes...), chart.Source, width)
		head, foot = max(head, m.caption.height()+m.legend.height()+8), max(foot, m.foot.height()+5)
		height, stretch, least = max(height, m.height), max(stretch, m.stretch), max(least, m.height-m.shrink)
		all = append(all, m)
	}
	return piece{
		height: head + height + foot, stretch: stretch, shrink: height - least, space: blockSpace, floats: 1,
		draw: func(c *canvas, top, total float64) {
			for i, m := range all {
				x := l.area.x + float64(i)*(width+gutter)
				m.caption.draw(c, x, top, width)
				m.legend.draw(c, x, top+m.caption.height())
				m.draw(c, box{x, top + head, width, total - head - foot})
				m.foot.draw(c, x, top+total-foot+5, left)
			}
		},
	}
}

// legendEntry is a name, and a sample to draw in a small box before it.
type legendEntry struct {
	name   string
	sample func(c *canvas, area box)
}

func lineEntry(name string, p pen) legendEntry {
	return legendEntry{name, func(c *canvas, b box) { c.horizontal(b.x, b.y+b.h/2, b.w, p) }}
}

func patchEntry(name string, fill color.RGBA) legendEntry {
	return legendEntry{name, func(c *canvas, b box) { c.rect(b, fill) }}
}

func dotEntry(name string, fill color.RGBA, p pen) legendEntry {
	return legendEntry{name, func(c *canvas, b box) { c.circle(point{b.x + b.w - 4, b.y + b.h/2}, 2.8, fill, p) }}
}

// legend is its entries set in rows.
type legend struct {
	entries []legendEntry
	names   []passage
	places  []point
	bottom  float64
}

const sampleWidth = 15

func newLegend(entries []legendEntry, width float64) legend {
	var g legend
	at := point{0, 5}
	for _, entry := range entries {
		if entry.name == "" || slices.ContainsFunc(g.entries, func(e legendEntry) bool { return e.name == entry.name }) {
			continue
		}
		name := labelText.sized(7.4).set(entry.name, width-sampleWidth-4)
		size := sampleWidth + 4 + name.width()
		if at.x+size > width+slack {
			at = point{0, g.bottom + 1.5}
		}
		g.entries, g.names, g.places = append(g.entries, entry), append(g.names, name), append(g.places, at)
		g.bottom = max(g.bottom, at.y+name.height())
		at.x += size + 12
	}
	return g
}

func (g legend) height() float64 { return g.bottom }

func (g legend) draw(c *canvas, x, top float64) {
	for i, entry := range g.entries {
		at := point{x + g.places[i].x, top + g.places[i].y}
		entry.sample(c, box{at.x, at.y + 1.2, sampleWidth, 6.6})
		g.names[i].draw(c, at.x+sampleWidth+4, at.y, left)
	}
}

// markPen is the pen of a plot's i-th threshold.
func markPen(i int) pen {
	pens := []pen{{alert, 0.8, []float64{3.5, 2}}, {grey, 0.8, []float64{1, 1.6}}, {grey, 0.8, []float64{6, 2, 1, 2}}}
	return pens[i%len(pens)]
}

// markEntries names the thresholds, and says of one that is beyond the axis that it is.
func (l *layout) markEntries(marks []doc.Mark, a axis) []legendEntry {
	var entries []legendEntry
	for i, mark := range marks {
		name := mark.Label
		if !a.holds(mark.Value) && name != "" {
			name = l.Say("page.off_scale", lang.Args{"label": name})
		}
		entries = append(entries, lineEntry(name, markPen(i)))
	}
	return entries
}
