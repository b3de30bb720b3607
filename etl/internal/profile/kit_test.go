package profile_test

import (
	"archive/zip"
	"bytes"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"atalaya/etl"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// files are synthetic files, by name.
type files map[string]string

// folder writes the files into a new folder.
func (f files) folder(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range f {
		path := filepath.Join(dir, name)
		testkit.Must(t, os.MkdirAll(filepath.Dir(path), 0o700))
		testkit.Must(t, os.WriteFile(path, []byte(content), 0o600))
	}
	return dir
}

// zipped returns the bytes of a ZIP of the files.
func (f files) zipped(t testing.TB) string {
	t.Helper()
	var content bytes.Buffer
	archive := zip.NewWriter(&content)
	for _, name := range slices.Sorted(maps.Keys(f)) {
		member, err := archive.Create(name)
		testkit.Must(t, err)
		_, err = member.Write([]byte(f[name]))
		testkit.Must(t, err)
	}
	testkit.Must(t, archive.Close())
	return content.String()
}

// workbook returns the bytes of an .xlsx file with a sheet for each text, whose
// cells are set apart by semicolons. The tables start at the given column and row.
func workbook(t testing.TB, column, row int, sheets ...string) string {
	t.Helper()
	book := excelize.NewFile()
	for i, text := range sheets {
		sheet := "Sheet" + strconv.Itoa(i+1)
		_, err := book.NewSheet(sheet)
		testkit.Must(t, err)
		for r, line := range strings.Split(text, "\n") {
			for c, field := range strings.Split(line, ";") {
				name, _ := excelize.CoordinatesToCellName(column+c, row+r)
				if number, err := strconv.ParseFloat(field, 64); err == nil {
					testkit.Must(t, book.SetCellFloat(sheet, name, number, -1, 64))
				} else if field != "" {
					testkit.Must(t, book.SetCellStr(sheet, name, field))
				}
			}
		}
	}
	content, err := book.WriteToBuffer()
	testkit.Must(t, err)
	return content.String()
}

// loaded is a warehouse after one load.
type loaded struct {
	t       testing.TB
	w       *store.Warehouse
	report  etl.Report
	notices string
	err     error
}

func load(t testing.TB, options etl.Options, paths ...string) *loaded {
	t.Helper()
	l := &loaded{t: t, w: testkit.Warehouse(t)}
	var sources []etl.Source
	for _, path := range paths {
		sources = append(sources, etl.Source{Path: path, Options: options})
	}
	l.report, l.err = etl.Load(t.Context(), l.w, sources, nil)
	for _, file := range l.report.Files {
		l.notices += strings.Join(append(file.Notices, ""), "\n")
	}
	return l
}

// load loads the files as a folder, with the built-in profiles.
func (f files) load(t testing.TB) *loaded {
	t.Helper()
	return load(t, etl.Options{}, f.folder(t))
}

// loadWith loads the files as a folder, with a profile of the user's.
func (f files) loadWith(t testing.TB, profile string) *loaded {
	t.Helper()
	return load(t, withProfile(t, profile), f.folder(t))
}

func withProfile(t testing.TB, profile string) etl.Options {
	t.Helper()
	return etl.Options{Profile: filepath.Join(files{"own.toml": profile}.folder(t), "own.toml")}
}

func (l *loaded) rows(query string, args ...any) []string {
	l.t.Helper()
	testkit.Must(l.t, l.err)
	return testkit.Rows(l.t, l.w, query, args...)
}

// has checks the rows of a query.
func (l *loaded) has(query string, want ...string) *loaded {
	l.t.Helper()
	if diff := cmp.Diff(want, l.rows(query)); diff != "" {
		l.t.Errorf("%s\n%s\n%s", query, diff, l.notices)
	}
	return l
}

// gives checks each figure of an item, written entity|date|value.
func (l *loaded) gives(item string, want ...string) *loaded {
	l.t.Helper()
	return l.has("SELECT entity, date, printf('%.15g', value) FROM statements WHERE item = '"+item+"' ORDER BY 1, 2", want...)
}

func (l *loaded) figures() []string {
	l.t.Helper()
	return l.rows("SELECT entity, date, item, value FROM statements ORDER BY 1, 2, 3")
}

// equals checks that two loads gave the same figures, and some.
func (l *loaded) equals(clean *loaded) *loaded {
	l.t.Helper()
	want := clean.figures()
	if diff := cmp.Diff(want, l.figures()); diff != "" || len(want) == 0 {
		l.t.Errorf("against the %d figures of the clean file:\n%s\n%s", len(want), diff, l.notices)
	}
	return l
}

func (l *loaded) notes(phrases ...string) *loaded {
	l.t.Helper()
	testkit.Must(l.t, l.err)
	contains(l.t, l.notices, phrases...)
	return l
}

func (l *loaded) isQuiet() *loaded {
	l.t.Helper()
	if l.notices != "" {
		l.t.Errorf("unexpected notices:\n%s", l.notices)
	}
	return l
}

func (l *loaded) isRefused(phrases ...string) {
	l.t.Helper()
	if l.err == nil {
		l.t.Fatalf("it was loaded, with these notices:\n%s", l.notices)
	}
	contains(l.t, l.err.Error(), phrases...)
	if loads := testkit.Number(l.t, l.w, "SELECT count(*) FROM loads"); loads != 0 {
		l.t.Errorf("%v loads were stored", loads)
	}
}

func contains(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("%q is not in:\n%s", phrase, text)
		}
	}
}

// edit replaces each old text with the new one that follows it, and fails if one is absent.
func edit(t testing.TB, text string, pairs ...string) string {
	t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		if !strings.Contains(text, pairs[i]) {
			t.Fatalf("%q is not in the fixture", pairs[i])
		}
		text = strings.ReplaceAll(text, pairs[i], pairs[i+1])
	}
	return text
}
