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

// hasRoom reports whether the file may grow to size, and its disk has so many more bytes. In doubt it says yes.
func hasRoom(path string, size, more int64) bool {
	var (
		limit unix.Rlimit
		disk  unix.Statfs_t
	)
	if unix.Getrlimit(unix.RLIMIT_FSIZE, &limit) == nil && float64(limit.Cur) < float64(size) {
		return false
	}
	if unix.Statfs(path, &disk) != nil || disk.Blocks == 0 {
		return true
	}
	free := float64(disk.Bavail)
	if unix.Geteuid() == 0 {
		free = float64(disk.Bfree)
	}
	return free*float64(disk.Bsize) >= float64(more)
}
