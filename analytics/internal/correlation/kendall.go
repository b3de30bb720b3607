// Package correlation estimates rank correlations, and repairs a matrix of
// pairwise correlations that no joint distribution could have.
package correlation

import (
	"cmp"
	"math"
	"slices"
)

// Kendall returns tau-b of two series of equal length that hold no NaN:
//
//	(concordant - discordant) / sqrt((pairs - ties in x) (pairs - ties in y))
//
// It is NaN if either series is constant. It takes O(n log n), by Knight's
// method: once the points are in order of x, the discordant pairs are the
// exchanges that a merge sort of y makes.
func Kendall(x, y []float64) float64 {
	type point struct{ x, y float64 }
	n := len(x)
	points := make([]point, n)
	for i := range points {
		points[i] = point{x[i], y[i]}
	}
	slices.SortFunc(points, func(a, b point) int {
		if a.x != b.x {
			return cmp.Compare(a.x, b.x)
		}
		return cmp.Compare(a.y, b.y)
	})
	tiedX := tiedPairs(n, func(i int) bool { return points[i].x == points[i-1].x })
	tiedBoth := tiedPairs(n, func(i int) bool { return points[i] == points[i-1] })
	ys := make([]float64, n)
	for i, p := range points {
		ys[i] = p.y
	}
	discordant := sortCountingExchanges(ys, make([]float64, n))
	tiedY := tiedPairs(n, func(i int) bool { return ys[i] == ys[i-1] })

	pairs := int64(n) * int64(n-1) / 2
	return float64(pairs-tiedX-tiedY+tiedBoth-2*discordant) / math.Sqrt(float64(pairs-tiedX)*float64(pairs-tiedY))
}

// tiedPairs counts the pairs within runs of equal values.
func tiedPairs(n int, equalsPrevious func(i int) bool) int64 {
	var pairs, run int64
	for i := 1; i < n; i++ {
		if run++; !equalsPrevious(i) {
			run = 0
		}
		pairs += run
	}
	return pairs
}

func sortCountingExchanges(values, spare []float64) int64 {
	if len(values) < 2 {
		return 0
	}
	middle := len(values) / 2
	exchanges := sortCountingExchanges(values[:middle], spare) + sortCountingExchanges(values[middle:], spare)
	left, right := spare[:copy(spare, values[:middle])], values[middle:]
	for i := 0; len(left) > 0; i++ {
		if len(right) > 0 && right[0] < left[0] {
			values[i], right = right[0], right[1:]
			exchanges += int64(len(left))
		} else {
			values[i], left = left[0], left[1:]
		}
	}
	return exchanges
}
