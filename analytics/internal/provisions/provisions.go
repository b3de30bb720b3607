// Package provisions is the analysis that sets the provisions which firms'
// probability of failure calls for against those that each bank holds.
package provisions

import (
	"cmp"
	"context"
	_ "embed" // for inputs.sql
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// Settings hold the assumptions of the expected loss.
type Settings struct {
	Recovery   float64  `toml:"recovery"     range:"[0,1]" doc:"The share of a defaulted loan that is recovered."`
	PD         *float64 `toml:"pd,omitempty" range:"[0,1]" example:"0.03" doc:"A constant probability of default, in place of the probit's corporate_pd."`
	IncludeNPL bool     `toml:"include_npl"  doc:"Counts non-performing loans as already in default; false gives the paper's equation 1."`
	Exposure   string   `toml:"exposure"     oneof:"gross_loans commercial_loans market_assets" doc:"What is at risk; market_assets is Merton's asset_value, the paper's proxy."`
}

const marketAssets = "market_assets"

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:       "provisions",
	Method:     1,
	Defaults:   func() Settings { return Settings{Recovery: 0.6, IncludeNPL: true, Exposure: "gross_loans"} },
	Indicators: indicators,
	Needs:      needs,
	Uses:       uses,
	MayUse:     []string{"merton"},
	Run:        run,
	Derive:     derive,
}

func uses(s Settings) []string {
	var names []string
	if s.Exposure == marketAssets {
		names = append(names, "merton")
	}
	if s.PD == nil {
		names = append(names, "probit")
	}
	return names
}

func needs(s Settings) []analysis.Need {
	var list []analysis.Need
	if item, ok := catalog.ItemNamed(s.Exposure); ok {
		list = analysis.Each(catalog.Bank, item)
	}
	if s.Exposure == marketAssets {
		list = append(list, analysis.Need{Analyses: []string{"merton"}})
	}
	if s.PD == nil {
		list = append(list, analysis.Need{Analyses: []string{"probit"}, Setting: "provisions.pd"})
	}
	return list
}

//go:embed inputs.sql
var inputsSQL string

// statement is a row of inputs.sql.
type statement struct {
	bank                                                     string
	date                                                     calendar.Date
	loans, commercial, npl, provisions, equity, assets, rate snapshot.Number
}

// maxAge is the most months by which corporate_pd may precede a statement.
const maxAge = 15

type calculator struct {
	Settings
	out         *result.Table
	pds         []result.Point // by date
	assetValues map[bankMonth]float64
	system      map[calendar.Date]*amounts
}

type bankMonth struct {
	bank  string
	month int
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	c := calculator{Settings: s, out: out, assetValues: map[bankMonth]float64{}, system: map[calendar.Date]*amounts{}}
	if s.PD == nil {
		c.pds = slices.Collect(in.Earlier["probit"].Points("corporate_pd"))
	}
	out.Remark("provisions", catalog.System, "pd_fitted", float64(min(len(c.pds), 1)), "1 if the probability comes from the probit, 0 if it is the setting provisions.pd")
	if s.Exposure == marketAssets {
		for p := range in.Earlier["merton"].Points("asset_value") {
			c.assetValues[bankMonth{p.Entity, p.Date.Months()}] = p.Value
		}
	}
	var st statement
	err := in.Each(ctx, func(row snapshot.Row) error {
		err := row.Scan(&st.bank, (*string)(&st.date), &st.loans, &st.commercial, &st.npl, &st.provisions, &st.equity, &st.assets, &st.rate)
		if err == nil {
			c.add(st)
		}
		return err
	}, inputsSQL)
	if err != nil {
		return err
	}
	if len(c.system) == 0 {
		return c.whyNothing()
	}
	for _, date := range slices.Sorted(maps.Keys(c.system)) {
		c.system[date].record(out, catalog.System, date)
		pd, _ := c.pd(date)
		out.Set(pdUsed, catalog.System, date, pd)
	}
	return nil
}

func (c *calculator) whyNothing() error {
	if c.PD != nil {
		return analysis.Skip("no_exposure", "no bank has a usable figure for %s in the month of a statement", c.Exposure)
	}
	span := "the probit dates none"
	if len(c.pds) > 0 {
		span = fmt.Sprintf("corporate_pd runs from %s to %s", c.pds[0].Date, c.pds[len(c.pds)-1].Date)
	}
	return analysis.Skip("no_overlap", "no bank has %s within %d months after a probability of failure (%s); load firms' statements for the same years, or set provisions.pd",
		c.Exposure, maxAge, span)
}

// pd returns the probability in force on a date, or NaN and, if it is only too old, its date.
func (c *calculator) pd(date calendar.Date) (q float64, stale calendar.Date) {
	if c.PD != nil {
		return *c.PD, ""
	}
	after, _ := slices.BinarySearchFunc(c.pds, date.Months()+1, func(p result.Point, month int) int { return cmp.Compare(p.Date.Months(), month) })
	switch {
	case after == 0:
		return math.NaN(), ""
	case date.Months()-c.pds[after-1].Date.Months() > maxAge:
		return math.NaN(), c.pds[after-1].Date
	}
	return c.pds[after-1].Value, ""
}

func (c *calculator) exposure(st statement) (float64, bool) {
	switch c.Exposure {
	case marketAssets:
		value, ok := c.assetValues[bankMonth{st.bank, st.date.Months()}]
		return value, ok
	case "commercial_loans":
		return float64(st.commercial), st.commercial.Known()
	}
	return float64(st.loans), st.loans.Known()
}

func (c *calculator) add(st statement) {
	exposure, exposed := c.exposure(st)
	q, stale := c.pd(st.date)
	why := ""
	switch {
	case !exposed || math.IsNaN(q) && stale == "":
		return
	case stale != "":
		why = fmt.Sprintf("the last corporate_pd, of %s, is over %d months old", stale, maxAge)
	case exposure < 0:
		why = c.Exposure + " is negative"
	case st.rate <= -1:
		why = "risk_free_rate is -100% or less"
	}
	if why != "" {
		c.out.Undefined(expected, st.bank, st.date, why)
		if st.provisions.Known() {
			for _, name := range []string{gap, gapRatio, equityAfter} {
				c.out.Undefined(name, st.bank, st.date, why)
			}
		}
		return
	}
	loss, notes := c.expectedLoss(st, exposure, q)
	bank := newAmounts(st, exposure, loss, strings.Join(notes, "; "))
	bank.record(c.out, st.bank, st.date)
	if c.system[st.date] == nil {
		c.system[st.date] = new(amounts)
	}
	c.system[st.date].add(bank)
}

// expectedLoss is (1 - recovery) (npl + q (exposure - npl) / (1 + r)).
func (c *calculator) expectedLoss(st statement, exposure, q float64) (loss float64, notes []string) {
	npl, rate := float64(st.npl), float64(st.rate)
	switch {
	case !c.IncludeNPL:
		npl = 0
	case !st.npl.Known():
		npl, notes = 0, append(notes, "npl is missing, and taken as 0")
	case npl > exposure:
		npl, notes = exposure, append(notes, "npl exceeds "+c.Exposure+", and is capped at it")
	}
	if !st.rate.Known() {
		rate, notes = 0, append(notes, "risk_free_rate is missing, and taken as 0")
	}
	return (1 - c.Recovery) * (npl + q*(exposure-npl)/(1+rate)), notes
}
