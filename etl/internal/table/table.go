// Package table opens a source file, whatever its name says it is, as tables
// of raw cells: a text file, the sheets of a workbook, the members of a ZIP.
package table

import (
	"context"
	"fmt"
	"io"
	"iter"
	"path"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"atalaya/etl/internal/cell"
	"atalaya/internal/record"
)

// Table is a text file or a sheet. Its rows can be read any number of times.
// The tables of one file belong to one goroutine.
type Table struct {
	File   string // the source file, as messages name it
	Member string // its path within the ZIP, through any inner ZIPs; or empty
	Sheet  string // empty for a text file
	Hidden bool   // the workbook hides the sheet

	text    func() (io.ReadCloser, error)               // the bytes of a text file
	start   []byte                                      // the first of them
	dialect Dialect                                     // as it was asked for
	seen    Dialect                                     // as it was found
	sheet   func(context.Context, func(Row) bool) error // the rows of a sheet
	head    []Row
	heads   *int // the bytes of the heads that the tables of this file remember
	merged  func() map[position]int
}

// Dialect says how a text file is written. An empty field is detected.
type Dialect struct {
	Separator byte
	Encoding  string
	NoQuotes  bool // a quotation mark is a character like any other
}

// Row is a row that has something in it. Blank rows are left out.
type Row struct {
	Number int         // from 1, as an editor or a spreadsheet shows it
	Cells  []cell.Cell // from column A; reused for the next row
	// Guessed says that the line was not UTF-8, and was taken for Windows-1252.
	Guessed bool
}

// At returns the cell at an index from 0, or an empty one beyond the row's end.
func (r Row) At(column int) cell.Cell {
	if uint(column) >= uint(len(r.Cells)) {
		return cell.Cell{}
	}
	return r.Cells[column]
}

// Clone returns a row that stays valid when the next is read.
func (r Row) Clone() Row {
	r.Cells = slices.Clone(r.Cells)
	return r
}

// IsText reports whether the table is a text file, as against a sheet.
func (t *Table) IsText() bool { return t.text != nil }

// Name returns the name, without folders, of the innermost file that holds the table.
func (t *Table) Name() string {
	if t.Member != "" {
		return path.Base(t.Member)
	}
	return path.Base(strings.ReplaceAll(t.File, `\`, "/"))
}

// With returns the table read in another dialect. An encoding that the user
// gave stays. It makes no difference to a sheet.
func (t *Table) With(dialect Dialect) *Table {
	if !t.IsText() {
		return t
	}
	if t.dialect.Encoding != "" {
		dialect.Encoding = t.dialect.Encoding
	}
	other := *t
	other.dialect, other.head = dialect, nil
	return &other
}

// Rows streams the rows. An error, which names its place, ends them.
func (t *Table) Rows(ctx context.Context) iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		read := t.sheet
		if t.IsText() {
			read = t.readText
		}
		if err := read(ctx, func(row Row) bool { return yield(row, nil) }); err != nil {
			yield(Row{}, err)
		}
	}
}

// HeadRows is how many rows Head returns at most.
const HeadRows = 50

// The bytes that one head may take, and those that a file's tables may remember in all.
const (
	headSize  = 4 << 20
	headsSize = 32 << 20
)

// Head returns the first rows, and remembers them. On an error it returns the rows before it too.
func (t *Table) Head(ctx context.Context) ([]Row, error) {
	if t.head != nil {
		return t.head, nil
	}
	head, size := []Row{}, firstChunk
	for row, err := range t.Rows(ctx) {
		if err != nil {
			return head, err
		}
		for _, c := range row.Cells {
			size += int(unsafe.Sizeof(c)) + len(c.Text)
		}
		if head = append(head, row.Clone()); len(head) == HeadRows || size > headSize {
			break
		}
	}
	if *t.heads += size; *t.heads <= headsSize {
		t.head = head
	}
	return head, nil
}

type position struct{ row, column int }

// MergedDownTo returns the last row of the merged cell that begins at a row's
// Number and a column's index, or 0. Only .xlsx files tell, at the cost of one more reading.
func (t *Table) MergedDownTo(row, column int) int {
	if t.merged == nil {
		return 0
	}
	return t.merged()[position{row, column}]
}

// String names the table for a message: `2024.zip, member march.xlsx, sheet "Balance"`.
func (t *Table) String() string { return strings.TrimSuffix(t.File+", "+t.Within(), ", ") }

// Within names the table within its file. It is empty for a text file that is in no ZIP.
func (t *Table) Within() string {
	name := describe("", t.Member)
	if t.Sheet != "" {
		name += ", sheet " + cell.Quote(t.Sheet)
	}
	return strings.TrimPrefix(name, ", ")
}

func describe(file, member string) string {
	if member == "" {
		return file
	}
	// Quoting keeps control characters in a name from reaching the terminal.
	return file + ", member " + strings.Trim(strconv.Quote(member), `"`)
}

// Describe says how the text that has been read was written. It says nothing of a sheet.
func (t *Table) Describe() []string {
	if !t.IsText() {
		return nil
	}
	return []string{t.seen.Encoding, fmt.Sprintf("separator %q", string(t.seen.Separator))}
}

// ColumnName returns the letters of a column, by its index from 0.
func ColumnName(column int) string {
	return strings.TrimSuffix(record.Place{Column: uint16(column + 1)}.Cell(), "0")
}

// Position names a cell within the table, by its row's Number and its index
// from 0. A column of -1 names the whole row.
func (t *Table) Position(row, column int) string {
	switch {
	case t.IsText() && column < 0:
		return fmt.Sprintf("line %d", row)
	case t.IsText():
		return fmt.Sprintf("line %d, column %s", row, ColumnName(column))
	case column < 0:
		return fmt.Sprintf("row %d", row)
	}
	return fmt.Sprintf("cell %s%d", ColumnName(column), row)
}

// Locate names the table and a Position in it. A row of 0 names the table alone.
func (t *Table) Locate(row, column int) string {
	if row == 0 {
		return t.String()
	}
	return t.String() + ", " + t.Position(row, column)
}
