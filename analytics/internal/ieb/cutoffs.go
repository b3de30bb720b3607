package ieb

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"atalaya/analytics/internal/stats"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const (
	cutoffsModel = "ieb_cutoffs"
	// minValues is the fewest reference values from which cut-offs are estimated.
	minValues = 12
)

var percentiles = [...]int{10, 20, 50, 80, 90}

// index is one variant, with the cut-offs of the ratios that it uses.
type index struct {
	variant
	slots   [len(components)]int       // in the table of ratios
	cutoffs [len(components)][]float64 // nil for a ratio that is left out
}

func newIndex(v variant, ratios *result.Table) *index {
	x := &index{variant: v}
	for c, component := range components {
		x.slots[c] = ratios.Slot(component.name)
	}
	return x
}

// value returns what is scored of ratio c, or NaN.
func (x *index) value(st statement, c int) float64 {
	value, _ := st.now.Value(x.slots[c])
	if x.variant == change {
		before, _ := st.yearAgo.Value(x.slots[c])
		return value - before
	}
	return value
}

func (x *index) term(c int) string { return string(x.variant) + "." + components[c].name }

func (x *index) inUse() int {
	n := 0
	for _, cutoffs := range x.cutoffs {
		if cutoffs != nil {
			n++
		}
	}
	return n
}

func (x *index) estimateCutoffs(sample []statement, out *result.Table) {
	for c := range components {
		var values []float64
		for _, st := range sample {
			if value := x.value(st, c); !math.IsNaN(value) {
				values = append(values, value)
			}
		}
		out.Statistic(sampleModel, catalog.System, x.term(c)+".n", float64(len(values)))
		if len(values) < minValues {
			continue
		}
		slices.Sort(values)
		for _, p := range percentiles {
			x.cutoffs[c] = append(x.cutoffs[c], stats.Quantile(values, float64(p)/100))
		}
	}
}

// adoptCutoffs takes given cut-offs for the ratios that some bank has on some
// date. Any other ratio would keep every date from being scored.
func (x *index) adoptCutoffs(table []Cutoffs, statements []statement) {
	for c, component := range components {
		i := slices.IndexFunc(table, func(t Cutoffs) bool { return t.Variant == x.variant && t.Ratio == component.name })
		if i >= 0 && slices.ContainsFunc(statements, func(st statement) bool { return !math.IsNaN(x.value(st, c)) }) {
			x.cutoffs[c] = table[i].Values
		}
	}
}

func (x *index) recordCutoffs(out *result.Table) {
	var leftOut []string
	for c, cutoffs := range x.cutoffs {
		if cutoffs == nil {
			leftOut = append(leftOut, components[c].name)
			out.Remark(sampleModel, catalog.System, x.term(c)+".used", 0, "left out of the index for want of values")
			continue
		}
		out.Statistic(sampleModel, catalog.System, x.term(c)+".used", 1)
		for i, p := range percentiles {
			out.Statistic(cutoffsModel, catalog.System, fmt.Sprintf("%s.p%d", x.term(c), p), cutoffs[i])
		}
	}
	switch {
	case len(leftOut) == len(components):
		out.Notice("there are too few values for an index in %s", x.variant)
	case len(leftOut) > 0:
		out.Notice("the index in %s leaves out %s, for want of values", x.variant, strings.Join(leftOut, ", "))
	}
}
