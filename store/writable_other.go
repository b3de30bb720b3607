//go:build !unix

package store

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// writable reports whether this user may change the file and create others
// beside it. On Windows the only sure way to know is to try.
func writable(path string) bool {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err == nil {
		_ = file.Close()
	} else if !errors.Is(err, fs.ErrNotExist) {
		return false
	}
	probe, err := os.CreateTemp(filepath.Dir(path), ".atalaya-*.tmp")
	if err != nil {
		return false
	}
	_ = probe.Close()
	return os.Remove(probe.Name()) == nil
}

// hasRoom reports whether the file's disk has so many more bytes. Windows sets
// them aside when a file is extended. In doubt it says yes.
func hasRoom(path string, _, more int64) bool {
	probe, err := os.CreateTemp(filepath.Dir(path), ".atalaya-*.tmp")
	if err != nil {
		return true
	}
	err = probe.Truncate(more)
	_ = probe.Close()
	_ = os.Remove(probe.Name())
	return err == nil
}
