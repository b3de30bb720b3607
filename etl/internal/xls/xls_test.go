package xls

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/internal/testkit"
)

// everyKind is a synthetic stream with each way of storing a value.
func everyKind() []byte {
	result := func(kind, value byte) []byte { return pack([]byte{kind, 0, value, 0, 0, 0, 0xFF, 0xFF}, uint64(0)) }
	return synthetic([][]byte{
		rec(recDate1904, uint16(1)),
		rec(recFormat, uint16(164), counted("dd/mm/yyyy")),
		xf(0), xf(164), xf(10),
		// The first string is rich text. The second changes width as it crosses into another record.
		rec(recSST, uint32(3), uint32(3), uint16(4), byte(richText), uint16(1), []byte("Caja"), uint32(0), uint16(9), byte(0), []byte("Cr\xe9dit")),
		rec(recContinue, wide("o €")),
		rec(recContinue, counted("Año 𝛑")),
	}, [][]byte{
		cellRec(recNumber, 4, 0, 1, 44195.0),
		cellRec(recLabelSST, 0, 0, 0, uint32(0)),
		cellRec(recLabelSST, 0, 1, 0, uint32(1)),
		cellRec(recLabelSST, 0, 2, 0, uint32(2)),
		cellRec(recLabel, 0, 3, 0, counted("001")),
		cellRec(recRK, 1, 0, 0, int32(-5<<2|2)),
		cellRec(recMulRK, 1, 1, 0, int32(-12345<<2|3), uint16(0), uint32(0xBFF80000), uint16(2), uint32(0xBFF80001), uint16(3)),
		cellRec(recFormula, 2, 0, 0, -679451.8, uint64(0)),
		cellRec(recFormula, 2, 1, 0, result(0, 0)),
		rec(recString, counted("Total")),
		cellRec(recFormula, 2, 2, 0, result(2, 0x07)),
		cellRec(recFormula, 2, 3, 0, result(3, 0)),
		cellRec(recFormula, 2, 4, 0, result(1, 1)),
		cellRec(recBoolErr, 3, 0, 0, byte(0x2A), byte(1)),
		cellRec(recBoolErr, 3, 1, 0, byte(0), byte(0)),
		bof(0x20), cellRec(recNumber, 0, 0, 0, 99.0), rec(recEOF), // a chart's own numbers
	})
}

func TestEveryKindOfCell(t *testing.T) {
	got, err := Read(compound("Workbook", everyKind()))
	testkit.Must(t, err)
	want := &Workbook{Date1904: true, Sheets: []Sheet{{Name: "Año", Cells: []Cell{
		{Row: 1, Column: 1, Kind: Text, Text: "Caja"},
		{Row: 1, Column: 2, Kind: Text, Text: "Crédito €"},
		{Row: 1, Column: 3, Kind: Text, Text: "Año 𝛑"},
		{Row: 1, Column: 4, Kind: Text, Text: "001"},
		{Row: 2, Column: 1, Number: -5},
		{Row: 2, Column: 2, Number: -123.45},
		{Row: 2, Column: 3, Number: -1.5},
		{Row: 2, Column: 4, Number: -0.015, Format: Format{ID: 10}},
		{Row: 3, Column: 1, Number: -679451.8},
		{Row: 3, Column: 2, Kind: Text, Text: "Total"},
		{Row: 3, Column: 3, Kind: Error, Text: "#DIV/0!"},
		{Row: 3, Column: 5, Kind: Bool, Text: "TRUE"},
		{Row: 4, Column: 1, Kind: Error, Text: "#N/A"},
		{Row: 4, Column: 2, Kind: Bool, Text: "FALSE"},
		{Row: 5, Column: 1, Number: 44195, Format: Format{164, "dd/mm/yyyy"}},
	}}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestRefusals(t *testing.T) {
	whole := compound("Workbook", everyKind())
	circular := slices.Clone(whole)
	copy(circular[512+4:], pack(uint32(1))) // the directory's sector follows itself
	book := func(cells ...[]byte) []byte { return compound("Workbook", synthetic(nil, cells)) }
	for name, c := range map[string]struct {
		file []byte
		want error
	}{
		"password":           {compound("Workbook", synthetic([][]byte{rec(recFilePass, uint16(1))}, nil)), ErrEncrypted},
		"encrypted xlsx":     {compound("EncryptedPackage", nil), ErrEncrypted},
		"Excel 95":           {compound("Book", nil), ErrTooOld},
		"Word":               {compound("WordDocument", nil), ErrNotWorkbook},
		"cut short":          {whole[:2000], ErrDamaged},
		"circular chain":     {circular, ErrDamaged},
		"no such string":     {book(cellRec(recLabelSST, 0, 0, 0, uint32(7))), ErrDamaged},
		"half a number":      {book(cellRec(recNumber, 0, 0, 0, uint32(7))), ErrDamaged},
		"column 300":         {book(cellRec(recNumber, 0, 299, 0, 1.0)), ErrDamaged},
		"formula lacks text": {book(cellRec(recFormula, 0, 0, 0, uint64(0xFFFF<<48), uint64(0))), ErrDamaged},
	} {
		if _, err := Read(c.file); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

func TestNoPartOfAStreamPassesForTheWhole(t *testing.T) {
	stream := everyKind()
	for n := range stream {
		if _, err := readStream(stream[:n]); !errors.Is(err, ErrDamaged) {
			t.Fatalf("the first %d bytes of %d gave %v", n, len(stream), err)
		}
	}
}

const xlrdDump = `
import json, os, sys, xlrd
book = xlrd.open_workbook(sys.argv[1], formatting_info=True, logfile=open(os.devnull, "w"))
def cell(r, c, x):
    out = {"Row": r + 1, "Column": c + 1, "Format": {"ID": book.xf_list[x.xf_index].format_key}}
    if x.ctype in (2, 3): return dict(out, Number=x.value)
    if x.ctype == 1: return dict(out, Kind=1, Text=x.value)
    if x.ctype == 4: return dict(out, Kind=2, Text="TRUE" if x.value else "FALSE")
    return dict(out, Kind=3, Text=xlrd.error_text_from_code[x.value])
print(json.dumps({"Date1904": book.datemode == 1, "Sheets": [{"Name": s.name, "Hidden": s.visibility > 0, "Cells": [
    cell(r, c, x) for r in range(s.nrows) for c, x in enumerate(s.row(r)) if x.value != ""] or None} for s in book.sheets()]}))
`

// compareWithXlrd checks every cell against Debian's python3-xlrd.
func compareWithXlrd(t *testing.T, path string) {
	t.Helper()
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import xlrd").Run() != nil {
		t.Skip("python3-xlrd is not installed")
	}
	dump, err := exec.Command(python, "-c", xlrdDump, path).Output()
	testkit.Must(t, err)
	var want Workbook
	testkit.Must(t, json.Unmarshal(dump, &want))
	file, err := os.ReadFile(path)
	testkit.Must(t, err)
	got, err := Read(file)
	testkit.Must(t, err)
	sameCell := func(a, b Cell) bool {
		a.Format.Code, b.Format.Code = "", "" // xlrd spells out the built-in ones
		return a == b
	}
	if diff := cmp.Diff(&want, got, cmp.Comparer(sameCell)); diff != "" {
		t.Errorf("%s: %s", path, diff)
	}
}

func TestSyntheticWorkbookAgainstXlrd(t *testing.T) {
	path := filepath.Join(t.TempDir(), "synthetic.xls")
	testkit.Must(t, os.WriteFile(path, compound("Workbook", everyKind()), 0o600))
	compareWithXlrd(t, path)
}

func TestPeruAgainstXlrd(t *testing.T) {
	compareWithXlrd(t, testkit.Shared(t, "data", "peru", "statements", "C-1101-di2024.xls"))
	compareWithXlrd(t, testkit.Shared(t, "data", "peru", "published-ratios", "B-2401-ab2016.XLS"))
}

func checkOrder(t *testing.T, book *Workbook) {
	t.Helper()
	for _, sheet := range book.Sheets {
		for i, cell := range sheet.Cells {
			if i > 0 && cell.Row*(lastColumn+1)+cell.Column <= sheet.Cells[i-1].Row*(lastColumn+1)+sheet.Cells[i-1].Column {
				t.Fatalf("%v follows %v", cell, sheet.Cells[i-1])
			}
		}
	}
}

func FuzzStream(f *testing.F) {
	f.Add(everyKind())
	f.Fuzz(func(t *testing.T, stream []byte) {
		if book, err := readStream(stream); err == nil {
			checkOrder(t, book)
		}
	})
}

func FuzzRead(f *testing.F) {
	f.Add(compound("Workbook", everyKind()))
	f.Fuzz(func(t *testing.T, file []byte) {
		if book, err := Read(file); err == nil {
			checkOrder(t, book)
		}
	})
}
