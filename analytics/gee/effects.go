package gee

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// MarginalEffects returns each term's effect on the probability, averaged over
// the panel's rows, with its error by the delta method. For a dummy that is the
// change from the base level of its factor to its own; for any other term, the derivative.
func (r *Result) MarginalEffects() []Estimate {
	var effects []Estimate
	density := r.average(r.beta, 0, true)
	bases := map[string]mean{}
	for j := 1; j < len(r.beta); j++ {
		c := r.design.columns[j]
		var effect mean
		if c.factor == "" {
			effect = mean{density.value * r.beta[j] / c.scale, floats.ScaleTo(make([]float64, len(r.beta)), r.beta[j]/c.scale, density.gradient)}
			effect.gradient[j] += density.value / c.scale
		} else {
			base, known := bases[c.factor]
			if !known {
				base = r.atLevel(c.factor, 0)
				bases[c.factor] = base
			}
			level := r.atLevel(c.factor, j)
			effect = mean{level.value - base.value, moved(level.gradient, -1, base.gradient)}
		}
		gradient := mat.NewVecDense(len(r.beta), effect.gradient)
		effects = append(effects, Estimate{c.name, effect.value, math.Sqrt(max(mat.Inner(gradient, r.covariance, gradient), 0))})
	}
	return effects
}

// mean is an average over rows, with its gradient in the coefficients.
type mean struct {
	value    float64
	gradient []float64
}

// atLevel is the mean probability if every row had the level of a factor that
// one column marks. Column 0 stands for the base.
func (r *Result) atLevel(factor string, level int) mean {
	beta, shift := slices.Clone(r.beta), 0.0
	fixed := make([]float64, len(beta))
	for j, c := range r.design.columns {
		if c.factor == factor {
			if fixed[j] = -c.centre / c.scale; j == level {
				fixed[j] += 1 / c.scale
			}
			beta[j], shift = 0, shift+beta[j]*fixed[j]
		}
	}
	m := r.average(beta, shift, false)
	for j, c := range r.design.columns {
		if c.factor == factor {
			m.gradient[j] = m.gradient[0] * fixed[j]
		}
	}
	return m
}

// average is the mean of F, or of its density, at x'beta + shift.
func (r *Result) average(beta []float64, shift float64, ofDensity bool) mean {
	m := mean{gradient: make([]float64, len(beta))}
	var slopes []float64
	for _, b := range r.design.blocks {
		slopes = slices.Grow(slopes[:0], b.to-b.from)[:b.to-b.from]
		r.design.index(b, beta, slopes)
		for i, eta := range slopes {
			p, q, density := r.link.at(eta + shift)
			if ofDensity {
				m.value, slopes[i] = m.value+density, density*r.link.bend(eta+shift, p, q)
			} else {
				m.value, slopes[i] = m.value+p, density
			}
		}
		for j, c := range r.design.columns {
			m.gradient[j] += floats.Dot(slopes, c.x[b.from:b.to])
		}
	}
	m.value /= float64(r.Rows)
	floats.Scale(1/float64(r.Rows), m.gradient)
	return m
}
