package doc

import "math"

// Unit says how a number is printed.
type Unit int

// The units. Values are always given as stored: fractions, and whole currency units.
const (
	Plain Unit = iota
	PerCent
	PercentagePoints
	Times
	Currency
)

// Format says how to print a number.
type Format struct {
	Unit     Unit
	Decimals int
	Sign     bool // print "+" before a positive number
	Reveals  bool // the number would give an entity away, so an anonymised bulletin leaves it out
}

// Money is scaled and named by the renderer. An anonymised bulletin leaves
// out every sentence, key figure, column, row, panel and chart that has it.
var Money = Format{Unit: Currency, Decimals: 1, Reveals: true}

// Count prints a whole number.
var Count = Number(0)

// Number prints 1.23.
func Number(decimals int) Format { return Format{Decimals: decimals} }

// Percent prints the fraction 0.0123 as 1.23%.
func Percent(decimals int) Format { return Format{Unit: PerCent, Decimals: decimals} }

// Points prints the difference of fractions 0.0123 as 1.23 pp.
func Points(decimals int) Format { return Format{Unit: PercentagePoints, Decimals: decimals} }

// Multiple prints 12.3×.
func Multiple(decimals int) Format { return Format{Unit: Times, Decimals: decimals} }

// Signed returns the format with a sign before positive numbers too.
func (f Format) Signed() Format {
	f.Sign = true
	return f
}

// Revealing marks a number, such as a share of the market, that tells who an entity is.
func (f Format) Revealing() Format {
	f.Reveals = true
	return f
}

// Change returns the format of a difference between two such numbers.
func (f Format) Change() Format {
	if f.Unit == PerCent {
		f.Unit = PercentagePoints
	}
	return f.Signed()
}

// Factor turns a stored value into the printed one, money aside.
func (f Format) Factor() float64 {
	if f.Unit == PerCent || f.Unit == PercentagePoints {
		return 100
	}
	return 1
}

// Round returns the stored value that prints as v does.
func (f Format) Round(v float64) float64 {
	scale := math.Pow10(f.Decimals)
	return math.Round(float64(v*f.Factor())*scale) / (scale * f.Factor())
}

// Known reports whether v is a number. NaN stands for a missing value everywhere in a document.
func Known(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
