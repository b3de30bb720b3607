package merton

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"atalaya/analytics/internal/stats"
	model "atalaya/analytics/merton"
	"atalaya/internal/calendar"
	"atalaya/internal/result"
)

// day is one entity on one day with a market value. Nothing in it comes from a later day.
type day struct {
	date           calendar.Date
	equity         float64 // NaN if the count of shares is stale
	equityVol      float64 // as loaded, or NaN, until solve
	prices, values int     // the lengths of the firm's histories up to this day; 0 if it is not in them

	debt            float64
	estimate        model.Estimate
	caution         string // qualifies a volatility that is given
	debtErr, volErr error
	err             error // why there is no estimate
}

var (
	errDelisted    = errors.New("the market value is zero or less, as of a delisted share")
	errStaleShares = fmt.Errorf("shares_outstanding is over %d days old", staleDays)
	errNoStatement = errors.New("no statement with liabilities had been published by this day")
	errStale       = fmt.Errorf("the last statement is over %d days old", staleDays)
	errNoDebt      = errors.New("the default point is zero or less")
	errNoRate      = errors.New("no risk_free_rate is dated on or before this day")
	errShort       = errors.New("there are fewer returns so far than merton.window")
	errSparse      = errors.New("the window's prices are too far apart for merton.periods_per_year; set it to 52 for weekly prices or 12 for monthly")
	errVolatility  = errors.New("equity_volatility is zero or less")
	errNoMovement  = errors.New("the price did not move in the window")
)

func (d *day) solve(f *firm, s Settings) {
	if d.values == 0 {
		d.err = errDelisted
		if math.IsNaN(d.equity) {
			d.err = errStaleShares
		}
		return
	}
	d.debt, d.debtErr = f.defaultPoint(d.date, s.LagDays)
	d.volErr = d.measureVolatility(f, s)
	rate, ok := f.riskFree.On(d.date)
	if d.err = cmp.Or(d.debtErr, d.volErr); d.err == nil && !ok {
		d.err = errNoRate
	}
	if d.err != nil {
		return
	}
	if rate.Age(d.date) > staleDays {
		d.caution = cmp.Or(d.caution, fmt.Sprintf("the risk_free_rate is over %d days old", staleDays))
	}
	today := model.Day{Equity: d.equity, Debt: d.debt, Rate: rate.Value}
	if s.Method == twoEquation {
		d.estimate, d.err = model.TwoEquation(today, d.equityVol, s.HorizonYears)
		return
	}
	// Debt and rate stay at today's: their steps would be read as volatility of assets.
	window := make([]model.Day, s.window()+1)
	for t, past := range f.values.Series[d.values-len(window) : d.values] {
		window[t] = today
		window[t].Equity = past.Value
	}
	fit := model.Iterative
	if s.Method == "mle" {
		fit = model.MaximumLikelihood
	}
	d.estimate, d.err = fit(window, s.HorizonYears, s.PeriodsPerYear)
}

func (f *firm) defaultPoint(date calendar.Date, lagDays int) (float64, error) {
	statement, ok := f.defaultPoints.On(date.AddDays(-lagDays))
	switch {
	case !ok:
		return 0, errNoStatement
	case statement.Age(date) > staleDays:
		return 0, errStale
	case statement.Value <= 0:
		return 0, errNoDebt
	}
	return statement.Value, nil
}

func (d *day) measureVolatility(f *firm, s Settings) error {
	if s.Method == twoEquation && !math.IsNaN(d.equityVol) {
		if d.equityVol <= 0 {
			return errVolatility
		}
		return nil
	}
	window := s.window()
	source, end := &f.values, d.values
	if d.prices > window && s.Method == twoEquation {
		source, end = &f.prices, d.prices
	}
	if end <= window {
		return errShort
	}
	// A return over a week, taken for a day's, would more than double the volatility.
	const holidays = 10
	span, expected := float64(source.Series[end-1-window].Age(d.date)), 365.25*float64(window)/s.PeriodsPerYear
	switch {
	case span > 3*expected+holidays:
		return errSparse
	case span > 1.5*expected+holidays:
		d.caution = "the window has gaps, which overstate the volatility"
	case span < expected/2-holidays:
		d.caution = "prices are more frequent than merton.periods_per_year says, which understates the volatility"
	}
	d.equityVol = stats.StdDev(source.returns[end-1-window:end-1]) * math.Sqrt(s.PeriodsPerYear)
	// A count of shares may change while their price stands still.
	if d.equityVol < 1e-10 || source == &f.values && d.prices > window && stats.StdDev(f.prices.returns[d.prices-1-window:d.prices-1]) == 0 {
		return errNoMovement
	}
	return nil
}

func (d day) record(out *result.Table, entity string) {
	set := func(indicator string, value float64, caution string, err error) {
		if err != nil {
			value, caution = math.NaN(), err.Error()
		}
		out.SetNoted(indicator, entity, d.date, value, caution)
	}
	set(dd, d.estimate.Distance, d.caution, d.err)
	set(pd, d.estimate.PD(), d.caution, d.err)
	set(assetValue, d.estimate.Assets, "", d.err)
	set(assetVol, d.estimate.Volatility, d.caution, d.err)
	set(assetCover, d.estimate.Assets/d.debt, "", d.err)
	if d.values > 0 {
		set(defaultPoint, d.debt, "", d.debtErr)
		set(equityVol, d.equityVol, "", d.volErr)
	}
}
