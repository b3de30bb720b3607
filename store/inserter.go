package store

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"
)

// valuesPerInsert is about where the driver is fastest: fewer values cost more
// calls, and more cost longer to bind.
const valuesPerInsert = 128

// inserter adds whole rows, of at most 64 columns, to a table, several to a statement. Most columns of a wide
// row are NULL, and binding them would cost more than the rest; so a column that is NULL in all the rows of
// a statement is written into its text. The inserter keeps the first error until close.
type inserter struct {
	ctx        context.Context
	db         sqlx.PreparerContext
	table      string
	columns    int
	pending    []any
	shape      shape // of the pending rows
	statements map[shape]*sqlx.Stmt
	err        error
}

// shape is the number of rows of a statement, and the columns that it binds.
type shape struct {
	rows  int
	bound uint64
}

// maxShapes bounds the statements prepared for rows whose NULLs follow no pattern.
const maxShapes = 32

func newInserter(ctx context.Context, db sqlx.PreparerContext, table string, columns int) *inserter {
	return &inserter{ctx: ctx, db: db, table: table, columns: columns, statements: map[shape]*sqlx.Stmt{}}
}

func (in *inserter) add(row ...any) {
	if in.err != nil {
		return
	}
	for i, field := range row {
		if field != nil || len(in.statements) >= maxShapes {
			in.shape.bound |= 1 << i
		}
	}
	in.pending = append(in.pending, row...)
	if in.shape.rows++; in.shape.rows*bits.OnesCount64(in.shape.bound) >= valuesPerInsert {
		in.err = in.flush()
	}
}

func (in *inserter) flush() (err error) {
	if err := in.ctx.Err(); err != nil {
		return err
	}
	statement := in.statements[in.shape]
	if statement == nil {
		if statement, err = sqlx.PreparexContext(in.ctx, in.db, in.sql()); err != nil {
			return err
		}
		in.statements[in.shape] = statement
	}
	args := in.pending[:0]
	for row := range slices.Chunk(in.pending, in.columns) {
		for bound := in.shape.bound; bound != 0; bound &= bound - 1 {
			args = append(args, row[bits.TrailingZeros64(bound)])
		}
	}
	// A context that can be cancelled costs the driver a goroutine for each call.
	_, err = statement.ExecContext(context.WithoutCancel(in.ctx), args...)
	in.pending, in.shape = in.pending[:0], shape{}
	return err
}

func (in *inserter) sql() string {
	fields := slices.Repeat([]string{"NULL"}, in.columns)
	for i := range fields {
		if in.shape.bound&(1<<i) != 0 {
			fields[i] = "?"
		}
	}
	rows := strings.Repeat(",("+strings.Join(fields, ",")+")", in.shape.rows)[1:]
	return fmt.Sprintf("INSERT INTO %s VALUES %s", in.table, rows)
}

func (in *inserter) close() error {
	if in.err == nil && in.shape.rows > 0 {
		in.err = in.flush()
	}
	for _, statement := range in.statements {
		_ = statement.Close()
	}
	return in.err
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
