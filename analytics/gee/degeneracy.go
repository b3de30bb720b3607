package gee

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// collinearity eliminates the columns of X'X in order, and reports the first of
// which nothing is left. It takes the rows where used is 1.
func (d *design) collinearity(used []float64) error {
	const nothing = 1e-11 // of a column's sum of squares
	gram := d.levelledGram(used)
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
func (d *design) levelledGram(used []float64) []float64 {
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
			weight[i] = used[b.from+i] / weight[i]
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

// separationAt looks for separation at a point from which Newton's step is still long but promises next to nothing.
func (f *fitter) separationAt(at *point) error {
	if at.distance > 1e-4 {
		return nil
	}
	// If moving in a direction worsens the fit of no row, the likelihood rises along it for ever.
	for _, direction := range [][]float64{essence(at.beta), essence(at.step)} {
		if f.separates(direction) {
			// Name as few terms as will do.
			for j := 1; j < len(direction); j++ {
				x := direction[j]
				if direction[j] = 0; x != 0 && !f.separates(direction) {
					direction[j] = x
				}
			}
			return f.separationBy(direction)
		}
	}
	if at.distance > 1e-8 {
		return nil
	}
	return f.looseAt(at.beta)
}

// looseAt reports terms that rest only on rows which are predicted all but perfectly.
// A maximum may then exist, but the data do not say where it is.
func (f *fitter) looseAt(beta []float64) error {
	doubtful, certain := make([]float64, len(f.sign)), f.Link.index(1-1e-8)
	f.index(block{to: len(doubtful)}, beta, doubtful)
	for i, index := range doubtful {
		if doubtful[i] = 0; f.sign[i]*index < certain {
			doubtful[i] = 1
		}
	}
	if !slices.Contains(doubtful, 0) {
		return nil
	}
	if loose, ok := errors.AsType[*CollinearityError](f.collinearity(doubtful)); ok {
		return &SeparationError{Terms: append(loose.With, loose.Term)}
	}
	return nil
}

// essence returns a direction without its negligible parts.
func essence(direction []float64) []float64 {
	size := floats.Norm(direction, math.Inf(1))
	kept := make([]float64, len(direction))
	for j, x := range direction {
		if math.Abs(x) > 1e-6*size {
			kept[j] = x
		}
	}
	return kept
}

// separates reports whether a direction improves the fit of some row, and worsens that of none.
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

func (d *design) separationBy(direction []float64) error {
	err := &SeparationError{}
	for j, c := range d.columns {
		if j > 0 && direction[j] != 0 {
			err.Terms = append(err.Terms, c.name)
		}
	}
	return err
}
