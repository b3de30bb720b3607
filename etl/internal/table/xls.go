package table

import (
	"context"
	"errors"
	"fmt"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/xls"
)

// openCompound opens a legacy workbook, or another Office file of the same container.
func (o *opener) openCompound(b blob) error {
	content, err := o.hold(b)
	if err != nil {
		return err
	}
	book, err := xls.Read(content)
	switch {
	case errors.Is(err, xls.ErrNotWorkbook):
		return o.notData(b, "a document")
	case err != nil:
		return fmt.Errorf("%s: %w", describe(o.name, b.member), err)
	}
	for _, sheet := range book.Sheets {
		t := &Table{File: o.name, Member: b.member, Sheet: sheet.Name, Hidden: sheet.Hidden, heads: o.heads}
		t.sheet = func(ctx context.Context, yield func(Row) bool) error {
			return readLegacySheet(ctx, t, sheet.Cells, book.Date1904, yield)
		}
		o.file.Tables = append(o.file.Tables, t)
	}
	return o.count(b, len(book.Sheets))
}

func readLegacySheet(ctx context.Context, t *Table, cells []xls.Cell, from1904 bool, yield func(Row) bool) error {
	formats := map[xls.Format]cell.Format{}
	var row Row
	for i, stored := range cells {
		c := cell.NewText(stored.Text)
		switch stored.Kind {
		case xls.Error:
			c.Kind = cell.Error
		case xls.Number:
			format, ok := formats[stored.Format]
			if !ok {
				format = cell.FormatOf(stored.Format.ID, stored.Format.Code)
				formats[stored.Format] = format
			}
			c = format.Cell(stored.Number, from1904)
		}
		if err := row.put(stored.Column-1, c); err != nil {
			return fmt.Errorf("%s: %w", t.Locate(stored.Row, stored.Column-1), err)
		}
		if i+1 < len(cells) && cells[i+1].Row == stored.Row {
			continue
		}
		row.Number = stored.Row
		if ctx.Err() != nil || len(row.Cells) > 0 && !yield(row) {
			break
		}
		row.Cells = row.Cells[:0]
	}
	return ctx.Err()
}
