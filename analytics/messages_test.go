package analytics_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func month(i int) calendar.Date { return calendar.EndOfMonth(2023, 1+i) }

// smallSystem is synthetic: three banks over 24 months, one that stops early and one that has a name only; a
// listed bank with one price; three counterparties; and 40 firms, none of which fails in Mining.
func smallSystem(t *testing.T) *store.Warehouse {
	w, l := testkit.Warehouse(t), new(testkit.Load)
	l.Declare("001", record.Facts{Name: "Banco Uno"}).Declare("empty", record.Facts{Kind: catalog.Bank}).Event("001", "2025-01-10", catalog.Failure)
	for b, code := range []string{"001", "002", "037", "late"} {
		for i := range 24 - b/3 {
			deposits := 80 + 3*math.Sin(float64(i*(b+1)))
			l.Put(code, month(i), testkit.Items{
				catalog.TotalAssets: 100, catalog.Equity: 8 + float64(i%3), catalog.GrossLoans: 60, catalog.Deposits: deposits,
				catalog.DemandDeposits: deposits, catalog.LiquidAssets: 5, catalog.CallableLiabilities: deposits,
			})
		}
	}
	l.Put("037", month(23), testkit.Items{catalog.MarketCap: 9}).Put(catalog.Economy, month(0), testkit.Items{catalog.RiskFreeRate: 0.05})
	l.Kind = catalog.Counterparty
	l.Put("X", month(23), testkit.Items{catalog.DefaultProbability: 0.01}).Put("Y", month(23), testkit.Items{catalog.DefaultProbability: 0.02}).
		Put("Z", month(0), testkit.Items{catalog.DefaultProbability: 0.02})
	l.Kind = catalog.Firm
	for i := range 40 {
		firm := fmt.Sprint("F", i)
		l.Declare(firm, record.Facts{Kind: catalog.Firm, Sector: [...]string{"Trade", "Mining"}[i/30]}).Put(firm, month(11), testkit.Items{
			catalog.Equity: 10, catalog.FinancialDebt: float64(i % 7), catalog.NetIncome: float64(i % 5), catalog.Distressed: float64(max(1-i/30-i%4, 0)),
			catalog.CurrentAssets: 3, catalog.Inventories: 1, catalog.CurrentLiabilities: 2,
		})
	}
	l.Into(t, w)
	return w
}

var fewDraws = []string{"credit_var.draws=100", "liquidity.draws=100", "backtest.resamples=100"}

func TestEachFallbackIsToldToWhoeverMakesTheRun(t *testing.T) {
	w := smallSystem(t)
	says(t, run(t, w, nil, append(fewDraws, "ieb.reference_banks=['banco uno', 'empty']",
		"liquidity.conduct=[{banks=['001','002'], adjustment=-2}, {banks=['001','037'], adjustment=-2}, {banks=['002','037'], adjustment=-2}]")...),
		"ieb: the reference bank empty has no statement",
		"merton: no day has a distance to default for 037; on the last day of 037, there are fewer returns",
		"credit_var: a correlation of 0.50 is assumed for 1 pair", "credit_var: the equal split leaves out Z",
		"probit: each sector with no failure is merged into the base, Trade: Mining", "probit: acid_test is constant", "probit: with 8 failed firms for 2 terms",
		"liquidity: the pool on 2024-12-31 has 3 banks, and leaves out late", "liquidity: the correlations do not fit together",
		"backtest: for the outcome event, every event is so recent", "backtest: for the outcome fragile, no bank has an npl_ratio\n")
	expect(t, w, map[string]string{"SELECT entity FROM latest_estimates WHERE term = 'reference'": "001"})
	says(t, run(t, w, []string{"backtest"}, "backtest.events_until=2025", "ieb.cutoffs=run:1"), "one event is too few to conclude anything")
	expect(t, w, map[string]string{"SELECT estimate FROM latest_estimates WHERE model = 'backtest.event.ieb_level' AND term = 'in_sample'": "1"})
}

func TestASettingThatNamesNothingStopsTheRun(t *testing.T) {
	w := smallSystem(t)
	for setting, want := range map[string]string{
		"ieb.reference_banks=['37']":                                         "did you mean 037?",
		"ieb.reference_banks=['X']":                                          "no bank has the code or name",
		"liquidity.conduct=[{banks=['001','37']}]":                           "did you mean 037?",
		"liquidity.conduct=[{banks=['001','Banco Uno']}]":                    "they are one bank",
		"liquidity.conduct=[{banks=['001','002']}, {banks=['002','001']}]":   "twice",
		"probit.base_sector=Trad":                                            "did you mean Trade?",
		"probit.query=SELECT entity, date, failed AS y FROM firm_statements": "failed",
	} {
		_, err := analytics.Run(t.Context(), w, analytics.Options{Set: append(fewDraws, setting)})
		if key, _, _ := strings.Cut(setting, "="); err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "setting "+key) {
			t.Errorf("%s: %v", setting, err)
		}
	}
	expect(t, w, map[string]string{"SELECT count(*) FROM runs": "0"})

	// A bank that began after the run's period is no fault.
	new(testkit.Load).Put("new", month(24), testkit.Items{catalog.Deposits: 1}).Into(t, w)
	_, err := analytics.Run(t.Context(), w, analytics.Options{Period: "2024", Only: []string{"ieb", "liquidity"},
		Set: append(fewDraws, "ieb.reference_banks=['001','new']", "liquidity.conduct=[{banks=['001','new']}]")})
	testkit.Must(t, err)
	expect(t, w, map[string]string{"SELECT count(*) FROM analyses WHERE reason IS NOT NULL": "0"})
}
