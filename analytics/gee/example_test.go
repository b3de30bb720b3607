package gee_test

import (
	"fmt"
	"log"

	"atalaya/analytics/gee"
)

func Example() {
	// Six synthetic firms, each seen for up to three years.
	panel := gee.Panel{
		Group:   []int{1, 1, 1, 2, 2, 2, 3, 3, 4, 4, 4, 5, 5, 6},
		Outcome: []bool{false, false, true, false, false, false, true, true, false, true, false, false, false, true},
		Terms: []gee.Term{
			{Name: "leverage", Values: []float64{1.2, 2.0, 3.1, 0.5, 0.4, 0.9, 2.6, 3.4, 1.1, 1.4, 2.2, 1.8, 2.7, 2.4}},
		},
	}
	result, err := gee.Fit(panel, gee.Settings{Correlation: gee.Independent})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range result.Coefficients {
		fmt.Printf("%-9s %6.3f (%.3f)\n", c.Term, c.Value, c.StdError)
	}
	// Output:
	// leverage   1.180 (0.500)
	// intercept -2.721 (1.089)
}
