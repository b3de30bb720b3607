package liquidity_test

import (
	"maps"
	"math"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

// addStatements adds month-end rows whose deposits are unlike the weekly ones, except on Fridays.
func addStatements(load *testkit.Load, code string, from, to int) {
	for month, items := range figures("statements", to) {
		if month >= from && monthEnd(month).Time().Weekday() != time.Friday {
			load.Put(code, monthEnd(month), items)
		}
	}
}

func TestEachCalendarGivesTheSameModel(t *testing.T) {
	const n = 130
	calendars := map[string]struct {
		date    func(int) calendar.Date
		perYear float64
	}{
		"fridays":             {friday, 52},
		"holidays":            {func(i int) calendar.Date { return friday(i).AddDays(map[int]int{3: -1, 6: 3, 8: -2}[i%11]) }, 52},
		"new weekday":         {func(i int) calendar.Date { return friday(i).AddDays(-2 * (i / 80)) }, 52},
		"beside statements":   {friday, 52},
		"holidays and others": {func(i int) calendar.Date { return friday(i).AddDays(map[int]int{1: -1, 53: 3}[i]) }, 52},
		"month ends":          {monthEnd, 12},
		"first of the month":  {func(i int) calendar.Date { return monthEnd(i).MonthStart(0) }, 12},
		"quarters":            {func(i int) calendar.Date { return calendar.EndOfMonth(1990, 3+3*i) }, 4},
		"fiscal quarters":     {func(i int) calendar.Date { return calendar.EndOfMonth(1990, 1+3*i) }, 4},
		"every day":           {func(i int) calendar.Date { return calendar.New(1969, 11, i) }, 365},
		"working days":        {func(i int) calendar.Date { return calendar.New(2024, 1, 1+i/5*7+i%5) }, 260},
	}
	load := new(testkit.Load)
	for code, c := range calendars {
		put(load, code, c.date, figures("A", n))
	}
	addStatements(load, "beside statements", 0, 66)
	addStatements(load, "holidays and others", 30, 66)
	w := run(t, warehouse(t, load))
	const query = "SELECT model, term, estimate FROM latest_estimates WHERE entity = ? AND (model LIKE 'garch%' OR model = 'liquidity_kupiec') ORDER BY 1, 2"
	want := testkit.Rows(t, w, query, "fridays")
	for code, c := range calendars {
		near(t, code, testkit.Estimate(t, w, "liquidity_var", code, "periods_per_year"), c.perYear, 0)
		if diff := cmp.Diff(want, testkit.Rows(t, w, query, code)); diff != "" || len(want) == 0 {
			t.Errorf("%s:\n%s", code, diff)
		}
	}
}

func TestAStatementDoesNotFillAMissingWeek(t *testing.T) {
	reports := figures("A", 130)
	reports[4] = nil // 2018-02-02, two days after a month's end
	load := put(new(testkit.Load), "A", friday, reports)
	addStatements(load, "A", 36, 66)
	near(t, "residuals", testkit.Estimate(t, run(t, warehouse(t, load)), "garch_demand", "A", "n_obs"), 128-3, 0)
}

func TestFrequencyFollowsWhatTheBankStillReports(t *testing.T) {
	load := system(monthEnd, 120, "weekly stopped", "weekly just begun", "time is monthly")
	put(load, "weekly stopped", friday, figures("A", 200))
	put(load, "weekly just begun", func(i int) calendar.Date { return friday(356 + i) }, figures("A", 9))
	put(load, "time is monthly", friday, edit(figures("A", 365), func(_ int, items testkit.Items) { delete(items, catalog.TimeDeposits) }))
	back := figures("A", 120)
	back[118] = nil
	put(load, "back after a gap", monthEnd, back)
	w := run(t, warehouse(t, load))
	for _, code := range []string{"weekly stopped", "weekly just begun", "time is monthly", "back after a gap"} {
		near(t, code, testkit.Estimate(t, w, "liquidity_var", code, "periods_per_year"), 12, 0)
		if got := testkit.Indicator(t, w, "liquidity_shortfall_95", code, monthEnd(119)); math.IsNaN(got) {
			t.Errorf("%s has no shortfall", code)
		}
	}
	near(t, "a forced frequency", testkit.Estimate(t, run(t, w, "frequency=quarterly"), "liquidity_var", "back after a gap", "periods_per_year"), 4, 0)
}

func TestAmpleWeeklyHistoryWinsOverALongerMonthlyOne(t *testing.T) {
	load := put(new(testkit.Load), "A", func(i int) calendar.Date { return friday(1080 + i) }, figures("A", 65))
	addStatements(load, "A", 0, 300)
	near(t, "periods a year", testkit.Estimate(t, run(t, warehouse(t, load)), "liquidity_var", "A", "periods_per_year"), 52, 0)
}

func TestWeeklyDepositsWithMonthlyBalances(t *testing.T) {
	load := put(new(testkit.Load), "A", friday, edit(figures("A", 158), func(_ int, items testkit.Items) {
		maps.DeleteFunc(items, func(item catalog.Item, _ float64) bool {
			return item == catalog.LiquidAssets || item == catalog.CallableLiabilities
		})
	})[:155])
	// Christmas moves the last report of 2020 to Thursday the 24th, a full week before the statement.
	load.Put("A", "2020-12-24", testkit.Items{catalog.DemandDeposits: 900, catalog.TimeDeposits: 1100})
	for month := 24; month < 72; month++ {
		load.Put("A", monthEnd(month), testkit.Items{catalog.LiquidAssets: float64(month), catalog.CallableLiabilities: 710})
	}
	w := run(t, warehouse(t, load))
	want := 2*testkit.Indicator(t, w, "deposit_var", "A", "2020-12-24") - 0.1
	near(t, "today's shortfall", testkit.Indicator(t, w, "liquidity_shortfall_now", "A", "2020-12-31"), want, 1e-12)
	near(t, "dates in the density", testkit.Estimate(t, w, "liquidity_density", "A", "n_obs"), 36, 0)
}

func TestBanksOnDifferentCalendarsShareThePool(t *testing.T) {
	// 2024-12-27 is Friday 364, and 2024-12-31 the end of month 119.
	load := system(friday, 365, "friday")
	put(load, "wednesday", func(i int) calendar.Date { return friday(i).AddDays(-2) }, figures("friday", 365))
	put(load, "monthly", monthEnd, figures("monthly", 120))
	put(load, "closed", friday, figures("closed", 363))
	w := run(t, warehouse(t, load))
	near(t, "members", testkit.Estimate(t, w, "liquidity_pool", catalog.System, "n_banks"), 3, 0)
	near(t, "unmeasured pairs", testkit.Estimate(t, w, "liquidity_pool", catalog.System, "n_unmeasured"), 0, 0)
	near(t, "the closed bank", testkit.Estimate(t, w, "liquidity_pool", "closed", "not_reporting"), 1, 0)
	near(t, "the same weeks", testkit.Estimate(t, w, "liquidity_conduct", "friday", "wednesday"), 1, 1e-3)
	near(t, "the system's index", testkit.Indicator(t, w, "liquidity_held", catalog.System, "2024-12-31"), testkit.Estimate(t, w, "liquidity_pool", catalog.System, "held"), 1e-12)
}
