package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"atalaya/internal/safefile"
)

// checkOutput refuses an output path that is the warehouse under any name, one of its
// side files, or the settings. It also finds a missing folder before any work is done.
func (g *globals) checkOutput(path string) error {
	for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
		if sameFile(path, g.warehousePath()+suffix) {
			return fmt.Errorf("%s is the warehouse; choose another name for the output", path)
		}
	}
	if settings := g.settingsPath(); settings != "" && sameFile(path, settings) {
		return fmt.Errorf("%s holds the settings; choose another name for the output", path)
	}
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return fmt.Errorf("cannot write %s: there is no folder %s; create it, or choose one that exists", path, filepath.Dir(path))
	}
	return nil
}

// writeOutput writes the file that -o names. A failure leaves the old file as it was.
func (g *globals) writeOutput(path string, fill func(io.Writer) error) error {
	if err := g.checkOutput(path); err != nil {
		return err
	}
	return safefile.Write(path, fill)
}

func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	if errA == nil && errB == nil {
		return os.SameFile(infoA, infoB)
	}
	// One does not exist yet, so compare the names within their folders.
	dirA, dirB := filepath.Dir(a), filepath.Dir(b)
	return filepath.Base(a) == filepath.Base(b) && (dirA == dirB || dirA != a && dirB != b && sameFile(dirA, dirB))
}
