package gee

import "math"

// moments are the sums of Pearson residuals from which alpha is estimated.
type moments struct {
	squares, products float64
	pairs             int
}

func (m *moments) add(other moments) {
	m.squares += other.squares
	m.products += other.products
	m.pairs += other.pairs
}

// moments sums over a block, whose residuals are e.
func (c Correlation) moments(d *design, b block, e []float64) (m moments) {
	if c == Independent {
		return m
	}
	start := 0
	for _, end := range b.ends {
		earlier := 0.0
		for i := start; i < end; i++ {
			m.squares += e[i] * e[i]
			if c == Exchangeable {
				m.products += e[i] * earlier
				m.pairs += i - start
				earlier += e[i]
			} else if i > start && d.period[b.from+i]-d.period[b.from+i-1] == 1 {
				m.products += e[i] * e[i-1]
				m.pairs++
			}
		}
		start = end
	}
	return m
}

// alpha returns the estimate, and whether it had to be held back to keep R
// positive definite, which needs -1 < alpha < 1 and, if it is exchangeable,
// alpha > -1 / (rows of the largest group - 1).
func (c Correlation) alpha(d *design, m moments) (alpha float64, bounded bool) {
	if m.pairs == 0 {
		return 0, false
	}
	const margin = 0.99
	low := -margin
	if c == Exchangeable {
		low /= float64(d.largest - 1)
	}
	free := m.products / float64(m.pairs) / (m.squares / float64(len(d.sign)))
	alpha = min(max(free, low), margin)
	return alpha, alpha != free
}

// whiten multiplies each group's part of each column by a matrix W with
// W'W = R^-1, so that a plain inner product of two columns is u' R^-1 v.
func (c Correlation) whiten(d *design, b block, alpha float64, columns [][]float64) {
	if alpha == 0 {
		return
	}
	start := 0
	for _, end := range b.ends {
		if c == Exchangeable {
			whitenExchangeable(alpha, start, end, columns)
		} else {
			whitenAR1(alpha, d.period[b.from:b.to], start, end, columns)
		}
		start = end
	}
}

// R has the eigenvalue 1 + (n - 1) alpha along the mean, and 1 - alpha across it.
func whitenExchangeable(alpha float64, start, end int, columns [][]float64) {
	n := float64(end - start)
	across := 1 / math.Sqrt(1-alpha)
	along := (1/math.Sqrt(1+(n-1)*alpha) - across) / n
	for _, column := range columns {
		values, sum := column[start:end], 0.0
		for _, x := range values {
			sum += x
		}
		for i, x := range values {
			values[i] = across*x + along*sum
		}
	}
}

// The process is Markov even with gaps: each row gives way to its innovation on the row before.
func whitenAR1(alpha float64, period []int, start, end int, columns [][]float64) {
	for i := end - 1; i > start; i-- {
		rho := alpha
		if gap := period[i] - period[i-1]; gap != 1 {
			rho = math.Pow(alpha, float64(gap))
		}
		scale := 1 / math.Sqrt(1-rho*rho)
		for _, column := range columns {
			column[i] = (column[i] - rho*column[i-1]) * scale
		}
	}
}
