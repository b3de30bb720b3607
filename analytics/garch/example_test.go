package garch_test

import (
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"atalaya/analytics/garch"
)

func Example() {
	// Synthetic weekly log changes, with omega 0.00001, alpha 0.1 and beta 0.8.
	random := rand.New(rand.NewPCG(1, 2))
	changes, variance := make([]float64, 5000), 0.0001
	for t := range changes {
		changes[t] = math.Sqrt(variance) * random.NormFloat64()
		variance = 0.00001 + 0.1*changes[t]*changes[t] + 0.8*variance
	}

	model, err := garch.Fit(changes, garch.Order{ARCH: 1, GARCH: 1})
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range model.Parameters[2:] {
		fmt.Printf("%s %.2f (%.2f)\n", p.Name, p.Value, p.StdError)
	}
	month := model.Sums(4)[len(changes)-1]
	fmt.Printf("95%% value at risk over four weeks: %.3f\n", 1.645*math.Sqrt(month.Variance)-month.Mean)
	// Output:
	// alpha1 0.09 (0.01)
	// beta1 0.81 (0.03)
	// 95% value at risk over four weeks: 0.034
}
