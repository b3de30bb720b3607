package audit_test

import (
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/testkit"
)

func TestDiffTellsTheStoryOfARestatement(t *testing.T) {
	x := firstQuarter(t)
	x.run(analytics.Options{Label: "again"})
	wantText(t, x.diff("Q1", "again"), "No difference")

	x.load("restated.csv", restatedCSV+"A,2024-12-31,cash,7\n", etl.Options{Vintage: "2025-06-15"})
	x.load("june.csv", "entity,date,gross_loans,npl\nA,2025-06-30,600,72\nC,2025-06-30,10,1\n", etl.Options{Vintage: "2025-07-30"})
	x.load("sector.csv", "entity,sector\nA,wholesale\n", etl.Options{Vintage: "2025-07-30"})
	x.run(analytics.Options{Label: "Q2", Set: []string{"alerts.equity_to_assets=0.101"}})
	text := x.diff("Q1", "Q2")
	wantText(t, text,
		"From run 1 (Q1), for 2025-03-31, to run 3 (Q2), for 2025-06-30", "added load 4 restated.csv vintage 2025-06-15",
		"New periods statements 2025-06-30", "Restated figures", "npl 1 A 2025-03-31 A on 2025-03-31: 30 -> 60",
		"Figures added to earlier periods", "cash 1 A 2024-12-31", "new C", "A sector: retail -> wholesale",
		"alerts.equity_to_assets 0.05 -> 0.101", "moved most on the same dates", "npl_ratio 2 A 2025-03-31 0.05 -> 0.1",
		"crossed on the same dates", "A npl_ratio 2025-03-31 0.05 -> 0.1 raised above 0.08", "A equity_to_assets 2025-03-31 0.1 -> 0.1 raised below 0.101, was 0.05",
		"crossed from 2025-03-31 to 2025-06-30", "A npl_ratio 2025-06-30 0.05 -> 0.12 raised", "C npl_ratio 2025-06-30 no value -> 0.1 raised")
	wantNoText(t, text, "Retracted", "Program version")
	wantText(t, x.diff("Q2", "Q1"), "not yet loaded load 4", "Periods no longer read statements 2025-06-30", "0.1 -> 0.05 ended")

	testkit.Must(t, x.w.Retract(t.Context(), "", 3, 4))
	x.run(analytics.Options{Label: "undone"})
	text = x.diff("Q2", "undone")
	wantText(t, text, "retracted load 4 restated.csv", "Retracted figures", "npl 1 A 2025-03-31 A on 2025-03-31: 60 -> 30",
		"cash 1 A 2024-12-31 A on 2024-12-31: 7 -> none", "A events: rescue on 2025-02-10 -> (none)")
	wantNoText(t, text, "Restated")
}

func TestAnIndicatorOfTheLastDateAloneMovesAndIsNotRevised(t *testing.T) {
	x := newWorld(t)
	x.load("reserves.csv", "entity,date,exposure,default_probability\nX,2025-03-31,1,0.01\nX,2025-06-30,1,0.2\n", etl.Options{Kind: "counterparty"})
	for _, period := range []string{"2025Q1", "2025Q2"} {
		x.run(analytics.Options{Period: period, Only: []string{"credit_var"}, Set: []string{"credit_var.draws=10000", "credit_var.correlation=0"}})
	}
	text := x.diff("1", "2")
	wantText(t, text, "moved most from 2025-03-31 to 2025-06-30", "credit_el SYSTEM", "Models whose estimates changed")
	wantNoText(t, text, "on the same dates")
}

func TestDiffNamesLimitsAliasesAndPrograms(t *testing.T) {
	x := firstQuarter(t)
	x.load("restated.csv", restatedCSV, etl.Options{Vintage: "2025-06-15"})
	x.run(analytics.Options{Label: "all"})
	x.run(analytics.Options{Label: "limited", AsOf: "2025-06-14", Period: "2024"})
	text := x.diff("all", "limited")
	wantText(t, text, "--period (none) -> 2024-12-31", "--as-of (none) -> 2025-06-14", "not yet known load 4", "Periods no longer read statements 2025-03-31")
	wantNoText(t, text, "Retracted", "Restated", "on the same dates")

	x.load("alias.csv", "entity,alias\nNew B,=B\n", etl.Options{})
	x.run(analytics.Options{Label: "renamed"})
	wantText(t, x.diff("all", "renamed"), "Figures now under another entity", "total_assets 1 =B", "new New B", "no longer read =B")

	x.imitate("Q1", "old", func(old *imitation) { old.run.Program, old.run.Outcomes[0].Method = "v0.9.0", 0 })
	wantText(t, x.diff("old", "Q1"), "Program version v0.9.0 -> ", "ratios method version 0 -> ")
	wantText(t, x.explain("old", "npl_ratio", "A", "2025"), "Caution: the run used version 0 of the method of ratios")
}

func TestAnAnalysisThatIsLeftOutChangesNoSetting(t *testing.T) {
	x := firstQuarter(t)
	x.run(analytics.Options{Only: []string{"ratios", "merton"}})
	wantNoText(t, x.diff("1", "2"), "Changed settings")
}

func TestTheLargestOfRetractedFiguresIsNamed(t *testing.T) {
	x := firstQuarter(t)
	x.load("cash.csv", "entity,date,cash\n=B,2025-03-31,1\nA,2025-03-31,9\n", etl.Options{})
	x.run(analytics.Options{})
	testkit.Must(t, x.w.Retract(t.Context(), "", 4))
	x.run(analytics.Options{})
	wantText(t, x.diff("2", "3"), "A on 2025-03-31: 9 -> none")
}
