package iis_test

import (
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

type items = testkit.Items

const (
	january  calendar.Date = "2024-01-31"
	february calendar.Date = "2024-02-29"
	march    calendar.Date = "2024-03-31"
	april    calendar.Date = "2024-04-30"
)

func run(t *testing.T, load *testkit.Load, set ...string) (w *store.Warehouse, skipped string) {
	t.Helper()
	w = testkit.Warehouse(t)
	load.Into(t, w)
	summary, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"iis"}, Set: set})
	testkit.Must(t, err)
	return w, summary.Analyses[0].Skipped
}

func rates(inMarch float64) *testkit.Load {
	return new(testkit.Load).
		Put(catalog.Economy, "2024-02-01", items{catalog.RepoRate: 0.04}).Put(catalog.Economy, "2024-02-15", items{catalog.RepoRate: 0.06}).
		Put(catalog.Economy, "2024-03-10", items{catalog.RepoRate: inMarch}).Put(catalog.Economy, april, items{catalog.RepoRate: 0.05})
}

// bank adds monthly statements from January. A month whose reserves are NaN is left out.
func bank(load *testkit.Load, entity string, assets float64, reserves ...float64) *testkit.Load {
	for i, amount := range reserves {
		figures := items{
			catalog.TotalAssets: assets, catalog.TotalLiabilities: 1000, catalog.Deposits: 800, catalog.Reserves: amount,
			catalog.InterestExpense: []float64{3, 7, 13, 18}[i], // for the year to date
		}
		if i >= 2 {
			figures[catalog.Borrowings], figures[catalog.DebtSecurities] = 150, 50
		}
		if !math.IsNaN(amount) {
			load.Put(entity, january.MonthEnd(i), figures)
		}
	}
	return load
}

func TestTheIndexAgreesWithR(t *testing.T) {
	// put <- function(S, B, s) { v <- s / sqrt(12); d <- log(S / B) / v + v / 2; B * pnorm(v - d) - S * pnorm(-d) }
	// s <- uniroot(function(s) put(1.1, 1.005, s) - P_february, c(0.01, 5), tol = 1e-14)$root
	// uniroot(function(V) put(V, 1.006, s) - P_march, c(0.1, 5), tol = 1e-14)$root - 1
	load := bank(bank(rates(0.08), "A", 1100, 100, 110, 20), "B", 3300, 100, 110, 120)
	load.Put("unknown", march, items{catalog.TotalAssets: 600})
	load.Kind = catalog.Counterparty
	w, _ := run(t, bank(load, "X", 900, 100, 110, 20))
	for _, c := range []struct {
		indicator, entity string
		date              calendar.Date
		want              float64
	}{
		{"iis_rate", "A", february, 0.000113507329288},
		{"iis_put", "A", february, 0.000114061919070},
		{"iis_volatility", "A", february, 0.131296531348651},
		{"iis", "A", february, math.NaN()},
		{"iis_put", "A", march, 0.047168912998981},
		{"iis", "A", march, -0.039124500965453},
		{"iis_episode", "A", march, 1},
		{"iis_episode", "B", march, 0},
		{"iis_alert_share", catalog.System, march, 1100 / 5000.0},
		{"iis_coverage", catalog.System, march, 4400 / 5000.0},
	} {
		if got := testkit.Indicator(t, w, c.indicator, c.entity, c.date); !testkit.Near(got, c.want, 1e-9) {
			t.Errorf("%s of %s on %s = %v, want %v", c.indicator, c.entity, c.date, got, c.want)
		}
	}
	if rows := testkit.Rows(t, w, "SELECT * FROM indicators WHERE entity = 'X'"); rows != nil {
		t.Errorf("a counterparty has results: %v", rows)
	}
}

func TestSettings(t *testing.T) {
	w, _ := run(t, bank(rates(0.08), "A", 1100, 100, 110, 20), "iis.horizon_months=4")
	if got := testkit.Indicator(t, w, "iis_volatility", "A", february); !testkit.Near(got, 0.131296531348651/2, 1e-9) {
		t.Errorf("over four months the volatility is %v", got)
	}
	w, _ = run(t, bank(rates(0.08), "A", 1100, 100, 110, 20), "iis.power=1")
	if got := testkit.Indicator(t, w, "iis_rate", "A", march); !testkit.Near(got, 0.08*(math.Exp(9.0/13)-1), 1e-12) {
		t.Errorf("at a power of 1 the rate is %v", got)
	}
}

func TestWhereThereIsNoAnswerANoteSaysWhy(t *testing.T) {
	load := rates(0.08)
	bank(load, "still", 1100, 100, 110, 110)
	bank(load, "empty", 1100, 100, 0, 0)
	bank(load, "overdrawn", 1100, 100, 110, -5)
	bank(load, "insolvent", 990, 100, 110, 120)
	bank(load, "gap", 1100, 100, math.NaN(), 120)
	load.Put("bare", march, items{catalog.TotalAssets: 10, catalog.TotalLiabilities: 10})
	w, _ := run(t, load)
	got := testkit.Rows(t, w, "SELECT entity, value, note FROM indicators WHERE (indicator, date) = ('iis_episode', ?) ORDER BY entity", string(march))
	want := []string{
		"bare|1|liabilities are at least assets on the books",
		"empty|NULL|reserves are zero this month and last",
		"insolvent|1|liabilities are at least assets on the books",
		"overdrawn|NULL|reserves are negative this month or last",
		"still|NULL|reserves did not change, so the put is worth nothing",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}

	w, _ = run(t, bank(rates(-0.005), "A", 1100, 100, 110, 20, 30))
	got = testkit.Rows(t, w, "SELECT value, note FROM indicators WHERE indicator = 'iis' AND date >= ? ORDER BY date", string(march))
	if diff := cmp.Diff([]string{"NULL|the repo_rate is zero or less, so the put is worth nothing", "NULL|last month has no iis_volatility"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestQuarterlyStatementsAreSkipped(t *testing.T) {
	load := rates(0.05)
	for i, date := range []calendar.Date{"2023-09-30", "2023-12-31", march} {
		load.Put("A", date, items{catalog.TotalAssets: 11, catalog.Equity: 1, catalog.Deposits: 8, catalog.Reserves: float64(1 + i), catalog.InterestExpense: 1})
	}
	if _, skipped := run(t, load); !strings.Contains(skipped, "consecutive months") {
		t.Errorf("skipped: %q", skipped)
	}
}

func TestNothingDatedLaterAffectsAMonth(t *testing.T) {
	const query = "SELECT entity, date, indicator, value, note FROM indicators WHERE date <= '2024-03-31' ORDER BY 1, 2, 3"
	short, _ := run(t, bank(rates(0.08), "A", 1100, 100, 110, 20))
	for _, reserves := range []float64{0, 20, 5000} {
		long, _ := run(t, bank(rates(0.08), "A", 1100, 100, 110, 20, reserves))
		if diff := cmp.Diff(testkit.Rows(t, short, query), testkit.Rows(t, long, query)); diff != "" {
			t.Error(diff)
		}
	}
}
