package liquidity_test

import (
	"math"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"atalaya/analytics"
	"atalaya/analytics/internal/stats"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

const dates = 48

// calmBank has a loaded VaR, and variables so far from 0 and from twice their maxima that no draw is redrawn.
func calmBank(t *testing.T) (w *store.Warehouse, index, value []float64) {
	load := new(testkit.Load)
	for i := range dates {
		index, value = append(index, 0.2+0.03*math.Sin(float64(i))), append(value, 0.09-0.01*math.Sin(float64(i))+0.002*float64(i%5))
		load.Put("A", monthEnd(i), testkit.Items{catalog.LiquidAssets: 500 * index[i], catalog.CallableLiabilities: 500, catalog.DepositVaR: value[i]})
	}
	return warehouse(t, load), index, value
}

// With Gaussian kernels the shortfall is a mixture of normals: one for each date, or for each pair of dates if
// the variables are drawn on their own. With the normal density it is one normal.
func TestPercentilesMatchTheClosedForm(t *testing.T) {
	w, index, value := calmBank(t)
	var joint, apart []float64
	for i := range dates {
		joint = append(joint, 2*value[i]-index[i])
		for j := range dates {
			apart = append(apart, 2*value[i]-index[j])
		}
	}
	spread := math.Hypot(2*stat.StdDev(value, nil), stat.StdDev(index, nil))
	for _, c := range []struct {
		settings  string
		centres   []float64
		deviation float64
	}{
		{"", joint, spread * math.Pow(dates, -1.0/6)},
		{"conditional=true", joint, spread * math.Pow(dates, -1.0/6)},
		{"joint=false", apart, spread * math.Pow(4.0/(3*dates), 1.0/5)},
		{"variables=levels", joint, spread * math.Pow(4.0/(5*dates), 1.0/7)},
		{"variables=levels joint=false", apart, spread * math.Pow(4.0/(3*dates), 1.0/5)},
		{"density=normal", []float64{stat.Mean(joint, nil)}, stat.StdDev(joint, nil)},
	} {
		run(t, w, append(strings.Fields(c.settings), "draws=200000")...)
		above := func(x float64) (p float64) {
			for _, centre := range c.centres {
				p += stats.NormalCDF((centre-x)/c.deviation) / float64(len(c.centres))
			}
			return p
		}
		check := func(what string, got, want float64) {
			if !(math.Abs(got-want) < 4*math.Sqrt(want*(1-want)/200000)) {
				t.Errorf("%s, %s: a share of %v, want %v", c.settings, what, got, want)
			}
		}
		near(t, "redrawn", testkit.Estimate(t, w, "liquidity_density", "A", "redrawn"), 0, 0)
		check("breaches", testkit.Indicator(t, w, "breach_probability", "A", monthEnd(dates-1)), above(0))
		for level, tail := range map[string]float64{"90": 0.1, "95": 0.05, "99": 0.01} {
			if c.settings == "conditional=true" {
				tail *= above(0)
			}
			check(level, above(testkit.Indicator(t, w, "liquidity_shortfall_"+level, "A", monthEnd(dates-1))), tail)
		}
	}
}

func TestEveryDensity(t *testing.T) {
	w, _, _ := calmBank(t)
	shortfall := func(settings ...string) float64 {
		return testkit.Indicator(t, run(t, w, append(settings, "draws=20000")...), "liquidity_shortfall_90", "A", monthEnd(dates-1))
	}
	gaussian := shortfall()
	for density, tests := range map[string]float64{"epanechnikov": 0, "uniform": 0, "normal": 2, "gamma": 2} {
		if got := shortfall("density=" + density); got == gaussian || math.Abs(got-gaussian) > 0.01 {
			t.Errorf("%s gives %v, and the Gaussian kernel %v", density, got, gaussian)
		}
		near(t, density+"'s tests of fit", testkit.Number(t, w, "SELECT count(*) FROM latest_estimates WHERE term IN ('liquidity_index.p_value', 'deposit_var.p_value')"), tests, 0)
	}
	near(t, "with no breach", shortfall("conditional=true", "multiple=0.1"), math.NaN(), 0)
	near(t, "the pool with no breach", testkit.Indicator(t, w, "liquidity_pool_99", catalog.System, monthEnd(dates-1)), 0, 0)
}

// The index is uniform on 0 to h√3 once negative draws are redrawn, as all but one of its values are 0.
func TestDrawsOutOfBoundsAreRedrawn(t *testing.T) {
	load := new(testkit.Load)
	for i := range 100 {
		load.Put("A", monthEnd(i), testkit.Items{catalog.LiquidAssets: float64(i / 99), catalog.CallableLiabilities: 1, catalog.DepositVaR: 0.1})
		load.Put("negative", monthEnd(i), testkit.Items{catalog.LiquidAssets: -float64(1 + i), catalog.CallableLiabilities: 1, catalog.DepositVaR: 0.1})
		load.Put("no liabilities", monthEnd(i), testkit.Items{catalog.LiquidAssets: 1, catalog.CallableLiabilities: 0, catalog.DepositVaR: 0.1})
	}
	w := run(t, warehouse(t, load), "density=uniform", "draws=50000")
	reach := math.Sqrt(3) * 0.1 * math.Pow(100, -1.0/6)
	near(t, "the shortfall", testkit.Indicator(t, w, "liquidity_shortfall_90", "A", monthEnd(99)), 0.2-reach*0.1*0.505/0.495, 0.003)
	near(t, "redrawn", testkit.Estimate(t, w, "liquidity_density", "A", "redrawn"), 0.495, 0.01)
	for code, want := range map[string]string{"negative": "sign of liquid_assets", "no liabilities": "callable_liabilities is zero"} {
		if got := note(t, w, "liquidity_shortfall_90", code, monthEnd(99)); !strings.Contains(got, want) {
			t.Errorf("%s has the note %q", code, got)
		}
	}
}

func TestSameBitsOnAnyNumberOfThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	w := warehouse(t, system(monthEnd, 90, "A", "B", "C", "D", "E", "F", "G"))
	results := func(threads int, seed string) []string {
		runtime.GOMAXPROCS(threads)
		_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"liquidity"}, Set: []string{"liquidity.draws=2000", "seed=" + seed}})
		testkit.Must(t, err)
		return testkit.Rows(t, w, `SELECT indicator, entity, date, value, note FROM latest_indicators
			UNION ALL SELECT model, entity, term, estimate, std_error FROM latest_estimates ORDER BY 1, 2, 3`)
	}
	one := results(1, "1")
	if diff := cmp.Diff(one, results(5, "1")); diff != "" {
		t.Error(diff)
	}
	if cmp.Equal(one, results(1, "2")) {
		t.Error("the seed changes nothing")
	}
}
