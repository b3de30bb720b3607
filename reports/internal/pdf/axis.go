package pdf

import (
	"math"
	"slices"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// axis is a scale of values, in stored units, with round ticks.
type axis struct {
	low, high float64
	ticks     []tick
	scale     lang.Scale
}

type tick struct {
	value float64
	label string
}

// axisNeeds says what an axis must show.
type axisNeeds struct {
	values []float64 // all known
	keep   []float64 // never clipped
	marks  []doc.Mark
	fixed  doc.Range
	zero   bool
	format doc.Format
	steps  int // at most
}

func bounds(values []float64) (low, high float64) {
	if len(values) == 0 {
		return 0, 0
	}
	return slices.Min(values), slices.Max(values)
}

// bulk returns the range of the values without the far outliers: those more
// than three times the width of the central part away from it. The central
// part leaves out a twentieth of the values at each end, and at least one.
func bulk(values []float64) (low, high float64) {
	if len(values) < 6 {
		return bounds(values)
	}
	sorted := slices.Sorted(slices.Values(values))
	tail := max(len(sorted)/20, 1)
	low, high = sorted[tail], sorted[len(sorted)-1-tail]
	// Values that hardly vary are measured against their own size instead.
	reach := max(3*(high-low), 0.5*max(math.Abs(low), math.Abs(high)))
	if reach == 0 {
		return bounds(values)
	}
	return bounds(slices.DeleteFunc(sorted, func(v float64) bool { return v < low-reach || v > high+reach }))
}

func (n axisNeeds) extent() (low, high float64) {
	if n.fixed.Fixed() {
		return n.fixed.Min, n.fixed.Max
	}
	low, high = bulk(n.values)
	low, high = bounds(append([]float64{low, high}, n.keep...))
	if n.zero {
		low, high = min(low, 0), max(high, 0)
	}
	// A threshold is shown unless it would flatten the data into a sliver.
	reach := 4 * max(high-low, 0.2*math.Abs(high))
	for _, mark := range n.marks {
		if reach == 0 || mark.Value > low-reach && mark.Value < high+reach {
			// The margin keeps it off the axis line, but never takes the axis across zero.
			margin := min(0.02*(max(high, mark.Value)-min(low, mark.Value)), math.Abs(mark.Value))
			low, high = min(low, mark.Value-margin), max(high, mark.Value+margin)
		}
	}
	// Differences too small to print are not magnified.
	if least := max(2*math.Pow10(-n.format.Decimals)/n.format.Factor(), 1e-3*math.Abs(high)); high-low < least {
		if low >= 0 && low < least {
			return 0, max(least, high)
		}
		return low - least/2, high + least/2
	}
	return low, high
}

func (l *layout) axis(n axisNeeds) axis {
	low, high := n.extent()
	a := axis{low: low, high: high, scale: l.ScaleOf(n.format, max(-low, high))}
	low, high = low*a.scale.Factor, high*a.scale.Factor
	step, decimals := roundStep(low, high, max(n.steps, 2), n.format.Decimals == 0 && n.format.Unit == doc.Plain)
	first, last := math.Floor(low/step+1e-9), math.Ceil(high/step-1e-9)
	if !n.fixed.Fixed() {
		a.low, a.high = first*step/a.scale.Factor, last*step/a.scale.Factor
	}
	for i := range int(last-first) + 1 {
		shown := (first + float64(i)) * step
		if value := shown / a.scale.Factor; a.holds(value) {
			a.ticks = append(a.ticks, tick{value, l.Digits(shown, decimals, false)})
		}
	}
	return a
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that covers a range in so many steps.
func roundStep(low, high float64, steps int, whole bool) (step float64, decimals int) {
	power := int(math.Floor(math.Log10((high - low) / float64(steps))))
	if whole {
		power = max(power, 0)
	}
	for ; ; power++ {
		for _, digit := range []float64{1, 2, 5} {
			step = digit * math.Pow10(power)
			if math.Ceil(high/step-1e-9)-math.Floor(low/step+1e-9) <= float64(steps) {
				return step, max(-power, 0)
			}
		}
	}
}

func (a axis) holds(v float64) bool {
	margin := 1e-9 * (a.high - a.low)
	return v >= a.low-margin && v <= a.high+margin
}

// share returns how far along the axis a value lies. One beyond it lies at its end.
func (a axis) share(v float64) float64 { return min(max((v-a.low)/(a.high-a.low), 0), 1) }

func (a axis) x(v float64, area box) float64 { return area.x + a.share(v)*area.w }

func (a axis) y(v float64, area box) float64 { return area.bottom() - a.share(v)*area.h }

func (a axis) labelWidth() float64 {
	var widest float64
	for _, t := range a.ticks {
		widest = max(widest, axisText.width(t.label))
	}
	return widest
}

// gridPen makes the line at zero darker than the others.
func (t tick) gridPen() pen {
	if t.value == 0 {
		return pen{colour: midGrey, width: 0.6}
	}
	return hairline
}

// drawUp draws the axis along the left of an area, with its grid.
func (a axis) drawUp(c *canvas, area box) {
	for _, t := range a.ticks {
		y := a.y(t.value, area)
		c.horizontal(area.x, y, area.w, t.gridPen())
		c.text(t.label, area.x-4, y+axisText.middle(), axisText, right)
	}
}

// labelAcross writes the ticks' labels under an area, passing over any that would touch the one before.
func (a axis) labelAcross(c *canvas, area box) {
	taken := math.Inf(-1)
	for _, t := range a.ticks {
		x, half := a.x(t.value, area), axisText.width(t.label)/2
		if x-half > taken+3 {
			c.text(t.label, x, area.bottom()+10.5, axisText, centre)
			taken = x + half
		}
	}
}

// number prints a value in the axis's scale, without its unit.
func (l *layout) number(v float64, a axis, f doc.Format) string {
	if !doc.Known(v) {
		return lang.Dash
	}
	return l.Digits(v*a.scale.Factor, f.Decimals, f.Sign)
}
