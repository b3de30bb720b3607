package merton

import (
	"math"

	"atalaya/analytics/internal/stats"
)

// path is the history of assets that a history of equity implies, at one volatility.
type path struct {
	points  []point
	v       float64 // 0 until the first inversion
	step    float64 // the time between days, in horizons
	horizon float64
	strike  float64 // the last day's
	failed  bool    // some day could not be inverted
}

type point struct {
	e, logStrike float64
	low, high    float64 // the bounds of x: ln e and ln (1 + e)
	x            float64
	dx, ddx      float64 // the derivatives of x in v, with equity held
}

func newPath(days []Day, horizon, periodsPerYear float64) (*path, error) {
	if len(days) < 3 || !positive(periodsPerYear) {
		return nil, ErrInput
	}
	p := &path{points: make([]point, len(days)), step: 1 / (periodsPerYear * horizon), horizon: horizon}
	moved, logStrike := false, 0.0
	for t, day := range days {
		if t == 0 || day.Debt != days[t-1].Debt || day.Rate != days[t-1].Rate {
			p.strike, _ = day.strike(horizon)
			logStrike = math.Log(p.strike / days[0].Debt)
		}
		e := day.Equity / p.strike
		if !positive(horizon, p.strike, e) {
			return nil, ErrInput
		}
		moved = moved || day.Equity != days[0].Equity
		high := math.Log1p(e)
		p.points[t] = point{e: e, logStrike: logStrike, low: math.Log(e), high: high, x: high}
	}
	if variance, _, _ := p.variance(); !moved || variance == 0 {
		return nil, ErrNoMovement
	}
	return p, nil
}

// safeDistance is the distance beyond which the put is lost in rounding, and assets are equity plus debt.
const safeDistance = 8.5

// invert finds each day's assets at the volatility v.
func (p *path) invert(v float64) {
	change := v - p.v
	near := math.Abs(change) < 0.05*v
	var last *point
	var elasticity float64 // of equity to assets, the day before
	for t := range p.points {
		q := &p.points[t]
		if q.high/v-v/2 > safeDistance {
			q.x, q.dx, q.ddx, last = q.high, 0, 0, nil
			continue
		}
		start := q.x + change*(q.dx+change*q.ddx/2)
		if !near && last != nil {
			start = last.x + (q.low-last.low)/elasticity
		}
		var tried, delta float64
		x, ok := root(func(x float64) (float64, float64) {
			value, slope := call(x, v)
			tried, delta, elasticity = x, slope, slope/value
			return math.Log(value / q.e), elasticity
		}, q.low, q.high, start, 1e-6)
		p.failed = p.failed || !ok

		// dx/dv is -n(d1) / N(d1), here carried over the search's last step.
		d1 := tried/v + v/2
		mills := stats.NormalPDF(d1-v) / delta
		mills -= mills * (d1 + mills) * (x - tried) / v
		q.x, q.dx = x, -mills
		q.ddx = mills * (d1 + mills) * (0.5 - (mills+x/v)/v)
		last = q
	}
	p.v = v
}

// variance returns the variance of the log returns of assets over a horizon,
// with divisor n, and its first two derivatives in v.
func (p *path) variance() (value, first, second float64) {
	n := float64(len(p.points) - 1)
	head, tail := &p.points[0], &p.points[len(p.points)-1]
	mean, meanSlope := (tail.x-head.x+(tail.logStrike-head.logStrike))/n, (tail.dx-head.dx)/n
	for t := 1; t < len(p.points); t++ {
		q, before := &p.points[t], &p.points[t-1]
		deviation, slope := q.x-before.x+(q.logStrike-before.logStrike)-mean, q.dx-before.dx-meanSlope
		value += deviation * deviation
		first += 2 * deviation * slope
		second += 2 * (slope*slope + deviation*(q.ddx-before.ddx))
	}
	scale := n * p.step
	return value / scale, first / scale, second / scale
}

// solve finds the volatility at which condition crosses zero upwards. The
// condition reads the inverted path, and gives its slope in ln v.
func (p *path) solve(condition func() (residual, slope float64)) (Estimate, error) {
	// Assets move least if debt is riskless, and never more than equity and debt together.
	riskless, _, _ := p.variance()
	var most float64
	for t := 1; t < len(p.points); t++ {
		q, before := &p.points[t], &p.points[t-1]
		move := math.Abs(q.low-before.low) + math.Abs(q.logStrike-before.logStrike)
		most += move * move / (p.step * float64(len(p.points)-1))
	}
	const margin = 3
	start := math.Log(riskless) / 2
	logV, ok := root(func(logV float64) (float64, float64) {
		p.invert(math.Exp(logV))
		return condition()
	}, start-margin, math.Log(most)/2+margin, start, 1e-9)

	// The last step is too small to need another inversion.
	v, last := math.Exp(logV), p.points[len(p.points)-1]
	x := last.x + (v-p.v)*last.dx
	if value, _ := call(x, v); !ok || p.failed || !reproduces(value, last.e) {
		return Estimate{}, ErrConvergence
	}
	return estimate(x, v, p.strike, p.horizon), nil
}
