package iis

import (
	"errors"
	"math"

	"atalaya/analytics/merton"
	"atalaya/internal/result"
)

// compute records one bank's month. The month before must be in out already.
func (m month) compute(s Settings, out *result.Table) {
	if m.Reserves.Known() && m.LastReserves.Known() && m.Funding.Known() && m.Interest.Known() && m.RepoRate.Known() {
		m.solve(s, out)
	}
	row, slot := out.Row(m.Entity, m.Date), out.Slot(index)
	value, defined := row.Value(slot)
	switch {
	case value <= 0:
		out.Set(episode, m.Entity, m.Date, 1)
	case m.Liabilities > 0 && m.Assets <= m.Liabilities:
		// Such a bank has no implied volatility, and must not fall silent for that.
		out.SetNoted(episode, m.Entity, m.Date, 1, "liabilities are at least assets on the books")
	case defined:
		out.Set(episode, m.Entity, m.Date, 0)
	case row.Has(slot):
		out.Undefined(episode, m.Entity, m.Date, row.Note(slot))
	}
}

func (m month) solve(s Settings, out *result.Table) {
	set := func(indicator string, value float64, err error) {
		if err != nil {
			out.Undefined(indicator, m.Entity, m.Date, err.Error())
		} else {
			out.Set(indicator, m.Entity, m.Date, value)
		}
	}
	i, err := m.fundingRate(s.Power)
	set(rate, i, err)
	bond := 1 + float64(m.Interest/m.Funding)
	switch {
	case m.Funding <= 0:
		err = errors.New("deposits, borrowings and debt_securities add up to zero or less")
	case bond <= 0:
		err = errors.New("the month's interest_expense is negative, and larger than the funding")
	}
	price := bond * i / (1 + i)
	set(put, price, err)
	if err == nil {
		err = m.whyWorthless(price, bond)
	}
	if err != nil {
		set(volatility, 0, err)
		set(index, 0, err)
		return
	}

	horizon := s.HorizonMonths / 12
	implied, err := m.impliedVolatility(price, bond, horizon)
	set(volatility, implied, err)
	last, ok := out.Get(volatility, m.Entity, m.Date.MonthEnd(-1))
	if !ok {
		set(index, 0, errors.New("last month has no iis_volatility"))
		return
	}
	assets, err := merton.PutAssets(price, bond, last, horizon)
	set(index, assets-1, err)
}

func (m month) fundingRate(power float64) (float64, error) {
	switch {
	case m.Reserves < 0 || m.LastReserves < 0:
		return 0, errors.New("reserves are negative this month or last")
	case m.Reserves+m.LastReserves == 0:
		return 0, errors.New("reserves are zero this month and last")
	}
	swing := float64((m.Reserves - m.LastReserves) / (m.Reserves + m.LastReserves))
	return float64(m.RepoRate) * math.Expm1(math.Pow(math.Abs(swing), power)), nil
}

// whyWorthless says why the put has no price that an option could have, if it has none.
func (m month) whyWorthless(price, bond float64) error {
	switch {
	case m.Reserves == m.LastReserves:
		return errors.New("reserves did not change, so the put is worth nothing")
	case m.RepoRate <= 0:
		return errors.New("the repo_rate is zero or less, so the put is worth nothing")
	case price <= 0 || price >= bond:
		return merton.ErrNoRoot
	}
	return nil
}

func (m month) impliedVolatility(price, bond, horizon float64) (float64, error) {
	if !(m.Assets > 0 && m.Liabilities > 0) {
		return 0, errors.New("total_assets or total_liabilities is missing, zero or negative")
	}
	implied, err := merton.PutVolatility(price, float64(m.Assets/m.Liabilities), bond, horizon)
	if errors.Is(err, merton.ErrNoRoot) {
		err = errors.New("liabilities with interest exceed assets by the put's value or more, so no volatility gives that value")
	}
	return implied, err
}
