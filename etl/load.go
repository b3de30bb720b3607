// Package etl loads files into a warehouse: plain tables in CSV or Excel, and
// supervisors' statements as they are published, singly or in folders and ZIPs.
package etl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"time"

	"atalaya/etl/internal/plain"
	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/record"
	"atalaya/internal/starter"
	"atalaya/store"
)

// Load reads the sources and stores each file as one load, all in one
// transaction: after an error the warehouse is as it was. The error lists the
// first twenty faults, each with its file, place and remedy.
//
// A file is passed over if the warehouse already has a load of the same bytes,
// profile text and options or, if it was found in a folder that has no options,
// any load of those bytes with some. Progress, unless it is nil, is told of each step.
func Load(ctx context.Context, w *store.Warehouse, sources []Source, progress func(step string)) (Report, error) {
	if w == nil {
		return Report{}, errors.New("there is no warehouse to load into; open one with store.Create")
	}
	l := newLoader(progress)
	if err := l.find(ctx, sources, w.Path()); err != nil {
		return Report{}, err
	}
	if err := l.recall(ctx, w); err != nil {
		return Report{}, err
	}
	if err := w.Internal().Append(ctx, func(a record.Appender) error { return l.load(ctx, a) }); err != nil {
		return Report{}, err
	}
	return l.report, nil
}

// DryRun reads the sources as Load would into an empty warehouse, and stores
// nothing. With an error it also reports on the files that could be read.
func DryRun(ctx context.Context, sources []Source, progress func(step string)) (Report, error) {
	l := newLoader(progress)
	l.report.dry = true
	if err := l.find(ctx, sources, ""); err != nil {
		return Report{}, err
	}
	err := l.load(ctx, nil)
	return l.report, err
}

// loader is the state of one call of Load or DryRun.
type loader struct {
	progress func(string)
	today    calendar.Date
	paths    []string // as they were given
	inputs   []*input
	loads    []record.Load // those made before, retracted or not
	system   system
	roll     roll
	faults   reading.Faults
	overlaps overlaps
	report   Report
}

func newLoader(progress func(string)) *loader {
	if progress == nil {
		progress = func(string) {}
	}
	return &loader{progress: progress, today: calendar.FromTime(time.Now())}
}

// recall reads what the warehouse has, to hold the new files against it.
func (l *loader) recall(ctx context.Context, w *store.Warehouse) (err error) {
	if l.loads, err = w.Internal().Loads(ctx); err != nil {
		return err
	}
	l.system = systemOf(l.loads)
	return l.roll.read(ctx, w)
}

// find lists the files and hashes them, before the warehouse is locked.
func (l *loader) find(ctx context.Context, sources []Source, warehouse string) error {
	inputs, err := findInputs(ctx, sources, warehouse, &l.report)
	if err != nil {
		return err
	}
	for _, source := range sources {
		l.paths = append(l.paths, source.Path)
	}
	for _, in := range inputs {
		l.progress("Checking " + filepath.Base(in.path))
		switch err := in.hash(ctx); {
		case err == nil && !in.named && starter.IsTemplate(in.sha256):
			l.report.passOver(in.path, "a template, with only its synthetic rows")
		case err == nil:
			l.inputs = append(l.inputs, in)
		case !l.passOver(in, err):
			return err
		}
	}
	return nil
}

// passOver reports whether an error only says that a file which the user did not name is not data.
func (l *loader) passOver(in *input, err error) bool {
	notData, ok := errors.AsType[*table.NotData](err)
	if _, shipped := errors.AsType[companion](err); !ok || in.named && !shipped {
		return false
	}
	l.report.passOver(in.path, notData.What)
	return true
}

// load reads the files that are new and, unless a is nil, stores them in order.
func (l *loader) load(ctx context.Context, a record.Appender) error {
	fresh, err := l.dropRepeats(ctx, a)
	if err != nil {
		return err
	}
	step := func(i int) {
		if i < len(fresh) {
			l.progress(fmt.Sprintf("Loading %s (%d of %d)", filepath.Base(fresh[i].path), i+1, len(fresh)))
		}
	}
	step(0)
	wantOptions := false
	for i, file := range readAhead(ctx, fresh, a != nil) {
		switch {
		case ctx.Err() != nil:
		case file.err == nil:
			err = l.store(ctx, a, fresh[i], file)
		case !l.passOver(fresh[i], file.err):
			l.faults.Add(file.err)
			wantOptions = wantOptions || !fresh[i].named && errors.Is(file.err, plain.ErrNeedsItem)
		}
		if err != nil || ctx.Err() != nil || l.faults.Full() {
			break
		}
		step(i + 1)
	}
	switch err := cmp.Or(ctx.Err(), err); {
	case err != nil:
		return err
	case wantOptions:
		return fmt.Errorf("%w\n%s", &l.faults, ownOptions)
	case !l.faults.Any() && len(l.report.Files) == 0:
		return l.report.nothingFound(l.paths)
	}
	return l.faults.Err()
}

const ownOptions = `Flags apply to all the files of a command. First load such a file by itself, as in "atalaya load FILE --item ITEM", ` +
	`and then repeat this command without them, which passes it over. To keep its options, give it a [[source]] in atalaya.toml.`

// store adds a file. After a fault the files are still read, for their own faults, but not written.
func (l *loader) store(ctx context.Context, a record.Appender, in *input, file readFile) (err error) {
	if err := l.system.admit(in.path, file.Profiles); err != nil {
		return err
	}
	file.Notices = append(file.Notices, in.noticeOfEarlier()...)
	file.Notices = append(file.Notices, in.noticeOfRetraction(l.loads)...)
	l.roll.check(file.Reading)
	l.roll.checkKinds(file.Reading)
	load := record.Load{
		File: filepath.Base(in.path), Vintage: cmp.Or(calendar.Date(in.options.Vintage), l.today),
		Options: in.options, Profiles: file.Profiles, Reader: Reader,
	}
	if load.Options.Profile != "" {
		load.Options.Profile = filepath.Base(load.Options.Profile)
	}
	if a != nil && !l.faults.Any() {
		if load.ID, err = a.Add(ctx, load, file.source, file.Batch); err != nil {
			return err
		}
	}
	if len(l.inputs) > 1 {
		l.overlaps.check(in.path, load.Vintage, file.Reading)
	}
	l.report.Files = append(l.report.Files, describe(in.path, load.ID, file.Reading))
	return nil
}
