package pdf

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

func (l *layout) histogramFigure(h doc.Histogram, width float64) figure {
	bins := slices.DeleteFunc(slices.Clone(h.Bins), func(b doc.Bin) bool { return !(b.Height > 0 && b.To > b.From) })
	var edges, heights []float64
	for _, bin := range bins {
		edges, heights = append(edges, bin.From, bin.To), append(heights, bin.Height)
	}
	across := l.axis(axisNeeds{values: edges, keep: edges, marks: h.Markers, format: h.Format, steps: int(width / 45)})
	up := l.axis(axisNeeds{values: heights, keep: heights, zero: true, format: h.HeightFormat, steps: 5})
	level := func(v float64) float64 { return v }
	if h.Log {
		up, level = l.logAxis(heights, h.HeightFormat), math.Log10
	}
	markers := slices.SortedStableFunc(slices.Values(h.Markers), func(a, b doc.Mark) int { return cmp.Compare(a.Value, b.Value) })
	name := axisText.set(l.WithUnit(h.Axis, across.scale.Name), width)
	const lane = 10.5
	headroom := lane*float64(len(markers)) + 4
	return figure{
		unit: up.scale.Name, height: 100 + width/10 + headroom + name.height(), stretch: 50, shrink: 20,
		draw: func(c *canvas, limits box) {
			leftRoom := up.labelWidth() + 4
			area := box{limits.x + leftRoom, limits.y + headroom, limits.w - leftRoom - across.labelWidth()/2, limits.h - headroom - timeAxisHeight - name.height()}
			up.drawUp(c, area)
			for _, bin := range bins {
				from, to, top := across.x(bin.From, area), across.x(bin.To, area), up.y(level(bin.Height), area)
				c.rect(box{from, top, (to - from) - min(0.6, (to-from)/5), area.bottom() - top}, mix(tint(l.accent, 0.55), l.accent, 0.2))
			}
			c.horizontal(area.x, area.bottom(), area.w, axisLine)
			across.labelAcross(c, area)
			name.draw(c, limits.x+limits.w/2, area.bottom()+timeAxisHeight, centre)
			// Each marker has a lane of its own, the leftmost the highest, so that no label meets another.
			for i, marker := range markers {
				if top := limits.y + lane*float64(i); across.holds(marker.Value) {
					c.vertical(across.x(marker.Value, area), top, area.bottom()-top, markPen(0))
				}
			}
			for i, marker := range markers {
				label, x, text := marker.Label, across.x(marker.Value, area)+3, labelText.sized(7.4)
				if !across.holds(marker.Value) {
					label = l.Say("page.off_scale", lang.Args{"label": label})
				}
				if size := text.width(label); x+size > limits.right() {
					x = max(x-6-size, limits.x)
				}
				c.label(label, x, limits.y+lane*float64(i)+4, text, left)
			}
		},
	}
}

// logAxis is an axis of the logarithms of positive values, with a tick at powers of ten.
func (l *layout) logAxis(values []float64, f doc.Format) axis {
	low, high := bounds(values)
	a := axis{low: math.Ceil(math.Log10(low)) - 1, high: math.Ceil(math.Log10(high)), scale: l.ScaleOf(f, high)}
	step := math.Ceil((a.high - a.low) / 7)
	for power := a.high; power >= a.low; power -= step {
		shown := math.Pow(10, power) * a.scale.Factor
		a.ticks = append(a.ticks, tick{power, l.Digits(shown, max(-int(math.Round(math.Log10(shown))), 0), false)})
	}
	a.scale.Name = strings.TrimPrefix(a.scale.Name+", "+l.Say("unit.logarithmic"), ", ")
	return a
}
