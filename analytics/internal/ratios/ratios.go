// Package ratios is the analysis of CAMEL and soundness ratios, for each bank and for the system.
package ratios

import (
	"context"
	"database/sql"
	_ "embed" // for inputs.sql
	"fmt"
	"maps"
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// Settings holds the maturities, in months, that liability_duration assumes.
type Settings struct {
	Demand     float64 `toml:"demand_deposit_months"  range:"[0,)" doc:"Assumed maturity of demand deposits."`
	Savings    float64 `toml:"savings_deposit_months" range:"[0,)" doc:"Assumed maturity of savings deposits."`
	Time       float64 `toml:"time_deposit_months"    range:"[0,)" doc:"Assumed maturity of time deposits."`
	Other      float64 `toml:"other_deposit_months"   range:"[0,)" doc:"Assumed maturity of other deposits."`
	Securities float64 `toml:"debt_security_months"   range:"[0,)" doc:"Assumed maturity of debt securities."`
}

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:       "ratios",
	Method:     1,
	Defaults:   func() Settings { return Settings{Time: 3, Other: 12, Securities: 12} },
	Indicators: indicators(),
	Needs: func(Settings) []analysis.Need {
		// Every ratio reads one of these.
		return []analysis.Need{{
			Kind:    catalog.Bank,
			Items:   []catalog.Item{catalog.TotalAssets, catalog.GrossLoans, catalog.Deposits, catalog.NPL, catalog.LiquidAssets, catalog.RegulatoryCapital},
			Unnamed: []catalog.Item{catalog.Equity, catalog.Cash, catalog.AdminExpenses, catalog.CommercialLoans},
		}}
	},
	Run:    run,
	Derive: derive,
}

//go:embed inputs.sql
var inputsSQL string

// query selects each bank's assets, and the two parts of every ratio.
func query() string {
	var parts strings.Builder
	for _, r := range quotients {
		fmt.Fprintf(&parts, ", %s, %s", r.numerator, r.denominator)
	}
	// The offset keeps SQLite from working out a flow once for each ratio that uses it.
	return "SELECT entity, date, total_assets" + parts.String() + " FROM (" + inputsSQL + " ORDER BY entity LIMIT -1 OFFSET 0)"
}

// sums adds up, for one date, the banks that have both parts of a ratio.
type sums struct {
	numerator, denominator float64
	banks                  int
}

type month struct {
	sums   []sums
	assets []result.Point
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	var (
		bank   string
		date   calendar.Date
		assets snapshot.Number
	)
	parts := make([]snapshot.Number, 2*len(quotients))
	fields := []any{&bank, (*string)(&date), &assets}
	for i := range parts {
		fields = append(fields, &parts[i])
	}
	months := map[calendar.Date]*month{}
	err := in.Each(ctx, func(row snapshot.Row) error {
		if err := row.Scan(fields...); err != nil {
			return err
		}
		m := months[date]
		if m == nil {
			m = &month{sums: make([]sums, len(quotients))}
			months[date] = m
		}
		if assets > 0 {
			m.assets = append(m.assets, result.Point{Entity: bank, Value: float64(assets)})
		}
		for i, r := range quotients {
			if numerator, denominator := parts[2*i], parts[2*i+1]; numerator.Known() && denominator.Known() {
				r.set(out, bank, date, float64(numerator), float64(denominator))
				m.sums[i].numerator += float64(numerator)
				m.sums[i].denominator += float64(denominator)
				m.sums[i].banks++
			}
		}
		return nil
	}, query(), sql.Named("demand", s.Demand), sql.Named("savings", s.Savings), sql.Named("time", s.Time),
		sql.Named("other", s.Other), sql.Named("securities", s.Securities))
	if err != nil {
		return err
	}
	for _, date := range slices.Sorted(maps.Keys(months)) {
		months[date].setSystem(out, date)
	}
	if len(out.Rows()) == 0 {
		return analysis.Skip("no_ratio", "no bank has both parts of any ratio on one date")
	}
	return nil
}

func (r ratio) set(out *result.Table, entity string, date calendar.Date, numerator, denominator float64) {
	switch {
	case denominator > 0:
		out.Set(r.name, entity, date, numerator/denominator)
	case denominator == 0:
		out.Undefined(r.name, entity, date, r.denominator+" is zero")
	default:
		out.Undefined(r.name, entity, date, r.denominator+" is negative")
	}
}

func (m *month) setSystem(out *result.Table, date calendar.Date) {
	for i, r := range quotients {
		if sum := m.sums[i]; sum.banks > 0 {
			r.set(out, catalog.System, date, sum.numerator, sum.denominator)
		}
	}
	if len(m.assets) == 0 {
		return
	}
	var total, concentration float64
	for _, bank := range m.assets {
		total += bank.Value
	}
	for _, bank := range m.assets {
		share := bank.Value / total
		out.Set(assetShare, bank.Entity, date, share)
		concentration += share * share
	}
	out.Set(assetHHI, catalog.System, date, concentration)
}

func derive(_ Settings, key result.Key) result.Derivation {
	i := slices.IndexFunc(quotients, func(r ratio) bool { return r.name == key.Indicator })
	if i < 0 {
		formula := "total_assets / (the sum of all banks' total_assets)"
		if key.Indicator == assetHHI {
			formula = "the sum over banks of the square of " + formula
		}
		assets := result.InMonth(catalog.TotalAssets.String(), key.Entity, key.Date, result.AsReported)
		return result.Derivation{Formula: formula, Inputs: []result.Input{assets.OfEvery(string(catalog.Bank))}}
	}
	r := quotients[i]
	d := result.Derivation{Formula: r.formula()}
	for _, item := range r.items() {
		input := result.InMonth(item.String(), key.Entity, key.Date, result.AsReported)
		if item.IsFlow() {
			input.Flow = result.Trailing12
		}
		if key.Entity == catalog.System {
			input = input.OfEvery(string(catalog.Bank))
		}
		d.Inputs = append(d.Inputs, input)
	}
	if key.Entity == catalog.System {
		d.Formula += "; each part summed over the banks that have both"
	}
	if r.name == "liability_duration" {
		for _, kind := range []string{"demand_deposit", "savings_deposit", "time_deposit", "other_deposit", "debt_security"} {
			d.Settings = append(d.Settings, "ratios."+kind+"_months")
		}
	}
	return d
}
