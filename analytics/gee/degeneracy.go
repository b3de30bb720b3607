package gee

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// collinearity eliminates the columns of X'X in order, and reports the first of which nothing is left.
func (d *design) collinearity() error {
	const nothing = 1e-11 // of a column's sum of squares
	gram := d.levelledGram()
	p := len(d.columns)
	squares := make([]float64, p)
	for j := range p {
		squares[j] = gram[j*p+j]
	}
	for j, c := range d.columns {
		pivot := gram[j*p : (j+1)*p]
		if pivot[j] <= nothing*squares[j] {
			// Gauss-Jordan elimination has left this column's regression on the earlier ones above the diagonal.
			err := &CollinearityError{Term: c.name}
			for k := 1; k < j; k++ {
				if b := gram[k*p+j]; b*b*squares[k] > nothing*squares[j] {
					err.With = append(err.With, d.columns[k].name)
				}
			}
			return err
		}
		floats.Scale(1/pivot[j], pivot)
		for k := range p {
			if k != j {
				floats.AddScaled(gram[k*p:(k+1)*p], -gram[k*p+j], pivot)
			}
		}
	}
	return nil
}

// levelledGram is X'X with each row divided by its largest element. That leaves
// the rank alone, and keeps a row that is wild in two terms from making them look alike.
func (d *design) levelledGram() []float64 {
	p := len(d.columns)
	gram := make([]float64, p*p)
	var z matrix
	var weight []float64
	for _, b := range d.blocks {
		weight = append(weight[:0], d.columns[0].x[b.from:b.to]...)
		for _, c := range d.columns[1:] {
			for i, x := range c.x[b.from:b.to] {
				if size := math.Abs(x); size > weight[i] {
					weight[i] = size
				}
			}
		}
		for i := range weight {
			weight[i] = 1 / weight[i]
		}
		z.weigh(d, b, weight)
		z.addGram(gram)
	}
	return gram
}

// separationByOneTerm reports a term with a threshold that has no true outcome on one side and no false one on the other.
func (d *design) separationByOneTerm() error {
	for _, c := range d.columns[1:] {
		low, high := [2]float64{math.Inf(1), math.Inf(1)}, [2]float64{math.Inf(-1), math.Inf(-1)}
		for i, x := range c.x {
			y := int(d.sign[i]+1) / 2
			if x < low[y] {
				low[y] = x
			}
			if x > high[y] {
				high[y] = x
			}
		}
		if high[0] <= low[1] || high[1] <= low[0] {
			return &SeparationError{Terms: []string{c.name}}
		}
	}
	return nil
}

// separationAlong reports separation if moving the coefficients in a direction
// worsens the fit of no row: the likelihood then rises along it for ever
// (Albert and Anderson, 1984). It names as few terms as it can.
func (d *design) separationAlong(direction []float64) error {
	const negligible = 1e-6
	size := floats.Norm(direction, math.Inf(1))
	kept := make([]float64, len(direction))
	for j, x := range direction {
		if math.Abs(x) > negligible*size {
			kept[j] = x
		}
	}
	if !d.separates(kept) {
		return nil
	}
	err := &SeparationError{}
	for j := 1; j < len(kept); j++ {
		x := kept[j]
		if kept[j] = 0; x != 0 && !d.separates(kept) {
			kept[j] = x
			err.Terms = append(err.Terms, d.columns[j].name)
		}
	}
	return err
}

func (d *design) separates(direction []float64) bool {
	const rounding = 1e-8
	gains := false
	for i, sign := range d.sign {
		var change, size float64
		for j, c := range d.columns {
			change += direction[j] * c.x[i]
			size += math.Abs(direction[j] * c.x[i])
		}
		if !(sign*change >= -rounding*size) {
			return false
		}
		gains = gains || sign*change > rounding*size
	}
	return gains
}
