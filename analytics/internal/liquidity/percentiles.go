package liquidity

import (
	"math"
	"slices"
)

// percentiles returns stats.Quantile of the values at each level of confidence, and reorders them. Sorting would
// cost several times the draws themselves, so it only puts in place the few values that are read.
func percentiles(values []float64) (result byConfidence) {
	from := 0
	for c, level := range confidence {
		if len(values) == 0 {
			result[c] = math.NaN()
			continue
		}
		whole, fraction := math.Modf(level.p * float64(len(values)-1))
		i := int(whole)
		placeRank(values[from:], i-from)
		if result[c], from = values[i], i; fraction > 0 {
			result[c] += fraction * (slices.Min(values[i+1:]) - values[i])
		}
	}
	return result
}

// placeRank moves the value of rank k to place k, with none greater before it and none less after: Hoare's FIND.
// The draws come in random order, so the value already at k is as good a pivot as any.
func placeRank(values []float64, k int) {
	for low, high := 0, len(values)-1; low < high; {
		pivot, i, j := values[k], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for pivot < values[j] {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
}
