package liquidity

import (
	"context"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/correlation"
	"atalaya/analytics/internal/stats"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/words"
	"atalaya/store"
)

// largestMatrix is the most banks whose matrix is repaired and stored. For 5,000 banks the repair would take
// hours and the matrix 25 million rows, so pairs with a smaller bank are used as measured and never held.
const largestMatrix = 200

// adjustments holds the experts' adjustments, under both orders of each pair.
type adjustments map[*bank]map[*bank]float64

func checkConduct(ctx context.Context, w *store.Warehouse, s *Settings) error {
	var names []string
	for _, entry := range s.Conduct {
		names = append(names, entry.Banks...)
	}
	return analysis.CheckBanks(ctx, w, "liquidity.conduct", names)
}

// resolveAdjustments finds the banks of each entry. The two lists of banks are in the same order.
func resolveAdjustments(entries []Adjustment, listed analysis.Banks, banks []*bank) (adjustments, error) {
	resolved := adjustments{}
	for _, entry := range entries {
		var pair [2]*bank
		for i, name := range entry.Banks {
			if found, err := listed.Find(name); err == nil {
				pair[i] = banks[found]
			}
		}
		if pair[0] == nil || pair[1] == nil { // it had not yet begun
			continue
		}
		if _, repeated := resolved[pair[0]][pair[1]]; repeated || pair[0] == pair[1] {
			return nil, fmt.Errorf("setting liquidity.conduct: it has %q and %q twice, or they are one bank; give each pair of banks one entry", entry.Banks[0], entry.Banks[1])
		}
		for i, b := range pair {
			if resolved[b] == nil {
				resolved[b] = map[*bank]float64{}
			}
			resolved[b][pair[1-i]] = entry.Adjustment
		}
	}
	return resolved, nil
}

// conduct is the paper's f: how the deposits of each two banks move together.
type conduct struct {
	banks    []*bank // largest first
	tracks   []track
	adjusted adjustments

	matrix *mat.SymDense // of the largest banks
	repair correlation.Repair
	// A pair with too few dates in common takes the mean of the measured pairs, or 1 if there is none.
	typical, median float64
	unmeasured      int
}

func newConduct(ctx context.Context, banks []*bank, measure string, adjusted adjustments) (*conduct, error) {
	c := &conduct{banks: banks, tracks: newTracks(banks, measure), adjusted: adjusted, typical: 1}
	n := min(len(banks), largestMatrix)
	matrix := mat.NewSymDense(n, nil)
	var measured []float64
	var sum float64
	for i := range n {
		for j := range i {
			r := c.tracks[i].correlation(&c.tracks[j])
			if matrix.SetSym(i, j, r); known(r) {
				measured, sum = append(measured, r), sum+r
			}
		}
	}
	if c.median, c.unmeasured = stats.Median(measured), n*(n-1)/2-len(measured); len(measured) > 0 {
		c.typical = sum / float64(len(measured))
	}
	for i := range n {
		matrix.SetSym(i, i, 1)
		for j := range i {
			matrix.SetSym(i, j, c.adjust(i, j, matrix.At(i, j)))
		}
	}
	var err error
	c.matrix, c.repair, err = correlation.Nearest(ctx, matrix)
	return c, err
}

func (c *conduct) adjust(i, j int, measured float64) float64 {
	if !known(measured) {
		measured = c.typical
	}
	return clip(measured + c.adjusted[c.banks[i]][c.banks[j]])
}

// at returns f for two different banks.
func (c *conduct) at(i, j int) float64 {
	if max(i, j) < c.matrix.SymmetricDim() {
		return c.matrix.At(i, j)
	}
	return c.adjust(i, j, c.tracks[i].correlation(&c.tracks[j]))
}

func (c *conduct) store(out *result.Table) {
	n := c.matrix.SymmetricDim()
	out.Estimates = slices.Grow(out.Estimates, n*n)
	for i := range n {
		for j := range n {
			out.Statistic(conductModel, c.banks[i].code, c.banks[j].code, c.matrix.At(i, j))
		}
	}
	var applied int
	for i, a := range c.banks {
		for _, b := range c.banks[:i] {
			if _, ok := c.adjusted[a][b]; ok {
				applied++
			}
		}
	}
	out.Statistic(poolModel, catalog.System, "n_matrix", float64(n))
	out.Statistic(poolModel, catalog.System, "n_adjusted", float64(applied))
	out.Statistic(poolModel, catalog.System, "n_unmeasured", float64(c.unmeasured))
	if c.unmeasured > 0 {
		out.Notice("a correlation of %.2f is assumed for %s of banks with under %d common dates, or with deposits that never changed",
			c.typical, words.Count(c.unmeasured, "pair"), leastSample)
	}
	analysis.RecordRepair(out, poolModel, c.repair)
}
