package cell

import (
	"regexp"
	"strconv"
	"strings"
)

// Format is what a workbook's number format says of the meaning of a number.
// The zero Format is that of an ordinary number.
type Format struct {
	kind  Kind
	width int  // of a code that is padded with zeros, as by the format 000
	month bool // it shows a month and a year, and no day
}

// literals matches the parts of a format that are not placeholders: quoted and
// escaped text, padding, and colours and locales in brackets.
var literals = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)

var monthOnly = regexp.MustCompile(`^\W*(?:m+\W*y+|y+\W*m+)\W*$`)

// FormatOf classifies a number format by its code or, if the workbook gives
// none, by its built-in number (ECMA-376 part 1, 18.8.30, which .xls shares).
func FormatOf(id int, code string) Format {
	placeholders := strings.ToLower(literals.ReplaceAllString(code, ""))
	switch {
	case code == "" && (id == 9 || id == 10), strings.Contains(placeholders, "%"):
		return Format{kind: Percent}
	case code == "" && (id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58),
		strings.ContainsAny(placeholders, "ymdh"):
		return Format{kind: Date, month: code == "" && id == 17 || monthOnly.MatchString(placeholders)}
	case len(code) <= 20 && strings.Trim(code, "0") == "":
		return Format{width: len(code)}
	}
	return Format{}
}

// Cell returns the cell that holds a number in this format.
func (f Format) Cell(value float64, from1904 bool) Cell {
	c := Cell{Text: strconv.FormatFloat(value, 'f', -1, 64), Value: value, Kind: max(f.kind, Number), From1904: from1904}
	if len(c.Text) < f.width && allDigits(c.Text) {
		c.Text = strings.Repeat("0", f.width-len(c.Text)) + c.Text
	}
	if c.Kind == Date {
		if date, ok := fromSerial(value, from1904); ok {
			// A spreadsheet stores a typed "dic-24" as the first of the month, but it names the period.
			if end := date.MonthEnd(0); f.month && date.Day() == 1 {
				c.Value, date = value+float64(end.Day()-1), end
			}
			c.Text = string(date)
		}
	}
	return c
}
