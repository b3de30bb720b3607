package audit

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"io"
	"math"
	"strings"
	"testing"

	"atalaya/internal/ledger"
	"atalaya/internal/result"
	"atalaya/internal/testkit"
)

// FuzzArchive gives the reader manifests that pass their hash, and results of any shape. It must not panic.
func FuzzArchive(f *testing.F) {
	f.Add(`{"atalaya_archive_format":1,"run":{"period":"2025-03-31"},"loads":[]}`, "indicator,entity,date,value,note\nroa,A,2025-03-31,1,\n")
	f.Add(`{"atalaya_archive_format":1,"run":{"period":"2025-03-31"},"loads":[{"number":1,"vintage":"2025-04-01","member":"x"}]}`, `"`)
	f.Fuzz(func(t *testing.T, manifestText, results string) {
		var m manifest
		_ = json.Unmarshal([]byte(manifestText), &m)
		var archive bytes.Buffer
		w := zip.NewWriter(&archive)
		for name, content := range map[string]string{
			manifestMember: manifestText, sumsMember: m.sums(ledger.Hash([]byte(manifestText))), settingsMember: "", indicatorsMember: results,
		} {
			to, err := w.CreateHeader(&zip.FileHeader{Name: name})
			testkit.Must(t, err)
			_, err = io.WriteString(to, content)
			testkit.Must(t, err)
		}
		testkit.Must(t, w.Close())
		a, err := openArchive(t.Context(), bytes.NewReader(archive.Bytes()), int64(archive.Len()))
		if err != nil {
			return
		}
		if e, err := a.evidence(); err == nil {
			for v, err := range e.values {
				if err == nil && math.IsInf(v.value, 0) {
					t.Errorf("%v was read as a result", v)
				}
			}
		}
	})
}

// FuzzResultsComeBack checks that any code and any number survive an archive's CSV.
func FuzzResultsComeBack(f *testing.F) {
	for _, text := range []string{"A", "=1+1", "'=1", "'", " -x", "a,\"b\"\nc", "a\r\nb", `\r`, "\xff"} {
		f.Add(text, 0.1+0.2)
	}
	f.Add("", 5e-324)
	f.Fuzz(func(t *testing.T, text string, number float64) {
		want := value{result.Key{Indicator: "roa", Entity: text, Date: "2025-03-31"}, finiteOrNaN(number), text}
		var file strings.Builder
		testkit.Must(t, writeValues(&file, func(yield func(value, error) bool) { yield(want, nil) }))
		rows := 0
		for got, err := range readValues(func(string) (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(file.String())), nil }) {
			testkit.Must(t, err)
			if rows++; got.Key != want.Key || got.note != text || !(move{before: want.value, after: got.value}).same() {
				t.Errorf("wrote %+v, read %+v", want, got)
			}
		}
		if rows != 1 {
			t.Errorf("read %d rows", rows)
		}
	})
}
