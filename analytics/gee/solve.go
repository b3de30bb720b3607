package gee

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// maximiseLikelihood fits the model of independent rows by Newton's method.
// Its likelihood is concave, so this either converges or reveals separation,
// and gives the estimating equations a consistent start.
func (f *fitter) maximiseLikelihood(ctx context.Context) ([]float64, error) {
	at, err := f.likelihoodAt(ctx, f.interceptOnly())
	for err == nil && at != nil && at.step != nil && f.iterations < f.MaxIterations {
		// Each step squares the error, so the last leaves about 1e-10.
		if f.settled(at.beta, at.step, 1e-5) {
			return moved(at.beta, 1, at.step), f.looseAt(at.beta)
		}
		if err := f.separationAt(at); err != nil {
			return nil, err
		}
		f.iterations++
		at, err = f.climb(ctx, at)
	}
	return nil, cmp.Or(err, error(&ConvergenceError{f.iterations}))
}

func (f *fitter) interceptOnly() []float64 {
	beta := make([]float64, len(f.columns))
	beta[0] = f.Link.index((1 + floats.Sum(f.sign)/float64(len(f.sign))) / 2)
	return beta
}

// climb takes Newton's step, halved until the likelihood does not fall. It returns nil if none will do.
func (f *fitter) climb(ctx context.Context, from *point) (*point, error) {
	floor := from.logLikelihood - 1e-12*(float64(len(f.sign))-from.logLikelihood) // allows for rounding
	for length := 1.0; length > 1e-15; length /= 2 {
		next, err := f.likelihoodAt(ctx, moved(from.beta, length, from.step))
		if err != nil || next.step != nil && next.logLikelihood >= floor {
			return next, err
		}
	}
	return nil, nil
}

// solveEquations finds where the scoring step vanishes. Scoring alone converges
// only linearly, since it leaves out how the weights and alpha move with the
// coefficients; Broyden's method learns that from the steps already taken.
func (f *fitter) solveEquations(ctx context.Context, beta []float64) (*point, error) {
	at, err := f.equationsAt(ctx, beta)
	var secant *broyden
	for err == nil && at != nil && at.step != nil {
		if f.Correlation == Independent || f.settled(at.beta, at.step, 1e-9) && at.distance < 1e-6 {
			return at, nil
		}
		if f.iterations >= f.MaxIterations {
			break
		}
		f.iterations++
		var next *point
		if secant != nil {
			next, err = f.equationsAt(ctx, moved(at.beta, 1, secant.correct(at.step)))
		}
		if err == nil && !next.nearer(at.distance) {
			secant = newBroyden(len(beta))
			next, err = f.score(ctx, at)
		}
		if err == nil && next != nil {
			secant.learn(at, next)
		}
		at = next
	}
	return nil, cmp.Or(err, error(&ConvergenceError{f.iterations}))
}

// score takes the scoring step, halved while it leads away from the solution. The equations
// have no objective function and the way to their solution is not always
// downhill, so each halving tolerates more of a rise.
func (f *fitter) score(ctx context.Context, from *point) (*point, error) {
	for halvings := range 40 {
		next, err := f.equationsAt(ctx, moved(from.beta, math.Ldexp(1, -halvings), from.step))
		if err != nil || next.nearer(from.distance*(1+float64(halvings)/4)) {
			return next, err
		}
	}
	return nil, nil
}

func (p *point) nearer(than float64) bool { return p != nil && p.step != nil && p.distance < than }

func moved(beta []float64, length float64, step []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(beta)), beta, length, step)
}

// broyden holds a matrix B that turns a scoring step into an estimate of Newton's.
type broyden struct{ b *mat.Dense }

func newBroyden(size int) *broyden {
	b := mat.NewDense(size, size, nil)
	for j := range size {
		b.Set(j, j, 1)
	}
	return &broyden{b}
}

func (s *broyden) correct(step []float64) []float64 {
	corrected := make([]float64, len(step))
	for j := range corrected {
		corrected[j] = floats.Dot(s.b.RawRowView(j), step)
	}
	return corrected
}

// learn applies B += (d - B y) d'B / (d'B y), for a move d that shortened the step by y.
func (s *broyden) learn(from, to *point) {
	d := moved(to.beta, -1, from.beta)
	by := s.correct(moved(from.step, -1, to.step))
	db := make([]float64, len(d))
	for j := range d {
		floats.AddScaled(db, d[j], s.b.RawRowView(j))
	}
	if scale := floats.Dot(d, by); scale != 0 {
		for j := range d {
			floats.AddScaled(s.b.RawRowView(j), (d[j]-by[j])/scale, db)
		}
	}
}
