package copula

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/analytics/internal/stats"
	"atalaya/internal/testkit"
)

func equalPortfolio(n int, pd, correlation float64, lgd LGD) Portfolio {
	p := Portfolio{Correlation: correlation, LGD: lgd}
	for i := range n {
		p.Obligors = append(p.Obligors, Obligor{fmt.Sprint("C", i), 1, pd})
	}
	return p
}

// withMatrix spells out the common correlation.
func withMatrix(p Portfolio) Portfolio {
	for i := range p.Obligors {
		p.Matrix = append(p.Matrix, slices.Repeat([]float64{p.Correlation}, len(p.Obligors)))
		p.Matrix[i][i] = 1
	}
	return p
}

func simulate(t testing.TB, p Portfolio, s Settings) Result {
	t.Helper()
	r, err := Simulate(t.Context(), p, s)
	testkit.Must(t, err)
	return r
}

// oneFactor returns the exact probability of each number of defaults, by integrating the binomial over the factor.
func oneFactor(n int, pd, correlation float64) []float64 {
	mass := make([]float64, n+1)
	const step = 0.02
	for factor := -8.0; factor < 8; factor += step {
		p := stats.NormalCDF((distuv.UnitNormal.Quantile(pd) - math.Sqrt(correlation)*factor) / math.Sqrt(1-correlation))
		for k := range mass {
			mass[k] += step * stats.NormalPDF(factor) * distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
		}
	}
	return mass
}

func exactTail(mass []float64, level float64) (valueAtRisk, shortfall float64) {
	k, below := 0, mass[0]
	for below < level {
		k++
		below += mass[k]
	}
	shortfall = float64(k)
	for j := k + 1; j < len(mass); j++ {
		shortfall += float64(j-k) * mass[j] / (1 - level)
	}
	return float64(k), shortfall
}

func within(t *testing.T, name string, got Estimate, want float64) {
	t.Helper()
	if !(math.Abs(got.Value-want) <= 3*got.StdError+1e-12) {
		t.Errorf("%s = %v with an error of %v, want %v", name, got.Value, got.StdError, want)
	}
}

func TestLossesMatchTheExactOneFactorDistribution(t *testing.T) {
	mass := oneFactor(22, 0.03, 0.4)
	p := equalPortfolio(22, 0.03, 0.4, LGD{Mean: 1})
	for _, p := range []Portfolio{p, withMatrix(p)} {
		loss := simulate(t, p, Settings{Draws: 300_000, Seed: 1}).Loss
		within(t, "the mean", loss.Mean(), 22*0.03)
		within(t, "the chance of a loss", loss.Exceedance(0), 1-mass[0])
		for _, level := range []float64{0.9, 0.95, 0.99, 0.999} {
			valueAtRisk, shortfall := exactTail(mass, level)
			within(t, fmt.Sprint("VaR at ", level), loss.VaR(level), valueAtRisk)
			within(t, fmt.Sprint("shortfall at ", level), loss.Shortfall(level), shortfall)
		}
	}
}

func TestALargePortfolioNearsVasiceksLimit(t *testing.T) {
	// At a PD of 2% and a correlation of 0.1 the limit at 99.9% is 0.1282, and 500 obligors add a little to it.
	exact, _ := exactTail(oneFactor(500, 0.02, 0.1), 0.999)
	if exact/500 < 0.1282 || exact/500 > 0.1282+0.007 {
		t.Errorf("the exact default rate is %v", exact/500)
	}
	within(t, "VaR", simulate(t, equalPortfolio(500, 0.02, 0.1, LGD{Mean: 1}), Settings{Draws: 40_000}).Loss.VaR(0.999), exact)
}

func TestBetaLossesAgreeWithR(t *testing.T) {
	// One obligor with a PD of 10% has qbeta(0.9, 0.5, 5) as its VaR at 99%.
	r := simulate(t, equalPortfolio(1, 0.1, 0, BetaLGD(0.5, 5)), Settings{})
	within(t, "VaR", r.Loss.VaR(0.99), 0.2472722)
	within(t, "the mean", r.Loss.Mean(), 0.1/11)
	if alpha, beta := (LGD{Mean: 0.4, SD: 0.2}).Shape(); !testkit.Near(alpha, 2, 1e-14) || !testkit.Near(beta, 3, 1e-14) {
		t.Errorf("Beta(%v, %v), want Beta(2, 3)", alpha, beta)
	}
	allOrNothing := simulate(t, equalPortfolio(1, 1, 0, LGD{Mean: 0.3, SD: 0.458}), Settings{Draws: 20_000})
	within(t, "the mean of a Beta with tiny parameters", allOrNothing.Loss.Mean(), 0.3)
}

func TestStatedErrorsAreTheSpreadOverSeeds(t *testing.T) {
	p := equalPortfolio(5, 0.1, 0.3, BetaLGD(2, 3))
	const seeds = 100
	var sums, squares, stated [3]float64
	for seed := range int64(seeds) {
		loss := simulate(t, p, Settings{Draws: 8000, Seed: seed}).Loss
		for i, e := range []Estimate{loss.Mean(), loss.VaR(0.95), loss.Shortfall(0.95)} {
			sums[i], squares[i], stated[i] = sums[i]+e.Value, squares[i]+e.Value*e.Value, stated[i]+e.StdError/seeds
		}
	}
	for i := range sums {
		if ratio := stated[i] / math.Sqrt((squares[i]-sums[i]*sums[i]/seeds)/(seeds-1)); ratio < 0.8 || ratio > 1.4 {
			t.Errorf("figure %d: the stated error is %v times the spread", i, ratio)
		}
	}
}

func TestVaRAndShortfallFollowTheirDefinitions(t *testing.T) {
	d := Distribution{draws: 100, worst: []float64{1, 2, 2, 2, 10}}
	for _, c := range []struct{ level, valueAtRisk, shortfall float64 }{
		{0.9, 0, 1.7}, {0.95, 0, 3.4}, {0.951, 1, 16.9 / 4.9}, {0.97, 2, 14.0 / 3}, {0.99, 2, 10}, {0.995, 10, 10},
	} {
		if v, s := d.VaR(c.level).Value, d.Shortfall(c.level).Value; v != c.valueAtRisk || !testkit.Near(s, c.shortfall, 1e-12) {
			t.Errorf("at %v: VaR %v, shortfall %v", c.level, v, s)
		}
	}
}

func TestContributionsAddUpToTheShortfall(t *testing.T) {
	for _, lgd := range []LGD{{Mean: 0.6}, BetaLGD(0.5, 5), {}} {
		for _, pd := range []float64{0, 0.0003, 0.05, 1} {
			p := equalPortfolio(4, pd, 0.5, lgd)
			p.Obligors[0].Exposure = 3
			r := simulate(t, p, Settings{Draws: 20_011})
			c := r.Contributions
			if sum := c[0] + c[1] + c[2] + c[3]; !testkit.Near(sum, r.Loss.Shortfall(0.99).Value, 1e-10) || c[0] < c[1] {
				t.Errorf("%+v, PD %v: %v against %v", lgd, pd, c, r.Loss.Shortfall(0.99))
			}
		}
	}
}

func TestDrawingBlocksAgainGivesTheSameContributions(t *testing.T) {
	p, s := equalPortfolio(3, 0.2, 0.5, BetaLGD(2, 3)), Settings{Draws: 1000, TailLevel: 0.99}
	want := simulate(t, p, s)
	sampler, err := newSampler(p, s)
	testkit.Must(t, err)
	only := summarise(sampler.defaults(0), p.Obligors)
	only.defaults, sampler.rare = nil, false
	if got, err := contributions(t.Context(), sampler, []block{only}, want.Loss); err != nil || !slices.Equal(got, want.Contributions) {
		t.Errorf("got %v, %v; want %v", got, err, want.Contributions)
	}
}

func TestThreadsDoNotChangeABit(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	p, s := withMatrix(equalPortfolio(7, 0.05, 0.5, BetaLGD(0.5, 5))), Settings{Draws: 70_001, Seed: 7}
	one := simulate(t, p, s)
	runtime.GOMAXPROCS(5)
	if !reflect.DeepEqual(one, simulate(t, p, s)) {
		t.Error("one thread and five differ")
	}
	if s.Seed++; reflect.DeepEqual(one, simulate(t, p, s)) {
		t.Error("the seed does nothing")
	}
}

func TestAnotherObligorLeavesTheOthersDrawsAlone(t *testing.T) {
	p, s := equalPortfolio(3, 0.1, 0.4, BetaLGD(2, 3)), Settings{Draws: 20_000}
	more := p
	more.Obligors = append([]Obligor{{"A", 1, 0}}, p.Obligors...)
	if !reflect.DeepEqual(simulate(t, p, s).Loss, simulate(t, more, s).Loss) {
		t.Error("an obligor that cannot default changed the losses")
	}
}

func TestPerfectCorrelationDefaultsAllAtOnce(t *testing.T) {
	loss := simulate(t, withMatrix(equalPortfolio(6, 0.05, 1, LGD{Mean: 1})), Settings{Draws: 50_000}).Loss
	within(t, "the chance that all default", loss.Exceedance(5.5), 0.05)
}

func TestBadPortfoliosAreRefused(t *testing.T) {
	for name, spoil := range map[string]func(*Portfolio){
		"PD":          func(p *Portfolio) { p.Obligors[0].PD = math.NaN() },
		"exposure":    func(p *Portfolio) { p.Obligors[0].Exposure = -1 },
		"name":        func(p *Portfolio) { p.Obligors[0].Name = "C1" },
		"correlation": func(p *Portfolio) { p.Correlation = 1.1 },
		"LGD":         func(p *Portfolio) { p.LGD = LGD{Mean: 0.5, SD: 0.5} },
		"indefinite":  func(p *Portfolio) { p.Matrix = [][]float64{{1, 1, 0}, {1, 1, 1}, {0, 1, 1}} },
		"asymmetric":  func(p *Portfolio) { p.Matrix = [][]float64{{1, 0.5, 0}, {0, 1, 0}, {0, 0, 1}} },
		"ragged":      func(p *Portfolio) { p.Matrix = [][]float64{{1, 0, 0}, {0, 1}, {0, 0, 1}} },
	} {
		p := equalPortfolio(3, 0.1, 0.4, LGD{Mean: 1})
		spoil(&p)
		if _, err := Simulate(t.Context(), p, Settings{Draws: 10}); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Simulate(ctx, equalPortfolio(3, 0.1, 0.4, LGD{Mean: 1}), Settings{}); !errors.Is(err, context.Canceled) {
		t.Errorf("once cancelled: %v", err)
	}
}

// BenchmarkMillionDraws has the Bolivian paper's 22 counterparties, mean PD and Beta losses, with a full matrix.
func BenchmarkMillionDraws(b *testing.B) {
	p := withMatrix(equalPortfolio(22, 0.02, 0.5, BetaLGD(0.5, 5)))
	for b.Loop() {
		simulate(b, p, Settings{})
	}
}
