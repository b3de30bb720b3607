// Package etl loads files into a warehouse: plain tables in CSV or Excel, and
// supervisors' statements as they are published, singly or in folders and ZIPs.
package etl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/record"
	"atalaya/store"
)

// Load reads the sources and stores each file as one load, all in one
// transaction: after an error the warehouse is as it was. The error lists the
// first twenty faults, each with its file, place and remedy.
//
// A file is passed over if the warehouse already has a load of the same bytes,
// profile text and options. Progress, unless it is nil, is told of each step.
func Load(ctx context.Context, w *store.Warehouse, sources []Source, progress func(step string)) (Report, error) {
	if w == nil {
		return Report{}, errors.New("there is no warehouse to load into; open one with store.Create")
	}
	l := newLoader(progress)
	if err := l.find(ctx, sources, w.Path()); err != nil {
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
	inputs   []*input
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

// find lists the files and hashes them, before the warehouse is locked.
func (l *loader) find(ctx context.Context, sources []Source, warehouse string) error {
	inputs, err := findInputs(ctx, sources, warehouse, &l.report)
	if err != nil {
		return err
	}
	for _, in := range inputs {
		l.progress("Checking " + filepath.Base(in.path))
		if err := in.hash(ctx); err == nil {
			l.inputs = append(l.inputs, in)
		} else if !l.passOver(in, err) {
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
	for i, file := range readAhead(ctx, fresh, a != nil) {
		switch {
		case ctx.Err() != nil:
		case file.err == nil:
			err = l.store(ctx, a, fresh[i], file)
		case !l.passOver(fresh[i], file.err):
			l.faults.Add(file.err)
		}
		if err != nil || ctx.Err() != nil || l.faults.Full() {
			break
		}
		step(i + 1)
	}
	if err := cmp.Or(ctx.Err(), err, l.faults.Err()); err != nil {
		return err
	}
	if len(l.report.Files) == 0 {
		return l.report.nothingFound()
	}
	return nil
}

// store adds a file. After a fault the files are still read, for their own faults, but not written.
func (l *loader) store(ctx context.Context, a record.Appender, in *input, file readFile) (err error) {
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

// dropRepeats reports the files that need no reading, and returns the rest.
func (l *loader) dropRepeats(ctx context.Context, a record.Appender) (fresh []*input, err error) {
	seen := map[string][]*input{}
	for _, in := range l.inputs {
		var loads []record.Load
		if a != nil {
			if loads, err = a.LoadsOf(ctx, in.sha256); err != nil {
				return nil, err
			}
		}
		twin := slices.IndexFunc(seen[in.sha256], func(other *input) bool {
			return sameOptions(other.options, in.options) && slices.Equal(other.publishers.texts, in.publishers.texts) && (other.named || !in.named)
		})
		switch at := slices.IndexFunc(loads, in.repeats); {
		case at >= 0:
			l.report.Files = append(l.report.Files, File{Path: in.path, Load: loads[at].ID, Repeated: true})
		case twin >= 0:
			l.report.passOver(in.path, "the same as "+seen[in.sha256][twin].path)
		default:
			fresh, seen[in.sha256] = append(fresh, in), append(seen[in.sha256], in)
		}
	}
	return fresh, nil
}

// repeats reports whether a load of the same bytes had the same options and profile text.
func (in *input) repeats(load record.Load) bool {
	if !sameOptions(load.Options, in.options) || in.options.Profile != "" && len(load.Profiles) == 0 {
		return false
	}
	for _, used := range load.Profiles {
		if !slices.ContainsFunc(in.publishers.texts, func(p record.Profile) bool { return p.Text == used.Text }) {
			return false
		}
	}
	return true
}

// sameOptions leaves out the profile, which is identified by its text and not by its path.
func sameOptions(a, b record.Options) bool {
	a.Profile = b.Profile
	return a == b
}
