package merton

import "math"

// Iterative is the KMV estimator: the volatility s such that, when each day's
// equity is inverted for assets at s, their log returns have volatility s
// (with divisor n). The estimate is for the last of at least three days, which
// are 1 / periodsPerYear apart.
//
// It finds that fixed point by Newton's method, since plain repetition crawls
// for a firm in distress. The answer depends on the days given and on nothing else.
func Iterative(days []Day, horizon, periodsPerYear float64) (Estimate, error) {
	p, err := newPath(days, horizon, periodsPerYear)
	if err != nil {
		return Estimate{}, err
	}
	return p.solve(func() (float64, float64) {
		variance, slope, _ := p.variance()
		return math.Log(p.v*p.v/variance) / 2, 1 - p.v*slope/(2*variance)
	})
}
