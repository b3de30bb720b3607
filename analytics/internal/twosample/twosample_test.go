package twosample

import (
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"atalaya/internal/testkit"
)

// The numbers are from statsmodels 0.13.5, OLS(x, add_constant(y)).fit(cov_type="cluster", cov_kwds={"groups": id}),
// and from SciPy's mannwhitneyu over the number of pairs.
func TestAgainstStatsmodelsAndSciPy(t *testing.T) {
	var rows []Observation
	for _, record := range testkit.ReadCSV(t, "../../gee/testdata/synthetic-gaps.csv")[1:] {
		group, _ := strconv.Atoi(record[0])
		value, _ := strconv.ParseFloat(record[3], 64)
		rows = append(rows, Observation{value, int32(group), record[2] == "1"})
	}
	m := CompareMeans(rows)
	for i, c := range [][2]float64{{m.Difference, 0.7232302925989674}, {m.StdError, 0.08247530791714419}, {m.Rest.SD, 0.9197808383744596}, {Rank(rows).AUROC(), 0.6980860585197934}} {
		if !testkit.Near(c[0], c[1], 1e-12) {
			t.Errorf("figure %d = %v, want %v", i, c[0], c[1])
		}
	}
}

// countPairs is the AUROC by its definition, with each group taken so many times.
func countPairs(rows []Observation, times map[int32]float64) float64 {
	var wins, pairs float64
	for _, a := range rows {
		for _, b := range rows {
			if weight := times[a.Group] * times[b.Group]; a.Case && !b.Case {
				pairs += weight
				if a.Value > b.Value {
					wins += weight
				} else if a.Value == b.Value {
					wins += weight / 2
				}
			}
		}
	}
	return wins / pairs
}

func TestResamplesAreThoseOfTheDefinition(t *testing.T) {
	source := func(i int) *rand.PCG { return rand.NewPCG(7, uint64(i)) }
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 0))
		rows := make([]Observation, 1+random.IntN(40))
		for i := range rows {
			rows[i] = Observation{float64(random.IntN(6)), int32(2 * random.IntN(7)), random.IntN(5) == 0}
		}
		ranking, draws := Rank(rows), 1+random.IntN(20)
		var want []float64
		for i := range draws {
			times, draw := map[int32]float64{}, rand.New(source(i))
			for range ranking.groups {
				times[ranking.groups[draw.IntN(len(ranking.groups))]]++
			}
			if area := countPairs(rows, times); !math.IsNaN(area) {
				want = append(want, area)
			}
		}
		slices.Sort(want)
		if got, err := ranking.Resample(t.Context(), draws, source); err != nil || !slices.Equal(got, want) {
			t.Errorf("seed %d: got %v (%v), want %v", seed, got, err, want)
		}
	}
}

func TestOneSideAloneIsUndefined(t *testing.T) {
	for _, rows := range [][]Observation{nil, {{1, 0, true}}, {{1, 0, false}, {2, 1, false}}} {
		if m := CompareMeans(rows); !math.IsNaN(m.Difference) || !math.IsNaN(m.T()) || !math.IsNaN(Rank(rows).AUROC()) {
			t.Errorf("%v gives %v", rows, m)
		}
	}
}
