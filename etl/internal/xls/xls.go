// Package xls reads the cell values of Excel 97-2003 workbooks: BIFF8 records
// within a compound file, as Microsoft's [MS-XLS] specifies them. A formula
// gives the result that was saved with it.
package xls

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/richardlehane/mscfb"
)

// The reasons for which Read refuses a file.
var (
	ErrEncrypted   = errors.New("the workbook is protected by a password; open it in Excel and save a copy without one")
	ErrDamaged     = errors.New("the workbook is damaged or cut short; download it again, or open it in Excel and save it as .xlsx")
	ErrTooOld      = errors.New("the workbook is in the format of Excel 95 or earlier; open it in Excel and save it as .xlsx")
	ErrNotWorkbook = errors.New("it is an Office document, but not a workbook")
)

// Workbook holds the worksheets in the order of their tabs. Charts and macros are left out.
type Workbook struct {
	Sheets   []Sheet
	Date1904 bool // serial dates count from 1904, not 1900
}

// Sheet is a worksheet. Its cells are in order of row and column, without the empty ones.
type Sheet struct {
	Name   string
	Hidden bool
	Cells  []Cell
}

// Kind says what a cell holds.
type Kind uint8

// The kinds of cell. A date is a Number with a date's format.
const (
	Number Kind = iota
	Text
	Bool  // Text is TRUE or FALSE
	Error // Text is the error as Excel shows it, such as #N/A
)

// Cell is a value as stored. Row and Column count from 1.
type Cell struct {
	Row, Column int
	Kind        Kind
	Number      float64
	Text        string
	Format      Format
}

// Format is a cell's number format. Code is empty for one that is built into Excel.
type Format struct {
	ID   int
	Code string
}

// Read reads a workbook from the bytes of a compound file. Its time and memory
// are proportional to their number. An encrypted .xlsx is a compound file too,
// and gives ErrEncrypted.
func Read(file []byte) (*Workbook, error) {
	stream, err := workbookStream(file)
	if err != nil {
		return nil, err
	}
	return readStream(stream)
}

func workbookStream(file []byte) (stream []byte, err error) {
	// mscfb trusts some of the offsets that it reads.
	defer func() {
		if recover() != nil {
			stream, err = nil, ErrDamaged
		}
	}()
	compound, err := mscfb.New(&rationed{file: bytes.NewReader(file), left: 16*len(file) + 1<<16})
	if err != nil {
		return nil, ErrDamaged
	}
	refusal := ErrNotWorkbook
	for _, entry := range compound.File {
		if len(entry.Path) > 0 {
			continue // within an embedded object
		}
		switch strings.ToLower(entry.Name) {
		case "encryptedpackage":
			return nil, ErrEncrypted
		case "book":
			refusal = ErrTooOld
		case "workbook":
			if entry.Size < 0 || entry.Size > int64(len(file)) {
				return nil, ErrDamaged
			}
			stream = make([]byte, entry.Size)
			if _, err := io.ReadFull(entry, stream); err != nil {
				return nil, ErrDamaged
			}
			return stream, nil
		}
	}
	return nil, refusal
}

// rationed fails once it has given more bytes than a sound file needs, which
// ends any walk along a chain of sectors that runs in a circle.
type rationed struct {
	file *bytes.Reader
	left int
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if r.left -= len(p); r.left < 0 {
		return 0, ErrDamaged
	}
	return r.file.ReadAt(p, offset)
}

func damagedSheet(name string) error { return fmt.Errorf("sheet %q: %w", name, ErrDamaged) }
