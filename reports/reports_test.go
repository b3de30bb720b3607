package reports_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/reportkit"
	"atalaya/reports"
	"atalaya/store"
)

func render(t testing.TB, w *store.Warehouse, options reports.Options) []byte {
	t.Helper()
	var out bytes.Buffer
	_, err := reports.Write(t.Context(), w, &out, options)
	testkit.Must(t, err)
	return out.Bytes()
}

func writeLogo(t *testing.T) string {
	var logo bytes.Buffer
	testkit.Must(t, png.Encode(&logo, image.NewNRGBA64(image.Rect(0, 0, 30, 10))))
	path := filepath.Join(t.TempDir(), "logo.png")
	testkit.Must(t, os.WriteFile(path, logo.Bytes(), 0o600))
	return path
}

func TestTheSameRunGivesTheSameBytes(t *testing.T) {
	w := reportkit.System(t, 4, 15)
	restatement := (&testkit.Load{}).Put(reportkit.Code(0), reportkit.Period, testkit.Items{catalog.NPL: 9e9}).Into(t, w)
	reportkit.Run(t, w, "bulletin.logo='"+writeLogo(t)+"'")
	all := []reports.Options{{Run: "2"}, {Run: "2", Format: reports.XLSX}, {Run: "2", Anonymize: true, Language: "es"}}
	var before [][]byte
	for _, options := range all {
		before = append(before, render(t, w, options))
	}

	later := (&testkit.Load{}).Put(reportkit.Code(0), reportkit.Period, testkit.Items{catalog.NPL: 1}).Event(reportkit.Code(1), "2025-06-01", catalog.Failure)
	later.Put("newcomer", reportkit.Period, testkit.Items{catalog.TotalAssets: 1e15}).Into(t, w)
	testkit.Must(t, w.Retract(t.Context(), "", restatement))
	reportkit.Run(t, w)
	for i, options := range all {
		if !bytes.Equal(before[i], render(t, w, options)) {
			t.Errorf("%+v: a later load, retraction and run changed the file", options)
		}
	}
}

func TestTheWorkbookHasRealNumbersAndDatesAndNoFormula(t *testing.T) {
	w := reportkit.System(t, 4, 15, "bulletin.chapters=['ratios']")
	file := render(t, w, reports.Options{Format: reports.XLSX})
	if text := reportkit.Unzipped(t, file); strings.Contains(text, "<f>") || !strings.Contains(text, reportkit.Name(2)) {
		t.Error("a name that looks like a formula is not text")
	}
	book, err := excelize.OpenReader(bytes.NewReader(file), excelize.Options{RawCellValue: true})
	testkit.Must(t, err)
	index, err := book.GetRows("Contents")
	testkit.Must(t, err)
	for i, name := range book.GetSheetList()[1:] {
		if index[5+i][0] != name {
			t.Errorf("the index has %q for the sheet %q", index[5+i][0], name)
		}
	}
	rows, err := book.GetRows("Chart 1.1")
	testkit.Must(t, err)
	last := rows[len(rows)-1]
	got, _ := strconv.ParseFloat(last[1], 64)
	// 46022 is Excel's number for 31 December 2025.
	if want := testkit.Indicator(t, w, "npl_ratio", "SYSTEM", reportkit.Period); last[0] != "46022" || math.Abs(got/want-1) > 1e-14 {
		t.Errorf("the last row is %v, and the ratio %v", last, want)
	}
}

func TestWriteHeedsItsContext(t *testing.T) {
	w := reportkit.System(t, 1, 1)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := reports.Write(ctx, w, io.Discard, reports.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkTheDemosBulletin(b *testing.B) {
	w := reportkit.Demo(b)
	for b.Loop() {
		b.ReportMetric(float64(len(render(b, w, reports.Options{}))), "bytes")
	}
}
