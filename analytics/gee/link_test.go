package gee

import (
	"math"
	"testing"

	"atalaya/internal/testkit"
)

func TestNormalTailIsErfc(t *testing.T) {
	for x := 0.0; x < 30; x += 0.00173 {
		// The rounding of x / sqrt 2 alone costs Erfc a relative x^2 / 2^53.
		if got, _ := normalTail(x); !testkit.Near(got, math.Erfc(x/math.Sqrt2)/2, 1e-15*(2+x*x)) {
			t.Fatalf("N(-%v) = %v, want %v", x, got, math.Erfc(x/math.Sqrt2)/2)
		}
	}
}

func TestRowsAreContinuousAtTheEdgeAndFiniteBeyond(t *testing.T) {
	for _, link := range []Link{Probit, Logit} {
		rows := func(eta float64) []float64 {
			w, e := []float64{eta, eta}, make([]float64, 2)
			logLikelihood := link.newtonRows([]float64{1}, w[:1], e[:1])
			link.pearsonRows([]float64{1}, w[1:], e[1:])
			return append(append(w, e...), logLikelihood)
		}
		inside, outside := rows(-link.edge()+1e-11), rows(-link.edge()-1e-11)
		for i := range inside {
			if !testkit.Near(outside[i], inside[i], 1e-8) {
				t.Errorf("%s: %v inside the edge, %v outside", link, inside, outside)
			}
		}
		for _, eta := range []float64{-1e30, -1000, -40, 40, 1000, 1e30} {
			if !finite(rows(eta)) {
				t.Errorf("%s at %v: %v", link, eta, rows(eta))
			}
		}
	}
}
