package garch_test

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/analytics/garch"
	"atalaya/internal/testkit"
)

// shocks returns standard normals that R can repeat:
//
//	s <- 12345; for (i in 1:n) { s <- (16807 * s) %% 2147483647; z[i] <- qnorm(s / 2147483647) }
func shocks(n int) []float64 {
	z, s := make([]float64, n), int64(12345)
	for i := range z {
		s = 16807 * s % 2147483647
		z[i] = distuv.UnitNormal.Quantile(float64(s) / 2147483647)
	}
	return z
}

// simulate returns x_t = 0.1 + Σ ar[lag] x_{t-lag} + e_t + Σ ma[lag] e_{t-lag}, with h = 0.1 + 0.15 e² + 0.75 h from h = 1.
func simulate(n int, ar, ma map[int]float64) []float64 {
	x, e, h := make([]float64, n), shocks(n), 0.85
	for t := range x {
		e[t] *= math.Sqrt(h)
		x[t] = 0.1 + e[t]
		for lag := 1; lag <= min(t, 53); lag++ {
			x[t] += ar[lag]*x[t-lag] + ma[lag]*e[t-lag]
		}
		h = 0.1 + 0.15*e[t]*e[t] + 0.75*h
	}
	return x
}

func arma11(n int) []float64 { return simulate(n, map[int]float64{1: 0.5}, map[int]float64{1: 0.3}) }

func benchmarkSeries(t testing.TB, file string) []float64 {
	t.Helper()
	var series []float64
	for _, record := range testkit.ReadCSV(t, testkit.Shared(t, "data", "benchmarks", file))[1:] {
		value, err := strconv.ParseFloat(strings.TrimSpace(record[len(record)-1]), 64)
		testkit.Must(t, err)
		series = append(series, value)
	}
	return series
}

func fit(t testing.TB, series []float64, order garch.Order) *garch.Model {
	t.Helper()
	m, err := garch.Fit(series, order)
	testkit.Must(t, err)
	return m
}

type parameter struct {
	Name            string
	Value, StdError float64
}

var garch11 = garch.Order{ARCH: 1, GARCH: 1}

// Fiorentini, Calzolari and Panattoni (1996), with errors from the Hessian.
func TestPublishedBenchmark(t *testing.T) {
	m := fit(t, benchmarkSeries(t, "garch-dem-gbp.csv"), garch11)
	for i, want := range []parameter{
		{"mu", -0.00619041, 0.00846212}, {"omega", 0.0107613, 0.00285271}, {"alpha1", 0.153134, 0.0265228}, {"beta1", 0.805974, 0.0335527},
	} {
		if got := m.Parameters[i]; got.Name != want.Name || !testkit.Near(got.Value, want.Value, 1e-5) || !testkit.Near(got.StdError, want.StdError, 1e-5) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	// fGarch 4022.89: f <- garchFit(~garch(1,1), x); f@fit$llh; predict(f, n.ahead = 5)$standardDeviation
	if !testkit.Near(m.LogLikelihood, -1106.607881, 1e-9) {
		t.Errorf("log-likelihood %v", m.LogLikelihood)
	}
	for k, want := range []float64{0.3833960291, 0.3895420935, 0.3953470753, 0.4008357033, 0.4060301894} {
		if got := math.Sqrt(m.Forecast(5)[k].Variance); !testkit.Near(got, want, 1e-5) {
			t.Errorf("deviation %d steps ahead = %v, want %v", k+1, got, want)
		}
	}
}

// fGarch 4022.89: f <- garchFit(~arma(1,1) + garch(1,1), x); f@fit$matcoef; predict(f, n.ahead = 3)$meanForecast.
// It counts the first period with a residual of zero, where Fit leaves it out; one period in n moves an
// estimate by about 1/sqrt(n) of its error, which is 0.02 here.
func TestAgreesWithFGarch(t *testing.T) {
	m := fit(t, arma11(3000), garch.Order{AR: 1, MA: 1, ARCH: 1, GARCH: 1})
	for i, want := range []parameter{
		{"mu", 0.1059351532, 0.02169199016}, {"ar1", 0.4891889283, 0.02364994987}, {"ma1", 0.2973776110, 0.02541782659},
		{"omega", 0.1211550662, 0.02558240162}, {"alpha1", 0.1477005748, 0.02086876904}, {"beta1", 0.7279409468, 0.04058907280},
	} {
		if got := m.Parameters[i]; got.Name != want.Name || math.Abs(got.Value-want.Value) > 0.04*want.StdError || !testkit.Near(got.StdError, want.StdError, 0.01) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	for k, want := range []float64{-0.55835928765, -0.16720802834, 0.02413883702} {
		if got := m.Forecast(3)[k].Mean; math.Abs(got-want) > 1e-3 {
			t.Errorf("mean %d steps ahead = %v, want %v", k+1, got, want)
		}
	}
}

// With a constant variance the fit is conditional least squares. R 4.2:
//
//	a <- arima(x[1:600], c(1,1,0), list(order = c(1,0,1), period = 4), xreg = 1:600, method = "CSS", optim.control = list(reltol = 1e-14))
//	predict(a, 6, newxreg = 601:606)
func TestAgreesWithArima(t *testing.T) {
	m := fit(t, arma11(600), garch.Order{AR: 1, Diff: 1, SeasonalAR: 1, SeasonalMA: 1, Season: 4})
	const ar, sar, drift = -0.03471322831, -0.23132104762, 0.01037054312
	for i, want := range []float64{drift * (1 - ar) * (1 - sar), ar, sar, 0.20049650192, 1.122900183} {
		if got := m.Parameters[i]; math.Abs(got.Value-want) > 1e-5 {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	means := []float64{0.6444788838, 0.6551628026, 0.6946329430, 0.7888467304, 0.8016489269, 0.8113232132}
	deviations := []float64{1.059669846, 1.472818552, 1.793907102, 2.065652464, 2.291266952, 2.497025815}
	for k, got := range m.Forecast(6) {
		if !testkit.Near(got.Mean, means[k], 1e-5) || !testkit.Near(math.Sqrt(got.Variance), deviations[k], 1e-5) {
			t.Errorf("%d steps ahead: %v, want mean %v and deviation %v", k+1, got, means[k], deviations[k])
		}
	}
}

func TestRecoversSeasonalParameters(t *testing.T) {
	integrated := simulate(4000, nil, map[int]float64{1: 0.4, 12: -0.6, 13: -0.24})
	for i := 12; i < len(integrated); i++ {
		integrated[i] += integrated[i-12]
	}
	withGaps := simulate(4000, map[int]float64{1: -0.3, 52: 0.6, 53: 0.18}, nil)
	for i := 100; i < len(withGaps); i += 97 {
		withGaps[i] = math.NaN()
	}
	for name, c := range map[string]struct {
		series []float64
		order  garch.Order
		mean   []float64
	}{
		"weekly, with gaps": {withGaps, garch.Order{AR: 1, SeasonalAR: 1, Season: 52}, []float64{-0.3, 0.6}},
		"differenced":       {integrated, garch.Order{MA: 1, SeasonalDiff: 1, SeasonalMA: 1, Season: 12}, []float64{0.4, -0.6}},
		"second order": {
			simulate(4000, map[int]float64{1: 1.2, 2: -0.5}, map[int]float64{4: 0.5, 8: 0.3}),
			garch.Order{AR: 2, SeasonalMA: 2, Season: 4}, []float64{1.2, -0.5, 0.5, 0.3},
		},
	} {
		c.order.ARCH, c.order.GARCH = 1, 1
		m := fit(t, c.series, c.order)
		for i, want := range slices.Concat([]float64{0.1}, c.mean, []float64{0.1, 0.15, 0.75}) {
			if got := m.Parameters[i]; !(math.Abs(got.Value-want) < 3*got.StdError && got.StdError < 0.05) {
				t.Errorf("%s: got %v, want %v", name, got, want)
			}
		}
	}
}

// The Federal Reserve's series has jumps in September 2001, in 2008 and in 2020.
func TestFitsWeeklyDemandDeposits(t *testing.T) {
	levels := benchmarkSeries(t, "weekly-demand-deposits.csv")
	changes := make([]float64, len(levels)-1)
	for i := range changes {
		changes[i] = math.Log(levels[i+1] / levels[i])
	}
	// R 4.2: arima(changes, c(1,0,1), list(order = c(1,0,0), period = 52), method = "CSS", optim.control = list(reltol = 1e-14))
	order := garch.Order{AR: 1, MA: 1, SeasonalAR: 1, Season: 52}
	constant := fit(t, changes, order)
	for i, want := range []float64{0.318049245631, 0.858450114834, -0.700018877, 0.0009613776075} {
		if got := constant.Parameters[i+1]; !testkit.Near(got.Value, want, 1e-4) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
	order.ARCH, order.GARCH = 1, 1
	m := fit(t, changes, order)
	plain := fit(t, changes[52:], garch.Order{AR: 1, MA: 1, ARCH: 1, GARCH: 1})
	if m.Observations != plain.Observations || m.LogLikelihood < max(constant.LogLikelihood, plain.LogLikelihood)+100 {
		t.Errorf("log-likelihood %v, against %v without GARCH and %v without the season", m.LogLikelihood, constant.LogLikelihood, plain.LogLikelihood)
	}
	if sar := m.Parameters[2]; !(sar.Value > 0.7 && sar.StdError < 0.02) {
		t.Errorf("got %v", sar)
	}
	for _, order := range []garch.Order{
		{AR: 1, SeasonalAR: 1}, {AR: 2, MA: 2, SeasonalAR: 1, SeasonalMA: 1}, {MA: 1, SeasonalDiff: 1, SeasonalMA: 1}, {AR: 4, Diff: 1, MA: 1, SeasonalAR: 2},
	} {
		order.Season, order.ARCH, order.GARCH = 52, 1, 1
		if _, err := garch.Fit(changes, order); err != nil {
			t.Errorf("%+v: %v", order, err)
		}
	}
}

func TestScaleDoesNotMatter(t *testing.T) {
	series, order := arma11(300), garch.Order{AR: 1, MA: 1, ARCH: 1, GARCH: 1}
	base := fit(t, series, order)
	for _, scale := range []float64{1e-12, 0.01, 1e9} {
		scaled := slices.Clone(series)
		for i := range scaled {
			scaled[i] *= scale
		}
		m := fit(t, scaled, order)
		for i, factor := range []float64{scale, 1, 1, scale * scale, 1, 1} {
			if got, want := m.Parameters[i], base.Parameters[i]; !testkit.Near(got.Value, factor*want.Value, 1e-6) || !testkit.Near(got.StdError, factor*want.StdError, 1e-5) {
				t.Errorf("at scale %v got %v, against %v", scale, got, want)
			}
		}
	}
}

func TestSumsWorkedByHand(t *testing.T) {
	series := arma11(400)
	series[200] = math.NaN()
	m := fit(t, series, garch.Order{AR: 1, ARCH: 1, GARCH: 1})
	p := m.Parameters
	mu, ar, omega, alpha, beta := p[0].Value, p[1].Value, p[2].Value, p[3].Value, p[4].Value
	sums := m.Sums(2)
	for origin, x := range map[int]float64{0: series[0], 50: series[50], 200: mu + ar*series[199], 398: series[398]} {
		first, h := mu+ar*x, m.Variances[origin+1]
		want := garch.Forecast{Mean: first + mu + ar*first, Variance: (1+ar)*(1+ar)*h + omega + (alpha+beta)*h}
		if got := sums[origin]; !testkit.Near(got.Mean, want.Mean, 1e-12) || !testkit.Near(got.Variance, want.Variance, 1e-12) {
			t.Errorf("from period %d: %v, want %v", origin, got, want)
		}
	}
	if got, want := m.Sums(1)[399], m.Forecast(1)[0]; got != want {
		t.Errorf("the last sum of one step is %v, and the forecast %v", got, want)
	}
	if m.Observations != 397 || !math.IsNaN(m.Residuals[201]) {
		t.Errorf("%d residuals, and %v after the gap", m.Observations, m.Residuals[201])
	}
}

func TestExponentialWorkedByHand(t *testing.T) {
	m, err := garch.Exponential([]float64{math.NaN(), 1, math.NaN(), -3}, 0.9)
	testkit.Must(t, err)
	for i, want := range []float64{5, 4.6, 4.6, 0.9*4.6 + 0.9} {
		if got := m.Sums(3)[i]; got.Mean != 0 || !testkit.Near(got.Variance, 3*want, 1e-14) {
			t.Errorf("from period %d: %v, want variance %v", i, got, 3*want)
		}
	}
}

func TestRefusals(t *testing.T) {
	gaps := slices.Repeat([]float64{math.NaN()}, 100)
	stale := append(shocks(20), make([]float64, 80)...)
	for name, c := range map[string]struct {
		series []float64
		order  garch.Order
		want   error
	}{
		"empty":        {nil, garch11, garch.ErrTooShort},
		"short":        {shocks(11), garch11, garch.ErrTooShort},
		"all missing":  {gaps, garch11, garch.ErrTooShort},
		"long season":  {shocks(60), garch.Order{SeasonalAR: 1, Season: 52}, garch.ErrTooShort},
		"zeros":        {make([]float64, 100), garch11, garch.ErrConstant},
		"constant":     {slices.Repeat([]float64{0.1}, 100), garch11, garch.ErrConstant},
		"stops moving": {stale, garch11, garch.ErrNoConvergence},
	} {
		if _, err := garch.Fit(c.series, c.order); !errors.Is(err, c.want) {
			t.Errorf("%s: %v, want %v", name, err, c.want)
		}
	}
	for _, order := range []garch.Order{{AR: -1}, {SeasonalMA: 1}, {GARCH: 1}} {
		if _, err := garch.Fit(shocks(100), order); err == nil {
			t.Errorf("%+v was accepted", order)
		}
	}
	if _, err := garch.Fit(append(shocks(100), math.Inf(1)), garch11); err == nil {
		t.Error("an infinite value was accepted")
	}
	if _, err := garch.Exponential(make([]float64, 9), 0.94); !errors.Is(err, garch.ErrConstant) {
		t.Errorf("zeros: %v", err)
	}
	if _, err := garch.Exponential(gaps, 0.94); !errors.Is(err, garch.ErrTooShort) {
		t.Errorf("all missing: %v", err)
	}
}

// BenchmarkFit is the published GARCH(1,1) benchmark, standard errors included.
func BenchmarkFit(b *testing.B) {
	series := benchmarkSeries(b, "garch-dem-gbp.csv")
	for b.Loop() {
		fit(b, series, garch11)
	}
}
