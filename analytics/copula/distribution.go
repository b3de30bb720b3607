package copula

import (
	"math"
	"sort"
)

// Distribution is the simulated distribution of a loss.
type Distribution struct {
	draws int
	worst []float64 // ascending; the other draws lost nothing
}

// Estimate is a simulated figure with its Monte Carlo standard error.
type Estimate struct {
	Value, StdError float64
}

// Mean returns the expected loss.
func (d Distribution) Mean() Estimate { return d.excessOver(0) }

// VaR returns the smallest loss that at least the share p of the draws do not exceed.
//
// Its error is a third of the way to the further end of the distribution-free
// interval that lies three binomial deviations of rank to each side. Unlike
// the formula from the density, this holds where losses come in steps.
func (d Distribution) VaR(p float64) Estimate {
	n := float64(d.draws)
	// The allowance keeps 0.07 * 100 from rounding up to 8.
	rank, spread := int(math.Ceil(p*n-1e-7)), int(math.Ceil(3*math.Sqrt(n*p*(1-p))))
	value := d.ranked(rank)
	return Estimate{value, max(d.ranked(rank+spread)-value, value-d.ranked(rank-spread)) / 3}
}

// Shortfall returns the mean of the worst share 1 - p of the draws, for p below 1.
func (d Distribution) Shortfall(p float64) Estimate {
	limit := d.VaR(p).Value
	excess := d.excessOver(limit)
	return Estimate{limit + excess.Value/(1-p), excess.StdError / (1 - p)}
}

// Exceedance returns the probability of losing more than loss.
func (d Distribution) Exceedance(loss float64) Estimate {
	n := float64(d.draws)
	p := float64(d.countAbove(loss)) / n
	return Estimate{p, math.Sqrt(p * (1 - p) / n)}
}

// ranked returns the loss of a rank, from 1 for the least.
func (d Distribution) ranked(rank int) float64 {
	if i := max(1, min(rank, d.draws)) - 1 - (d.draws - len(d.worst)); i >= 0 && i < len(d.worst) {
		return d.worst[i]
	}
	return 0
}

func (d Distribution) countAbove(loss float64) int {
	if loss < 0 {
		return d.draws
	}
	return len(d.worst) - sort.Search(len(d.worst), func(i int) bool { return d.worst[i] > loss })
}

// excessOver returns the mean of max(loss - limit, 0), for a limit of at least 0.
func (d Distribution) excessOver(limit float64) Estimate {
	var sum, squares float64
	for _, loss := range d.worst[len(d.worst)-d.countAbove(limit):] {
		sum += loss - limit
		squares += (loss - limit) * (loss - limit)
	}
	n := float64(d.draws)
	return Estimate{sum / n, math.Sqrt(max(squares-sum*sum/n, 0) / (n * max(n-1, 1)))}
}
