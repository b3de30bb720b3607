package gee

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// design is the panel made ready for arithmetic: rows in order of group and
// period, and columns centred and scaled so that their units do not matter.
type design struct {
	columns []column  // the intercept, then the terms
	sign    []float64 // 1 where the outcome is true, else -1
	period  []int     // only for AR1
	blocks  []block
	groups  int
	largest int // rows of the largest group
}

// column holds (value - centre) / scale.
type column struct {
	name, factor  string
	x             []float64
	centre, scale float64
	reach         float64 // the largest of x in size
}

// block is a run of whole groups, the unit of parallel work. Sums are taken
// within blocks and then across them in order, so threads cannot change them.
type block struct {
	from, to int
	ends     []int // where each group ends, counted from the block's first row
}

// blockRows keeps a block's columns in the processor's cache.
const blockRows = 1024

func newDesign(p Panel, s Settings) (*design, error) {
	order := p.order()
	d := &design{sign: make([]float64, len(order))}
	ones := make([]float64, len(order))
	for i, row := range order {
		ones[i], d.sign[i] = 1, -1
		if p.Outcome[row] {
			d.sign[i] = 1
		}
	}
	d.columns = []column{{name: Intercept, x: ones, scale: 1, reach: 1}}
	for _, term := range p.Terms {
		d.columns = append(d.columns, newColumn(term, order))
	}
	d.divide(p.Group, order)
	if d.groups < 2 && s.Errors == Robust {
		return nil, badInput("robust errors need at least two groups, and all rows are in one")
	}
	if s.Correlation == AR1 {
		d.period = make([]int, len(order))
		for i, row := range order {
			d.period[i] = p.Period[row]
			if i > 0 && d.period[i] == d.period[i-1] && p.Group[row] == p.Group[order[i-1]] {
				return nil, badInput("group %d has two rows in period %d", p.Group[row], p.Period[row])
			}
		}
	}
	return d, nil
}

// order lists the rows by group and period. Sorting rows that are already in order takes one pass.
func (p Panel) order() []int {
	order := make([]int, len(p.Group))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int {
		switch {
		case p.Group[a] != p.Group[b]:
			return cmp.Compare(p.Group[a], p.Group[b])
		case len(p.Period) > 0 && p.Period[a] != p.Period[b]:
			return cmp.Compare(p.Period[a], p.Period[b])
		}
		return a - b
	})
	return order
}

func (d *design) divide(group, order []int) {
	var b block
	start := 0
	for end := 1; end <= len(order); end++ {
		if end < len(order) && group[order[end]] == group[order[start]] {
			continue
		}
		d.groups++
		d.largest = max(d.largest, end-start)
		b.to, b.ends, start = end, append(b.ends, end-b.from), end
		if b.to-b.from >= blockRows || end == len(order) {
			d.blocks = append(d.blocks, b)
			b = block{from: end}
		}
	}
}

// newColumn centres and scales by medians. A mean and a standard deviation
// would let one wild ratio squeeze all the others into the last few digits.
func newColumn(term Term, order []int) column {
	c := column{name: term.Name, factor: term.Factor, x: make([]float64, len(order)), scale: 1}
	for i, row := range order {
		c.x[i] = term.Values[row]
	}
	c.centre = roughMedian(c.x)
	floats.AddConst(-c.centre, c.x)
	distances := make([]float64, 0, len(c.x))
	for _, x := range c.x {
		if x != 0 {
			distances = append(distances, math.Abs(x))
		}
	}
	if len(distances) > 0 {
		// A power of two divides without rounding.
		c.scale = math.Ldexp(1, max(math.Ilogb(roughMedian(distances)), -1000))
		c.reach = floats.Max(distances) / c.scale
		floats.Scale(1/c.scale, c.x)
	}
	return c
}

// roughMedian is the median of about a hundred evenly spaced values.
func roughMedian(values []float64) float64 {
	var sample []float64
	for i := 0; i < len(values); i += 1 + len(values)/101 {
		sample = append(sample, values[i])
	}
	slices.Sort(sample)
	return sample[len(sample)/2]
}

// index writes x'beta for the rows of a block into eta.
func (d *design) index(b block, beta, eta []float64) {
	clear(eta)
	for j, c := range d.columns {
		floats.AddScaled(eta, beta[j], c.x[b.from:b.to])
	}
}

// settled reports whether a step would leave each term's part in x'beta as it is, in every row.
func (d *design) settled(beta, step []float64, tolerance float64) bool {
	for j, c := range d.columns {
		if !(math.Abs(step[j])*c.reach <= tolerance*(1+math.Abs(beta[j])*c.reach)) {
			return false
		}
	}
	return true
}
