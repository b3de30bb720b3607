package pdf

import (
	"cmp"
	"image/color"
	"math"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// linePlot is one set of axes with its lines.
type linePlot struct {
	doc.Lines
	time   timeline
	axis   axis
	pens   []pen
	band   color.RGBA
	events eventMarks
	ends   []endLabel
	// The room for the axis's labels and for the last values.
	leftRoom, rightRoom float64
}

// endLabel is a line's last value, written beside it.
type endLabel struct {
	series int
	point  doc.Point
	text   string
}

var endText = style{sansMedium, 7.6, 9, ink}

// penBox gives each name of a series one pen, however many panels it is in.
type penBox struct {
	accent color.RGBA
	names  []string
}

func (b *penBox) pen(s doc.Series) pen {
	if s.Muted {
		return pen{colour: mix(midGrey, grey, 0.35), width: 0.7}
	}
	if !slices.Contains(b.names, s.Name) {
		b.names = append(b.names, s.Name)
	}
	pens := []pen{{b.accent, 1.6, nil}, {orange, 1.3, nil}, {sky, 1.3, []float64{4, 1.6}}, {grey, 1.2, []float64{1.2, 1.4}}}
	p := pens[slices.Index(b.names, s.Name)%len(pens)]
	if len(s.Points) > 400 {
		p.width *= 0.6
	}
	return p
}

func lineNeeds(plots ...doc.Lines) axisNeeds {
	first := plots[0]
	n := axisNeeds{fixed: first.Range, zero: first.FromZero, format: first.Format}
	for _, p := range plots {
		n.marks = append(n.marks, p.Thresholds...)
		for _, s := range p.Series {
			var values []float64
			for _, point := range s.Points {
				if doc.Known(point.Value) {
					values = append(values, point.Value)
				}
			}
			// A line is an outlier only against itself, not because it lies far from the others.
			low, high := bulk(values)
			n.values, n.keep = append(n.values, values...), append(n.keep, low, high)
		}
		for _, span := range p.Band.Spans {
			if doc.Known(span.Low) && doc.Known(span.High) {
				n.values = append(n.values, span.Low, span.High)
			}
		}
	}
	return n
}

func timelineOf(plots ...doc.Lines) timeline {
	var t timeline
	for _, p := range plots {
		for _, s := range p.Series {
			for _, point := range s.Points {
				if doc.Known(point.Value) {
					t.include(point.Date)
				}
			}
		}
	}
	return t
}

func (l *layout) newLinePlot(lines doc.Lines, a axis, t timeline, pens *penBox) *linePlot {
	p := &linePlot{Lines: lines, time: t, axis: a, band: tint(l.accent, 0.24), leftRoom: a.labelWidth() + 4, rightRoom: 6}
	for i, s := range lines.Series {
		p.pens = append(p.pens, pens.pen(s))
		if len(s.Points) == 0 || s.Muted {
			continue
		}
		// A line that stopped earlier has no room for a label, and an older value must not pass for an undefined last one.
		if last := s.Points[len(s.Points)-1]; doc.Known(last.Value) && t.x(last.Date, box{w: 1}) > 0.97 {
			p.ends = append(p.ends, endLabel{i, last, l.number(last.Value, a, lines.Format)})
			p.rightRoom = max(p.rightRoom, endText.width(p.ends[len(p.ends)-1].text)+5)
		}
	}
	return p
}

func (l *layout) lineFigure(lines doc.Lines, width float64) figure {
	needs := lineNeeds(lines)
	needs.steps = 6
	p := l.newLinePlot(lines, l.axis(needs), timelineOf(lines), &penBox{accent: l.accent})
	p.events = newEventMarks(lines.Events, p.time, width-p.leftRoom-p.rightRoom)
	legend := l.lineLegend(p)
	if len(lines.Series) == 1 && len(lines.Band.Spans) == 0 {
		legend = legend[1:] // the subtitle names a lone line
	}
	return figure{
		unit: p.axis.scale.Name, legend: legend, notes: []string{l.eventNote(p.events), l.clipNote(p)},
		height: 115 + width/9, stretch: 30 + width/10, shrink: 10 + width/24,
		draw: func(c *canvas, area box) { l.drawLines(c, p, area) },
	}
}

func (l *layout) lineLegend(p *linePlot) []legendEntry {
	var entries []legendEntry
	for i, s := range p.Series {
		entries = append(entries, lineEntry(s.Name, p.pens[i]))
	}
	if len(p.Band.Spans) > 0 {
		entries = append(entries, patchEntry(p.Band.Name, p.band))
	}
	return append(entries, l.markEntries(p.Thresholds, p.axis)...)
}

// clipNote gives the value that lies farthest beyond the axis.
func (l *layout) clipNote(plots ...*linePlot) string {
	var farthest doc.Point
	var format doc.Format
	var distance float64
	for _, p := range plots {
		for _, s := range p.Series {
			for _, point := range s.Points {
				beyond := max(point.Value-p.axis.high, p.axis.low-point.Value) / (p.axis.high - p.axis.low)
				if doc.Known(point.Value) && !p.axis.holds(point.Value) && beyond > distance {
					farthest, format, distance = point, p.Format, beyond
				}
			}
		}
	}
	if distance == 0 {
		return ""
	}
	return l.Say("page.clipped_line", lang.Args{"value": l.Number(farthest.Value, format), "date": l.Month(farthest.Date)})
}

func (l *layout) drawLines(c *canvas, p *linePlot, limits box) {
	top := p.events.headroom()
	area := box{limits.x + p.leftRoom, limits.y + top, limits.w - p.leftRoom - p.rightRoom, limits.h - top - timeAxisHeight}
	p.drawBand(c, area)
	p.axis.drawUp(c, area)
	l.drawTime(c, p.time, area, limits)
	p.events.draw(c, p.time, area)
	for i, mark := range p.Thresholds {
		if p.axis.holds(mark.Value) {
			c.horizontal(area.x, p.axis.y(mark.Value, area), area.w, markPen(i))
		}
	}
	for _, muted := range []bool{true, false} {
		for i, s := range slices.Backward(p.Series) {
			if s.Muted == muted {
				p.drawSeries(c, s.Points, p.pens[i], area)
			}
		}
	}
	p.drawEnds(c, area)
}

func (p *linePlot) at(date calendar.Date, v float64, area box) point {
	return point{p.time.x(date, area), p.axis.y(v, area)}
}

func (p *linePlot) drawBand(c *canvas, area box) {
	spans := p.Band.Spans
	dates := make([]calendar.Date, len(spans))
	for i, s := range spans {
		dates[i] = s.Date
	}
	drawn := func(i int) bool {
		return doc.Known(spans[i].Low) && doc.Known(spans[i].High) && dates[i] >= p.time.first && dates[i] <= p.time.last
	}
	for _, run := range unbroken(dates, drawn) {
		var upper, lower []point
		for _, s := range spans[run[0]:run[1]] {
			upper, lower = append(upper, p.at(s.Date, s.High, area)), append(lower, p.at(s.Date, s.Low, area))
		}
		if len(upper) == 1 {
			c.path(pen{colour: p.band, width: 5}, upper[0], lower[0])
			continue
		}
		slices.Reverse(lower)
		c.polygon(p.band, append(upper, lower...)...)
	}
}

func (p *linePlot) drawSeries(c *canvas, points []doc.Point, stroke pen, area box) {
	dates := make([]calendar.Date, len(points))
	for i, point := range points {
		dates[i] = point.Date
	}
	marked := math.Inf(-1)
	for _, run := range unbroken(dates, func(i int) bool { return doc.Known(points[i].Value) }) {
		var path []point
		for _, v := range points[run[0]:run[1]] {
			at := p.at(v.Date, v.Value, area)
			path = append(path, at)
			if !p.axis.holds(v.Value) && at.x > marked+6 {
				outward := math.Copysign(1, p.axis.low-v.Value)
				c.triangle(point{at.x, at.y + 3*outward}, 0, outward, 4.6, stroke.colour)
				marked = at.x
			}
		}
		if len(path) > 1 {
			c.path(stroke, path...)
		}
		// Dots show a value that stands alone, and how few values a short line has.
		if len(path) == 1 || len(points) <= 8 {
			for _, at := range path {
				c.circle(at, stroke.width+0.4, stroke.colour, pen{})
			}
		}
	}
}

// drawEnds writes the last values, moved apart where they would touch.
func (p *linePlot) drawEnds(c *canvas, area box) {
	ends := slices.SortedStableFunc(slices.Values(p.ends), func(a, b endLabel) int { return cmp.Compare(b.point.Value, a.point.Value) })
	ys := make([]float64, len(ends))
	for i, end := range ends {
		if ys[i] = p.axis.y(end.point.Value, area); i > 0 {
			ys[i] = max(ys[i], ys[i-1]+endText.leading)
		}
	}
	floor := area.bottom()
	for i, end := range slices.Backward(ends) {
		y, colour := min(ys[i], floor), p.pens[end.series].colour
		floor = y - endText.leading
		c.circle(p.at(end.point.Date, end.point.Value, area), 1.9, colour, pen{})
		c.text(end.text, area.right()+5, y+endText.middle(), endText.in(mix(colour, legible(colour), 0.6)), left)
	}
}
