package twosample

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"atalaya/analytics/internal/work"
)

// Ranking holds the rows in order of value, as far as that bears on the AUROC,
// so that a resample only has to weigh them anew.
type Ranking struct {
	// The k-th distinct value among the cases has rung 2k+1, with the rows that tie
	// with it; rung 2k has those between it and the one before. Rungs hold group numbers.
	cases, rest [][]int32
	groups      []int32 // those that have a row
}

// Rank orders the rows. A higher value should point to a case.
func Rank(rows []Observation) *Ranking {
	var values []float64
	for _, row := range rows {
		if row.Case {
			values = append(values, row.Value)
		}
	}
	slices.Sort(values)
	values = slices.Compact(values)
	r := &Ranking{cases: make([][]int32, 2*len(values)+1), rest: make([][]int32, 2*len(values)+1)}
	for _, row := range rows {
		k, tied := slices.BinarySearch(values, row.Value)
		rung := 2 * k
		if tied {
			rung++
		}
		if row.Case {
			r.cases[rung] = append(r.cases[rung], row.Group)
		} else {
			r.rest[rung] = append(r.rest[rung], row.Group)
		}
	}
	for g, count := range countByGroup(rows) {
		if count.cases+count.rest > 0 {
			r.groups = append(r.groups, int32(g))
		}
	}
	return r
}

// AUROC is the chance that a case has a higher value than a row that is none,
// with ties counting half. It is NaN unless there are rows of both kinds.
func (r *Ranking) AUROC() float64 {
	weights := r.newWeights()
	for _, g := range r.groups {
		weights[g].count(0)
	}
	return r.weighted(weights)[0]
}

// Resample draws the groups with replacement so many times, and returns in
// ascending order the AUROC of each draw that has rows of both kinds. Draw i
// takes its numbers from source(i).
func (r *Ranking) Resample(ctx context.Context, draws int, source func(i int) *rand.PCG) ([]float64, error) {
	areas := make([]float64, draws)
	err := work.Each(ctx, (draws+lanes-1)/lanes, func(batch int) {
		first, weights := batch*lanes, r.newWeights()
		for lane := range lanes {
			random := rand.New(source(first + lane))
			for range r.groups {
				weights[r.groups[random.IntN(len(r.groups))]].count(lane)
			}
		}
		found := r.weighted(weights)
		copy(areas[first:], found[:])
	})
	areas = slices.DeleteFunc(areas, math.IsNaN)
	slices.Sort(areas)
	return areas, err
}

// lanes is the number of draws that one pass over the rows serves.
const lanes = 8

// counts holds a 32-bit count for each lane, two to a word, so that four additions serve all eight.
type counts struct{ a, b, c, d uint64 }

func (n *counts) count(lane int) {
	*[...]*uint64{&n.a, &n.b, &n.c, &n.d}[lane/2] += 1 << (32 * (lane % 2))
}

func (n counts) unpack() [lanes]uint64 {
	const low = 1<<32 - 1
	return [...]uint64{n.a & low, n.a >> 32, n.b & low, n.b >> 32, n.c & low, n.c >> 32, n.d & low, n.d >> 32}
}

func (n counts) plus(weights []counts, groups []int32) counts {
	for _, g := range groups {
		w := &weights[g]
		n = counts{n.a + w.a, n.b + w.b, n.c + w.c, n.d + w.d}
	}
	return n
}

func (r *Ranking) newWeights() []counts {
	if len(r.groups) == 0 {
		return nil
	}
	return make([]counts, r.groups[len(r.groups)-1]+1)
}

// weighted returns each lane's AUROC. The sums are of integers, and so exact.
func (r *Ranking) weighted(weights []counts) (areas [lanes]float64) {
	var below counts
	var twiceWins, cases [lanes]uint64
	for rung := range r.rest {
		upTo := below.plus(weights, r.rest[rung])
		if len(r.cases[rung]) > 0 {
			here, under, underOrTied := counts{}.plus(weights, r.cases[rung]).unpack(), below.unpack(), upTo.unpack()
			for lane := range lanes {
				twiceWins[lane] += here[lane] * (under[lane] + underOrTied[lane])
				cases[lane] += here[lane]
			}
		}
		below = upTo
	}
	for lane, rest := range below.unpack() {
		areas[lane] = float64(twiceWins[lane]) / float64(2*cases[lane]*rest)
	}
	return areas
}
