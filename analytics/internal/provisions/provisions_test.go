package provisions_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

const june calendar.Date = "2024-06-30"

func run(t *testing.T, w *store.Warehouse, set ...string) (skipped string) {
	t.Helper()
	summary, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"provisions"}, Set: set})
	testkit.Must(t, err)
	return summary.Analyses[len(summary.Analyses)-1].Skipped
}

func expect(t *testing.T, w *store.Warehouse, date calendar.Date, want map[string]float64) {
	t.Helper()
	for key, value := range want {
		entity, indicator, _ := strings.Cut(key, " ")
		if got := testkit.Indicator(t, w, indicator, entity, date); !testkit.Near(got, value, 1e-9) {
			t.Errorf("%s on %s = %v, want %v", key, date, got, value)
		}
	}
}

func bank(loans, npl, provisions float64) testkit.Items {
	return testkit.Items{
		catalog.GrossLoans: loans, catalog.CommercialLoans: 50, catalog.NPL: npl, catalog.Provisions: provisions,
		catalog.TotalAssets: 2000, catalog.Equity: 100,
	}
}

func TestWorkedByHand(t *testing.T) {
	w := testkit.Warehouse(t)
	load := new(testkit.Load).Put("short", "2024-06-28", bank(1100, 100, 30)).Put("ample", june, bank(500, 0, 48)).
		Put("loans_only", june, testkit.Items{catalog.GrossLoans: 250}).Put("no loans", june, bank(0, 0, 0)).
		Put("short", "2023-12-31", bank(1100, 100, 30))
	load.Kind = catalog.Counterparty
	load.Put("abroad", june, bank(9000, 9000, 0))
	load.Kind = catalog.KindEconomy
	load.Put(catalog.Economy, "2024-05-02", testkit.Items{catalog.RiskFreeRate: 0.25}).Put(catalog.Economy, "2024-06-03", testkit.Items{catalog.RepoRate: 0.1}).
		Put(catalog.Economy, "2024-07-01", testkit.Items{catalog.RiskFreeRate: 0.9}).Into(t, w)

	run(t, w, "provisions.pd=0.05")
	expect(t, w, june, map[string]float64{
		"short expected_provisions": 0.4 * (100 + 0.05*1000/1.25), "short provision_gap": 26, "short provision_gap_ratio": 26.0 / 1100, "short equity_after_gap": 0.037,
		"ample provision_gap": -40, "ample equity_after_gap": 0.05, "loans_only expected_provisions": 4,
		"SYSTEM expected_provisions": 68, "SYSTEM provision_gap": -14, "SYSTEM provision_shortfall": 26, "SYSTEM provision_gap_ratio": -14.0 / 1600,
		"SYSTEM equity_after_gap": 274.0 / 6000, "SYSTEM equity_before_gap": 0.05, "SYSTEM expected_provision_ratio": 0.04, "SYSTEM held_provision_ratio": 78.0 / 1600,
	})
	notes := testkit.Rows(t, w, `SELECT entity, date, note FROM latest_indicators
		WHERE entity <> 'SYSTEM' AND note IS NOT NULL AND (indicator = 'expected_provisions' OR indicator = 'provision_gap_ratio' AND value IS NULL) ORDER BY 1`)
	if want := []string{
		"loans_only|2024-06-30|npl is missing, and taken as 0", "no loans|2024-06-30|exposure is not positive", "short|2023-12-31|risk_free_rate is missing, and taken as 0",
	}; !slices.Equal(notes, want) {
		t.Errorf("notes = %q", notes)
	}

	run(t, w, "provisions.pd=0.05", "provisions.include_npl=false", "provisions.recovery=0.5")
	expect(t, w, june, map[string]float64{"short expected_provisions": 0.5 * 0.05 * 1100 / 1.25})
	run(t, w, "provisions.pd=0", "provisions.exposure=commercial_loans")
	expect(t, w, june, map[string]float64{"short expected_provisions": 0.4 * 50})
	if why := run(t, w); !strings.Contains(why, "probit, or the setting provisions.pd") {
		t.Errorf("without a probability: %q", why)
	}
}

func TestTheProbitsProbabilityLastsFifteenMonths(t *testing.T) {
	w := testkit.Warehouse(t)
	firms := &testkit.Load{Kind: catalog.Firm}
	for i := range 10 {
		firms.Put(fmt.Sprint("F", i), "2022-12-31", testkit.Items{catalog.Distressed: float64(i / 9)})
	}
	firms.Into(t, w)
	new(testkit.Load).Put("A", "2022-11-30", bank(1000, 0, 0)).Put("A", "2024-04-30", bank(1000, 0, 0)).Into(t, w)
	if why := run(t, w, "probit.terms=[]"); !strings.Contains(why, "corporate_pd runs from 2022-12-31 to 2022-12-31") {
		t.Errorf("with no date in common: %q", why)
	}
	new(testkit.Load).Put("A", "2022-12-31", bank(1000, 0, 0)).Put("A", "2024-03-31", bank(1000, 0, 0)).Into(t, w)
	run(t, w, "probit.terms=[]")
	expect(t, w, "2022-12-31", map[string]float64{"A expected_provisions": 40})
	expect(t, w, "2024-03-31", map[string]float64{"A expected_provisions": 40, "SYSTEM provision_pd": 0.1})
	expect(t, w, "2024-04-30", map[string]float64{"A expected_provisions": math.NaN(), "A provision_gap_ratio": math.NaN()})
}

func TestMarketAssetsAreMertonsLastOfTheMonth(t *testing.T) {
	w := testkit.Warehouse(t)
	load := new(testkit.Load).Put("A", "2024-05-31", bank(1000, 0, 0)).Put("A", june, bank(1000, 0, 0))
	for day, value := range map[calendar.Date]float64{"2024-06-03": 150, "2024-06-28": 300, "2024-07-01": 600} {
		load.Put("A", day, testkit.Items{catalog.MarketCap: value, catalog.EquityVolatility: 0.3})
	}
	load.Kind = catalog.KindEconomy
	load.Put(catalog.Economy, "2024-06-01", testkit.Items{catalog.RiskFreeRate: 0}).Into(t, w)
	if why := run(t, w, "provisions.pd=0.1", "provisions.exposure=market_assets"); why != "" {
		t.Fatal(why)
	}
	expect(t, w, june, map[string]float64{"A expected_provisions": 0.04 * testkit.Indicator(t, w, "asset_value", "A", "2024-06-28")})
}
