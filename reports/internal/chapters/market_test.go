package chapters

import (
	"fmt"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/reports/internal/doc"
)

// marketCase is a warehouse, and what one chapter must say of it.
type marketCase struct {
	load   *testkit.Load
	set    []string
	light  doc.Light
	en, es []string
}

func (c marketCase) check(t *testing.T, write func(*edition) content) {
	w := testkit.Warehouse(t)
	c.load.Into(t, w)
	_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"ratios", "iis", "credit_var"}, Set: append(c.set, "credit_var.draws=20000")})
	testkit.Must(t, err)
	for language, phrases := range map[string][]string{"en": c.en, "es": c.es} {
		body := write(editionOf(t, w, language, false))
		wantPhrases(t, fmt.Sprint(body), phrases...)
		got := doc.NoLight
		for _, signal := range body.signals {
			got = signal.Light
		}
		if got != c.light {
			t.Errorf("the light is %v, want %v", got, c.light)
		}
	}
	if text := fmt.Sprint(write(editionOf(t, w, "en", true))); strings.Contains(text, "Alfa") || strings.Contains(text, "BBB") {
		t.Errorf("anonymised, it says: %s", text)
	}
}

const yearEnd calendar.Date = "2025-12-31"

// quoted adds an entity whose distance to default is about 1 / volatility.
func quoted(load *testkit.Load, name string, date calendar.Date, assets, volatility float64) *testkit.Load {
	return load.Put(catalog.Economy, "2024-01-01", testkit.Items{catalog.RiskFreeRate: 0.01}).
		Put(name, min(date, yearEnd), testkit.Items{catalog.TotalAssets: assets, catalog.Equity: assets / 10}).
		Put(name, date, testkit.Items{catalog.MarketCap: assets / 10, catalog.EquityVolatility: volatility})
}

func TestTheMertonChapterFollowsTheNumbers(t *testing.T) {
	pair := quoted(quoted(quoted(quoted(new(testkit.Load), "Alfa", "2024-12-31", 10, 0.2), "Alfa", yearEnd, 10, 0.8), "Beta", "2024-12-31", 90, 0.2), "Beta", yearEnd, 90, 0.2)
	pair.Put("Alfa", yearEnd, testkit.Items{catalog.CDSBP: 100}).Put("Beta", yearEnd, testkit.Items{catalog.CDSBP: 50})
	for name, c := range map[string]marketCase{
		"one day": {load: quoted(new(testkit.Load), "Alfa", yearEnd, 10, 0.8), light: doc.Red, en: []string{"One bank (100.0% of assets) has a distance below 2."}},
		"a fall": {
			load: pair, light: doc.Amber,
			en: []string{"distance to default fell to", "Alfa is nearest to default", "The largest fall over the year was at Alfa", "in 1 of the 2 cases"},
			es: []string{"La menor distancia es la de Alfa", "Un banco (10,0 % de los activos)"},
		},
		"prices after the statements": {
			load: quoted(quoted(new(testkit.Load), "Alfa", "2026-02-10", 1, 0.8), "Beta", "2026-02-10", 99, 0.2), light: doc.Green,
			en: []string{"(Feb 2026)", "One bank (1.0% of assets)"},
		},
		"counterparties only": {
			load: quoted(&testkit.Load{Kind: catalog.Counterparty}, "Alfa", yearEnd, 10, 0.8),
			en:   []string{"The median counterparty’s distance", "No domestic bank"},
		},
		"spreads only": {
			load: new(testkit.Load).Put("Alfa", yearEnd, testkit.Items{catalog.CDSBP: 600}), light: doc.Red,
			en: []string{"implied by CDS stood at 9.52%"}, es: []string{"se basa en las primas"},
		},
		"a collapse": {load: quoted(new(testkit.Load), "Alfa", yearEnd, 10, 5), light: doc.Red, en: []string{"the share price has collapsed"}},
		"no answer":  {load: quoted(new(testkit.Load), "Alfa", yearEnd, 10, 0), en: []string{"Needs a series of changing share prices"}},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, writeMerton) })
	}
}

// swinging adds a bank with these reserves in the months up to the year's end.
func swinging(load *testkit.Load, name string, assets, equityShare float64, reserves ...float64) *testkit.Load {
	load.Basis = catalog.Period
	for i, amount := range reserves {
		date := yearEnd.MonthEnd(i + 1 - len(reserves))
		load.Put(catalog.Economy, date, testkit.Items{catalog.RepoRate: 0.1}).Put(name, date, testkit.Items{
			catalog.TotalAssets: assets, catalog.Equity: equityShare * assets, catalog.Deposits: assets / 2, catalog.Reserves: amount, catalog.InterestExpense: assets / 500,
		})
	}
	return load
}

func TestTheIISChapterFollowsTheNumbers(t *testing.T) {
	calm := func() *testkit.Load { return swinging(new(testkit.Load), "Beta", 90, 0.1, 10, 11, 12) }
	for name, c := range map[string]marketCase{
		"none": {load: calm(), light: doc.Green, en: []string{"No bank had an episode"}, es: []string{"Ningún banco registró"}},
		"one": {
			load: swinging(calm(), "Alfa", 10, 0.1, 10, 11, 1), light: doc.Amber,
			en: []string{"In December 2025 there was one, at Alfa.", "One bank (10.0% of assets) has an episode."}, es: []string{"hubo uno, en Alfa"},
		},
		"many": {
			load: swinging(swinging(calm(), "Alfa", 30, -0.1, make([]float64, 26)...), "Gamma", 30, 0.1, 10, 11, 1), light: doc.Red,
			en: []string{"Two banks had an episode", "13 episodes at two banks, against 12 episodes", "the bank with most episodes is Alfa", "The deepest episode was at Gamma"},
			es: []string{"Dos bancos registraron"},
		},
		"no answer": {load: swinging(new(testkit.Load), "Alfa", 10, 0.1, 5, 5, 5), en: []string{"Needs three consecutive"}},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, writeIIS) })
	}
}

func TestTheCreditChapterFollowsTheNumbers(t *testing.T) {
	placed := func(pd float64, rating string) *testkit.Load {
		return (&testkit.Load{Kind: catalog.Counterparty}).
			Put("Alfa", yearEnd, testkit.Items{catalog.Exposure: 30, catalog.DefaultProbability: pd}).Declare("Alfa", record.Facts{Rating: rating}).
			Put("Beta", yearEnd, testkit.Items{catalog.Exposure: 70, catalog.DefaultProbability: 0})
	}
	for name, c := range map[string]marketCase{
		"calm": {load: placed(0.001, ""), light: doc.Green, en: []string{"is zero and says little", "those placements alone", "could not be checked", "assumes a correlation of 0.50"}},
		"downgraded": {
			load: placed(0.001, "BBB"), light: doc.Amber,
			en: []string{"One counterparty is rated below the minimum.", "Beta has no international rating"}, es: []string{"Alfa mantiene colocaciones sin alcanzar"},
		},
		"stressed": {load: placed(0.05, "AA"), light: doc.Amber, en: []string{"VaR would be 18.00%, above the limit", "Alfa accounts for the largest part"}},
		"over the limit": {
			load: placed(0.05, "AA"), set: []string{"credit_var.lgd=0.80004", "credit_var.reserves_total=300"}, light: doc.Red,
			en: []string{"is 8.0004% of reserves, above the limit of 8%", "33.3% of international reserves"},
		},
		"a likely default that costs nothing": {
			load: placed(0.5, "AA"), set: []string{"credit_var.lgd=0", "credit_var.stress_lgd=0"}, light: doc.Amber,
			en: []string{"is 0.00% of reserves", "Alfa has a probability of default above 5%."},
		},
		"equal split": {
			load: (&testkit.Load{Kind: catalog.Counterparty}).Put("Alfa", yearEnd, testkit.Items{catalog.DefaultProbability: 0.001}).
				Put("Beta", "2025-01-31", testkit.Items{catalog.DefaultProbability: 0.001}),
			light: doc.Green, en: []string{"35.0% of reserves is with one bank. One more"},
		},
	} {
		t.Run(name, func(t *testing.T) { c.check(t, writeCredit) })
	}
}

func TestTheWeeklyFloorRaisesNoAlarmOnMonthlyData(t *testing.T) {
	for _, c := range []struct {
		days     int
		multiple string
		alarm    bool
	}{{7, "2", true}, {0, "2", false}, {0, "1.5", true}} {
		w, load := testkit.Warehouse(t), new(testkit.Load)
		for i := range 12 {
			date, deposits := yearEnd.MonthEnd(-i), 100+10*float64(i%2)
			if c.days > 0 {
				date = yearEnd.AddDays(-i * c.days)
			}
			load.Put("Alfa", date, testkit.Items{catalog.DemandDeposits: deposits, catalog.CallableLiabilities: deposits, catalog.LiquidAssets: 1})
		}
		load.Into(t, w)
		body, _ := writeBoth(t, w, liquidityChapter, "liquidity", "liquidity.draws=1000", "liquidity.multiple="+c.multiple)
		if (body.signals[0].Light == doc.Red) != c.alarm || (len(body.watch) == 1) != c.alarm {
			t.Errorf("%+v: the light is %v, and the watch list %v", c, body.signals[0].Light, body.watch)
		}
	}
}
