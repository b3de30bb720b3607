package xls

import (
	"encoding/binary"
	"math"
	"unicode/utf16"
)

// The types of record that bear on values ([MS-XLS] 2.3).
const (
	recFormula    = 0x0006
	recEOF        = 0x000A
	recDate1904   = 0x0022
	recFilePass   = 0x002F
	recContinue   = 0x003C
	recBoundSheet = 0x0085
	recMulRK      = 0x00BD
	recRString    = 0x00D6
	recXF         = 0x00E0
	recSST        = 0x00FC
	recLabelSST   = 0x00FD
	recNumber     = 0x0203
	recLabel      = 0x0204
	recBoolErr    = 0x0205
	recString     = 0x0207
	recRK         = 0x027E
	recFormat     = 0x041E
	recBOF        = 0x0809
)

// record reads the fields of one record in order, on through the Continue
// records that extend it. Reading past its end gives zeros and sets short.
type record struct {
	kind  uint16
	data  []byte // what is left of the current piece
	rest  []byte // the stream after that piece
	short bool
}

// nextRecord returns the record at the start of stream, or false if it is cut short.
func nextRecord(stream []byte) (record, bool) {
	if len(stream) < 4 {
		return record{}, false
	}
	end := 4 + int(binary.LittleEndian.Uint16(stream[2:]))
	if end > len(stream) {
		return record{}, false
	}
	return record{kind: binary.LittleEndian.Uint16(stream), data: stream[4:end], rest: stream[end:]}, true
}

// more reports whether any bytes are left, moving to the next piece if need be.
func (r *record) more() bool {
	for len(r.data) == 0 {
		next, ok := nextRecord(r.rest)
		if !ok || next.kind != recContinue {
			return false
		}
		r.data, r.rest = next.data, next.rest
	}
	return true
}

func (r *record) u8() byte {
	if !r.more() {
		r.short = true
		return 0
	}
	b := r.data[0]
	r.data = r.data[1:]
	return b
}

func (r *record) u16() uint16 { return uint16(r.u8()) | uint16(r.u8())<<8 }
func (r *record) u32() uint32 { return uint32(r.u16()) | uint32(r.u16())<<16 }
func (r *record) u64() uint64 { return uint64(r.u32()) | uint64(r.u32())<<32 }

func (r *record) skip(n uint32) {
	for ; n > 0 && !r.short; n-- {
		r.u8()
	}
}

// The flags before the characters of a string.
const (
	twoBytes = 1 << 0 // each character is a UTF-16 unit, not only its low byte
	phonetic = 1 << 2
	richText = 1 << 3
)

// text reads a string of so many characters, from its flags on ([MS-XLS] 2.5.293).
func (r *record) text(length int) string {
	if length == 0 && !r.more() {
		return "" // some writers leave out the flags of an empty string
	}
	flags := r.u8()
	var runs, extra uint32
	if flags&richText != 0 {
		runs = uint32(r.u16())
	}
	if flags&phonetic != 0 {
		extra = r.u32()
	}
	units := make([]uint16, 0, min(length, len(r.data)))
	for len(units) < length && !r.short {
		if len(r.data) == 0 {
			flags = r.u8() // each further piece says anew how wide its characters are
			continue
		}
		if flags&twoBytes != 0 {
			units = append(units, r.u16())
		} else {
			units = append(units, uint16(r.u8()))
		}
	}
	r.skip(4 * runs)
	r.skip(extra)
	return string(utf16.Decode(units))
}

// rk unpacks a number of 30 bits ([MS-XLS] 2.5.217): a signed integer or the
// top of a float, in either case perhaps multiplied by 100.
func rk(bits uint32) float64 {
	const hundredths, integer = 1, 2
	x := math.Float64frombits(uint64(bits&^3) << 32)
	if bits&integer != 0 {
		x = float64(int32(bits) >> 2)
	}
	if bits&hundredths != 0 {
		x /= 100
	}
	return x
}
