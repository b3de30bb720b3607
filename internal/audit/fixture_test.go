package audit_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/calendar"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
	"atalaya/store"
)

const (
	fixtureWarehouse = "testdata/format1/synthetic.db"
	fixtureArchive   = "testdata/format1/synthetic.zip"
)

var regenerate = flag.Bool("regenerate", false, "write the fixtures of format 1 anew; never once it is released")

var stands = regexp.MustCompile(`^(IDENTICAL|EQUAL|INTACT)`)

func TestTheFixturesOfFormat1StillOpenAndVerify(t *testing.T) {
	if *regenerate {
		writeFixtures(t)
	}
	path := tamper.Copy(t, fixtureWarehouse)
	verified := openWorld(t, path).verify("2025Q2")
	for _, text := range []string{verified, verifyFile(t, fixtureArchive)} {
		if !stands.MatchString(text) {
			t.Errorf("see testdata/format1/README.md:\n%s", text)
		}
	}
	archive, err := os.ReadFile(fixtureArchive)
	testkit.Must(t, err)
	wantText(t, unpack(t, archive)["manifest.json"], regexp.MustCompile(`[0-9a-f]{64}`).FindString(verified))

	w, err := store.OpenForWriting(t.Context(), tamper.Copy(t, fixtureWarehouse))
	testkit.Must(t, err)
	defer func() { testkit.Must(t, w.Close()) }()
	const shape = `
		SELECT s.type, s.name, iif(s.type = 'table', (SELECT group_concat(name || ' ' || type) FROM pragma_table_info(s.name)), s.sql)
		FROM sqlite_schema s ORDER BY s.name`
	if diff := cmp.Diff(testkit.Rows(t, testkit.Warehouse(t), shape), testkit.Rows(t, w, shape)); diff != "" {
		t.Errorf("schema.sql has changed without a migration; see testdata/format1/README.md:\n%s", diff)
	}
	x := world{t, w}
	wantText(t, fmt.Sprint(testkit.Rows(t, w, "SELECT entity, item, new_value FROM revisions")), "[A|cash|9000 A|provisions|3000 B|npl|777]")
	wantText(t, x.explain("2025Q2", "cash", "Old A", "2025Q2"), "= 9000", "From ledger.csv", "+ account 11 (Caja) = 7 x 1000, cell E2")
	x.load("later.csv", "entity,date,npl\nA,2025-06-30,1\n", etl.Options{Vintage: "2030-01-01"})
	x.run(analytics.Options{})
	wantText(t, x.diff("2025Q2", "latest"), "retracted load", "Restated figures", "npl 2 A, B")
}

// fixtureSettings keeps every analysis quick.
const fixtureSettings = `
[bulletin]
synthetic = true
chapters = ["ratios"]
commentary = { summary = 'summary.txt' }
[credit_var]
draws = 10000
correlation = 0.3
[liquidity]
draws = 1000
`

// writeFixtures makes a small synthetic history that fills every table and feeds every analysis.
func writeFixtures(t *testing.T) {
	home, err := os.Getwd()
	testkit.Must(t, err)
	// The record keeps these files' names, and no path of this computer belongs in a fixture.
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{"atalaya.toml": fixtureSettings, "summary.txt": "All figures are synthetic.", "own.toml": ledgerProfile(1000)} {
		testkit.Must(t, os.WriteFile(name, []byte(content), 0o644))
	}
	x := newWorld(t)
	random := rand.New(rand.NewPCG(1, 1))
	around := func(sizes ...float64) (fields string) {
		for _, size := range sizes {
			fields += fmt.Sprintf(",%.6g", size*(0.9+0.2*random.Float64()))
		}
		return fields + "\n"
	}
	banks := "entity,date,total_assets,equity,gross_loans,npl,provisions,cash,reserves,liquid_assets,deposits,demand_deposits,time_deposits," +
		"callable_liabilities,market_cap,equity_volatility,interest_expense,admin_expenses,net_income\n"
	rates := "entity,date,repo_rate,risk_free_rate\n"
	for month := 1; month <= 30; month++ {
		date := calendar.EndOfMonth(2023, month)
		for _, bank := range []string{"A", "B", "C", "D"} {
			banks += fmt.Sprint(bank, ",", date) + around(1e5, 9e3, 6e4, 4500, 3e3, 5e3, 4e3, 15e3, 8e4, 3e4, 4e4, 85e3, 1e4, 0.4, 300, 200, 80)
		}
		rates += fmt.Sprint("ECONOMY,", date) + around(0.05, 0.04)
	}
	firms := "entity,date,distressed,total_assets,equity,financial_debt,current_assets,inventories,current_liabilities,net_income\n"
	for i := range 120 {
		firms += fmt.Sprintf("F%d,%d-12-31,%d", i/2, 2023+i%2, random.IntN(5)/4) + around(1000, 400, 300, 500, 100, 250, 40)
	}
	at := func(vintage string, options etl.Options) etl.Options {
		options.Vintage = vintage
		return options
	}
	x.load("names.csv", banksCSV, at("2025-07-01", etl.Options{}))
	x.load("banks.csv", banks, at("2025-07-30", etl.Options{Flows: "period"}))
	x.load("rates.csv", rates, at("2025-07-30", etl.Options{}))
	x.load("firms.csv", firms, at("2025-07-30", etl.Options{Kind: "firm", Flows: "annual"}))
	x.load("reserves.csv", "entity,date,exposure,default_probability\nX,2025-06-30,600,0.02\nY,2025-06-30,400,0.05\n", at("2025-07-30", etl.Options{Kind: "counterparty"}))
	x.load("events.csv", "entity,date,event\nD,2024-11-15,rescue\n", at("2025-07-30", etl.Options{}))
	x.load("ledger.csv", ledgerFile("Old A", "2025-06-30", 7), at("2025-08-01", etl.Options{Profile: "own.toml"}))
	x.load("mistake.csv", "entity,date,equity\nC,2025-06-30,9\n", at("2025-08-02", etl.Options{}))
	summary, err := analytics.Run(t.Context(), x.w, analytics.Options{SettingsFile: "atalaya.toml", Label: "2025Q2"})
	testkit.Must(t, err)
	for _, status := range summary.Analyses {
		if status.Skipped != "" {
			t.Fatalf("the fixture does not feed %s: %s", status.Analysis, status.Skipped)
		}
	}
	testkit.Must(t, x.w.Retract(t.Context(), "in thousands", 8))
	x.load("restated.csv", "entity,date,npl\nB,2025-06-30,777\n", at("2025-09-15", etl.Options{}))
	archive := x.publish("2025Q2")
	testkit.Must(t, x.w.Close())
	warehouse, err := os.ReadFile(x.w.Path())
	testkit.Must(t, err)
	t.Chdir(home)
	testkit.Must(t, os.WriteFile(fixtureWarehouse, warehouse, 0o644))
	testkit.Must(t, os.WriteFile(fixtureArchive, archive, 0o644))
}
