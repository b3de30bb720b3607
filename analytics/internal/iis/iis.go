// Package iis is the analysis of the Implied Solvency Index, for banks with no share price.
package iis

import (
	"context"
	_ "embed" // for inputs.sql
	"maps"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// Settings are those of the section iis.
type Settings struct {
	HorizonMonths float64 `toml:"horizon_months" range:"(0,120]" doc:"Term of the put. It scales iis_volatility, and cancels out of the index."`
	Power         float64 `toml:"power"          range:"(0,10]"  doc:"Power of the change in reserves in the implied funding rate."`
}

const (
	index      = "iis"
	episode    = "iis_episode"
	volatility = "iis_volatility"
	put        = "iis_put"
	rate       = "iis_rate"
	alertShare = "iis_alert_share"
	coverage   = "iis_coverage"
)

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:     "iis",
	Method:   1,
	Defaults: func() Settings { return Settings{HorizonMonths: 1, Power: 2} },
	Indicators: []result.Indicator{
		{Name: index, Unit: catalog.Index, Riskier: catalog.Lower, Definition: "Implied Solvency Index: implied assets over liabilities, less 1. An alarm at zero or less, not a level"},
		{Name: episode, Unit: catalog.Flag, Riskier: catalog.Higher, Definition: "1 if the index is zero or less, or liabilities are at least assets on the books"},
		{Name: volatility, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Annual volatility of assets that the put implies"},
		{Name: put, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Value of a guarantee of the bank's liabilities, over liabilities"},
		{Name: rate, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Implied funding rate: the repo rate, weighted by the month's swing in reserves"},
		{Name: alertShare, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Share of all banks' assets that is in banks with an episode"},
		{Name: coverage, Unit: catalog.Fraction, Riskier: catalog.Neither, Definition: "Share of all banks' assets that is in banks whose iis_episode is known"},
	},
	Needs: func(Settings) []analysis.Need {
		return append(
			analysis.Each(catalog.Bank, catalog.TotalAssets, catalog.TotalLiabilities, catalog.Deposits, catalog.Reserves, catalog.InterestExpense),
			analysis.Each("", catalog.RepoRate)...)
	},
	Run:    run,
	Derive: derive,
}

//go:embed inputs.sql
var inputsSQL string

// month is a row of inputs.sql.
type month struct {
	Entity       string
	Date         calendar.Date
	Assets       snapshot.Number `db:"total_assets"`
	Liabilities  snapshot.Number `db:"total_liabilities"`
	Funding      snapshot.Number
	Reserves     snapshot.Number
	LastReserves snapshot.Number `db:"last_reserves"`
	Interest     snapshot.Number `db:"interest_expense"`
	RepoRate     snapshot.Number `db:"repo_rate"`
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	var months []month
	if err := in.Select(ctx, &months, inputsSQL); err != nil {
		return err
	}
	for _, m := range months {
		if err := ctx.Err(); err != nil {
			return err
		}
		m.compute(s, out)
	}
	if len(out.Rows()) == 0 {
		return analysis.Skip("not_monthly",
			"it needs statements for consecutive months, with reserves, deposits and one month's interest_expense, and a repo_rate dated in those months")
	}
	setSystem(months, out)
	return nil
}

func setSystem(months []month, out *result.Table) {
	type assets struct{ all, known, alert float64 }
	sums := map[calendar.Date]assets{}
	for _, m := range months {
		if m.Assets > 0 {
			sum := sums[m.Date]
			sum.all += float64(m.Assets)
			if flag, ok := out.Get(episode, m.Entity, m.Date); ok {
				sum.known += float64(m.Assets)
				sum.alert += flag * float64(m.Assets)
			}
			sums[m.Date] = sum
		}
	}
	for _, date := range slices.Sorted(maps.Keys(sums)) {
		if sum := sums[date]; sum.known > 0 {
			out.Set(alertShare, catalog.System, date, sum.alert/sum.all)
			out.Set(coverage, catalog.System, date, sum.known/sum.all)
		}
	}
}
