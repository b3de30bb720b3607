package merton_test

import (
	"fmt"

	"atalaya/analytics/merton"
)

// Example 24.3 of Hull's Options, Futures, and Other Derivatives.
func ExampleTwoEquation() {
	firm, err := merton.TwoEquation(merton.Day{Equity: 3, Debt: 10, Rate: 0.05}, 0.8, 1)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("assets %.2f, volatility %.4f, distance %.4f, PD %.3f\n", firm.Assets, firm.Volatility, firm.Distance, firm.PD())
	// Output: assets 12.40, volatility 0.2123, distance 1.1408, PD 0.127
}

func ExamplePutAssets() {
	const month = 1.0 / 12
	// A guarantee cost 0.1% of debt last month, when assets were 1.08 times debt. Now it costs 3%.
	volatility, _ := merton.PutVolatility(0.001, 1.08, 1, month)
	assets, _ := merton.PutAssets(0.03, 1, volatility, month)
	fmt.Printf("volatility %.3f, implied assets %.3f\n", volatility, assets)
	// Output: volatility 0.162, implied assets 0.980
}
