package pdf

import (
	"math"
	"strconv"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

func (l *layout) cover() *canvas {
	d, c := l.document, &canvas{fill: 1}
	field := box{0, 132, l.paper.w, l.paper.h - 132 - 96}
	c.rect(field, l.accent)
	if d.Institution == "" && len(d.Logo) == 0 {
		c.rect(box{w: field.w, h: field.y + 1}, l.accent)
	}

	nameWidth := l.area.w
	if len(d.Logo) > 0 {
		c.logo = box{l.area.right() - 150, 38, 150, 60}
		nameWidth -= c.logo.w + gutter
	}
	name := fitted(style{serifBold, 19, 23, l.accent}, d.Institution, nameWidth, 72)
	name.draw(c, l.area.x, 68-name.height()/2, left)

	title := fitted(style{serifBold, 42, 49, white}, d.Title, l.area.w*0.86, 200)
	y := title.draw(c, l.area.x, field.y+66, left)
	c.rect(box{l.area.x, y + 16, 54, 3}, orange)
	y = style{sans, 19, 24, white}.set(lang.Capital(d.Edition), l.area.w).draw(c, l.area.x, y+36, left)

	top := max(y+40, field.bottom()-270)
	l.motif(c, box{0, top, l.area.right(), field.bottom() - top})

	y = detailText.set(d.Imprint, l.area.w).draw(c, l.area.x, field.bottom()+26, left)
	for _, notice := range d.Notices {
		y = detailText.bold().in(alert).set(notice, l.area.w).draw(c, l.area.x, y+2, left)
	}
	return c
}

// fitted sets a text in the largest size, up to its style's, at which it fits.
func fitted(s style, text string, width, height float64) passage {
	for s.size > 5 && (s.set(text, width).height() > height || s.widestWord(text) > width) {
		s = s.sized(s.size * 0.94)
	}
	return passage{s, s.balance(text, width)}
}

// motif draws the bulletin's leading series as a line, with a thread from each month to the foot of the cover's field.
func (l *layout) motif(c *canvas, area box) {
	const most = 96
	m := l.document.Motif
	points := m.Points[max(len(m.Points)-most, 0):]
	var values []float64
	for _, p := range points {
		if doc.Known(p.Value) {
			values = append(values, p.Value)
		}
	}
	low, high := bounds(values)
	if len(values) < 8 || high <= low {
		l.ripples(c, area)
		return
	}
	foot := area.bottom() - 44
	var line []point
	for i, p := range points {
		if !doc.Known(p.Value) {
			continue
		}
		at := point{l.area.x + l.area.w*float64(i)/float64(len(points)-1), foot - (foot-area.y)*(0.2+0.8*(p.Value-low)/(high-low))}
		c.vertical(at.x, at.y, foot-at.y, pen{colour: mix(l.accent, tint(l.accent, 0.7), 0.2+0.35*float64(i)/float64(len(points))), width: 0.9})
		line = append(line, at)
	}
	c.path(pen{colour: tint(l.accent, 0.35), width: 1.8}, line...)
	c.circle(line[len(line)-1], 4.5, orange, pen{})
	caption := l.Say("page.motif", lang.Args{
		"series": m.Name, "low": l.Number(low, m.Format), "high": l.Number(high, m.Format),
		"from": l.Month(points[0].Date), "to": l.Month(points[len(points)-1].Date),
	})
	smallPrint.in(mix(l.accent, white, 0.65)).set(caption, l.area.w).draw(c, l.area.x, foot+9, left)
}

// ripples stands in for a motif where there is no series to draw: quarter circles about the field's corner.
func (l *layout) ripples(c *canvas, area box) {
	const rings, segments = 22, 48
	for ring := 1; ring <= rings; ring++ {
		radius := area.h * float64(ring) / rings
		var arc []point
		for i := range segments + 1 {
			sin, cos := math.Sincos(math.Pi / 2 * float64(i) / segments)
			arc = append(arc, point{l.paper.w - radius*cos, area.bottom() - radius*sin})
		}
		c.path(pen{colour: mix(l.accent, tint(l.accent, 0.7), 0.62-0.5*float64(ring)/rings), width: 0.9}, arc...)
	}
}

// contents lists the sections with their findings, and then the analyses that did not run.
func (l *layout) contents() []piece {
	const indent, pad = 24, 6
	titleStyle := style{serifBold, 11, 15, l.accent}
	var pieces []piece
	for i, s := range l.sections {
		if i == contentsSection {
			continue
		}
		title := titleStyle.set(s.Title, l.area.w-2*indent)
		var finding passage
		if i >= firstChapter {
			finding = style{sans, 8.6, 12, grey}.set(s.Finding, l.area.w-3*indent)
		}
		inner := title.height() + finding.height()
		p := piece{height: inner + 2*pad, stretch: 9, shrink: 3, draw: func(c *canvas, top, height float64) {
			y := top + (height-inner)/2
			number := style{sansMedium, 10, 15, grey}
			c.text(s.Number, l.area.x, y+titleStyle.baseline(), number, left)
			c.text(strconv.Itoa(l.starts[i].page), l.area.right(), y+titleStyle.baseline(), number.in(ink), right)
			finding.draw(c, l.area.x+indent, title.draw(c, l.area.x+indent, y, left), left)
			c.horizontal(l.area.x, top+height, l.area.w, hairline)
			c.links = append(c.links, link{box{l.area.x, top, l.area.w, height}, i})
		}}
		if s.Annex && !l.sections[i-1].Annex {
			p.space = 12
		}
		pieces = append(pieces, p)
	}
	pieces = holdEnds(pieces, 2, 200)
	if len(l.document.Omitted) == 0 {
		return pieces
	}
	pieces = append(pieces, l.heading(l.Say("page.omitted")))
	for i, line := range l.document.Omitted {
		made := l.paragraph(line, style{sans, 8.6, 12, ink})
		made[0].breakCost, made[0].space = 200, 4
		if i == 0 {
			made[0].breakCost = never
		}
		pieces = append(pieces, made...)
	}
	return pieces
}
