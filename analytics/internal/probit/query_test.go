package probit_test

import (
	"fmt"
	"strings"
	"testing"

	"atalaya/internal/testkit"
)

// byQuery is the population's default model, unclipped and without dummies, with the given date.
func byQuery(date string) string {
	return `query=SELECT entity, ` + date + ` AS Date,
		iif(s.date < '2022', EXISTS (SELECT 1 FROM events e WHERE e.entity = s.entity AND e.date <= date(s.date, '+1 year')), NULL) AS y,
		financial_debt / equity AS leverage, net_income / equity AS roe, (current_assets - inventories) / current_liabilities AS acid_test
		FROM firm_statements s ORDER BY net_income`
}

func TestAQueryGivesWhatTheSettingsGive(t *testing.T) {
	x := newTrial(t, population())
	const results = `SELECT term, estimate, std_error FROM latest_estimates WHERE model IN ('probit', 'probit.effects', 'probit.means', 'probit.sector_pd')
		UNION ALL SELECT indicator, date, value FROM latest_indicators WHERE indicator IN ('corporate_pd', 'debt_at_risk') ORDER BY 1, 2`
	x.run("winsorize=0", "dummies=[]", "correlation=ar1")
	want := testkit.Rows(t, x.w, results)
	for _, date := range []string{"date", "substr(date, 1, 4)", "substr(date, 1, 4) + 0", "substr(date, 1, 4) + 0.0"} {
		x.run(byQuery(date), "correlation=ar1")
		x.rows(results, want...)
	}
	leverage := x.estimate("probit", "leverage")
	x.run(byQuery("substr(date, 3, 2) + 0"), "correlation=ar1")
	x.expect("probit", map[string]float64{"leverage": leverage})
	x.rows("SELECT count(*) FROM latest_indicators", "0")
}

// The numbers are those of analytics/gee/testdata/reference.R.
func TestAR1WithGapsThroughAQuery(t *testing.T) {
	var rows []string
	for _, r := range testkit.ReadCSV(t, "../../gee/testdata/synthetic-gaps.csv")[1:] {
		rows = append(rows, fmt.Sprintf("(%s)", strings.Join(r, ",")))
	}
	x := newTrial(t, population())
	x.run("correlation=ar1", "query=WITH p(entity, wave, y, x, d) AS (VALUES "+strings.Join(rows, ",")+
		") SELECT entity, date('2020-01-01', (3 * wave) || ' months', '-1 day') AS date, y, x, d FROM p")
	x.expect("probit", map[string]float64{"x": 0.4971277492, "d": -0.685395056, "alpha": 0.459498170749})
}

func TestFaultsInAQueryAreNamed(t *testing.T) {
	x := newTrial(t, population())
	const y = "financial_debt > 70 AS y"
	for columns, want := range map[string]string{
		"entity, date, " + y + ", lacking":              "error: probit: setting probit.query: no such column: lacking",
		"entity, date, equity":                          "it has no column y",
		"entity, date, " + y + ", equity AS alpha":      "alpha is the name of one of the model's statistics",
		"entity, date, " + y + ", 1 AS intercept":       "an intercept is always added",
		"entity, date, " + y + ", equity, equity":       "two columns named equity",
		"entity, date, 2 AS y":                          `y is "2" for F0`,
		"entity, date, " + y + ", 'high' AS rating":     `rating is "high" for F0`,
		"entity, 'soon' AS date, " + y:                  `"soon" is not a period`,
		"entity, 2020 AS date, " + y:                    "two rows for F001 on 2020-12-31",
		"NULL AS entity, date, " + y:                    "NULL for its entity",
		"entity, date, " + y + ", random() AS luck":     "not authorized",
		"entity, date, " + y + ", financial_debt":       "separation: financial_debt predicts",
		"entity, date, 0 AS y, net_income":              "the sample has 0 failures",
		"entity, date, 1 AS y, net_income":              "needs sound firms too",
		"entity, date, NULL AS y, net_income":           "no row has a known outcome",
		"entity, date, " + y + ", cash, net_income":     "dropped: 536 rows where cash is NULL",
		"entity, date, " + y + ", 9e999 AS overwhelmed": "must be a finite number",
	} {
		x.refuses(want, "query=SELECT "+columns+" FROM firm_statements")
	}
	x.refuses("not allowed", "query=DELETE FROM panel")
}
