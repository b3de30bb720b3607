package copula

import (
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/analytics/internal/work"
)

const (
	// blockDraws is the number of draws taken from one stream. Changing it changes every result.
	blockDraws = 8192
	// stripDraws are worked on together, few enough for all obligors' shocks to stay in the cache.
	stripDraws = 128
	// keptDefaults is about the most defaults held in memory. Past it, blocks are drawn again when needed.
	keptDefaults = 8 << 20
)

// event is one obligor's default in one draw of a block.
type event struct {
	draw, obligor int32
	loss          float64
}

type sampler struct {
	Portfolio
	Settings
	thresholds []float64
	loadings   [][]float64 // the rows of Cholesky's factor; nil with one common factor
	expected   float64     // the mean number of defaults in a draw
	rare       bool        // defaults are few enough to keep
}

func newSampler(p Portfolio, settings Settings) (*sampler, error) {
	s := &sampler{Portfolio: p, Settings: settings}
	for _, o := range p.Obligors {
		s.thresholds = append(s.thresholds, distuv.UnitNormal.Quantile(o.PD))
		s.expected += o.PD
	}
	s.rare = s.expected*float64(s.Draws) < keptDefaults
	if p.Matrix == nil || len(p.Obligors) == 0 {
		return s, nil
	}
	var err error
	s.loadings, err = cholesky(p.Matrix, len(p.Obligors))
	return s, err
}

// cholesky factors a correlation matrix after shrinking it by a part in a
// billion, which no simulation can see and which admits a singular one.
func cholesky(matrix [][]float64, n int) ([][]float64, error) {
	errMatrix := errors.New("the correlation matrix must have a row and a column for each obligor, a unit diagonal, symmetry and no negative eigenvalue")
	if len(matrix) != n {
		return nil, errMatrix
	}
	shrunk := mat.NewSymDense(n, nil)
	for i, row := range matrix {
		if len(row) != n || !(math.Abs(row[i]-1) < 1e-12) {
			return nil, errMatrix
		}
		shrunk.SetSym(i, i, 1)
		for j := range i {
			if !(math.Abs(row[j]-matrix[j][i]) < 1e-12) {
				return nil, errMatrix
			}
			shrunk.SetSym(i, j, row[j]*(1-1e-9))
		}
	}
	var factor mat.Cholesky
	if !factor.Factorize(shrunk) {
		return nil, errMatrix
	}
	var lower mat.TriDense
	factor.LTo(&lower)
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = mat.Row(nil, i, &lower)[:i+1]
	}
	return rows, nil
}

// strip holds the shocks of stripDraws draws, a row for each obligor.
type strip [][stripDraws]float64

// defaults draws one block, and returns its defaults in order of draw and obligor.
func (s *sampler) defaults(block int) []event {
	n := len(s.Obligors)
	shocks, severities := make([]*rand.Rand, n), make([]*rand.PCG, n)
	for i, o := range s.Obligors {
		shocks[i] = rand.New(work.Stream(s.Seed, "default/"+o.Name, block))
	}
	common := rand.New(work.Stream(s.Seed, "common factor", block))
	z := make(strip, n)
	draws := min(blockDraws, s.Draws-block*blockDraws)
	events := make([]event, 0, int(1.1*s.expected*float64(draws)))
	for first := 0; first < draws; first += stripDraws {
		for i := range z {
			fill(&z[i], shocks[i])
		}
		s.correlate(z, common)
		for k := range min(stripDraws, draws-first) {
			for i, threshold := range s.thresholds {
				if z[i][k] >= threshold {
					continue
				}
				if severities[i] == nil {
					severities[i] = work.Stream(s.Seed, "loss/"+s.Obligors[i].Name, block)
				}
				events = append(events, event{int32(first + k), int32(i), s.Obligors[i].Exposure * s.LGD.draw(severities[i])})
			}
		}
	}
	return events
}

func fill(row *[stripDraws]float64, random *rand.Rand) {
	for k := range row {
		row[k] = random.NormFloat64()
	}
}

// correlate mixes independent shocks in place.
func (s *sampler) correlate(z strip, common *rand.Rand) {
	if s.loadings == nil {
		var factor [stripDraws]float64
		fill(&factor, common)
		for i := range z {
			floats.Scale(math.Sqrt(1-s.Correlation), z[i][:])
			floats.AddScaled(z[i][:], math.Sqrt(s.Correlation), factor[:])
		}
		return
	}
	// From the last row up, since each reads only those above it.
	for i := len(z) - 1; i >= 0; i-- {
		floats.Scale(s.loadings[i][i], z[i][:])
		for j, loading := range s.loadings[i][:i] {
			floats.AddScaled(z[i][:], loading, z[j][:])
		}
	}
}
