package etl_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"atalaya/etl"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
)

// save writes files, given as name, content, name, content, and returns their folder.
func save(t *testing.T, files ...string) string {
	t.Helper()
	dir := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(dir, files[i])
		testkit.Must(t, os.MkdirAll(filepath.Dir(path), 0o777))
		testkit.Must(t, os.WriteFile(path, []byte(files[i+1]), 0o666))
	}
	return dir
}

// packed returns a ZIP of members that are given as to save.
func packed(t *testing.T, members ...string) string {
	t.Helper()
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	testkit.Must(t, w.AddFS(os.DirFS(save(t, members...))))
	testkit.Must(t, w.Close())
	return content.String()
}

type sheet struct {
	name string
	rows [][]any
}

// excelFile returns a workbook of these sheets, after edit, unless it is nil, has changed it.
func excelFile(t *testing.T, edit func(*excelize.File) error, sheets ...sheet) string {
	t.Helper()
	book := excelize.NewFile()
	testkit.Must(t, book.SetSheetName("Sheet1", sheets[0].name))
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		testkit.Must(t, err)
		for i, row := range s.rows {
			testkit.Must(t, book.SetSheetRow(s.name, record.Place{Row: uint32(i + 1), Column: 1}.Cell(), &row))
		}
	}
	if edit != nil {
		testkit.Must(t, edit(book))
	}
	content, err := book.WriteToBuffer()
	testkit.Must(t, err)
	return content.String()
}

// readBatch reads a file's content without a warehouse.
func readBatch(t *testing.T, content string, options etl.Options) (*record.Batch, error) {
	t.Helper()
	load := record.Load{File: "a.csv", Size: int64(len(content)), Options: record.Options(options)}
	return etl.Reread(t.Context(), load, strings.NewReader(content))
}

// spell writes what a batch says, one statement, event or alias after another.
func spell(b *record.Batch) string {
	var said []string
	for _, s := range b.Statements {
		text := []byte(b.Subjects[s.Subject].Code + " " + string(s.Date))
		for item := range catalog.ItemCount {
			if figure, ok := s.Get(item); ok {
				text = record.AppendNumber(append(text, " "+item.String()+"="...), figure.Value)
			}
		}
		for _, line := range s.Lines {
			text = record.AppendNumber(append(text, " ["+b.Chart[line.Account].Code+"]="...), line.Value)
		}
		said = append(said, string(text))
	}
	for _, e := range b.Events {
		said = append(said, b.Subjects[e.Subject].Code+" "+string(e.Date)+" "+string(e.Event))
	}
	for _, a := range b.Aliases {
		said = append(said, b.Subjects[a.Alias].Code+" is "+b.Subjects[a.Subject].Code)
	}
	return strings.Join(said, "; ")
}

// wantText fails unless a text holds every part.
func wantText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func wantFault(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error; want %q", parts)
		return
	}
	wantText(t, err.Error(), parts...)
}
