package liquidity

import (
	"context"
	_ "embed" // for the queries
	"math"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/snapshot"
)

var (
	//go:embed inputs.sql
	inputsSQL string
	//go:embed mergers.sql
	mergersSQL string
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
	code    string
	reports []report
	mergers []calendar.Date

	loaded   bool // its deposit VaR is given, not estimated
	timeline timeline
	risk     depositRisk
	history  history
	outlook  outlook
}

// readBanks returns the inputs of the listed banks, in their order.
func readBanks(ctx context.Context, from snapshot.Reader, listed analysis.Banks) ([]*bank, error) {
	var mergers []struct {
		Entity string
		Date   calendar.Date
	}
	if err := from.Select(ctx, &mergers, mergersSQL); err != nil {
		return nil, err
	}
	banks, byCode := make([]*bank, len(listed)), map[string]*bank{}
	for i, b := range listed {
		banks[i] = &bank{code: b.Code}
		byCode[b.Code] = banks[i]
	}
	for _, merger := range mergers {
		byCode[merger.Entity].mergers = append(byCode[merger.Entity].mergers, merger.Date)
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
