package store

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/version"
	"atalaya/internal/words"
)

// Append runs work in one transaction: every load that it adds is stored, or none is.
func (w *Warehouse) Append(ctx context.Context, work func(record.Appender) error) error {
	return w.write(ctx, func(tx *sqlx.Tx) error {
		a := &appender{w: w, tx: tx, stale: map[int64]bool{}}
		if err := work(a); err != nil {
			return err
		}
		return a.updateDirectory(ctx)
	})
}

type appender struct {
	w        *Warehouse
	tx       *sqlx.Tx
	subjects map[string]int64
	chart    map[record.Account]int64
	known    map[int64]directoryEntry // the directory as it was before this transaction
	stale    map[int64]bool           // subjects whose entries may have changed
	regroup  bool                     // an alias was added
}

func (a *appender) LoadsOf(ctx context.Context, sha256 string) ([]record.Load, error) {
	return selectLoads(ctx, a.tx, "WHERE sha256 = ? AND NOT retracted", sha256)
}

func (a *appender) Add(ctx context.Context, load record.Load, source record.Source, batch *record.Batch) (int64, error) {
	id, err := a.addHeader(ctx, load, source, batch)
	if err != nil {
		return 0, err
	}
	subjects, err := a.addSubjects(ctx, id, batch)
	if err != nil {
		return 0, err
	}
	if err := a.addFigures(ctx, id, subjects, batch); err != nil {
		return 0, err
	}
	if err := a.addLines(ctx, id, subjects, batch); err != nil {
		return 0, err
	}
	events := newInserter(ctx, a.tx, "event_lines", 5)
	seen := map[record.Event]bool{}
	for _, e := range batch.Events {
		if key := (record.Event{Subject: e.Subject, Date: e.Date, Event: e.Event}); !seen[key] {
			seen[key] = true
			events.add(id, subjects[e.Subject], string(e.Date), string(e.Event), string(e.Place.Append(nil)))
		}
	}
	return id, events.close()
}

func (a *appender) addHeader(ctx context.Context, load record.Load, source record.Source, batch *record.Batch) (int64, error) {
	options, err := json.Marshal(load.Options)
	if err != nil {
		return 0, err
	}
	var id int64
	// A load that is being repeated keeps its number, which settles ties between versions.
	err = a.tx.GetContext(ctx, &id, "INSERT INTO load_log VALUES (nullif(?, 0), ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING load",
		load.ID, load.File, source.SHA256, source.Size, string(load.Vintage), string(options),
		batch.FigureCount(), a.w.timestamp(), version.String(), load.Reader)
	if err != nil {
		return 0, err
	}
	for i, piece := range source.Pieces {
		if _, err := a.tx.ExecContext(ctx, "INSERT OR IGNORE INTO sources VALUES (?, ?, ?)", source.SHA256, i, piece); err != nil {
			return 0, err
		}
	}
	profiles := newInserter(ctx, a.tx, "load_profiles", 3)
	for _, profile := range load.Profiles {
		profiles.add(id, profile.Name, profile.Text)
	}
	if err := profiles.close(); err != nil {
		return 0, err
	}
	parts := newInserter(ctx, a.tx, "load_parts", 4)
	for i, part := range batch.Parts {
		parts.add(id, int64(i), part.Member, part.Sheet)
	}
	return id, parts.close()
}

// addSubjects stores what the batch says of its subjects, and returns their numbers in the warehouse.
func (a *appender) addSubjects(ctx context.Context, load int64, batch *record.Batch) ([]int64, error) {
	if err := a.readSubjects(ctx); err != nil {
		return nil, err
	}
	ids := make([]int64, len(batch.Subjects))
	subjects := newInserter(ctx, a.tx, "subjects", 2)
	facts := newInserter(ctx, a.tx, "subject_facts", 10)
	for i, s := range batch.Subjects {
		folded := words.Fold(s.Code)
		id, ok := a.subjects[folded]
		if !ok {
			id = int64(len(a.subjects) + 1)
			a.subjects[folded] = id
			subjects.add(id, folded)
		}
		ids[i] = id
		for declared, f := range []*record.Facts{&s.Observed, s.Declared} {
			if f != nil {
				facts.add(id, load, int64(declared), string(f.Date), s.Code, string(f.Kind), f.Name, f.Sector, f.Rating, f.ShortRating)
			}
		}
		if entry, ok := a.known[id]; !ok || s.Declared != nil || !entry.agrees(s.Observed) {
			a.stale[id] = true
		}
	}
	aliases := newInserter(ctx, a.tx, "aliases", 3)
	seen := map[record.SubjectID]bool{}
	for _, alias := range batch.Aliases {
		if alias.Alias != alias.Subject && !seen[alias.Alias] {
			seen[alias.Alias], a.regroup = true, true
			aliases.add(load, ids[alias.Alias], ids[alias.Subject])
		}
	}
	return ids, firstError(subjects.close(), facts.close(), aliases.close())
}

func (a *appender) readSubjects(ctx context.Context) error {
	if a.subjects != nil {
		return nil
	}
	var subjects []struct {
		Subject int64
		Folded  string
	}
	var entries []directoryEntry
	err := firstError(
		a.tx.SelectContext(ctx, &subjects, "SELECT subject, folded FROM subjects"),
		a.tx.SelectContext(ctx, &entries, "SELECT * FROM directory"))
	a.subjects, a.known = map[string]int64{}, map[int64]directoryEntry{}
	for _, s := range subjects {
		a.subjects[s.Folded] = s.Subject
	}
	for _, entry := range entries {
		a.known[entry.Subject] = entry
	}
	return err
}

// figureColumns counts the columns of the table figures.
const figureColumns = 9 + int(catalog.ItemCount)

func (a *appender) addFigures(ctx context.Context, load int64, subjects []int64, batch *record.Batch) error {
	figures := newInserter(ctx, a.tx, "figures", figureColumns)
	row := make([]any, 0, figureColumns)
	var origins []byte
	for _, s := range batch.Statements {
		if s.Present == 0 {
			continue
		}
		row = append(row[:0], nil, load, subjects[s.Subject], string(s.Date), string(s.Filing), string(s.Basis), s.Whole, int64(s.Present))
		next := 0
		for item := range catalog.ItemCount {
			if !s.Present.Has(item) {
				row = append(row, nil)
				continue
			}
			value := s.Figures[next].Value
			if math.IsNaN(value) || math.IsInf(value, 0) {
				_ = figures.close()
				return fmt.Errorf("%s of %s on %s is not a finite number", item, batch.Subjects[s.Subject].Code, s.Date)
			}
			row = append(row, value)
			next++
		}
		origins = s.AppendOrigins(origins[:0])
		figures.add(append(row, string(origins))...)
	}
	return figures.close()
}

func (a *appender) addLines(ctx context.Context, load int64, subjects []int64, batch *record.Batch) error {
	accounts, err := a.addChart(ctx, batch.Chart)
	if err != nil {
		return err
	}
	lines := newInserter(ctx, a.tx, "account_lines", 5)
	var text []byte
	for _, s := range batch.Statements {
		if len(s.Lines) == 0 {
			continue
		}
		text = append(text[:0], '[')
		for _, line := range s.Lines {
			text = strconv.AppendInt(append(text, '['), accounts[line.Account], 10)
			text = record.AppendNumber(append(text, ','), line.Value)
			text = append(line.Place.Append(append(text, ',', '"')), '"', ']', ',')
		}
		text[len(text)-1] = ']'
		lines.add(load, subjects[s.Subject], string(s.Date), string(s.Filing), string(text))
	}
	return lines.close()
}

// addChart stores the accounts that are new, and returns the numbers of all.
func (a *appender) addChart(ctx context.Context, chart []record.Account) ([]int64, error) {
	if a.chart == nil && len(chart) > 0 {
		var rows []struct {
			ID             int64
			Account, Label string
		}
		if err := a.tx.SelectContext(ctx, &rows, "SELECT * FROM chart"); err != nil {
			return nil, err
		}
		a.chart = map[record.Account]int64{}
		for _, row := range rows {
			a.chart[record.Account{Code: row.Account, Label: row.Label}] = row.ID
		}
	}
	ids := make([]int64, len(chart))
	accounts := newInserter(ctx, a.tx, "chart", 3)
	for i, account := range chart {
		if ids[i] = a.chart[account]; ids[i] == 0 {
			ids[i] = int64(len(a.chart) + 1)
			a.chart[account] = ids[i]
			accounts.add(ids[i], account.Code, account.Label)
		}
	}
	return ids, accounts.close()
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
