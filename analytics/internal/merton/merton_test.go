package merton_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/analytics"
	"atalaya/analytics/merton"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

type items = testkit.Items

const start calendar.Date = "2024-01-01"

func run(t *testing.T, w *store.Warehouse, set ...string) {
	t.Helper()
	for i := range set {
		set[i] = "merton." + set[i]
	}
	summary, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"merton"}, Set: set})
	testkit.Must(t, err)
	if skipped := summary.Analyses[0].Skipped; skipped != "" {
		t.Fatal(skipped)
	}
}

func withRate(rate float64) *testkit.Load {
	return new(testkit.Load).Put(catalog.Economy, start, items{catalog.RiskFreeRate: rate})
}

func expect(t *testing.T, w *store.Warehouse, indicator, entity string, date calendar.Date, want float64) {
	t.Helper()
	if got := testkit.Indicator(t, w, indicator, entity, date); !testkit.Near(got, want, 1e-9) {
		t.Errorf("%s of %s on %s = %v, want %v", indicator, entity, date, got, want)
	}
}

// known has assets of 140 and a volatility of 0.25, against a debt of 100 at 5%.
func known(unit float64) items {
	return items{catalog.MarketCap: 45.63363370957471 * unit, catalog.EquityVolatility: 0.7306450094667433, catalog.TotalLiabilities: 100 * unit}
}

func TestSystemFiguresCoverBanksOnly(t *testing.T) {
	w := testkit.Warehouse(t)
	hull := items{catalog.MarketCap: 3, catalog.EquityVolatility: 0.8, catalog.TotalLiabilities: 10, catalog.CDSBP: 120}
	load := withRate(0.05).Put("A", start, known(1)).Put("B", start, known(1e6)).Put("C", start, hull)
	load.Kind, hull[catalog.CDSBP] = catalog.Counterparty, 900
	load.Put("X", start, hull)
	load.Kind = catalog.Firm
	load.Put("F", start, hull).Into(t, w)
	run(t, w)

	distance := (math.Log(1.4) + 0.05 - 0.25*0.25/2) / 0.25
	c, err := merton.TwoEquation(merton.Day{Equity: 3, Debt: 10, Rate: 0.05}, 0.8, 1)
	testkit.Must(t, err)
	expect(t, w, "asset_value", "B", start, 140e6)
	expect(t, w, "asset_vol", "B", start, 0.25)
	expect(t, w, "pd", "B", start, testkit.Indicator(t, w, "pd", "A", start))
	expect(t, w, "dd", "X", start, c.Distance)
	expect(t, w, "dd", "F", start, c.Distance)
	for indicator, want := range map[string]float64{
		"dd": (2*distance + c.Distance) / 3, "dd_median": distance, "dd_p25": (distance + c.Distance) / 2, "dd_banks": 3,
		"dd_weighted":   (140000140*distance + c.Assets*c.Distance) / (140000140 + c.Assets),
		"asset_cover":   (140000140 + c.Assets) / 100000110,
		"cds_pd_median": 1 - math.Exp(-0.02),
	} {
		expect(t, w, indicator, catalog.System, start, want)
	}
}

func TestSpreadsAloneSuffice(t *testing.T) {
	w := testkit.Warehouse(t)
	new(testkit.Load).Put("A", start, items{catalog.CDSBP: 300}).Put("B", start, items{catalog.CDSBP: 0}).Into(t, w)
	run(t, w, "cds_recovery=0.25", "horizon_years=5")
	expect(t, w, "cds_pd", "A", start, 1-math.Exp(-0.2))
	expect(t, w, "cds_pd", "B", start, math.NaN())
}

func TestTheDefaultPoint(t *testing.T) {
	w := testkit.Warehouse(t)
	load := withRate(0).
		Put("A", start, items{catalog.TotalAssets: 130, catalog.Equity: 10, catalog.ShortTermDebt: 50}).
		Put("A", "2024-03-31", items{catalog.TotalLiabilities: 200, catalog.ShortTermDebt: 50, catalog.LongTermDebt: 100})
	for _, date := range []calendar.Date{"2024-03-30", "2024-03-31", "2024-04-30", "2025-05-05", "2025-05-06"} {
		load.Put("A", date, items{catalog.MarketCap: 10, catalog.EquityVolatility: 0.3})
	}
	load.Into(t, w)
	for setting, want := range map[string]string{
		"method=two-equation":       "120 110 110 110 NULL",
		"long_term_weight=0.5":      "120 100 100 100 NULL",
		"default_point=liabilities": "120 200 200 200 NULL",
		"publication_lag_days=30":   "120 120 110 110 NULL",
	} {
		run(t, w, setting)
		if got := testkit.Rows(t, w, "SELECT value FROM latest_indicators WHERE indicator = 'default_point' ORDER BY date"); strings.Join(got, " ") != want {
			t.Errorf("%s: %v, want %s", setting, got, want)
		}
	}
}

func TestVolatilityComesFromThePriceOfAShare(t *testing.T) {
	w := testkit.Warehouse(t)
	load := withRate(0.02)
	for _, entity := range []string{"issuer", "no price", "no cap"} {
		load.Put(entity, start, items{catalog.TotalLiabilities: 1000})
	}
	load.Put("no cap", start, items{catalog.SharesOutstanding: 7})
	for i, price := range []float64{50, 10, 11, 10, 12} {
		date := start.AddDays(i)
		load.Put("issuer", date, items{catalog.SharePrice: price, catalog.MarketCap: price * float64(1+i)}).
			Put("no price", date, items{catalog.MarketCap: 7 * price}).Put("no cap", date, items{catalog.SharePrice: price})
	}
	load.Into(t, w)
	run(t, w, "window=3")
	const last = "2024-01-05"
	for _, entity := range []string{"issuer", "no price", "no cap"} {
		expect(t, w, "equity_vol", entity, last, 2.25420324291) // R: sd(diff(log(c(10, 11, 10, 12)))) * sqrt(252)
	}
	expect(t, w, "dd", "no cap", last, testkit.Indicator(t, w, "dd", "no price", last))
}

func TestWhereThereIsNoAnswerANoteSaysWhy(t *testing.T) {
	w := testkit.Warehouse(t)
	load := withRate(-0.01)
	const last calendar.Date = "2024-06-28"
	add := func(entity string, statement calendar.Date, debt float64, days, step int, value func(back int) float64) {
		load.Put(entity, statement, items{catalog.TotalLiabilities: debt})
		for back := range days {
			load.Put(entity, last.AddDays(-back*step), items{catalog.MarketCap: value(back)})
		}
	}
	moving := func(back int) float64 { return 10 + float64(back%3) }
	add("sound", start, 100, 6, 1, moving)
	add("delisted", start, 100, 9, 1, func(back int) float64 { return moving(back) * float64(min(back, 1)) })
	add("still", start, 100, 6, 1, func(int) float64 { return 10 })
	add("stale", "2022-12-31", 100, 6, 1, moving)
	add("unpublished", "2024-06-30", 100, 6, 1, moving)
	add("no debt", start, 0, 6, 1, moving)
	add("new", start, 100, 5, 1, moving)
	add("monthly", start, 100, 6, 30, moving)
	add("thin", start, 100, 6, 5, moving)
	load.Into(t, w)
	for _, method := range []string{"two-equation", "iterative", "mle"} {
		run(t, w, "window=5", "method="+method)
		got := testkit.Rows(t, w, "SELECT entity, value IS NULL, note FROM latest_indicators WHERE (indicator, date) = ('dd', ?) ORDER BY entity", string(last))
		want := []string{
			"SYSTEM|0|NULL",
			"delisted|1|the market value is zero or less, as of a delisted share",
			"monthly|1|the window's prices are too far apart for merton.periods_per_year; set it to 52 for weekly prices or 12 for monthly",
			"new|1|there are fewer returns so far than merton.window",
			"no debt|1|the default point is zero or less",
			"sound|0|NULL",
			"stale|1|the last statement is over 400 days old",
			"still|1|the price did not move in the window",
			"thin|0|the window has gaps, which overstate the volatility",
			"unpublished|1|no statement with liabilities had been published by this day",
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", method, diff)
		}
	}
}

// randomMarket has gaps, zeros and items that come and go. It keeps what is dated up to until.
func randomMarket(t *testing.T, seed uint64, until calendar.Date) *store.Warehouse {
	random, load := rand.New(rand.NewPCG(seed, 0)), withRate(0.01)
	for i := range 100 {
		date := start.AddDays(i)
		for _, entity := range []string{"A", "B", catalog.Economy} {
			figures := items{}
			maybe := func(item catalog.Item, chance, value float64) {
				if random.Float64() < chance && (entity == catalog.Economy) == (item == catalog.RiskFreeRate) {
					figures[item] = value
				}
			}
			maybe(catalog.MarketCap, 0.8, 10+random.Float64())
			maybe(catalog.MarketCap, 0.03, 0)
			maybe(catalog.SharePrice, float64(i-30)/50, 5+random.Float64())
			maybe(catalog.SharesOutstanding, 0.05, 2)
			maybe(catalog.EquityVolatility, 0.1, 0.4)
			maybe(catalog.CDSBP, 0.5, 300*random.Float64())
			maybe(catalog.TotalLiabilities, 0.15, 100+20*random.Float64())
			maybe(catalog.RiskFreeRate, 0.3, 0.1*random.Float64()-0.02)
			if date <= until && len(figures) > 0 {
				load.Put(entity, date, figures)
			}
		}
	}
	w := testkit.Warehouse(t)
	load.Into(t, w)
	return w
}

const resultsSQL = "SELECT entity, date, indicator, value, note FROM latest_indicators WHERE date <= ? ORDER BY 1, 2, 3"

func TestNothingDatedLaterAffectsADay(t *testing.T) {
	for seed := range uint64(6) {
		cut := start.AddDays(35 + 9*int(seed))
		var results [2][]string
		for i, until := range []calendar.Date{cut, calendar.Latest} {
			w := randomMarket(t, seed, until)
			run(t, w, "window=10", "method="+[]string{"two-equation", "iterative", "mle"}[seed%3], fmt.Sprint("publication_lag_days=", seed))
			results[i] = testkit.Rows(t, w, resultsSQL, string(cut))
		}
		if diff := cmp.Diff(results[0], results[1]); diff != "" || !slices.ContainsFunc(results[0], func(row string) bool { return strings.Contains(row, "dd_median") }) {
			t.Errorf("seed %d: %d results; %s", seed, len(results[0]), diff)
		}
	}
}

func TestMonthlyResultsAreThoseOfTheLastTradingDay(t *testing.T) {
	w := randomMarket(t, 7, calendar.Latest)
	run(t, w, "window=10", "method=iterative")
	want := testkit.Rows(t, w, `SELECT entity, date, value FROM latest_indicators WHERE indicator = 'dd' AND (entity, date) IN (
		SELECT entity, max(date) FROM latest_indicators WHERE indicator = 'default_point' GROUP BY entity, substr(date, 1, 7)) ORDER BY 1, 2`)
	run(t, w, "window=10", "method=iterative", "frequency=monthly")
	got := testkit.Rows(t, w, "SELECT entity, date, value FROM latest_indicators WHERE indicator = 'dd' AND entity <> 'SYSTEM' ORDER BY 1, 2")
	if diff := cmp.Diff(want, got); diff != "" || len(got) != 8 {
		t.Errorf("%d rows; %s", len(got), diff)
	}
	if banks := testkit.Rows(t, w, "SELECT value FROM latest_indicators WHERE indicator = 'dd_banks'"); strings.Join(banks, " ") != "2 2 2 2" {
		t.Errorf("the system has %v banks by month", banks)
	}
}
