// Package demo simulates a synthetic economy from a fixed seed, and writes it
// as the input files and settings that a user would have.
package demo

import (
	"bytes"
	_ "embed" // for the notice
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"atalaya/internal/safefile"
)

// The names of the demo's settings, warehouse and bulletin within its folder.
const (
	SettingsName  = "atalaya.toml"
	WarehouseName = "atalaya.db"
	BulletinName  = "bulletin.pdf"
)

// noticeName is the file that tells the story, and marks a folder as the demo's.
const noticeName = "SYNTHETIC.txt"

//go:embed story.txt
var notice []byte

func generate() ([]file, error) {
	e, in := simulate(), &inputs{}
	for _, part := range []func(*economy, *inputs){bankingInputs, marketInputs, companyInputs, liquidityInputs} {
		part(e, in)
	}
	settingsFile, err := in.settingsFile()
	return append([]file{{noticeName, notice}, settingsFile}, in.files...), err
}

// Write puts the inputs and settings in dir, and overwrites nothing. It
// refuses a folder in which the demo's names are taken, unless an earlier demo
// took them; then it returns those of its files that have been edited since.
func Write(dir string) (edited []string, err error) {
	files, err := generate()
	if err != nil {
		return nil, err
	}
	if err := checkFolder(dir, files); err != nil {
		return nil, err
	}
	for _, f := range files {
		path := filepath.Join(dir, filepath.FromSlash(f.path))
		old, err := os.ReadFile(path)
		if errors.Is(err, fs.ErrNotExist) {
			err = f.create(path)
		} else if !bytes.Equal(old, f.content) {
			edited = append(edited, path)
		}
		if err != nil {
			return nil, err
		}
	}
	return edited, nil
}

func (f file) create(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return fmt.Errorf("%w; name a folder that you may write to", err)
	}
	return safefile.Write(path, func(to io.Writer) error {
		_, err := to.Write(f.content)
		return err
	})
}

func checkFolder(dir string, files []file) error {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return fmt.Errorf("%s is a file; name a new folder for the demo", dir)
	}
	title, _, _ := bytes.Cut(notice, []byte("\n"))
	if old, _ := os.ReadFile(filepath.Join(dir, noticeName)); bytes.HasPrefix(old, title) {
		return nil
	}
	for _, f := range append([]file{{path: WarehouseName}, {path: BulletinName}}, files...) {
		path := filepath.Join(dir, filepath.FromSlash(f.path))
		if _, err := os.Lstat(path); err == nil {
			return fmt.Errorf("%s exists and is not the demo's; name a new folder, as in \"atalaya demo my-demo\"", path)
		}
	}
	return nil
}
