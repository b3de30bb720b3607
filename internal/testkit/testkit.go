// Package testkit helps tests to build small warehouses, to query them, and to find the real files.
package testkit

import (
	"cmp"
	"database/sql"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/store"
)

// Shared returns the path of a file under ../shared, beside the module, and
// skips the test if that folder is absent or the tests are run with -short.
func Shared(t testing.TB, path ...string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("the real files are too slow for -short")
	}
	shared := filepath.Join(Root(t), "..", "shared")
	if _, err := os.Stat(shared); err != nil {
		t.Skip("the real files are not in ../shared")
	}
	return filepath.Join(append([]string{shared}, path...)...)
}

// Root returns the folder of the module.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	Must(t, err)
	for dir != filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		dir = filepath.Dir(dir)
	}
	t.Fatal("the test is not inside the module")
	return ""
}

// ReadCSV returns the records of a clean CSV file, header first.
func ReadCSV(t testing.TB, path string) [][]string {
	t.Helper()
	text, err := os.ReadFile(path)
	Must(t, err)
	records, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	Must(t, err)
	return records
}

// Must stops the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Near reports whether got is within a relative tolerance of want. NaN is near only NaN.
func Near(got, want, tolerance float64) bool {
	return got == want || math.IsNaN(got) && math.IsNaN(want) || math.Abs(got-want) <= tolerance*math.Abs(want)
}

// Warehouse returns a new warehouse that is closed when the test ends.
func Warehouse(t testing.TB) *store.Warehouse {
	t.Helper()
	w, err := store.Create(t.Context(), filepath.Join(t.TempDir(), "atalaya.db"))
	Must(t, err)
	t.Cleanup(func() { Must(t, w.Close()) })
	return w
}

// Items are the figures of one statement.
type Items map[catalog.Item]float64

// Load builds one load without a file. Its fields apply to what is added after they are set.
type Load struct {
	record.Batch
	Kind    catalog.Kind  // bank if empty
	Basis   catalog.Basis // ytd if empty
	Filing  calendar.Date
	Vintage calendar.Date // 2030-01-01 if empty
}

// Put adds figures.
func (l *Load) Put(entity string, date calendar.Date, items Items) *Load {
	id := l.Subject(entity)
	l.Subjects[id].Observed.Kind = cmp.Or(l.Kind, catalog.Bank)
	s := l.Statement(record.Key{Subject: id, Date: date, Filing: l.Filing})
	s.Basis = cmp.Or(l.Basis, catalog.YearToDate)
	for item, value := range items {
		s.Put(item, record.Figure{Value: value, Place: record.Place{Row: uint32(len(l.Statements)), Column: uint16(item) + 1}})
	}
	return l
}

// Declare adds a row of an entities table.
func (l *Load) Declare(entity string, facts record.Facts, aliases ...string) *Load {
	id := l.Subject(entity)
	l.Subjects[id].Declared = &facts
	for _, alias := range aliases {
		l.Aliases = append(l.Aliases, record.Alias{Alias: l.Subject(alias), Subject: id})
	}
	return l
}

// Event adds an event.
func (l *Load) Event(entity string, date calendar.Date, event catalog.Event) *Load {
	l.Events = append(l.Events, record.Event{Subject: l.Subject(entity), Date: date, Event: event, Place: record.Place{Row: 1}})
	return l
}

// Into stores the load, and returns its number.
func (l *Load) Into(t testing.TB, w *store.Warehouse) (id int64) {
	t.Helper()
	source, err := record.Pack(t.Context(), strings.NewReader("synthetic"))
	Must(t, err)
	l.Parts = []record.Part{{}}
	Must(t, w.Internal().Append(t.Context(), func(a record.Appender) (err error) {
		id, err = a.Add(t.Context(), record.Load{File: "synthetic.csv", Vintage: cmp.Or(l.Vintage, "2030-01-01")}, source, &l.Batch)
		return err
	}))
	return id
}

// Rows returns a query's rows as text: fields joined by "|", NULL as "NULL".
func Rows(t testing.TB, w *store.Warehouse, query string, args ...any) []string {
	t.Helper()
	var lines []string
	Must(t, w.Query(t.Context(), func(rows *sql.Rows) error {
		columns, err := rows.Columns()
		for err == nil && rows.Next() {
			var line string
			line, err = Line(len(columns), rows.Scan)
			lines = append(lines, line)
		}
		return err
	}, query, args...))
	return lines
}

// Line scans one row into the text that Rows gives.
func Line(columns int, scan func(...any) error) (string, error) {
	fields := make([]any, columns)
	for i := range fields {
		fields[i] = &fields[i]
	}
	err := scan(fields...)
	texts := make([]string, columns)
	for i, field := range fields {
		if texts[i] = fmt.Sprint(field); field == nil {
			texts[i] = "NULL"
		}
	}
	return strings.Join(texts, "|"), err
}

// Number returns the one number that a query gives, or NaN for NULL. It fails the test if there is no row.
func Number(t testing.TB, w *store.Warehouse, query string, args ...any) float64 {
	t.Helper()
	var value sql.NullFloat64
	Must(t, w.Query(t.Context(), func(rows *sql.Rows) error {
		if !rows.Next() {
			return cmp.Or(rows.Err(), fmt.Errorf("no row from %s with %v", query, args))
		}
		return rows.Scan(&value)
	}, query, args...))
	if !value.Valid {
		return math.NaN()
	}
	return value.Float64
}

// Indicator returns a value of the latest run, or NaN if it is undefined.
func Indicator(t testing.TB, w *store.Warehouse, indicator, entity string, date calendar.Date) float64 {
	t.Helper()
	return Number(t, w, "SELECT value FROM latest_indicators WHERE (indicator, entity, date) = (?, ?, ?)", indicator, entity, string(date))
}

// Estimate returns an estimate of the latest run, or NaN if it is undefined.
func Estimate(t testing.TB, w *store.Warehouse, model, entity, term string) float64 {
	t.Helper()
	return Number(t, w, "SELECT estimate FROM latest_estimates WHERE (model, entity, term) = (?, ?, ?)", model, entity, term)
}
