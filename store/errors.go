package store

import (
	"context"
	"errors"
	"fmt"

	"modernc.org/sqlite"
	sqlite3 "modernc.org/sqlite/lib"
)

func resultCode(err error) int {
	if e, ok := errors.AsType[*sqlite.Error](err); ok {
		return e.Code() & 0xff
	}
	return sqlite3.SQLITE_OK
}

func isBusy(err error) bool { return resultCode(err) == sqlite3.SQLITE_BUSY }

func damaged(path string) error {
	return fmt.Errorf("%s is damaged or incomplete; restore it from a copy, or load the sources into a new warehouse", path)
}

func diskFull(path string) error {
	return fmt.Errorf("the disk that holds %s, or the temporary folder, is full; nothing was stored. Free some space and try again", path)
}

// explain turns SQLite's reports of trouble with the file into what a user can act on.
func (w *Warehouse) explain(err error) error {
	switch resultCode(err) {
	case sqlite3.SQLITE_BUSY:
		return fmt.Errorf("another program is writing to %s; try again when it has finished", w.path)
	case sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB:
		return damaged(w.path)
	case sqlite3.SQLITE_FULL:
		return diskFull(w.path)
	case sqlite3.SQLITE_IOERR:
		return fmt.Errorf("the disk failed, or ran out of space, while working on %s; nothing was stored (%s)", w.path, err.Error())
	case sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY:
		return fmt.Errorf("cannot open %s for this command; check the permissions of the file and its folder (%s)", w.path, err.Error())
	case sqlite3.SQLITE_INTERRUPT:
		return context.Canceled
	}
	return err
}
