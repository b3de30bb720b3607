package probit_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func loadFirms(t testing.TB, path string) *store.Warehouse {
	t.Helper()
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{{Path: path, Options: etl.Options{Kind: "firm"}}}, nil)
	testkit.Must(t, err)
	return w
}

func (t trial) stdError(term string) float64 {
	return testkit.Number(t, t.w, "SELECT std_error FROM latest_estimates WHERE model = 'probit' AND term = ?", term)
}

// printedAs reports a value that does not round to the printed figure.
func (t trial) printedAs(name string, value float64, printed string) {
	t.Helper()
	_, decimals, _ := strings.Cut(printed, ".")
	if got := fmt.Sprintf("%.*f", len(decimals), value); got != printed {
		t.Errorf("%s = %s, want %s", name, got, printed)
	}
}

func TestUSFirms(t *testing.T) {
	x := trial{t, loadFirms(t, testkit.Shared(t, "data", "us-firms"))}
	expected := testkit.ReadCSV(t, testkit.Shared(t, "expected", "us-firms-probit.csv"))
	x.run()
	for _, record := range expected[1:] {
		value, _ := strconv.ParseFloat(record[1], 64)
		robust, _ := strconv.ParseFloat(record[3], 64)
		if got, gotError := x.estimate("probit", record[0]), x.stdError(record[0]); !testkit.Near(got, value, 1e-7) || !testkit.Near(gotError, robust, 1e-7) {
			t.Errorf("%s = %v (%v), want %v (%v)", record[0], got, gotError, value, robust)
		}
	}
	for term, printed := range map[string]string{"n_obs": "77464", "n_groups": "8970", "n_failures": "589", "alpha": "-0.000383", "auroc": "0.810"} {
		x.printedAs(term, x.estimate("probit", term), printed)
	}
}

// The list of proceedings gives years only and was made in September 2021, so 2020's horizon is open.
func TestColombiaRunsFromEventsAndWarnsOfItsFewFailures(t *testing.T) {
	x := trial{t, loadFirms(t, testkit.Shared(t, "data", "colombia"))}
	x.run()
	x.expect("probit", map[string]float64{"n_failures": 12})
	x.expect("probit.sample", map[string]float64{"to": 20191231, "few_failures": 1, "event_firms": 2613, "event_firms_with_statements": 36})
	x.rows("SELECT term FROM latest_estimates WHERE model = 'probit.base' OR model = 'probit' AND term = 'sector.F' ORDER BY 1", "sector.C", "sector.F")
}

// Stata's manual, [R] probit, example 3.
func TestStataThroughAQuery(t *testing.T) {
	table := "entity,date,age,grade,not_smsa,south,member\n"
	var rows strings.Builder
	for _, r := range testkit.ReadCSV(t, testkit.Shared(t, "data", "benchmarks", "gee-union.csv"))[1:] {
		fmt.Fprintf(&rows, "%s,19%s\n", r[0], strings.Join(r[1:], ","))
	}
	path := filepath.Join(t.TempDir(), "union.csv")
	testkit.Must(t, os.WriteFile(path, []byte(table+rows.String()), 0o600))
	x := trial{t, loadFirms(t, path)}
	x.run("errors=conventional", `query=SELECT *, south * year AS south_year FROM (
		SELECT entity, date, date - 1900 AS year, max(value) FILTER (WHERE account = 'member') AS y,
			max(value) FILTER (WHERE account = 'age') AS age, max(value) FILTER (WHERE account = 'grade') AS grade,
			max(value) FILTER (WHERE account = 'not_smsa') AS not_smsa, max(value) FILTER (WHERE account = 'south') AS south
		FROM accounts GROUP BY entity, date)`)
	for term, printed := range map[string][2]string{
		"age": {"0.0089699", "0.0053208"}, "grade": {"0.0333174", "0.0062352"}, "not_smsa": {"-0.0715717", "0.027543"},
		"south": {"-1.017368", "0.207931"}, "year": {"-0.0062708", "0.0055314"}, "south_year": {"0.0086294", "0.00258"}, "intercept": {"-0.8670997", "0.294771"},
	} {
		x.printedAs(term, x.estimate("probit", term), printed[0])
		x.printedAs("the error of "+term, x.stdError(term), printed[1])
	}
	x.printedAs("wald_chi2", x.estimate("probit", "wald_chi2"), "242.57")
}

// BenchmarkUSFirms is the whole of "run --only probit": snapshot, terms, fit and storing.
func BenchmarkUSFirms(b *testing.B) {
	w := loadFirms(b, testkit.Shared(b, "data", "us-firms"))
	for b.Loop() {
		_, err := analytics.Run(b.Context(), w, analytics.Options{Only: []string{"probit"}})
		testkit.Must(b, err)
	}
}
