package creditvar

import (
	"context"
	_ "embed" // for the queries

	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/analytics/copula"
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/dated"
	"atalaya/internal/calendar"
	"atalaya/internal/snapshot"
)

var (
	//go:embed counterparties.sql
	counterpartiesSQL string
	//go:embed holdings.sql
	holdingsSQL string
)

// counterparty holds one entity's ratings, and its histories up to the run's period.
type counterparty struct {
	Entity      string
	Rating      string
	ShortRating string `db:"short_rating"`

	exposures         dated.Series
	supplied, derived risk // from default_probability, and from merton
}

// risk is a history of probabilities of default, with the distances that go with them.
type risk struct {
	pds, distances dated.Series
}

func (r *risk) add(date calendar.Date, pd, distance float64) {
	r.pds, r.distances = append(r.pds, dated.Point{Date: date, Value: pd}), append(r.distances, dated.Point{Date: date, Value: distance})
}

// on returns the counterparty's PD on a day, floored, and the history that gave it: nil if none is recent enough.
func (c *counterparty) on(date calendar.Date, s Settings) (float64, *risk) {
	for _, source := range []*risk{&c.supplied, &c.derived} {
		if pd, ok := source.pds.On(date); ok && pd.Age(date) <= s.PDMaxAgeDays {
			return max(pd.Value, s.PDFloor), source
		}
	}
	return 0, nil
}

// book is every counterparty.
type book struct {
	counterparties []*counterparty
	date           calendar.Date // the last with a PD or an exposure
	hasExposures   bool
	later          calendar.Date // the last exposure or supplied PD after the run's period
	laterExposures bool
}

func readBook(ctx context.Context, in analysis.Input) (*book, error) {
	b := &book{}
	var rows []struct {
		Entity   string
		Date     calendar.Date
		Exposure snapshot.Number
		PD       snapshot.Number `db:"default_probability"`
	}
	if err := in.Select(ctx, &b.counterparties, counterpartiesSQL); err != nil {
		return nil, err
	}
	if err := in.Select(ctx, &rows, holdingsSQL); err != nil {
		return nil, err
	}
	byCode := map[string]*counterparty{}
	for _, c := range b.counterparties {
		byCode[c.Entity] = c
	}
	for _, row := range rows {
		if row.Date > in.Period {
			b.later, b.laterExposures = max(b.later, row.Date), b.laterExposures || row.Exposure.Known()
			continue
		}
		c := byCode[row.Entity]
		b.date = max(b.date, row.Date)
		if row.Exposure.Known() {
			c.exposures, b.hasExposures = append(c.exposures, dated.Point{Date: row.Date, Value: float64(row.Exposure)}), true
		}
		if row.PD < 0 || row.PD > 1 {
			return nil, analysis.Skip("bad_pd", "the default_probability of %s on %s is %v, and must be from 0 to 1; load percentages with --item and --scale 0.01",
				row.Entity, row.Date, row.PD)
		}
		if pd := float64(row.PD); row.PD.Known() {
			// A probability of 0 or 1 is infinitely distant, and would have no changes.
			c.supplied.add(row.Date, pd, -distuv.UnitNormal.Quantile(max(1e-300, min(pd, 1-1e-16))))
		}
	}
	if merton := in.Earlier["merton"]; merton != nil {
		for distance := range merton.Points("dd") {
			if c := byCode[distance.Entity]; c != nil && distance.Date <= in.Period {
				pd, _ := merton.Get("pd", distance.Entity, distance.Date)
				c.derived.add(distance.Date, pd, distance.Value)
				b.date = max(b.date, distance.Date)
			}
		}
	}
	return b, b.check(in.Period)
}

func (b *book) check(period calendar.Date) error {
	switch {
	case b.date == "" && b.later != "" || b.laterExposures && !b.hasExposures:
		// An equal split in place of exposures that were loaded would be a silent mistake.
		return analysis.Skip("after_period", "the counterparties' figures are dated after the run's period, %s; pass --period %s", period, b.later)
	case b.date == "":
		return analysis.Skip("no_pd", "no counterparty has a probability of default; load default_probability, or what merton needs")
	}
	return nil
}

// holding is a counterparty that enters the simulation. Its exposure is a share of reserves.
type holding struct {
	copula.Obligor
	history *risk
}

// holdings returns the positions on the book's date, and the reserves in money: 0 if they are not known.
func (b *book) holdings(s Settings) (held []holding, reserves float64, err error) {
	var unpriced []string
	for _, c := range b.counterparties {
		pd, history := c.on(b.date, s)
		exposure, _ := c.exposures.On(b.date)
		switch {
		case exposure.Value < 0:
			return nil, 0, analysis.Skip("negative_exposure", "the exposure to %s on %s is negative; load 0 for a position that is closed", c.Entity, exposure.Date)
		case exposure.Value > 0 && history == nil:
			unpriced = append(unpriced, c.Entity)
		case exposure.Value > 0 || !b.hasExposures && history != nil:
			held = append(held, holding{copula.Obligor{Name: c.Entity, Exposure: exposure.Value, PD: pd}, history})
			reserves += exposure.Value
		}
	}
	switch {
	case len(unpriced) > 0:
		return nil, 0, analysis.Skip("exposure_without_pd",
			"there is an exposure to %s but no probability of default dated in the %d days to %s; load default_probability or what merton needs, "+
				"or an exposure of 0 if the position is closed, or raise credit_var.pd_max_age_days", analysis.List(unpriced), s.PDMaxAgeDays, b.date)
	case len(held) == 0:
		return nil, 0, analysis.Skip("no_exposure", "every exposure is zero on %s", b.date)
	case s.ReservesTotal != nil && reserves > *s.ReservesTotal*(1+1e-12):
		return nil, 0, analysis.Skip("over_reserves", "the exposures add up to %.0f, which is more than credit_var.reserves_total, %.0f; give both in the same unit", reserves, *s.ReservesTotal)
	case s.ReservesTotal != nil:
		reserves = *s.ReservesTotal
	}
	for i := range held {
		if b.hasExposures {
			held[i].Exposure /= reserves
		} else {
			held[i].Exposure = s.BankShare / float64(len(held))
		}
	}
	return held, reserves, nil
}
