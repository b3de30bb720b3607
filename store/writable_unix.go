//go:build unix

package store

import (
	"errors"
	"path/filepath"

	"golang.org/x/sys/unix"
)

// writable reports whether this user may change the file and create others beside it.
func writable(path string) bool {
	err := unix.Access(path, unix.W_OK)
	return (err == nil || errors.Is(err, unix.ENOENT)) && unix.Access(filepath.Dir(path), unix.W_OK) == nil
}
