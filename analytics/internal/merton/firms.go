package merton

import (
	"context"
	"database/sql"
	_ "embed" // for the queries
	"math"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/dated"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/snapshot"
)

var (
	//go:embed quotes.sql
	quotesSQL string
	//go:embed default_points.sql
	defaultPointsSQL string
)

// staleDays is the greatest age of a statement or of a count of shares.
const staleDays = 400

// firm is one entity's histories. They are joined here and not in SQL, where
// finding the last statement for each day would pass over every quote between.
type firm struct {
	entity                  string
	bank                    bool
	days                    []day
	prices, values          history // of one share, and of them all
	shares, spreads         dated.Series
	defaultPoints, riskFree dated.Series
}

// history is a series of positive prices with their log returns.
type history struct {
	dated.Series
	returns []float64
}

// add returns the length of the history with the price added, or 0 if it is not positive.
func (h *history) add(date calendar.Date, price float64) int {
	if !(price > 0) {
		return 0
	}
	if n := len(h.Series); n > 0 {
		h.returns = append(h.returns, math.Log(price/h.Series[n-1].Value))
	}
	h.Series = append(h.Series, dated.Point{Date: date, Value: price})
	return len(h.Series)
}

type quote struct {
	date                                     calendar.Date
	value, price, shares, volatility, spread snapshot.Number
}

func readFirms(ctx context.Context, in analysis.Input, s Settings) ([]*firm, error) {
	var (
		firms  []*firm
		entity string
		q      quote
	)
	err := in.Each(ctx, func(row snapshot.Row) error {
		if err := row.Scan(&entity, (*string)(&q.date), &q.value, &q.price, &q.shares, &q.volatility, &q.spread); err != nil {
			return err
		}
		if len(firms) == 0 || firms[len(firms)-1].entity != entity {
			firms = append(firms, &firm{entity: entity})
		}
		firms[len(firms)-1].add(q)
		return nil
	}, quotesSQL)
	if err != nil {
		return nil, err
	}
	banks, err := analysis.ReadBanks(ctx, in)
	if err != nil {
		return nil, err
	}
	var rates dated.Series
	err = in.Select(ctx, &rates, "SELECT date, risk_free_rate AS value FROM panel WHERE entity = ? AND value IS NOT NULL ORDER BY date", catalog.Economy)
	for _, f := range firms {
		if err != nil {
			break
		}
		_, f.bank = banks.Index(f.entity)
		f.riskFree = rates
		err = in.Select(ctx, &f.defaultPoints, defaultPointsSQL, sql.Named("entity", f.entity),
			sql.Named("by_maturity", s.DefaultPoint == "auto"), sql.Named("long_term_weight", s.LongTermWeight))
	}
	return firms, err
}

func (f *firm) add(q quote) {
	if q.spread.Known() {
		f.spreads = append(f.spreads, dated.Point{Date: q.date, Value: float64(q.spread)})
	}
	if q.shares.Known() {
		f.shares = append(f.shares, dated.Point{Date: q.date, Value: float64(q.shares)})
	}
	d := day{date: q.date, equity: float64(q.value), equityVol: float64(q.volatility), prices: f.prices.add(q.date, float64(q.price))}
	if !q.value.Known() {
		shares, ok := f.shares.On(q.date)
		if !ok || !q.price.Known() {
			return
		}
		if shares.Age(q.date) <= staleDays {
			d.equity = float64(q.price) * max(shares.Value, 0)
		}
	}
	d.values = f.values.add(q.date, d.equity)
	f.days = append(f.days, d)
}

func (f *firm) chosenDays(s Settings) []day {
	if !s.monthly() {
		return f.days
	}
	return lastOfEachMonth(f.days, func(d day) (calendar.Date, bool) { return d.date, d.equity > 0 })
}

func (f *firm) chosenSpreads(s Settings) dated.Series {
	if !s.monthly() {
		return f.spreads
	}
	return lastOfEachMonth(f.spreads, func(p dated.Point) (calendar.Date, bool) { return p.Date, p.Value > 0 })
}

// lastOfEachMonth keeps each month's last day of trade or, if it has none, its last day.
func lastOfEachMonth[T any](days []T, describe func(T) (date calendar.Date, traded bool)) []T {
	var kept []T
	month, monthTraded := 0, false
	for _, d := range days {
		switch date, traded := describe(d); {
		case date.Months() != month:
			kept, month, monthTraded = append(kept, d), date.Months(), traded
		case traded || !monthTraded:
			kept[len(kept)-1], monthTraded = d, traded
		}
	}
	return kept
}
