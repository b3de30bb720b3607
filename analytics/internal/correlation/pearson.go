package correlation

import "math"

// Pearson is the correlation over the places where neither slice is NaN, with their number.
// It is NaN if either is constant there.
func Pearson(x, y []float64) (r float64, pairs int) {
	x = x[:min(len(x), len(y))]
	first := 0
	for first < len(x) && math.IsNaN(x[first]+y[first]) {
		first++
	}
	// Measuring from the first pair keeps one pass exact enough, and makes a constant's variance exactly zero.
	var n, sumX, sumY, xx, yy, xy float64
	for t := first; t < len(x); t++ {
		if a, b := x[t]-x[first], y[t]-y[first]; !math.IsNaN(a + b) {
			n, sumX, sumY, xx, yy, xy = n+1, sumX+a, sumY+b, xx+a*a, yy+b*b, xy+a*b
		}
	}
	xx, yy, xy = xx-sumX*sumX/n, yy-sumY*sumY/n, xy-sumX*sumY/n
	if !(xx > 0 && yy > 0) {
		return math.NaN(), int(n)
	}
	return min(max(xy/math.Sqrt(xx)/math.Sqrt(yy), -1), 1), int(n)
}
