package analytics_test

import (
	"math"
	"slices"
	"testing"

	"atalaya/etl"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func usBanks(t testing.TB) *store.Warehouse {
	source := func(file, item string, scale float64) etl.Source {
		return shared(t, etl.Options{Item: item, Scale: scale}, "us-banks", file)
	}
	return load(t, source("market-cap.csv", "market_cap", 1e6), source("share-price.csv", "share_price", 0), source("t-bill.csv", "risk_free_rate", 0),
		source("total-assets.csv", "total_assets", 1e6), source("equity.csv", "equity", 1e6), source("events.csv", "", 0))
}

// matches compares an entity's results with a row of us-banks-merton.csv.
func matches(t *testing.T, w *store.Warehouse, entity string, row []string) {
	get := func(indicator string) float64 {
		return testkit.Indicator(t, w, indicator, entity, calendar.Date(row[1]))
	}
	if !testkit.Near(get("asset_value"), parse(t, row[3]), 1e-6) || !testkit.Near(get("asset_vol"), parse(t, row[4]), 1e-6) || !(math.Abs(get("dd")-parse(t, row[5])) < 1e-5) {
		t.Errorf("got %v, %v, %v; want %v", get("asset_value"), get("asset_vol"), get("dd"), row)
	}
}

func TestUSBanks(t *testing.T) {
	t.Parallel()
	all := usBanks(t)
	run(t, all, []string{"merton", "backtest"})
	backtest := func(term string) float64 { return estimate(t, all, "backtest.event.dd", term) }
	if area := backtest("auroc"); math.Round(100*area) != 93 || backtest("n_events") != 6 || backtest("n_positive") != 6*12 || backtest("verdict") != 1 {
		t.Errorf("AUROC = %v on %v events, and a separate implementation gives 0.93 on 6", area, backtest("n_events"))
	}
	unsolved := testkit.Rows(t, all, `SELECT DISTINCT note FROM latest_indicators WHERE indicator = 'dd' AND value IS NULL AND date > '2002-04' AND entity <> 'LEH'`)
	if unsolved != nil {
		t.Errorf("days without a distance: %v", unsolved)
	}

	// The other methods take too long on every day, so each case gets an entity with just its window.
	expected := testkit.ReadCSV(t, testkit.Shared(t, "expected", "us-banks-merton.csv"))[1:]
	values := testkit.ReadCSV(t, testkit.Shared(t, "data", "us-banks", "market-cap.csv"))
	cases := new(testkit.Load)
	for _, row := range expected {
		if row[2] != "two-equation" {
			continue
		}
		matches(t, all, row[0], row)
		entity, date := row[0]+row[1], calendar.Date(row[1])
		end := slices.IndexFunc(values, func(day []string) bool { return day[0] == row[1] })
		for _, day := range values[end-250 : end+1] {
			cases.Put(entity, calendar.Date(day[0]), testkit.Items{catalog.MarketCap: 1e6 * parse(t, day[slices.Index(values[0], row[0])])})
		}
		rate := testkit.Number(t, all, "SELECT value FROM statements WHERE (entity, date) = ('ECONOMY', ?)", row[1])
		cases.Put(entity, date, testkit.Items{catalog.TotalLiabilities: testkit.Indicator(t, all, "default_point", row[0], date)}).
			Put(catalog.Economy, date, testkit.Items{catalog.RiskFreeRate: rate})
	}
	windows := testkit.Warehouse(t)
	cases.Into(t, windows)
	run(t, windows, []string{"merton"}, "merton.method=iterative")
	for _, row := range expected {
		if row[2] == "iterative" {
			matches(t, windows, row[0]+row[1], row)
		}
	}
	run(t, windows, []string{"merton"}, "merton.method=mle")
	if got := testkit.Indicator(t, windows, "asset_vol", "GS2009-01-30", "2009-01-30"); math.Abs(got-0.0484806) > 1e-6 {
		t.Errorf("by maximum likelihood, Goldman Sachs has a volatility of %v", got)
	}
}

// BenchmarkUSBanks is a whole run on 20 firms and 4,689 days: snapshot, numerics and storage.
func BenchmarkUSBanks(b *testing.B) {
	w := usBanks(b)
	for b.Loop() {
		run(b, w, []string{"merton"})
	}
}
