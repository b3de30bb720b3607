// Package cell holds the raw cells of a table, and reads numbers, dates and
// codes from them in the spellings that people and spreadsheets use.
package cell

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Kind says what a cell holds, as far as its file tells.
type Kind uint8

// The kinds of cell. A text file has only the first two.
const (
	Text         Kind = iota // an empty cell is an empty Text
	Bare                     // unquoted text in a comma-separated file, where a dot is the decimal mark
	Number                   // a workbook's number
	Percent                  // a number formatted as a percentage: 0.05 for 5%
	Date                     // a number formatted as a date
	Error                    // #N/A and its like
	Uncalculated             // a formula that was saved without its result
)

// Cell is a raw value. The zero Cell is empty.
type Cell struct {
	// Text has no space around it. For a number it is the shortest decimal that
	// reads back the same. It may share memory with a large buffer: clone it to keep it.
	Text string
	// Value is that of a Number, Percent or Date, the last as a serial.
	Value    float64
	Kind     Kind
	From1904 bool // the workbook counts days from 1904
	// Indent counts the spaces before a text, and two for each level by which an .xlsx file indents it.
	Indent uint8
}

// NewText returns a cell that holds text.
func NewText(text string) Cell {
	c := Cell{Text: Trim(text)}
	if c.Text != "" && len(c.Text) < len(text) {
		c.Indent = uint8(min(utf8.RuneCountInString(text[:strings.Index(text, c.Text)]), math.MaxUint8))
	}
	return c
}

// IsNumeric reports whether a workbook stored the cell as a number that is not a date.
func (c Cell) IsNumeric() bool { return c.Kind == Number || c.Kind == Percent }

// Trim removes the spaces and invisible characters around a text.
func Trim(s string) string {
	if s == "" || isPlain(s[0]) && isPlain(s[len(s)-1]) {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool {
		return r <= ' ' || r >= utf8.RuneSelf && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r))
	})
}

func isPlain(b byte) bool { return b > ' ' && b < utf8.RuneSelf }

func isDigit(b byte) bool { return b-'0' < 10 }

func allDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// IsMissing reports whether the cell is empty, or holds a mark for "not available".
func (c Cell) IsMissing() bool {
	if c.Text == "" || c.Kind == Error {
		return true
	}
	if isDigit(c.Text[0]) || len(c.Text) > 20 {
		return false
	}
	switch strings.ToLower(c.Text) {
	case "-", "--", "---", "–", "—", "−", ".", "..", "...", "…", "-.-",
		"nd", "n.d.", "n.d", "n. d.", "n/d", "na", "n.a.", "n.a", "n. a.", "n/a", "n/e", "s/d", "s.d.", "s/i", "s.i.",
		"nan", "nat", "null", "none", "<na>", `\n`, "sin dato", "sin datos", "no disponible", "no aplica",
		"#n/a", "#n/a n/a", "#n/d", "#na", "#div/0!", "#¡div/0!", "#value!", "#valor!", "#¡valor!", "#ref!", "#¡ref!",
		"#name?", "#nome?", "#nombre?", "#¿nombre?", "#num!", "#núm!", "#¡num!", "#null!", "#nulo!", "#¡nulo!",
		"#spill!", "#calc!":
		return true
	}
	return false
}

// Code returns the cell as an identifier. Leading zeros stay, but not the ".0"
// that a program adds when it has taken a column of codes for numbers.
func (c Cell) Code() string {
	if whole, ok := strings.CutSuffix(c.Text, ".0"); ok && allDigits(whole) {
		return whole
	}
	return c.Text
}

// Quote returns a text in quotes for a message, shortened if it is long.
func Quote(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		text = string([]rune(text)[:most]) + "..."
	}
	return strconv.Quote(text)
}
