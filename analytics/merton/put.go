package merton

import (
	"math"

	"atalaya/analytics/internal/stats"
)

// Put returns the value of a European put on assets, at a rate of zero:
//
//	strike N(-d2) - assets N(-d1)
//
// For another rate, discount the strike. All arguments must be positive.
func Put(assets, strike, volatility, horizon float64) float64 {
	value, _ := call(math.Log(strike/assets), volatility*math.Sqrt(horizon))
	return assets * value
}

// PutVolatility returns the volatility at which Put gives price. There is one
// only if max(strike - assets, 0) < price < strike; otherwise the error is ErrNoRoot.
func PutVolatility(price, assets, strike, horizon float64) (float64, error) {
	if !positive(assets, strike, horizon) || math.IsNaN(price) {
		return 0, ErrInput
	}
	// By parity, what the put is worth above exercise is whichever option is out of the money.
	premium := (price - max(strike-assets, 0)) / max(assets, strike)
	if premium <= 0 || price >= strike {
		return 0, ErrNoRoot
	}
	x := -math.Abs(math.Log(assets / strike))
	// The premium is less than v, and at v = 80 it is all that it can be.
	logV, _ := root(func(logV float64) (float64, float64) {
		v := math.Exp(logV)
		value, _ := call(x, v)
		return math.Log(value / premium), v * stats.NormalPDF(x/v-v/2) / value
	}, math.Log(premium), math.Log(80), math.Log(2.5*premium-x/2), 1e-11)
	v := math.Exp(logV)
	if value, _ := call(x, v); !reproduces(value, premium) {
		return 0, ErrConvergence
	}
	return v / math.Sqrt(horizon), nil
}

// PutAssets returns the value of assets at which Put gives price. There is one
// only if 0 < price < strike; otherwise the error is ErrNoRoot.
func PutAssets(price, strike, volatility, horizon float64) (float64, error) {
	if !positive(strike, volatility, horizon) || math.IsNaN(price) {
		return 0, ErrInput
	}
	if price <= 0 || price >= strike {
		return 0, ErrNoRoot
	}
	p, v := price/strike, volatility*math.Sqrt(horizon)
	// With y = ln(strike / assets), the put is call(y) exp(-y): at least its value at exercise, and at most N(-d2).
	low, high := -v*(math.Sqrt(-2*math.Log(p))+v/2), -math.Log1p(-p)
	y, _ := root(func(y float64) (float64, float64) {
		value, slope := call(y, v)
		return math.Log(value/p) - y, slope/value - 1
	}, low, high, high, 1e-11)
	if value, _ := call(y, v); !reproduces(value*math.Exp(-y), p) {
		return 0, ErrConvergence
	}
	return strike * math.Exp(-y), nil
}
