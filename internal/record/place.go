package record

import (
	"fmt"
	"regexp"
	"strconv"
)

// Part is one table within a source file. Both names are empty for a plain text file.
type Part struct {
	Member string // its path within a ZIP
	Sheet  string
}

// Place is a cell of a source. Part indexes the load's parts. Row and Column
// count from 1; in a text file they are the line and the field. Column is 0
// for an amount that is added across a row.
type Place struct {
	Row    uint32
	Column uint16
	Part   uint16
}

// Cell returns the place as a spreadsheet writes it, such as "D14", or the
// row's number alone where there is no column.
func (p Place) Cell() string { return string(p.appendCell(nil)) }

func (p Place) appendCell(b []byte) []byte {
	var letters [4]byte
	i := len(letters)
	for n := int(p.Column); n > 0; n = (n - 1) / 26 {
		i--
		letters[i] = byte('A' + (n-1)%26)
	}
	return strconv.AppendUint(append(b, letters[i:]...), uint64(p.Row), 10)
}

// Append adds the place's stored form to b: "D14" in part 0, "3!D14" in part 3.
func (p Place) Append(b []byte) []byte {
	if p.Part > 0 {
		b = append(strconv.AppendUint(b, uint64(p.Part), 10), '!')
	}
	return p.appendCell(b)
}

var placePattern = regexp.MustCompile(`^(?:(\d{1,5})!)?([A-Z]{0,4})(\d{1,10})$`)

// UnmarshalText reads the stored form that Append writes.
func (p *Place) UnmarshalText(text []byte) error {
	fields := placePattern.FindSubmatch(text)
	if fields == nil {
		return fmt.Errorf("%q is not a cell", text)
	}
	part, _ := strconv.Atoi(string(fields[1]))
	row, _ := strconv.ParseUint(string(fields[3]), 10, 32)
	*p = Place{Row: uint32(row), Part: uint16(part)}
	for _, letter := range fields[2] {
		p.Column = 26*p.Column + uint16(letter-'A'+1)
	}
	return nil
}

// Term is one account's share of an item: the item is the sum of Weight x
// Amount over its terms. Amount is as the source wrote it, and Weight carries
// the sign and the scale.
type Term struct {
	Account string
	Weight  float64
	Amount  float64
	Place   Place
}
