package merton_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"atalaya/analytics/internal/stats"
	"atalaya/analytics/merton"
	"atalaya/internal/testkit"
)

func logUniform(random *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, random.Float64())
}

// equity is the textbook formula, written apart from the package's.
func equity(assets, debt, rate, volatility, horizon float64) (value, delta float64) {
	v := volatility * math.Sqrt(horizon)
	d1 := (math.Log(assets/debt)+rate*horizon)/v + v/2
	delta = stats.NormalCDF(d1)
	return assets*delta - debt*math.Exp(-rate*horizon)*stats.NormalCDF(d1-v), delta
}

func numbers(t testing.TB, fields []string) []float64 {
	values := make([]float64, len(fields))
	for i, field := range fields {
		var err error
		values[i], err = strconv.ParseFloat(field, 64)
		testkit.Must(t, err)
	}
	return values
}

func TestTwoEquationDoesNotDependOnTheCurrency(t *testing.T) {
	for _, unit := range []float64{1e-9, 1, 1e6, 1e15} {
		got, err := merton.TwoEquation(merton.Day{Equity: 45.63363370957471 * unit, Debt: 100 * unit, Rate: 0.05}, 0.7306450094667433, 1)
		pd := stats.NormalCDF(-(math.Log(1.4) + 0.05 - 0.25*0.25/2) / 0.25)
		if err != nil || !testkit.Near(got.Assets, 140*unit, 1e-12) || !testkit.Near(got.Volatility, 0.25, 1e-12) || !testkit.Near(got.PD(), pd, 1e-12) {
			t.Errorf("in units of %g: %+v, %v", unit, got, err)
		}
	}
}

func TestTwoEquationReproducesHullAndMATLAB(t *testing.T) {
	for _, row := range testkit.ReadCSV(t, testkit.Shared(t, "data", "benchmarks", "merton-points.csv"))[1:] {
		f := numbers(t, row[1:])
		got, err := merton.TwoEquation(merton.Day{Equity: f[0], Debt: f[2], Rate: f[3]}, f[1], 1)
		// The published distances use a drift in place of the rate.
		got.Distance += (f[4] - f[3]) / got.Volatility
		if err != nil || !testkit.Near(got.Assets, f[5], 5e-4) || math.Abs(got.Volatility-f[6]) > 5e-5 ||
			math.Abs(got.Distance-f[7]) > 5e-5 || math.Abs(got.PD()-f[8]) > 5e-5 {
			t.Errorf("%s: %+v, %v; published %v", row[0], got, err, f[5:])
		}
	}
}

func TestTwoEquationHoldsAtTheExtremes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 50000 {
		debt := logUniform(random, 1e-3, 1e15)
		day := merton.Day{Equity: debt * logUniform(random, 1e-7, 1e4), Debt: debt, Rate: 0.6*random.Float64() - 0.05}
		volatility, horizon := logUniform(random, 0.005, 8), logUniform(random, 0.08, 10)
		got, err := merton.TwoEquation(day, volatility, horizon)
		value, delta := equity(got.Assets, debt, day.Rate, got.Volatility, horizon)
		// The textbook formula itself loses digits as equity shrinks against debt.
		tolerance := 1e-9 + 1e-14*debt/day.Equity
		if err != nil || !testkit.Near(value, day.Equity, tolerance) || !testkit.Near(delta*got.Volatility*got.Assets, volatility*day.Equity, tolerance) {
			t.Fatalf("%+v, volatility %v, horizon %v: %+v, %v", day, volatility, horizon, got, err)
		}
	}
}

type estimator func([]merton.Day, float64, float64) (merton.Estimate, error)

func TestSeriesEstimatorsReproduceDtD(t *testing.T) {
	var days []merton.Day
	for _, row := range testkit.ReadCSV(t, testkit.Shared(t, "data", "benchmarks", "merton-series.csv"))[1:] {
		f := numbers(t, row)
		days = append(days, merton.Day{Equity: f[1], Debt: f[2], Rate: f[3]})
	}
	// R's DtD::BS_fit, with method "iterative" and "mle".
	if got, err := merton.Iterative(days, 1, 252); err != nil || math.Abs(got.Volatility-0.1970141) > 1e-7 {
		t.Errorf("iterative: %+v, %v", got, err)
	}
	if got, err := merton.MaximumLikelihood(days, 1, 252); err != nil || math.Abs(got.Volatility-0.1978702) > 1e-6 {
		t.Errorf("maximum likelihood: %+v, %v", got, err)
	}
}

func randomWalk(random *rand.Rand, n int, share, volatility float64) []merton.Day {
	days := make([]merton.Day, n)
	rate := 0.2*random.Float64() - 0.02
	for t := range days {
		share *= math.Exp(volatility / math.Sqrt(252) * random.NormFloat64())
		days[t] = merton.Day{Equity: 1e9 * share, Debt: 1e9, Rate: rate}
	}
	return days
}

// byDefinition inverts each day by bisection, and returns the volatility of the returns and Duan's likelihood.
func byDefinition(days []merton.Day, s float64) (volatility, likelihood float64) {
	var sum, squares, before float64
	for t, day := range days {
		low, high := day.Equity, day.Equity+1.1*day.Debt
		var value, delta float64
		for range 70 {
			middle := math.Sqrt(low * high)
			if value, delta = equity(middle, day.Debt, day.Rate, s, 1); value > day.Equity {
				high = middle
			} else {
				low = middle
			}
		}
		if t > 0 {
			r := math.Log(low / before)
			sum, squares, likelihood = sum+r, squares+r*r, likelihood-math.Log(low*delta)
		}
		before = low
	}
	n := float64(len(days) - 1)
	variance := 252 * (squares/n - sum*sum/(n*n))
	return math.Sqrt(variance), likelihood - n*math.Log(s) - n*variance/(2*s*s)
}

func TestSeriesEstimatorsMeetTheirDefinitions(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for trial := range 1500 {
		days := randomWalk(random, 20+random.IntN(60), logUniform(random, 1e-6, 100), logUniform(random, 0.01, 6))
		if trial%3 == 0 {
			days[len(days)-1].Equity *= logUniform(random, 0.01, 1) // a crash on the last day
		}
		iterative, err := merton.Iterative(days, 1, 252)
		testkit.Must(t, err)
		mle, err := merton.MaximumLikelihood(days, 1, 252)
		testkit.Must(t, err)
		if trial%25 != 0 {
			continue
		}
		if got, _ := byDefinition(days, iterative.Volatility); !testkit.Near(got, iterative.Volatility, 1e-5) {
			t.Errorf("trial %d: at a volatility of %v the returns have %v", trial, iterative.Volatility, got)
		}
		_, best := byDefinition(days, mle.Volatility)
		for _, factor := range []float64{0.01, 0.1, 0.5, 0.98, 1.02, 2, 10, 100} {
			if _, other := byDefinition(days, factor*mle.Volatility); other > best+1e-5 {
				t.Errorf("trial %d: %v times the estimate is likelier, by %v", trial, factor, other-best)
			}
		}
	}
}

func TestWhatHasNoAnswerIsAnError(t *testing.T) {
	sound := merton.Day{Equity: 10, Debt: 100}
	for _, bad := range []merton.Day{{Debt: 1}, {Equity: 1}, {Equity: -1, Debt: -1}, {Equity: math.Inf(1), Debt: 1}, {Equity: 1, Debt: 1, Rate: math.NaN()}} {
		if _, err := merton.TwoEquation(bad, 0.3, 1); !errors.Is(err, merton.ErrInput) {
			t.Errorf("%+v: %v", bad, err)
		}
		if _, err := merton.Iterative([]merton.Day{sound, bad, sound}, 1, 252); !errors.Is(err, merton.ErrInput) {
			t.Errorf("%+v in a series: %v", bad, err)
		}
	}
	if _, err := merton.TwoEquation(sound, 0, 1); !errors.Is(err, merton.ErrNoMovement) {
		t.Errorf("no volatility: %v", err)
	}
	for _, fit := range []estimator{merton.Iterative, merton.MaximumLikelihood} {
		if _, err := fit([]merton.Day{sound, sound, {Equity: 10, Debt: 90}}, 1, 252); !errors.Is(err, merton.ErrNoMovement) {
			t.Errorf("a price that never moved: %v", err)
		}
		if _, err := fit(nil, 1, 252); !errors.Is(err, merton.ErrInput) {
			t.Errorf("no days: %v", err)
		}
	}
}

func TestPutAgreesWithHull(t *testing.T) {
	// Hull's example of Black, Scholes and Merton: a share at 42, a strike of 40, 10%, 20% and half a year.
	if got := merton.Put(42, 40*math.Exp(-0.05), 0.2, 0.5); math.Abs(got-0.8086) > 5e-5 {
		t.Errorf("put = %v", got)
	}
}

func TestPutInversionsUndoThePut(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range 20000 {
		strike := logUniform(random, 0.5, 2)
		assets, price := strike*(1+logUniform(random, 1e-9, 1e3)), strike*logUniform(random, 1e-25, 0.99)
		if random.IntN(3) == 0 && price > 1e-9 {
			assets = strike - price*random.Float64()
		}
		volatility, err := merton.PutVolatility(price, assets, strike, 1.0/12)
		if err != nil || !testkit.Near(merton.Put(assets, strike, volatility, 1.0/12), price, 1e-6) && price > 1e-9 {
			t.Fatalf("price %v, assets %v, strike %v: volatility %v, %v", price, assets, strike, volatility, err)
		}
		if back, err := merton.PutAssets(price, strike, volatility, 1.0/12); err != nil || !testkit.Near(back, assets, 1e-8) {
			t.Fatalf("price %v, assets %v, strike %v: assets %v, %v", price, assets, strike, back, err)
		}
	}
	for _, price := range []float64{-1, 0, 0.25, 1, 2} {
		if _, err := merton.PutVolatility(price, 0.75, 1, 1); !errors.Is(err, merton.ErrNoRoot) {
			t.Errorf("a price of %v: %v", price, err)
		}
	}
}
