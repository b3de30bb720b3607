package analytics_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// shared names real files. Reading them is most of the cost of their tests, so each set is loaded by one test only.
func shared(t testing.TB, options etl.Options, path ...string) etl.Source {
	return etl.Source{Path: testkit.Shared(t, append([]string{"data"}, path...)...), Options: options}
}

func load(t testing.TB, sources ...etl.Source) *store.Warehouse {
	t.Helper()
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, sources, nil)
	testkit.Must(t, err)
	return w
}

// run makes a run in which the named analyses must give results, and returns its notices.
func run(t testing.TB, w *store.Warehouse, only []string, set ...string) (notices string) {
	t.Helper()
	summary, err := analytics.Run(t.Context(), w, analytics.Options{Only: only, Set: set})
	testkit.Must(t, err)
	for _, status := range summary.Analyses {
		if status.Skipped != "" && slices.Contains(only, status.Analysis) {
			t.Fatalf("%s: %s", status.Analysis, status.Skipped)
		}
		for _, notice := range status.Notices {
			notices += status.Analysis + ": " + notice + "\n"
		}
	}
	return notices
}

func says(t *testing.T, notices string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(notices, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, notices)
		}
	}
}

// expect holds each query's rows, joined by semicolons, against the answer.
func expect(t *testing.T, w *store.Warehouse, answers map[string]string) {
	t.Helper()
	for query, want := range answers {
		if got := strings.Join(testkit.Rows(t, w, query), "; "); got != want {
			t.Errorf("%s\ngives %s, want %s", query, got, want)
		}
	}
}

func estimate(t *testing.T, w *store.Warehouse, model, term string) float64 {
	t.Helper()
	return testkit.Estimate(t, w, model, catalog.System, term)
}

func parse(t *testing.T, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	testkit.Must(t, err)
	return value
}
