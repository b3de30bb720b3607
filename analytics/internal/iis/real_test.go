package iis_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
)

// The expected files give each bank's items too, so the statements need not be read again here.
func TestRealBanksMatchTheSeparateImplementation(t *testing.T) {
	for _, c := range []struct {
		expected, country, rates string
		basis                    catalog.Basis
	}{
		{"chile-bank-037.csv", "chile", "policy-rate.csv", catalog.YearToDate},
		{"brazil-bank-50177.csv", "brazil", "selic.csv", catalog.HalfYear},
	} {
		table := testkit.ReadCSV(t, testkit.Shared(t, "expected", c.expected))
		number := func(row []string, column string) float64 {
			if value, err := strconv.ParseFloat(row[slices.Index(table[0], column)], 64); err == nil {
				return value
			}
			return math.NaN()
		}
		w, load := testkit.Warehouse(t), &testkit.Load{Basis: c.basis}
		for _, row := range table[1:] {
			for _, column := range table[0] {
				if item, ok := catalog.ItemNamed(column); ok && !math.IsNaN(number(row, column)) {
					load.Put("bank", calendar.Date(row[0]), items{item: number(row, column)})
				}
			}
		}
		load.Into(t, w)
		rates := etl.Source{Path: testkit.Shared(t, "data", c.country, c.rates), Options: etl.Options{Item: "repo_rate", Scale: 0.01}}
		_, err := etl.Load(t.Context(), w, []etl.Source{rates}, nil)
		testkit.Must(t, err)
		_, err = analytics.Run(t.Context(), w, analytics.Options{Only: []string{"iis"}})
		testkit.Must(t, err)
		for _, row := range table[1:] {
			for indicator := range strings.FieldsSeq("iis_put iis_volatility iis") {
				got := testkit.Number(t, w, "SELECT max(value) FROM indicators WHERE (indicator, date) = (?, ?)", indicator, row[0])
				if want := number(row, indicator); !testkit.Near(got, want, 1e-6) {
					t.Errorf("%s, %s on %s = %v, want %v", c.country, indicator, row[0], got, want)
				}
			}
		}
	}
}
