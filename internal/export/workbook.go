package export

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"unicode/utf16"

	"github.com/xuri/excelize/v2"
)

// Workbook is a Writer of an Excel workbook with one sheet. Unlike CSV, it
// keeps 001 as text and does not depend on the reader's decimal mark.
type Workbook struct {
	to    io.Writer
	file  *excelize.File
	sheet *excelize.StreamWriter
	rows  int
}

// NewWorkbook returns a Workbook. The caller must call Discard.
func NewWorkbook(to io.Writer) *Workbook { return &Workbook{to: to, file: excelize.NewFile()} }

// Header implements Writer.
func (w *Workbook) Header(columns []string) (err error) {
	if w.sheet, err = w.file.NewStreamWriter(w.file.GetSheetName(0)); err != nil {
		return err
	}
	if err := w.sheet.SetColWidth(1, len(columns), 20); err != nil {
		return err
	}
	if err := w.sheet.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	cells := make([]any, len(columns))
	for i, column := range columns {
		cells[i] = column
	}
	return w.Row(cells)
}

// Row implements Writer.
func (w *Workbook) Row(cells []any) error {
	if w.rows++; w.rows > excelize.TotalRows {
		return fmt.Errorf("the result has more than the %d rows that a sheet holds; write it as CSV", excelize.TotalRows)
	}
	row := make([]any, len(cells))
	for i, cell := range cells {
		row[i] = cell
		_, blob := cell.([]byte)
		if number, ok := cell.(float64); blob || ok && math.IsInf(number, 0) {
			row[i] = exact(cell)
		}
		const most = excelize.TotalCellChars
		if text, _ := row[i].(string); len(text) > most && len(utf16.Encode([]rune(text))) > most {
			return fmt.Errorf("row %d has a text of more than the %d characters that a cell holds; write it as CSV", w.rows-1, most)
		}
	}
	return w.sheet.SetRow("A"+strconv.Itoa(w.rows), row)
}

// Close implements Writer.
func (w *Workbook) Close() error {
	if err := w.sheet.Flush(); err != nil {
		return err
	}
	return w.file.Write(w.to)
}

// Discard removes the temporary files in which a large sheet is built.
func (w *Workbook) Discard() { _ = w.file.Close() }
