package lang

import (
	"math"
	"strconv"
	"strings"

	"atalaya/reports/internal/doc"
)

// withheld stands for a number that an anonymised bulletin leaves out. It is
// not valid UTF-8, so no name or commentary can contain it.
const withheld = "\xff"

// Dash stands for a missing number.
const Dash = "–"

// Number prints a value with its unit: "3.2%", "+0.4 pp", "1.2 billion pesos".
func (l *Locale) Number(v float64, f doc.Format) string {
	switch {
	case l.Anonymous && f.Reveals:
		return withheld
	case !doc.Known(v):
		return Dash
	case f.Unit == doc.Currency:
		return l.money(v, f)
	}
	digits := Args{"value": l.Digits(v*f.Factor(), f.Decimals, f.Sign)}
	switch f.Unit {
	case doc.PerCent:
		return l.Say("number.percent", digits)
	case doc.PercentagePoints:
		return l.Say("number.points", digits)
	case doc.Times:
		return l.Say("number.times", digits)
	}
	return digits["value"]
}

// Exact prints a setting or a threshold with the decimals that it needs and no more: "8%", "4.5", "0.03%".
func (l *Locale) Exact(v float64, f doc.Format) string {
	f.Decimals = 0
	for f.Decimals < 6 && math.Abs(f.Round(v)-v) > 1e-12*math.Abs(v) {
		f.Decimals++
	}
	return l.Number(v, f)
}

// Digits prints a bare number with the language's separators and a true minus sign.
func (l *Locale) Digits(v float64, decimals int, sign bool) string {
	// Halves round away from zero, as in doc.Format.Round and in a spreadsheet.
	scale := math.Pow10(decimals)
	size := math.Round(math.Abs(v)*scale) / scale
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(size, 'f', decimals, 64), ".")
	var text strings.Builder
	switch {
	case size == 0:
	case v < 0:
		text.WriteString("−")
	case sign:
		text.WriteString("+")
	}
	for i, digit := range whole {
		if i > 0 && (len(whole)-i)%3 == 0 {
			text.WriteString(l.Say("number.thousands"))
		}
		text.WriteRune(digit)
	}
	if fraction != "" {
		text.WriteString(l.Say("number.decimal") + fraction)
	}
	return text.String()
}

// Scale is the unit in which a chart or a column prints its numbers.
type Scale struct {
	Factor float64 // turns a stored value into the printed one
	Name   string  // "per cent", "billions of pesos"; empty for a plain number
}

// ScaleOf returns the scale for numbers of up to a size.
func (l *Locale) ScaleOf(f doc.Format, largest float64) Scale {
	switch f.Unit {
	case doc.PerCent:
		return Scale{100, l.Say("unit.percent")}
	case doc.PercentagePoints:
		return Scale{100, l.Say("unit.points")}
	case doc.Times:
		return Scale{1, l.Say("unit.times")}
	case doc.Currency:
		// A step up only at ten, so that the smaller amounts keep some digits.
		power := powerOf(largest / 10)
		key := "unit.money.e"
		if l.Currency == "" {
			key = "unit.bare.e"
		}
		return Scale{math.Pow10(-power), l.Say(key+strconv.Itoa(power), Args{"currency": l.Currency})}
	}
	return Scale{Factor: 1}
}

// powerOf returns the power of a thousand, up to 10^12, in which an amount is at least 1 once rounded.
func powerOf(amount float64) int {
	power := 0
	for power < 12 && math.Abs(amount) >= 999.5*math.Pow10(power) {
		power += 3
	}
	return power
}

// money words an amount. A language leaves out the message of a power that
// it has no word for: Spanish says "3.400 millones", since "billón" is 10^12.
func (l *Locale) money(v float64, f doc.Format) string {
	power := powerOf(v)
	for power > 0 && l.Messages["money.e"+strconv.Itoa(power)] == "{value}" {
		power -= 3
	}
	// Three significant digits.
	scaled, decimals := v/math.Pow10(power), 0
	switch size := math.Abs(scaled); {
	case size == 0:
	case size < 9.995:
		decimals = 2
	case size < 99.95:
		decimals = 1
	}
	amount := l.Say("money.e"+strconv.Itoa(power), Args{"value": l.Digits(scaled, decimals, f.Sign)})
	switch {
	case l.Currency == "":
		return amount
	case power == 0:
		return l.Say("money.units_of", Args{"amount": amount, "currency": l.Currency})
	}
	return l.Say("money.scaled_of", Args{"amount": amount, "currency": l.Currency})
}

// WithUnit adds the name of a scale to a subtitle.
func (l *Locale) WithUnit(subtitle, unit string) string {
	if subtitle == "" || unit == "" {
		return Capital(subtitle + unit)
	}
	return subtitle + " (" + unit + ")"
}

// ShortUnit names a scale where there is little room.
func (l *Locale) ShortUnit(f doc.Format, scale Scale) string {
	if f.Unit == doc.PerCent {
		return "%"
	}
	return scale.Name
}
