package table

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"atalaya/internal/testkit"
)

// zipOf packs members that are given as name, content, name, content.
func zipOf(t testing.TB, members ...string) string {
	t.Helper()
	var content bytes.Buffer
	w := zip.NewWriter(&content)
	for i := 0; i < len(members); i += 2 {
		member, err := w.CreateHeader(&zip.FileHeader{Name: members[i]})
		testkit.Must(t, err)
		_, err = member.Write([]byte(members[i+1]))
		testkit.Must(t, err)
	}
	testkit.Must(t, w.Close())
	return content.String()
}

// declaring returns a ZIP whose one member has a header and some filler.
func declaring(t *testing.T, header zip.FileHeader, content string) string {
	t.Helper()
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	header.Name, header.CompressedSize64 = "a.csv", uint64(len(content))
	member, err := w.CreateRaw(&header)
	testkit.Must(t, err)
	_, err = member.Write([]byte(content))
	testkit.Must(t, errors.Join(err, w.Close()))
	return b.String()
}

func TestMembersComeInOrderThroughInnerZIPs(t *testing.T) {
	content := zipOf(t, "z.csv", "z,1", "../../up.csv", "u,2", "in.dat", zipOf(t, `d\a.txt`, "a,3"), "note.pdf", "%PDF-1.7", "__MACOSX/._z.csv", "\x00\x05", "d/", "")
	got, err := dump(t, "whatever.bin", []byte(content), "")
	if want := "../../up.csv!!1:u|2 in.dat/d/a.txt!!1:a|3 z.csv!!1:z|1"; err != nil || strings.Join(got, " ") != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestFilesThatAreRefused(t *testing.T) {
	sound := zipOf(t, "a.csv", "1,2\n3,4\n")
	deep := zipOf(t, "2.zip", zipOf(t, "3.zip", sound))
	var many []string
	for i := range maxMembers + 1 {
		many = append(many, fmt.Sprint(i, "/"), "")
	}
	for _, c := range []struct{ name, content, fault string }{
		{"a.zip", deep, ""},
		{"a.zip", zipOf(t, "1.zip", deep), "member 1.zip/2.zip/3.zip is past the limit of 3 ZIPs"},
		{"a.zip", zipOf(t, many[2:]...), ""},
		{"a.zip", zipOf(t, many...), "limit of 20000 members"},
		{"a.zip", declaring(t, zip.FileHeader{UncompressedSize64: maxUnpacked + 1}, "1"), "limit of 2 GB"},
		{"a.zip", declaring(t, zip.FileHeader{UncompressedSize64: smallUnpacked + 1}, "1"), "limit of 200 times its size"},
		{"a.zip", declaring(t, zip.FileHeader{UncompressedSize64: 2}, "1,2\n3,4\n"), "damaged"},
		{"a.zip", declaring(t, zip.FileHeader{Flags: 1}, ""), "protected by a password"},
		{"a.zip", sound[:len(sound)-30], "a.zip is damaged or incomplete"},
		{"a.zip", strings.Replace(sound, "3,4", "3,5", 1), "member a.csv is damaged"},
		{"a.xlsx", "\x00\x01\x02\x03\x04\x05\x06\x07\x08x", "a.xlsx is damaged"},
		{"a.xls", "<html><table>", "is a web page"},
		{"a.xls", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "damaged"},
		{"a.ods", zipOf(t, "mimetype", "", "content.xml", ""), "save it as .xlsx"},
		{"a.xlsb", zipOf(t, "xl/workbook.bin", ""), "save it as .xlsx"},
		{"a.csv.gz", "\x1f\x8b\x08", "unpack it"},
	} {
		_, err := dump(t, c.name, []byte(c.content), "")
		if _, passed := errors.AsType[*NotData](err); passed || (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s gives %v; want %q", c.name, err, c.fault)
		}
	}
}

func TestFilesThatAreNotData(t *testing.T) {
	for want, content := range map[string]string{
		"a PDF": "%PDF-1.4", "a picture": "\x89PNG\r\n", "a database": "SQLite format 3\x00", "a binary file": "\x7fELF\x02\x01\x01",
		"a web page or XML": "<!DOCTYPE html>", "a document": zipOf(t, "word/document.xml", ""),
		"the archive of a run":  zipOf(t, "manifest.json", "", "SHA256SUMS", ""),
		"a bulletin's workbook": zipOf(t, "xl/workbook.xml", "", "docProps/core.xml", "<p><keywords>Atalaya bulletin</keywords></p>"),
	} {
		_, err := dump(t, "a", []byte(content), "")
		if got, ok := errors.AsType[*NotData](err); !ok || got.What != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestAFileIsRefusedForItsSizeUnread(t *testing.T) {
	start := strings.NewReader(strings.Repeat("1,2\n", 300))
	if _, err := Screen("a.csv", start, maxFileSize); err != nil {
		t.Error(err)
	}
	if _, err := Screen("a.csv", start, maxFileSize+1); err == nil || !strings.Contains(err.Error(), "limit of 2 GB") {
		t.Errorf("got %v", err)
	}
}

func FuzzOpen(f *testing.F) {
	f.Add([]byte("sep=;\r\n\"a\"\"\";\xf1\n"))
	f.Add([]byte("\xff\xfea\x00,\x00"))
	f.Add([]byte(zipOf(f, "a.csv", "1,2")))
	f.Fuzz(func(t *testing.T, content []byte) {
		file, err := Open(t.Context(), "a.csv", bytes.NewReader(content), int64(len(content)), "")
		if err == nil {
			checkRows(t, file)
		}
	})
}

func checkRows(t *testing.T, file *File) {
	t.Helper()
	for _, table := range file.Tables {
		for row, err := range table.Rows(t.Context()) {
			if joined := strings.Join(texts(row), ""); err == nil && (row.Number < 1 || joined == "" || strings.ToValidUTF8(joined, "") != joined) {
				t.Fatalf("row %d is %q", row.Number, texts(row))
			}
		}
	}
}
