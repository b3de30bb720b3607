package reports_test

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"atalaya/analytics"
	"atalaya/internal/catalog"
	"atalaya/internal/demo/demotest"
	"atalaya/internal/testkit"
	"atalaya/reports"
	"atalaya/reports/internal/reportkit"
	"atalaya/store"
)

func render(t testing.TB, w *store.Warehouse, options reports.Options) []byte {
	t.Helper()
	var out bytes.Buffer
	_, err := reports.Write(t.Context(), w, &out, options)
	testkit.Must(t, err)
	return out.Bytes()
}

// tool runs a program on a PDF, whose path replaces "FILE". It skips the test if the program is absent.
func tool(t *testing.T, pdf []byte, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program + " is not installed")
	}
	path := filepath.Join(t.TempDir(), "bulletin.pdf")
	testkit.Must(t, os.WriteFile(path, pdf, 0o600))
	args[slices.Index(args, "FILE")] = path
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

// everyText returns a PDF's text, and its objects with their strings decoded: bookmarks and metadata.
func everyText(t *testing.T, pdf []byte) string {
	return tool(t, pdf, "pdftotext", "-raw", "FILE", "-") + tool(t, pdf, "qpdf", "--json", "--json-key=qpdf", "FILE")
}

func unzipped(t *testing.T, workbook []byte) string {
	archive, err := zip.NewReader(bytes.NewReader(workbook), int64(len(workbook)))
	testkit.Must(t, err)
	var all strings.Builder
	for _, member := range archive.File {
		content, err := member.Open()
		testkit.Must(t, err)
		_, err = io.Copy(&all, content)
		testkit.Must(t, err)
	}
	return all.String()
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
	(&testkit.Load{}).Put(reportkit.Code(0), reportkit.Period, testkit.Items{catalog.NPL: 9e9}).Into(t, w)
	reportkit.Run(t, w, "bulletin.logo='"+writeLogo(t)+"'")
	all := []reports.Options{{Run: "2"}, {Run: "2", Format: reports.XLSX}, {Run: "2", Anonymize: true, Language: "es"}}
	var before [][]byte
	for _, options := range all {
		before = append(before, render(t, w, options))
	}

	later := (&testkit.Load{}).Put(reportkit.Code(0), reportkit.Period, testkit.Items{catalog.NPL: 1}).Event(reportkit.Code(1), "2025-06-01", catalog.Failure)
	later.Put("newcomer", reportkit.Period, testkit.Items{catalog.TotalAssets: 1e15}).Into(t, w)
	reportkit.Run(t, w)
	for i, options := range all {
		if !bytes.Equal(before[i], render(t, w, options)) {
			t.Errorf("%+v: a later load and run changed the file", options)
		}
	}
}

func demoWarehouse(t testing.TB) *store.Warehouse {
	w, settingsFile := demotest.Warehouse(t)
	_, err := analytics.Run(t.Context(), w, analytics.Options{SettingsFile: settingsFile, Set: []string{"ieb.reference_banks=['B01', 'B02']"}})
	testkit.Must(t, err)
	return w
}

func TestTheDemo(t *testing.T) {
	w := demoWarehouse(t)
	t.Run("is a sound PDF", func(t *testing.T) {
		pdf := render(t, w, reports.Options{})
		if len(pdf) > 2e6 {
			t.Errorf("it has %d bytes", len(pdf))
		}
		tool(t, pdf, "qpdf", "--check", "FILE")
		pages := strings.Split(strings.TrimSuffix(tool(t, pdf, "pdftotext", "-layout", "FILE", "-"), "\f"), "\f")
		for number, page := range pages {
			if !strings.Contains(page, "Synthetic data") {
				t.Errorf("page %d does not say that the data are synthetic", number)
			}
		}
		if !strings.Contains(pages[1], "watch list") {
			t.Error("the watch list is not on the first page")
		}
		entry := regexp.MustCompile(`Soundness ratios +(\d+)`).FindStringSubmatch(pages[2])
		if number, _ := strconv.Atoi(entry[1]); !strings.Contains(pages[number], "Chapter 2") {
			t.Errorf("the contents put chapter 2 on page %d", number)
		}
		objects := tool(t, pdf, "qpdf", "--json", "--json-key=qpdf", "FILE")
		if !strings.Contains(objects, "2. Soundness ratios") || strings.Count(objects, `"/Link"`) < 5 {
			t.Error("the bookmarks or the links are missing")
		}
	})

	secrets := testkit.Rows(t, w, `SELECT name FROM entities WHERE kind <> 'economy' UNION SELECT file FROM loads UNION SELECT substr(sha256, 1, 16) FROM loads`)
	secrets = append(secrets, "pesos", "billion", "million")
	leaks := func(text string) []string {
		text = strings.Join(strings.Fields(text), " ")
		return slices.DeleteFunc(slices.Clone(secrets), func(secret string) bool { return !strings.Contains(text, secret) })
	}
	t.Run("has no name or amount in its anonymised PDF", func(t *testing.T) {
		text := everyText(t, render(t, w, reports.Options{Anonymize: true}))
		if found := append(leaks(text), regexp.MustCompile(`\bB[01]\d\b`).FindAllString(text, -1)...); len(found) > 0 || !strings.Contains(text, "Bank 01") {
			t.Errorf("it has %q", found)
		}
	})
	t.Run("has no name or amount in its anonymised workbook", func(t *testing.T) {
		large := regexp.MustCompile(`<v>-?\d{9,}`)
		if named := unzipped(t, render(t, w, reports.Options{Format: reports.XLSX})); len(leaks(named)) < 16 {
			t.Fatal("the search finds no secret where there are many")
		}
		text := unzipped(t, render(t, w, reports.Options{Format: reports.XLSX, Anonymize: true}))
		if found := append(leaks(text), large.FindAllString(text, 3)...); len(found) > 0 {
			t.Errorf("it has %q", found)
		}
	})
}

func TestTheWorkbookHasRealNumbersAndDatesAndNoFormula(t *testing.T) {
	w := reportkit.System(t, 4, 15, "bulletin.chapters=['ratios']")
	file := render(t, w, reports.Options{Format: reports.XLSX})
	if text := unzipped(t, file); strings.Contains(text, "<f>") || !strings.Contains(text, reportkit.Name(2)) {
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
	w := demoWarehouse(b)
	for b.Loop() {
		b.ReportMetric(float64(len(render(b, w, reports.Options{}))), "bytes")
	}
}
