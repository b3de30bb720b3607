package store

import (
	"cmp"
	"context"
	"encoding/json"
	"slices"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/ledger"
	"atalaya/internal/record"
	"atalaya/internal/version"
	"atalaya/internal/words"
)

func (w books) Append(ctx context.Context, work func(record.Appender) error) error {
	return w.write(ctx, func(tx *sqlx.Tx) error {
		a := &appender{w: w.Warehouse, tx: tx, stale: map[int64]bool{}}
		// A file's rows reach the index on figures in any order, so it must stay in the cache.
		if _, err := tx.ExecContext(ctx, "PRAGMA cache_size = -32768"); err != nil {
			return err
		}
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

// subject is a subject of a batch as the warehouse numbers it and as a seal names it.
type subject struct {
	id     int64
	folded string
}

// pendingLoad is a load whose rows are being written, and hashed as they go.
type pendingLoad struct {
	*record.Batch
	id       int64
	subjects []subject
	seal     ledger.Seal
}

func (a *appender) Add(ctx context.Context, load record.Load, source record.Source, batch *record.Batch) (int64, error) {
	id, err := a.addHeader(ctx, load, source, batch)
	if err != nil {
		return 0, err
	}
	sealer := newSealer(ctx, a.tx, id)
	pending := &pendingLoad{Batch: batch, id: id, seal: sealer.seals[id]}
	for _, add := range []func(context.Context, *pendingLoad) error{a.addSubjects, a.addAliases, a.addFigures, a.addLines, a.addEvents} {
		if err := add(ctx, pending); err != nil {
			return 0, err
		}
	}
	sealer.loadBasics()
	return id, sealer.save(a.tx, "load_seals", id)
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
	if err := a.addSource(ctx, source); err != nil {
		return 0, err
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

// addSource stores a file's bytes, unless an earlier load has.
func (a *appender) addSource(ctx context.Context, source record.Source) error {
	var stored bool
	err := a.tx.GetContext(ctx, &stored, "SELECT EXISTS (SELECT 1 FROM sources WHERE sha256 = ?)", source.SHA256)
	for i, piece := range source.Pieces {
		if err == nil && !stored {
			_, err = a.tx.ExecContext(ctx, "INSERT INTO sources VALUES (?, ?, ?)", source.SHA256, i, piece)
		}
	}
	return err
}

// addSubjects stores what the load says of its subjects, and finds their numbers in the warehouse.
func (a *appender) addSubjects(ctx context.Context, load *pendingLoad) error {
	if err := a.readSubjects(ctx); err != nil {
		return err
	}
	subjects := newInserter(ctx, a.tx, "subjects", 2)
	byName := make([]int, len(load.Subjects))
	for i, s := range load.Subjects {
		folded := words.Fold(s.Code)
		id, ok := a.subjects[folded]
		if !ok {
			id = int64(len(a.subjects) + 1)
			a.subjects[folded] = id
			subjects.add(id, folded)
		}
		load.subjects, byName[i] = append(load.subjects, subject{id, folded}), i
		if entry, ok := a.known[id]; !ok || s.Declared != nil || !entry.agrees(s.Observed) {
			a.stale[id] = true
		}
	}
	slices.SortFunc(byName, func(i, j int) int { return cmp.Compare(load.subjects[i].folded, load.subjects[j].folded) })
	var hash digest
	facts := newInserter(ctx, a.tx, "subject_facts", 10)
	for _, i := range byName {
		s := load.Subjects[i]
		for declared, f := range []*record.Facts{&s.Observed, s.Declared} {
			if f != nil {
				fields := []any{int64(declared), string(f.Date), s.Code, string(f.Kind), f.Name, f.Sector, f.Rating, f.ShortRating}
				facts.add(append([]any{load.subjects[i].id, load.id}, fields...)...)
				hash.add(append([]any{load.subjects[i].folded}, fields...)...)
			}
		}
	}
	hash.enter(load.seal, ledger.Entities)
	return firstError(subjects.close(), facts.close())
}

func (a *appender) addAliases(ctx context.Context, load *pendingLoad) error {
	aliases := newInserter(ctx, a.tx, "aliases", 3)
	seen := map[record.SubjectID]bool{}
	for _, alias := range load.Aliases {
		if alias.Alias != alias.Subject && !seen[alias.Alias] {
			seen[alias.Alias], a.regroup = true, true
			aliases.add(load.id, load.subjects[alias.Alias].id, load.subjects[alias.Subject].id)
		}
	}
	return aliases.close()
}

func (a *appender) addEvents(ctx context.Context, load *pendingLoad) error {
	events := newInserter(ctx, a.tx, "event_lines", 5)
	seen := map[record.Event]bool{}
	for _, e := range load.Events {
		if key := (record.Event{Subject: e.Subject, Date: e.Date, Event: e.Event}); !seen[key] {
			seen[key] = true
			events.add(load.id, load.subjects[e.Subject].id, string(e.Date), string(e.Event), string(e.Place.Append(nil)))
		}
	}
	return events.close()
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

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
