package merton

import (
	"math"

	"atalaya/analytics/internal/stats"
)

// TwoEquation solves, for the value A and the volatility s of assets,
//
//	E = A N(d1) - D exp(-rT) N(d2)
//	sE E = N(d1) s A
//
// where sE is the volatility of equity.
//
// Together the equations give s = sE E / (E + D exp(-rT) N(d2)), so that d2
// settles both unknowns, and one bracketed search for it suffices.
func TwoEquation(day Day, equityVolatility, horizon float64) (Estimate, error) {
	strike, ok := day.strike(horizon)
	if ok && equityVolatility == 0 {
		return Estimate{}, ErrNoMovement
	}
	if !ok || !positive(equityVolatility) {
		return Estimate{}, ErrInput
	}
	e, w := day.Equity/strike, equityVolatility*math.Sqrt(horizon)
	unknowns := func(d2 float64) (x, v float64) {
		v = w * e / (e + stats.NormalCDF(d2))
		return v * (d2 + v/2), v
	}
	// Assets lie between e and 1 + e, and v between least and w.
	least := w * e / (1 + e)
	low, high := -math.Sqrt(2*math.Log1p(1/e))-w, math.Log1p(e)/least-least/2
	d2, _ := root(func(d2 float64) (float64, float64) {
		x, v := unknowns(d2)
		value, slope := call(x, v)
		density := stats.NormalPDF(d2)
		dv := -v * v * density / (w * e)
		return math.Log(value / e), (slope*(v+(d2+v)*dv) + density*dv) / value
	}, low, high, high, 1e-11)

	x, v := unknowns(d2)
	if value, slope := call(x, v); !reproduces(value, e) || !reproduces(slope*v, w*e) {
		return Estimate{}, ErrConvergence
	}
	return estimate(x, v, strike, horizon), nil
}
