package quality

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/internal/calendar"
	c "atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/testkit"
	"atalaya/store"
)

type items = testkit.Items

const december = "2024-12-31"

func review(t *testing.T, load *testkit.Load, options Options) []Result {
	t.Helper()
	w := testkit.Warehouse(t)
	load.Into(t, w)
	return reviewOf(t, w, options)
}

func reviewOf(t *testing.T, w *store.Warehouse, options Options) []Result {
	t.Helper()
	var run result.Run
	testkit.Must(t, w.Internal().PlanRun(t.Context(), &run))
	from, err := w.Internal().Snapshot(t.Context(), run)
	testkit.Must(t, err)
	defer from.Close()
	results, err := Review(t.Context(), from, options)
	testkit.Must(t, err)
	return results
}

// want compares the findings of one check, written "grade entity date".
func want(t *testing.T, results []Result, check string, findings ...string) {
	t.Helper()
	var got []string
	for _, f := range results[slices.IndexFunc(results, func(r Result) bool { return r.Name == check })].Findings {
		got = append(got, fmt.Sprint(f.Grade(), " ", f.Entity, " ", f.Date))
	}
	if diff := cmp.Diff(findings, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s\n%s", check, diff, Text(results, 20))
	}
}

// series adds balance sheets for months counted from January 2024, which is 1.
func series(load *testkit.Load, entity string, size float64, months ...int) {
	for _, month := range months {
		load.Put(entity, calendar.EndOfMonth(2024, month), items{c.TotalAssets: size + float64(month), c.Equity: size / 10})
	}
}

func TestFaultsWithinAStatement(t *testing.T) {
	load := new(testkit.Load).
		Put("off", december, items{c.TotalAssets: 1000, c.TotalLiabilities: 900, c.Equity: 90}).
		Put("rounded", december, items{c.TotalAssets: 2001e3, c.TotalLiabilities: 1900e3, c.Equity: 100e3}).
		Put("insolvent", december, items{c.TotalAssets: 500, c.TotalLiabilities: 600, c.Equity: -100, c.NetIncome: -150}).
		Put("npl", december, items{c.GrossLoans: 100, c.NPL: 101}).
		Put("deposits", december, items{c.Deposits: 100, c.DemandDeposits: 60, c.TimeDeposits: 50}).
		Put("provided", december, items{c.TotalAssets: 100, c.GrossLoans: 110, c.Provisions: 30}).
		Put("sign", december, items{c.Provisions: -5})
	load.Kind = c.Firm
	load.Put("minorities", december, items{c.TotalAssets: 1000, c.TotalLiabilities: 600, c.Equity: 380, c.Inventories: -1})
	results := review(t, load, Options{})
	want(t, results, "balance", "error off "+december, "warning minorities "+december)
	want(t, results, "parts", "error deposits "+december, "error npl "+december)
	want(t, results, "signs", "error sign "+december, "warning minorities "+december)
	if text := Text(results, 1); !strings.Contains(text, "total_assets 1,000 less total_liabilities 900 and equity 90 leaves 10 (1.00% of assets)\n  and 1 more") {
		t.Error(text)
	}
}

func TestGapsFollowEachSeriesOwnStep(t *testing.T) {
	load := new(testkit.Load)
	series(load, "monthly", 1000, 1, 2, 4, 5)
	series(load, "short", 1100, 6, 8)
	series(load, "away", 1200, 1, 2, 11, 12)
	series(load, "quarterly", 1300, 3, 6, 9, 12)
	series(load, "holed", 1400, 0, 3, 9, 12)
	series(load, "annual", 1500, -24, -12, 0, 12)
	series(load, "quickening", 1600, -24, -12, 0, 3, 6, 7, 8)
	load.Kind = c.Firm
	series(load, "firm", 1700, -36, -24, 0, 12)
	want(t, review(t, load, Options{}), "gaps",
		"error short 2024-07-31", "error monthly 2024-03-31", "warning away 2024-10-31", "warning holed 2024-06-30")
}

func TestUnitsAndRates(t *testing.T) {
	load := new(testkit.Load).
		Put("thousands", "2024-11-30", items{c.TotalAssets: 5e9, c.Deposits: 4e9}).
		Put("thousands", december, items{c.TotalAssets: 5.1e6, c.Deposits: 4e6}).
		Put("one item", "2024-11-30", items{c.TotalAssets: 5e9, c.Deposits: 4e6}).
		Put("one item", december, items{c.TotalAssets: 9e9, c.Deposits: 4e9, c.MarketCap: 900, c.EquityVolatility: 0.9}).
		Put("percent", december, items{c.DefaultProbability: 2.5})
	load.Kind = c.KindEconomy
	load.Put(c.Economy, "2024-11-30", items{c.RepoRate: 5.25, c.RiskFreeRate: 0.45}).
		Put(c.Economy, december, items{c.RepoRate: 0.75, c.RiskFreeRate: -0.001})
	results := review(t, load, Options{})
	want(t, results, "units", "error thousands "+december, "warning one item "+december)
	want(t, results, "market_units", "warning one item "+december)
	want(t, results, "rates", "error percent "+december, "error ECONOMY 2024-11-30")
	want(t, results, "signs")
	want(t, review(t, load, Options{From: december}), "rates", "error percent "+december, "warning ECONOMY "+december)
}

func TestOneFirmMayGrowAThousandfoldButNotAll(t *testing.T) {
	load := &testkit.Load{Kind: c.Firm}
	for _, firm := range []string{"a", "b", "c"} {
		load.Put(firm, "2023-12-31", items{c.TotalAssets: 2e6}).Put(firm, december, items{c.TotalAssets: 2e3})
	}
	load.Put("d", "2022-12-31", items{c.TotalAssets: 5}).Put("d", "2023-12-31", items{c.TotalAssets: 5e3})
	want(t, review(t, load, Options{}), "units", "error a "+december, "error b "+december, "error c "+december, "warning d 2023-12-31")
}

func TestEveryBasisIsToldFromEveryOther(t *testing.T) {
	covered := map[c.Basis]func(month, step int) int{
		c.YearToDate: func(month, _ int) int { return month },
		c.HalfYear:   func(month, _ int) int { return (month-1)%6 + 1 },
		c.Period:     func(_, step int) int { return step },
		c.Annual:     func(int, int) int { return 12 },
	}
	level := func(b c.Basis) bool { return b == c.Period || b == c.Annual }
	load := new(testkit.Load)
	var wanted []string
	for _, step := range []int{1, 3} {
		for _, truth := range c.Bases {
			for _, load.Basis = range c.Bases {
				entity := fmt.Sprintf("%s as %s by %d", truth, load.Basis, step)
				for month := step; month <= 12; month += step {
					noise := 1 + 0.03*float64(month%5-2)
					load.Put(entity, calendar.EndOfMonth(2024, month), items{c.AdminExpenses: 100 * noise * float64(covered[truth](month, step))})
				}
				if truth != load.Basis && (!level(truth) || !level(load.Basis)) {
					wanted = append(wanted, "error "+entity+" "+december)
				}
			}
		}
	}
	slices.Sort(wanted)
	want(t, review(t, load, Options{}), "basis", wanted...)
}

func TestOneStalledItemDoesNotContradictTheBasis(t *testing.T) {
	load := new(testkit.Load)
	for month := 1.0; month <= 12; month++ {
		load.Put("a", calendar.EndOfMonth(2024, int(month)), items{c.AdminExpenses: 5 * month, c.Revenue: 9 * month, c.InterestExpense: 20 - month})
	}
	results := review(t, load, Options{})
	want(t, results, "basis")
	want(t, results, "cumulation")
}

func TestACumulatedFlowMayOnlyFallWhenItRestarts(t *testing.T) {
	load := new(testkit.Load)
	for _, load.Basis = range c.Bases {
		load.Put(string(load.Basis), "2023-12-31", items{c.Revenue: 1200}).
			Put(string(load.Basis), "2024-06-30", items{c.Revenue: 600}).
			Put(string(load.Basis), "2024-07-31", items{c.Revenue: 100})
	}
	want(t, review(t, load, Options{}), "cumulation", "warning ytd 2024-07-31")
}

func TestFaultsAcrossEntities(t *testing.T) {
	load := &testkit.Load{Vintage: "2025-01-20"}
	series(load, "old name", 1000, 9, 10)
	series(load, "new name", 1010, 11, 12)
	series(load, "merged", 5000, 9, 10)
	series(load, "twin", 3000, 11, 12)
	series(load, "twin sa", 3000, 12)
	load.Event("merged", "2024-11-01", c.Merger).Event("misspelt", december, c.Failure).
		Put("total", december, items{c.TotalAssets: 1022 + 2*3012}).
		Put("stuck", "2020-01-31", items{c.TotalAssets: 70, c.Equity: 7}).
		Put("stuck", "2020-02-29", items{c.TotalAssets: 70, c.Equity: 7}).
		Put("twin", "2024-11-30", items{c.NPL: 1}).
		Put("twin", "2042-12-31", items{c.CDSBP: 90})
	load.Kind = c.KindEconomy
	load.Put(c.Economy, "2024-10-31", items{c.RepoRate: 0.05})
	results := review(t, load, Options{})
	want(t, results, "duplicates", "warning twin "+december, "warning new name 2024-11-30")
	want(t, results, "latest", "warning ECONOMY "+december, "warning old name "+december, "warning twin "+december)
	want(t, results, "totals", "error total "+december)
	want(t, results, "repeats", "warning stuck 2020-02-29")
	want(t, results, "future", "warning twin 2042-12-31")
	want(t, results, "events", "warning misspelt "+december)
}

func TestEveryFileIsACheck(t *testing.T) {
	if entries, _ := files.ReadDir("checks"); len(entries) != len(Checks) {
		t.Errorf("there are %d files and %d checks", len(entries), len(Checks))
	}
}

func TestACodeThatLostItsZerosIsNoticed(t *testing.T) {
	load := new(testkit.Load)
	series(load, "001", 1000, 3, 6)
	series(load, "1", 2000, 9, 12)
	series(load, "010", 3000, 3, 6, 9, 12)
	want(t, review(t, load, Options{}), "duplicates", "warning 1 2024-09-30")
}
