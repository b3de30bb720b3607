package gee

import (
	"sync"

	"atalaya/analytics/internal/stats"
)

const (
	normalEdge   = 21
	knotsPerUnit = 32
)

// normalTail returns N(-t) and the density, for t >= 0. The tail is the density
// times Mills' ratio, which takes one exponential where math.Erfc and the
// density take three; these are most of the cost of a fit.
func normalTail(t float64) (tail, density float64) {
	density = stats.NormalPDF(t)
	if !(t <= normalEdge) {
		return stats.NormalCDF(-t), density
	}
	knot := int(t*knotsPerUnit + 0.5)
	c, h := &millsSeries()[knot], t-float64(knot)/knotsPerUnit
	h2 := h * h
	ratio := c[0] + c[1]*h + h2*(c[2]+c[3]*h) + h2*h2*(c[4]+c[5]*h+h2*(c[6]+c[7]*h))
	return density * ratio, density
}

// millsSeries holds the Taylor series of Mills' ratio M at each knot, from M' = t M - 1.
var millsSeries = sync.OnceValue(func() [][8]float64 {
	series := make([][8]float64, normalEdge*knotsPerUnit+1)
	for knot := range series {
		t, c := float64(knot)/knotsPerUnit, &series[knot]
		c[0] = stats.NormalCDF(-t) / stats.NormalPDF(t)
		c[1] = t*c[0] - 1
		for k := 2; k < len(c); k++ {
			c[k] = (t*c[k-1] + c[k-2]) / float64(k)
		}
	}
	return series
})
