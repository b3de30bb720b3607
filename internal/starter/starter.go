// Package starter writes what a new project begins with: commented settings and input templates.
package starter

import (
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"atalaya/internal/safefile"
	"atalaya/internal/settings"
)

//go:embed templates
var templates embed.FS

// InputFolder is where the settings expect the files to load, beside the settings file.
const InputFolder = "inputs"

// CodePrefix begins the code of every entity in the templates.
const CodePrefix = "SYNTHETIC-"

// Write creates the settings file, and the folders of inputs and of templates
// beside it. It returns the files that it wrote, and those that were there already.
func Write(settingsPath string, sections []settings.Section) (written, kept []string, err error) {
	dir := filepath.Dir(settingsPath)
	create := func(path string, content []byte) error {
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			kept = append(kept, path)
			return err
		}
		written = append(written, path)
		return safefile.Write(path, func(to io.Writer) error {
			_, err := to.Write(content)
			return err
		})
	}
	for _, name := range []string{InputFolder, "templates"} {
		if err := os.MkdirAll(filepath.Join(dir, name), 0o777); err != nil {
			return nil, nil, fmt.Errorf("%w; start in an empty folder that you may write to", err)
		}
	}
	if err := create(settingsPath, []byte(settingsText(sections))); err != nil {
		return nil, nil, err
	}
	err = fs.WalkDir(templates, "templates", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := templates.ReadFile(name)
		if err != nil {
			return err
		}
		return create(filepath.Join(dir, filepath.FromSlash(name)), content)
	})
	return written, kept, err
}

// IsTemplate reports whether a file with this SHA-256 is a template as Write left it.
func IsTemplate(digest string) bool { return templateDigests()[digest] }

var templateDigests = sync.OnceValue(func() map[string]bool {
	digests := map[string]bool{}
	names, _ := fs.Glob(templates, "templates/*")
	for _, name := range names {
		content, _ := templates.ReadFile(name)
		digests[fmt.Sprintf("%x", sha256.Sum256(content))] = true
	}
	return digests
})
