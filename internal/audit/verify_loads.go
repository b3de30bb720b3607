package audit

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"atalaya/etl"
	"atalaya/internal/ledger"
	"atalaya/internal/record"
	"atalaya/store"
)

// replay loads the sources into an empty warehouse under their own numbers,
// and compares what they give with the record. It reports whether all could be read.
func (v *verifier) replay(ctx context.Context, scratch *store.Warehouse) (complete bool, err error) {
	var read []record.Load
	err = scratch.Internal().Append(ctx, func(a record.Appender) error {
		for _, load := range v.loads {
			v.progress("reading " + load.File)
			batch, err := v.reread(ctx, load, filepath.Dir(scratch.Path()))
			if err != nil {
				return err
			}
			if batch == nil {
				continue
			}
			// The temporary warehouse needs no copy of the file.
			if _, err := a.Add(ctx, load, record.Source{SHA256: load.SHA256, Size: load.Size}, batch); err != nil {
				return err
			}
			read = append(read, load)
		}
		return nil
	})
	if err != nil {
		return false, err
	}
	v.report.loads = len(read)
	again, err := scratch.Internal().LoadSeals(ctx, v.run.Loads)
	for _, load := range read {
		for _, content := range ledger.Contents {
			if err == nil {
				err = v.compareContent(ctx, scratch, load, content, again[load.ID][content])
			}
		}
	}
	return len(read) == len(v.loads), err
}

// reread returns what a source gives today, or nil after reporting why it gives nothing.
func (v *verifier) reread(ctx context.Context, load record.Load, dir string) (*record.Batch, error) {
	// The copy goes under a name of our own, never the one that the record gives it.
	source, err := os.Create(filepath.Join(dir, "source"))
	if err != nil {
		return nil, err
	}
	defer func() { _ = source.Close() }()
	if err := v.source(load, source); errors.Is(err, ledger.ErrAltered) {
		v.report.altered.add("%s: %s", loadName(load), err)
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	batch, err := etl.Reread(ctx, load, source)
	if err != nil && ctx.Err() == nil {
		v.blameReader(load).add("%s cannot be read again: %s", loadName(load), err)
		return nil, nil
	}
	return batch, err
}

// blameReader returns the list for a difference in how a source is read.
func (v *verifier) blameReader(load record.Load) *findings {
	if load.Reader == etl.Reader {
		return &v.report.unexplained
	}
	list := v.noteChange("the reader of source files", load.Reader, etl.Reader)
	v.readerChanged = v.readerChanged || list == &v.report.explained
	return list
}

// noteChange records that a method or the reader has another version now, and
// returns the list for the differences that follow. An earlier version explains nothing.
func (v *verifier) noteChange(what string, then, now int) *findings {
	change := fmt.Sprintf("%s: version %d then, version %d now", what, then, now)
	list := &v.report.explained
	if now < then {
		change, list = change+"; the record comes from a later Atalaya, so verify it with that one", &v.report.unexplained
	}
	if !slices.Contains(v.report.changes, change) {
		v.report.changes = append(v.report.changes, change)
	}
	return list
}

// compareContent compares one kind of a load's rows with those that its source gives today.
func (v *verifier) compareContent(ctx context.Context, scratch *store.Warehouse, load record.Load, content, again string) error {
	sealed := v.state.now[load.ID][content] == v.seals[load.ID][content] || v.warehouse == nil
	if sealed && again == v.seals[load.ID][content] {
		return nil
	}
	list := &v.report.altered
	if sealed {
		list = v.blameReader(load)
		list.add("%s: the file gives other %s than those recorded", loadName(load), content)
	}
	if v.warehouse == nil {
		return nil
	}
	given := map[string][]ledger.Field{}
	for line, err := range scratch.Internal().Lines(ctx, load.ID, content) {
		if err != nil {
			return err
		}
		given[line.Key] = line.Fields
	}
	for line, err := range v.warehouse.Internal().Lines(ctx, load.ID, content) {
		if err != nil {
			return err
		}
		compareLines(list, load, line.Key, line.Fields, given[line.Key])
		delete(given, line.Key)
	}
	for _, key := range slices.Sorted(maps.Keys(given)) {
		compareLines(list, load, key, nil, given[key])
	}
	return nil
}

func compareLines(list *findings, load record.Load, key string, stored, given []ledger.Field) {
	switch {
	case slices.Equal(stored, given):
	case given == nil:
		list.add("%s: %s is stored, but is not in the file", loadName(load), key)
	case stored == nil:
		list.add("%s: %s is in the file, but is not stored", loadName(load), key)
	default:
		was, is := fieldsByName(stored), fieldsByName(given)
		for _, name := range unionOfKeys(was, is) {
			if was[name] != is[name] {
				list.add("%s, %s: %s is stored as %s, and the file gives %s", loadName(load), key, name,
					abridged(cmp.Or(was[name], "nothing")), abridged(cmp.Or(is[name], "nothing")))
			}
		}
	}
}

func fieldsByName(fields []ledger.Field) map[string]string {
	byName := map[string]string{}
	for _, field := range fields {
		byName[field.Name] = field.Value
	}
	return byName
}
