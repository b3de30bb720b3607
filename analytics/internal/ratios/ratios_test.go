package ratios_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

func TestRatiosWorkedByHand(t *testing.T) {
	const december calendar.Date = "2024-12-31"
	w := testkit.Warehouse(t)
	load := new(testkit.Load).
		Put("A", "2024-12-15", testkit.Items{catalog.TotalAssets: 1, catalog.Equity: 1}).
		Put("A", "2024-12-30", testkit.Items{
			catalog.TotalAssets: 300, catalog.Equity: 30, catalog.GrossLoans: 200, catalog.NPL: 10, catalog.Provisions: 16, catalog.NetIncome: 6,
			catalog.Deposits: 200, catalog.DemandDeposits: 80, catalog.TimeDeposits: 100, catalog.DebtSecurities: 50,
			catalog.CommercialLoans: 120, catalog.ConsumerLoans: 50, catalog.MortgageLoans: 30, catalog.PublicSectorExposure: 40,
		}).
		Put("A", december, testkit.Items{catalog.DemandDeposits: 81}).
		Put("B", december, testkit.Items{catalog.TotalAssets: 100, catalog.TotalLiabilities: 110, catalog.GrossLoans: 50, catalog.CommercialLoans: 10})
	load.Kind = catalog.Counterparty
	load.Put("X", december, testkit.Items{catalog.TotalAssets: 5000, catalog.Equity: 2500}).Into(t, w)
	_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"ratios"}})
	testkit.Must(t, err)

	for _, c := range []struct {
		indicator, entity string
		want              float64
	}{
		{"leverage", "A", 9},
		{"net_npl_to_equity", "A", -0.2},
		{"roa", "A", 0.02},
		{"liability_duration", "A", (3*100 + 12*20 + 12*50) / 250.0},
		{"commercial_share", "A", 0.5},
		{"commercial_share", "B", 0.2},
		{"leverage", "B", math.NaN()},
		{"leverage", catalog.System, 380 / 20.0},
		{"npl_ratio", catalog.System, 0.05}, // B has no npl, so its loans do not count
		{"asset_share", "B", 0.25},
		{"asset_hhi", catalog.System, 0.625},
	} {
		if got := testkit.Indicator(t, w, c.indicator, c.entity, december); !testkit.Near(got, c.want, 1e-14) {
			t.Errorf("%s of %s = %v, want %v", c.indicator, c.entity, got, c.want)
		}
	}
	got := testkit.Rows(t, w, "SELECT entity, indicator, note FROM indicators WHERE note IS NOT NULL OR entity = 'X' OR date <> ?", string(december))
	if diff := cmp.Diff([]string{"B|leverage|equity is negative"}, got); diff != "" {
		t.Error(diff)
	}
}

// Annex 1 of the Guatemalan paper prints 1.28 months from weights that add up to 0.908; ours add up to 1.
func TestLiabilityDurationOfGuatemalaIn2004(t *testing.T) {
	w := testkit.Warehouse(t)
	new(testkit.Load).Put("A", "2004-12-31", testkit.Items{
		catalog.DemandDeposits: 24000335.35, catalog.SavingsDeposits: 15420756.95, catalog.TimeDeposits: 15949706.35,
		catalog.Deposits: 58190302.35 - 2458339.70, catalog.DebtSecurities: 2458339.70,
	}).Into(t, w)
	_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"ratios"}})
	testkit.Must(t, err)
	if got := 0.908 * testkit.Indicator(t, w, "liability_duration", "A", "2004-12-31"); math.Abs(got-1.28) > 0.01 {
		t.Errorf("with the paper's weights the duration is %v, want 1.28", got)
	}
}
