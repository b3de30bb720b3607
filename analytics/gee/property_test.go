package gee_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"

	"atalaya/analytics/gee"
	"atalaya/internal/testkit"
)

var ordinary = simulation{seed: 1, groups: 400, periods: 10, rho: 0.6, intercept: -0.5, missing: 0.2}

func eachModel(t *testing.T, test func(*testing.T, gee.Settings)) {
	for _, correlation := range []gee.Correlation{gee.Independent, gee.Exchangeable, gee.AR1} {
		for _, link := range []gee.Link{gee.Probit, gee.Logit} {
			t.Run(fmt.Sprint(correlation, " ", link), func(t *testing.T) { test(t, gee.Settings{Correlation: correlation, Link: link}) })
		}
	}
}

func TestOrderOfRowsAndNumbersOfGroupsDoNotMatter(t *testing.T) {
	p := ordinary.panel()
	shuffled := gee.Panel{Terms: []gee.Term{{Name: "x"}, {Name: "d"}}}
	for _, i := range rand.New(rand.NewPCG(2, 2)).Perm(len(p.Outcome)) {
		addRow(&shuffled, -1000*p.Group[i], p.Period[i]+1990, p.Outcome[i], p.Terms[0].Values[i], p.Terms[1].Values[i])
	}
	eachModel(t, func(t *testing.T, s gee.Settings) {
		compare(t, fit(t, shuffled, s).Coefficients, 1e-8, flatten(fit(t, p, s).Coefficients)...)
	})
}

func TestUnitsAndOriginOfATermDoNotMatter(t *testing.T) {
	eachModel(t, func(t *testing.T, s gee.Settings) {
		want := fit(t, ordinary.panel(), s)
		for _, unit := range []float64{1e-12, 1e15} {
			p := ordinary.panel()
			for i, x := range p.Terms[0].Values {
				p.Terms[0].Values[i] = (x + 1e5) * unit
			}
			got := fit(t, p, s)
			compare(t, got.Coefficients[:1], 1e-7, want.Coefficients[0].Value/unit, want.Coefficients[0].StdError/unit)
			if !testkit.Near(got.Wald.Chi2, want.Wald.Chi2, 1e-7) {
				t.Errorf("Wald = %v, want %v", got.Wald.Chi2, want.Wald.Chi2)
			}
		}
	})
}

func TestThreadsDoNotChangeABit(t *testing.T) {
	p := simulation{seed: 3, groups: 3000, periods: 10, rho: 0.5, longest: 3000}.panel()
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := fit(t, p, gee.Settings{})
	runtime.GOMAXPROCS(7)
	if many := fit(t, p, gee.Settings{}); !reflect.DeepEqual(one, many) {
		t.Errorf("%v on one thread, %v on seven", one.Coefficients, many.Coefficients)
	}
}

func TestRobustIntervalsCoverTheTruth(t *testing.T) {
	const trials = 150
	for _, correlation := range []gee.Correlation{gee.Independent, gee.Exchangeable, gee.AR1} {
		covered := 0
		for seed := range uint64(trials) {
			s := simulation{seed: seed, groups: 120, periods: 8, rho: 0.8, intercept: -0.2, missing: 0.2}
			r := fit(t, s.panel(), gee.Settings{Correlation: correlation})
			for j, truth := range []float64{0.5, -0.7, -0.2} {
				if e := r.Coefficients[j]; (gee.Estimate{Value: e.Value - truth, StdError: e.StdError}).P() > 0.05 {
					covered++
				}
			}
		}
		if share := float64(covered) / (3 * trials); share < 0.92 || share > 0.98 {
			t.Errorf("%s: 95%% intervals cover the truth %.3f of the time", correlation, share)
		}
	}
}

func TestOneRowGroupsGiveTheIndependentFit(t *testing.T) {
	p := simulation{seed: 4, groups: 500, periods: 1}.panel()
	eachModel(t, func(t *testing.T, s gee.Settings) {
		r := fit(t, p, s)
		compare(t, r.Coefficients, 1e-9, flatten(fit(t, p, gee.Settings{Link: s.Link, Correlation: gee.Independent}).Coefficients)...)
		if r.Alpha != 0 || r.Pairs != 0 {
			t.Errorf("alpha = %v from %d pairs", r.Alpha, r.Pairs)
		}
	})
}

func TestAWildRowThatFitsChangesNothing(t *testing.T) {
	for _, link := range []gee.Link{gee.Probit, gee.Logit} {
		s := gee.Settings{Link: link, Correlation: gee.Independent, Errors: gee.Conventional}
		p := withTerm(ordinary.panel(), "z", func(i int) float64 { return math.Sin(float64(i)) })
		want := flatten(fit(t, p, s).Coefficients)
		for _, x := range []float64{80, 1e6, 1e12} {
			addRow(&p, -int(x), 0, true, x, 0, x/10)
			compare(t, fit(t, p, s).Coefficients, 1e-7, want...)
		}
	}
}

// The large panel holds the slope up, so the row stays where its probability underflows.
func TestARowThatContradictsTheModelFarInTheTail(t *testing.T) {
	p := simulation{seed: 5, groups: 12000, periods: 10, rho: 0.3}.panel()
	addRow(&p, 0, 11, true, -100, 0)
	eachModel(t, func(t *testing.T, s gee.Settings) {
		r := fit(t, p, s)
		if x := r.Coefficients[0]; !(x.Value > 0.35 && x.Value < 1 && x.StdError > 0 && x.StdError < 1) {
			t.Errorf("x = %v", x)
		}
		if effect := r.MarginalEffects()[0]; !(effect.Value > 0 && effect.StdError > 0) {
			t.Errorf("effect = %v", effect)
		}
	})
}

func TestAlphaStaysWhereTheCorrelationIsValid(t *testing.T) {
	p := gee.Panel{}
	for g := range 200 {
		addRow(&p, g, 0, true)
		addRow(&p, g, 1, false)
	}
	for period := range 11 {
		addRow(&p, -1, period, period%2 == 0)
	}
	if r := fit(t, p, gee.Settings{}); !r.AlphaBounded || !testkit.Near(r.Alpha, -0.099, 1e-12) || !math.IsNaN(r.Wald.Chi2) {
		t.Errorf("alpha = %v, bounded %v, Wald %v", r.Alpha, r.AlphaBounded, r.Wald)
	}
}

// Such panels may have no solution. They must never give a wild one.
func TestHardPanelsGiveASaneFitOrANamedError(t *testing.T) {
	fitted := 0
	for seed := range uint64(60) {
		p := simulation{seed: seed, groups: 25, periods: 20, rho: 0.97, intercept: -1}.panel()
		r, err := gee.Fit(p, gee.Settings{})
		switch err.(type) { //nolint:errorlint // Fit returns these unwrapped
		case nil:
			fitted++
			for _, x := range flatten(r.Coefficients) {
				if !(math.Abs(x) < 5) {
					t.Errorf("seed %d: %v", seed, r.Coefficients)
				}
			}
		case *gee.SeparationError, *gee.ConvergenceError, *gee.OutcomeError:
		default:
			t.Errorf("seed %d: %v", seed, err)
		}
	}
	if fitted < 45 {
		t.Errorf("only %d of 60 were fitted", fitted)
	}
}

func TestFitHeedsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := gee.FitContext(ctx, ordinary.panel(), gee.Settings{}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}
