// Package merton is the analysis of distance to default and of the probabilities that CDS spreads imply.
package merton

import (
	"cmp"
	"context"
	"math"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/work"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/store"
)

// Settings are those of the section merton.
type Settings struct {
	Method         string  `toml:"method"               oneof:"two-equation iterative mle" doc:"How assets and their volatility are estimated from equity."`
	Window         *int    `toml:"window,omitempty"     range:"[2,5000]" example:"63" doc:"Number of returns behind each day's volatility: 63 for two-equation and 250 for the others, unless set."`
	PeriodsPerYear float64 `toml:"periods_per_year"     range:"[1,366]" doc:"Prices in a year: 252 if daily, 52 if weekly, 12 if monthly."`
	HorizonYears   float64 `toml:"horizon_years"        range:"(0,30]" doc:"Horizon of the probabilities of default."`
	DefaultPoint   string  `toml:"default_point"        oneof:"auto liabilities" doc:"auto takes short-term and weighted long-term debt where both are loaded, else total liabilities."`
	LongTermWeight float64 `toml:"long_term_weight"     range:"[0,1]" doc:"Share of long-term debt in the default point."`
	LagDays        int     `toml:"publication_lag_days" range:"[0,400]" doc:"Days from a statement's date until the market knows it."`
	CDSRecovery    float64 `toml:"cds_recovery"         range:"[0,1)" doc:"Recovery rate assumed in reading a CDS spread."`
	Frequency      string  `toml:"frequency"            oneof:"daily monthly" doc:"Give results for every day, or for each month's last trading day."`
}

const twoEquation = "two-equation"

func (s Settings) window() int {
	switch {
	case s.Window != nil:
		return *s.Window
	case s.Method == twoEquation:
		return 63
	}
	return 250
}

func (s Settings) monthly() bool { return s.Frequency == "monthly" }

const (
	dd           = "dd"
	pd           = "pd"
	assetValue   = "asset_value"
	assetVol     = "asset_vol"
	equityVol    = "equity_vol"
	defaultPoint = "default_point"
	cdsPD        = "cds_pd"
	assetCover   = "asset_cover"
	ddMedian     = "dd_median"
	ddWeighted   = "dd_weighted"
	ddLower      = "dd_p25"
	ddUpper      = "dd_p75"
	ddBanks      = "dd_banks"
	pdMedian     = "pd_median"
	cdsMedian    = "cds_pd_median"
)

var indicators = []result.Indicator{
	{Name: dd, Unit: catalog.Deviations, Riskier: catalog.Lower, Definition: "Distance to default; for SYSTEM, the banks' mean"},
	{Name: pd, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Risk-neutral probability of default within the horizon: N(-dd)"},
	{Name: assetValue, Unit: catalog.Money, Riskier: catalog.Neither, Definition: "Value of assets that the market value of equity implies"},
	{Name: assetVol, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Annual volatility of assets that equity implies"},
	{Name: equityVol, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Annual volatility of equity"},
	{Name: defaultPoint, Unit: catalog.Money, Riskier: catalog.Higher, Definition: "Debt that assets must cover at the horizon"},
	{Name: cdsPD, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Probability of default within the horizon that the CDS spread implies"},
	{Name: assetCover, Unit: catalog.Multiple, Riskier: catalog.Lower, Definition: "asset_value / default_point; for SYSTEM, the ratio of the banks' sums"},
	{Name: ddMedian, Unit: catalog.Deviations, Riskier: catalog.Lower, Definition: "Median of the banks' distances to default"},
	{Name: ddWeighted, Unit: catalog.Deviations, Riskier: catalog.Lower, Definition: "Mean of the banks' distances to default, weighted by asset_value"},
	{Name: ddLower, Unit: catalog.Deviations, Riskier: catalog.Lower, Definition: "Lower quartile of the banks' distances to default"},
	{Name: ddUpper, Unit: catalog.Deviations, Riskier: catalog.Lower, Definition: "Upper quartile of the banks' distances to default"},
	{Name: ddBanks, Unit: catalog.Count, Riskier: catalog.Neither, Definition: "Number of banks with a distance to default"},
	{Name: pdMedian, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Median of the banks' pd"},
	{Name: cdsMedian, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "Median of the banks' cds_pd"},
}

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:   "merton",
	Method: 1,
	Defaults: func() Settings {
		return Settings{Method: twoEquation, PeriodsPerYear: 252, HorizonYears: 1, DefaultPoint: "auto", LongTermWeight: 0.6, CDSRecovery: 0.4, Frequency: "daily"}
	},
	Indicators: indicators,
	// Spreads alone suffice for cds_pd, and so meet every need.
	Needs: func(Settings) []analysis.Need {
		return []analysis.Need{
			{Items: []catalog.Item{catalog.MarketCap, catalog.SharesOutstanding, catalog.CDSBP}},
			{Items: []catalog.Item{catalog.TotalLiabilities, catalog.ShortTermDebt}, Unnamed: []catalog.Item{catalog.CDSBP}},
			{Items: []catalog.Item{catalog.RiskFreeRate}, Unnamed: []catalog.Item{catalog.CDSBP}},
		}
	},
	// The window's default depends on the method, and a run records the one that it used.
	Pin: func(_ context.Context, _ *store.Warehouse, s *Settings) error {
		s.Window = new(s.window())
		return nil
	},
	Run:    run,
	Derive: derive,
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	firms, err := readFirms(ctx, in, s)
	if err != nil {
		return err
	}
	system := system{}
	var unsolved []string
	var why error
	for _, f := range firms {
		days := f.chosenDays(s)
		const batch = 64
		err := work.Each(ctx, (len(days)+batch-1)/batch, func(b int) {
			for i := b * batch; i < min(len(days), (b+1)*batch); i++ {
				days[i].solve(f, s)
			}
		})
		if err != nil {
			return err
		}
		for _, d := range days {
			d.record(out, f.entity)
			if f.bank && d.err == nil {
				system.addDay(d, s)
			}
		}
		if len(days) > 0 && !slices.ContainsFunc(days, func(d day) bool { return d.err == nil }) {
			unsolved, why = append(unsolved, f.entity), cmp.Or(why, days[len(days)-1].err)
		}
		for _, spread := range f.chosenSpreads(s) {
			if spread.Value <= 0 {
				// Vendors write 0 where there is no quote, as after a failure.
				out.Undefined(cdsPD, f.entity, spread.Date, "cds_bp is zero or less")
				continue
			}
			spread.Value = -math.Expm1(-s.HorizonYears * spread.Value / 10000 / (1 - s.CDSRecovery))
			out.Set(cdsPD, f.entity, spread.Date, spread.Value)
			if f.bank {
				system.addSpread(spread, s)
			}
		}
	}
	if len(out.Rows()) == 0 {
		return analysis.Skip("no_market_value", "no entity has a market_cap, a share_price with shares_outstanding, or a cds_bp")
	}
	if len(unsolved) > 0 {
		out.Notice("no day has a distance to default for %s; on the last day of %s, %v", analysis.List(unsolved), unsolved[0], why)
	}
	system.record(out)
	return nil
}
