package demo_test

import (
	"math"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/catalog"
	"atalaya/internal/demo/demotest"
	"atalaya/internal/testkit"
)

func TestLiquidityRecoversTheWeeklyProcess(t *testing.T) {
	w, settingsFile := demotest.Warehouse(t)
	_, err := analytics.Run(t.Context(), w, analytics.Options{SettingsFile: settingsFile, Only: []string{"liquidity"}})
	testkit.Must(t, err)

	// One series of 378 changes says little about GARCH, so the test takes the median of the 28 of the banks with no run of their own.
	// Each tolerance is three errors of that median, which are 1.25 / sqrt(28) of a single estimate's.
	const median = `SELECT avg(estimate) FROM (SELECT estimate FROM latest_estimates
		WHERE model LIKE 'garch%' AND term = ? AND entity NOT IN ('B09', 'B14') ORDER BY estimate LIMIT 2 OFFSET 13)`
	for term, want := range map[string]struct{ value, tolerance float64 }{"ar1": {0.2, 0.04}, "alpha1": {0.15, 0.04}, "beta1": {0.75, 0.08}} {
		got := testkit.Number(t, w, median, term)
		if !(math.Abs(got-want.value) < want.tolerance) {
			t.Errorf("%s = %v, want %v", term, got, want.value)
		}
	}
	for query, want := range map[string]string{
		"SELECT count(*) FROM latest_estimates WHERE term = 'periods_per_year' AND estimate = 52":                      "16",
		"SELECT count(*) FROM latest_estimates WHERE model LIKE 'ewma%'":                                               "0",
		"SELECT group_concat(entity) FROM latest_indicators WHERE indicator = 'liquidity_shortfall_now' AND value > 0": "B14",
	} {
		if got := testkit.Rows(t, w, query)[0]; got != want {
			t.Errorf("%s gives %s, want %s", query, got, want)
		}
	}
	if index, floor := testkit.Indicator(t, w, "liquidity_held", "B09", "2020-02-26"), testkit.Indicator(t, w, "liquidity_floor", "B09", "2020-02-26"); !(index < floor) {
		t.Errorf("in its run the failing bank holds %v against a floor of %v", index, floor)
	}
	pool, individual := testkit.Indicator(t, w, "liquidity_pool_99", catalog.System, "2025-12-31"), testkit.Indicator(t, w, "liquidity_individual_99", catalog.System, "2025-12-31")
	if !(pool > 0 && pool < individual) {
		t.Errorf("the pool is %v, and the individual need %v", pool, individual)
	}
}
