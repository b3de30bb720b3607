package ieb_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"atalaya/etl"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// The expected files come from a separate implementation of the methods, and give their own tolerances.
func TestRealSystemsMatchTheSeparateImplementation(t *testing.T) {
	for _, c := range []struct {
		country, bank string
		reference     []string
	}{{"chile", "037", []string{"001", "012", "039"}}, {"brazil", "50177", nil}} {
		t.Run(c.country, func(t *testing.T) {
			t.Parallel()
			w := testkit.Warehouse(t)
			_, err := etl.Load(t.Context(), w, []etl.Source{{Path: testkit.Shared(t, "data", c.country, "statements")}}, nil)
			testkit.Must(t, err)
			run(t, w)
			relative := func(got, want float64) bool { return testkit.Near(got, want, 1e-9) }

			compare(t, w, c.country+"-ieb-volatility.csv", 1, relative,
				"SELECT entity || ' volatility', estimate FROM estimates WHERE model = 'ieb_reference'")
			compare(t, w, c.country+"-ieb-cutoffs.csv", 2, relative,
				"SELECT replace(term, '.', ' '), estimate FROM estimates WHERE model = 'ieb_cutoffs'")
			compare(t, w, c.country+"-bank-"+c.bank+".csv", 1, relative,
				"SELECT date || ' ' || indicator, value FROM indicators WHERE entity = '"+c.bank+"' AND value IS NOT NULL")
			compare(t, w, c.country+"-system.csv", 1, func(got, want float64) bool { return math.Abs(got-want) <= 0.02 },
				"SELECT date || ' ' || indicator, value FROM indicators WHERE entity = 'SYSTEM' AND value IS NOT NULL")
			got := testkit.Rows(t, w, "SELECT entity FROM estimates WHERE term = 'reference' ORDER BY 1")
			if c.reference != nil && !slices.Equal(got, c.reference) {
				t.Errorf("the reference banks are %v", got)
			}
		})
	}
}

// compare holds a query's rows of name and value against an expected file, whose cells are named by the first
// keys fields of their row and by their column. Neither may have a value that the other lacks.
func compare(t *testing.T, w *store.Warehouse, file string, keys int, agree func(got, want float64) bool, query string) {
	t.Helper()
	got := map[string]float64{}
	for _, row := range testkit.Rows(t, w, query) {
		name, text, _ := strings.Cut(row, "|")
		got[name], _ = strconv.ParseFloat(text, 64)
	}
	table := testkit.ReadCSV(t, testkit.Shared(t, "expected", file))
	// In a bank's file the ratios begin with leverage. The items before them, and the columns of iis, are tested elsewhere.
	first := max(keys, slices.Index(table[0], "leverage"))
	columns := slices.DeleteFunc(slices.Clone(table[0][first:]), func(name string) bool { return strings.HasPrefix(name, "iis") })
	for _, record := range table[1:] {
		for i, column := range columns {
			name := strings.Join(record[:keys], " ") + " " + column
			value, present := got[name]
			want, err := strconv.ParseFloat(record[first+i], 64)
			if present != (err == nil) || present && !agree(value, want) {
				t.Errorf("%s, %s: %v (present: %t), want %q", file, name, value, present, record[first+i])
			}
			delete(got, name)
		}
	}
	for name := range got {
		if slices.Contains(columns, name[strings.LastIndex(name, " ")+1:]) {
			t.Errorf("%s has no %s", file, name)
		}
	}
}
