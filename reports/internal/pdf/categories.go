package pdf

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// rowPlot is what bars and dots share: a row for each category, with its label at the left.
type rowPlot struct {
	categories []doc.Category
	labels     []passage
	heights    []float64
	labelWidth float64
	valueWidth float64 // of the widest printed value
	axis       axis
	marks      []doc.Mark
}

// tallest is the most height that a plot of rows may take, so that it always fits a page.
const tallest = 470

func (l *layout) newRowPlot(all []doc.Category, most int, needs axisNeeds, rowHeight, width float64) (*rowPlot, figure) {
	p := &rowPlot{marks: needs.marks}
	var total float64
	for _, category := range all[:min(len(all), most)] {
		label := labelText.set(category.Label, 0.38*width)
		height := max(rowHeight, label.height()+3)
		if total+height > tallest && total > 0 {
			break
		}
		total += height
		p.categories, p.labels, p.heights = append(p.categories, category), append(p.labels, label), append(p.heights, height)
		p.labelWidth = max(p.labelWidth, label.width())
		for _, v := range category.Values {
			if doc.Known(v) {
				needs.values = append(needs.values, v)
			}
		}
	}
	needs.steps = int(min(width/50, 7))
	p.axis = l.axis(needs)
	for _, v := range needs.values {
		p.valueWidth = max(p.valueWidth, labelText.width(l.number(v, p.axis, needs.format)))
	}
	f := figure{
		unit: p.axis.scale.Name, notes: []string{l.limitNote(len(p.categories), len(all))},
		height: total + timeAxisHeight, stretch: min(5*float64(len(p.categories)), 70), shrink: float64(len(p.categories)),
	}
	if slices.ContainsFunc(needs.values, func(v float64) bool { return !p.axis.holds(v) }) {
		f.notes = append(f.notes, l.Say("page.clipped_row"))
	}
	return p, f
}

func (l *layout) limitNote(shown, all int) string {
	if shown == all {
		return ""
	}
	return l.Say("page.limited", lang.Args{"shown": l.Number(float64(shown), doc.Count), "all": l.Number(float64(all), doc.Count)})
}

// frame draws the grid and the labels, and returns the plot's area and each row's within it.
func (p *rowPlot) frame(c *canvas, limits box, rightRoom float64) (area box, rows []box) {
	leftRoom := max(p.labelWidth+8, p.axis.labelWidth()/2)
	area = box{limits.x + leftRoom, limits.y, limits.w - leftRoom - max(rightRoom, p.axis.labelWidth()/2), limits.h - timeAxisHeight}
	for _, t := range p.axis.ticks {
		c.vertical(p.axis.x(t.value, area), area.y, area.h, t.gridPen())
	}
	p.axis.labelAcross(c, area)
	spare := area.h
	for _, height := range p.heights {
		spare -= height
	}
	y := area.y
	for i, label := range p.labels {
		row := box{area.x, y, area.w, p.heights[i] + spare/float64(len(p.labels))}
		label.draw(c, area.x-8, y+(row.h-label.height())/2, right)
		rows, y = append(rows, row), row.bottom()
	}
	return area, rows
}

func (p *rowPlot) drawMarks(c *canvas, area box) {
	for i, mark := range p.marks {
		if p.axis.holds(mark.Value) {
			c.vertical(p.axis.x(mark.Value, area), area.y, area.h, markPen(i))
		}
	}
}

// outward is the direction in which a value left the axis.
func (p *rowPlot) outward(v float64) float64 { return math.Copysign(1, v-p.axis.low) }

func (l *layout) barFigure(bars doc.Bars, width float64, most int) figure {
	count := 1
	for _, category := range bars.Categories {
		count = max(count, len(category.Values))
	}
	needs := axisNeeds{marks: bars.Thresholds, fixed: bars.Range, zero: true, format: bars.Format}
	p, f := l.newRowPlot(bars.Categories, most, needs, 9*float64(count)+4, width)
	colours := []color.RGBA{l.accent, orange, mix(sky, white, 0.45)}
	if len(bars.Names) > 1 {
		for i, name := range bars.Names {
			f.legend = append(f.legend, patchEntry(name, colours[i%len(colours)]))
		}
	}
	f.legend = append(f.legend, l.markEntries(p.marks, p.axis)...)
	f.draw = func(c *canvas, limits box) {
		area, rows := p.frame(c, limits, p.valueWidth+5)
		base := p.axis.x(0, area)
		var labels []func()
		lowest := slices.MinFunc(rows, func(a, b box) int { return cmp.Compare(a.h, b.h) }).h
		pitch := min(max(0.72*lowest/float64(count), 9), 18)
		for i, category := range p.categories {
			for j, v := range category.Values {
				if !doc.Known(v) {
					continue
				}
				middle := rows[i].y + rows[i].h/2 + (float64(j)-float64(count-1)/2)*pitch
				end, colour := p.axis.x(v, area), colours[j%len(colours)]
				if category.Highlight && j == 0 {
					colour = rust
				}
				c.rect(box{min(base, end), middle - pitch/2 + 0.5, math.Abs(end - base), pitch - 1}, colour)
				if !p.axis.holds(v) {
					c.triangle(point{end - 2*p.outward(v), middle}, p.outward(v), 0, 4.6, white)
				}
				labels = append(labels, func() {
					c.label(l.number(v, p.axis, bars.Format), max(base, end)+4, middle, labelText.sized(7.4), left)
				})
			}
		}
		p.drawMarks(c, area)
		for _, draw := range labels {
			draw()
		}
	}
	return f
}

func (l *layout) dotFigure(dots doc.Dots, width float64, most int) figure {
	needs := axisNeeds{marks: dots.Thresholds, fixed: dots.Range, format: dots.Format}
	count := 1
	for _, category := range dots.Categories[:min(len(dots.Categories), most)] {
		count = max(count, len(category.Values))
		if dots.Interval != "" && doc.Known(category.Low) && doc.Known(category.High) {
			needs.values = append(needs.values, category.Low, category.High)
		}
	}
	p, f := l.newRowPlot(dots.Categories, most, needs, 13, width)
	whisker := pen{colour: tint(l.accent, 0.55), width: 1.8}
	// Of several values the last is solid, and those before it are hollow.
	paint := func(value int, colour color.RGBA) (color.RGBA, pen) {
		if value < count-1 {
			return white, pen{colour: grey, width: 0.9}
		}
		return colour, pen{}
	}
	for i, name := range dots.Names {
		fill, outline := paint(i, l.accent)
		f.legend = append(f.legend, dotEntry(name, fill, outline))
	}
	f.legend = append(append(f.legend, lineEntry(dots.Interval, whisker)), l.markEntries(p.marks, p.axis)...)
	column := p.valueWidth + 8
	f.draw = func(c *canvas, limits box) {
		area, rows := p.frame(c, limits, column*float64(count)+3)
		p.drawMarks(c, area)
		for i, category := range p.categories {
			middle, colour := rows[i].y+rows[i].h/2, l.accent
			if category.Highlight {
				colour = rust
			}
			low, high := bounds(slices.DeleteFunc(slices.Clone(category.Values), func(v float64) bool { return !doc.Known(v) }))
			if dots.Interval != "" {
				low, high = category.Low, category.High
			}
			if high > low {
				c.path(whisker, point{p.axis.x(low, area), middle}, point{p.axis.x(high, area), middle})
			}
			for j, v := range category.Values {
				fill, outline := paint(j, colour)
				text := labelText
				if j < count-1 {
					text = text.in(grey)
				}
				c.text(l.number(v, p.axis, dots.Format), limits.right()-column*float64(count-1-j), middle+text.middle(), text, right)
				switch at := (point{p.axis.x(v, area), middle}); {
				case !doc.Known(v):
				case p.axis.holds(v):
					c.circle(at, 2.9, fill, outline)
				default:
					c.triangle(point{at.x + 3*p.outward(v), middle}, p.outward(v), 0, 6, colour)
				}
			}
		}
	}
	return f
}
