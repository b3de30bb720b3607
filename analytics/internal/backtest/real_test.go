package backtest_test

import (
	"math"
	"testing"

	"atalaya/etl"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

func TestDistanceToDefaultWarnedOfTheUSBanks(t *testing.T) {
	source := func(file, item string, scale float64) etl.Source {
		return etl.Source{Path: testkit.Shared(t, "data", "us-banks", file), Options: etl.Options{Item: item, Scale: scale}}
	}
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{
		source("market-cap.csv", "market_cap", 1e6), source("share-price.csv", "share_price", 0), source("t-bill.csv", "risk_free_rate", 0),
		source("total-assets.csv", "total_assets", 1e6), source("equity.csv", "equity", 1e6), source("events.csv", "", 0),
	}, nil)
	testkit.Must(t, err)
	run(t, w, "merton.frequency=monthly")
	expect(t, w, "event.dd", map[string]float64{"n_events": 6, "n_positive": 6 * 12, "verdict": 1})
	if area := testkit.Estimate(t, w, "backtest.event.dd", catalog.System, "auroc"); math.Round(100*area) != 93 {
		t.Errorf("AUROC = %v, and a separate implementation gives 0.93", area)
	}
}

func TestBrazilHasOneEvent(t *testing.T) {
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{
		{Path: testkit.Shared(t, "data", "brazil", "statements", "200?06*.zip")}, {Path: testkit.Shared(t, "data", "brazil", "events.csv")},
	}, nil)
	testkit.Must(t, err)
	run(t, w)
	expect(t, w, "event.npl_ratio", map[string]float64{"n_events": 1, "verdict": math.NaN()})
	if got := note(t, w, "event.npl_ratio", "verdict"); got != "one event is too few to conclude anything" {
		t.Error(got)
	}
}
