package density_test

import (
	"fmt"
	"log"
	"math/rand/v2"

	"atalaya/analytics/density"
)

func Example() {
	liquidity := []float64{0.21, 0.24, 0.19, 0.26, 0.17, 0.23, 0.22, 0.15}
	floor := []float64{0.10, 0.09, 0.14, 0.08, 0.16, 0.11, 0.10, 0.18}
	d, err := density.Fit([][]float64{liquidity, floor}, density.Settings{Family: density.Epanechnikov})
	if err != nil {
		log.Fatal(err)
	}

	random, point, breaches := rand.New(rand.NewPCG(1, 2)), make([]float64, 2), 0
	for range 100_000 {
		if d.Draw(random, point); point[0] < point[1] {
			breaches++
		}
	}
	fmt.Printf("bandwidth %.3f; below the floor in %.0f%% of draws\n", d.Margins[0].Bandwidth, float64(breaches)/1000)
	// Output: bandwidth 0.026; below the floor in 16% of draws
}
