package density

import (
	"math"
	"math/rand/v2"
	"slices"
)

// fitKernel draws an observation at random and adds the kernel's noise, which is a draw from the mixture.
func (d *Density) fitKernel(variables [][]float64, independent bool, kernel func(*rand.Rand) float64) {
	n, joint := len(variables[0]), float64(len(variables))
	if independent {
		joint = 1
	}
	bandwidths := make([]float64, len(variables))
	for j := range bandwidths {
		bandwidths[j] = d.Margins[j].StdDev * math.Pow(4/((joint+2)*float64(n)), 1/(joint+4))
		d.Margins[j].Bandwidth = bandwidths[j]
	}
	values := slices.Concat(variables...)
	d.draw = func(random *rand.Rand, point []float64) {
		var i int
		for j, bandwidth := range bandwidths {
			if j == 0 || independent {
				i = random.IntN(n)
			}
			point[j] = values[j*n+i] + bandwidth*kernel(random)
		}
	}
}

// epanechnikov draws from 3/(4√5) (1 - x²/5). The median of three uniforms has that parabola for its density.
func epanechnikov(random *rand.Rand) float64 {
	a, b, c := random.Float64(), random.Float64(), random.Float64()
	return math.Sqrt(5) * (2*max(min(a, b), min(max(a, b), c)) - 1)
}

func uniform(random *rand.Rand) float64 { return math.Sqrt(3) * (2*random.Float64() - 1) }
