package store

import (
	"context"
	_ "embed" // for seals.sql
	"encoding/json"
	"fmt"
	"strings"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/catalog"
	"atalaya/internal/ledger"
)

//go:embed seals.sql
var sealsSQL string

// sealedRows returns the statement of seals.sql that has this name.
func sealedRows(name string) string {
	_, rest, _ := strings.Cut(sealsSQL, "-- name: "+strings.TrimSpace(name)+"\n")
	statement, _, _ := strings.Cut(rest, ";")
	return strings.Replace(statement, "{{items}}", strings.Join(catalog.ItemNames(), ", "), 1)
}

// sealer works out the seals of some loads, or of some runs, from their rows.
// It keeps the first error.
type sealer struct {
	ctx   context.Context
	db    sqlx.QueryerContext
	ids   []int64
	seals map[int64]ledger.Seal
	err   error
}

func newSealer(ctx context.Context, db sqlx.QueryerContext, ids ...int64) *sealer {
	s := &sealer{ctx: ctx, db: db, ids: ids, seals: map[int64]ledger.Seal{}}
	for _, id := range ids {
		s.seals[id] = ledger.Seal{}
	}
	return s
}

// loadBasics covers all of a load but its figures, accounts and entities.
// Those are many, and are hashed as they are written.
func (s *sealer) loadBasics() {
	s.fields("load")
	s.each(ledger.Profile, hashFields)
	s.hash(ledger.Parts, ledger.Aliases, ledger.Events)
}

// runBasics covers all of a run but the values of its indicators, which are hashed as they are written.
func (s *sealer) runBasics() {
	s.fields("run")
	s.each(ledger.PinnedLoad, func(fields []any) string { return parseSeal(fmt.Sprint(fields[0])).Fingerprint() })
	s.each(ledger.Analysis, hashFields)
	s.each(ledger.Attachment, hashFields)
	s.hash(ledger.Catalog, ledger.Notes, ledger.Estimates)
}

// fields enters each column of a row under its name.
func (s *sealer) fields(statement string) {
	s.scan(statement, func(id int64, columns []string, fields []any) bool {
		for i, field := range fields {
			if field != nil {
				s.seals[id][columns[i]] = sealText(field)
			}
		}
		return true
	})
}

// each makes an entry of each row, named for its first field.
func (s *sealer) each(prefix string, value func(rest []any) string) {
	s.scan(prefix, func(id int64, _ []string, fields []any) bool {
		s.seals[id][prefix+sealText(fields[0])] += value(fields[1:])
		return true
	})
}

// hash makes one entry of all the rows of each statement.
func (s *sealer) hash(names ...string) {
	for _, name := range names {
		digests := map[int64]*digest{}
		s.scan(name, func(id int64, _ []string, fields []any) bool {
			if digests[id] == nil {
				digests[id] = &digest{}
			}
			digests[id].add(fields...)
			return true
		})
		for id, d := range digests {
			d.enter(s.seals[id], name)
		}
	}
}

// scan visits the rows of a statement of seals.sql until visit returns false.
func (s *sealer) scan(name string, visit func(id int64, columns []string, fields []any) bool) {
	var chart chartNames
	if s.err == nil && name == ledger.Accounts {
		chart, s.err = readChartNames(s.ctx, s.db)
	}
	if s.err != nil {
		return
	}
	s.err = eachRow(s.ctx, s.db, func(columns []string, row []any) bool {
		if lines, ok := row[len(row)-1].(string); ok && name == ledger.Accounts {
			row[len(row)-1] = chart.spellOut(lines)
		}
		id, _ := row[0].(int64)
		return visit(id, columns[1:], row[1:])
	}, sealedRows(name), jsonList(s.ids))
}

// eachRow visits a query's rows as the driver gives them, in a slice that it reuses.
func eachRow(ctx context.Context, db sqlx.QueryerContext, visit func(columns []string, row []any) bool, query string, args ...any) error {
	rows, err := db.QueryContext(ctx, query, args...)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	columns, err := rows.Columns()
	if err != nil {
		return err
	}
	row, targets := make([]any, len(columns)), make([]any, len(columns))
	for i := range row {
		targets[i] = &row[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil || !visit(columns, row) {
			return err
		}
	}
	return rows.Err()
}

func jsonList(ids []int64) string {
	list, _ := json.Marshal(append([]int64{}, ids...))
	return string(list)
}

func hashFields(fields []any) string {
	var d digest
	d.add(fields...)
	return d.sum()
}

// sealText returns a field as JSON can hold it.
func sealText(field any) string { return strings.ToValidUTF8(fmt.Sprint(field), "\uFFFD") }

func parseSeal(text string) ledger.Seal {
	var seal ledger.Seal
	if json.Unmarshal([]byte(text), &seal) != nil {
		return nil
	}
	return seal
}

// save stores the seal of a load or a run, after which the schema takes no more rows for it.
func (s *sealer) save(tx *sqlx.Tx, table string, id int64) error {
	text, err := json.Marshal(s.seals[id])
	if err = firstError(s.err, err); err == nil {
		_, err = tx.ExecContext(s.ctx, "INSERT INTO "+table+" VALUES (?, ?)", id, string(text))
	}
	return err
}

func (r ledgerReader) RunSeal(ctx context.Context, run int64) (ledger.Seal, error) {
	seals, err := r.storedSeals(ctx, "SELECT run, seal FROM run_seals WHERE run = ?", run)
	return seals[run], err
}

func (r ledgerReader) LoadSeals(ctx context.Context, loads []int64) (map[int64]ledger.Seal, error) {
	return r.storedSeals(ctx, "SELECT load, seal FROM load_seals WHERE load IN (SELECT value FROM json_each(?))", jsonList(loads))
}

func (r ledgerReader) storedSeals(ctx context.Context, query string, args ...any) (map[int64]ledger.Seal, error) {
	seals := map[int64]ledger.Seal{}
	err := eachRow(ctx, r.w.db, func(_ []string, row []any) bool {
		id, _ := row[0].(int64)
		seals[id] = parseSeal(fmt.Sprint(row[1]))
		return true
	}, query, args...)
	return seals, r.w.explain(err)
}

func (r ledgerReader) ResealRun(ctx context.Context, run int64) (ledger.Seal, error) {
	s := newSealer(ctx, r.w.db, run)
	s.runBasics()
	s.hash(ledger.Values)
	return s.seals[run], r.w.explain(s.err)
}

func (r ledgerReader) ResealLoads(ctx context.Context, loads []int64) (map[int64]ledger.Seal, error) {
	s := newSealer(ctx, r.w.db, loads...)
	s.loadBasics()
	s.hash(ledger.Figures, ledger.Accounts, ledger.Entities)
	return s.seals, r.w.explain(s.err)
}
