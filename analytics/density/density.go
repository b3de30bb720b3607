// Package density estimates the joint density of a few variables, by kernels or from a parametric family, and
// draws from it.
package density

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// Family is a way to estimate a density.
type Family string

// The families. The three kernels have unit variance and, for d joint variables and n observations, the
// bandwidth sd (4 / ((d + 2) n))^(1 / (d + 4)). A joint kernel is the product of one for each variable.
const (
	Gaussian     Family = "gaussian"     // kernel
	Epanechnikov Family = "epanechnikov" // kernel
	Uniform      Family = "uniform"      // kernel
	Normal       Family = "normal"       // the multivariate normal with the sample's means and covariances
	Gamma        Family = "gamma"        // gamma margins, joined by a Gaussian copula
)

// Settings choose a density. The zero value is a joint Gaussian kernel.
type Settings struct {
	Family      Family
	Independent bool // estimate each variable on its own
}

// Margin describes one variable. A field that the family does not have is NaN. A variable that never varies
// is drawn as that constant, and has no shape, scale or test.
type Margin struct {
	Mean, StdDev float64
	Bandwidth    float64
	Shape, Scale float64 // of the gamma distribution
	// ChiSquare tests a parametric margin on ten bins of equal probability. PValue has seven degrees of freedom.
	ChiSquare, PValue float64
}

// Density is an estimated density.
type Density struct {
	Margins []Margin
	draw    func(random *rand.Rand, point []float64)
}

// Fit estimates the density of variables that were observed together: variables[j][i] is observation i of variable j.
func Fit(variables [][]float64, settings Settings) (*Density, error) {
	if len(variables) == 0 || len(variables[0]) < 2 {
		return nil, errors.New("a density needs at least two observations")
	}
	d := &Density{}
	for _, values := range variables {
		if len(values) != len(variables[0]) {
			return nil, errors.New("the variables differ in length")
		}
		margin := describe(values)
		if math.IsNaN(margin.StdDev) || math.IsInf(margin.StdDev, 0) {
			return nil, errors.New("an observation is not a finite number")
		}
		d.Margins = append(d.Margins, margin)
	}
	switch settings.Family {
	case Gaussian, "":
		d.fitKernel(variables, settings.Independent, (*rand.Rand).NormFloat64)
	case Epanechnikov:
		d.fitKernel(variables, settings.Independent, epanechnikov)
	case Uniform:
		d.fitKernel(variables, settings.Independent, uniform)
	case Normal:
		d.fitNormal(variables, settings.Independent)
	case Gamma:
		if slices.ContainsFunc(variables, func(values []float64) bool { return slices.Min(values) < 0 }) {
			return nil, errors.New("a gamma density cannot fit a negative observation")
		}
		d.fitGamma(variables, settings.Independent)
	default:
		return nil, fmt.Errorf("there is no density %q", settings.Family)
	}
	return d, nil
}

// Draw fills point, which has a place for each variable, with one draw. Goroutines may draw at the same time,
// each with its own random numbers.
func (d *Density) Draw(random *rand.Rand, point []float64) { d.draw(random, point[:len(d.Margins)]) }

func describe(values []float64) Margin {
	// Measuring from the first value makes a constant's deviation exactly zero.
	n, origin := float64(len(values)), values[0]
	var sum, squares float64
	for _, x := range values {
		sum += x - origin
	}
	mean := origin + sum/n
	for _, x := range values {
		squares += (x - mean) * (x - mean)
	}
	none := math.NaN()
	return Margin{mean, math.Sqrt(squares / (n - 1)), none, none, none, none, none}
}
