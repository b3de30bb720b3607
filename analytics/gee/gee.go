// Package gee fits population-averaged probit and logit models to panels by
// generalised estimating equations (Liang and Zeger, 1986), as Stata's
// "xtprobit, pa" does.
//
// With mu = F(x'b) the probability that the outcome is true, the estimate solves
//
//	sum over groups of D' V^-1 (y - mu) = 0,    D = dmu/db,    V = A^1/2 R(alpha) A^1/2,
//
// where A holds the variances mu (1 - mu), R is the working correlation, and
// the scale is 1. Rows may come in any order, and groups may have gaps and any
// number of rows. Time is linear in rows. The work is spread over all
// processors, and the result does not depend on their number.
package gee

import (
	"cmp"
	"context"
)

// Panel holds the observations. Every slice has an element for each row.
type Panel struct {
	Outcome []bool
	Terms   []Term // the regressors; an intercept is always added
	Group   []int  // rows with the same number may be correlated
	Period  []int  // consecutive periods differ by 1; only AR1 needs it
}

// Term is a regressor.
type Term struct {
	Name   string
	Values []float64
	// Factor, if not empty, marks a dummy of zeros and ones, and is the same for
	// the dummies of one categorical variable. Only marginal effects depend on it.
	Factor string
}

// Intercept is the name of the constant term.
const Intercept = "intercept"

// Link is the distribution function F that turns x'b into a probability.
type Link string

// The links.
const (
	Probit Link = "probit"
	Logit  Link = "logit"
)

// Correlation is the working correlation between two rows of one group.
//
// Its parameter alpha is the mean product of the Pearson residuals of pairs of
// rows, over the mean squared residual of all rows.
type Correlation string

// The working correlations.
const (
	Exchangeable Correlation = "exchangeable" // alpha, estimated from all pairs
	Independent  Correlation = "independent"  // none: the ordinary probit or logit
	AR1          Correlation = "ar1"          // alpha^(periods apart), estimated from pairs one period apart
)

// Errors is a way to estimate the covariance of the coefficients.
type Errors string

// The kinds of standard error.
const (
	// Robust is the sandwich, times G / (G - 1) for G groups. It holds even if the working correlation is wrong.
	Robust Errors = "robust"
	// Conventional is the inverse of the sum of D' V^-1 D.
	Conventional Errors = "conventional"
)

// Settings choose the model. The zero value is an exchangeable probit with robust errors.
type Settings struct {
	Link          Link
	Correlation   Correlation
	Errors        Errors
	MaxIterations int // 200 if zero
}

// Fit estimates the model. If the panel cannot support it, the error is an
// *InputError, *OutcomeError, *CollinearityError, *SeparationError or
// *ConvergenceError, and there is no result.
func Fit(panel Panel, settings Settings) (*Result, error) {
	return FitContext(context.Background(), panel, settings)
}

// FitContext is Fit that gives up, with the context's error, when the context ends.
func FitContext(ctx context.Context, panel Panel, settings Settings) (*Result, error) {
	settings = Settings{
		Link:          cmp.Or(settings.Link, Probit),
		Correlation:   cmp.Or(settings.Correlation, Exchangeable),
		Errors:        cmp.Or(settings.Errors, Robust),
		MaxIterations: cmp.Or(settings.MaxIterations, 200),
	}
	if err := cmp.Or(settings.check(), panel.check(settings)); err != nil {
		return nil, err
	}
	d, err := newDesign(panel, settings)
	if err != nil {
		return nil, err
	}
	if err := cmp.Or(d.collinearity(d.columns[0].x), d.separationByOneTerm()); err != nil {
		return nil, err
	}
	f := newFitter(d, settings)
	beta, err := f.maximiseLikelihood(ctx)
	if err != nil {
		return nil, err
	}
	solution, err := f.solveEquations(ctx, beta)
	if err != nil {
		return nil, err
	}
	return f.result(ctx, solution)
}
