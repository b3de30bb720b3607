package probit_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func december(year int) calendar.Date { return calendar.EndOfMonth(year, 12) }

// statement has a leverage of debt / 40, a return on equity of 0.1 and an acid test of 1.5.
func statement(debt float64) testkit.Items {
	return testkit.Items{
		catalog.TotalAssets: 200, catalog.Equity: 40, catalog.FinancialDebt: debt, catalog.NetIncome: 4,
		catalog.CurrentAssets: 80, catalog.Inventories: 20, catalog.CurrentLiabilities: 40, catalog.Revenue: 100, catalog.InterestExpense: 2,
	}
}

func with(items testkit.Items, item catalog.Item, value float64) testkit.Items {
	items[item] = value
	return items
}

// population is 120 synthetic firms from 2018 to 2022. Firms 0 to 59 are in
// Trade, 60 to 99 in Farming and the rest in Mining. Every fourth one outside
// Mining fails, in June of 2019, 2020, 2021 or 2022, and then reports no more.
// So 25 rows are failures, and those of 2022 are open.
func population() *testkit.Load {
	random := rand.New(rand.NewPCG(1, 1))
	load := &testkit.Load{Kind: catalog.Firm}
	for i := range 120 {
		firm, last, sector := fmt.Sprintf("F%03d", i), 2022, "Mining"
		if i < 100 {
			sector = [...]string{"Trade", "Farming"}[i/60]
		}
		load.Declare(firm, record.Facts{Kind: catalog.Firm, Sector: sector})
		if i < 100 && i%4 == 0 {
			last = 2018 + i/4%4
			load.Event(firm, calendar.New(last+1, 6, 15), catalog.Failure)
		}
		for year := 2018; year <= last; year++ {
			items := statement(80 * random.Float64())
			if year == last && last < 2022 {
				items[catalog.FinancialDebt] += 30
			}
			items[catalog.NetIncome], items[catalog.Inventories] = 4*random.NormFloat64(), 40*random.Float64()
			load.Put(firm, december(year), items)
		}
	}
	return load
}

// The rows of the population.
const (
	fittedRows = 95*4 + 7*1 + 6*2 + 6*3 + 6*4
	openRows   = 95
)

type trial struct {
	*testing.T
	w *store.Warehouse
}

func newTrial(t *testing.T, loads ...*testkit.Load) trial {
	w := testkit.Warehouse(t)
	for _, load := range loads {
		load.Into(t, w)
	}
	return trial{t, w}
}

// attempt runs the probit with settings given without their section, and returns why it was skipped or stopped.
func (t trial) attempt(set ...string) string {
	options := analytics.Options{Only: []string{"probit"}}
	for _, assignment := range set {
		options.Set = append(options.Set, "probit."+assignment)
	}
	summary, err := analytics.Run(t.Context(), t.w, options)
	if err != nil {
		return "error: " + err.Error()
	}
	return summary.Analyses[0].Skipped
}

func (t trial) run(set ...string) {
	t.Helper()
	if why := t.attempt(set...); why != "" {
		t.Fatal(why)
	}
}

func (t trial) refuses(want string, set ...string) {
	t.Helper()
	if why := t.attempt(set...); !strings.Contains(why, want) {
		t.Errorf("with %q: got %q, want %q", set, why, want)
	}
}

func (t trial) estimate(model, term string) float64 {
	t.Helper()
	return testkit.Estimate(t, t.w, model, catalog.System, term)
}

func (t trial) expect(model string, want map[string]float64) {
	t.Helper()
	for term, value := range want {
		if got := t.estimate(model, term); !testkit.Near(got, value, 1e-9) {
			t.Errorf("%s %s = %v, want %v", model, term, got, value)
		}
	}
}

func (t trial) rows(query string, want ...string) {
	t.Helper()
	if got := testkit.Rows(t, t.w, query); strings.Join(got, "\n") != strings.Join(want, "\n") {
		t.Errorf("%s\ngot  %q\nwant %q", query, got, want)
	}
}
