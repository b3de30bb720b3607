package density

import (
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/analytics/internal/stats"
)

// Beyond this shape the incomplete gamma function is slow, and Wilson and Hilferty's normal approximation to
// the cube root is good to six digits.
const largeShape = 1e4

// fitGamma takes the copula's correlations from the normal scores of the ranks, which stay finite however badly a margin fits.
func (d *Density) fitGamma(variables [][]float64, independent bool) {
	scores, tables := make([][]float64, len(variables)), make([]quantileTable, len(variables))
	for j, values := range variables {
		m := &d.Margins[j]
		if m.StdDev > 0 {
			m.Shape = gammaShape(values, *m)
			m.Scale = m.Mean / m.Shape
			m.testFit(values, m.gammaCDF)
		}
		scores[j], tables[j] = normalScores(values), tabulate(m.gammaAt)
	}
	copula := newCopula(scores, independent)
	d.draw = func(random *rand.Rand, point []float64) {
		copula.draw(random, point)
		for j, z := range point {
			point[j] = tables[j].at(z)
		}
	}
}

// gammaShape maximises the likelihood, by solving log k - ψ(k) = log(mean) - mean(log x). A zero leaves no
// maximum, and a nearly constant sample loses it in rounding, so there the shape matches the moments.
func gammaShape(values []float64, m Margin) float64 {
	moments := m.Mean / m.StdDev * m.Mean / m.StdDev
	if slices.Min(values) == 0 || moments > largeShape {
		return moments
	}
	var spread float64
	for _, x := range values {
		spread -= math.Log(x/m.Mean) / float64(len(values))
	}
	// log k - ψ(k) falls with k, and lies between 1/(2k) and 1/k.
	low, high := 0.5/spread, 1/spread
	for range 52 {
		if k := (low + high) / 2; math.Log(k)-mathext.Digamma(k) > spread {
			low = k
		} else {
			high = k
		}
	}
	return low
}

func (m *Margin) gammaCDF(x float64) float64 {
	if v := 1 / (9 * m.Shape); m.Shape > largeShape {
		return stats.NormalCDF((math.Cbrt(x/m.Mean) - 1 + v) / math.Sqrt(v))
	}
	return mathext.GammaIncReg(m.Shape, x/m.Scale)
}

// gammaAt returns the quantile that corresponds to the standard normal z.
func (m *Margin) gammaAt(z float64) float64 {
	switch v := 1 / (9 * m.Shape); {
	case m.StdDev == 0:
		return m.Mean
	case m.Shape > largeShape:
		return m.Mean * math.Pow(1-v+z*math.Sqrt(v), 3)
	}
	return m.Scale * mathext.GammaIncRegInv(m.Shape, stats.NormalCDF(z))
}

// quantileTable holds a margin's quantiles at evenly spaced z. Inverting the gamma distribution for each draw
// would cost a hundred times the rest of it; interpolation is exact to about four digits.
type quantileTable []float64

const tableReach, tableSteps = 6, 1024

func tabulate(quantile func(z float64) float64) quantileTable {
	table := make(quantileTable, tableSteps+1)
	for i := range table {
		table[i] = quantile(tableReach * (2*float64(i)/tableSteps - 1))
	}
	return table
}

func (table quantileTable) at(z float64) float64 {
	place := min(max((z/tableReach+1)/2, 0), 1) * tableSteps
	i := min(int(place), tableSteps-1)
	return table[i] + (place-float64(i))*(table[i+1]-table[i])
}

// normalScores returns the normal quantile of each value's rank over n + 1. Ties share their mean rank.
func normalScores(values []float64) []float64 {
	sorted, scores := slices.Sorted(slices.Values(values)), make([]float64, len(values))
	for i, x := range values {
		below := sort.SearchFloat64s(sorted, x)
		upTo := sort.Search(len(sorted), func(k int) bool { return sorted[k] > x })
		scores[i] = distuv.UnitNormal.Quantile(float64(below+1+upTo) / float64(2*(len(values)+1)))
	}
	return scores
}
