package liquidity_test

import (
	"math"
	"testing"

	"atalaya/etl"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func loadShared(t *testing.T, options etl.Options, path ...string) *store.Warehouse {
	t.Helper()
	source := etl.Source{Path: testkit.Shared(t, append([]string{"data"}, path...)...), Options: options}
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{source}, nil)
	testkit.Must(t, err)
	return w
}

func expect(t *testing.T, w *store.Warehouse, answers map[string]string) {
	t.Helper()
	for query, want := range answers {
		if got := testkit.Rows(t, w, query)[0]; got != want {
			t.Errorf("%s\ngives %s, want %s", query, got, want)
		}
	}
}

func TestBrazil(t *testing.T) {
	w := run(t, loadShared(t, etl.Options{}, "brazil", "statements"))
	expect(t, w, map[string]string{
		// Every bank that reports on the last date has a shortfall, or a note that says why not.
		`SELECT count(*), count(value), count(coalesce(value, note)) FROM bank_statements LEFT JOIN
			(SELECT * FROM latest_indicators WHERE indicator = 'liquidity_shortfall_99') USING (entity, date) WHERE date = '2008-12-31'`: "86|61|86",
		"SELECT count(*) FROM latest_estimates WHERE term = 'failed_fit'":                          "0",
		"SELECT count(*) FROM latest_estimates WHERE term = 'periods_per_year' AND estimate <> 12": "0",
	})
	pool := func(term string) float64 { return testkit.Estimate(t, w, "liquidity_pool", catalog.System, term) }
	// A separate Python implementation of the method found medians of 0.68 and 0.01; its choice of banks is not known.
	if levels, changes := pool("median_correlation_levels"), pool("median_correlation_changes"); math.Abs(levels-0.68) > 0.03 || math.Abs(changes-0.01) > 0.03 {
		t.Errorf("median correlations of %v and %v", levels, changes)
	}
	if !(pool("coverage") > 0.99 && pool("repair_distance") > 1 && pool("saving_95") > 0) {
		t.Errorf("coverage %v, repair %v, saving %v", pool("coverage"), pool("repair_distance"), pool("saving_95"))
	}
}

// Nine of the 50 months serve, as each is slow to load.
func TestChileIsTooShortForGARCH(t *testing.T) {
	w := run(t, loadShared(t, etl.Options{}, "chile", "statements", "articles-9*.zip"))
	expect(t, w, map[string]string{
		"SELECT count(*) FROM latest_estimates WHERE model LIKE 'garch%'": "0",
		`SELECT count(*), sum(note LIKE '%too short for GARCH (8 changes; min_obs is 60)%') FROM latest_indicators
			WHERE indicator = 'deposit_var' AND date = '2025-08-31' AND value > 0`: "17|17",
		"SELECT count(*) FROM latest_indicators WHERE indicator = 'liquidity_pool_95' AND value > 0": "1",
	})
}

func TestFederalReserveWeeklyDeposits(t *testing.T) {
	w := run(t, loadShared(t, etl.Options{Item: "demand_deposits"}, "benchmarks", "weekly-demand-deposits.csv"), "seasonal_ar=1", "ma=1")
	near(t, "residuals", testkit.Estimate(t, w, "garch_demand", "WDDNS", "n_obs"), 2413-53, 0)
	if sar, rate := testkit.Estimate(t, w, "garch_demand", "WDDNS", "sar1"), testkit.Estimate(t, w, "liquidity_kupiec", "WDDNS", "rate"); !(sar > 0.7 && rate > 0.03 && rate < 0.07) {
		t.Errorf("sar1 is %v, and the VaR is exceeded at a rate of %v", sar, rate)
	}
}
