package merton_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func usBanks(t testing.TB) *store.Warehouse {
	source := func(file string, item catalog.Item, scale float64) etl.Source {
		return etl.Source{Path: testkit.Shared(t, "data", "us-banks", file), Options: etl.Options{Item: item.String(), Scale: scale}}
	}
	sources := []etl.Source{
		source("market-cap.csv", catalog.MarketCap, 1e6), source("share-price.csv", catalog.SharePrice, 1), source("t-bill.csv", catalog.RiskFreeRate, 1),
		source("total-assets.csv", catalog.TotalAssets, 1e6), source("equity.csv", catalog.Equity, 1e6),
	}
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, sources, nil)
	testkit.Must(t, err)
	return w
}

func parse(t *testing.T, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	testkit.Must(t, err)
	return value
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

func TestUSBanksMatchTheSeparateImplementationAndDtD(t *testing.T) {
	all := usBanks(t)
	run(t, all)
	unsolved := testkit.Rows(t, all, `SELECT DISTINCT note FROM latest_indicators WHERE indicator = 'dd' AND value IS NULL AND date > '2002-04' AND entity <> 'LEH'`)
	if unsolved != nil {
		t.Errorf("days without a distance: %v", unsolved)
	}

	// The other methods take too long on every day, so each case gets an entity with just its window.
	expected := testkit.ReadCSV(t, testkit.Shared(t, "expected", "us-banks-merton.csv"))[1:]
	values := testkit.ReadCSV(t, testkit.Shared(t, "data", "us-banks", "market-cap.csv"))
	load := new(testkit.Load)
	for _, row := range expected {
		if row[2] != "two-equation" {
			continue
		}
		matches(t, all, row[0], row)
		entity, date := row[0]+row[1], calendar.Date(row[1])
		end := slices.IndexFunc(values, func(day []string) bool { return day[0] == row[1] })
		for _, day := range values[end-250 : end+1] {
			load.Put(entity, calendar.Date(day[0]), items{catalog.MarketCap: 1e6 * parse(t, day[slices.Index(values[0], row[0])])})
		}
		rate := testkit.Number(t, all, "SELECT value FROM statements WHERE (entity, date) = ('ECONOMY', ?)", row[1])
		load.Put(entity, date, items{catalog.TotalLiabilities: testkit.Indicator(t, all, "default_point", row[0], date)}).
			Put(catalog.Economy, date, items{catalog.RiskFreeRate: rate})
	}
	windows := testkit.Warehouse(t)
	load.Into(t, windows)
	run(t, windows, "method=iterative")
	for _, row := range expected {
		if row[2] == "iterative" {
			matches(t, windows, row[0]+row[1], row)
		}
	}
	run(t, windows, "method=mle")
	if got := testkit.Indicator(t, windows, "asset_vol", "GS2009-01-30", "2009-01-30"); math.Abs(got-0.0484806) > 1e-6 {
		t.Errorf("by maximum likelihood, Goldman Sachs has a volatility of %v", got)
	}
}

// BenchmarkUSBanks is a whole run on 20 firms and 4,689 days: snapshot, numerics and storage.
func BenchmarkUSBanks(b *testing.B) {
	w := usBanks(b)
	for b.Loop() {
		_, err := analytics.Run(b.Context(), w, analytics.Options{Only: []string{"merton"}})
		testkit.Must(b, err)
	}
}
