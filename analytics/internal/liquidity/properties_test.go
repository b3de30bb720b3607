package liquidity

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"atalaya/analytics/internal/stats"
	"atalaya/internal/testkit"
)

// randomBanks returns banks whose deposits cover different months, with gaps. If alike, they are all multiples of one series.
func randomBanks(random *rand.Rand, n int, alike bool) []*bank {
	banks := make([]*bank, n)
	for i := range banks {
		b := &bank{timeline: timeline{frequency: monthly, first: random.IntN(30)}}
		size, level := math.Exp(3*random.NormFloat64()), 1.0
		for month := b.timeline.first; month < 36; month++ {
			if level *= math.Exp(0.1 * random.NormFloat64()); alike {
				level = 2 + math.Sin(float64(month))
			}
			r := &report{deposits: size * level}
			if random.IntN(10) == 0 {
				r = nil
			}
			b.timeline.reports = append(b.timeline.reports, r)
		}
		b.outlook.today = position{liquid: size * random.Float64(), callable: size, value: 0.2 * random.Float64()}
		for c := range b.outlook.shortfalls {
			b.outlook.shortfalls[c] = random.Float64() - 0.3
		}
		banks[i] = b
	}
	return banks
}

func poolOf(t *testing.T, banks []*bank, measure string, adjusted adjustments) (*pool, byConfidence) {
	t.Helper()
	p := newPool(banks, 2)
	c, err := newConduct(t.Context(), p.members, measure, adjusted)
	testkit.Must(t, err)
	size, err := p.size(t.Context(), c.at)
	testkit.Must(t, err)
	// size caps itself against rounding, so the sum is worked out again here without the cap.
	for level := range size {
		var square float64
		for i := range banks {
			square += p.parts[i][level] * p.parts[i][level]
			for j := range i {
				square += 2 * p.parts[i][level] * p.parts[j][level] * c.at(i, j)
			}
		}
		if !(math.Abs(size[level]*size[level]-square) < 1e-12) {
			t.Errorf("the pool is %v, and the root of the sum %v", size[level], math.Sqrt(square))
		}
	}
	return p, size
}

func TestPoolNeverExceedsTheIndividualNeed(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 200 {
		banks, adjusted := randomBanks(random, 1+random.IntN(12), false), adjustments{}
		if len(banks) > 1 {
			by := 4*random.Float64() - 2
			adjusted = adjustments{banks[0]: {banks[1]: by}, banks[1]: {banks[0]: by}}
		}
		p, size := poolOf(t, banks, []string{inLevels, inChanges}[i%2], adjusted)
		for c := range size {
			if !(size[c] >= 0 && size[c] <= p.individual[c]) {
				t.Errorf("the pool is %v, and the individual need %v", size[c], p.individual[c])
			}
		}
	}
}

func TestPoolEqualsTheIndividualNeedWhenEveryCorrelationIsOne(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for i, n := range []int{1, 2, 3, 5, 8, 13, 21, 34, largestMatrix + 30} {
		p, size := poolOf(t, randomBanks(random, n, true), []string{inLevels, inChanges}[i%2], nil)
		for c := range size {
			if !testkit.Near(size[c], p.individual[c], 1e-9) {
				t.Errorf("%d banks: the pool is %v, and the individual need %v", n, size[c], p.individual[c])
			}
		}
	}
}

func TestPercentilesAgreeWithSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for n := range 300 {
		values := make([]float64, n)
		for i := range values {
			values[i] = float64(random.IntN(1 + n*n%97))
		}
		sorted := slices.Sorted(slices.Values(values))
		for c, got := range percentiles(values) {
			if want := stats.Quantile(sorted, confidence[c].p); !testkit.Near(got, want, 0) {
				t.Errorf("%d values, at %s: %v, want %v", n, confidence[c].name, got, want)
			}
		}
	}
}

func TestPearsonUsesCommonDates(t *testing.T) {
	x, y := []float64{1e12 + 1, 1e12 + 5, 1e12 + 2, 1e12 + 8, 1e12 + 3, 1e12 + 9}, []float64{2, 4, 1, 9, 7, 6}
	want, gap := stat.Correlation(x, y, nil), math.NaN()
	if got := pearson(slices.Concat([]float64{gap, 0}, x, []float64{5}), slices.Concat([]float64{3, gap}, y)); !testkit.Near(got, want, 1e-9) {
		t.Errorf("got %v, want %v", got, want)
	}
	if known(pearson(x[1:], y)) || known(pearson(x, slices.Repeat([]float64{0.1}, 6))) {
		t.Error("five dates, or a constant, gave a correlation")
	}
}

// R 4.2.2: lr <- 2 * (dbinom(x, n, x/n, log = TRUE) - dbinom(x, n, 0.05, log = TRUE)); pchisq(lr, 1, lower.tail = FALSE)
func TestKupiec(t *testing.T) {
	for e, want := range map[exceedances][3]float64{
		{250, 0}:  {25.6466471938, 4.10007236642e-07, -1},
		{250, 17}: {1.54028661384, 0.21457514831, 0},
		{250, 21}: {5.09724539987, 0.0239638703342, 1},
		{3, 3}:    {17.9743936413, 2.23896609828e-05, 1},
	} {
		if ratio, pValue := e.kupiec(0.05); !testkit.Near(ratio, want[0], 1e-9) || !testkit.Near(pValue, want[1], 1e-9) || e.verdict(0.05) != want[2] {
			t.Errorf("%v: %v, %v and verdict %v; want %v", e, ratio, pValue, e.verdict(0.05), want)
		}
	}
}
