package table

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/klauspost/compress/zip"

	"atalaya/etl/internal/cell"
)

// readSheet streams the rows of a sheet of an .xlsx file.
func (w *workbook) readSheet(ctx context.Context, t *Table, member *zip.File, yield func(Row) bool) error {
	var row Row
	column := -1
	err := withXML(ctx, member, func(x *xmlStream) error {
		for x.next() {
			switch {
			case x.opens("row"):
				row.Number, row.Cells, column = row.Number+1, row.Cells[:0], -1
				if number, err := strconv.ParseInt(x.attribute("r"), 10, 32); err == nil && number > 0 {
					row.Number = int(number)
				}
			case x.opens("c"):
				column = columnOf(x.attribute("r"), column+1)
				if err := row.put(column, w.readCell(x)); err != nil {
					return err
				}
			case x.closes("row") && len(row.Cells) > 0 && !yield(row):
				return nil
			}
		}
		return x.err
	})
	switch {
	case err == nil:
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, errTooLong), errors.Is(err, errTooWide):
		return fmt.Errorf("%s: %w", t.Locate(row.Number, min(column, maxColumns)), err)
	}
	return t.unreadable(err)
}

// readMerged returns the last row of each merged cell. Damage to the sheet is left to come to light as its rows are read.
func readMerged(ctx context.Context, member *zip.File) map[position]int {
	merged := map[position]int{}
	_ = withXML(ctx, member, func(x *xmlStream) error {
		for x.next() && len(merged) < 1<<20 {
			if x.opens("mergeCell") {
				first, last, _ := strings.Cut(x.attribute("ref"), ":")
				merged[position{rowOf(first), columnOf(first, 0)}] = rowOf(last)
			}
		}
		return nil
	})
	return merged
}

func rowOf(reference string) int {
	row, _ := strconv.Atoi(strings.TrimLeftFunc(reference, unicode.IsLetter))
	return row
}

// put sets a cell of a sheet's row, unless it is past a limit.
func (r *Row) put(column int, c cell.Cell) error {
	switch {
	case c.Text == "":
		return nil
	case column >= maxColumns:
		return errTooWide
	case tooLong(c.Text):
		return errTooLong
	}
	for len(r.Cells) <= column {
		r.Cells = append(r.Cells, cell.Cell{})
	}
	r.Cells[column] = c
	return nil
}

// columnOf returns the index of the column in a reference such as D14, or next if there is none.
func columnOf(reference string, next int) int {
	n := 0
	for i := 0; i < len(reference) && reference[i] >= 'A' && reference[i] <= 'Z' && n <= maxColumns; i++ {
		n = 26*n + int(reference[i]-'A'+1)
	}
	if n == 0 {
		return next
	}
	return n - 1
}

// readCell reads the element c that has just opened (ECMA-376 part 1, 18.3.1.4).
func (w *workbook) readCell(x *xmlStream) cell.Cell {
	kind := x.attribute("t")
	var s style
	if i, _ := strconv.Atoi(x.attribute("s")); i >= 0 && i < len(w.styles) {
		s = w.styles[i]
	}
	var value string
	var formula, saved bool
	for x.next() && !x.closes("c") {
		switch {
		case x.opens("v"):
			value, saved = x.text("v"), true
		case x.opens("is"):
			value = x.richText("is")
		case x.opens("f"):
			formula = true
		}
	}
	switch {
	case x.err != nil:
		return cell.Cell{}
	case value == "" && formula && (kind != "str" || !saved):
		return cell.Cell{Text: "=", Kind: cell.Uncalculated}
	case value == "", kind == "str", kind == "inlineStr", kind == "d":
		return s.text(value)
	case kind == "e":
		return cell.Cell{Text: value, Kind: cell.Error}
	case kind == "b" && value == "0":
		return cell.Cell{Text: "FALSE"}
	case kind == "b":
		return cell.Cell{Text: "TRUE"}
	case kind == "s":
		if i, err := strconv.Atoi(value); err == nil && i >= 0 && i < len(w.texts) {
			return s.text(w.texts[i])
		}
		x.err = errors.New("a cell refers to a text that is missing")
		return cell.Cell{}
	}
	number, err := strconv.ParseFloat(cell.Trim(value), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return s.text(value)
	}
	return s.format.Cell(number, w.from1904)
}

func (s style) text(text string) cell.Cell {
	c := cell.NewText(text)
	c.Indent = uint8(min(int(c.Indent)+2*max(s.indent, 0), math.MaxUint8))
	return c
}
