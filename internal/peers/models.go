//go:build linux

package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"atalaya/analytics/copula"
	"atalaya/analytics/density"
	"atalaya/analytics/garch"
)

// volatility fits GARCH(1,1) to a synthetic series of the length of the usual benchmark.
func volatility(b *bench) error {
	random := rand.New(rand.NewPCG(3, 4))
	series, variance := make([]float64, 1974), 0.25
	for i := range series {
		series[i] = math.Sqrt(variance) * random.NormFloat64()
		variance = 0.011 + 0.15*series[i]*series[i] + 0.8*variance
	}
	err := b.write("returns.txt", func(w io.Writer) {
		for _, x := range series {
			fmt.Fprintln(w, x)
		}
	})
	if err != nil {
		return err
	}
	ours, err := b.timed(100, func() ([]float64, error) {
		model, err := garch.Fit(series, garch.Order{ARCH: 1, GARCH: 1})
		if err != nil {
			return nil, err
		}
		p := model.Parameters
		return []float64{p[1].Value, p[2].Value, p[3].Value}, nil
	})
	if err != nil {
		return err
	}
	const work = "GARCH(1,1), 1974 returns"
	// tseries estimates no mean, and starts its recursion differently.
	if err := b.against(work, "R tseries", ours, 1e-2, "garch.R", "tseries", "returns.txt"); err != nil {
		return err
	}
	return b.against(work, "R fGarch", ours, 1e-4, "garch.R", "fGarch", "returns.txt")
}

// simulationTolerance allows for two different sets of random draws.
const simulationTolerance = 0.02

// creditLoss simulates the portfolio that scripts/credit.py also builds.
func creditLoss(b *bench) error {
	const n = 22
	portfolio := copula.Portfolio{LGD: copula.BetaLGD(0.5, 5)}
	for i := range n {
		portfolio.Obligors = append(portfolio.Obligors, copula.Obligor{Name: strconv.Itoa(i), Exposure: 1.0 / n, PD: 0.002 * float64(i+1)})
		row := make([]float64, n)
		for j := range row {
			row[j] = 0.3 + 0.7*math.Pow(0.5, math.Abs(float64(i-j)))
		}
		portfolio.Matrix = append(portfolio.Matrix, row)
	}
	ours, err := b.timed(1, func() ([]float64, error) {
		result, err := copula.Simulate(b.ctx, portfolio, copula.Settings{Seed: 1})
		if err != nil {
			return nil, err
		}
		return []float64{result.Loss.Mean().Value, result.Loss.VaR(0.99).Value, result.Loss.Shortfall(0.99).Value}, nil
	})
	if err != nil {
		return err
	}
	const work = "Credit VaR, a million draws of 22"
	if err := b.against(work, "NumPy, whole matrices", ours, simulationTolerance, "credit.py", "whole"); err != nil {
		return err
	}
	return b.against(work, "NumPy, losses for defaults only", ours, simulationTolerance, "credit.py", "sparse")
}

// kernelDraws draws liquidity shortfalls from the kernel density that scripts/kernel.py also builds.
func kernelDraws(b *bench) error {
	history := [][]float64{make([]float64, 380), make([]float64, 380)}
	for t := range 380 {
		history[0][t], history[1][t] = 0.2+0.05*math.Sin(float64(t)/9), 0.15+0.04*math.Cos(float64(t)/7)
	}
	ours, err := b.timed(20, func() ([]float64, error) {
		estimate, err := density.Fit(history, density.Settings{})
		if err != nil {
			return nil, err
		}
		random, point, shortfalls := rand.New(rand.NewPCG(5, 6)), make([]float64, 2), make([]float64, 100_000)
		for i := range shortfalls {
			estimate.Draw(random, point)
			shortfalls[i] = 2*point[1] - point[0]
		}
		slices.Sort(shortfalls)
		return []float64{shortfalls[90_000], shortfalls[95_000], shortfalls[99_000]}, nil
	})
	if err != nil {
		return err
	}
	return b.against("100,000 kernel draws, sorted", "NumPy", ours, simulationTolerance, "kernel.py")
}
