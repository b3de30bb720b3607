package backtest_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/analytics/gee"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func quarter(q int) calendar.Date { return calendar.EndOfMonth(2020, 3*q+3) }

// statement has the given equity and bad loans, in percent of assets and of loans.
func statement(equity, npl float64) testkit.Items {
	return testkit.Items{catalog.TotalAssets: 100, catalog.Equity: equity, catalog.GrossLoans: 100, catalog.NPL: npl}
}

func run(t *testing.T, w *store.Warehouse, set ...string) {
	t.Helper()
	summary, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"backtest"}, Set: set})
	testkit.Must(t, err)
	if why := summary.Analyses[len(summary.Analyses)-1].Skipped; why != "" {
		t.Fatal(why)
	}
}

func expect(t *testing.T, w *store.Warehouse, model string, want map[string]float64) {
	t.Helper()
	for term, value := range want {
		if got := testkit.Estimate(t, w, "backtest."+model, catalog.System, term); !testkit.Near(got, value, 1e-9) {
			t.Errorf("%s %s = %v, want %v", model, term, got, value)
		}
	}
}

func note(t *testing.T, w *store.Warehouse, model, term string) string {
	t.Helper()
	return strings.Join(testkit.Rows(t, w, "SELECT note FROM latest_estimates WHERE model = ? AND term = ?", "backtest."+model, term), "")
}

func TestEventsWorkedByHand(t *testing.T) {
	w, load := testkit.Warehouse(t), new(testkit.Load)
	for bank, equity := range map[string][]float64{
		"fails":  {9, 8, 4, 3, 1, 1},
		"merges": {4, 9, 9, 9},
		"sound":  {9, 9, 8, 9, 9, 9, 9, 9},
		"late":   {9, 9, 9, 9, 9, 9, 2},
	} {
		for q, value := range equity {
			load.Put(bank, quarter(q), statement(value, 1))
		}
	}
	load.Event("fails", "2021-02-10", catalog.Intervention).Event("merges", "2021-01-01", catalog.Merger)
	load.Kind = catalog.Counterparty
	load.Put("abroad", quarter(0), statement(1, 1)).Event("abroad", "2020-06-01", catalog.Failure).Into(t, w)

	// Up to 2020Q4 the horizon is closed. Of the 12 other rows, 10 are 9, one is 8 and one is 4.
	run(t, w)
	expect(t, w, "event.equity_to_assets", map[string]float64{
		"n_obs": 16, "n_positive": 4, "n_events": 1, "n_banks": 4, "auroc": (5 + 10.5 + 11.5 + 12) / 48, "auroc_low": math.NaN(), "verdict": math.NaN(),
		"hit_rate": 0.5, "false_alarm_rate": 1.0 / 12, "n_warned": 1, "median_warning_months": 5, "in_sample": 0,
	})
	if got := note(t, w, "event.equity_to_assets", "auroc"); got != "one event is too few to conclude anything" {
		t.Error(got)
	}
	expect(t, w, "fragile.equity_to_assets", map[string]float64{"n_events": 0, "auroc": math.NaN()})
	if got := note(t, w, "fragile.equity_to_assets", "auroc"); got != "no bank became fragile" {
		t.Error(got)
	}

	new(testkit.Load).Event("late", "2021-12-01", catalog.Rescue).Into(t, w)
	run(t, w, "backtest.horizon_months=6", "alerts.equity_to_assets=0.025")
	expect(t, w, "event.equity_to_assets", map[string]float64{"n_obs": 4 + 4 + 6 + 6, "n_positive": 3, "n_events": 2, "n_watched": 2, "n_warned": 1, "hit_rate": 0})
	got := testkit.Rows(t, w, "SELECT entity, estimate FROM latest_estimates WHERE model = 'backtest.event.equity_to_assets' AND term = 'warning_months' ORDER BY 1")
	if !slices.Equal(got, []string{"fails|NULL", "late|3"}) {
		t.Error(got)
	}
}

// system has 60 synthetic banks. A third have less equity and more cash in 2020, and turn fragile in 2021.
func system(t *testing.T) (w *store.Warehouse, equity gee.Panel) {
	w, load, random := testkit.Warehouse(t), new(testkit.Load), rand.New(rand.NewPCG(1, 2))
	equity.Terms = []gee.Term{{Name: "equity"}}
	for bank := range 60 {
		weak := float64(bank % 3 / 2)
		for q := range 8 {
			items := statement(8-2*weak+random.NormFloat64(), 2+float64(q/4)*10*weak)
			items[catalog.Deposits], items[catalog.Cash] = 80, 8+2*weak+random.NormFloat64()
			load.Put(fmt.Sprintf("B%02d", bank), quarter(q), items)
			if q < 4 {
				equity.Group, equity.Outcome = append(equity.Group, bank), append(equity.Outcome, weak == 1)
				equity.Terms[0].Values = append(equity.Terms[0].Values, items[catalog.Equity]/100)
			}
		}
	}
	load.Into(t, w)
	return w, equity
}

func TestVerdictsAndRegressions(t *testing.T) {
	w, equity := system(t)
	run(t, w)
	want := map[string]float64{"verdict": 1, "n_events": 20, "n_obs": 240, "n_watched": 20}
	for _, link := range []gee.Link{gee.Logit, gee.Probit} {
		fit, err := gee.Fit(equity, gee.Settings{Link: link, Correlation: gee.Independent})
		testkit.Must(t, err)
		want[string(link)+"_slope"], want[string(link)+"_wald_chi2"] = fit.Coefficients[0].Value, fit.Wald.Chi2
	}
	expect(t, w, "fragile.equity_to_assets", want)
	expect(t, w, "fragile.cash_to_deposits", map[string]float64{"verdict": -1})
	expect(t, w, "fragile.npl_ratio", map[string]float64{"verdict": 0, "auroc": 0.5, "logit_slope": math.NaN(), "n_warned": 0})
	expect(t, w, "event.npl_ratio", map[string]float64{"n_events": 0, "false_alarm_rate": 0})
	// Two normals that lie two deviations apart have an AUROC of N(2 / sqrt 2).
	low := testkit.Estimate(t, w, "backtest.fragile.equity_to_assets", catalog.System, "auroc_low")
	high := testkit.Estimate(t, w, "backtest.fragile.equity_to_assets", catalog.System, "auroc_high")
	if truth := gee.Probit.Probability(math.Sqrt2); !(low < truth && truth < high && high-low < 0.1) {
		t.Errorf("the interval is %v to %v", low, high)
	}

	run(t, w, "backtest.min_events=21")
	expect(t, w, "fragile.equity_to_assets", map[string]float64{"verdict": math.NaN(), "auroc_low": low})
	run(t, w, "backtest.lead_months=0")
	expect(t, w, "fragile.equity_to_assets", map[string]float64{"n_obs": 480, "n_positive": 80})
	if got := testkit.Rows(t, w, "SELECT term FROM latest_estimates WHERE model = 'backtest.fragile.npl_ratio'"); got != nil {
		t.Errorf("with no lead, npl_ratio is tested against itself: %v", got)
	}
	// Banks that are already fragile take no part.
	run(t, w, "backtest.lead_months=3")
	expect(t, w, "fragile.equity_to_assets", map[string]float64{"n_obs": 40*7 + 20*4, "n_positive": 20})
	run(t, w, "backtest.npl_threshold=0.2")
	expect(t, w, "fragile.equity_to_assets", map[string]float64{"n_positive": 0})
}

func TestOnlyTheSeedMovesTheIntervals(t *testing.T) {
	w, _ := system(t)
	results := func(threads int, seed string) []string {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(threads))
		run(t, w, "seed="+seed)
		return testkit.Rows(t, w, "SELECT model, term, estimate, std_error FROM latest_estimates ORDER BY position")
	}
	if one := results(1, "1"); !slices.Equal(one, results(5, "1")) || slices.Equal(one, results(1, "2")) {
		t.Error("the results depend on the threads, or not on the seed")
	}
}
