package gee

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/analytics/internal/stats"
)

// Probability returns F(index).
func (l Link) Probability(index float64) float64 {
	if l == Logit {
		return 1 / (1 + math.Exp(-index))
	}
	return stats.NormalCDF(index)
}

// index is the inverse of Probability.
func (l Link) index(p float64) float64 {
	if l == Logit {
		return math.Log(p / (1 - p))
	}
	return distuv.UnitNormal.Quantile(p)
}

// at returns F(t), F(-t) and the density, each accurate however small it is.
func (l Link) at(t float64) (p, q, density float64) {
	var tail float64
	if l == Logit {
		odds := math.Exp(-math.Abs(t))
		tail = odds / (1 + odds)
		density = tail * (1 - tail)
	} else {
		tail, density = normalTail(math.Abs(t))
	}
	if t < 0 {
		return tail, 1 - tail, density
	}
	return 1 - tail, tail, density
}

// bend returns the density's derivative over the density.
func (l Link) bend(t, p, q float64) float64 {
	if l == Logit {
		return q - p
	}
	return -t
}

// edge is where the tail of F falls to about 1e-100. Beyond it, squares of
// residuals would overflow, and limits take the place of the plain formulas.
func (l Link) edge() float64 {
	if l == Logit {
		return 230
	}
	return normalEdge
}

// farTail returns log F(t), its slope and minus its second derivative, for t below -edge.
func (l Link) farTail(t float64) (logP, slope, curvature float64) {
	if l == Logit {
		return t, 1, math.Exp(-l.edge())
	}
	// Laplace's continued fraction: density / F = -t + 1/(-t + 2/(-t + 3/...)).
	excess := 0.0
	for k := 12.0; k >= 1; k-- {
		excess = k / (excess - t)
	}
	slope = excess - t
	return -t*t/2 - math.Log(slope*math.Sqrt2*math.SqrtPi), slope, slope * excess
}

// The two functions below turn x'beta, which they find in weight, into a weight
// w and a residual e for each row, such that w e is the slope of the row's log
// likelihood. Both links are symmetric, so they work on t = sign x'beta, where
// F(t) is the probability of what was observed.

// newtonRows makes w^2 the observed curvature, and returns the log likelihood.
func (l Link) newtonRows(sign, weight, residual []float64) float64 {
	edge := l.edge()
	// Multiplying probabilities saves a logarithm in most rows.
	logLikelihood, product := 0.0, 1.0
	for i, s := range sign {
		// A row keeps a trace of weight however well it fits, or a term might be left with none.
		t := min(s*weight[i], edge)
		var slope, curvature float64
		switch {
		case t < -edge:
			var logP float64
			logP, slope, curvature = l.farTail(t)
			logLikelihood += logP
		default:
			p, _, density := l.at(t)
			slope = density / p
			if curvature = density; l != Logit {
				curvature = slope * (slope + t)
			}
			if product *= p; product < 1e-150 {
				logLikelihood, product = logLikelihood+math.Log(product), 1
			}
		}
		weight[i] = math.Sqrt(curvature)
		residual[i] = s * slope / weight[i]
	}
	return logLikelihood + math.Log(product)
}

// pearsonRows makes e the Pearson residual, and w the density over the outcome's standard deviation.
func (l Link) pearsonRows(sign, weight, residual []float64) {
	edge := l.edge()
	for i, s := range sign {
		switch t := s * weight[i]; {
		case t > edge:
			weight[i], residual[i] = 0, 0
		case t < -edge:
			p, _, _ := l.at(-edge)
			_, slope, _ := l.farTail(t)
			weight[i], residual[i] = slope*math.Sqrt(p), s/math.Sqrt(p)
		default:
			p, q, density := l.at(t)
			inverse := 1 / math.Sqrt(p*q)
			weight[i], residual[i] = density*inverse, s*q*inverse
		}
	}
}
