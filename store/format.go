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
	"atalaya/internal/catalog"
)

const (
	applicationID = 0x41544C59 // "ATLY"
	formatVersion = 1
)

// checkHeader refuses a file that is not a warehouse before SQLite opens it,
// since SQLite may recover or lock a database that it merely reads.
func checkHeader(path string) error {
	if register(path, 0) > 0 {
		// On Unix, closing any descriptor of a file drops the process's locks on it.
		return nil
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	var header [100]byte
	if _, err := io.ReadFull(file, header[:]); err != nil || string(header[:16]) != "SQLite format 3\x00" {
		return notWarehouse(path)
	}
	return checkFormat(path, int(binary.BigEndian.Uint32(header[68:])), int(binary.BigEndian.Uint32(header[60:])))
}

func checkFormat(path string, application, format int) error {
	if application != applicationID || format < 1 {
		return notWarehouse(path)
	}
	if format > formatVersion {
		return fmt.Errorf("%s has format %d, and this version of Atalaya reads up to format %d; install a newer version", path, format, formatVersion)
	}
	return nil
}

func notWarehouse(path string) error {
	return fmt.Errorf("%s is not an Atalaya warehouse, and was left untouched; name another file with --db", path)
}

// prepare creates the schema in an empty file, and checks the format of any other.
func (w *Warehouse) prepare(ctx context.Context) error {
	var state struct{ Application, Format, Objects int }
	read := func(q sqlx.QueryerContext) error {
		return sqlx.GetContext(ctx, q, &state, `
			SELECT application_id AS application, user_version AS format, (SELECT count(*) FROM sqlite_schema) AS objects
			FROM pragma_application_id, pragma_user_version`)
	}
	if err := whenFree(ctx, func() error { return read(w.db) }); err != nil {
		return err
	}
	if state.Objects == 0 && w.access == writing {
		err := w.write(ctx, func(tx *sqlx.Tx) error {
			// Another program may have been first.
			if err := read(tx); err != nil || state.Objects > 0 {
				return err
			}
			if err := createSchema(ctx, tx); err != nil {
				return err
			}
			return read(tx)
		})
		if err != nil {
			return err
		}
	}
	if err := checkFormat(w.path, state.Application, state.Format); err != nil || w.access != writing {
		return err
	}
	// WAL lets readers work during a load. It comes after the schema so that
	// the file's own header names it a warehouse from the start.
	return whenFree(ctx, func() error {
		_, err := w.db.ExecContext(ctx, "PRAGMA journal_mode = WAL")
		return err
	})
}

func createSchema(ctx context.Context, tx *sqlx.Tx) error {
	identity := fmt.Sprintf("PRAGMA application_id = %d; PRAGMA user_version = %d;", applicationID, formatVersion)
	if _, err := tx.ExecContext(ctx, atalaya.Schema()+identity); err != nil {
		return err
	}
	items := newInserter(ctx, tx, "items", 7)
	for item := range catalog.ItemCount {
		d := item.Describe()
		items.add(d.Name, int64(item), int64(item.Bit()), string(d.Class), string(d.Unit), string(d.Riskier), d.Definition)
	}
	return items.close()
}

var openFiles = struct {
	sync.Mutex
	count map[string]int
}{count: map[string]int{}}

// register changes, and returns, the number of handles that this process has on a file.
func register(path string, change int) int {
	openFiles.Lock()
	defer openFiles.Unlock()
	path = absolute(path)
	n := openFiles.count[path] + change
	if openFiles.count[path] = n; n == 0 {
		delete(openFiles.count, path)
	}
	return n
}

func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}
