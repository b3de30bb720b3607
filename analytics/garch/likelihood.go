package garch

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// likelihood evaluates one model on one series. Its slices begin with pad pre-sample periods.
type likelihood struct {
	order          Order
	at             layout
	auto, moving   product
	centre, scale  float64   // of the differenced series
	w              []float64 // differenced and standardised; 0 where unknown
	used           []bool    // the period has a residual
	pad, first, n  int       // first is the first period used, and n their number
	ar, ma         []term    // these and the next three are as the last call of value left them
	e, square, h   []float64
	slopeE, slopeH []float64 // the derivatives of the objective in e and h, with pad periods after the end too
}

// layOut differences the series and finds the periods that have a residual.
func layOut(series []float64, order Order) *likelihood {
	at := newLayout(order)
	l := &likelihood{
		order: order, at: at, pad: order.longestLag(), scale: 1,
		auto: product{at.ar, at.sar, order.Season, -1}, moving: product{at.ma, at.sma, order.Season, 1},
	}
	l.w = append(unknown(l.pad), series...)
	for _, lag := range order.differences() {
		for t := len(l.w) - 1; t >= l.pad; t-- {
			l.w[t] -= l.w[t-lag]
		}
	}
	size := len(l.w)
	l.used = make([]bool, size)
	lags := append(l.auto.expand(nil, make([]float64, at.size)), term{})
	for t := size - 1; t >= l.pad; t-- {
		var sum float64
		for _, a := range lags {
			sum += l.w[t-a.lag]
		}
		if !math.IsNaN(sum) {
			l.used[t], l.first = true, t
			l.n++
		}
	}
	for t, w := range l.w {
		if math.IsNaN(w) {
			l.w[t] = 0
		}
	}
	l.e, l.square, l.h = make([]float64, size), make([]float64, size), make([]float64, size)
	l.slopeE, l.slopeH = make([]float64, size+l.pad), make([]float64, size+l.pad)
	return l
}

// newLikelihood is layOut, with the differenced series brought to mean 0 and variance 1.
func newLikelihood(series []float64, order Order) (*likelihood, error) {
	l := layOut(series, order)
	if l.n < 3*l.at.size {
		return nil, ErrTooShort
	}
	values := make([]float64, 0, l.n)
	for t, w := range l.w {
		if l.used[t] {
			values = append(values, w)
			l.centre += w / float64(l.n)
		}
	}
	floats.AddConst(-l.centre, values)
	l.scale = floats.Norm(values, 2) / math.Sqrt(float64(l.n))
	var largest float64
	for _, x := range series {
		if math.Abs(x) > largest {
			largest = math.Abs(x)
		}
	}
	// What varies only in its last digits is rounding, which no model should be fitted to.
	if l.scale <= 1e-10*largest {
		return nil, ErrConstant
	}
	for t := range l.w {
		l.w[t] = (l.w[t] - l.centre) / l.scale
	}
	return l, nil
}

// value returns the objective: the mean over the residuals of (log h + e²/h) / 2.
func (l *likelihood) value(theta []float64) float64 {
	l.filterVariance(theta, l.filterMean(theta))
	// A logarithm costs more than the rest of a period, so one serves for a product of variances that is
	// short enough not to overflow.
	const batch = 16
	var sum float64
	for from := l.first; from < len(l.h); from += batch {
		h := l.h[from:min(from+batch, len(l.h))]
		square, used, variances := l.square[from:][:len(h)], l.used[from:][:len(h)], 1.0
		for t, v := range h {
			if used[t] {
				sum += square[t] / v
				variances *= v
			}
		}
		sum += math.Log(variances)
	}
	return sum / float64(2*l.n)
}

// filterMean computes the residuals, and returns their mean square.
func (l *likelihood) filterMean(theta []float64) float64 {
	l.ar, l.ma = l.auto.expand(l.ar, theta), l.moving.expand(l.ma, theta)
	w, e, ar, ma, mu := l.w, l.e, l.ar, l.ma, theta[0]
	var sum float64
	for t := l.first; t < len(w); t++ {
		if !l.used[t] {
			continue
		}
		r := w[t] - mu
		for _, a := range ar {
			r -= a.weight * w[t-a.lag]
		}
		for _, m := range ma {
			r -= m.weight * e[t-m.lag]
		}
		e[t] = r
		sum += r * r
	}
	return sum / float64(l.n)
}

func (l *likelihood) filterVariance(theta []float64, meanSquare float64) {
	omega, alpha, beta := theta[l.at.omega], l.at.alpha.of(theta), l.at.beta.of(theta)
	e, square, h, used := l.e, l.square, l.h, l.used
	for t := range l.first {
		square[t], h[t] = meanSquare, meanSquare
	}
	alpha1, beta1, longer := firstLags(alpha, beta)
	lastSquare, v := meanSquare, meanSquare
	for t := l.first; t < len(h); t++ {
		v = omega + alpha1*lastSquare + beta1*v
		if longer {
			v += laterLags(alpha, square, t, -1) + laterLags(beta, h, t, -1)
		}
		if lastSquare = v; used[t] {
			lastSquare = e[t] * e[t]
		}
		h[t], square[t] = v, lastSquare
	}
}

// firstLags returns alpha1 and beta1, and whether there are others. Most models have none, and their
// recursions then run in registers.
func firstLags(alpha, beta []float64) (alpha1, beta1 float64, longer bool) {
	if len(alpha) > 0 {
		alpha1 = alpha[0]
	}
	if len(beta) > 0 {
		beta1 = beta[0]
	}
	return alpha1, beta1, max(len(alpha), len(beta)) > 1
}

// laterLags sums the weights from the second on, times x so many periods from t in the given direction.
func laterLags(weights, x []float64, t, direction int) (sum float64) {
	for i := 1; i < len(weights); i++ {
		sum += weights[i] * x[t+direction*(i+1)]
	}
	return sum
}

// gradient writes the derivatives of the objective at the theta that value last had. It runs the two
// recursions backwards (the adjoint method), so that its cost does not grow with the number of parameters.
func (l *likelihood) gradient(gradient, theta []float64) {
	clear(gradient)
	var slopeMeanSquare float64
	gradient[l.at.omega], slopeMeanSquare = l.reverseVariance(theta)
	gradient[0] = -l.reverseMean(slopeMeanSquare)

	end := len(l.w)
	lagged := func(slope, x []float64, lag int) float64 {
		return floats.Dot(slope[l.first:end], x[l.first-lag:end-lag])
	}
	l.auto.chain(gradient, theta, func(lag int) float64 { return -lagged(l.slopeE, l.w, lag) })
	l.moving.chain(gradient, theta, func(lag int) float64 { return -lagged(l.slopeE, l.e, lag) })
	for i := range l.order.ARCH {
		gradient[l.at.alpha.from+i] = lagged(l.slopeH, l.square, i+1)
	}
	for j := range l.order.GARCH {
		gradient[l.at.beta.from+j] = lagged(l.slopeH, l.h, j+1)
	}
	floats.Scale(1/float64(l.n), gradient)
}

// reverseVariance fills slopeH, and slopeE as far as e acts through the variance and its own period's term.
// It returns the slopes in omega and in the pre-sample mean square.
func (l *likelihood) reverseVariance(theta []float64) (omega, meanSquare float64) {
	alpha, beta := l.at.alpha.of(theta), l.at.beta.of(theta)
	alpha1, beta1, longer := firstLags(alpha, beta)
	e, square, h, used, slopeE, slopeH := l.e, l.square, l.h, l.used, l.slopeE, l.slopeH
	var slope float64
	for t, last := len(h)-1, l.first-max(len(alpha), len(beta)); t >= last; t-- {
		ofSquare, ofH := alpha1*slope, beta1*slope
		if longer {
			ofSquare, ofH = ofSquare+laterLags(alpha, slopeH, t, 1), ofH+laterLags(beta, slopeH, t, 1)
		}
		switch {
		case used[t]:
			precision := 1 / h[t]
			slope, slopeE[t] = ofH+precision*(1-square[t]*precision)/2, e[t]*(precision+2*ofSquare)
		case t >= l.first:
			slope = ofH + ofSquare
		default:
			slope, meanSquare = 0, meanSquare+ofH+ofSquare
		}
		slopeH[t] = slope
		omega += slope
	}
	return omega, meanSquare
}

// reverseMean completes slopeE, and returns its sum.
func (l *likelihood) reverseMean(slopeMeanSquare float64) (sum float64) {
	slopeE, ma, share := l.slopeE, l.ma, 2*slopeMeanSquare/float64(l.n)
	for t := len(l.w) - 1; t >= l.first; t-- {
		if !l.used[t] {
			continue
		}
		slope := slopeE[t] + share*l.e[t]
		for _, m := range ma {
			slope -= m.weight * slopeE[t+m.lag]
		}
		slopeE[t] = slope
		sum += slope
	}
	return sum
}
