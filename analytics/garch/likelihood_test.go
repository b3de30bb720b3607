package garch

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/mat"
)

func randomCase(r *rand.Rand) ([]float64, Order) {
	order := Order{
		AR: r.IntN(4), Diff: r.IntN(2), MA: r.IntN(4), SeasonalAR: r.IntN(3), SeasonalDiff: r.IntN(2), SeasonalMA: r.IntN(3),
		Season: 2 + r.IntN(5), ARCH: r.IntN(3),
	}
	if order.ARCH > 0 {
		order.GARCH = r.IntN(3)
	}
	series := make([]float64, 200)
	for i := range series {
		if series[i] = 3 + r.NormFloat64()*r.ExpFloat64(); r.IntN(80) == 0 {
			series[i] = math.NaN()
		}
	}
	return series, order
}

func TestGradientMatchesNumericOne(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		series, order := randomCase(r)
		l, err := newLikelihood(series, order)
		if err != nil {
			t.Fatalf("%+v: %v", order, err)
		}
		c, u := newConstraints(l.at), l.at.start(0.2, 0.5)
		for i := range u {
			u[i] += 0.4 * (r.Float64() - 0.5)
		}
		objective := func(u []float64) float64 {
			c.set(u)
			return l.value(c.theta)
		}
		want := fd.Gradient(nil, objective, u, &fd.Settings{Formula: fd.Central, Step: 1e-6})
		inTheta, got := make([]float64, len(u)), make([]float64, len(u))
		objective(u)
		l.gradient(inTheta, c.theta)
		c.pullBack(got, inTheta)
		for i := range got {
			if !(math.Abs(got[i]-want[i]) < 1e-7*(1+math.Abs(want[i]))) {
				t.Errorf("%+v, %s: analytic %v, numeric %v", order, l.at.names()[i], got[i], want[i])
			}
		}
	}
}

func TestEveryPointIsStationaryWithPositiveVariance(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		_, order := randomCase(r)
		at := newLayout(order)
		c, u := newConstraints(at), make([]float64, at.size)
		for i := range u {
			u[i] = 5 * r.NormFloat64()
		}
		c.set(u)
		left := 1.0
		for _, value := range at.persistence().of(c.theta) {
			if left -= value; value < 0 || left <= 0 || c.theta[at.omega] <= 0 {
				t.Fatalf("%+v: %v", order, c.theta)
			}
		}
		if max(largestRoot(at.ar.of(c.theta), 1), largestRoot(at.sar.of(c.theta), 1),
			largestRoot(at.ma.of(c.theta), -1), largestRoot(at.sma.of(c.theta), -1)) >= 1 {
			t.Fatalf("%+v: %v", order, c.theta)
		}
	}
}

// largestRoot is the spectral radius of the recursion x_t = sign Σ weights_i x_{t-i}.
func largestRoot(weights []float64, sign float64) (radius float64) {
	if len(weights) == 0 {
		return 0
	}
	companion := mat.NewDense(len(weights), len(weights), nil)
	for i, weight := range weights {
		if companion.Set(0, i, sign*weight); i > 0 {
			companion.Set(i, i-1, 1)
		}
	}
	var eigen mat.Eigen
	eigen.Factorize(companion, mat.EigenNone)
	for _, root := range eigen.Values(nil) {
		radius = max(radius, cmplx.Abs(root))
	}
	return radius
}

// Short series with fat tails put the maximum on a constraint, and must still be fitted.
func TestShortRoughSeriesConverge(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for i := range 200 {
		series := make([]float64, 60+r.IntN(60))
		for t := range series {
			series[t] = r.NormFloat64() * math.Pow(r.ExpFloat64(), float64(i%3))
		}
		if _, err := Fit(series, Order{AR: 1, ARCH: 1, GARCH: 1}); err != nil {
			t.Errorf("series %d: %v", i, err)
		}
	}
}
