package copula_test

import (
	"context"
	"fmt"

	"atalaya/analytics/copula"
)

func ExampleSimulate() {
	portfolio := copula.Portfolio{
		Obligors:    []copula.Obligor{{Name: "North", Exposure: 60, PD: 0.02}, {Name: "South", Exposure: 40, PD: 0.05}},
		Correlation: 0.3,
		LGD:         copula.LGD{Mean: 0.5},
	}
	result, err := copula.Simulate(context.Background(), portfolio, copula.Settings{Draws: 200_000, Seed: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("expected loss %.1f, VaR at 99%% %.0f\n", result.Loss.Mean().Value, result.Loss.VaR(0.99).Value)
	// Output: expected loss 1.6, VaR at 99% 30
}
