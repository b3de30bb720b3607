package creditvar

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/correlation"
	"atalaya/analytics/internal/dated"
	"atalaya/analytics/internal/stats"
	"atalaya/analytics/internal/work"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

// fewestDates is the shortest common history from which a correlation is estimated.
const fewestDates = 8

// correlations estimates the copula's matrix, and records it with an account of its making.
func correlations(ctx context.Context, held []holding, s Settings, out *result.Table) ([][]float64, error) {
	n := len(held)
	raw := mat.NewSymDense(n, nil)
	err := work.Each(ctx, n, func(i int) {
		raw.SetSym(i, i, 1)
		for j := range i {
			raw.SetSym(i, j, pairCorrelation(held[i].history.distances, held[j].history.distances, s))
		}
	})
	if err != nil {
		return nil, err
	}
	// Taking a pair that cannot be estimated as independent would flatter the tail.
	estimated := slices.DeleteFunc(pairs(raw), math.IsNaN)
	assumed := s.FallbackCorrelation
	if len(estimated) > 0 {
		assumed = stats.Median(estimated)
	}
	notes := map[[2]int]string{}
	for i := range n {
		for j := range i {
			if math.IsNaN(raw.At(i, j)) {
				raw.SetSym(i, j, assumed)
				notes[[2]int{i, j}] = fmt.Sprintf("assumed: the pair has under %d common dates, or a history that never changed", fewestDates)
			}
		}
	}
	repaired, repair, err := correlation.Nearest(ctx, raw)
	if err != nil {
		return nil, err
	}
	matrix := make([][]float64, n)
	for i := range matrix {
		matrix[i] = mat.Row(nil, i, repaired)
		for j, r := range matrix[i] {
			out.Remark(correlationModel, held[i].Name, held[j].Name, r, notes[[2]int{max(i, j), min(i, j)}])
		}
	}
	if n > 1 {
		out.Statistic(model, catalog.System, "correlation", stats.Median(pairs(repaired)))
	}
	out.Statistic(model, catalog.System, "pairs_estimated", float64(len(estimated)))
	out.Statistic(model, catalog.System, "pairs_assumed", float64(len(notes)))
	if len(notes) > 0 {
		out.Notice("a correlation of %.2f is assumed for %s of counterparties with under %d common dates, or with a PD that never changed; "+
			"credit_var.correlation sets one for all", assumed, words.Count(len(notes), "pair"), fewestDates)
	}
	analysis.RecordRepair(out, model, repair)
	return matrix, nil
}

func pairs(matrix *mat.SymDense) []float64 {
	var values []float64
	for i := range matrix.SymmetricDim() {
		for j := range i {
			values = append(values, matrix.At(i, j))
		}
	}
	return values
}

// pairCorrelation returns sin(pi tau / 2) over the last common dates, or NaN.
// Distances order as probabilities do, reversed, and do not underflow; so they serve for levels too.
func pairCorrelation(a, b dated.Series, s Settings) float64 {
	var x, y []float64
	for i, j := len(a)-1, len(b)-1; i >= 0 && j >= 0 && len(x) < s.Window; {
		switch {
		case a[i].Date > b[j].Date:
			i--
		case a[i].Date < b[j].Date:
			j--
		default:
			x, y = append(x, a[i].Value), append(y, b[j].Value)
			i, j = i-1, j-1
		}
	}
	if len(x) < fewestDates {
		return math.NaN()
	}
	if s.Correlate == "changes" {
		x, y = changes(x), changes(y)
	}
	return math.Sin(math.Pi / 2 * correlation.Kendall(x, y))
}

// changes overwrites values, which run from the latest back, with their differences.
func changes(values []float64) []float64 {
	for t := range len(values) - 1 {
		values[t] -= values[t+1]
	}
	return values[:len(values)-1]
}
