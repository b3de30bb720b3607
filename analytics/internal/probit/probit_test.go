package probit_test

import (
	"math"
	"testing"

	"atalaya/analytics/gee"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
)

func TestOutcomeFromEvents(t *testing.T) {
	load := population()
	for _, firm := range []string{"merges", "on the day", "within", "beyond"} {
		load.Put(firm, december(2019), statement(30)).Put(firm, december(2020), statement(30))
	}
	load.Event("merges", "2020-03-01", catalog.Merger).Event("on the day", december(2020), catalog.Rescue).
		Event("within", "2020-01-01", catalog.Restructuring).Event("within", "2021-05-01", catalog.Liquidation).
		Event("beyond", "2022-01-01", catalog.Failure).
		Declare("stranger", record.Facts{Kind: catalog.Firm}).Event("stranger", "2020-01-01", catalog.Failure)
	x := newTrial(t, load)

	x.run()
	x.expect("probit", map[string]float64{"n_obs": fittedRows + 6, "n_failures": 25 + 2, "n_groups": 124})
	x.expect("probit.sample", map[string]float64{
		"rows_read": fittedRows + openRows + 8, "rows_open": openRows, "dropped.after_event": 2,
		"event_firms": 29, "event_firms_with_statements": 28, "events_until": 20221231,
	})
	x.run("outcome=status", "dummies=[]", "correlation=independent", "terms=acid_test")
	x.expect("probit", map[string]float64{"n_obs": fittedRows + openRows + 8, "n_failures": 2})
	x.run("outcome=status", "terms=[]", "dummies=[]", "events_until=2020")
	x.refuses("none has a usable statement from its event on", "outcome=status", "events_until=2019")
}

func TestAnOpenHorizonIsScoredAndNotFitted(t *testing.T) {
	x := newTrial(t, population())
	x.run("horizon_months=24")
	// The six that fail in 2022 are left out in 2021 like the rest.
	x.expect("probit", map[string]float64{"n_obs": fittedRows - 95 - 6, "n_failures": 19 + 18})
	x.rows("SELECT count(value) FROM latest_indicators WHERE indicator = 'firm_pd' AND date = '2022-12-31'", "95")
	x.rows("SELECT max(date) FROM latest_indicators WHERE indicator = 'corporate_failure_rate'", "2020-12-31")

	x.run("events_until=2023")
	x.expect("probit", map[string]float64{"n_obs": fittedRows + openRows})
	x.run("events_until=2022Q3")
	x.expect("probit", map[string]float64{"n_obs": fittedRows - 95 - 6})
	x.refuses("still open, since events are known only up to 2022-12-31", "horizon_months=60")
	x.refuses("probit.events_until", "events_until=soon")
}

func TestALaterEventClosesTheHorizonUnlessItMayBeOnlyAYear(t *testing.T) {
	for date, open := range map[calendar.Date]float64{"2024-01-15": 0, december(2024): 0, "2023-09-30": openRows, december(2023): openRows} {
		x := newTrial(t, population().Event("F001", date, catalog.Failure))
		x.run()
		x.expect("probit.sample", map[string]float64{"rows_open": open})
	}
}

func TestDroppedRowsAreCountedByReason(t *testing.T) {
	load, lacking := population(), statement(30)
	delete(lacking, catalog.Inventories)
	for i, items := range []testkit.Items{
		with(statement(30), catalog.TotalAssets, 0), with(statement(30), catalog.CurrentAssets, 201),
		with(statement(30), catalog.Revenue, -1), with(statement(30), catalog.InterestExpense, -1),
		with(statement(30), catalog.CurrentLiabilities, 0), lacking, statement(30),
	} {
		load.Put("odd", december(2010+i), items)
	}
	// Half a year's income, with no year before it, is not twelve months'.
	load.Put("odd", "2018-06-30", statement(30))
	load.Kind = catalog.Bank
	x := newTrial(t, load.Put("a bank", december(2020), statement(30)))
	x.run("min_periods=2")
	x.rows("SELECT term, estimate FROM latest_estimates WHERE term LIKE 'dropped.%' ORDER BY term",
		"dropped.assets_not_positive|1", "dropped.current_over_total_assets|1", "dropped.missing.acid_test|2", "dropped.missing.roe|1",
		"dropped.negative_interest_expense|1", "dropped.negative_revenue|1", "dropped.short_history|8")
	x.expect("probit", map[string]float64{"n_obs": fittedRows - 7})
}

func TestFlowsAreTrailingTwelveMonths(t *testing.T) {
	load := population()
	load.Basis = catalog.HalfYear
	load.Put("halves", "2010-06-30", with(statement(30), catalog.NetIncome, 3)).Put("halves", december(2010), with(statement(30), catalog.NetIncome, 5))
	x := newTrial(t, load)
	x.run()
	x.rows("SELECT date, value FROM latest_indicators WHERE indicator = 'corporate_median.roe' AND date < '2018'", "2010-12-31|0.2")
}

func TestEveryRatioByHand(t *testing.T) {
	x := newTrial(t, population().Put("alone", december(2010), with(statement(30), catalog.CurrentLiabilities, 100)))
	x.run("terms=leverage,roe,acid_test,roa,current_ratio,short_debt_share,short_debt_to_working_capital,working_capital_to_assets", "dummies=[]")
	for ratio, want := range map[string]float64{
		"leverage": 0.75, "roe": 0.1, "acid_test": 0.6, "roa": (4 + 0.65*2) / 200, "current_ratio": 0.8,
		"short_debt_share": 100.0 / 160, "short_debt_to_working_capital": -5, "working_capital_to_assets": -0.1,
	} {
		if got := testkit.Indicator(t, x.w, "corporate_median."+ratio, catalog.System, december(2010)); !testkit.Near(got, want, 1e-14) {
			t.Errorf("%s = %v, want %v", ratio, got, want)
		}
	}
	x.expect("probit.sample", map[string]float64{"short_debt_is_current_liabilities": 1})
	x.rows("SELECT term, note FROM latest_estimates WHERE model = 'probit.collinear' ORDER BY position LIMIT 2",
		"roa|dropped: roa is collinear with roe", "current_ratio|dropped: current_ratio is constant, and so collinear with the intercept")
}

func TestClippingAndNegativeEquity(t *testing.T) {
	plain := newTrial(t, population())
	plain.run("winsorize=0.05", "terms=leverage")
	load := population().Put("sinks", december(2020), with(statement(9000), catalog.Equity, -1)).Event("sinks", "2021-02-01", catalog.Failure)
	alone := newTrial(t, load)
	alone.refuses("separation: negative_equity predicts the outcome perfectly", "dummies=[]")
	alone.refuses("with 1 of them in the 1 row where negative_equity is 1", "dummies=[]")

	x := newTrial(t, load.Put("floats", december(2020), with(statement(9000), catalog.Equity, 0)))
	for _, link := range []gee.Link{gee.Probit, gee.Logit} {
		x.run("winsorize=0.05", "terms=leverage", "dummies=[]", "correlation=independent", "link="+string(link))
		high := plain.estimate("probit.clip", "leverage.high")
		x.expect("probit.clip", map[string]float64{"leverage.high": high})
		if got := testkit.Indicator(t, x.w, "firm_pd", "floats", december(2020)); !testkit.Near(got, 0.5, 1e-9) {
			t.Errorf("one of two firms without equity failed, and the probability is %v", got)
		}
		highest := testkit.Number(t, x.w, "SELECT max(value) FROM latest_indicators WHERE indicator = 'firm_pd' AND entity LIKE 'F___'")
		if want := link.Probability(x.estimate("probit", "intercept") + high*x.estimate("probit", "leverage")); !testkit.Near(highest, want, 1e-12) {
			t.Errorf("the highest probability is %v, want %v", highest, want)
		}
	}
}

func TestNegativeEquityThatCannotBeMeasuredIsNoted(t *testing.T) {
	x := newTrial(t, population().Put("new", december(2022), with(statement(90), catalog.Equity, -1)))
	x.run()
	x.rows("SELECT entity FROM latest_indicators WHERE note LIKE '%may be far too low'", "new")
}

func TestDummies(t *testing.T) {
	x := newTrial(t, population().Declare("F061", record.Facts{Kind: catalog.Firm, Sector: "FARMING"}))
	const levels = "SELECT model, term FROM latest_estimates WHERE model <> 'probit.effects' AND (term LIKE 'sector.%' OR term LIKE 'year.%') ORDER BY 1, 2"
	x.run()
	x.rows(levels, "probit|sector.Farming", "probit.base|sector.Trade", "probit.merged|sector.Mining")
	x.run("base_sector=farming", "dummies=sector,year", "terms=[]")
	x.rows(levels, "probit|sector.Trade", "probit|year.2019", "probit|year.2020", "probit|year.2021",
		"probit.base|sector.Farming", "probit.base|year.2018", "probit.merged|sector.Mining")
	x.rows("SELECT count(DISTINCT value), max(note) FROM latest_indicators WHERE entity = 'F001' AND date >= '2021'",
		"1|its year is too recent to fit, and takes the effect of 2021")
	x.refuses("did you mean Farming?", "base_sector=Farmin")
	x.refuses(`"Mining", where no firm failed`, "base_sector=Mining")
	x.refuses("listed twice", "terms=roe,roe")
}

func TestTheSystemTakesEachFirmsLastStatementOfTheYear(t *testing.T) {
	load := population()
	load.Basis = catalog.Annual
	load.Put("A", "2010-03-31", statement(10)).Put("B", "2010-06-28", statement(20)).Put("B", "2010-09-30", statement(60)).Put("C", "2011-03-31", statement(20))
	x := newTrial(t, load)
	x.run()
	pd := func(firm string, date calendar.Date) float64 { return testkit.Indicator(t, x.w, "firm_pd", firm, date) }
	b, c := pd("B", "2010-09-30"), pd("C", "2011-03-31")
	for indicator, want := range map[string]float64{
		"corporate_pd": (b + c) / 2, "debt_at_risk": (60*b + 20*c) / 80, "debt_at_risk_amount": 60*b + 20*c,
		"corporate_firms": 2, "corporate_median.leverage": 1, "corporate_p25.leverage": 0.75,
	} {
		if got := testkit.Indicator(t, x.w, indicator, catalog.System, "2011-03-31"); !testkit.Near(got, want, 1e-14) {
			t.Errorf("%s = %v, want %v", indicator, got, want)
		}
	}
	mining := testkit.Number(t, x.w, "SELECT avg(value) FROM latest_indicators WHERE indicator = 'firm_pd' AND date = '2022-12-31' AND entity >= 'F100'")
	x.expect("probit.sector_pd", map[string]float64{"Mining": mining})
	x.expect("probit.sector_firms", map[string]float64{"Mining": 20, "Trade": 45})
}

func TestDistressedComesBeforeEvents(t *testing.T) {
	load := population().Put("F001", december(2022), testkit.Items{catalog.Distressed: 1}).Put("F000", december(2018), testkit.Items{catalog.Distressed: 0})
	x := newTrial(t, load)
	x.run()
	x.expect("probit", map[string]float64{"n_obs": fittedRows + 1, "n_failures": 25})
	newTrial(t, load.Put("F002", december(2022), testkit.Items{catalog.Distressed: 2})).refuses("distressed is 2 for F002 on 2022-12-31")
}

func TestSamplesWithoutAFailureSayWhy(t *testing.T) {
	firms := func() *testkit.Load {
		return (&testkit.Load{Kind: catalog.Firm}).Put("A", december(2019), statement(1)).Put("A", december(2020), statement(2))
	}
	newTrial(t, firms()).refuses("it needs distressed or events of firms")
	newTrial(t, firms().Put("A", december(2019), testkit.Items{catalog.Distressed: 0})).refuses("no usable statement has distressed = 1")
	x := newTrial(t, firms().Declare("B", record.Facts{Kind: catalog.Firm}).Event("B", "2020-05-01", catalog.Failure))
	x.refuses("of 1 firm with a distress event, 0 can be matched to statements")
	x.refuses("there is no usable row (dropped: 2 rows of firms with fewer", "min_periods=3")
}

func TestAR1CountsPeriodsByTheCalendar(t *testing.T) {
	load := population()
	load.Basis = catalog.Annual
	x := newTrial(t, load.Put("shifts", december(2018), statement(30)).Put("shifts", "2019-09-30", statement(30)))
	x.run("correlation=ar1")
	x.expect("probit.sample", map[string]float64{"period_months": 12})
	if alpha := x.estimate("probit", "alpha"); alpha == 0 || math.Abs(alpha) > 0.2 {
		t.Errorf("alpha = %v", alpha)
	}
}
