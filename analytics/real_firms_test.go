package analytics_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"atalaya/etl"
	"atalaya/internal/testkit"
	"atalaya/store"
)

var (
	ofFirms = etl.Options{Kind: "firm"}
	probit  = []string{"probit"}
)

func stdError(t *testing.T, w *store.Warehouse, term string) float64 {
	return testkit.Number(t, w, "SELECT std_error FROM latest_estimates WHERE model = 'probit' AND term = ?", term)
}

// printedAs reports a value that does not round to the printed figure.
func printedAs(t *testing.T, name string, value float64, printed string) {
	t.Helper()
	_, decimals, _ := strings.Cut(printed, ".")
	if got := fmt.Sprintf("%.*f", len(decimals), value); got != printed {
		t.Errorf("%s = %s, want %s", name, got, printed)
	}
}

func TestUSFirms(t *testing.T) {
	t.Parallel()
	w := load(t, shared(t, ofFirms, "us-firms"))
	expected := testkit.ReadCSV(t, testkit.Shared(t, "expected", "us-firms-probit.csv"))
	run(t, w, probit)
	for _, record := range expected[1:] {
		value, _ := strconv.ParseFloat(record[1], 64)
		robust, _ := strconv.ParseFloat(record[3], 64)
		if got, gotError := estimate(t, w, "probit", record[0]), stdError(t, w, record[0]); !testkit.Near(got, value, 1e-7) || !testkit.Near(gotError, robust, 1e-7) {
			t.Errorf("%s = %v (%v), want %v (%v)", record[0], got, gotError, value, robust)
		}
	}
	for term, printed := range map[string]string{"n_obs": "77464", "n_groups": "8970", "n_failures": "589", "alpha": "-0.000383", "auroc": "0.810"} {
		printedAs(t, term, estimate(t, w, "probit", term), printed)
	}
}

// The list of proceedings gives years only and was made in September 2021, so 2020's horizon is open.
func TestColombiaRunsFromEventsAndWarnsOfItsFewFailures(t *testing.T) {
	t.Parallel()
	w := load(t, shared(t, ofFirms, "colombia"))
	says(t, run(t, w, probit), "with 12 failed firms", "merged into the base, C")
	for term, printed := range map[string]string{"to": "20191231", "few_failures": "1", "event_firms": "2613", "event_firms_with_statements": "36"} {
		printedAs(t, term, estimate(t, w, "probit.sample", term), printed)
	}
	expect(t, w, map[string]string{
		"SELECT estimate FROM latest_estimates WHERE term = 'n_failures'":                                                    "12",
		"SELECT term FROM latest_estimates WHERE model = 'probit.base' OR model = 'probit' AND term = 'sector.F' ORDER BY 1": "sector.C; sector.F",
	})
}

// Stata's manual, [R] probit, example 3.
func TestStataThroughAQuery(t *testing.T) {
	t.Parallel()
	table := "entity,date,age,grade,not_smsa,south,member\n"
	var rows strings.Builder
	for _, r := range testkit.ReadCSV(t, testkit.Shared(t, "data", "benchmarks", "gee-union.csv"))[1:] {
		fmt.Fprintf(&rows, "%s,19%s\n", r[0], strings.Join(r[1:], ","))
	}
	path := filepath.Join(t.TempDir(), "union.csv")
	testkit.Must(t, os.WriteFile(path, []byte(table+rows.String()), 0o600))
	w := load(t, etl.Source{Path: path, Options: ofFirms})
	run(t, w, probit, "probit.errors=conventional", `probit.query=SELECT *, south * year AS south_year FROM (
		SELECT entity, date, date - 1900 AS year, max(value) FILTER (WHERE account = 'member') AS y,
			max(value) FILTER (WHERE account = 'age') AS age, max(value) FILTER (WHERE account = 'grade') AS grade,
			max(value) FILTER (WHERE account = 'not_smsa') AS not_smsa, max(value) FILTER (WHERE account = 'south') AS south
		FROM accounts GROUP BY entity, date)`)
	for term, printed := range map[string][2]string{
		"age": {"0.0089699", "0.0053208"}, "grade": {"0.0333174", "0.0062352"}, "not_smsa": {"-0.0715717", "0.027543"},
		"south": {"-1.017368", "0.207931"}, "year": {"-0.0062708", "0.0055314"}, "south_year": {"0.0086294", "0.00258"}, "intercept": {"-0.8670997", "0.294771"},
	} {
		printedAs(t, term, estimate(t, w, "probit", term), printed[0])
		printedAs(t, "the error of "+term, stdError(t, w, term), printed[1])
	}
	printedAs(t, "wald_chi2", estimate(t, w, "probit", "wald_chi2"), "242.57")
}

// BenchmarkUSFirms is the whole of "run --only probit": snapshot, terms, fit and storing.
func BenchmarkUSFirms(b *testing.B) {
	w := load(b, shared(b, ofFirms, "us-firms"))
	for b.Loop() {
		run(b, w, probit)
	}
}
