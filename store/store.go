// Package store keeps the warehouse: one SQLite file of append-only loads and
// immutable runs. It is the only package that opens SQLite.
//
// Other programs open a Warehouse and hand it to the packages etl, analytics
// and reports, or query it.
package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/jmoiron/sqlx"
	_ "modernc.org/sqlite" // the driver

	"atalaya/internal/ledger"
)

// Warehouse is an open warehouse file.
type Warehouse struct {
	path    string
	file    string // the path made absolute, with links followed
	db      *sqlx.DB
	access  access
	created bool        // the file did not exist before this handle
	frozen  fs.FileInfo // the file as it was, if it is read without locks
	scratch string      // the folder of the upgraded copy that is read in place of an earlier format
	now     func() time.Time
}

type access int

const (
	writing access = iota
	reading
	// readingFrozen reads without SQLite's side files, where they cannot be created.
	readingFrozen
)

// Open opens an existing warehouse for reading. It never creates or changes one:
// one of an earlier format is read through an upgraded temporary copy.
func Open(ctx context.Context, path string) (*Warehouse, error) {
	mode := reading
	if !hasSideFile(path, "-wal") && !writable(absolute(path)) {
		mode = readingFrozen
	}
	return open(ctx, path, mode, false)
}

// OpenForWriting opens an existing warehouse for loads, retractions and runs,
// and upgrades one of an earlier format.
func OpenForWriting(ctx context.Context, path string) (*Warehouse, error) {
	return open(ctx, path, writing, false)
}

// Create is OpenForWriting, but creates the warehouse if there is none. One
// that is closed without having received a load is removed again.
func Create(ctx context.Context, path string) (*Warehouse, error) {
	return open(ctx, path, writing, true)
}

func open(ctx context.Context, path string, mode access, create bool) (*Warehouse, error) {
	w := &Warehouse{path: path, file: absolute(path), access: mode, now: time.Now}
	// A program that was killed while creating the file leaves a journal, which only a writer can undo.
	if hasSideFile(path, "-journal") && mode == reading && isOursOrEmpty(path) {
		removeSideFiles(path)
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && create:
		w.created = true
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("there is no warehouse at %s; run \"atalaya load\" first, or name one with --db", path)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a file; give --db the name of a warehouse, such as atalaya.db", path)
	case info.Size() == 0 && !create:
		return nil, fmt.Errorf("%s is empty, and so not an Atalaya warehouse yet; run \"atalaya load\" first, or name another with --db", path)
	case info.Size() > 0:
		if err := checkHeader(path, info.Size()); err != nil {
			return nil, err
		}
	}
	if mode == writing && !writable(w.file) {
		return nil, fmt.Errorf("cannot write to %s: the file or its folder is read-only, or the folder does not exist", path)
	}
	if mode == readingFrozen {
		w.frozen = info
	}
	if w.db, err = sqlx.Open("sqlite", dsn(path, mode)); err != nil {
		return nil, err
	}
	register(w.file, +1)
	if err := w.prepare(ctx); err != nil {
		_ = w.Close()
		return nil, w.explain(err)
	}
	return w, nil
}

func isOursOrEmpty(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && (info.Size() == 0 || checkHeader(path, info.Size()) == nil)
}

// dsn holds the pragmas, so that every pooled connection gets them.
func dsn(path string, mode access) string {
	query := url.Values{"_pragma": {"busy_timeout(500)", "trusted_schema(1)"}}
	switch mode {
	case writing:
		query.Add("_pragma", "synchronous(FULL)")
		query.Add("_pragma", "recursive_triggers(1)")
		query.Set("_txlock", "immediate")
	case reading:
		query.Set("mode", "ro")
	case readingFrozen:
		query.Set("mode", "ro")
		query.Set("immutable", "1")
	}
	return fileURI(path, query)
}

func fileURI(path string, query url.Values) string {
	name := filepath.ToSlash(absolute(path))
	if !strings.HasPrefix(name, "/") {
		name = "/" + name // a Windows drive
	}
	return (&url.URL{Scheme: "file", Path: name, RawQuery: query.Encode()}).String()
}

// Path returns the file's path as it was given.
func (w *Warehouse) Path() string { return w.path }

// Internal serves the other packages of this module. What it returns may change in any release.
func (w *Warehouse) Internal() ledger.Books { return books{w, ledgerReader{w}} }

// books implements ledger.Books.
type books struct {
	*Warehouse
	ledgerReader
}

// Close closes the warehouse. Unless another program has it open, it is then
// one file that is safe to copy.
func (w *Warehouse) Close() error {
	defer register(w.file, -1)
	unused := w.created && w.unused()
	err := w.db.Close()
	if w.scratch != "" {
		_ = os.RemoveAll(w.scratch)
	}
	switch {
	case unused:
		_ = os.Remove(w.file)
	case w.access == reading:
		removeSideFiles(w.path)
	case w.access == readingFrozen:
		if now, statErr := os.Stat(w.path); statErr == nil && !now.ModTime().Equal(w.frozen.ModTime()) {
			return fmt.Errorf("%s changed while it was being read; disregard the output and try again", w.path)
		}
	}
	return w.explain(err)
}

// unused reports whether the warehouse has no load and no other user.
func (w *Warehouse) unused() bool {
	if info, err := os.Stat(w.path); err == nil && info.Size() == 0 {
		return true
	}
	var loads int
	if w.db.Get(&loads, "SELECT count(*) FROM load_log") != nil || loads > 0 {
		return false
	}
	// Only the sole connection to a file can take it out of WAL mode.
	w.db.SetMaxIdleConns(1)
	var mode string
	return w.db.Get(&mode, "PRAGMA journal_mode = DELETE") == nil && mode == "delete"
}

// removeSideFiles has SQLite remove its -wal and -shm files, which it does
// when the last connection to close is one that could write.
func removeSideFiles(path string) {
	if !writable(absolute(path)) {
		return
	}
	if db, err := sqlx.Open("sqlite", fileURI(path, url.Values{"mode": {"rw"}, "_pragma": {"busy_timeout(500)"}})); err == nil {
		_, _ = db.Exec("PRAGMA user_version")
		_ = db.Close()
	}
}

func (w *Warehouse) timestamp() string { return w.now().UTC().Format(time.RFC3339) }
