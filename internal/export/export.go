// Package export writes rows as an aligned table, CSV, JSON or a workbook,
// one row at a time, so that a result of any size fits in memory.
package export

import (
	"database/sql"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
)

// Writer receives a header and then rows. A cell is one of SQLite's types:
// nil, int64, float64, string or []byte.
type Writer interface {
	Header(columns []string) error
	Row(cells []any) error
	// Close writes what is held back. It does not close the destination.
	Close() error
}

// Copy writes the rows of a query, closes the writer, and returns how many rows there were.
func Copy(to Writer, rows *sql.Rows) (count int, err error) {
	columns, err := rows.Columns()
	if err != nil {
		return 0, err
	}
	if err := to.Header(columns); err != nil {
		return 0, err
	}
	cells, targets := make([]any, len(columns)), make([]any, len(columns))
	for i := range cells {
		targets[i] = &cells[i]
	}
	for ; rows.Next(); count++ {
		if err := rows.Scan(targets...); err != nil {
			return count, err
		}
		if err := to.Row(cells); err != nil {
			return count, err
		}
	}
	// A query that fails midway must not end like one that finished.
	if err := rows.Err(); err != nil {
		return count, err
	}
	return count, to.Close()
}

// exact writes a cell in full: a number reads back as the same number.
func exact(cell any) string {
	switch v := cell.(type) {
	case nil:
		return ""
	case string:
		return v
	case []byte:
		return hex.EncodeToString(v)
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		switch size := math.Abs(v); {
		case size == 0:
			return "0"
		case math.IsInf(v, 1):
			return "Inf"
		case size < 1e-6 || size >= 1e21:
			return strconv.FormatFloat(v, 'e', -1, 64)
		}
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return fmt.Sprint(cell)
}
