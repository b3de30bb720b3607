package merton_test

import (
	"math/rand/v2"
	"testing"

	"atalaya/analytics/internal/work"
	"atalaya/analytics/merton"
	"atalaya/internal/testkit"
)

// BenchmarkTwoEquationPanel solves 20 synthetic banks on 4,689 days, from calm to distress.
func BenchmarkTwoEquationPanel(b *testing.B) {
	for b.Loop() {
		testkit.Must(b, work.Each(b.Context(), 20, func(bank int) {
			random := work.Stream(1, "bank", bank)
			draws := rand.New(random)
			for range 4689 {
				day := merton.Day{Equity: logUniform(draws, 0.001, 0.5), Debt: 1, Rate: 0.02}
				if _, err := merton.TwoEquation(day, logUniform(draws, 0.1, 2), 1); err != nil {
					b.Error(err)
				}
			}
		}))
	}
}

// benchmarkWindow fits one window of 250 returns on one thread, over synthetic banks from calm to distress.
func benchmarkWindow(b *testing.B, fit estimator) {
	random := rand.New(rand.NewPCG(1, 1))
	windows := make([][]merton.Day, 100)
	for i := range windows {
		windows[i] = randomWalk(random, 251, logUniform(random, 0.001, 0.5), logUniform(random, 0.15, 2))
	}
	for i := 0; b.Loop(); i++ {
		_, err := fit(windows[i%len(windows)], 1, 252)
		testkit.Must(b, err)
	}
}

func BenchmarkIterativeWindow(b *testing.B) { benchmarkWindow(b, merton.Iterative) }

func BenchmarkMaximumLikelihoodWindow(b *testing.B) { benchmarkWindow(b, merton.MaximumLikelihood) }
