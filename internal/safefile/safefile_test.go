package safefile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAFailureKeepsTheOldFileAndLeavesNoOther(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "boletín 2025.pdf")
	write := func(text string, failure error) error {
		return Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, strings.Repeat(text, 1<<16))
			return errors.Join(err, failure)
		})
	}
	if err := errors.Join(write("first", nil), write("old", nil)); err != nil {
		t.Fatal(err)
	}
	if write("new", errors.New("halfway")) == nil {
		t.Error("the failure was lost")
	}
	content, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(dir)
	if string(content) != strings.Repeat("old", 1<<16) || len(entries) != 1 {
		t.Errorf("the folder has %v, and the file begins %.6q", entries, content)
	}
}

func TestErrorsNameTheFileAskedFor(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "absent", "out.pdf")} {
		err := Write(path, func(io.Writer) error { return nil })
		if err == nil || !strings.Contains(err.Error(), path) || strings.Contains(err.Error(), ".tmp") {
			t.Errorf("writing %s: %v", path, err)
		}
	}
}
