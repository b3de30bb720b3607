// Package snapshot is how analyses, checks and reports read the warehouse as one run sees it.
//
// A snapshot has every view of schema.sql, limited to the run's loads and last
// date and to the run itself, and these besides:
//
//	panel    entity, date, and a column for each item; a table, so the fastest to read
//	monthly  each month's last statement: entity, date (the month's end),
//	         statement_date, kind, and a column for each item
package snapshot

import (
	"context"
	"fmt"
	"math"
)

// Reader runs SELECTs on a snapshot, one at a time. It is how other packages
// reach the connection without store having to export it.
type Reader interface {
	// Select scans all rows into a pointer to a slice, matching columns to
	// fields by their lower-case names or db tags.
	Select(ctx context.Context, rows any, query string, args ...any) error
	// Get is Select for one row.
	Get(ctx context.Context, row any, query string, args ...any) error
	// Each visits the rows without holding them all.
	Each(ctx context.Context, visit func(Row) error, query string, args ...any) error
	// EachOfUser is Each for a statement that a user wrote, which is only allowed to read.
	EachOfUser(ctx context.Context, visit func(Row) error, query string) error
	Close()
}

// Row is the current row of a query.
type Row interface {
	Columns() ([]string, error)
	Scan(fields ...any) error
	StructScan(row any) error
}

// Number scans a REAL that may be NULL, which becomes NaN.
type Number float64

// Scan implements sql.Scanner.
func (n *Number) Scan(value any) error {
	switch v := value.(type) {
	case nil:
		*n = Number(math.NaN())
	case float64:
		*n = Number(v)
	case int64:
		*n = Number(v)
	default:
		return fmt.Errorf("%q is not a number", fmt.Sprint(v))
	}
	return nil
}

// Known reports whether the column was not NULL.
func (n Number) Known() bool { return !math.IsNaN(float64(n)) }
