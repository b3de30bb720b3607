package gee_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"atalaya/analytics/gee"
	"atalaya/internal/testkit"
)

// simulation describes a synthetic panel whose latent errors are AR(1) within
// groups, and whose outcome follows the probit intercept + 0.5 x - 0.7 d.
type simulation struct {
	seed            uint64
	groups, periods int
	rho, intercept  float64
	missing         float64 // the share of rows left out
	longest         int     // the periods of the first group, if more than the others'
}

func (s simulation) panel() gee.Panel {
	random := rand.New(rand.NewPCG(s.seed, 1))
	p := gee.Panel{Terms: []gee.Term{{Name: "x"}, {Name: "d", Factor: "d"}}}
	for g := range s.groups {
		periods := 1 + random.IntN(s.periods)
		if g == 0 {
			periods = max(periods, s.longest)
		}
		latent, d := random.NormFloat64(), float64(random.IntN(2))
		for t := range periods {
			latent = s.rho*latent + math.Sqrt(1-s.rho*s.rho)*random.NormFloat64()
			x := random.NormFloat64()
			if random.Float64() >= s.missing {
				addRow(&p, g, t+1, s.intercept+0.5*x-0.7*d+latent > 0, x, d)
			}
		}
	}
	return p
}

func addRow(p *gee.Panel, group, period int, outcome bool, values ...float64) {
	p.Group, p.Period, p.Outcome = append(p.Group, group), append(p.Period, period), append(p.Outcome, outcome)
	for j, x := range values {
		p.Terms[j].Values = append(p.Terms[j].Values, x)
	}
}

// withTerm returns the panel with one more term.
func withTerm(p gee.Panel, name string, value func(row int) float64) gee.Panel {
	term := gee.Term{Name: name}
	for i := range p.Outcome {
		term.Values = append(term.Values, value(i))
	}
	p.Terms = append(slices.Clip(p.Terms), term)
	return p
}

func numbers(t testing.TB, fields []string) []float64 {
	values := make([]float64, len(fields))
	for i, field := range fields {
		var err error
		values[i], err = strconv.ParseFloat(field, 64)
		if err != nil {
			t.Fatal(err)
		}
	}
	return values
}

// unionPanel is the data of example 3 in Stata's [R] probit.
func unionPanel(t testing.TB) gee.Panel {
	t.Helper()
	p := gee.Panel{Terms: []gee.Term{{Name: "age"}, {Name: "grade"}, {Name: "not_smsa"}, {Name: "south"}, {Name: "year"}, {Name: "south_year"}}}
	for _, record := range testkit.ReadCSV(t, testkit.Shared(t, "data", "benchmarks", "gee-union.csv"))[1:] {
		v := numbers(t, record)
		addRow(&p, int(v[0]), int(v[1]), v[6] == 1, v[2], v[3], v[4], v[5], v[1], v[5]*v[1])
	}
	return p
}

func fit(t testing.TB, p gee.Panel, s gee.Settings) *gee.Result {
	t.Helper()
	r, err := gee.Fit(p, s)
	testkit.Must(t, err)
	return r
}

// compare holds estimates against pairs of a value and a standard error.
func compare(t testing.TB, got []gee.Estimate, tolerance float64, want ...float64) {
	t.Helper()
	if 2*len(got) != len(want) {
		t.Fatalf("%d estimates, want %d", len(got), len(want)/2)
	}
	for j, e := range got {
		if !testkit.Near(e.Value, want[2*j], tolerance) || !testkit.Near(e.StdError, want[2*j+1], tolerance) {
			t.Errorf("%s = %.12g (%.12g), want %.12g (%.12g)", e.Term, e.Value, e.StdError, want[2*j], want[2*j+1])
		}
	}
}

func flatten(estimates []gee.Estimate) (pairs []float64) {
	for _, e := range estimates {
		pairs = append(pairs, e.Value, e.StdError)
	}
	return pairs
}
