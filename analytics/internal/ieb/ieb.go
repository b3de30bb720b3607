// Package ieb is the Banking Stability Index of Espino (2012): each of thirteen
// ratios is scored from 1, most stable, to 6, stress, against the history of
// the system's steadiest banks.
package ieb

import (
	"context"
	_ "embed" // for statements.sql
	"fmt"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:       "ieb",
	Method:     1,
	Defaults:   func() Settings { return Settings{ReferenceCount: 3, Cutoffs: fromReference} },
	Indicators: indicators(),
	Needs: func(s Settings) []analysis.Need {
		if s.Cutoffs == fromReference && len(s.ReferenceBanks) == 0 {
			return analysis.Each(catalog.Bank, catalog.TotalAssets, catalog.GrossLoans, catalog.Deposits)
		}
		return analysis.Each(catalog.Bank, catalog.TotalAssets)
	},
	Uses:   func(Settings) []string { return []string{"ratios"} },
	Pin:    pin,
	Run:    run,
	Derive: derive,
}

// component is one of the ratios of the index.
type component struct {
	name string
	// stabilising is the paper's (+): a higher value is more stable.
	stabilising bool
	// worstIfUndefined holds for the ratios over equity or income: an insolvent bank must not look unlevered.
	worstIfUndefined bool
}

var components = [...]component{
	{name: "leverage", worstIfUndefined: true},
	{name: "net_npl_to_equity", worstIfUndefined: true},
	{name: "npl_ratio"},
	{name: "foreclosed_to_assets"},
	{name: "admin_to_assets"},
	{name: "cost_to_income", worstIfUndefined: true},
	{name: "roa", stabilising: true},
	{name: "cash_to_deposits", stabilising: true},
	{name: "cash_to_demand_deposits", stabilising: true},
	{name: "fx_loan_share"},
	{name: "fx_deposit_share"},
	{name: "interbank_to_equity", worstIfUndefined: true},
	{name: "foreign_to_assets"},
}

// variant is one of the two indices.
type variant string

const (
	level  variant = "level"
	change variant = "change" // of each ratio over twelve months
)

var variants = [...]variant{level, change}

func (v variant) indicator() string { return "ieb_" + string(v) }

func (v variant) coverage() string {
	if v == level {
		return "ieb_coverage"
	}
	return "ieb_change_coverage"
}

func indicators() []result.Indicator {
	var list []result.Indicator
	for _, v := range variants {
		list = append(list,
			result.Indicator{Name: v.indicator(), Unit: catalog.Score, Riskier: catalog.Higher,
				Definition: fmt.Sprintf("Banking Stability Index in %s: the mean score of the ratios, from 1 (most stable) to 6 (stress)", v)},
			result.Indicator{Name: v.coverage(), Unit: catalog.Fraction, Riskier: catalog.Neither,
				Definition: "The share of the system's assets in banks that have an " + v.indicator()})
		for _, c := range components {
			list = append(list, result.Indicator{Name: v.indicator() + "." + c.name, Unit: catalog.Score, Riskier: catalog.Higher,
				Definition: fmt.Sprintf("The score of %s in %s, from 1 to 6", c.name, v)})
		}
	}
	return list
}

//go:embed statements.sql
var statementsSQL string

// statement is a bank's month.
type statement struct {
	Entity                          string
	Date                            calendar.Date
	Assets, Loans, Deposits, Income snapshot.Number

	now, yearAgo *result.Row // its ratios
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	ratios := in.Earlier["ratios"]
	var statements []statement
	if err := in.Select(ctx, &statements, statementsSQL); err != nil {
		return err
	}
	if ratios == nil || len(statements) == 0 {
		return analysis.Skip("no_score", "no bank has any of the index's ratios")
	}
	yearBefore := map[calendar.Date]calendar.Date{}
	for i := range statements {
		st := &statements[i]
		if _, ok := yearBefore[st.Date]; !ok {
			yearBefore[st.Date] = st.Date.MonthEnd(-12)
		}
		st.now, st.yearAgo = ratios.Row(st.Entity, st.Date), ratios.Row(st.Entity, yearBefore[st.Date])
	}

	indices := make([]*index, len(variants))
	for i, v := range variants {
		indices[i] = newIndex(v, ratios)
	}
	if s.Cutoffs == fromReference {
		banks, err := analysis.ReadBanks(ctx, in)
		if err != nil {
			return err
		}
		sample, err := referenceSample(statements, banks, s, out)
		if err != nil {
			return err
		}
		for _, x := range indices {
			x.estimateCutoffs(sample, out)
		}
		if indices[0].inUse() == 0 {
			return analysis.Skip("short_history", "the reference banks have fewer than %d values of every ratio; "+
				"load a longer history, or use the paper's cut-offs with --set ieb.cutoffs=peru-2012", minValues)
		}
	} else {
		if strings.HasPrefix(s.Cutoffs, fromRun) {
			out.Remark(sampleModel, catalog.System, "frozen", 1, "the cut-offs are those of an earlier run")
		}
		for _, x := range indices {
			x.adoptCutoffs(s.table(), statements)
		}
	}
	for _, x := range indices {
		if err := ctx.Err(); err != nil {
			return err
		}
		x.recordCutoffs(out)
		x.score(statements, out)
	}
	if len(out.Rows()) == 0 {
		return analysis.Skip("no_score", "on no date does every ratio in use have a value for some bank")
	}
	return nil
}
