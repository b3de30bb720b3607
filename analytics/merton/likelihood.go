package merton

import "math"

// MaximumLikelihood is Duan's (1994) estimator. With R the n log returns of the
// assets implied at volatility s, and dt = 1 / periodsPerYear, it maximises
//
//	-n ln s - sum (R - mean R)^2 / (2 s^2 dt) - sum (ln A + ln N(d1))
//
// where the last sum, over all days but the first, is the Jacobian from assets
// to equity. The arguments are those of Iterative.
func MaximumLikelihood(days []Day, horizon, periodsPerYear float64) (Estimate, error) {
	p, err := newPath(days, horizon, periodsPerYear)
	if err != nil {
		return Estimate{}, err
	}
	return p.solve(func() (float64, float64) {
		// The score, times v / n, is fit - cost. Their log ratio is nearly linear in ln v, as the score is not.
		v := p.v
		variance, first, second := p.variance()
		jacobian, jacobianSlope := p.jacobian()
		fit, fitSlope := variance/(v*v), first/v-2*variance/(v*v)
		cost := 1 + first/(2*v) + v*jacobian
		costSlope := second/2 - first/(2*v) + v*jacobian + v*v*jacobianSlope
		if cost <= 0 {
			return math.Inf(-1), 0
		}
		return math.Log(cost / fit), costSlope/cost - fitSlope/fit
	})
}

// jacobian returns the first two derivatives in v of the mean of x + ln N(d1).
func (p *path) jacobian() (first, second float64) {
	v := p.v
	for _, q := range p.points[1:] {
		// d ln N(d1) / d d1 is -dx.
		dd1 := (q.dx-q.x/v)/v + 0.5
		ddd1 := (q.ddx - 2*(q.dx-q.x/v)/v) / v
		first += q.dx * (1 - dd1)
		second += q.ddx*(1-dd1) - q.dx*ddd1
	}
	n := float64(len(p.points) - 1)
	return first / n, second / n
}
