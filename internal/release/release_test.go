package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"io/fs"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"atalaya/internal/testkit"
)

func TestArchivesKeepContentAndModeButNotTheTime(t *testing.T) {
	manual, err := readManual(fstest.MapFS{
		"README.md": {}, "docs/methods/ieb.md": {Data: []byte("índice")}, "docs/.DS_Store": {}, "go.mod": {},
	})
	testkit.Must(t, err)
	members := append([]member{{"atalaya", []byte("program"), 0o755}}, manual...)
	var zipped, tarred bytes.Buffer
	testkit.Must(t, packZip(&zipped, "v1", members))
	testkit.Must(t, packTar(&tarred, "v1", members))

	unzipped, err := zip.NewReader(bytes.NewReader(zipped.Bytes()), int64(zipped.Len()))
	testkit.Must(t, err)
	page, err := fs.ReadFile(unzipped, "v1/docs/methods/ieb.md")
	if err != nil || string(page) != "índice" || len(unzipped.File) != 3 || !unzipped.File[0].Modified.Equal(modified) {
		t.Errorf("the ZIP has %d files, and the page is %q (%v)", len(unzipped.File), page, err)
	}
	stream, err := gzip.NewReader(&tarred)
	testkit.Must(t, err)
	first, err := tar.NewReader(stream).Next()
	if err != nil || first.Name != "v1/atalaya" || first.Mode != 0o755 || !first.ModTime.Equal(modified) || !stream.ModTime.IsZero() {
		t.Errorf("the tar file begins with %+v (%v)", first, err)
	}
}

func TestEveryModuleInTheProgramHasItsNotice(t *testing.T) {
	root := testkit.Root(t)
	notices, err := target{runtime.GOOS, runtime.GOARCH}.notices(t.Context(), root)
	if err != nil && strings.Contains(err.Error(), "toolchain") {
		t.Skip(err)
	}
	testkit.Must(t, err)
	for _, work := range []string{"Go: LICENSE", "modernc.org/sqlite v", "github.com/spf13/cobra v", "Apache License"} {
		if !bytes.Contains(notices, []byte(work)) {
			t.Errorf("the notices lack %q", work)
		}
	}
	if bytes.Contains(notices, []byte(root)) || bytes.Contains(notices, []byte("pgregory.net/rapid")) {
		t.Error("the notices name this machine's folder, or a module that only tests use")
	}
}
