package ieb_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func run(t *testing.T, w *store.Warehouse, set ...string) (skipped string) {
	t.Helper()
	summary, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"ieb"}, Set: set})
	testkit.Must(t, err)
	return summary.Analyses[len(summary.Analyses)-1].Skipped
}

// history gives four banks 21 statements, every step months. Bank n's loans
// swing by n percent, and its leverage is 10 + the number of the statement.
func history(step int) *testkit.Load {
	load := &testkit.Load{Basis: catalog.Annual}
	for bank := 1; bank <= 4; bank++ {
		for i := range 21 {
			load.Put(fmt.Sprint("B", bank), calendar.EndOfMonth(2020, 12+i*step), testkit.Items{
				catalog.TotalAssets: float64(bank * (11 + i)), catalog.Equity: float64(bank),
				catalog.GrossLoans: 100 + float64(bank*(i%2)), catalog.Deposits: 50, catalog.NetIncome: 1,
			})
		}
	}
	return load
}

func TestReferenceBanksAndCutoffs(t *testing.T) {
	for _, step := range []int{1, 3} {
		w := testkit.Warehouse(t)
		// The steadiest bank of all is not eligible, because it has a gap.
		load := history(step)
		for _, i := range []int{0, 1, 2, 4, 5} {
			load.Put("Gap", calendar.EndOfMonth(2020, 12+i*step), testkit.Items{
				catalog.TotalAssets: 10, catalog.GrossLoans: 1, catalog.Deposits: 1, catalog.NetIncome: 1})
		}
		load.Into(t, w)
		run(t, w, "ieb.reference_count=1")

		if diff := cmp.Diff([]string{"B1", "B2", "B3", "B4"}, testkit.Rows(t, w,
			"SELECT entity FROM estimates WHERE model = 'ieb_reference' ORDER BY estimate")); diff != "" {
			t.Errorf("eligible banks: %s", diff)
		}
		// Ten changes of +1% and ten of -100/101%.
		want := (1 + 100.0/101) / 2 * math.Sqrt(20.0/19)
		if got := testkit.Estimate(t, w, "ieb_reference", "B1", "volatility"); !testkit.Near(got, want, 1e-12) {
			t.Errorf("volatility %v, want %v", got, want)
		}
		// R: quantile(10:30, c(.1, .2, .5, .8, .9))
		if diff := cmp.Diff([]string{"12", "14", "20", "26", "28"}, testkit.Rows(t, w,
			"SELECT estimate FROM estimates WHERE model = 'ieb_cutoffs' AND term LIKE 'level.leverage.%' ORDER BY term")); diff != "" {
			t.Errorf("cut-offs: %s", diff)
		}
		// A value on a cut-off is not above it.
		for i, want := range map[int]float64{0: 1, 2: 1, 3: 2, 10: 3, 11: 4, 20: 6} {
			if got := testkit.Indicator(t, w, "ieb_level.leverage", "B2", calendar.EndOfMonth(2020, 12+i*step)); got != want {
				t.Errorf("a leverage of %d scores %v, want %v", 10+i, got, want)
			}
		}
		// Monthly, the one reference bank has nine changes over twelve months: too few.
		if got := testkit.Estimate(t, w, "ieb_sample", catalog.System, "change.leverage.used"); (got == 1) != (step == 3) {
			t.Errorf("every %d months, change.leverage.used = %v", step, got)
		}
	}
}

// Under table 3 of the paper, a leverage of 13 scores 6 and an ROA of 3% scores 1 (its section 4.2).
func TestPaperCutoffs(t *testing.T) {
	const date calendar.Date = "2024-12-31"
	w := testkit.Warehouse(t)
	new(testkit.Load).
		Put("A", date, testkit.Items{catalog.TotalAssets: 1400, catalog.Equity: 100, catalog.NetIncome: 42, catalog.NPL: 5, catalog.GrossLoans: 100}).
		Put("Insolvent", date, testkit.Items{catalog.TotalAssets: 200, catalog.Equity: -1, catalog.NetIncome: -5}).
		Put("Thin", date, testkit.Items{catalog.TotalAssets: 400, catalog.Equity: 100}).
		Into(t, w)
	if reason := run(t, w, "ieb.reference_banks=a"); !strings.Contains(reason, "peru-2012") {
		t.Errorf("one month gave the reason %q", reason)
	}
	run(t, w, "ieb.cutoffs=peru-2012")
	want := []string{
		"A|ieb_level|3.333333|NULL", "A|ieb_level.leverage|6|NULL", "A|ieb_level.npl_ratio|3|NULL", "A|ieb_level.roa|1|NULL",
		"Insolvent|ieb_level|6|without npl_ratio", "Insolvent|ieb_level.leverage|6|NULL", "Insolvent|ieb_level.roa|6|NULL",
		"SYSTEM|ieb_coverage|0.8|NULL", "SYSTEM|ieb_level|3.666667|NULL", "SYSTEM|ieb_level.leverage|6|NULL",
		"SYSTEM|ieb_level.npl_ratio|3|NULL", "SYSTEM|ieb_level.roa|1.625|NULL",
		"Thin|ieb_level|NULL|fewer than two thirds of the scores; without npl_ratio, roa", "Thin|ieb_level.leverage|1|NULL",
	}
	got := testkit.Rows(t, w, "SELECT entity, indicator, round(value, 6), note FROM latest_indicators WHERE indicator LIKE 'ieb%' ORDER BY 1, 2")
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFrozenCutoffsSurviveNewData(t *testing.T) {
	w := testkit.Warehouse(t)
	history(3).Into(t, w)
	run(t, w)
	later := &testkit.Load{Basis: catalog.Annual}
	for _, bank := range []string{"B1", "B2", "B3", "B4"} {
		later.Put(bank, "2026-03-31", testkit.Items{catalog.TotalAssets: 99, catalog.Equity: 1, catalog.GrossLoans: 100, catalog.Deposits: 50, catalog.NetIncome: 1})
	}
	later.Into(t, w)
	run(t, w)
	run(t, w, "ieb.cutoffs=run:1")

	const query = "SELECT term, estimate FROM estimates WHERE run = ? AND model = 'ieb_cutoffs'"
	if first := testkit.Rows(t, w, query, 1); cmp.Equal(first, testkit.Rows(t, w, query, 2)) || !cmp.Equal(first, testkit.Rows(t, w, query, 3)) {
		t.Error("the cut-offs should move in run 2, and be run 1's in run 3")
	}
	if settings := testkit.Rows(t, w, "SELECT settings FROM runs WHERE run = 3")[0]; !strings.Contains(settings, "[[ieb.table]]") {
		t.Errorf("the run does not hold its cut-offs:\n%s", settings)
	}
}

func TestIndexStaysOnItsScaleAndIgnoresTheCurrencyUnit(t *testing.T) {
	amount := rapid.Float64Range(-10, 100)
	for seed := range 5 {
		var results [2][]string
		for i, unit := range []float64{1, 1024} {
			w, load := testkit.Warehouse(t), &testkit.Load{}
			for n := range 4 * 30 {
				items := testkit.Items{}
				for j, item := range []catalog.Item{catalog.TotalAssets, catalog.Equity, catalog.GrossLoans, catalog.NPL, catalog.Deposits, catalog.Cash} {
					items[item] = unit * amount.Example(1000*seed+6*n+j)
				}
				load.Put(fmt.Sprint(n%4), calendar.EndOfMonth(2020, 1+n/4), items)
			}
			load.Into(t, w)
			run(t, w, "ieb.reference_banks=0,1,2")
			results[i] = testkit.Rows(t, w, "SELECT * FROM indicators WHERE indicator LIKE 'ieb%'")
			if off := testkit.Rows(t, w, "SELECT * FROM indicators JOIN indicator_catalog USING (indicator) WHERE unit = 'score' AND value NOT BETWEEN 1 AND 6"); len(off) > 0 {
				t.Errorf("seed %d: %v", seed, off)
			}
		}
		if diff := cmp.Diff(results[0], results[1]); diff != "" || len(results[0]) == 0 {
			t.Errorf("seed %d: %d results: %s", seed, len(results[0]), diff)
		}
	}
}
