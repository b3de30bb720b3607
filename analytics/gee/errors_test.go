package gee_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/analytics/gee"
)

func TestWhatCannotBeFittedIsNamed(t *testing.T) {
	p := ordinary.panel()
	x, d := p.Terms[0].Values, p.Terms[1].Values
	one := func(is bool) float64 {
		if is {
			return 1
		}
		return 0
	}
	noise := func(i int) float64 { return 5 * math.Sin(float64(i)) }
	hidden := func(signal func(int) float64) gee.Panel {
		return withTerm(withTerm(p, "u", noise), "v", func(i int) float64 { return signal(i) - noise(i) })
	}
	never := p
	never.Outcome = make([]bool, len(x))
	for name, c := range map[string]struct {
		panel gee.Panel
		want  error
	}{
		"no failure":  {never, &gee.OutcomeError{}},
		"constant":    {withTerm(p, "c", func(int) float64 { return 0.1 }), &gee.CollinearityError{Term: "c"}},
		"dummy trap":  {withTerm(p, "not_d", func(i int) float64 { return 1 - d[i] }), &gee.CollinearityError{Term: "not_d", With: []string{"d"}}},
		"combination": {hidden(func(i int) float64 { return 1e3*x[i] + 7 }), &gee.CollinearityError{Term: "v", With: []string{"x", "u"}}},
		"the outcome": {withTerm(p, "y", func(i int) float64 { return one(p.Outcome[i]) }), &gee.SeparationError{Terms: []string{"y"}}},
		"a level with no failure": {
			withTerm(p, "safe", func(i int) float64 { return one(!p.Outcome[i] && i%9 == 0) }), &gee.SeparationError{Terms: []string{"safe"}}},
		"complete, by two terms": {
			hidden(func(i int) float64 { return one(p.Outcome[i]) + math.Cos(float64(3*i))/4 }), &gee.SeparationError{Terms: []string{"u", "v"}}},
		"in some rows, by two terms": {
			hidden(func(i int) float64 { return one(p.Outcome[i] && i%9 == 0) }), &gee.SeparationError{Terms: []string{"u", "v"}}},
		"a base level with no failure": {
			withTerm(withTerm(p, "a", func(i int) float64 { return one(i%2 == 0) }), "b", func(i int) float64 { return one(i%2 == 1 && (p.Outcome[i] || i%3 > 0)) }),
			&gee.SeparationError{Terms: []string{"a", "b"}}},
	} {
		t.Run(name, func(t *testing.T) {
			eachModel(t, func(t *testing.T, s gee.Settings) {
				r, err := gee.Fit(c.panel, s)
				if diff := cmp.Diff(c.want, err); diff != "" || r != nil {
					t.Error(diff, r)
				}
			})
		})
	}
}

func TestOneOverlappingRowEndsSeparation(t *testing.T) {
	p := gee.Panel{Terms: []gee.Term{{Name: "x"}}}
	for i := range 1000 {
		addRow(&p, i, 0, i > 500 || i == 499, float64(i))
	}
	if slope := fit(t, p, gee.Settings{}).Coefficients[0].Value; !(slope > 0.1 && slope < 5) {
		t.Errorf("slope = %v", slope)
	}
}

func TestTooFewIterationsAreAnError(t *testing.T) {
	for limit := 1; limit < fit(t, ordinary.panel(), gee.Settings{}).Iterations; limit++ {
		r, err := gee.Fit(ordinary.panel(), gee.Settings{MaxIterations: limit})
		if diff := cmp.Diff(&gee.ConvergenceError{Iterations: limit}, err); diff != "" || r != nil {
			t.Error(diff, r)
		}
	}
}

func TestMalformedInput(t *testing.T) {
	for want, spoil := range map[string]func(*gee.Panel, *gee.Settings){
		"has no rows":            func(p *gee.Panel, _ *gee.Settings) { *p = gee.Panel{} },
		"Group has 1 rows":       func(p *gee.Panel, _ *gee.Settings) { p.Group = p.Group[:1] },
		"Period has 0 rows":      func(p *gee.Panel, s *gee.Settings) { p.Period, s.Correlation = nil, gee.AR1 },
		"x has 2 rows":           func(p *gee.Panel, _ *gee.Settings) { p.Terms[0].Values = []float64{1, 2} },
		"x is NaN at index 3":    func(p *gee.Panel, _ *gee.Settings) { p.Terms[0].Values[3] = math.NaN() },
		"the dummy d is 2":       func(p *gee.Panel, _ *gee.Settings) { p.Terms[1].Values[0] = 2 },
		`named "intercept"`:      func(p *gee.Panel, _ *gee.Settings) { p.Terms[0].Name = gee.Intercept },
		"at least two groups":    func(p *gee.Panel, _ *gee.Settings) { clear(p.Group) },
		"two rows in period 0":   func(p *gee.Panel, s *gee.Settings) { clear(p.Period); s.Correlation = gee.AR1 },
		`there is no link "log"`: func(_ *gee.Panel, s *gee.Settings) { s.Link = "log" },
	} {
		p, s := ordinary.panel(), gee.Settings{}
		spoil(&p, &s)
		_, err := gee.Fit(p, s)
		if _, ok := errors.AsType[*gee.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

// The likelihood of independent rows is concave: either it has a maximum, or the reason that it has none is named.
func TestSmallSamplesAreFittedOrSeparated(t *testing.T) {
	// In these four, the rows that have the rare dummy all lie far out in the tails.
	seeds := []uint64{8044, 30622, 79547, 107296}
	for seed := range uint64(2000) {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		random := rand.New(rand.NewPCG(seed, 9))
		p := gee.Panel{Terms: []gee.Term{{Name: "dummy"}, {Name: "grade"}, {Name: "wild"}, {Name: "rare"}}}
		for i := range 8 + random.IntN(60) {
			dummy, grade, wild, rare := float64(random.IntN(2)), float64(random.IntN(4)), random.NormFloat64()/random.NormFloat64(), float64(random.IntN(8)/7)
			addRow(&p, i/2, i, 2*dummy-grade+wild+rare+random.NormFloat64() > 0, dummy, grade, wild, rare)
		}
		r, err := gee.Fit(p, gee.Settings{Correlation: gee.Independent, Link: []gee.Link{gee.Probit, gee.Logit}[seed%2]})
		separation, _ := errors.AsType[*gee.SeparationError](err)
		if _, lost := errors.AsType[*gee.ConvergenceError](err); lost || separation != nil && len(separation.Terms) == 0 {
			t.Errorf("seed %d: %v", seed, err)
		}
		if err == nil && slices.ContainsFunc(r.Coefficients, func(e gee.Estimate) bool { return !(e.StdError < 1e4) }) {
			t.Errorf("seed %d: %v", seed, r.Coefficients)
		}
	}
}
