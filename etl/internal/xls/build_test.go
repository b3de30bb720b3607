package xls

import (
	"encoding/binary"
	"slices"
	"unicode/utf16"
)

// pack writes fixed-size values and byte slices one after another.
func pack(fields ...any) []byte {
	var b []byte
	for _, field := range fields {
		var err error
		if b, err = binary.Append(b, binary.LittleEndian, field); err != nil {
			panic(err)
		}
	}
	return b
}

func rec(kind uint16, fields ...any) []byte {
	data := pack(fields...)
	return pack(kind, uint16(len(data)), data)
}

// cellRec starts a record with a row and a column from 0, and a style.
func cellRec(kind, row, column, style uint16, fields ...any) []byte {
	return rec(kind, row, column, style, pack(fields...))
}

// wide writes the flags and the characters of a string.
func wide(s string) []byte { return pack(byte(twoBytes), utf16.Encode([]rune(s))) }

func counted(s string) []byte { return pack(uint16(len(utf16.Encode([]rune(s)))), wide(s)) }

func bof(part uint16) []byte {
	return rec(recBOF, uint16(biff8), part, uint16(3515), uint16(1996), uint64(6<<32))
}

func xf(format uint16) []byte { return rec(recXF, uint16(0), format, make([]byte, 16)) }

// synthetic returns the stream of a workbook with one sheet, named "Año".
func synthetic(globals, cells [][]byte) []byte {
	head := func(offset int) []byte {
		tab := rec(recBoundSheet, uint32(offset), uint16(0), byte(3), wide("Año"))
		return slices.Concat(bof(0x05), slices.Concat(globals...), tab, rec(recEOF))
	}
	return slices.Concat(head(len(head(0))), bof(0x10), slices.Concat(cells...), rec(recEOF))
}

// compound wraps a stream of up to 60 kB in a compound file ([MS-CFB]): a
// header, a sector for the allocation table, one for the directory, and the stream.
func compound(name string, stream []byte) []byte {
	const sector, none, chainEnd, tableSector = 512, ^uint32(0), ^uint32(1), ^uint32(2)
	stream = slices.Concat(stream, make([]byte, 4096+sector-len(stream)%sector)) // too long for the mini stream
	header := pack(uint64(0xE11AB1A1E011CFD0), make([]byte, 16), []uint16{0x3E, 3, 0xFFFE, 9, 6, 0, 0, 0},
		[]uint32{0, 1, 1, 0, 4096, chainEnd, 0, chainEnd, 0, 0}, slices.Repeat([]uint32{none}, 108))
	table := slices.Repeat([]uint32{none}, sector/4)
	table[0], table[1] = tableSector, chainEnd
	for i := range len(stream) / sector {
		table[2+i] = uint32(3 + i)
	}
	table[1+len(stream)/sector] = chainEnd
	entry := func(name string, kind byte, child, start uint32, size int) []byte {
		var units [32]uint16
		n := copy(units[:], utf16.Encode([]rune(name)))
		return pack(units, uint16(2*n+2), kind, byte(1), none, none, child, make([]byte, 36), start, uint64(size))
	}
	return pack(header, table, entry("Root Entry", 5, 1, chainEnd, 0), entry(name, 2, none, 2, len(stream)), make([]byte, 256), stream)
}
