package store

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"sync"

	"github.com/jmoiron/sqlx"

	"atalaya"
	"atalaya/internal/catalog"
)

// migrations holds, in order, the SQL that takes the tables from each format
// to the next: the first leads from format 1 to format 2. Once a format is
// released, every change to schema.sql or to the items needs an entry here,
// even an empty one. An entry deals with tables and indexes alone, since
// migrate makes the views, the triggers and the items anew. It must leave
// the results of seals.sql as they were.
var migrations []string

func currentFormat() int { return 1 + len(migrations) }

// migrate brings the tables from an earlier format to the current one, within the caller's transaction.
func migrate(ctx context.Context, tx *sqlx.Tx, from int) error {
	objects := viewsAndTriggers()
	// Users' own views stay. Triggers go, as they would stop a migration from moving rows.
	var script []string
	err := tx.SelectContext(ctx, &script, `SELECT printf('DROP TRIGGER "%w"', name) FROM sqlite_schema WHERE type = 'trigger'`)
	if err != nil {
		return err
	}
	for _, object := range objects {
		script = append(script, fmt.Sprintf("DROP %s IF EXISTS %s", object.kind, object.name))
	}
	// Otherwise a user's view on one of ours would stop a table from being renamed.
	script = append(script, "PRAGMA legacy_alter_table = ON")
	script = append(script, migrations[from-1:]...)
	script = append(script, "PRAGMA legacy_alter_table = OFF", "DELETE FROM items", fmt.Sprint("PRAGMA user_version = ", currentFormat()))
	for _, object := range objects {
		script = append(script, object.sql)
	}
	for _, statement := range script {
		if _, err := tx.ExecContext(ctx, statement); err != nil {
			return fmt.Errorf("upgrading the warehouse from format %d failed, and left it as it was: %w", from, err)
		}
	}
	return addItems(ctx, tx)
}

type schemaObject struct{ kind, name, sql string }

var objectPattern = regexp.MustCompile(`(?ms)^CREATE (VIEW|TRIGGER) (\w+) .*?;$`)

// viewsAndTriggers returns those of schema.sql, each of which has a semicolon at the end of its last line only.
var viewsAndTriggers = sync.OnceValue(func() []schemaObject {
	var objects []schemaObject
	for _, match := range objectPattern.FindAllStringSubmatch(atalaya.Schema(), -1) {
		objects = append(objects, schemaObject{match[1], match[2], match[0]})
	}
	return objects
})

func addItems(ctx context.Context, tx *sqlx.Tx) error {
	items := newInserter(ctx, tx, "items", 7)
	for item := range catalog.ItemCount {
		d := item.Describe()
		items.add(d.Name, int64(item), int64(item.Bit()), string(d.Class), string(d.Unit), string(d.Riskier), d.Definition)
	}
	return items.close()
}

// readUpgradedCopy serves a reader of an earlier format from a temporary copy,
// since reading never changes the file, which may be read-only.
func (w *Warehouse) readUpgradedCopy(ctx context.Context) (err error) {
	if w.scratch, err = os.MkdirTemp("", "atalaya-"); err != nil {
		return err
	}
	path := filepath.Join(w.scratch, "upgraded.db")
	if _, err := w.db.ExecContext(ctx, "VACUUM INTO ?", path); err != nil {
		return err
	}
	upgraded, err := OpenForWriting(ctx, path)
	if err != nil {
		return err
	}
	if err := upgraded.Close(); err != nil {
		return err
	}
	db, err := sqlx.Open("sqlite", dsn(path, readingFrozen))
	if err != nil {
		return err
	}
	db, w.db = w.db, db
	return db.Close()
}
