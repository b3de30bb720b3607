package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/calendar"
	"atalaya/internal/result"
)

func (w books) FindRun(ctx context.Context, name string) (result.Run, error) {
	run, err := findRun(ctx, w.db, name)
	if !errors.Is(err, sql.ErrNoRows) {
		return run, w.explain(err)
	}
	var recent []string
	err = w.db.SelectContext(ctx, &recent, "SELECT run || ' (' || coalesce(label, period) || ')' FROM run_log ORDER BY run DESC LIMIT 10")
	switch {
	case err != nil:
		return run, w.explain(err)
	case len(recent) == 0:
		return run, fmt.Errorf("%s has no run yet; make one with \"atalaya run\"", w.path)
	}
	return run, fmt.Errorf("no run has the number or label %q; the latest are %s", name, strings.Join(recent, ", "))
}

func findRun(ctx context.Context, q sqlx.QueryerContext, name string) (result.Run, error) {
	var row struct {
		Run, Seed                int64
		Label, Settings, Program string
		Period, Until            calendar.Date
		AsOf                     calendar.Date `db:"as_of"`
		CreatedAt                string        `db:"created_at"`
	}
	err := sqlx.GetContext(ctx, q, &row, `
		SELECT run, coalesce(label, '') AS label, period, until, as_of, seed, settings, program, created_at FROM run_log
		WHERE ?1 IN ('', 'latest', label, CAST(run AS TEXT)) ORDER BY run DESC LIMIT 1`, name)
	if err != nil {
		return result.Run{}, err
	}
	createdAt, _ := time.Parse(time.RFC3339, row.CreatedAt)
	run := result.Run{
		ID: row.Run, Label: row.Label, Period: row.Period, Scope: result.Scope{Until: row.Until}, AsOf: row.AsOf,
		Seed: row.Seed, Settings: row.Settings, Program: row.Program, CreatedAt: createdAt, Files: map[string][]byte{},
	}
	var files []struct {
		Name    string
		Content []byte
	}
	err = firstError(
		sqlx.SelectContext(ctx, q, &run.Loads, "SELECT load FROM run_loads WHERE run = ? ORDER BY load", run.ID),
		sqlx.SelectContext(ctx, q, &run.Outcomes, "SELECT analysis, method, cause, missing, reason FROM run_analyses WHERE run = ? ORDER BY position", run.ID),
		sqlx.SelectContext(ctx, q, &files, "SELECT name, content FROM run_files WHERE run = ?", run.ID))
	for _, file := range files {
		run.Files[file.Name] = file.Content
	}
	return run, err
}

func (w books) PlanRun(ctx context.Context, run *result.Run) error {
	if err := checkLabel(ctx, w.db, run.Label); err != nil {
		return w.explain(err)
	}
	asOf := string(cmp.Or(run.AsOf, calendar.Latest))
	return w.explain(w.db.SelectContext(ctx, &run.Loads, "SELECT load FROM live_loads WHERE vintage <= ? ORDER BY load", asOf))
}

func checkLabel(ctx context.Context, q sqlx.QueryerContext, label string) error {
	if label == "" {
		return nil
	}
	if _, err := strconv.Atoi(label); err == nil || label == "latest" || label != strings.TrimSpace(label) {
		return fmt.Errorf("%q cannot be a label: it would be mistaken for another run; use one such as 2025Q4", label)
	}
	var taken []int64
	if err := sqlx.SelectContext(ctx, q, &taken, "SELECT run FROM run_log WHERE label = ?", label); err != nil || len(taken) == 0 {
		return err
	}
	return fmt.Errorf("the label %q names run %d for good; choose another, such as %s-revised", label, taken[0], label)
}

func (w books) SaveRun(ctx context.Context, run *result.Run, outputs []result.Output) error {
	if run.CreatedAt.IsZero() {
		run.CreatedAt = w.now().UTC().Truncate(time.Second)
	}
	return w.write(ctx, func(tx *sqlx.Tx) error {
		if err := checkLabel(ctx, tx, run.Label); err != nil {
			return err
		}
		err := tx.GetContext(ctx, &run.ID, "INSERT INTO run_log VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?) RETURNING run",
			run.ID, nonEmpty(run.Label), string(run.Period), string(run.Until), string(run.AsOf),
			run.Seed, run.Settings, run.Program, run.CreatedAt.Format(time.RFC3339))
		if err != nil {
			return err
		}
		loads := newInserter(ctx, tx, "run_loads", 2)
		for _, load := range run.Loads {
			loads.add(run.ID, load)
		}
		analyses := newInserter(ctx, tx, "run_analyses", 7)
		for i, o := range run.Outcomes {
			analyses.add(run.ID, int64(i), o.Analysis, int64(o.Method), o.Cause, o.Missing, o.Reason)
		}
		files := newInserter(ctx, tx, "run_files", 3)
		for _, name := range slices.Sorted(maps.Keys(run.Files)) {
			files.add(run.ID, name, append([]byte{}, run.Files[name]...))
		}
		if err := firstError(loads.close(), analyses.close(), files.close()); err != nil {
			return err
		}
		sealer := newSealer(ctx, tx, run.ID)
		if err := saveResults(ctx, tx, run.ID, outputs, sealer.seals[run.ID]); err != nil {
			return err
		}
		sealer.runBasics()
		return sealer.save(tx, "run_seals", run.ID)
	})
}
