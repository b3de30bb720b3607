// Package tamper lets tests treat a warehouse of their own as a user's SQL tool would.
package tamper

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/testkit"
)

// Connect opens a file with none of the program's precautions.
func Connect(t testing.TB, path string) *sqlx.DB {
	t.Helper()
	db, err := sqlx.Open("sqlite", path)
	testkit.Must(t, err)
	t.Cleanup(func() { _ = db.Close() })
	return db
}

// Alter runs statements with the schema's triggers out of the way, and then
// puts the triggers back. It fails the test if no row changes.
func Alter(t testing.TB, path, statements string) {
	t.Helper()
	db := Connect(t, path)
	var triggers struct{ Drop, Create string }
	testkit.Must(t, db.Get(&triggers, `
		SELECT group_concat('DROP TRIGGER ' || name, ';') AS "drop", group_concat(sql, ';') AS "create"
		FROM sqlite_schema WHERE type = 'trigger'`))
	var changes int
	testkit.Must(t, db.Get(&changes, "BEGIN;"+triggers.Drop+";"+statements+";"+triggers.Create+"; COMMIT; SELECT total_changes()"))
	if changes == 0 {
		t.Fatalf("no row was changed by %s", statements)
	}
	testkit.Must(t, db.Close())
}

// Copy returns the path of a copy of a file, alone in a new folder.
func Copy(t testing.TB, path string) string {
	t.Helper()
	from, err := os.Open(path)
	testkit.Must(t, err)
	defer func() { _ = from.Close() }()
	to, err := os.Create(filepath.Join(t.TempDir(), filepath.Base(path)))
	testkit.Must(t, err)
	_, err = io.Copy(to, from)
	testkit.Must(t, err)
	testkit.Must(t, to.Close())
	return to.Name()
}

// Sound fails the test unless a warehouse passes SQLite's own check.
func Sound(t testing.TB, path string) {
	t.Helper()
	db := Connect(t, path)
	var answer string
	testkit.Must(t, db.Get(&answer, "PRAGMA integrity_check"))
	testkit.Must(t, db.Close())
	if answer != "ok" {
		t.Fatalf("integrity_check says %s", answer)
	}
}

// Alone fails the test if a warehouse has side files.
func Alone(t testing.TB, path string) {
	t.Helper()
	for _, suffix := range []string{"-wal", "-shm", "-journal"} {
		if _, err := os.Stat(path + suffix); err == nil {
			t.Errorf("%s was left beside the warehouse", filepath.Base(path)+suffix)
		}
	}
}
