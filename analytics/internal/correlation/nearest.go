package correlation

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Repair is the size of a change to a matrix. It is zero if none was needed.
type Repair struct {
	Distance float64 // the Frobenius norm of the change
	Largest  float64 // the largest absolute change in one correlation
}

const (
	diagonalTolerance = 1e-9
	maxIterations     = 2000
	memory            = 8 // of Anderson's acceleration
)

// Nearest returns the correlation matrix nearest to a in the Frobenius norm
// (Higham, 2002): positive semidefinite, so perhaps singular, with a unit
// diagonal. a must be finite and have a unit diagonal; it is not changed.
//
// Higham's alternating projections with Dykstra's correction come to seeking
// the shift y for which the positive part of a + diag(y) has a unit diagonal.
// Anderson's acceleration of that search (Higham and Strabić, 2016) saves
// most of the eigendecompositions.
func Nearest(ctx context.Context, a *mat.SymDense) (*mat.SymDense, Repair, error) {
	n := a.SymmetricDim()
	now, err := project(a, make([]float64, n))
	if err != nil {
		return nil, Repair{}, err
	}
	if now.gap() < 1e-13*float64(n) {
		same := mat.NewSymDense(n, nil)
		same.CopySym(a)
		return same, Repair{}, nil
	}
	var past []projection
	for i := 0; now.gap() > diagonalTolerance; i++ {
		if err := ctx.Err(); err != nil {
			return nil, Repair{}, err
		}
		if i == maxIterations {
			return nil, Repair{}, errors.New("the repair of the correlation matrix did not converge")
		}
		next, err := project(a, extrapolate(now, past))
		if err != nil {
			return nil, Repair{}, err
		}
		// The plain step always descends, so fall back on it when the accelerated one does not.
		if len(past) > 0 && next.objective > now.objective+1e-12*math.Abs(now.objective) {
			past = nil
			continue
		}
		past = append(past[max(0, len(past)+1-min(memory, n)):], now)
		now = next
	}
	repaired := now.matrix()
	return repaired, measure(a, repaired), nil
}

// projection is the positive part of a + diag(shift), as root root'.
type projection struct {
	shift     []float64
	root      *mat.Dense
	residual  []float64 // 1 less its diagonal
	objective float64   // the dual problem's: half its squared norm, less the sum of shift
}

func project(a *mat.SymDense, shift []float64) (projection, error) {
	n := len(shift)
	shifted := mat.NewSymDense(n, nil)
	shifted.CopySym(a)
	for i, y := range shift {
		shifted.SetSym(i, i, 1+y)
	}
	var eigen mat.EigenSym
	if sum := mat.Sum(shifted); math.IsNaN(sum-sum) || !eigen.Factorize(shifted, true) {
		return projection{}, errors.New("the correlation matrix has no eigendecomposition")
	}
	values := eigen.Values(nil) // ascending
	first := 0
	for first < n-1 && values[first] <= 0 {
		first++
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	p := projection{shift: shift, root: mat.DenseCopyOf(vectors.Slice(0, n, first, n)), residual: make([]float64, n)}
	scales := values[first:]
	for k, value := range scales {
		value = max(value, 0)
		p.objective += value * value / 2
		scales[k] = math.Sqrt(value)
	}
	for i := range n {
		row := p.root.RawRowView(i)
		floats.Mul(row, scales)
		p.residual[i] = 1 - floats.Dot(row, row)
		p.objective -= shift[i]
	}
	return p, nil
}

func (p projection) gap() float64 { return floats.Norm(p.residual, math.Inf(1)) }

// matrix scales away what is left of the residual, which keeps the matrix semidefinite.
func (p projection) matrix() *mat.SymDense {
	n := len(p.shift)
	c := mat.NewSymDense(n, nil)
	for i := range n {
		c.SetSym(i, i, 1)
		for j := range i {
			r := floats.Dot(p.root.RawRowView(i), p.root.RawRowView(j)) / math.Sqrt((1-p.residual[i])*(1-p.residual[j]))
			c.SetSym(i, j, max(-1, min(1, r)))
		}
	}
	return c
}

// extrapolate returns the next shift: the plain step, shift + residual, taken
// from the mix of the present and past points that has the least residual.
func extrapolate(now projection, past []projection) []float64 {
	n := len(now.shift)
	next := floats.AddTo(make([]float64, n), now.shift, now.residual)
	if len(past) == 0 {
		return next
	}
	differences := mat.NewDense(n, len(past), nil)
	for k, p := range past {
		differences.SetCol(k, floats.SubTo(make([]float64, n), now.residual, p.residual))
	}
	var weights mat.VecDense
	if weights.SolveVec(differences, mat.NewVecDense(n, now.residual)) != nil {
		return next
	}
	plain := slices.Clone(next)
	for k, p := range past {
		for i := range next {
			next[i] -= weights.AtVec(k) * (plain[i] - p.shift[i] - p.residual[i])
		}
	}
	return next
}

func measure(before, after *mat.SymDense) Repair {
	var r Repair
	for i := range before.SymmetricDim() {
		for j := range i {
			change := math.Abs(after.At(i, j) - before.At(i, j))
			r.Distance += 2 * change * change
			r.Largest = max(r.Largest, change)
		}
	}
	r.Distance = math.Sqrt(r.Distance)
	return r
}
