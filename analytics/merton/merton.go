// Package merton values a firm's equity as a call on its assets, and the
// guarantee of its debt as a put (Merton, 1974 and 1977), and inverts both.
//
// TwoEquation, Iterative and MaximumLikelihood estimate the value and the
// volatility of assets from equity. Put, PutVolatility and PutAssets serve
// banks with no share price. Every search is bracketed and checks its
// residual, and works in units of discounted debt, so that the currency
// cannot matter. Rates are continuous; rates and volatilities are annual
// fractions; horizons are in years.
package merton

import (
	"errors"
	"math"

	"atalaya/analytics/internal/stats"
)

// The reasons why there may be no answer.
var (
	ErrInput       = errors.New("an input is not a finite, positive number")
	ErrNoMovement  = errors.New("the price did not move")
	ErrNoRoot      = errors.New("no value gives this price")
	ErrConvergence = errors.New("the search did not converge")
)

// Day is what is observed of a firm on one day.
type Day struct {
	Equity float64 // at market value
	Debt   float64 // the default point, in the unit of Equity
	Rate   float64 // risk-free; it may be negative
}

// Estimate is what the model infers for one day.
type Estimate struct {
	Assets     float64 // in the unit of Equity
	Volatility float64 // of assets
	Distance   float64 // to default, in standard deviations: d2
}

// PD returns the risk-neutral probability of default within the horizon.
func (e Estimate) PD() float64 { return stats.NormalCDF(-e.Distance) }

// strike returns the present value of debt, and whether the day can be used.
func (d Day) strike(horizon float64) (float64, bool) {
	strike := d.Debt * math.Exp(-d.Rate*horizon)
	return strike, positive(horizon, strike, d.Equity/strike)
}

func positive(values ...float64) bool {
	for _, value := range values {
		if !(value > 0) || math.IsInf(value, 1) {
			return false
		}
	}
	return true
}

func estimate(x, v, strike, horizon float64) Estimate {
	return Estimate{Assets: strike * math.Exp(x), Volatility: v / math.Sqrt(horizon), Distance: x/v - v/2}
}
