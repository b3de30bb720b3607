package stats

import (
	"math"
	"testing"
)

func TestAgainstR(t *testing.T) {
	x := []float64{1, 2, 4, 8, 16}
	for call, c := range map[string][2]float64{
		"quantile(x, 0.1)":   {Quantile(x, 0.1), 1.4},
		"quantile(x, 0.9)":   {Quantile(x, 0.9), 12.8},
		"quantile(x, 1)":     {Quantile(x, 1), 16},
		"median(c(4,1,9,2))": {Median([]float64{4, 1, 9, 2}), 3},
		"pnorm(-30)":         {NormalCDF(-30), 4.906713927148187e-198},
		"sd(x)":              {StdDev(x), 6.099180272790763},
		"dnorm(1)":           {NormalPDF(1), 0.24197072451914337},
	} {
		if got, want := c[0], c[1]; !(math.Abs(got/want-1) < 1e-12) {
			t.Errorf("%s = %v, want %v", call, got, want)
		}
	}
}
