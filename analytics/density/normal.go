package density

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/analytics/internal/correlation"
)

func (d *Density) fitNormal(variables [][]float64, independent bool) {
	for j := range d.Margins {
		if m := &d.Margins[j]; m.StdDev > 0 {
			m.testFit(variables[j], distuv.Normal{Mu: m.Mean, Sigma: m.StdDev}.CDF)
		}
	}
	copula, margins := newCopula(variables, independent), slices.Clone(d.Margins)
	d.draw = func(random *rand.Rand, point []float64) {
		copula.draw(random, point)
		for j, z := range point {
			point[j] = margins[j].Mean + margins[j].StdDev*z
		}
	}
}

// testFit is Pearson's test of a distribution with two estimated parameters.
func (m *Margin) testFit(values []float64, cdf func(float64) float64) {
	const bins = 10
	var counts [bins]float64
	for _, x := range values {
		counts[min(int(bins*cdf(x)), bins-1)]++
	}
	expected := float64(len(values)) / bins
	m.ChiSquare = 0
	for _, count := range counts {
		m.ChiSquare += (count - expected) * (count - expected) / expected
	}
	m.PValue = distuv.ChiSquared{K: bins - 3}.Survival(m.ChiSquare)
}

// copula is the lower triangular root of a correlation matrix.
type copula [][]float64

// newCopula takes the variables' correlations. It is Cholesky's method, except that a variable which the earlier
// ones determine gets a column of zeros: mat.Cholesky would refuse such a matrix.
func newCopula(variables [][]float64, independent bool) copula {
	root := make(copula, len(variables))
	for i := range root {
		root[i] = make([]float64, i+1)
		left := 1.0
		for j := range i {
			if independent || root[j][j] == 0 {
				continue
			}
			r, _ := correlation.Pearson(variables[i], variables[j])
			if math.IsNaN(r) { // one is constant
				r = 0
			}
			for k := range j {
				r -= root[i][k] * root[j][k]
			}
			root[i][j] = r / root[j][j]
			left -= root[i][j] * root[i][j]
		}
		if left > 1e-12 {
			root[i][i] = math.Sqrt(left)
		}
	}
	return root
}

// draw fills z with correlated standard normals.
func (root copula) draw(random *rand.Rand, z []float64) {
	for j := range z {
		z[j] = random.NormFloat64()
	}
	for i, row := range slices.Backward(root) {
		var sum float64
		for j, weight := range row {
			sum += weight * z[j]
		}
		z[i] = sum
	}
}
