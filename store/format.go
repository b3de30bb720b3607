package store

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/jmoiron/sqlx"

	"atalaya"
)

const applicationID = 0x41544C59 // "ATLY"

// checkHeader refuses a file that is not a warehouse before SQLite opens it,
// since SQLite may recover or lock a database that it merely reads.
func checkHeader(path string, size int64) error {
	if register(absolute(path), 0) > 0 {
		// On Unix, closing any descriptor of a file drops the process's locks on it.
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var header [100]byte
	n, _ := io.ReadFull(file, header[:])
	switch {
	case string(header[:16]) != "SQLite format 3\x00":
		return notWarehouse(path)
	case n < len(header):
		return damaged(path)
	}
	if err := checkFormat(path, int(binary.BigEndian.Uint32(header[68:])), int(binary.BigEndian.Uint32(header[60:]))); err != nil {
		return err
	}
	// SQLite notices missing pages, but would fill the end of a page that was cut short with zeros.
	const smallestPage = 512
	pageSize := max(smallestPage, int64(binary.BigEndian.Uint16(header[16:])))
	if size%pageSize != 0 && !hasSideFile(path, "-wal") && !hasSideFile(path, "-journal") {
		return damaged(path)
	}
	return nil
}

func hasSideFile(path, suffix string) bool {
	_, err := os.Stat(absolute(path) + suffix)
	return err == nil
}

func checkFormat(path string, application, format int) error {
	if application != applicationID || format < 1 {
		return notWarehouse(path)
	}
	if format > currentFormat() {
		return fmt.Errorf("%s has format %d, and this version of Atalaya reads up to format %d; install a newer version", path, format, currentFormat())
	}
	return nil
}

func notWarehouse(path string) error {
	return fmt.Errorf("%s is not an Atalaya warehouse, and was left untouched; name another file with --db", path)
}

// identity is what a file says of itself.
type identity struct{ Application, Format, Objects int }

func (i *identity) read(ctx context.Context, q sqlx.QueryerContext) error {
	return sqlx.GetContext(ctx, q, i, `
		SELECT application_id AS application, user_version AS format, (SELECT count(*) FROM sqlite_schema) AS objects
		FROM pragma_application_id, pragma_user_version`)
}

func (i *identity) outdated() bool {
	return i.Application == applicationID && i.Format >= 1 && i.Format < currentFormat()
}

// prepare creates the schema in an empty file, upgrades an earlier format, and refuses any other.
func (w *Warehouse) prepare(ctx context.Context) error {
	var file identity
	if err := whenFree(ctx, func() error { return file.read(ctx, w.db) }); err != nil {
		return err
	}
	if w.access != writing && file.outdated() {
		return w.readUpgradedCopy(ctx)
	}
	if w.access == writing && (file.Objects == 0 || file.outdated()) {
		if err := w.write(ctx, func(tx *sqlx.Tx) error { return bringUpToDate(ctx, tx, &file) }); err != nil {
			return err
		}
	}
	if err := checkFormat(w.path, file.Application, file.Format); err != nil || w.access != writing {
		return err
	}
	// WAL lets readers work during a load. It comes after the schema so that
	// the file's own header names it a warehouse from the start.
	return whenFree(ctx, func() error {
		_, err := w.db.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		return err
	})
}

// bringUpToDate looks at the file again now that it holds the lock, since another program may have been first.
func bringUpToDate(ctx context.Context, tx *sqlx.Tx, file *identity) error {
	err := file.read(ctx, tx)
	switch {
	case err != nil:
	case file.Objects == 0:
		err = createSchema(ctx, tx)
	case file.outdated():
		err = migrate(ctx, tx, file.Format)
	}
	if err != nil {
		return err
	}
	return file.read(ctx, tx)
}

func createSchema(ctx context.Context, tx *sqlx.Tx) error {
	marks := fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d;", applicationID, currentFormat())
	if _, err := tx.ExecContext(ctx, atalaya.Schema()+marks); err != nil {
		return err
	}
	return addItems(ctx, tx)
}

var openFiles = struct {
	sync.Mutex
	count map[string]int
}{count: map[string]int{}}

// register changes, and returns, the number of handles that this process has on a file, named by its absolute path.
func register(path string, change int) int {
	openFiles.Lock()
	defer openFiles.Unlock()
	n := openFiles.count[path] + change
	if openFiles.count[path] = n; n == 0 {
		delete(openFiles.count, path)
	}
	return n
}

// absolute follows links too, since SQLite keeps its side files beside the file itself.
func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		path = full
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if dir, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(dir, filepath.Base(path))
	}
	return path
}
