// Package stats holds the small statistics that several analyses and estimators share.
package stats

import (
	"math"
	"slices"
)

// Quantile returns the p-quantile of ascending values by linear interpolation:
// R's type 7 and Excel's PERCENTILE. It is NaN if there are none.
func Quantile(sorted []float64, p float64) float64 {
	if len(sorted) == 0 {
		return math.NaN()
	}
	whole, fraction := math.Modf(p * float64(len(sorted)-1))
	i := int(whole)
	if fraction == 0 {
		return sorted[i]
	}
	return sorted[i] + fraction*(sorted[i+1]-sorted[i])
}

// Median returns the median of values in any order.
func Median(values []float64) float64 {
	sorted := slices.Clone(values)
	slices.Sort(sorted)
	return Quantile(sorted, 0.5)
}

// Mean returns the mean, added in order. gonum's adds in an order that depends
// on where the slice lies in memory, and so can differ in its last bit.
func Mean(values []float64) float64 {
	sum := 0.0
	for _, x := range values {
		sum += x
	}
	return sum / float64(len(values))
}

// StdDev returns the standard deviation with divisor n - 1.
func StdDev(values []float64) float64 {
	mean, squares := Mean(values), 0.0
	for _, x := range values {
		squares += (x - mean) * (x - mean)
	}
	return math.Sqrt(squares / float64(len(values)-1))
}

// NormalCDF is the standard normal distribution function, accurate far into the lower tail.
func NormalCDF(x float64) float64 { return math.Erfc(-x/math.Sqrt2) / 2 }

// NormalPDF is the standard normal density.
func NormalPDF(x float64) float64 { return math.Exp(-x*x/2) / (math.Sqrt2 * math.SqrtPi) }
