package audit_test

import (
	"archive/zip"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"atalaya/internal/ledger"
	"atalaya/internal/testkit"
)

// members holds an unpacked archive.
type members map[string]string

func unpack(t testing.TB, archive []byte) members {
	t.Helper()
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	testkit.Must(t, err)
	m := members{}
	for _, f := range reader.File {
		file, err := f.Open()
		testkit.Must(t, err)
		content, err := io.ReadAll(file)
		testkit.Must(t, err)
		m[f.Name] = string(content)
	}
	return m
}

// pack zips the members, and whatever else the extra steps add.
func (m members) pack(t *testing.T, extra ...func(*zip.Writer) error) []byte {
	t.Helper()
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	for _, name := range slices.Sorted(maps.Keys(m)) {
		to, err := w.CreateHeader(&zip.FileHeader{Name: name})
		testkit.Must(t, err)
		_, err = io.WriteString(to, m[name])
		testkit.Must(t, err)
	}
	for _, step := range extra {
		testkit.Must(t, step(w))
	}
	testkit.Must(t, w.Close())
	return archive.Bytes()
}

func (m members) with(name, content string) members {
	changed := maps.Clone(m)
	changed[name] = content
	return changed
}

// rehashed replaces a member and then every hash, as someone might who means to pass off an edit.
func (m members) rehashed(name, content string) members {
	old, now := ledger.Hash([]byte(m[name])), ledger.Hash([]byte(content))
	entry := regexp.MustCompile(`"size": \d+,\s+"sha256": "` + old)
	changed := m.with(name, content)
	if name != "manifest.json" {
		changed["manifest.json"] = strings.ReplaceAll(entry.ReplaceAllString(m["manifest.json"], fmt.Sprintf(`"size": %d, "sha256": "%s`, len(content), now)), old, now)
	}
	_, rest, _ := strings.Cut(strings.ReplaceAll(m["SHA256SUMS"], old, now), " ")
	changed["SHA256SUMS"] = ledger.Hash([]byte(changed["manifest.json"])) + " " + rest
	return changed
}

func TestAnArchiveHoldsTheRunAndNeedsNothingElse(t *testing.T) {
	archive := firstQuarter(t).archive("Q1")
	m := unpack(t, archive)
	if m["sources/2/march.csv"] != marchCSV || !json.Valid([]byte(m["manifest.json"])) {
		t.Error("the source is not as it was received, or the manifest is not JSON")
	}
	wantText(t, m["results/indicators.csv"], "indicator,entity,date,value,note", "npl_ratio,'=B,2025-03-31,,gross_loans is zero", "npl_ratio,A,2025-03-31,0.05,")
	for name, content := range m {
		if name != "SHA256SUMS" {
			wantText(t, m["SHA256SUMS"], ledger.Hash([]byte(content))+" "+name)
		}
	}

	path := writeFile(t, "run.zip", string(archive))
	empty := t.TempDir()
	t.Chdir(empty)
	t.Setenv("TMPDIR", empty)
	wantText(t, verifyFile(t, path), "IDENTICAL: run 1 (Q1) in", "SHA-256 of the archive: "+ledger.Hash(archive))
	if left, _ := os.ReadDir(empty); len(left) > 0 {
		t.Errorf("verify left %s behind", left[0].Name())
	}
}

func TestEveryChangeToAnArchiveIsNamed(t *testing.T) {
	archive := firstQuarter(t).archive("Q1")
	m := unpack(t, archive)
	for name, content := range m {
		for _, at := range []int{0, len(content) / 2, len(content) - 1} {
			changed := []byte(content)
			changed[at] ^= 1
			wantText(t, verifyArchive(t, m.with(name, string(changed)).pack(t)), "ALTERED", name)
		}
		lacking := maps.Clone(m)
		delete(lacking, name)
		wantText(t, verifyArchive(t, lacking.pack(t)), "ALTERED", name+": this member is missing")
	}
	reader, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	testkit.Must(t, err)
	for _, f := range reader.File {
		start, err := f.DataOffset()
		testkit.Must(t, err)
		damaged := bytes.Clone(archive)
		damaged[start+int64(f.CompressedSize64/2)] ^= 0x10
		wantText(t, verifyArchive(t, damaged), "ALTERED", f.Name+": this member is damaged")
	}
	declare := func(name string, size uint64) func(*zip.Writer) error {
		return func(w *zip.Writer) error {
			_, err := w.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: size})
			return err
		}
	}
	edit := func(name, old, now string) []byte {
		return m.rehashed(name, strings.Replace(m[name], old, now, 1)).pack(t)
	}
	for want, changed := range map[string][]byte{
		"IDENTICAL":                           m.pack(t, declare("sources/", 0)),
		"../notes.txt: this member was added": m.with("../notes.txt", "x").pack(t),
		"bulletin.pdf: there are two members": m.pack(t, declare("bulletin.pdf", 0)),
		"more than the limit of 16 GB":        m.pack(t, declare("large", 17<<30)),
		"was cut short":                       archive[:len(archive)-30],
		"is not an Atalaya archive":           members{"march.csv": marchCSV}.pack(t),
		"has format 2":                        edit("manifest.json", `_format": 1`, `_format": 2`),
		`"soon" is not a date`:                edit("manifest.json", `"vintage": "2025-04-01"`, `"vintage": "soon"`),

		// With the hashes redone, only reading and computing again can tell.
		"npl_ratio of A on 2025-03-31: recorded as 0.04, and computes as 0.05": edit("results/indicators.csv", "2025-03-31,0.05,", "2025-03-31,0.04,"),
		"load 2 (march.csv): the file gives other accounts":                    edit("sources/2/march.csv", "6,3\n", "6,4\n"),
		`line 2: "x" is not a number`:                                          edit("results/indicators.csv", "2025-03-31,3,", "2025-03-31,x,"),
		"line 2: it is longer than the limit":                                  edit("results/indicators.csv", "\n", "\n"+strings.Repeat("x", 5<<20)),
	} {
		wantText(t, verifyArchive(t, changed), want)
	}
}
