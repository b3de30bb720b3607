package gee

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Result is a fit that has converged.
type Result struct {
	// Coefficients has the panel's terms in their order, and then the intercept.
	Coefficients []Estimate
	// Covariance is that of the coefficients, in the same order.
	Covariance [][]float64
	// Wald tests that every coefficient but the intercept is zero.
	Wald Test

	// Alpha is the parameter of the working correlation, estimated from so many
	// Pairs of rows. With none it is 0, and the fit is the independent one.
	Alpha float64
	Pairs int
	// AlphaBounded says that the estimate of Alpha was held at 0.99 of the bound
	// beyond which the correlation matrix would not be positive definite.
	AlphaBounded bool

	Rows, Groups, Iterations int

	// The fit in the units of the design, for marginal effects.
	design     *design
	link       Link
	beta       []float64
	covariance mat.Matrix
}

// Estimate is a coefficient or a marginal effect.
type Estimate struct {
	Term            string
	Value, StdError float64
}

// P returns the two-sided p-value of the hypothesis that the true value is zero, by the normal distribution.
func (e Estimate) P() float64 { return math.Erfc(math.Abs(e.Value/e.StdError) / math.Sqrt2) }

// Test is a chi-squared test. Chi2 and P are NaN where there is nothing to
// test, or too few groups for a robust covariance of full rank.
type Test struct {
	Chi2 float64
	DF   int
	P    float64
}

func (f *fitter) result(ctx context.Context, at *point) (*Result, error) {
	r := &Result{
		Alpha: at.alpha, Pairs: at.pairs, AlphaBounded: at.bounded,
		Rows: len(f.sign), Groups: f.groups, Iterations: f.iterations,
		design: f.design, link: f.Link, beta: at.beta,
	}
	var bread mat.SymDense
	_ = at.information.InverseTo(&bread) // as in sum, the error is only a warning
	r.covariance = &bread
	if f.Errors == Robust {
		meat, err := f.groupScores(ctx, at)
		if err != nil {
			return nil, err
		}
		var sandwich mat.Dense
		sandwich.Product(&bread, meat, &bread)
		sandwich.Scale(float64(f.groups)/float64(f.groups-1), &sandwich)
		r.covariance = &sandwich
	}
	r.restoreUnits()
	r.Wald = Test{Chi2: math.NaN(), DF: len(at.beta) - 1, P: math.NaN()}
	// The groups' scores add up to zero, so they span one dimension fewer than their number.
	if r.Wald.DF > 0 && (f.Errors == Conventional || f.groups > r.Wald.DF) {
		r.testSlopes()
	}
	return r, nil
}

// restoreUnits undoes the centring and scaling, and moves the intercept to the end.
func (r *Result) restoreUnits() {
	p := len(r.beta)
	back := mat.NewDense(p, p, nil)
	back.Set(p-1, 0, 1)
	for j, c := range r.design.columns[1:] {
		back.Set(j, j+1, 1/c.scale)
		back.Set(p-1, j+1, -c.centre/c.scale)
	}
	var covariance mat.Dense
	covariance.Product(back, r.covariance, back.T())
	for j := range p {
		for k := range j {
			covariance.Set(j, k, covariance.At(k, j))
		}
		r.Covariance = append(r.Covariance, covariance.RawRowView(j))
		r.Coefficients = append(r.Coefficients, Estimate{
			Term:     r.design.columns[(j+1)%p].name,
			Value:    mat.Dot(back.RowView(j), mat.NewVecDense(p, r.beta)),
			StdError: math.Sqrt(max(covariance.At(j, j), 0)),
		})
	}
}

func (r *Result) testSlopes() {
	k := r.Wald.DF
	covariance := mat.NewSymDense(k, nil)
	for i := range k {
		for j := i; j < k; j++ {
			covariance.SetSym(i, j, r.covariance.At(i+1, j+1))
		}
	}
	var factor mat.Cholesky
	if !factor.Factorize(covariance) {
		return
	}
	slopes := mat.NewVecDense(k, r.beta[1:])
	var solved mat.VecDense
	_ = factor.SolveVecTo(&solved, slopes)
	r.Wald.Chi2 = mat.Dot(slopes, &solved)
	r.Wald.P = distuv.ChiSquared{K: float64(k)}.Survival(max(r.Wald.Chi2, 0))
}
