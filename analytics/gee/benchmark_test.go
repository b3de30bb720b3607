package gee_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"atalaya/analytics/gee"
	"atalaya/analytics/internal/stats"
	"atalaya/internal/testkit"
)

// usFirms builds the default terms of the probit analysis from the US firms' statements.
func usFirms(t testing.TB) gee.Panel {
	t.Helper()
	p := gee.Panel{Terms: []gee.Term{{Name: "leverage"}, {Name: "roe"}, {Name: "acid_test"}, {Name: "negative_equity"}}}
	groups := map[string]int{}
	for _, record := range testkit.ReadCSV(t, testkit.Shared(t, "data", "us-firms", "statements.csv"))[1:] {
		v := numbers(t, record[1:])
		year, assets, equity, current, stocks, due, debt, revenue, income := v[0], v[1], v[3], v[4], v[5], v[6], v[7], v[8], v[9]
		if current > assets || revenue < 0 {
			continue
		}
		if _, seen := groups[record[0]]; !seen {
			groups[record[0]] = len(groups)
		}
		negative := 0.0
		if equity <= 0 {
			negative, equity = 1, math.NaN()
		}
		addRow(&p, groups[record[0]], int(year), v[10] == 1, debt/equity, income/equity, (current-stocks)/due, negative)
	}
	for _, term := range p.Terms[:3] {
		sorted := slices.DeleteFunc(slices.Clone(term.Values), math.IsNaN)
		slices.Sort(sorted)
		for i, x := range term.Values {
			if term.Values[i] = min(max(x, stats.Quantile(sorted, 0.01)), stats.Quantile(sorted, 0.99)); math.IsNaN(x) {
				term.Values[i] = 0
			}
		}
	}
	return p
}

func benchmark(b *testing.B, p gee.Panel, s gee.Settings) {
	b.Helper()
	var r *gee.Result
	for b.Loop() {
		r = fit(b, p, s)
	}
	b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*r.Rows), "ns/row")
	b.ReportMetric(float64(r.Iterations), "iterations")
}

func BenchmarkUSFirms(b *testing.B) { benchmark(b, usFirms(b), gee.Settings{}) }

// BenchmarkScale shows that the time for a row depends on neither the rows in all nor those of one group.
func BenchmarkScale(b *testing.B) {
	for _, correlation := range []gee.Correlation{gee.Exchangeable, gee.AR1} {
		for _, size := range []struct{ rows, longest int }{{77_000, 0}, {770_000, 0}, {77_000, 5000}, {770_000, 50_000}} {
			b.Run(fmt.Sprintf("%s/rows=%d/longest=%d", correlation, size.rows, max(size.longest, 19)), func(b *testing.B) {
				s := simulation{seed: 1, groups: (size.rows - size.longest) / 10, periods: 19, longest: size.longest, rho: 0.5, intercept: -2}
				benchmark(b, s.panel(), gee.Settings{Correlation: correlation})
			})
		}
	}
}
