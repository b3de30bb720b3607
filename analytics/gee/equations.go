package gee

import (
	"context"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"atalaya/analytics/internal/work"
)

// matrix is scratch space for the columns of one block.
type matrix struct {
	columns [][]float64
	store   []float64
}

// weigh fills the matrix with the design's columns, each row times its weight.
func (z *matrix) weigh(d *design, b block, weight []float64) {
	n := len(weight)
	z.store, z.columns = slices.Grow(z.store[:0], n*len(d.columns)), z.columns[:0]
	for j, c := range d.columns {
		z.columns = append(z.columns, floats.MulTo(z.store[j*n:(j+1)*n], weight, c.x[b.from:b.to]))
	}
}

// addGram adds Z'Z to a square matrix.
func (z *matrix) addGram(sum []float64) {
	p := len(z.columns)
	for j, column := range z.columns {
		for k := j; k < p; k++ {
			sum[j*p+k] += floats.Dot(column, z.columns[k])
			sum[k*p+j] = sum[j*p+k]
		}
	}
}

// fitter evaluates the estimating equations. With each row's weight w and
// residual e, and Z the rows of X times w, the score is the sum of Z' R^-1 e
// over groups and the information is that of Z' R^-1 Z.
type fitter struct {
	*design
	Settings
	weight, residual []float64
	scratch          sync.Pool
	iterations       int
}

func newFitter(d *design, s Settings) *fitter {
	f := &fitter{design: d, Settings: s, weight: make([]float64, len(d.sign)), residual: make([]float64, len(d.sign))}
	f.scratch.New = func() any { return new(matrix) }
	return f
}

// point is the state of the equations at one value of the coefficients.
type point struct {
	beta        []float64
	information mat.Cholesky
	step        []float64 // information^-1 score; nil if there is no such thing here
	distance    float64   // score' step, the squared distance to the solution in standard errors

	logLikelihood float64 // only from likelihoodAt

	alpha   float64 // these only from equationsAt
	bounded bool
	pairs   int
}

// likelihoodAt evaluates the model of independent rows, with the observed information.
func (f *fitter) likelihoodAt(ctx context.Context, beta []float64) (*point, error) {
	logs := make([]float64, len(f.blocks))
	at := &point{beta: beta}
	// Until it is fitted, a row that is wild in two terms drowns all others, and the information is singular to rounding.
	const ridge = 1e-13
	err := f.sum(ctx, at, ridge, func(k int, b block) {
		f.index(b, beta, f.weight[b.from:b.to])
		logs[k] = f.Link.newtonRows(f.sign[b.from:b.to], f.weight[b.from:b.to], f.residual[b.from:b.to])
	})
	for _, part := range logs {
		at.logLikelihood += part
	}
	return at, err
}

// equationsAt evaluates the estimating equations, with alpha estimated at beta.
// It leaves the whitened residuals behind for groupScores.
func (f *fitter) equationsAt(ctx context.Context, beta []float64) (*point, error) {
	parts := make([]moments, len(f.blocks))
	err := work.Each(ctx, len(f.blocks), func(k int) {
		b := f.blocks[k]
		f.index(b, beta, f.weight[b.from:b.to])
		f.Link.pearsonRows(f.sign[b.from:b.to], f.weight[b.from:b.to], f.residual[b.from:b.to])
		parts[k] = f.Correlation.moments(f.design, b, f.residual[b.from:b.to])
	})
	if err != nil {
		return nil, err
	}
	var total moments
	for _, part := range parts {
		total.add(part)
	}
	at := &point{beta: beta, pairs: total.pairs}
	at.alpha, at.bounded = f.Correlation.alpha(f.design, total)
	return at, f.sum(ctx, at, 0, func(_ int, b block) {
		f.Correlation.whiten(f.design, b, at.alpha, [][]float64{f.residual[b.from:b.to]})
	})
}

// sum adds up the score and the information, and solves for the step. It first
// calls prepare on each block, to finish its weights and whitened residuals.
func (f *fitter) sum(ctx context.Context, at *point, ridge float64, prepare func(int, block)) error {
	p := len(f.columns)
	total, err := f.overBlocks(ctx, p+p*p, func(k int, z *matrix, sum []float64) {
		b := f.blocks[k]
		prepare(k, b)
		f.whitened(b, at.alpha, z)
		for j, column := range z.columns {
			sum[j] = floats.Dot(column, f.residual[b.from:b.to])
		}
		z.addGram(sum[p:])
	})
	for j := range p {
		total[p+j*p+j] *= 1 + ridge
	}
	if err == nil && finite(total) && at.information.Factorize(mat.NewSymDense(p, total[p:])) {
		step := make([]float64, p)
		// The only error is a warning of the condition number, which the scale of one column can raise harmlessly.
		_ = at.information.SolveVecTo(mat.NewVecDense(p, step), mat.NewVecDense(p, total[:p]))
		if finite(step) {
			at.step, at.distance = step, floats.Dot(step, total[:p])
		}
	}
	return err
}

// groupScores returns the sum over groups of the outer product of each one's
// score, at the point that equationsAt evaluated last.
func (f *fitter) groupScores(ctx context.Context, at *point) (*mat.SymDense, error) {
	p := len(f.columns)
	total, err := f.overBlocks(ctx, p*p, func(k int, z *matrix, sum []float64) {
		b := f.blocks[k]
		f.whitened(b, at.alpha, z)
		e := f.residual[b.from:b.to]
		for j, column := range z.columns {
			start := 0
			for g, end := range b.ends {
				column[g], start = floats.Dot(column[start:end], e[start:end]), end
			}
			z.columns[j] = column[:len(b.ends)]
		}
		z.addGram(sum)
	})
	return mat.NewSymDense(p, total), err
}

func (f *fitter) whitened(b block, alpha float64, z *matrix) {
	z.weigh(f.design, b, f.weight[b.from:b.to])
	f.Correlation.whiten(f.design, b, alpha, z.columns)
}

// overBlocks has each block fill in a vector of sums, and adds them up in order.
func (f *fitter) overBlocks(ctx context.Context, size int, fill func(k int, z *matrix, sum []float64)) ([]float64, error) {
	sums := make([]float64, len(f.blocks)*size)
	err := work.Each(ctx, len(f.blocks), func(k int) {
		z := f.scratch.Get().(*matrix)
		fill(k, z, sums[k*size:(k+1)*size])
		f.scratch.Put(z)
	})
	for k := 1; k < len(f.blocks); k++ {
		floats.Add(sums[:size], sums[k*size:(k+1)*size])
	}
	return sums[:size], err
}

func finite(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
}
