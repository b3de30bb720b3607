package starter

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/settings"
	"atalaya/internal/testkit"
)

func decode(text string) error {
	file, err := settings.Parse(text)
	if err != nil {
		return err
	}
	sections, _ := analytics.Internal().Catalog()
	return file.Decode(sections...)
}

func TestAnyLineOfTheSettingsMayBeUncommented(t *testing.T) {
	sections, _ := analytics.Internal().Catalog()
	text := settingsText(sections)
	testkit.Must(t, decode(text))
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if rest, commented := strings.CutPrefix(line, "#"); commented {
			if err := decode(strings.Join(slices.Concat(lines[:i], []string{rest}, lines[i+1:]), "\n")); err != nil {
				t.Errorf("%s: %v", line, err)
			}
		}
	}
	for _, entry := range settings.Describe(sections...) {
		if !strings.Contains(text, entry.Name+" = ") {
			t.Errorf("%s is missing", entry.Key())
		}
	}
}

func TestWriteOverwritesNothing(t *testing.T) {
	sections, _ := analytics.Internal().Catalog()
	path := filepath.Join(t.TempDir(), "atalaya.toml")
	testkit.Must(t, os.WriteFile(path, []byte("seed = 7"), 0o666))
	written, kept, err := Write(path, sections)
	if content, _ := os.ReadFile(path); err != nil || len(written) == 0 || !slices.Equal(kept, []string{path}) || string(content) != "seed = 7" {
		t.Fatalf("wrote %v, kept %v, error %v", written, kept, err)
	}
	if written, _, err = Write(path, sections); err != nil || len(written) > 0 {
		t.Errorf("the second time wrote %v, error %v", written, err)
	}
}
