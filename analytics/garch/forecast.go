package garch

import (
	"math"
	"slices"
)

// Forecast is the normal approximation to a future value, given the series so far.
type Forecast struct {
	Mean, Variance float64
}

// Forecast returns the forecast of each of the next values after the end of the series.
func (m *Model) Forecast(steps int) []Forecast {
	p := m.process.withRoom(max(steps, 0))
	end := len(m.process.x)
	p.project(end, len(p.x))
	weights := p.responses(len(p.x) - end)
	forecasts := make([]Forecast, len(weights))
	for k := range forecasts {
		forecasts[k] = Forecast{p.x[end+k], varianceOf(weights[:k+1], p.h[end:])}
	}
	return forecasts
}

// Sums returns, for each period of the series, the forecast made in that period of the sum of the next values:
// if the series is of log changes, the log change over so many steps. It uses the parameters of the whole
// sample, and is NaN until the period before the first residual. A missing value is replaced by its own forecast.
func (m *Model) Sums(steps int) []Forecast {
	past := m.process
	p := past.withRoom(max(steps, 0))
	weights := p.responses(max(steps, 0))
	for k := 1; k < steps; k++ {
		weights[k] += weights[k-1]
	}
	sums := slices.Repeat([]Forecast{{math.NaN(), math.NaN()}}, len(m.Residuals))
	// Going backwards, each projection overwrites only periods that are no longer needed.
	for next := len(past.x); next >= max(p.first, p.pad+1); next-- {
		p.project(next, next+steps)
		sum := Forecast{Variance: varianceOf(weights, p.h[next:])}
		for _, x := range p.x[next : next+len(weights)] {
			sum.Mean += x
		}
		sums[next-1-p.pad] = sum
	}
	return sums
}

// varianceOf is the variance of Σ weights[k] e_{last-k}, where the shocks e have the variances h in order.
func varianceOf(weights, h []float64) (variance float64) {
	for k, weight := range weights {
		variance += weight * weight * h[len(weights)-1-k]
	}
	return variance
}

// process is a fitted model in the original units, with the differencing folded into the autoregression.
// Its slices begin with pad pre-sample periods.
type process struct {
	mu, omega       float64
	ar, ma          []term
	alpha, beta     []float64
	x, e, square, h []float64
	pad, first      int
}

func newProcess(l *likelihood, series, values []float64) process {
	p := process{
		mu: values[0], omega: values[l.at.omega], alpha: l.at.alpha.of(values), beta: l.at.beta.of(values),
		ar: slices.Clone(l.ar), ma: slices.Clone(l.ma), pad: l.pad, first: l.first,
		x: append(unknown(l.pad), series...),
		e: scaled(l.e, l.scale), square: scaled(l.square, l.scale*l.scale), h: scaled(l.h, l.scale*l.scale),
	}
	for _, lag := range l.order.differences() {
		p.ar = difference(p.ar, lag)
	}
	for t := range p.x {
		switch {
		case !math.IsNaN(p.x[t]):
		case t >= p.first:
			p.x[t] = p.expected(t)
		case len(p.ar) == len(l.ar):
			// Before the first residual there is nothing to forecast from but the mean, which only an
			// undifferenced series has.
			p.x[t] = l.centre
		}
	}
	return p
}

// difference returns the terms of 1 - (1 - Σ terms)(1 - B^lag).
func difference(terms []term, lag int) []term {
	result := append(slices.Clone(terms), term{lag, 1})
	for _, t := range terms {
		result = append(result, term{t.lag + lag, -t.weight})
	}
	return result
}

func scaled(values []float64, factor float64) []float64 {
	result := make([]float64, len(values))
	for i, value := range values {
		result[i] = value * factor
	}
	return result
}

// withRoom returns a copy that has space for more periods.
func (p process) withRoom(steps int) process {
	room := make([]float64, steps)
	p.x, p.e, p.square, p.h = slices.Concat(p.x, room), slices.Concat(p.e, room), slices.Concat(p.square, room), slices.Concat(p.h, room)
	return p
}

// expected is the mean of period t given the periods before it.
func (p *process) expected(t int) float64 {
	mean := p.mu
	for _, a := range p.ar {
		mean += a.weight * p.x[t-a.lag]
	}
	for _, m := range p.ma {
		mean += m.weight * p.e[t-m.lag]
	}
	return mean
}

// project replaces the periods from one up to another by their expectations.
func (p *process) project(from, to int) {
	for t := from; t < to; t++ {
		h := p.omega
		for i, a := range p.alpha {
			h += a * p.square[t-1-i]
		}
		for j, b := range p.beta {
			h += b * p.h[t-1-j]
		}
		p.x[t], p.e[t], p.square[t], p.h[t] = p.expected(t), 0, h, h
	}
}

// responses returns the effect of a unit shock on its own period and on those after it: the ψ weights.
func (p *process) responses(n int) []float64 {
	psi := make([]float64, n)
	for _, m := range append([]term{{0, 1}}, p.ma...) {
		if m.lag < n {
			psi[m.lag] += m.weight
		}
	}
	for k := range psi {
		for _, a := range p.ar {
			if a.lag <= k {
				psi[k] += a.weight * psi[k-a.lag]
			}
		}
	}
	return psi
}
