package garch

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

const (
	// The search aims for the first size of gradient. Rounding may stop it sooner, and the second is then enough.
	wantedGradient, acceptedGradient = 1e-8, 1e-5
	maxEvaluations                   = 2000
	// A variance this far below the series' own has collapsed onto a run of repeated values.
	collapsed = 1e-7
	// A series with fewer residuals than this often has several maxima, and is searched from every start.
	longSeries = 1000
)

// starts are the sums of the alphas and of the betas from which the search begins.
var starts = [][2]float64{{0.1, 0.8}, {0.5, 0.1}, {0.02, 0.97}}

// maximise returns the standardised parameters of the highest maximum that it finds.
func (l *likelihood) maximise() ([]float64, error) {
	var best []float64
	lowest := math.Inf(1)
	for _, start := range starts {
		theta, ok := l.descend(l.at.start(start[0], start[1]))
		// The margin keeps rounding from choosing between two finds of one maximum, or along a ridge.
		if value := l.value(theta); ok && value < lowest-1e-9 && slices.Min(l.h[l.first:]) > collapsed {
			best, lowest = theta, value
		}
		if best != nil && (l.n >= longSeries || l.order.ARCH == 0) {
			break
		}
	}
	if best == nil {
		return nil, ErrNoConvergence
	}
	return best, nil
}

// descend runs BFGS from u, and reports whether it ended at a stationary point. It drives gonum's line search
// method itself, as optimize.Minimize passes each evaluation through channels that cost more than a short series.
func (l *likelihood) descend(u []float64) (theta []float64, converged bool) {
	c := newConstraints(l.at)
	inTheta := make([]float64, len(u))
	here := &optimize.Location{X: u, Gradient: make([]float64, len(u))}
	evaluate := func() {
		c.set(here.X)
		here.F = l.value(c.theta)
		l.gradient(inTheta, c.theta)
		c.pullBack(here.Gradient, inTheta)
	}
	evaluate()
	theta, steepness := slices.Clone(c.theta), floats.Norm(here.Gradient, math.Inf(1))
	if steepness < wantedGradient {
		return theta, true
	}
	method := optimize.LinesearchMethod{
		NextDirectioner: &shortFirstStep{},
		Linesearcher:    &optimize.MoreThuente{DecreaseFactor: 1e-4, CurvatureFactor: 0.9},
	}
	op, err := method.Init(here)
	for count := 0; err == nil && count < maxEvaluations; op, err = method.Iterate(here) {
		if op == optimize.MajorIteration {
			copy(theta, c.theta)
			if steepness = floats.Norm(here.Gradient, math.Inf(1)); steepness < wantedGradient {
				break
			}
			continue
		}
		evaluate()
		if count++; math.IsNaN(here.F) || math.IsInf(here.F, 0) {
			break
		}
	}
	return theta, steepness < acceptedGradient
}

// shortFirstStep is BFGS whose first step stays near the start. gonum's has length 1, which would carry a sine
// most of the way from one constraint to the other.
type shortFirstStep struct{ optimize.BFGS }

func (b *shortFirstStep) InitDirection(here *optimize.Location, direction []float64) float64 {
	return 0.1 * b.BFGS.InitDirection(here, direction)
}

// stdErrors inverts the Hessian of the free parameters, taken by central differences of the gradient, and
// returns the errors in the units of the series.
func (l *likelihood) stdErrors(theta []float64) []float64 {
	stdErrors, free := unknown(len(theta)), l.at.free(theta)
	var factor mat.Cholesky
	var covariance mat.SymDense
	if !factor.Factorize(l.hessian(theta, free)) || factor.InverseTo(&covariance) != nil {
		return stdErrors
	}
	for k, i := range free {
		stdErrors[i] = math.Sqrt(covariance.At(k, k))
	}
	stdErrors[l.at.omega] *= l.scale * l.scale

	// mu = scale theta[0] + centre (1 - the sum of the autoregressive weights), so its error takes the delta method.
	slopes := make([]float64, len(theta))
	slopes[0] = l.scale
	l.auto.chain(slopes, theta, func(int) float64 { return -l.centre })
	inFree := mat.NewVecDense(len(free), nil)
	for k, i := range free {
		inFree.SetVec(k, slopes[i])
	}
	stdErrors[0] = math.Sqrt(mat.Inner(inFree, &covariance, inFree))
	return stdErrors
}

// hessian is that of the negative log-likelihood.
func (l *likelihood) hessian(theta []float64, free []int) *mat.SymDense {
	hessian := mat.NewSymDense(len(free), nil)
	moved, above, below := slices.Clone(theta), make([]float64, len(theta)), make([]float64, len(theta))
	gradientAt := func(gradient []float64, i int, value float64) {
		moved[i] = value
		l.value(moved)
		l.gradient(gradient, moved)
		moved[i] = theta[i]
	}
	for k, i := range free {
		step := 1e-6
		if i == l.at.omega {
			step = 1e-5 * theta[i]
		}
		gradientAt(above, i, theta[i]+step)
		gradientAt(below, i, theta[i]-step)
		for m, j := range free[:k+1] {
			hessian.SetSym(m, k, float64(l.n)*(above[j]-below[j])/(2*step))
		}
	}
	return hessian
}
