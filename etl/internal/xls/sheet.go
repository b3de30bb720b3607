package xls

import (
	"cmp"
	"math"
	"slices"
)

// sheetReader gathers the cells of one worksheet.
type sheetReader struct {
	*globals
	cells   []Cell
	pending *Cell // a formula whose text follows in a String record
	damaged bool
}

// readSheet reads the worksheet at the start of stream, and says how many bytes it took.
func (g *globals) readSheet(stream []byte) (cells []Cell, size int, ok bool) {
	r, ok := nextRecord(stream)
	if !ok || r.kind != recBOF {
		return nil, 0, false
	}
	s := sheetReader{globals: g}
	// A chart on the sheet has its own BOF and EOF, and between them numbers that are no cells.
	for depth := 1; depth > 0; {
		if r, ok = nextRecord(r.rest); !ok {
			return nil, 0, false
		}
		switch {
		case r.kind == recBOF:
			depth++
		case r.kind == recEOF:
			depth--
		case depth == 1:
			s.read(&r)
		}
		if r.short || s.damaged {
			return nil, 0, false
		}
	}
	return inOrder(s.cells), len(stream) - len(r.rest), s.pending == nil
}

func (s *sheetReader) read(r *record) {
	switch r.kind {
	case recNumber:
		s.addNumber(s.start(r), math.Float64frombits(r.u64()))
	case recRK:
		s.addNumber(s.start(r), rk(r.u32()))
	case recMulRK:
		cell := position(r)
		for ; len(r.data) >= 6; cell.Column++ {
			cell.Format = s.format(r.u16())
			s.addNumber(cell, rk(r.u32()))
		}
		s.damaged = s.damaged || int(r.u16())+2 != cell.Column
	case recLabelSST:
		cell, index := s.start(r), int64(r.u32())
		if index >= int64(len(s.strings)) {
			s.damaged = true
			return
		}
		s.addText(cell, Text, s.strings[index])
	case recLabel, recRString:
		s.addText(s.start(r), Text, r.text(int(r.u16())))
	case recBoolErr:
		s.addBoolOrError(s.start(r), r.u8(), r.u8() != 0)
	case recFormula:
		s.addResult(s.start(r), r.u64())
	case recString:
		if cell := s.pending; cell != nil {
			s.pending = nil
			s.addText(*cell, Text, r.text(int(r.u16())))
		}
	}
}

func position(r *record) Cell { return Cell{Row: int(r.u16()) + 1, Column: int(r.u16()) + 1} }

// start reads the row, column and style with which a cell's record begins.
func (s *sheetReader) start(r *record) Cell {
	cell := position(r)
	cell.Format = s.format(r.u16())
	s.damaged = s.damaged || s.pending != nil
	return cell
}

// addResult adds a formula's saved result: a float, unless its last two bytes
// are FF FF and its first says what it is instead ([MS-XLS] 2.5.133).
func (s *sheetReader) addResult(cell Cell, bits uint64) {
	const text, boolean, failure = 0, 1, 2
	switch kind := byte(bits); {
	case bits>>48 != 0xFFFF:
		s.addNumber(cell, math.Float64frombits(bits))
	case kind == text:
		s.pending = &cell
	case kind == boolean, kind == failure:
		s.addBoolOrError(cell, byte(bits>>16), kind == failure)
	}
}

var errorNames = map[byte]string{0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}

func (s *sheetReader) addBoolOrError(cell Cell, value byte, isError bool) {
	switch {
	case isError:
		s.addText(cell, Error, cmp.Or(errorNames[value], "#N/A"))
	case value != 0:
		s.addText(cell, Bool, "TRUE")
	default:
		s.addText(cell, Bool, "FALSE")
	}
}

func (s *sheetReader) addNumber(cell Cell, x float64) {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		s.addText(cell, Error, "#NUM!")
		return
	}
	cell.Number = x
	s.add(cell)
}

func (s *sheetReader) addText(cell Cell, kind Kind, text string) {
	if cell.Kind, cell.Text = kind, text; text != "" {
		s.add(cell)
	}
}

const lastColumn = 256

func (s *sheetReader) add(cell Cell) {
	s.damaged = s.damaged || cell.Column > lastColumn
	s.cells = append(s.cells, cell)
}

// inOrder sorts cells by row and column. Of two in one place the later stands, as in Excel.
func inOrder(cells []Cell) []Cell {
	byPlace := func(a, b Cell) int { return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.Column, b.Column)) }
	if !slices.IsSortedFunc(cells, byPlace) {
		slices.SortStableFunc(cells, byPlace)
	}
	kept := cells[:0]
	for i, cell := range cells {
		if i+1 == len(cells) || byPlace(cell, cells[i+1]) != 0 {
			kept = append(kept, cell)
		}
	}
	return kept
}
