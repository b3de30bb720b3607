package analytics_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
)

func pick[T any](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

// oddWorld has entities coded like terms, of any kind and on any calendar, with every item in any unit.
// Their figures may be constant, zero, negative or missing. It leaves out what is dated after a day.
func oddWorld(seed uint64, until calendar.Date) *testkit.Load {
	random, l := rand.New(rand.NewPCG(seed, 1)), &testkit.Load{Basis: catalog.Period}
	codes := []string{"auroc", "n_banks", "weight", "correlation", "intercept", "reference", "held", "alpha", "n_obs", "t", "1", "a.b"}
	unit, trouble, periods := pick(random, 1, 1, 1e-9, 1e15), pick(random, 0, 0.02, 0.3), pick(random, 1, 2, 9, 26, 26)
	for _, code := range codes[:pick(random, 1, 3, 12, 12)] {
		l.Kind = pick(random, catalog.Bank, catalog.Bank, catalog.Firm, catalog.Firm, catalog.Counterparty)
		facts := record.Facts{Kind: l.Kind, Sector: pick(random, codes[:3]...)}
		step, noise := pick(random, 1, 1, 1, 3, 12), pick(random, 0, 0.1, 0.1, 3)
		if date := calendar.New(2024, 12, 31-random.IntN(700)); random.IntN(3) == 0 && periods > 2 && date <= until {
			l.Declare(code, facts).Event(code, date, catalog.Events[seed%uint64(len(catalog.Events))])
		}
		for i := range periods {
			if date, items := calendar.EndOfMonth(2024, 12-step*i), oddItems(random, unit, noise, trouble); date <= until {
				l.Declare(code, facts).Put(code, date, items).Put(catalog.Economy, date, testkit.Items{catalog.RiskFreeRate: 0.1 - trouble, catalog.RepoRate: 0.1})
			}
		}
	}
	return l
}

func oddItems(random *rand.Rand, unit, noise, trouble float64) testkit.Items {
	items := testkit.Items{catalog.Distressed: pick(random, 0.0, 0, 1), catalog.DefaultProbability: pick(random, 0, 1, 0.01, 0.02)}
	for _, name := range catalog.ItemNames() {
		item, _ := catalog.ItemNamed(name)
		value := unit * math.Exp(noise*random.NormFloat64())
		switch {
		case slices.Contains([]catalog.Item{catalog.Distressed, catalog.DefaultProbability, catalog.DepositVaR, catalog.RiskFreeRate, catalog.RepoRate}, item):
		case random.Float64() < trouble/2:
			items[item] = pick(random, 0, -value, value*1e9)
		case item == catalog.TotalAssets:
			items[item] = 3 * value
		case random.Float64() > trouble:
			items[item] = value
		}
	}
	return items
}

func oddSettings(seed uint64) []string {
	random, set := rand.New(rand.NewPCG(seed, 2)), slices.Concat(fewDraws, []string{"merton.window=3", "merton.periods_per_year=12"})
	for _, choices := range [][]string{
		{"ieb.cutoffs=peru-2012", "ieb.reference_count=1"}, {"merton.method=mle", "merton.method=iterative", "merton.frequency=monthly"},
		{"credit_var.correlate=levels", "credit_var.correlation=1", "credit_var.pd_floor=0"}, {"probit.terms=[]", "probit.terms=roa", "probit.dummies=year,sector"},
		{"probit.correlation=ar1", "probit.errors=conventional", "probit.min_periods=2"}, {"provisions.pd=0", "provisions.exposure=market_assets"},
		{"liquidity.density=gamma", "liquidity.density=normal", "liquidity.min_obs=8"}, {"backtest.lead_months=0", "backtest.lead_months=1", "backtest.horizon_months=1"},
	} {
		set = append(set, pick(random, choices...))
	}
	return set
}

// On any data a run is stored, each NULL has its reason, and --period gives what the data of that day would have.
func TestOddDataNeverStopARunOrLeakFromTheFuture(t *testing.T) {
	t.Parallel()
	const period, results = "2024-08-31", `SELECT indicator, entity, date, value, note FROM latest_indicators
		UNION ALL SELECT model, entity, term, estimate, note FROM latest_estimates ORDER BY 1, 2, 3`
	for seed := range uint64(2) {
		var found [2][]string
		for i, until := range []calendar.Date{calendar.Latest, period} {
			w, options := testkit.Warehouse(t), analytics.Options{Set: oddSettings(seed), Period: period}
			world := oddWorld(seed, until)
			world.Kind = catalog.Bank
			world.Put("first", "2000-01-31", testkit.Items{catalog.SharePrice: 1}).Into(t, w)
			if until == calendar.Latest {
				run(t, w, nil, options.Set...)
				expect(t, w, map[string]string{"SELECT DISTINCT indicator FROM indicators WHERE value IS NULL AND coalesce(note, 'finite') LIKE '%finite%'": ""})
			}
			_, err := analytics.Run(t.Context(), w, options)
			testkit.Must(t, err)
			found[i] = testkit.Rows(t, w, results)
		}
		if diff := cmp.Diff(found[0], found[1]); diff != "" {
			t.Errorf("seed %d: figures after %s changed the results: %s", seed, period, diff)
		}
	}
}
