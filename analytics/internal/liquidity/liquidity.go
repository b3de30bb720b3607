// Package liquidity is the analysis of the extra liquid assets that each bank would need in a run, and of the
// pooled fund that would replace them (Mejía and Garzón, 2006). Its steps, by file:
//
//	frequency.go    lay each bank's reports out in weeks, months or its own period
//	series.go       1. fit SARIMA-GARCH to the log changes of demand and of time deposits
//	depositvar.go   2. join their forecasts in one value at risk; kupiec.go tests it
//	history.go      set that against the liquidity index, date by date
//	shortfall.go    3, 4. estimate the density of that history, and draw shortfalls from it
//	pool.go         5. add the needs up, singly and through the matrix of conduct.go
package liquidity

import (
	"context"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/work"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:       "liquidity",
	Method:     1,
	Defaults:   defaults,
	Indicators: indicators(),
	Needs: func(Settings) []analysis.Need {
		return []analysis.Need{{Kind: catalog.Bank, Items: []catalog.Item{catalog.DemandDeposits, catalog.TimeDeposits, catalog.DepositVaR}}}
	},
	Pin:    checkConduct,
	Run:    run,
	Derive: derive,
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	listed, err := analysis.ReadBanks(ctx, in)
	if err != nil {
		return err
	}
	banks, err := readBanks(ctx, in, listed)
	if err != nil {
		return err
	}
	adjusted, err := resolveAdjustments(s.Conduct, listed, banks)
	if err != nil {
		return err
	}
	banks = slices.DeleteFunc(banks, func(b *bank) bool { return len(b.reports) == 0 })
	err = work.Each(ctx, len(banks), func(i int) {
		b := banks[i]
		b.timeline = b.findTimeline(s.Frequency)
		b.assessDeposits(s)
		b.history = b.findHistory()
	})
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(banks, (*bank).longEnough) {
		return tooShort(s.Frequency)
	}

	for _, b := range banks {
		b.storeDepositRisk(out, s)
	}
	storeSystemRisk(out, banks, s)
	last := storeFloors(out, banks, s.Multiple)
	if last == "" {
		out.Notice("there is no shortfall or pool, as no bank has liquid_assets and callable_liabilities on a date with a deposit_var")
		return nil
	}
	if err := work.Each(ctx, len(banks), func(i int) { banks[i].assessShortfall(last, s, in.Seed) }); err != nil {
		return err
	}
	for _, b := range banks {
		b.storeOutlook(out, last, s.Multiple)
	}
	p := newPool(banks, s.Multiple)
	p.storeMembers(out, banks, s)
	if p.noticeAbsentees(out, banks, last); len(p.members) == 0 {
		return nil
	}
	return p.store(ctx, out, last, s, adjusted)
}

// longEnough reports whether the bank has the dates for a VaR, whatever its figures on them.
func (b *bank) longEnough() bool {
	anyLevel := b.timeline.levels(func(*report) float64 { return 1 })
	return b.loaded || countKnown(b.logChanges(b.timeline, anyLevel)) >= leastSample
}

func tooShort(setting string) error {
	periods := "weeks, months or quarters"
	if setting != "auto" {
		periods = setting + " reports, as the setting liquidity.frequency asks"
	}
	return analysis.Skip("short_history", "no bank has demand_deposits or time_deposits for %d consecutive %s; load more of them, or a deposit_var",
		leastSample+1, periods)
}
