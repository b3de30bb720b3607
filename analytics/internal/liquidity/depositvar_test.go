package liquidity_test

import (
	"math"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"atalaya/analytics/garch"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

// Fiorentini, Calzolari and Panattoni (1996). Their returns are in percent, and a log change is a fraction.
func TestPublishedBenchmarkThroughRun(t *testing.T) {
	load, level := new(testkit.Load), 1e9
	for week, record := range testkit.ReadCSV(t, testkit.Shared(t, "data", "benchmarks", "garch-dem-gbp.csv")) {
		if week > 0 {
			percent, err := strconv.ParseFloat(strings.TrimSpace(record[0]), 64)
			testkit.Must(t, err)
			level *= math.Exp(percent / 100)
		}
		load.Put("A", friday(week), testkit.Items{catalog.DemandDeposits: level})
	}
	w := run(t, warehouse(t, load), "ar=0")
	for term, want := range map[string][2]float64{
		"mu": {-0.00619041e-2, 0.00846212e-2}, "omega": {0.0107613e-4, 0.00285271e-4}, "alpha1": {0.153134, 0.0265228}, "beta1": {0.805974, 0.0335527},
	} {
		near(t, term, testkit.Estimate(t, w, "garch_demand", "A", term), want[0], 1e-5)
		near(t, term+"'s error", testkit.Number(t, w, "SELECT std_error FROM latest_estimates WHERE term = ?", term), want[1], 1e-5)
	}
	// The deviation is fGarch's forecast: predict(garchFit(~garch(1,1), x), 1).
	near(t, "deposit_var", testkit.Indicator(t, w, "deposit_var", "A", friday(1974)), (z95*0.3833960291+0.00619041)/100, 1e-5)
}

func TestVaRJoinsTheTwoForecasts(t *testing.T) {
	const n, z99 = 200, 2.3263478740408408
	reports := figures("A", n)
	w := run(t, warehouse(t, put(new(testkit.Load), "A", friday, reports)), "horizon=4", "var_level=0.99", "ma=1", "seasonal_ar=1", "season=4", "arch=2")
	var parts [2]float64
	var residuals [2][]float64
	for k, item := range []catalog.Item{catalog.DemandDeposits, catalog.TimeDeposits} {
		var changes []float64
		for i := 1; i < n; i++ {
			changes = append(changes, math.Log(reports[i][item]/reports[i-1][item]))
		}
		model, err := garch.Fit(changes, garch.Order{AR: 1, MA: 1, SeasonalAR: 1, Season: 4, ARCH: 2, GARCH: 1})
		testkit.Must(t, err)
		ahead, share := model.Sums(4)[149], reports[150][item]/(reports[150][catalog.DemandDeposits]+reports[150][catalog.TimeDeposits])
		parts[k], residuals[k] = share*(z99*math.Sqrt(ahead.Variance)-ahead.Mean), model.Residuals[5:]
	}
	rho := stat.Correlation(residuals[0], residuals[1], nil)
	near(t, "rho", testkit.Estimate(t, w, "liquidity_var", "A", "rho"), rho, 1e-5)
	want := math.Sqrt(parts[0]*parts[0] + parts[1]*parts[1] + 2*rho*parts[0]*parts[1])
	near(t, "deposit_var", testkit.Indicator(t, w, "deposit_var", "A", friday(150)), want, 1e-6)
	near(t, "the floor", testkit.Indicator(t, w, "liquidity_floor", "A", friday(150)), 2*want, 1e-6)
	// The first VaR needs five changes, and windows of four weeks do not overlap.
	near(t, "trials", testkit.Estimate(t, w, "liquidity_kupiec", "A", "n_obs"), (n-1-5)/4, 0)
}

func TestExponentialFallbackWorkedByHand(t *testing.T) {
	changes := []float64{0.02, -0.01, 0.03, -0.09, 0.01, 0.02, -0.02}
	load, level, variance := new(testkit.Load).Put("A", monthEnd(0), testkit.Items{catalog.TimeDeposits: 50}), 50.0, 0.0104/7
	for i, change := range changes {
		level, variance = level*math.Exp(change), 0.94*variance+0.06*change*change
		load.Put("A", monthEnd(i+1), testkit.Items{catalog.TimeDeposits: level})
	}
	w := run(t, warehouse(t, load))
	near(t, "deposit_var", testkit.Indicator(t, w, "deposit_var", "A", monthEnd(7)), z95*math.Sqrt(variance), 1e-12)
	const want = "time_deposits: the history is too short for GARCH (7 changes; min_obs is 60), so the variance is exponentially weighted"
	if got := note(t, w, "deposit_var", "A", monthEnd(7)); got != want {
		t.Errorf("the note is %q", got)
	}
	near(t, "exceedances", testkit.Estimate(t, w, "liquidity_kupiec", "A", "exceedances"), 1, 0)
	near(t, "trials", testkit.Estimate(t, w, "liquidity_kupiec", "A", "n_obs"), 6, 0)
}

func TestAwkwardBanksAffectOnlyThemselves(t *testing.T) {
	const n = 100
	load := system(monthEnd, n, "sound")
	alone := run(t, warehouse(t, system(monthEnd, n, "sound")))
	set := func(items testkit.Items, value float64) {
		items[catalog.DemandDeposits], items[catalog.TimeDeposits] = value, value
	}
	cases := map[string]struct {
		change  func(i int, items testkit.Items)
		defined bool
		note    string
	}{
		"constant":        {func(_ int, items testkit.Items) { set(items, 5) }, false, "never changes"},
		"half constant":   {func(_ int, items testkit.Items) { items[catalog.TimeDeposits] = 5 }, true, "time_deposits: the balance never changes"},
		"steady growth":   {func(i int, items testkit.Items) { set(items, math.Pow(1.01, float64(i))) }, true, "do not vary, so the variance is exponentially weighted"},
		"zero":            {func(_ int, items testkit.Items) { set(items, 0) }, false, "deposits are zero"},
		"negative":        {func(_ int, items testkit.Items) { set(items, -4) }, false, "deposits are zero"},
		"no time":         {func(_ int, items testkit.Items) { items[catalog.TimeDeposits] = 0 }, true, ""},
		"frozen":          {func(i int, items testkit.Items) { set(items, 100+float64(min(i, 20)*min(i, 20)%7)) }, true, "GARCH did not converge"},
		"late":            {func(i int, items testkit.Items) { set(items, float64(max(i-n+4, 0))) }, false, "too short for any variance (2 changes"},
		"new small kind":  {func(i int, items testkit.Items) { items[catalog.TimeDeposits] = float64(max(i-n+3, 0)) }, true, "stands for both"},
		"large kind lost": {func(i int, items testkit.Items) { loseLastTime(i == n-1, items) }, false, "time_deposits: missing on this date"},
	}
	for code, c := range cases {
		put(load, code, monthEnd, edit(figures(code, n), c.change))
	}
	w := run(t, warehouse(t, load))
	last := monthEnd(n - 1)
	for code, c := range cases {
		value, text := testkit.Indicator(t, w, "deposit_var", code, last), note(t, w, "deposit_var", code, last)
		if (value > 0) != c.defined || !strings.Contains(text, c.note) || (text == "") != (c.note == "") {
			t.Errorf("%s: %v, %q", code, value, text)
		}
		if shortfall := testkit.Indicator(t, w, "liquidity_shortfall_99", code, last); math.IsNaN(shortfall) == c.defined {
			t.Errorf("%s: shortfall %v", code, shortfall)
		}
	}
	const own = "SELECT indicator, date, value, note FROM latest_indicators WHERE entity = 'sound' ORDER BY 1, 2"
	if diff := cmp.Diff(testkit.Rows(t, alone, own), testkit.Rows(t, w, own)); diff != "" {
		t.Errorf("other banks changed a bank's results:\n%s", diff)
	}
}

func loseLastTime(last bool, items testkit.Items) {
	if items[catalog.TimeDeposits] *= 10; last {
		delete(items, catalog.TimeDeposits)
	}
}

// A jump where no change may be computed must leave no trace.
func TestNoChangeCrossesAGapOrAMerger(t *testing.T) {
	const query = `SELECT term, printf('%.5g', estimate) FROM latest_estimates WHERE model = 'garch_demand' AND entity = ? ORDER BY term`
	load := new(testkit.Load)
	for name, jump := range map[string]float64{"": 1, " with jump": 50} {
		reports := edit(figures("A", 120), func(i int, items testkit.Items) {
			if i >= 60 {
				items[catalog.DemandDeposits] *= jump
			}
		})
		put(load, "merger"+name, monthEnd, reports).Event("merger"+name, monthEnd(59).AddDays(1), catalog.Merger)
		reports[59] = nil
		put(load, "gap"+name, monthEnd, reports)
		reports[59] = testkit.Items{catalog.DemandDeposits: 0}
		put(load, "zero"+name, monthEnd, reports)
	}
	w := run(t, warehouse(t, load))
	for code, residuals := range map[string]float64{"merger": 116, "gap": 115, "zero": 115} {
		near(t, code+" residuals", testkit.Estimate(t, w, "garch_demand", code, "n_obs"), residuals, 0)
		if diff := cmp.Diff(testkit.Rows(t, w, query, code), testkit.Rows(t, w, query, code+" with jump")); diff != "" {
			t.Errorf("%s:\n%s", code, diff)
		}
	}
}

func TestAJumpThatLooksLikeAMergerIsPointedOut(t *testing.T) {
	load := system(monthEnd, 50, "steady").Event("declared", monthEnd(45), catalog.Merger)
	for code, month := range map[string]int{"recent": 45, "declared": 45, "long ago": 10} {
		put(load, code, monthEnd, edit(figures("steady", 50), func(i int, items testkit.Items) {
			if i >= month {
				items[catalog.TimeDeposits] *= 3
			}
		}))
	}
	got := testkit.Rows(t, run(t, warehouse(t, load)), "SELECT entity, note LIKE '%2018-10-31; if the bank absorbed%' FROM latest_estimates WHERE term = 'jump'")
	if diff := cmp.Diff([]string{"recent|1"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestLoadedVaRReplacesTheModel(t *testing.T) {
	load := put(system(monthEnd, 80, "fitted"), "given", monthEnd, edit(figures("given", 80), func(i int, items testkit.Items) {
		items[catalog.DepositVaR] = map[int]float64{3: -0.1, 4: 12, 79: 0.25}[i]
	}))
	load.Put("once", monthEnd(79), testkit.Items{catalog.DepositVaR: 0.1, catalog.LiquidAssets: 15, catalog.CallableLiabilities: 100})
	w := run(t, warehouse(t, load))
	near(t, "deposit_var", testkit.Indicator(t, w, "deposit_var", "given", monthEnd(79)), 0.25, 0)
	near(t, "a negative one", testkit.Indicator(t, w, "deposit_var", "given", monthEnd(3)), math.NaN(), 0)
	near(t, "today's shortfall", testkit.Indicator(t, w, "liquidity_shortfall_now", "once", monthEnd(79)), 0.05, 1e-12)
	near(t, "a shortfall from one date", testkit.Indicator(t, w, "liquidity_shortfall_95", "once", monthEnd(79)), math.NaN(), 0)
	if text := note(t, w, "deposit_var", "given", monthEnd(4)); !strings.Contains(text, "percent") {
		t.Errorf("a VaR of 12 has the note %q", text)
	}
	if diff := cmp.Diff([]string{"fitted"}, testkit.Rows(t, w, "SELECT DISTINCT entity FROM latest_estimates WHERE model LIKE 'garch%'")); diff != "" {
		t.Error(diff)
	}
}

func TestTooFewDatesAreASkip(t *testing.T) {
	december := func(year int) calendar.Date { return calendar.New(2000+year, 12, 31) }
	for _, load := range []*testkit.Load{system(monthEnd, 1, "A", "B"), system(friday, 6, "A"), system(december, 20, "A")} {
		if reason := attempt(t, warehouse(t, load)); !strings.Contains(reason, "7 consecutive weeks, months or quarters") {
			t.Errorf("the reason is %q", reason)
		}
	}
	if reason := attempt(t, warehouse(t, system(monthEnd, 20, "A")), "frequency=weekly"); !strings.Contains(reason, "liquidity.frequency") {
		t.Errorf("the reason is %q", reason)
	}
}
