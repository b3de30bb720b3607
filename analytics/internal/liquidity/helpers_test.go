package liquidity_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"atalaya/analytics"
	"atalaya/analytics/internal/work"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

const z95 = 1.6448536269514722

func friday(week int) calendar.Date { return calendar.New(2018, 1, 5+7*week) }

func monthEnd(month int) calendar.Date { return calendar.EndOfMonth(2015, 1+month) }

// walk returns levels whose log changes are AR(1) with GARCH(1,1) errors.
func walk(random *rand.Rand, n int, deviation float64) []float64 {
	levels, change, h := []float64{1000}, 0.0, 1.0
	for len(levels) < n {
		e := math.Sqrt(h) * random.NormFloat64()
		change, h = 0.001-0.2*change+deviation*e, 0.1+0.15*e*e+0.75*h
		levels = append(levels, levels[len(levels)-1]*math.Exp(change))
	}
	return levels
}

// figures returns a synthetic bank's reports. They depend on its code alone.
func figures(code string, n int) []testkit.Items {
	random := rand.New(work.Stream(7, code, 0))
	demand, time, index := walk(random, n, 0.04), walk(random, n, 0.02), 0.1
	reports := make([]testkit.Items, n)
	for i := range reports {
		index = 0.1 * math.Pow(index/0.1, 0.9) * math.Exp(0.15*random.NormFloat64())
		callable := 1.2 * (demand[i] + time[i])
		reports[i] = testkit.Items{
			catalog.DemandDeposits: demand[i], catalog.TimeDeposits: time[i], catalog.CallableLiabilities: callable, catalog.LiquidAssets: index * callable,
		}
	}
	return reports
}

// put adds the reports that are not nil.
func put(load *testkit.Load, code string, date func(int) calendar.Date, reports []testkit.Items) *testkit.Load {
	for i, items := range reports {
		if items != nil {
			load.Put(code, date(i), items)
		}
	}
	return load
}

func system(date func(int) calendar.Date, n int, codes ...string) *testkit.Load {
	load := new(testkit.Load)
	for _, code := range codes {
		put(load, code, date, figures(code, n))
	}
	return load
}

// edit applies a change to each report.
func edit(reports []testkit.Items, change func(i int, items testkit.Items)) []testkit.Items {
	for i, items := range reports {
		change(i, items)
	}
	return reports
}

func warehouse(t testing.TB, load *testkit.Load) *store.Warehouse {
	t.Helper()
	w := testkit.Warehouse(t)
	load.Into(t, w)
	return w
}

// attempt runs the analysis with few draws, unless the settings say otherwise, and returns why it was skipped.
func attempt(t testing.TB, w *store.Warehouse, settings ...string) string {
	t.Helper()
	options := analytics.Options{Only: []string{"liquidity"}, Set: []string{"liquidity.draws=2000"}}
	for _, setting := range settings {
		options.Set = append(options.Set, "liquidity."+setting)
	}
	summary, err := analytics.Run(t.Context(), w, options)
	testkit.Must(t, err)
	return summary.Analyses[0].Skipped
}

func run(t testing.TB, w *store.Warehouse, settings ...string) *store.Warehouse {
	t.Helper()
	if reason := attempt(t, w, settings...); reason != "" {
		t.Fatal(reason)
	}
	return w
}

func note(t testing.TB, w *store.Warehouse, indicator, entity string, date calendar.Date) string {
	t.Helper()
	return testkit.Rows(t, w, "SELECT group_concat(coalesce(note, '')) FROM latest_indicators WHERE (indicator, entity, date) = (?, ?, ?)", indicator, entity, string(date))[0]
}

func near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !testkit.Near(got, want, tolerance) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func expect(t *testing.T, w *store.Warehouse, answers map[string]string) {
	t.Helper()
	for query, want := range answers {
		if got := testkit.Rows(t, w, query)[0]; got != want {
			t.Errorf("%s\ngives %s, want %s", query, got, want)
		}
	}
}
