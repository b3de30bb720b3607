// Package garch fits a seasonal ARIMA mean with GARCH errors by Gaussian maximum likelihood, and forecasts from it.
//
// With B the lag operator, s the season and w = (1-B)^d (1-B^s)^D x, the model is
//
//	(1 - Σ ar_i B^i) (1 - Σ sar_j B^sj) w_t = mu + (1 + Σ ma_i B^i) (1 + Σ sma_j B^sj) e_t
//	h_t = omega + Σ alpha_i e²_{t-i} + Σ beta_j h_{t-j}
//
// where e_t is normal with variance h_t given the past. As in R's fGarch, mu is the intercept and not the mean.
//
// NaN in a series is a missing value. A period has a residual only if its w and every w that its autoregression
// reads are known. Elsewhere e_t and e²_t take their expectations, 0 and h_t, and add nothing to the likelihood.
// Before the first residual, h and e² are the residuals' mean square.
package garch

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Order is the shape of a model. The zero value is a constant mean and variance.
type Order struct {
	AR, Diff, MA                         int
	SeasonalAR, SeasonalDiff, SeasonalMA int
	Season                               int // periods in a season; at least 2 if any seasonal order is set
	ARCH                                 int // lags of the squared residual
	GARCH                                int // lags of the variance; needs ARCH
}

// Parameter is one estimate, in the units of the series.
type Parameter struct {
	Name  string // mu, ar1, sar1, ma1, sma1, omega, alpha1, beta1 and so on, in that order
	Value float64
	// StdError comes from the Hessian. It is NaN for an estimate on a constraint, and if the Hessian is singular.
	StdError float64
}

// Model is a fitted model together with its series.
type Model struct {
	Parameters    []Parameter
	LogLikelihood float64
	Observations  int       // the number of residuals
	Residuals     []float64 // e, one for each value of the series; NaN where there is none
	Variances     []float64 // h, likewise; NaN before the first residual

	process process
}

// The reasons why a valid order cannot be fitted to a series.
var (
	ErrTooShort      = errors.New("the series is too short for the model")
	ErrConstant      = errors.New("the series does not vary")
	ErrNoConvergence = errors.New("the likelihood has no maximum that could be found")
)

// Fit estimates a model. The mean is kept stationary and invertible, omega positive, each alpha and beta at
// least 0, and their sum below 1. The series is standardised inside, so its unit does not matter.
func Fit(series []float64, order Order) (*Model, error) {
	if err := errors.Join(order.check(), checkFinite(series)); err != nil {
		return nil, err
	}
	if order.longestLag() >= len(series) {
		return nil, ErrTooShort
	}
	l, err := newLikelihood(series, order)
	if err != nil {
		return nil, err
	}
	theta, err := l.maximise()
	if err != nil {
		return nil, err
	}
	m := l.model(series, theta)
	for i, stdError := range l.stdErrors(theta) {
		m.Parameters[i].StdError = stdError
	}
	return m, nil
}

// Exponential returns the model with mean zero and h_t = decay h_{t-1} + (1 - decay) x²_{t-1}, as in
// RiskMetrics. Nothing is estimated, so it serves for a series that is too short for Fit.
func Exponential(series []float64, decay float64) (*Model, error) {
	if !(decay > 0 && decay < 1) {
		return nil, fmt.Errorf("garch: the decay %v is not between 0 and 1", decay)
	}
	if err := checkFinite(series); err != nil {
		return nil, err
	}
	l := layOut(series, Order{ARCH: 1, GARCH: 1})
	if l.n == 0 {
		return nil, ErrTooShort
	}
	if l.scale = floats.Norm(l.w, 2) / math.Sqrt(float64(l.n)); l.scale == 0 {
		return nil, ErrConstant
	}
	l.w = scaled(l.w, 1/l.scale)
	return l.model(series, []float64{0, 0, 1 - decay, decay}), nil
}

func (o Order) check() error {
	switch {
	case min(o.AR, o.Diff, o.MA, o.SeasonalAR, o.SeasonalDiff, o.SeasonalMA, o.Season, o.ARCH, o.GARCH) < 0:
		return errors.New("garch: an order is negative")
	case o.Season < 2 && max(o.SeasonalAR, o.SeasonalDiff, o.SeasonalMA) > 0:
		return errors.New("garch: a seasonal order needs a Season of at least 2")
	case o.ARCH == 0 && o.GARCH > 0:
		return errors.New("garch: GARCH lags are not identified without an ARCH lag")
	}
	return nil
}

func checkFinite(series []float64) error {
	if i := slices.IndexFunc(series, func(x float64) bool { return math.IsInf(x, 0) }); i >= 0 {
		return fmt.Errorf("garch: value %d of the series is infinite", i)
	}
	return nil
}

func (o Order) longestLag() int {
	return max(o.AR+o.Diff+o.Season*(o.SeasonalAR+o.SeasonalDiff), o.MA+o.Season*o.SeasonalMA, o.ARCH, o.GARCH)
}

// model filters the series with the standardised parameters theta, and restores the original units.
func (l *likelihood) model(series, theta []float64) *Model {
	n := float64(l.n)
	m := &Model{Observations: l.n, LogLikelihood: -n * (l.value(theta) + math.Log(2*math.Pi)/2 + math.Log(l.scale))}
	values := slices.Clone(theta)
	values[0] = l.scale*theta[0] + l.centre*(1-sumOfWeights(l.ar))
	values[l.at.omega] *= l.scale * l.scale
	for i, name := range l.at.names() {
		m.Parameters = append(m.Parameters, Parameter{name, values[i], math.NaN()})
	}
	m.Residuals, m.Variances = unknown(len(series)), unknown(len(series))
	for t := l.first; t < len(l.w); t++ {
		m.Variances[t-l.pad] = l.h[t] * l.scale * l.scale
		if l.used[t] {
			m.Residuals[t-l.pad] = l.e[t] * l.scale
		}
	}
	m.process = newProcess(l, series, values)
	return m
}

func unknown(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }
