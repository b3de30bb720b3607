package xls

// globals is what the first part of the stream says of the whole workbook.
type globals struct {
	tabs     []tab
	strings  []string       // shared among the cells
	styles   []int          // the format of each XF record
	codes    map[int]string // of the formats that the workbook defines
	date1904 bool
	end      int // the offset after its last record
}

type tab struct {
	name              string
	offset            int64
	hidden, worksheet bool
}

const biff8 = 0x0600

func readStream(stream []byte) (*Workbook, error) {
	g, err := readGlobals(stream)
	if err != nil {
		return nil, err
	}
	book := &Workbook{Date1904: g.date1904}
	left := len(stream) - g.end
	for _, t := range g.tabs {
		if !t.worksheet {
			continue
		}
		if t.offset < int64(g.end) || t.offset > int64(len(stream)) {
			return nil, damagedSheet(t.name)
		}
		cells, size, ok := g.readSheet(stream[t.offset:])
		// Sheets that overlap would let a small file take any amount of memory.
		if left -= size; !ok || left < 0 {
			return nil, damagedSheet(t.name)
		}
		book.Sheets = append(book.Sheets, Sheet{Name: t.name, Hidden: t.hidden, Cells: cells})
	}
	return book, nil
}

func readGlobals(stream []byte) (*globals, error) {
	r, ok := nextRecord(stream)
	if !ok || r.kind != recBOF {
		return nil, ErrDamaged
	}
	if version := r.u16(); version != biff8 {
		return nil, ErrTooOld
	}
	g := &globals{codes: map[int]string{}}
	for r.kind != recEOF {
		if r, ok = nextRecord(r.rest); !ok {
			return nil, ErrDamaged
		}
		if r.kind == recFilePass {
			return nil, ErrEncrypted
		}
		if g.read(&r); r.short {
			return nil, ErrDamaged
		}
	}
	g.end = len(stream) - len(r.rest)
	return g, nil
}

func (g *globals) read(r *record) {
	switch r.kind {
	case recDate1904:
		g.date1904 = r.u16() != 0
	case recBoundSheet:
		t := tab{offset: int64(r.u32()), hidden: r.u8()&3 != 0, worksheet: r.u8() == 0}
		t.name = r.text(int(r.u8()))
		g.tabs = append(g.tabs, t)
	case recFormat:
		id := int(r.u16())
		g.codes[id] = r.text(int(r.u16()))
	case recXF:
		r.skip(2) // its font
		g.styles = append(g.styles, int(r.u16()))
	case recSST:
		r.skip(4) // how often the strings are used
		for count := r.u32(); count > 0 && r.more(); count-- {
			g.strings = append(g.strings, r.text(int(r.u16())))
		}
	}
}

func (g *globals) format(style uint16) Format {
	if int(style) >= len(g.styles) {
		return Format{}
	}
	return Format{ID: g.styles[style], Code: g.codes[g.styles[style]]}
}
