package analytics_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"atalaya/etl"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func TestBrazil(t *testing.T) {
	t.Parallel()
	w := load(t, shared(t, etl.Options{}, "brazil", "statements"), shared(t, etl.Options{}, "brazil", "events.csv"))
	notices := run(t, w, []string{"ieb", "liquidity", "backtest"}, "liquidity.draws=2000", "backtest.resamples=100")
	compareIndex(t, w, "brazil", "50177")
	says(t, notices, "one event is too few to conclude anything", "are repaired")
	expect(t, w, map[string]string{
		`SELECT term, estimate, note FROM latest_estimates WHERE model = 'backtest.event.npl_ratio' AND term IN ('n_events', 'verdict') ORDER BY 1`: "" +
			"n_events|1|one event is too few to conclude anything; verdict|NULL|one event is too few to conclude anything",
		// Every bank that reports on the last date has a shortfall, or a note that says why not.
		`SELECT count(*), count(value), count(coalesce(value, note)) FROM bank_statements LEFT JOIN
			(SELECT * FROM latest_indicators WHERE indicator = 'liquidity_shortfall_99') USING (entity, date) WHERE date = '2008-12-31'`: "86|61|86",
		"SELECT count(*) FROM latest_estimates WHERE term = 'failed_fit'":                          "0",
		"SELECT count(*) FROM latest_estimates WHERE term = 'periods_per_year' AND estimate <> 12": "0",
	})
	pool := func(term string) float64 { return estimate(t, w, "liquidity_pool", term) }
	// A separate Python implementation of the method found medians of 0.68 and 0.01; its choice of banks is not known.
	if levels, changes := pool("median_correlation_levels"), pool("median_correlation_changes"); math.Abs(levels-0.68) > 0.03 || math.Abs(changes-0.01) > 0.03 {
		t.Errorf("median correlations of %v and %v", levels, changes)
	}
	if !(pool("coverage") > 0.99 && pool("repair_distance") > 1 && pool("saving_95") > 0) {
		t.Errorf("coverage %v, repair %v, saving %v", pool("coverage"), pool("repair_distance"), pool("saving_95"))
	}
}

func TestChile(t *testing.T) {
	t.Parallel()
	w := load(t, shared(t, etl.Options{}, "chile", "statements"))
	says(t, run(t, w, []string{"ieb", "liquidity"}, "liquidity.draws=2000"), "too short for GARCH at 16 banks")
	compareIndex(t, w, "chile", "037")
	expect(t, w, map[string]string{
		"SELECT entity FROM latest_estimates WHERE term = 'reference' ORDER BY 1": "001; 012; 039",
		"SELECT count(*) FROM latest_estimates WHERE model LIKE 'garch%'":         "0",
		`SELECT count(*), sum(note LIKE '%too short for GARCH (% changes; min_obs is 60)%') FROM latest_indicators
			WHERE indicator = 'deposit_var' AND date = '2025-08-31' AND value > 0`: "17|17",
		"SELECT count(*) FROM latest_indicators WHERE indicator = 'liquidity_pool_95' AND value > 0": "1",
	})
}

func TestFederalReserveWeeklyDeposits(t *testing.T) {
	t.Parallel()
	w := load(t, shared(t, etl.Options{Item: "demand_deposits"}, "benchmarks", "weekly-demand-deposits.csv"))
	run(t, w, []string{"liquidity"}, "liquidity.seasonal_ar=1", "liquidity.ma=1")
	of := func(model, term string) float64 { return testkit.Estimate(t, w, model, "WDDNS", term) }
	if n, sar, rate := of("garch_demand", "n_obs"), of("garch_demand", "sar1"), of("liquidity_kupiec", "rate"); !(n == 2413-53 && sar > 0.7 && rate > 0.03 && rate < 0.07) {
		t.Errorf("there are %v residuals, sar1 is %v, and the VaR is exceeded at a rate of %v", n, sar, rate)
	}
}

// compareIndex holds the ratios and the stability index against a separate implementation, whose files give their own tolerances.
func compareIndex(t *testing.T, w *store.Warehouse, country, bank string) {
	relative := func(got, want float64) bool { return testkit.Near(got, want, 1e-9) }

	compare(t, w, country+"-ieb-volatility.csv", 1, relative,
		"SELECT entity || ' volatility', estimate FROM estimates WHERE model = 'ieb_reference'")
	compare(t, w, country+"-ieb-cutoffs.csv", 2, relative,
		"SELECT replace(term, '.', ' '), estimate FROM estimates WHERE model = 'ieb_cutoffs'")
	compare(t, w, country+"-bank-"+bank+".csv", 1, relative,
		"SELECT date || ' ' || indicator, value FROM indicators WHERE entity = '"+bank+"' AND value IS NOT NULL")
	compare(t, w, country+"-system.csv", 1, func(got, want float64) bool { return math.Abs(got-want) <= 0.02 },
		"SELECT date || ' ' || indicator, value FROM indicators WHERE entity = 'SYSTEM' AND value IS NOT NULL")
}

// compare holds a query's rows of name and value against an expected file, whose cells are named by the first
// keys fields of their row and by their column. Neither may have a value that the other lacks.
func compare(t *testing.T, w *store.Warehouse, file string, keys int, agree func(got, want float64) bool, query string) {
	t.Helper()
	got := map[string]float64{}
	for _, row := range testkit.Rows(t, w, query) {
		name, text, _ := strings.Cut(row, "|")
		got[name], _ = strconv.ParseFloat(text, 64)
	}
	table := testkit.ReadCSV(t, testkit.Shared(t, "expected", file))
	// In a bank's file the ratios begin with leverage. The items before them, and the columns of iis, are tested elsewhere.
	first := max(keys, slices.Index(table[0], "leverage"))
	columns := slices.DeleteFunc(slices.Clone(table[0][first:]), func(name string) bool { return strings.HasPrefix(name, "iis") })
	for _, record := range table[1:] {
		for i, column := range columns {
			name := strings.Join(record[:keys], " ") + " " + column
			value, present := got[name]
			want, err := strconv.ParseFloat(record[first+i], 64)
			if present != (err == nil) || present && !agree(value, want) {
				t.Errorf("%s, %s: %v (present: %t), want %q", file, name, value, present, record[first+i])
			}
			delete(got, name)
		}
	}
	for name := range got {
		if slices.Contains(columns, name[strings.LastIndex(name, " ")+1:]) {
			t.Errorf("%s has no %s", file, name)
		}
	}
}
