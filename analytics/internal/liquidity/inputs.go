package liquidity

import (
	"context"
	_ "embed" // for the queries
	"math"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/snapshot"
)

var (
	//go:embed inputs.sql
	inputsSQL string
	//go:embed banks.sql
	banksSQL string
)

// kinds are the kinds of deposit that get a model each.
var kinds = [...]struct{ name, item string }{{"demand", "demand_deposits"}, {"time", "time_deposits"}}

// report is what a bank reported for one day. A missing figure is NaN.
type report struct {
	date                                  calendar.Date
	day                                   int // date.Days()
	kinds                                 [len(kinds)]float64
	deposits, liquid, callable, loadedVaR float64
}

// bank holds one bank's inputs, and its results as each step adds them.
type bank struct {
	code, name string
	reports    []report
	mergers    []calendar.Date

	loaded   bool // its deposit VaR is given, not estimated
	timeline timeline
	risk     depositRisk
	history  history
	outlook  outlook
}

// readBanks returns every bank in order of code.
func readBanks(ctx context.Context, from snapshot.Reader) ([]*bank, error) {
	var listed []struct {
		Entity, Name string
		Merger       calendar.Date
	}
	if err := from.Select(ctx, &listed, banksSQL); err != nil {
		return nil, err
	}
	var banks []*bank
	byCode := map[string]*bank{}
	for _, row := range listed {
		if byCode[row.Entity] == nil {
			byCode[row.Entity] = &bank{code: row.Entity, name: row.Name}
			banks = append(banks, byCode[row.Entity])
		}
		if b := byCode[row.Entity]; row.Merger != "" {
			b.mergers = append(b.mergers, row.Merger)
		}
	}

	var code string
	var r report
	fields := []any{&code, (*string)(&r.date)}
	for _, figure := range []*float64{&r.kinds[0], &r.kinds[1], &r.deposits, &r.liquid, &r.callable, &r.loadedVaR} {
		fields = append(fields, (*snapshot.Number)(figure))
	}
	err := from.Each(ctx, func(row snapshot.Row) error {
		if err := row.Scan(fields...); err != nil {
			return err
		}
		r.day = r.date.Days()
		b := byCode[code]
		b.reports, b.loaded = append(b.reports, r), b.loaded || known(r.loadedVaR)
		return nil
	}, inputsSQL)
	return banks, err
}

func known(x float64) bool { return !math.IsNaN(x) }

func unknowns(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

func (r *report) hasBalances() bool { return known(r.liquid) && known(r.callable) }

// figures counts what the report holds.
func (r *report) figures() (n int) {
	for _, x := range [...]float64{r.kinds[0], r.kinds[1], r.deposits, r.liquid, r.callable, r.loadedVaR} {
		if known(x) {
			n++
		}
	}
	return n
}

// sources returns the figures of a report from which the bank's VaR comes.
func (b *bank) sources(r *report) [len(kinds)]float64 {
	if b.loaded {
		return [...]float64{r.loadedVaR, math.NaN()}
	}
	return r.kinds
}

// mergedBetween reports whether a merger came after one report and no later than another. Deposits that a bank
// gains or loses by merging were not moved by depositors.
func (b *bank) mergedBetween(before, after *report) bool {
	return slices.ContainsFunc(b.mergers, func(day calendar.Date) bool { return before.date < day && day <= after.date })
}
