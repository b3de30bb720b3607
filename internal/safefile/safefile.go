// Package safefile writes output files so that a failure leaves the old file as it was.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write fills a temporary file beside path and then renames it to path.
func Write(path string, fill func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it is a folder or a device; give the name of a file", path)
	}
	temporary := filepath.Join(filepath.Dir(path), ".atalaya-"+rand.Text()+".tmp")
	file, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w; choose a folder that exists and that you may write to", path, cause(err))
	}
	defer func() {
		_ = file.Close()
		_ = os.Remove(temporary)
	}()

	buffer := bufio.NewWriterSize(named{file, path}, 1<<16)
	if err := fill(buffer); err != nil {
		return err
	}
	if err := buffer.Flush(); err != nil {
		return err
	}
	if err := errors.Join(file.Sync(), file.Close()); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cause(err))
	}
	if err := os.Rename(temporary, path); err != nil {
		return fmt.Errorf("cannot replace %s: %w; if it is open in another program, close it and try again", path, cause(err))
	}
	return nil
}

// named reports a failed write under the name that the user asked for.
type named struct {
	io.Writer
	path string
}

func (n named) Write(p []byte) (int, error) {
	written, err := n.Writer.Write(p)
	if err != nil {
		err = fmt.Errorf("cannot write %s: %w", n.path, cause(err))
	}
	return written, err
}

// cause strips the temporary file's name from an error.
func cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if e, ok := errors.AsType[*os.LinkError](err); ok {
		return e.Err
	}
	return err
}
