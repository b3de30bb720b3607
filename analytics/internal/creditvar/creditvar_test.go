package creditvar_test

import (
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/analytics"
	"atalaya/analytics/internal/stats"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/store"
)

type items = testkit.Items

const (
	today  calendar.Date = "2024-06-28"
	system               = catalog.System
)

func counterparties() *testkit.Load { return &testkit.Load{Kind: catalog.Counterparty} }

func holding(exposure, pd float64) items {
	return items{catalog.Exposure: exposure, catalog.DefaultProbability: pd}
}

func options(set ...string) analytics.Options {
	o := analytics.Options{Only: []string{"credit_var"}, Set: []string{"credit_var.draws=40000"}}
	for _, assignment := range set {
		o.Set = append(o.Set, "credit_var."+assignment)
	}
	return o
}

func run(t *testing.T, load *testkit.Load, set ...string) (w *store.Warehouse, skipped string) {
	t.Helper()
	w = testkit.Warehouse(t)
	load.Into(t, w)
	summary, err := analytics.Run(t.Context(), w, options(set...))
	testkit.Must(t, err)
	return w, summary.Analyses[len(summary.Analyses)-1].Skipped
}

func expect(t *testing.T, w *store.Warehouse, indicator, entity string, want, tolerance float64) {
	t.Helper()
	if got := testkit.Indicator(t, w, indicator, entity, today); !testkit.Near(got, want, tolerance) {
		t.Errorf("%s of %s = %v, want %v", indicator, entity, got, want)
	}
}

func TestTwoIndependentCounterpartiesWorkedByHand(t *testing.T) {
	load := counterparties().Put("X", "2023-01-31", items{catalog.Exposure: 999}).Put("X", "2024-03-31", items{catalog.Exposure: 300}).
		Put("X", today, items{catalog.DefaultProbability: 0.03}).Put("Y", today, holding(100, 0.05)).Put("closed", today, items{catalog.Exposure: 0})
	w, _ := run(t, load, "correlation=0", "lgd=0.5", "reserves_total=1000", "draws=400000")
	// X alone loses 0.15 with probability 0.0285, Y alone 0.05 with 0.0485, and both 0.2 with 0.0015.
	for indicator, want := range map[string]float64{
		"credit_var_90": 0, "credit_var_95": 0.05, "credit_var_99": 0.15, "credit_var_99_stressed": 0.18,
		"credit_limit_breach": 1, "credit_exposure": 0.4, "counterparty_pd": 0.04,
	} {
		expect(t, w, indicator, system, want, 1e-12)
	}
	expect(t, w, "credit_es_contribution", "X", 0.15, 1e-9)
	expect(t, w, "credit_es_contribution", "Y", 0.15*0.05, 0.15)
	expect(t, w, "credit_es_contribution", "closed", 0, 0)
	for term, want := range map[string]float64{"credit_el": 0.007, "credit_es_99": 0.1575, "over_limit_chance": 0.03} {
		if off := testkit.Number(t, w, "SELECT abs(estimate - ?) / std_error FROM estimates WHERE (model, term) = ('credit_var', ?)", want, term); !(off < 3) {
			t.Errorf("%s is %v errors from %v", term, off, want)
		}
	}
}

func TestWithNoExposureTheBankShareIsSplitEqually(t *testing.T) {
	load := counterparties().Put("X", today, items{catalog.DefaultProbability: 0}).Put("Y", "2024-05-28", items{catalog.DefaultProbability: 0.02}).
		Put("stale", "2024-05-27", items{catalog.DefaultProbability: 0.5})
	w, _ := run(t, load, "lgd_mean=0.4", "lgd_sd=0.2")
	expect(t, w, "credit_exposure", "Y", 0.175, 1e-15)
	expect(t, w, "credit_exposure", "stale", math.NaN(), 0)
	expect(t, w, "credit_pd", "X", 0.0003, 0)
	for term, want := range map[string]float64{"lgd_alpha": 2, "lgd_beta": 3, "left_out": 1, "pairs_assumed": 1, "correlation": 0.5} {
		if got := testkit.Estimate(t, w, "credit_var", system, term); !testkit.Near(got, want, 1e-12) {
			t.Errorf("%s = %v, want %v", term, got, want)
		}
	}
}

func TestWhatCannotBeSimulatedIsSkippedByName(t *testing.T) {
	sound := func() *testkit.Load { return counterparties().Put("X", today, holding(10, 0.01)) }
	later := counterparties().Put("X", today, items{catalog.DefaultProbability: 0.01, catalog.TotalAssets: 1}).Put("X", "2024-07-15", items{catalog.Exposure: 5})
	for want, load := range map[string]*testkit.Load{
		"exposure to Y, Z but no probability":           sound().Put("Y", today, items{catalog.Exposure: 1}).Put("Z", "2024-04-30", holding(1, 0.01)),
		"exposure to Y but no probability":              counterparties().Put("Y", today, items{catalog.Exposure: 1}),
		"default_probability of Y on 2024-06-28 is 2.5": sound().Put("Y", today, holding(1, 2.5)),
		"exposure to Y on 2024-06-28 is negative":       sound().Put("Y", today, holding(-1, 0.01)),
		"more than credit_var.reserves_total":           sound().Put("Y", today, holding(91, 0.01)),
		"every exposure is zero":                        counterparties().Put("X", today, holding(0, 0.01)),
		"pass --period 2024-07-15":                      later,
		"no counterparty has a probability":             counterparties().Put("X", today, items{catalog.MarketCap: 1}),
		"of counterparties":                             new(testkit.Load).Put("bank", today, holding(10, 0.01)),
	} {
		if _, skipped := run(t, load, "reserves_total=100"); !strings.Contains(skipped, want) {
			t.Errorf("skipped with %q, want %q", skipped, want)
		}
	}
}

func TestContradictorySettingsAreRefused(t *testing.T) {
	for want, set := range map[string][]string{
		"and is 0.1128":        {"lgd_mean=0.01"},
		"contradict":           {"lgd_mean=0.4", "lgd_sd=0.1", "lgd=0.5"},
		"must be below 0.3":    {"lgd_mean=0.1", "lgd_sd=0.3"},
		"no long-term rating":  {"min_rating=F1"},
		"no short-term rating": {"min_short_rating=AA"},
	} {
		if err := options(set...).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v", set, err)
		}
	}
}

func TestRatingsAreHeldAgainstTheMinimum(t *testing.T) {
	load := counterparties()
	for entity, ratings := range map[string][2]string{"A": {"A2", "P-1"}, "B": {"A-", "F1+"}, "C": {"AA", "A-2"}, "D": {"", "AA(bol)"}} {
		load.Put(entity, today, holding(1, 0.01)).Declare(entity, record.Facts{Rating: ratings[0], ShortRating: ratings[1]})
	}
	w, _ := run(t, load)
	got := testkit.Rows(t, w, "SELECT value FROM indicators WHERE indicator LIKE '%rating_breach' ORDER BY entity, indicator")
	if want := "0 0 1 0 0 1 NULL NULL"; strings.Join(got, " ") != want {
		t.Errorf("breaches %v, want %s", got, want)
	}
}

// history gives a counterparty these distances to default on consecutive days, the last of them back days ago.
func history(load *testkit.Load, entity string, back int, distances ...float64) *testkit.Load {
	for i, distance := range distances {
		load.Put(entity, today.AddDays(i+1-len(distances)-back), items{catalog.DefaultProbability: stats.NormalCDF(-distance)})
	}
	return load
}

func TestCorrelationsAgreeWithR(t *testing.T) {
	// x and y are the last nine distances; sin(pi / 2 * cor(diff(x), diff(y), method = "kendall")), and the same without diff.
	for correlate, want := range map[string]float64{"changes": 0.222520933956, "levels": 0.984807753012} {
		load := history(counterparties(), "X", 0, 1, 2.0, 2.11, 2.03, 2.4, 2.35, 2.6, 2.48, 2.9, 2.93)
		history(load, "Y", 0, 5, 3.0, 2.9, 3.12, 3.3, 3.15, 3.46, 3.41, 3.5, 3.77)
		history(load, "constant", 0, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3)
		w, _ := run(t, load, "window=9", "correlate="+correlate)
		for _, other := range []string{"Y", "constant"} {
			if got := testkit.Estimate(t, w, "credit_correlation", "X", other); !testkit.Near(got, want, 1e-9) {
				t.Errorf("%s, with %s: %v, want %v", correlate, other, got, want)
			}
		}
		if assumed := testkit.Estimate(t, w, "credit_var", system, "pairs_assumed"); assumed != 2 {
			t.Errorf("%s: %v pairs were assumed", correlate, assumed)
		}
	}
}

func TestAnImpossibleMatrixIsRepairedAndThreadsDoNotMatter(t *testing.T) {
	rising, falling := []float64{2, 2.1, 2.2, 2.3, 2.4, 2.5, 2.6, 2.7}, []float64{2.7, 2.6, 2.5, 2.4, 2.3, 2.2, 2.1, 2}
	// On the dates that each pair shares, X moves with Y and Y with Z, but X against Z.
	impossible := func() *testkit.Load {
		load := history(history(counterparties(), "X", 0, rising...), "Y", 0, rising...)
		history(history(load, "Y", 10, rising...), "Z", 10, rising...)
		return history(history(load, "X", 20, rising...), "Z", 20, falling...)
	}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var results [2][]string
	for i, threads := range []int{1, 4} {
		runtime.GOMAXPROCS(threads)
		w, _ := run(t, impossible(), "correlate=levels")
		if got := testkit.Estimate(t, w, "credit_var", system, "repair_largest"); !testkit.Near(got, 0.5, 1e-6) {
			t.Errorf("the largest repair is %v", got)
		}
		results[i] = testkit.Rows(t, w, "SELECT indicator, entity, value FROM indicators UNION ALL SELECT term, estimate, std_error FROM estimates")
	}
	if diff := cmp.Diff(results[0], results[1]); diff != "" {
		t.Error(diff)
	}
}

func TestMertonsProbabilitiesServeUpToThePeriod(t *testing.T) {
	random, load := rand.New(rand.NewPCG(1, 1)), counterparties().Put(catalog.Economy, "2024-01-01", items{catalog.RiskFreeRate: 0.03})
	for _, entity := range []string{"X", "Y", "bank"} {
		if entity == "bank" {
			load.Kind = catalog.Bank
		}
		load.Put(entity, "2024-03-31", items{catalog.TotalLiabilities: 100}).Put(entity, today, items{catalog.TotalLiabilities: 100})
		for day := -20; day <= 5; day++ {
			load.Put(entity, today.AddDays(day), items{catalog.MarketCap: 10, catalog.EquityVolatility: 0.5 + 0.2*random.Float64()})
		}
	}
	load.Kind = catalog.Counterparty
	w, _ := run(t, load.Put("Y", "2024-06-15", items{catalog.DefaultProbability: 0.004}))
	pd := testkit.Indicator(t, w, "pd", "X", today)
	expect(t, w, "credit_pd", "X", pd, 0)
	expect(t, w, "credit_pd", "Y", 0.004, 0)
	expect(t, w, "counterparty_pd", system, (pd+0.004)/2, 1e-15)
	expect(t, w, "dd", system, testkit.Indicator(t, w, "dd", "bank", today), 0)
	if rows := testkit.Rows(t, w, "SELECT * FROM indicators WHERE indicator GLOB 'c[ro]*' AND (entity = 'bank' OR date > ?)", string(today)); rows != nil {
		t.Errorf("results for a bank, or after the period: %v", rows)
	}
}
