package correlation

import (
	"cmp"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestKendallAgreesWithR(t *testing.T) {
	// cor(c(12,2,1,12,2), c(1,4,7,1,0), method = "kendall")
	if got := Kendall([]float64{12, 2, 1, 12, 2}, []float64{1, 4, 7, 1, 0}); math.Abs(got+0.4714045208) > 1e-10 {
		t.Errorf("tau-b = %v", got)
	}
	if got := Kendall([]float64{1, 1, 1}, []float64{1, 2, 3}); !math.IsNaN(got) {
		t.Errorf("tau-b with a constant = %v, want NaN", got)
	}
}

func TestKendallEqualsTheCountOfEveryPair(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		n, levels := random.IntN(60), 1+random.IntN(30)
		x, y := make([]float64, n), make([]float64, n)
		var both, inX, inY float64
		for i := range n {
			x[i], y[i] = float64(random.IntN(levels)), float64(random.IntN(levels))
			for j := range i {
				dx, dy := float64(cmp.Compare(x[i], x[j])), float64(cmp.Compare(y[i], y[j]))
				both, inX, inY = both+dx*dy, inX+dx*dx, inY+dy*dy
			}
		}
		if got, want := Kendall(x, y), both/math.Sqrt(inX*inY); cmp.Compare(got, want) != 0 {
			t.Fatalf("tau-b of %v and %v = %v, want %v", x, y, got, want)
		}
	}
}

func TestNearestAgreesWithR(t *testing.T) {
	// Matrix::nearPD(matrix(c(1,1,0,1,1,1,0,1,1), 3), corr = TRUE, do2eigen = FALSE, conv.tol = 1e-12)
	got, repair, err := Nearest(t.Context(), mat.NewSymDense(3, []float64{1, 1, 0, 1, 1, 1, 0, 1, 1}))
	const near, far = 0.7606899, 0.1572981
	if err != nil || !mat.EqualApprox(got, mat.NewSymDense(3, []float64{1, near, far, near, 1, near, far, near, 1}), 1e-7) {
		t.Fatalf("got %v, %v", got, err)
	}
	if math.Abs(repair.Distance-0.5277905) > 1e-7 || math.Abs(repair.Largest-(1-near)) > 1e-7 {
		t.Errorf("repair = %+v", repair)
	}
}

func randomMatrix(n int, entry func() float64) *mat.SymDense {
	a := mat.NewSymDense(n, nil)
	for i := range n {
		a.SetSym(i, i, 1)
		for j := range i {
			a.SetSym(i, j, entry())
		}
	}
	return a
}

func TestNearestIsAProjectionOntoCorrelationMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	entries := []func() float64{
		func() float64 { return 2*random.Float64() - 1 },
		func() float64 { return float64(random.IntN(3) - 1) },
		func() float64 { return 1.2 - random.Float64()/2 },
		func() float64 { return -1 },
		func() float64 { return 1 },
	}
	for trial := range 100 {
		n := 1 + random.IntN(16)
		a := randomMatrix(n, entries[trial%len(entries)])
		c, _, err := Nearest(t.Context(), a)
		if err != nil {
			t.Fatal(err)
		}
		var eigen mat.EigenSym
		if !eigen.Factorize(c, false) || eigen.Values(nil)[0] < -1e-12 {
			t.Fatalf("trial %d: the repaired matrix is not semidefinite", trial)
		}
		if _, again, _ := Nearest(t.Context(), c); again != (Repair{}) {
			t.Errorf("trial %d: a second repair of %+v", trial, again)
		}
		// From a projection onto a convex set, every other member lies at an obtuse angle to a.
		other, _, _ := Nearest(t.Context(), randomMatrix(n, entries[0]))
		var angle float64
		for i := range n * n {
			angle += (a.At(i/n, i%n) - c.At(i/n, i%n)) * (other.At(i/n, i%n) - c.At(i/n, i%n))
		}
		if angle > 1e-6 {
			t.Errorf("trial %d: a nearer matrix exists", trial)
		}
	}
}

func TestNearestRefusesNaN(t *testing.T) {
	if _, _, err := Nearest(t.Context(), randomMatrix(3, math.NaN)); err == nil {
		t.Error("no error")
	}
}

func BenchmarkNearest164(b *testing.B) {
	random := rand.New(rand.NewPCG(5, 6))
	a := randomMatrix(164, func() float64 { return 1 - 2*math.Pow(random.Float64(), 3) })
	for b.Loop() {
		if _, _, err := Nearest(b.Context(), a); err != nil {
			b.Fatal(err)
		}
	}
}
