package quality

import (
	"context"
	"database/sql"
	_ "embed" // for last_statement.sql

	"atalaya/internal/calendar"
	"atalaya/store"
)

//go:embed last_statement.sql
var lastStatementSQL string

// LastStatement returns the date of the last balance sheet or flow that a run read, or "" if it read none.
func LastStatement(ctx context.Context, w *store.Warehouse, run int64) (last calendar.Date, err error) {
	err = w.Query(ctx, func(rows *sql.Rows) error {
		if !rows.Next() {
			return nil
		}
		return rows.Scan(&last)
	}, lastStatementSQL, run)
	return last, err
}
