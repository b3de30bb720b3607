package store

import (
	"context"
	"fmt"
	"math"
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
