package cell

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Amount is the number in a cell.
type Amount struct {
	Value   float64
	Missing bool // the cell is empty or says "not available"
	Percent bool // it was written as a percentage; Value is already the fraction
}

// numeral is a number as written, before the decimal mark is known.
type numeral struct {
	// point and comma are its values under each decimal mark, or NaN if it has none.
	point, comma float64
	percent      bool
}

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// scanSimple reads the usual case without allocating: a minus sign, digits and at most one mark.
func scanSimple(text string) (n numeral, ok bool) {
	body := strings.TrimPrefix(text, "-")
	var mantissa uint64
	at := -1
	for i := range len(body) {
		switch b := body[i]; {
		case isDigit(b):
			mantissa = 10*mantissa + uint64(b-'0')
		case at < 0 && i > 0 && (b == '.' || b == ','):
			at = i
		default:
			return n, false
		}
	}
	if body == "" || len(body) > 40 {
		return n, false
	}
	decimals := 0
	if at >= 0 {
		decimals = len(body) - at - 1
	}
	whole := float64(mantissa)
	var value float64
	if len(body) <= 19 && mantissa < 1<<53 && decimals < len(powersOfTen) {
		// Both operands are exact, so the quotient is correctly rounded.
		value = whole / powersOfTen[decimals]
	} else {
		value, _ = strconv.ParseFloat(strings.Replace(body, ",", ".", 1), 64)
	}
	if len(body) < len(text) && value != 0 {
		whole, value = -whole, -value
	}
	if at < 0 {
		return numeral{point: value, comma: value}, true
	}
	if decimals != 3 || at > 3 || body[0] == '0' {
		whole = math.NaN() // the mark cannot be one of thousands
	}
	if body[at] == '.' {
		return numeral{point: value, comma: whole}, true
	}
	return numeral{point: whole, comma: value}, true
}

// currency matches the signs and codes of currencies. Letters that could be a
// multiplier, such as the M of "M$" (thousands of pesos), are not among them.
var currency = regexp.MustCompile(`^(?i:(?:US|U|R|RD|C|MX|CL|CLP|COL|AR|CA|A)?\$|U\$S|\pS|S/\.?|B/\.?|Bs\.?|Gs\.?|` +
	`USD|EUR|GBP|CHF|JPY|CAD|ARS|BOB|BRL|CLP|COP|CRC|DOP|GTQ|HNL|MXN|NIO|PAB|PEN|PYG|UYU|VES)$`)

// affixes are what stands around the digits of a number.
type affixes struct {
	signs, opened, closed, percents int
	negative                        bool
	rest                            []rune
}

func (a *affixes) read(text string, after bool) bool {
	for _, r := range text {
		switch {
		case r == '-' || r == '−' || r == '–' || r == '‒' || r == '‐' || r == '‑':
			a.signs, a.negative = a.signs+1, true
		case r == '+' && !after:
			a.signs++
		case r == '(' && !after:
			a.opened++
		case r == ')' && after:
			a.closed++
		case r == '%':
			a.percents++
		case r > unicode.MaxASCII && unicode.IsSymbol(r) && !unicode.Is(unicode.Sc, r), strings.ContainsRune("<>=~^|`+", r):
			return false
		case !unicode.IsSpace(r) && !unicode.Is(unicode.Cf, r):
			a.rest = append(a.rest, r)
		}
	}
	return true
}

func (a *affixes) valid() bool {
	return a.opened == a.closed && a.signs+a.opened <= 1 && a.percents <= 1 &&
		(len(a.rest) == 0 || a.percents == 0 && currency.MatchString(string(a.rest)))
}

// scan reads a number in any spelling, and reports whether the text is one under either decimal mark.
func scan(text string) (numeral, bool) {
	if n, ok := scanSimple(text); ok {
		return n, true
	}
	first, last := strings.IndexAny(text, "0123456789"), strings.LastIndexAny(text, "0123456789")
	if first < 0 || len(text) > 400 {
		return numeral{}, false
	}
	// A mark before the first digit begins a fraction, unless it ends a currency such as "S/.".
	if first > 0 && (text[first-1] == '.' || text[first-1] == ',') && !strings.ContainsAny(text[:first], "/sS") {
		first--
	}
	var a affixes
	if !a.read(text[:first], false) || !a.read(text[last+1:], true) || !a.valid() {
		return numeral{}, false
	}
	body, exponent := text[first:last+1], 0
	if at := strings.IndexAny(body, "eE"); at > 0 {
		power, err := strconv.ParseInt(body[at+1:], 10, 16)
		if err != nil {
			return numeral{}, false
		}
		body, exponent = body[:at], int(power)
	}
	grouped := last+1-first == len(body)
	n := numeral{
		point:   valueOf(body, '.', exponent-2*a.percents, grouped),
		comma:   valueOf(body, ',', exponent-2*a.percents, grouped),
		percent: a.percents > 0,
	}
	if a.negative || a.opened > 0 {
		n.point, n.comma = 0-n.point, 0-n.comma
	}
	return n, !math.IsNaN(n.point) || !math.IsNaN(n.comma)
}

// valueOf returns body x 10^exponent under one decimal mark, or NaN if that
// leaves its digits in groups that are not thousands.
func valueOf(body string, mark byte, exponent int, grouped bool) float64 {
	whole, fraction, _ := strings.Cut(body, string(mark))
	if fraction != "" && !allDigits(fraction) {
		return math.NaN()
	}
	var room [64]byte
	digits := room[:0]
	groups, run := 0, 0
	var previous rune
	for _, r := range whole {
		if r >= '0' && r <= '9' {
			digits, run = append(digits, byte(r)), run+1
			continue
		}
		separates := r == '.' || r == ',' || isApostrophe(r) || r != '\n' && r != '\t' && unicode.IsSpace(r)
		// An apostrophe may set off the millions alone, as in 1'234.567.
		consistent := groups == 0 || r == previous || isApostrophe(previous) || unicode.IsSpace(r) && unicode.IsSpace(previous)
		if !grouped || !separates || !consistent || run == 0 || run > 3 || groups > 0 && run < 3 || digits[0] == '0' {
			return math.NaN()
		}
		groups, run, previous = groups+1, 0, r
	}
	if groups > 0 && run != 3 {
		return math.NaN()
	}
	digits = append(append(digits, '.'), fraction...)
	digits = strconv.AppendInt(append(digits, 'e'), int64(exponent), 10)
	value, err := strconv.ParseFloat(string(digits), 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

func isApostrophe(r rune) bool { return r == '\'' || r == '’' || r == '´' }

// IsNumber reports whether the cell holds a number under either decimal mark.
func (c Cell) IsNumber() bool {
	if c.Kind > Bare {
		return c.IsNumeric()
	}
	_, ok := scan(c.Text)
	return ok
}

// Scale returns value x factor. A power of ten moves the decimal point
// instead, so that 1.1 millions is the same float64 as 1100000.
func Scale(value, factor float64) float64 {
	if factor == 1 {
		return value
	}
	power := int(math.Round(math.Log10(factor)))
	if factor <= 0 || math.Pow10(power) != factor || power > 0 && value == math.Trunc(value) {
		return value * factor
	}
	var room [64]byte
	text := strconv.AppendFloat(room[:0], value, 'f', -1, 64)
	text = strconv.AppendInt(append(text, 'e'), int64(power), 10)
	scaled, _ := strconv.ParseFloat(string(text), 64)
	return scaled
}
