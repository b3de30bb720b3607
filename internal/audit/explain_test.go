package audit_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/audit"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
)

func TestExplainUsesTheRunsOwnFigures(t *testing.T) {
	x := firstQuarter(t)
	x.load("restated.csv", restatedCSV, etl.Options{Vintage: "2025-06-15"})
	x.run(analytics.Options{})
	testkit.Must(t, x.w.Retract(t.Context(), "", 2, 4))

	first := x.explain("Q1", "npl_ratio", "A", "2025Q1")
	wantText(t, first, "Run 1 (Q1)", "A is Banco Andino", "Sector: retail, from banks.csv (load 1", "Event: rescue on 2025-02-10, from events.csv",
		"npl_ratio of A on 2025-03-31 = 0.05", "Formula: npl / gross_loans",
		"npl of A on 2025-03-31 = 30 From march.csv, cell F4 (load 2, vintage 2025-04-30)", "gross_loans of A on 2025-03-31 = 600 From march.csv, cell E4")
	wantNoText(t, first, "restated.csv")
	wantText(t, x.explain("", "npl_ratio", "banco andino", "2025-03-31"),
		"= 0.1", "From restated.csv, cell D2 (load 4, vintage 2025-06-15) Restates 30, of load 2 (march.csv), vintage 2025-04-30")
	wantText(t, x.explain("Q1", "roe", "old a", "2025"), "roe of A on 2025-03-31 = 0.22",
		"net_income of A for the twelve months to 2025-03-31 = 22", "+ net_income of A on 2025-03-31 = 6", "+ net_income of A on 2024-12-31 = 20", "cell G3",
		"- net_income of A on 2024-03-31 = 4", "equity of A on 2025-03-31 = 100", "taken as total_assets - total_liabilities", "cell C4", "cell D4")
	wantText(t, x.explain("Q1", "npl_ratio", "=B", "2025Q1"), "= undefined (gross_loans is zero)", "cell E5")

	for question, want := range map[[3]string]string{
		{"npl_ration", "A", "2025"}:     "did you mean npl_ratio?",
		{"npl_ratio", "AA", "2025"}:     `no entity "AA"; did you mean A?`,
		{"npl_ratio", "andino", "2025"}: "did you mean A (Banco Andino)?",
		{"npl_ratio", "A", "2025-02"}:   "the nearest is on 2025-03-31",
		{"roa", "=B", "2025-03-31"}:     "it lacks net_income over twelve months",
		{"ieb_level", "A", "2025"}:      "left out the analysis ieb",
	} {
		text, err := x.ask("Q1", question[0], question[1], question[2])
		wantText(t, text+fmt.Sprint(err), want)
	}
}

func TestExplainNamesEachAccountOfASum(t *testing.T) {
	x := newWorld(t)
	load := new(testkit.Load).Put("A", "2025-03-31", testkit.Items{catalog.GrossLoans: 9})
	load.Parts = []record.Part{{Member: "b.xlsx", Sheet: "Balance"}, {Member: "c.txt"}}
	s := load.Statements[0]
	s.Lines = []record.Line{{Account: load.Account(record.Account{Code: "149", Label: "Provisiones"}), Value: -5000}}
	load.Account(record.Account{Code: "149", Label: "A label of another year"})
	s.PutSum(catalog.Provisions, record.Figure{Value: 7000}, []record.Term{
		{Account: "149", Weight: -1000, Amount: -5, Place: record.Place{Row: 14, Column: 4}},
		{Account: "271", Weight: 1000, Amount: 2, Place: record.Place{Row: 8, Part: 1}},
	})
	s.PutSum(catalog.NPL, record.Figure{}, nil)
	testkit.Must(t, x.w.Internal().Append(t.Context(), func(a record.Appender) error {
		_, err := a.Add(t.Context(), record.Load{File: "synthetic.zip", Vintage: "2025-05-01"}, record.Source{}, &load.Batch)
		return err
	}))
	x.run(analytics.Options{})
	wantText(t, x.explain("", "provision_coverage", "A", "2025"), "provisions of A on 2025-03-31 = 7000 From synthetic.zip (load 1, vintage 2025-05-01)",
		`- account 149 (Provisiones) = -5 x 1000, member b.xlsx, sheet "Balance", cell D14`, "+ account 271 = 2 x 1000, member c.txt, row 8",
		"npl of A", "None of its accounts is in the file")
}

func TestExplainAbridgesLongLists(t *testing.T) {
	x := newWorld(t)
	table := "entity,date,npl,gross_loans\n"
	for bank := range 100 {
		table += fmt.Sprintf("B%02d,2025-03-31,%d,1000\n", bank, bank)
	}
	x.load("many.csv", table, etl.Options{})
	x.run(analytics.Options{})
	wantText(t, x.explain("", "npl_ratio", "system", "2025"), "npl: 100 values of 100 entities on 2025-03-31",
		"npl of B00 on 2025-03-31 = 0, from many.csv, cell C2", "... 96 others ...", "npl of B98", "npl of B99", "--all prints them whole")
	var all strings.Builder
	testkit.Must(t, audit.Explain(t.Context(), x.w, audit.Question{Name: "npl_ratio", Entity: "SYSTEM", To: "2025-03-31", All: true}, &all))
	if cells := strings.Count(all.String(), "many.csv, cell"); cells != 200 {
		t.Errorf("--all names %d cells, want 200", cells)
	}
}

func TestExplainGivesAFittedModelItsSampleAndParameters(t *testing.T) {
	x := openWorld(t, tamper.Copy(t, fixtureWarehouse))
	wantText(t, x.explain("2025Q2", "firm_pd", "F7", "2024"), "Setting: probit.link = 'probit'", "Model probit:", "leverage = ", "standard error",
		"n_obs = 120", "n_groups = 60", "financial_debt of F7 on 2024-12-31", "From firms.csv, cell F17")
}

var flowLine = regexp.MustCompile(`(?m)^ +([+-] )?net_income of .* = (-?\d+)$`)

func TestTheFiguresShownAddUpToTheFlow(t *testing.T) {
	x := newWorld(t)
	var load testkit.Load
	for _, load.Basis = range catalog.Bases {
		for month := 1; month <= 24; month++ {
			items := testkit.Items{catalog.TotalAssets: 1, catalog.NetIncome: float64(int(1) << month)}
			load.Put(string(load.Basis), calendar.EndOfMonth(2023, month), items)
			if month%3 == 0 {
				load.Put("quarterly "+string(load.Basis), calendar.EndOfMonth(2023, month), items)
			}
		}
	}
	load.Into(t, x.w)
	x.run(analytics.Options{})
	for _, question := range [][2]string{
		{"ytd", "2024-05"}, {"ytd", "2024-12"}, {"half-year", "2024-02"}, {"half-year", "2024-06"}, {"half-year", "2024-07"},
		{"half-year", "2024-12"}, {"period", "2024-05"}, {"quarterly period", "2024-09"}, {"annual", "2024-05"},
	} {
		text := x.explain("", "roa", question[0], question[1])
		lines := flowLine.FindAllStringSubmatch(text, -1)
		left, _ := strconv.Atoi(lines[0][2])
		for _, line := range lines[1:] {
			term, _ := strconv.Atoi(line[1][:1] + line[2])
			left -= term
		}
		if left != 0 {
			t.Errorf("the figures do not add up:\n%s", text)
		}
	}
}
