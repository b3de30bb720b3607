package merton

import (
	"math"

	"atalaya/analytics/internal/stats"
)

// Throughout the package money is in units of discounted debt: e is equity,
// x the logarithm of assets, and v the volatility of assets over the horizon.
// Then d1 = x/v + v/2 and d2 = d1 - v.

// call returns the value of equity, exp(x) N(d1) - N(d2), and its derivative in x.
func call(x, v float64) (value, slope float64) {
	middle := x / v
	n1 := stats.NormalCDF(middle + v/2)
	if v*(1+math.Abs(middle)) > 0.02 {
		slope = math.Exp(x) * n1
		return slope - stats.NormalCDF(middle-v/2), slope
	}
	// For a bank with a sliver of equity the two terms all but cancel, so N(d1) - N(d2) is taken from its series.
	m2, v2 := middle*middle, v*v
	between := v * stats.NormalPDF(middle) * (1 + v2*(m2-1)/24 + v2*v2*(m2*m2-6*m2+3)/1920)
	excess := math.Expm1(x) * n1
	return excess + between, excess + n1
}

// root finds where f crosses zero upwards between low and high, by Newton's
// method from start, halving the bracket whenever a step leaves it or gains
// too little. Once the residual is within tolerance it takes one last step,
// which squares that residual. It reports false if it never gets there.
func root(f func(x float64) (residual, slope float64), low, high, start, tolerance float64) (float64, bool) {
	x, last, beforeLast := max(low, min(high, start)), math.Inf(1), math.Inf(1)
	for range 200 {
		residual, slope := f(x)
		next := x - residual/slope
		if math.Abs(residual) <= tolerance {
			if !(math.Abs(next-x) <= high-low) {
				next = x
			}
			return next, true
		}
		// A residual is NaN only where a price has underflowed, which is at the low end.
		if residual > 0 {
			high = x
		} else {
			low = x
		}
		if !(next > low && next < high && math.Abs(next-x) < beforeLast/2) {
			next = low + (high-low)/2
		}
		x, last, beforeLast = next, math.Abs(next-x), last
	}
	return x, false
}

// residualLimit is the greatest relative error with which an answer may reproduce its inputs.
const residualLimit = 1e-8

func reproduces(got, want float64) bool { return math.Abs(got/want-1) <= residualLimit }
