package store

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"
)

// valuesPerInsert is about where the driver is fastest: fewer values cost more
// calls, and more cost longer to bind.
const valuesPerInsert = 128

// inserter adds whole rows to a table, several to a statement. It keeps the
// first error until close.
type inserter struct {
	ctx     context.Context
	db      sqlx.PreparerContext
	table   string
	columns int
	pending []any
	full    *sqlx.Stmt
	err     error
}

func newInserter(ctx context.Context, db sqlx.PreparerContext, table string, columns int) *inserter {
	return &inserter{ctx: ctx, db: db, table: table, columns: columns}
}

func (in *inserter) add(row ...any) {
	if in.err != nil {
		return
	}
	if in.pending = append(in.pending, row...); len(in.pending) < valuesPerInsert {
		return
	}
	if in.full == nil {
		in.full, in.err = in.prepare()
	}
	if in.err == nil {
		in.err = in.ctx.Err()
	}
	if in.err == nil {
		// A context that can be cancelled costs the driver a goroutine for each call.
		_, in.err = in.full.ExecContext(context.WithoutCancel(in.ctx), in.pending...)
	}
	in.pending = in.pending[:0]
}

func (in *inserter) prepare() (*sqlx.Stmt, error) {
	row := ",(?" + strings.Repeat(",?", in.columns-1) + ")"
	rows := strings.Repeat(row, len(in.pending)/in.columns)[1:]
	return sqlx.PreparexContext(in.ctx, in.db, fmt.Sprintf("INSERT INTO %s VALUES %s", in.table, rows))
}

func (in *inserter) close() error {
	if in.full != nil {
		_ = in.full.Close()
	}
	if in.err != nil || len(in.pending) == 0 {
		return in.err
	}
	rest, err := in.prepare()
	if err != nil {
		return err
	}
	defer func() { _ = rest.Close() }()
	_, err = rest.ExecContext(in.ctx, in.pending...)
	return err
}

// finite binds a number, or NULL in place of NaN or infinity.
func finite(x float64) any {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return x
}

// nonEmpty binds a text, or NULL in place of an empty one.
func nonEmpty(s string) any {
	if s == "" {
		return nil
	}
	return s
}

// bulkRows is the number of rows from which it pays to lift a table's guard.
const bulkRows = 5000

// withoutGuard does work that inserts many rows into a table, with the table's
// insert trigger lifted: on wide rows it adds a fifth to the time. The trigger
// is back before the transaction commits, so nobody else finds it missing.
func withoutGuard(ctx context.Context, tx *sqlx.Tx, table string, rows int, work func() error) error {
	if rows < bulkRows {
		return work()
	}
	objects := viewsAndTriggers()
	guard := objects[slices.IndexFunc(objects, func(o schemaObject) bool { return o.name == table+"_no_insert" })]
	if _, err := tx.ExecContext(ctx, "DROP TRIGGER IF EXISTS "+guard.name); err != nil {
		return err
	}
	if err := work(); err != nil {
		return err
	}
	_, err := tx.ExecContext(ctx, guard.sql)
	return err
}
