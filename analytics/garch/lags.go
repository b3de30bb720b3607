package garch

import "strconv"

// span is a run of places in the vector of parameters.
type span struct{ from, to int }

func (s span) of(theta []float64) []float64 { return theta[s.from:s.to] }

// layout places the parameters in a vector, after mu.
type layout struct {
	ar, sar, ma, sma span
	omega            int
	alpha, beta      span
	size             int
}

func newLayout(o Order) layout {
	at := layout{size: 1}
	take := func(n int) span {
		at.size += n
		return span{at.size - n, at.size}
	}
	at.ar, at.sar, at.ma, at.sma = take(o.AR), take(o.SeasonalAR), take(o.MA), take(o.SeasonalMA)
	at.omega = take(1).from
	at.alpha, at.beta = take(o.ARCH), take(o.GARCH)
	return at
}

// persistence spans the alphas and the betas.
func (at layout) persistence() span { return span{at.alpha.from, at.beta.to} }

func (at layout) names() []string {
	names := make([]string, at.size)
	names[0], names[at.omega] = "mu", "omega"
	for prefix, s := range map[string]span{"ar": at.ar, "sar": at.sar, "ma": at.ma, "sma": at.sma, "alpha": at.alpha, "beta": at.beta} {
		for i := s.from; i < s.to; i++ {
			names[i] = prefix + strconv.Itoa(i-s.from+1)
		}
	}
	return names
}

// term is one term of a lag polynomial. A season of 52 weeks leaves most lags empty, so only terms are kept.
type term struct {
	lag    int
	weight float64
}

func sumOfWeights(terms []term) (sum float64) {
	for _, t := range terms {
		sum += t.weight
	}
	return sum
}

// product describes an ordinary lag polynomial times a seasonal one. Its cross terms have the given sign:
// -1 for an autoregression and 1 for a moving average.
type product struct {
	plain, seasonal span
	season          int
	sign            float64
}

// expand multiplies out the product at theta, reusing terms.
func (p product) expand(terms []term, theta []float64) []term {
	terms = terms[:0]
	for i, a := range p.plain.of(theta) {
		terms = append(terms, term{i + 1, a})
	}
	for j, b := range p.seasonal.of(theta) {
		terms = append(terms, term{(j + 1) * p.season, b})
		for i, a := range p.plain.of(theta) {
			terms = append(terms, term{(j+1)*p.season + i + 1, p.sign * a * b})
		}
	}
	return terms
}

// chain adds to the gradient of a function of the expanded weights, given its slope in the weight at each lag.
func (p product) chain(gradient, theta []float64, slope func(lag int) float64) {
	plain, seasonal := p.plain.of(gradient), p.seasonal.of(gradient)
	for i := range plain {
		plain[i] += slope(i + 1)
	}
	for j, b := range p.seasonal.of(theta) {
		seasonal[j] += slope((j + 1) * p.season)
		for i, a := range p.plain.of(theta) {
			cross := p.sign * slope((j+1)*p.season+i+1)
			plain[i] += cross * b
			seasonal[j] += cross * a
		}
	}
}

// differences lists the lag of each differencing.
func (o Order) differences() []int {
	var lags []int
	for range o.Diff {
		lags = append(lags, 1)
	}
	for range o.SeasonalDiff {
		lags = append(lags, o.Season)
	}
	return lags
}
