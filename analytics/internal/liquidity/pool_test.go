package liquidity_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/testkit"
)

func TestPoolWorkedByHand(t *testing.T) {
	const n = 70
	last := monthEnd(n - 1)
	load := system(monthEnd, n, "A")
	// Today is by far B's worst date, so today's shortfall is its need.
	b := figures("B", n)
	b[n-1][catalog.LiquidAssets] = 0
	put(load, "B", monthEnd, b).Declare("B", record.Facts{Name: "Banco Dos"})
	put(load, "liquid", monthEnd, edit(figures("liquid", n), func(_ int, items testkit.Items) { items[catalog.LiquidAssets] = items[catalog.CallableLiabilities] }))
	put(load, "new", func(i int) calendar.Date { return monthEnd(n - 2 + i) }, figures("new", 2))
	put(load, "deposits only", monthEnd, edit(figures("C", n), func(_ int, items testkit.Items) { delete(items, catalog.LiquidAssets) }))
	w := run(t, warehouse(t, load), "multiple=3", "conduct=[{banks = ['a', 'banco dos'], adjustment = 0.05}, {banks = ['A', 'new'], adjustment = 1}]")
	value := func(indicator, entity string) float64 { return testkit.Indicator(t, w, indicator, entity, last) }

	var levels, changes [2][]float64
	for k, code := range []string{"A", "B"} {
		for i, items := range figures(code, n) {
			if levels[k] = append(levels[k], items[catalog.DemandDeposits]+items[catalog.TimeDeposits]); i > 0 {
				changes[k] = append(changes[k], math.Log(levels[k][i]/levels[k][i-1]))
			}
		}
	}
	a, liquid := figures("A", n)[n-1], figures("liquid", n)[n-1][catalog.CallableLiabilities]
	total := a[catalog.CallableLiabilities] + b[n-1][catalog.CallableLiabilities] + liquid
	x := a[catalog.CallableLiabilities] / total * value("liquidity_shortfall_95", "A")
	y := b[n-1][catalog.CallableLiabilities] / total * value("liquidity_shortfall_now", "B")
	pool := func(series [2][]float64) float64 {
		return math.Sqrt(x*x + y*y + 2*x*y*(stat.Correlation(series[0], series[1], nil)+0.05))
	}
	for indicator, want := range map[string]float64{
		"liquidity_individual_95": x + y, "liquidity_individual_95_money": (x + y) * total,
		"liquidity_pool_95": pool(levels), "liquidity_pool_95_money": pool(levels) * total,
		"liquidity_pool_95_total": pool(levels) + (a[catalog.LiquidAssets]+liquid)/total,
		"liquidity_other_pool_95": pool(changes),
	} {
		near(t, indicator, value(indicator, catalog.System), want, 1e-10)
	}
	near(t, "the new bank", testkit.Estimate(t, w, "liquidity_pool", "new", "no_var"), 1, 0)
	near(t, "the bank without balances", testkit.Estimate(t, w, "liquidity_pool", "deposits only", "no_balances"), 1, 0)
	near(t, "adjustments applied", testkit.Estimate(t, w, "liquidity_pool", catalog.System, "n_adjusted"), 1, 0)
	near(t, "coverage", testkit.Estimate(t, w, "liquidity_pool", catalog.System, "coverage"), total/(total+figures("new", 2)[1][catalog.CallableLiabilities]), 1e-12)

	run(t, w, "multiple=3", "pool_correlation=changes", "conduct=[{banks = ['A', 'B'], adjustment = 0.05}]")
	near(t, "the pool in changes", value("liquidity_pool_95", catalog.System), pool(changes), 1e-10)
	near(t, "the other pool", value("liquidity_other_pool_95", catalog.System), pool(levels), 1e-10)
}

func TestNeedBeyondAllLiabilitiesIsMeasured(t *testing.T) {
	load := new(testkit.Load)
	for i := range 6 {
		load.Put("erratic", monthEnd(i), testkit.Items{catalog.DepositVaR: 0.75, catalog.LiquidAssets: 0, catalog.CallableLiabilities: 10})
		load.Put("calm", monthEnd(i), testkit.Items{catalog.DepositVaR: 0.25, catalog.LiquidAssets: 0, catalog.CallableLiabilities: 20})
	}
	near(t, "the excess", testkit.Estimate(t, run(t, warehouse(t, load)), "liquidity_pool", catalog.System, "excess_95"), 5.0/25, 1e-12)
}

func TestContradictoryExpertsAreRepaired(t *testing.T) {
	w := run(t, warehouse(t, system(monthEnd, 30, "A", "B", "C")),
		"conduct=[{banks = ['A', 'B'], adjustment = -2}, {banks = ['A', 'C'], adjustment = -2}, {banks = ['B', 'C'], adjustment = -2}]")
	near(t, "the least correlation of three", testkit.Estimate(t, w, "liquidity_conduct", "C", "A"), -0.5, 1e-6)
	near(t, "the repair", testkit.Estimate(t, w, "liquidity_pool", catalog.System, "repair_largest"), 0.5, 1e-6)
}

func TestBadSettings(t *testing.T) {
	for setting, want := range map[string]string{
		"arch=0": "needs liquidity.arch", "conduct=[{banks = ['001']}]": "name two different", "density=kernel": "not one of", "draws=1e9": "out of range",
	} {
		if err := (analytics.Options{Set: []string{"liquidity." + setting}}).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", setting, err)
		}
	}
}

func TestEveryIndicatorIsDerivedFromKnownNames(t *testing.T) {
	_, outputs := analytics.Internal().Catalog()
	for _, output := range outputs {
		if output.Analysis != "liquidity" {
			continue
		}
		formulas := map[string]bool{}
		for _, indicator := range output.Indicators {
			d, err := analytics.Internal().Derive(result.Run{}, result.Key{Indicator: indicator.Name, Entity: catalog.System, Date: "2024-12-31"})
			testkit.Must(t, err)
			if formulas[d.Formula] || len(d.Inputs) == 0 {
				t.Errorf("%s has no derivation of its own: %+v", indicator.Name, d)
			}
			formulas[d.Formula] = true
			for _, input := range d.Inputs {
				if input.Indicator != "" && !output.Declares(input.Indicator) {
					t.Errorf("%s reads the unknown %s", indicator.Name, input.Indicator)
				}
			}
		}
	}
}

func benchmarkRun(b *testing.B, banks, periods int, date func(int) calendar.Date) {
	var codes []string
	for i := range banks {
		codes = append(codes, fmt.Sprintf("B%04d", i))
	}
	w := warehouse(b, system(date, periods, codes...))
	for b.Loop() {
		run(b, w, "draws=100000")
	}
}

// BenchmarkPaperSystem is a whole run, stored, on a synthetic system of the paper's size.
func BenchmarkPaperSystem(b *testing.B) { benchmarkRun(b, 21, 380, friday) }

// BenchmarkManyBanks is a fifth of a national history, in which every bank needs the pool.
func BenchmarkManyBanks(b *testing.B) {
	benchmarkRun(b, 1000, 100, func(i int) calendar.Date { return calendar.EndOfMonth(2000, 3+3*i) })
}
