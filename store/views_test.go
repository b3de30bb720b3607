package store_test

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func wantView(t *testing.T, w *store.Warehouse, query string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, testkit.Rows(t, w, query)); diff != "" {
		t.Errorf("%s\n%s", query, diff)
	}
}

func snapshotUntil(t *testing.T, w *store.Warehouse, until calendar.Date) snapshot.Reader {
	t.Helper()
	run := result.Run{Scope: result.Scope{Until: until}}
	testkit.Must(t, w.Internal().PlanRun(t.Context(), &run))
	s, err := w.Internal().Snapshot(t.Context(), run)
	testkit.Must(t, err)
	t.Cleanup(s.Close)
	return s
}

func snapshotLines(t *testing.T, s snapshot.Reader, query string) []string {
	t.Helper()
	var lines []string
	testkit.Must(t, s.Each(t.Context(), func(row snapshot.Row) error {
		columns, _ := row.Columns()
		line, err := testkit.Line(len(columns), row.Scan)
		lines = append(lines, line)
		return err
	}, query))
	return lines
}

func TestVintageThenFilingThenLoadDecides(t *testing.T) {
	w := testkit.Warehouse(t)
	for _, version := range []struct {
		vintage, filing calendar.Date
		cash            float64
	}{{"2021-06-01", "2020-12-31", 3}, {"2021-06-01", "", 2}, {"2020-06-01", "2020-12-31", 1}, {"2021-06-01", "2020-12-31", 4}, {"2021-07-01", "", 4}} {
		(&testkit.Load{Vintage: version.vintage, Filing: version.filing}).Put("A", "2019-12-31", testkit.Items{catalog.Cash: version.cash}).Into(t, w)
	}
	wantView(t, w, "SELECT value, load FROM statements", "4|5")
	wantView(t, w, "SELECT old_value, new_value, vintage FROM revisions ORDER BY 1", "1|2|2021-06-01", "2|3|2021-06-01", "3|4|2021-06-01")
}

func TestBalanceSheetIsCompletedAcrossLoads(t *testing.T) {
	w := testkit.Warehouse(t)
	new(testkit.Load).Put("A", "2024-12-31", testkit.Items{catalog.TotalAssets: 100}).
		Put("B", "2024-12-31", testkit.Items{catalog.TotalLiabilities: 7, catalog.Equity: 2}).
		Put("C", "2024-12-31", testkit.Items{catalog.TotalAssets: 5}).Into(t, w)
	new(testkit.Load).Put("a", "2024-12-31", testkit.Items{catalog.Equity: 8}).Put("A", "2025-01-02", testkit.Items{catalog.SharePrice: 1}).Into(t, w)
	wantView(t, w, "SELECT entity, total_assets, total_liabilities, equity FROM bank_statements ORDER BY 1", "A|100|92|8", "B|9|7|2", "C|5|NULL|NULL")
	wantView(t, w, "SELECT entity, item, value FROM statements WHERE load IS NULL ORDER BY 1", "A|total_liabilities|92", "B|total_assets|9")
}

func TestAnAliasJoinsWhatWasLoadedBeforeIt(t *testing.T) {
	w := testkit.Warehouse(t)
	new(testkit.Load).Event("Fábrica", "2024-05-01", catalog.Failure).Into(t, w)
	(&testkit.Load{Kind: catalog.Firm}).Put("FABRICA", "2023-12-31", testkit.Items{catalog.Revenue: 1}).Into(t, w)
	new(testkit.Load).Put("Old", "2023-12-31", testkit.Items{catalog.Cash: 1}).Put("New", "2024-12-31", testkit.Items{catalog.Cash: 2}).
		Put("Fabrica", "2024-12-31", testkit.Items{catalog.Revenue: 1}).Into(t, w)
	before := snapshotUntil(t, w, "")
	new(testkit.Load).Declare("New", record.Facts{Name: "New Bank"}, "old").Into(t, w)
	wantView(t, w, "SELECT entity, kind, name FROM entities ORDER BY 1", "Fábrica|firm|Fábrica", "New|bank|New Bank")
	wantView(t, w, "SELECT entity, cash FROM bank_statements ORDER BY date", "New|1", "New|2")
	if got := snapshotLines(t, before, "SELECT entity FROM bank_statements ORDER BY date"); !slices.Equal(got, []string{"Old", "New"}) {
		t.Errorf("the earlier snapshot has %v", got)
	}
	// The reverse alias replaces the first, and makes no circle.
	new(testkit.Load).Declare("Old", record.Facts{}, "New").Into(t, w)
	wantView(t, w, "SELECT entity, cash FROM bank_statements ORDER BY date", "Old|1", "Old|2")
}

func TestAccountsGiveWayToLaterVersions(t *testing.T) {
	w := testkit.Warehouse(t)
	add := func(whole bool, accounts ...record.Account) {
		load := new(testkit.Load).Put("A", "2024-12-31", testkit.Items{catalog.Cash: 1})
		load.Statements[0].Whole = whole
		for _, account := range accounts {
			load.Statements[0].Lines = append(load.Statements[0].Lines, record.Line{Account: load.Account(account), Value: -0.25})
		}
		load.Into(t, w)
	}
	const query = "SELECT account, label, value, load FROM accounts ORDER BY 1"
	add(false, record.Account{Code: "01", Label: "Caja"}, record.Account{Code: "02"})
	add(false, record.Account{Code: "01", Label: "Efectivo"})
	wantView(t, w, query, "01|Efectivo|-0.25|2", "02||-0.25|1")
	add(true, record.Account{Code: "03"})
	wantView(t, w, query, "03||-0.25|3")
}

// flowCase is a series of monthly amounts, reported on a basis every step months, some reports missing.
type flowCase struct {
	basis    catalog.Basis
	step     int
	amounts  []float64 // from January 2019
	reported map[int]bool
}

func (c flowCase) sum(last, months int) (total float64) {
	for _, amount := range c.amounts[last-months+1 : last+1] {
		total += amount
	}
	return total
}

func (c flowCase) figure(m int) float64 {
	covers := map[catalog.Basis]int{catalog.YearToDate: m%12 + 1, catalog.HalfYear: m%6 + 1, catalog.Period: c.step, catalog.Annual: 12}
	return c.sum(m, covers[c.basis])
}

// Whatever is reported and whatever is missing, a flow is the true amount or
// NULL; and with nothing missing, it is NULL only in the first year.
func TestFlowsAreTrueOrAbsent(t *testing.T) {
	generate := rapid.Custom(func(t *rapid.T) flowCase {
		c := flowCase{basis: rapid.SampledFrom(catalog.Bases).Draw(t, "basis"), step: rapid.SampledFrom([]int{1, 3}).Draw(t, "step"), reported: map[int]bool{}}
		missing := rapid.SliceOfN(rapid.IntRange(12, 47), 0, 2).Draw(t, "missing")
		first := rapid.IntRange(12, 23).Draw(t, "first")
		for m := range 48 {
			c.amounts = append(c.amounts, float64(rapid.IntRange(-1000, 1000).Draw(t, "amount")))
			c.reported[m] = m >= first && (m+1)%c.step == 0 && !slices.Contains(missing, m)
		}
		return c
	})
	w := testkit.Warehouse(t)
	load, cases := &testkit.Load{}, map[string]flowCase{}
	for seed := range 150 {
		c := generate.Example(seed)
		cases[fmt.Sprint(seed)], load.Basis = c, c.basis
		for m := range c.amounts {
			if c.reported[m] {
				load.Put(fmt.Sprint(seed), calendar.EndOfMonth(2019, m+1).AddDays(-(seed+m)%3), testkit.Items{catalog.NetIncome: c.figure(m)})
			}
		}
	}
	load.Into(t, w)
	s := snapshotUntil(t, w, "")
	const first = "SELECT * FROM flows WHERE entity < '3' ORDER BY 1, 2"
	wantView(t, w, first, snapshotLines(t, s, first)...)
	var rows []struct {
		Entity       string
		Date         calendar.Date
		Period, Year snapshot.Number
		Months       int
	}
	testkit.Must(t, s.Select(t.Context(), &rows,
		"SELECT entity, date, period_value AS period, trailing_12m AS year, period_months AS months FROM flows"))
	if len(rows) != load.FigureCount() {
		t.Fatalf("%d flows from %d figures", len(rows), load.FigureCount())
	}
	for _, row := range rows {
		c, m := cases[row.Entity], row.Date.Months()-12*2019
		complete := true
		for back := 0; back <= 18; back += c.step {
			complete = complete && c.reported[m-back]
		}
		if row.Year.Known() && float64(row.Year) != c.sum(m, 12) || !row.Year.Known() && complete {
			t.Errorf("%s every %d months: %+v, want a trailing %v", c.basis, c.step, row, c.sum(m, 12))
		}
		if row.Period.Known() && float64(row.Period) != c.sum(m, row.Months) ||
			complete && (row.Months != c.step || !row.Period.Known() && c.basis != catalog.Annual) {
			t.Errorf("%s every %d months: %+v, want a period of %v", c.basis, c.step, row, c.sum(m, row.Months))
		}
	}
}

func TestFlowsNeedTheirMonths(t *testing.T) {
	w := testkit.Warehouse(t)
	load := &testkit.Load{}
	for date, income := range map[calendar.Date]float64{"2023-12-31": 100, "2024-01-31": 10, "2024-03-15": 20, "2024-03-31": 30, "2024-04-30": 45} {
		load.Put("A", date, testkit.Items{catalog.NetIncome: income})
	}
	load.Put("Yearly", "2024-12-31", testkit.Items{catalog.NetIncome: 7}).Into(t, w)
	(&testkit.Load{Basis: catalog.Period}).Put("A", "2024-05-31", testkit.Items{catalog.NetIncome: 3}).Into(t, w)
	new(testkit.Load).Put("A", "2024-06-30", testkit.Items{catalog.NetIncome: 60}).Into(t, w)
	wantView(t, w, "SELECT date, period_value, period_months, trailing_12m FROM flows ORDER BY entity, date",
		"2023-12-31|NULL|1|100", "2024-01-31|10|1|NULL", "2024-03-31|NULL|1|NULL", "2024-04-30|15|1|NULL",
		"2024-05-31|3|1|NULL", "2024-06-30|NULL|1|NULL", "2024-12-31|7|12|7")
}

// randomHistory loads overlapping versions of a few statements.
func randomHistory(t *testing.T, w *store.Warehouse, seed int) {
	items := []catalog.Item{catalog.TotalAssets, catalog.TotalLiabilities, catalog.Equity, catalog.NetIncome, catalog.MarketCap}
	dates := []calendar.Date{"2023-12-31", "2024-01-15", "2024-01-31", "2024-02-29"}
	entity := rapid.SampledFrom([]string{"A", "a", "B", "C"})
	generate := rapid.Custom(func(t *rapid.T) *testkit.Load {
		load := &testkit.Load{
			Vintage: rapid.SampledFrom(dates).Draw(t, "vintage"), Filing: rapid.SampledFrom([]calendar.Date{"", "2024-12-31"}).Draw(t, "filing"),
			Kind: rapid.SampledFrom(catalog.Kinds[:2]).Draw(t, "kind"), Basis: rapid.SampledFrom(catalog.Bases).Draw(t, "basis"),
		}
		for range 12 {
			load.Put(entity.Draw(t, "entity"), rapid.SampledFrom(dates).Draw(t, "date"),
				testkit.Items{rapid.SampledFrom(items).Draw(t, "item"): float64(rapid.IntRange(0, 9).Draw(t, "value"))})
		}
		if rapid.IntRange(0, 3).Draw(t, "declare") == 3 {
			load.Declare(entity.Draw(t, "entity"), record.Facts{Sector: string(load.Vintage)}, entity.Draw(t, "alias"))
		}
		return load
	})
	for i := range 8 {
		generate.Example(100*seed+i).Into(t, w)
	}
}

var comparedViews = []string{
	"SELECT * FROM entities ORDER BY 1",
	"SELECT entity, date, item, value FROM statements ORDER BY 1, 2, 3",
	"SELECT entity, date, " + strings.Join(catalog.ItemNames(), ", ") + " FROM bank_statements ORDER BY 1, 2",
	"SELECT entity, date, total_assets, total_liabilities, equity FROM firm_statements ORDER BY 1, 2",
	"SELECT * FROM flows ORDER BY 1, 2, 3",
	"SELECT * FROM revisions ORDER BY 1, 2, 3, 4, 5, 6, 7",
}

func TestASnapshotOfEverythingAgreesWithTheViews(t *testing.T) {
	for seed := range 6 {
		w := testkit.Warehouse(t)
		randomHistory(t, w, seed)
		s := snapshotUntil(t, w, "")
		for _, query := range comparedViews {
			wantView(t, w, query, snapshotLines(t, s, query)...)
		}
		early := snapshotUntil(t, w, "2024-01-15")
		wantView(t, w, "SELECT entity, date, item, value FROM statements WHERE date <= '2024-01-15' ORDER BY 1, 2, 3", snapshotLines(t, early, comparedViews[1])...)
	}
}

func TestViewsWorkInTheStockShell(t *testing.T) {
	if _, err := exec.LookPath("sqlite3"); err != nil {
		t.Skip("the sqlite3 shell is not installed")
	}
	w := testkit.Warehouse(t)
	randomHistory(t, w, 1)
	queries := slices.Clone(comparedViews)
	for _, view := range testkit.Rows(t, w, "SELECT name FROM sqlite_schema WHERE type = 'view'") {
		queries = append(queries, "SELECT count(*) FROM (SELECT DISTINCT * FROM "+view+")")
	}
	var want []string
	for _, query := range queries {
		want = append(want, testkit.Rows(t, w, query)...)
	}
	output, err := exec.Command("sqlite3", "-nullvalue", "NULL", w.Path(), strings.Join(queries, ";")).CombinedOutput()
	got := strings.NewReplacer("\r", "", ".0|", "|", ".0\n", "\n").Replace(string(output))
	if diff := cmp.Diff(strings.Join(want, "\n")+"\n", got); err != nil || diff != "" {
		t.Errorf("%v: %s", err, diff)
	}
}

// Were a view worked out whole for each of these, a query on one bank would cost as much as all history.
func TestNoViewIsWorkedOutWholeForOneEntity(t *testing.T) {
	w := testkit.Warehouse(t)
	for _, view := range []string{"statements", "bank_statements", "flows", "revisions", "accounts"} {
		for _, query := range []string{
			"SELECT * FROM %s WHERE entity = 'A'",
			"SELECT * FROM (SELECT 'A' AS code) CROSS JOIN %s ON entity = code",
			"SELECT (SELECT date FROM %s WHERE entity = code) FROM (SELECT 'A' AS code)",
		} {
			query = fmt.Sprintf(query, view)
			for _, step := range testkit.Rows(t, w, "EXPLAIN QUERY PLAN "+query) {
				if scansEverything.MatchString(step) {
					t.Errorf("%s: %s", query, step)
				}
			}
		}
	}
}

var scansEverything = regexp.MustCompile(`\|SCAN (d|f|directory|figures)\b`)

func TestEveryItemHasItsOwnColumn(t *testing.T) {
	w, items := testkit.Warehouse(t), testkit.Items{}
	for item := range catalog.ItemCount {
		items[item] = math.Pi * float64(item)
	}
	new(testkit.Load).Put("A", "2024-12-31", items).Into(t, w)
	for item, want := range items {
		long := testkit.Number(t, w, "SELECT value FROM statements WHERE item = ?", item.String())
		if wide := testkit.Number(t, w, "SELECT "+item.String()+" FROM bank_statements"); long != want || wide != want {
			t.Errorf("%s is %v in statements and %v in bank_statements, want %v", item, long, wide, want)
		}
		if item.IsFlow() && testkit.Number(t, w, "SELECT reported_value FROM flows WHERE item = ?", item.String()) != want {
			t.Errorf("%s is wrong in flows", item)
		}
	}
}

func TestAUsersQueryCannotLeaveItsSnapshot(t *testing.T) {
	w := testkit.Warehouse(t)
	randomHistory(t, w, 2)
	s := snapshotUntil(t, w, "")
	visit := func(snapshot.Row) error { return nil }
	for _, view := range []string{"statements", "firm_statements", "flows", "accounts", "events", "entities", "revisions"} {
		testkit.Must(t, s.EachOfUser(t.Context(), visit, "SELECT * FROM "+view))
	}
	for _, query := range []string{
		"SELECT * FROM main.statements", "SELECT cash FROM figures", "WITH f AS (SELECT cash FROM figures) SELECT * FROM f",
		"WITH s AS (SELECT * FROM main.statements) SELECT * FROM s", "SELECT random()", "DELETE FROM panel", "PRAGMA user_version",
	} {
		if s.EachOfUser(t.Context(), visit, query) == nil {
			t.Errorf("%s was allowed", query)
		}
	}
}
