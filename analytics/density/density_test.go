package density_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"atalaya/analytics/density"
	"atalaya/analytics/internal/stats"
	"atalaya/internal/testkit"
)

var families = []density.Family{density.Gaussian, density.Epanechnikov, density.Uniform, density.Normal, density.Gamma}

// sample returns R's x <- ((1:60 * 37) %% 61 / 20)^2 + 0.5, and a second variable that rises with it.
func sample() (x, y []float64) {
	for i := 1; i <= 60; i++ {
		root := float64(i*37%61) / 20
		x, y = append(x, root*root+0.5), append(y, 10+root+float64(i%3))
	}
	return x, y
}

func draw(t *testing.T, settings density.Settings, variables ...[]float64) (*density.Density, [][]float64) {
	t.Helper()
	d, err := density.Fit(variables, settings)
	testkit.Must(t, err)
	random, point, draws := rand.New(rand.NewPCG(1, 2)), make([]float64, len(variables)), make([][]float64, len(variables))
	for range 100_000 {
		d.Draw(random, point)
		for j, value := range point {
			draws[j] = append(draws[j], value)
		}
	}
	return d, draws
}

// R 4.2.2, where t <- function(p) chisq.test(tabulate(floor(10*p) + 1, 10))$statistic, with pchisq(., 7, lower.tail = FALSE):
//
//	k <- uniroot(function(k) log(k) - digamma(k) - log(mean(x)) + mean(log(x)), c(0.1, 50), tol = 1e-14)$root; s <- mean(x)/k
//	t(pgamma(x, k, scale = s)); t(pnorm(x, mean(x), sd(x))); sd(x) * (4/(3*60))^0.2; qgamma(c(0.01, 0.5, 0.99), k, scale = s)
//
// MASS::fitdistr(x, "gamma") gives the same shape to its own tolerance, 1.50791.
func TestMarginsAgreeWithR(t *testing.T) {
	x, _ := sample()
	gamma, draws := draw(t, density.Settings{Family: density.Gamma}, x)
	normal, _ := draw(t, density.Settings{Family: density.Normal}, x)
	kernel, _ := draw(t, density.Settings{}, x)
	g, n := gamma.Margins[0], normal.Margins[0]
	got := []float64{g.Shape, g.Scale, g.ChiSquare, g.PValue, n.ChiSquare, n.PValue, kernel.Margins[0].Bandwidth}
	for i, want := range []float64{1.50797821001, 2.37100021933, 4.666666666667, 0.700565921545, 31.6666666667, 4.68208017475e-05, 1.28332078208} {
		if !testkit.Near(got[i], want, 1e-9) {
			t.Errorf("figure %d = %v, want %v", i, got[i], want)
		}
	}
	slices.Sort(draws[0])
	for p, quantile := range map[float64]float64{0.01: 0.138791700667, 0.5: 2.823537832768, 0.99: 13.487403103583} {
		below, _ := slices.BinarySearch(draws[0], quantile)
		if got := float64(below) / 1e5; math.Abs(got-p) > 4*math.Sqrt(p*(1-p)/1e5) {
			t.Errorf("%v of the draws lie below the %v quantile", got, p)
		}
	}
}

func TestKernelDrawsFollowTheMixture(t *testing.T) {
	x, y := sample()
	for family, cdf := range map[density.Family]func(float64) float64{
		density.Gaussian: stats.NormalCDF,
		density.Uniform:  func(u float64) float64 { return min(max(0.5+u/math.Sqrt(12), 0), 1) },
		density.Epanechnikov: func(u float64) float64 {
			u = min(max(u/math.Sqrt(5), -1), 1)
			return 0.5 + 0.75*u - 0.25*u*u*u
		},
	} {
		_, draws := draw(t, density.Settings{Family: family}, x, y)
		hx, hy := stat.StdDev(x, nil)*math.Pow(60, -1.0/6), stat.StdDev(y, nil)*math.Pow(60, -1.0/6)
		for _, corner := range [][2]float64{{-1.5, 20}, {1, 11}, {4, 13}, {10, 14.5}} {
			var got, want float64
			for i := range x {
				want += cdf((corner[0]-x[i])/hx) * cdf((corner[1]-y[i])/hy) / 60
			}
			for i := range draws[0] {
				if draws[0][i] < corner[0] && draws[1][i] < corner[1] {
					got += 1e-5
				}
			}
			if math.Abs(got-want) > 4*math.Sqrt(want*(1-want)/1e5) {
				t.Errorf("%s: %v of the draws lie below %v, want %v", family, got, corner, want)
			}
		}
	}
}

func TestDependence(t *testing.T) {
	x, y := sample()
	observed := stat.Correlation(x, y, nil)
	for _, family := range families {
		want, tolerance := observed/(1+math.Pow(60, -1.0/3)*60/59), 0.01 // the kernel's noise adds variance and no covariance
		switch family {
		case density.Normal:
			want = observed
		case density.Gamma:
			want, tolerance = observed, 0.05 // the copula keeps the dependence of ranks, and Pearson's only roughly
		}
		_, joint := draw(t, density.Settings{Family: family}, x, y)
		_, apart := draw(t, density.Settings{Family: family, Independent: true}, x, y)
		if got := stat.Correlation(joint[0], joint[1], nil); math.Abs(got-want) > tolerance {
			t.Errorf("%s: correlation %v, want %v", family, got, want)
		}
		if got := stat.Correlation(apart[0], apart[1], nil); math.Abs(got) > 0.01 {
			t.Errorf("%s: independent draws have correlation %v", family, got)
		}
	}
}

func TestDegenerateVariables(t *testing.T) {
	x, _ := sample()
	steady, sparse := make([]float64, 60), make([]float64, 60)
	for i := range steady {
		steady[i] = 1 + 1e-7*x[i]
	}
	sparse[7] = 3
	for _, family := range families {
		_, draws := draw(t, density.Settings{Family: family}, slices.Repeat([]float64{0.1}, 60), x, x, steady, sparse)
		if slices.Min(draws[0]) != 0.1 || slices.Max(draws[0]) != 0.1 {
			t.Errorf("%s: a constant varies", family)
		}
		for j, values := range [][]float64{x, x, steady, sparse} {
			mean, deviation := stat.MeanStdDev(values, nil)
			if got := stat.Mean(draws[j+1], nil); !(math.Abs(got-mean) < 0.02*deviation) {
				t.Errorf("%s: variable %d has mean %v, want %v", family, j+1, got, mean)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for name, variables := range map[string][][]float64{
		"none": nil, "one observation": {{1}}, "ragged": {{1, 2}, {1}}, "missing": {{1, math.NaN()}}, "infinite": {{1, math.Inf(1)}}, "negative": {{1, -1}},
	} {
		if _, err := density.Fit(variables, density.Settings{Family: density.Gamma}); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
	if _, err := density.Fit([][]float64{{1, 2}}, density.Settings{Family: "cauchy"}); err == nil {
		t.Error("an unknown family was accepted")
	}
}
