package garch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The optimiser moves freely in coordinates u that map onto the allowed parameters. The maps are squares and
// sines, not exponentials and logistics: short series often have their maximum on a constraint, which is then
// an ordinary stationary point at a finite u and is reached as quickly as any other.
const (
	ceiling    = 0.9999 // of the sum of alphas and betas, and of each partial autocorrelation
	leastOmega = 1e-9   // as a share of the series' variance
)

// constraints is the map from u to the parameters, with its Jacobian at the last u.
type constraints struct {
	at       layout
	theta    []float64
	jacobian [][]float64 // [i][j] is the derivative of theta[i] in u[j]
}

func newConstraints(at layout) *constraints {
	c := &constraints{at: at, theta: make([]float64, at.size), jacobian: make([][]float64, at.size)}
	for i := range c.jacobian {
		c.jacobian[i] = make([]float64, at.size)
	}
	return c
}

func (c *constraints) set(u []float64) {
	for _, row := range c.jacobian {
		clear(row)
	}
	c.theta[0], c.jacobian[0][0] = u[0], 1
	c.setPolynomial(u, c.at.ar, -1)
	c.setPolynomial(u, c.at.sar, -1)
	c.setPolynomial(u, c.at.ma, 1)
	c.setPolynomial(u, c.at.sma, 1)
	o := c.at.omega
	c.theta[o], c.jacobian[o][o] = leastOmega+u[o]*u[o], 2*u[o]
	c.setPersistence(u)
}

// setPolynomial builds coefficients from partial autocorrelations r = ceiling sin(u) by the Durbin-Levinson
// recursion, which leaves every root of 1 + sign Σ theta_i B^i outside the unit circle.
func (c *constraints) setPolynomial(u []float64, s span, sign float64) {
	for k := s.from; k < s.to; k++ {
		sin, cos := math.Sincos(u[k])
		r, slope := ceiling*sin, ceiling*cos
		for i, j := s.from, k-1; i <= j; i, j = i+1, j-1 {
			a, b, da, db := c.theta[i], c.theta[j], c.jacobian[i], c.jacobian[j]
			c.theta[i], c.theta[j] = a+sign*r*b, b+sign*r*a
			for m := s.from; m < k; m++ {
				da[m], db[m] = da[m]+sign*r*db[m], db[m]+sign*r*da[m]
			}
			da[k], db[k] = sign*slope*b, sign*slope*a
		}
		c.theta[k], c.jacobian[k][k] = r, slope
	}
}

// setPersistence gives each alpha and beta in turn the share sin²(u) of what is left below the ceiling.
func (c *constraints) setPersistence(u []float64) {
	s, left := c.at.persistence(), ceiling
	for k := s.from; k < s.to; k++ {
		sin, cos := math.Sincos(u[k])
		for earlier := s.from; earlier < k; earlier++ {
			floats.AddScaled(c.jacobian[k], -sin*sin, c.jacobian[earlier])
		}
		c.theta[k], c.jacobian[k][k] = left*sin*sin, 2*left*sin*cos
		left *= cos * cos
	}
}

// pullBack turns a gradient in the parameters into one in u.
func (c *constraints) pullBack(inU, inTheta []float64) {
	clear(inU)
	for i, row := range c.jacobian {
		floats.AddScaled(inU, inTheta[i], row)
	}
}

// start returns the u of a model with no dynamics in the mean and variance 1, whose alphas and betas have the given sums.
func (at layout) start(alpha, beta float64) []float64 {
	u := make([]float64, at.size)
	left := ceiling
	share := func(s span, sum float64) {
		for k := s.from; k < s.to; k++ {
			value := sum / float64(s.to-s.from)
			u[k] = math.Asin(math.Sqrt(value / left))
			left -= value
		}
	}
	share(at.alpha, alpha)
	share(at.beta, beta)
	u[at.omega] = math.Sqrt(left)
	return u
}

// free lists the parameters that do not lie on a constraint.
func (at layout) free(theta []float64) []int {
	const near = 1e-6
	held := make([]bool, at.size)
	hold := func(s span) {
		for i := s.from; i < s.to; i++ {
			held[i] = true
		}
	}
	for _, s := range []span{at.ar, at.sar, at.ma, at.sma} {
		if s.to > s.from && math.Abs(theta[s.to-1]) > ceiling-near {
			hold(s)
		}
	}
	held[at.omega] = theta[at.omega] < 2*leastOmega
	var sum float64
	for i := at.alpha.from; i < at.beta.to; i++ {
		held[i] = theta[i] < near
		sum += theta[i]
	}
	// With every alpha at zero, nothing but the start of the recursion tells the betas from omega.
	if sum > ceiling-near || !slices.Contains(held[at.alpha.from:at.alpha.to], false) {
		hold(at.persistence())
	}
	var free []int
	for i := range held {
		if !held[i] {
			free = append(free, i)
		}
	}
	return free
}
