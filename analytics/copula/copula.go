// Package copula simulates the credit losses of a portfolio whose defaults are
// joined by a Gaussian copula.
//
// Obligor i defaults when a standard normal Z_i, correlated with the others,
// falls below the inverse normal of its PD, and then loses its exposure times a
// loss given default. Each obligor draws from streams tied to its name, so the
// same seed gives the same bits on any number of threads.
package copula

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"atalaya/analytics/internal/work"
)

// maxDraws is the most draws that Simulate makes, since it keeps each loss.
const maxDraws = 20_000_000

// Obligor is one holding of a portfolio.
type Obligor struct {
	Name     string  // unique; it selects the obligor's random streams
	Exposure float64 // in any unit, which is then that of the losses
	PD       float64 // the probability of default
}

// Portfolio is what is simulated.
type Portfolio struct {
	Obligors []Obligor
	// Matrix holds the correlations of the obligors, and must be positive
	// semidefinite. If it is nil, every pair has Correlation, from 0 to 1.
	Matrix      [][]float64
	Correlation float64
	LGD         LGD
}

// Settings control a simulation. The zero value makes a million draws; the most is 20 million.
type Settings struct {
	Draws int
	Seed  int64
	// TailLevel is the level of the expected shortfall that Contributions divides: 0.99 if zero.
	TailLevel float64
}

// Result is the outcome of a simulation.
type Result struct {
	Loss Distribution
	// Defaulted is the exposure in default, in the same draws. Times a constant
	// loss given default, it is the loss under that assumption.
	Defaulted Distribution
	// Contributions holds each obligor's mean loss in the tail. They add up to the expected shortfall.
	Contributions []float64
}

// Simulate draws the portfolio's losses.
func Simulate(ctx context.Context, p Portfolio, s Settings) (Result, error) {
	s.Draws, s.TailLevel = cmp.Or(s.Draws, 1_000_000), cmp.Or(s.TailLevel, 0.99)
	if err := errors.Join(p.check(), s.check()); err != nil {
		return Result{}, err
	}
	sampler, err := newSampler(p, s)
	if err != nil {
		return Result{}, err
	}
	blocks := make([]block, (s.Draws+blockDraws-1)/blockDraws)
	err = work.Each(ctx, len(blocks), func(b int) {
		blocks[b] = summarise(sampler.defaults(b), p.Obligors)
		if !sampler.rare {
			blocks[b].defaults = nil
		}
	})
	if err != nil {
		return Result{}, err
	}
	var r Result
	err = work.Each(ctx, 2, func(i int) {
		if i == 0 {
			r.Loss = gather(blocks, s.Draws, func(b block) []float64 { return b.losses })
		} else {
			r.Defaulted = gather(blocks, s.Draws, func(b block) []float64 { return b.defaulted })
		}
	})
	if err != nil {
		return Result{}, err
	}
	r.Contributions, err = contributions(ctx, sampler, blocks, r.Loss)
	return r, err
}

func (p Portfolio) check() error {
	names := map[string]bool{}
	for _, o := range p.Obligors {
		switch {
		case names[o.Name]:
			return fmt.Errorf("two obligors are named %q", o.Name)
		case !(o.Exposure >= 0) || math.IsInf(o.Exposure, 1):
			return fmt.Errorf("the exposure to %s is %v, and must be finite and at least 0", o.Name, o.Exposure)
		case !(o.PD >= 0 && o.PD <= 1):
			return fmt.Errorf("the PD of %s is %v, and must be from 0 to 1", o.Name, o.PD)
		}
		names[o.Name] = true
	}
	if !(p.Correlation >= 0 && p.Correlation <= 1) {
		return fmt.Errorf("the correlation is %v, and must be from 0 to 1", p.Correlation)
	}
	return p.LGD.check()
}

func (s Settings) check() error {
	if s.Draws < 1 || s.Draws > maxDraws || !(s.TailLevel > 0 && s.TailLevel < 1) {
		return fmt.Errorf("the draws must be from 1 to %d, and the tail's level between 0 and 1", maxDraws)
	}
	return nil
}

// block is the outcome of blockDraws draws. It lists only those with a default.
type block struct {
	defaults          []event
	losses, defaulted []float64
}

func summarise(defaults []event, obligors []Obligor) block {
	b := block{defaults: defaults}
	for i, e := range defaults {
		if i == 0 || e.draw != defaults[i-1].draw {
			b.losses, b.defaulted = append(b.losses, 0), append(b.defaulted, 0)
		}
		b.losses[len(b.losses)-1] += e.loss
		b.defaulted[len(b.defaulted)-1] += obligors[e.obligor].Exposure
	}
	return b
}

func gather(blocks []block, draws int, values func(block) []float64) Distribution {
	parts := make([][]float64, len(blocks))
	for i, b := range blocks {
		parts[i] = values(b)
	}
	sorted := slices.Concat(parts...)
	slices.Sort(sorted)
	return Distribution{draws: draws, worst: sorted}
}

// contributions averages each obligor's loss over the worst draws. Draws that
// lose exactly the VaR share equally what room is left in the tail.
func contributions(ctx context.Context, s *sampler, blocks []block, loss Distribution) ([]float64, error) {
	limit, tail := loss.VaR(s.TailLevel).Value, (1-s.TailLevel)*float64(s.Draws)
	beyond := loss.countAbove(limit)
	tied := loss.countAbove(math.Nextafter(limit, -1)) - beyond
	sums := make([][]float64, len(blocks))
	err := work.Each(ctx, len(blocks), func(b int) {
		defaults := blocks[b].defaults
		if !s.rare {
			defaults = s.defaults(b)
		}
		sums[b] = make([]float64, len(s.Obligors))
		at := -1
		for i, e := range defaults {
			if i == 0 || e.draw != defaults[i-1].draw {
				at++
			}
			if total := blocks[b].losses[at]; total > limit {
				sums[b][e.obligor] += e.loss
			} else if total == limit {
				sums[b][e.obligor] += e.loss * max(tail-float64(beyond), 0) / float64(tied)
			}
		}
	})
	shares := make([]float64, len(s.Obligors))
	for _, sum := range sums {
		for i, value := range sum {
			shares[i] += value / tail
		}
	}
	return shares, err
}
