package audit

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/words"
	"atalaya/store"
)

// Diff tells two runs apart: first what they read and were told, then what
// they found. Unless all is set, long lists are abridged.
func Diff(ctx context.Context, w *store.Warehouse, before, after string, all bool, to io.Writer) error {
	d := &differ{w: w, all: all, page: newPage(to)}
	var err error
	if d.before, err = w.Internal().FindRun(ctx, before); err != nil {
		return err
	}
	if d.after, err = w.Internal().FindRun(ctx, after); err != nil {
		return err
	}
	loads, err := w.Internal().Loads(ctx)
	if err != nil {
		return err
	}
	d.loads = loadsByID(loads)
	d.page.line("From %s, for %s, to %s, for %s", runName(d.before), d.before.Period, runName(d.after), d.after.Period)
	d.compareScopes()
	for _, compare := range []func(context.Context) error{d.compareInputs, d.compareSettings, d.compareResults} {
		if err := compare(ctx); err != nil {
			return err
		}
	}
	if d.sections == 0 {
		d.page.line("")
		d.page.line("No difference: the two runs read the same figures with the same settings and program, and have the same results.")
	}
	return d.page.flush()
}

type differ struct {
	w             *store.Warehouse
	before, after result.Run
	loads         map[int64]record.Load
	all           bool
	page          page
	sections      int
}

// section prints rows under a heading, with their tab-separated cells in
// columns. It prints nothing if there is no row.
func (d *differ) section(heading, header string, rows []string) {
	if len(rows) == 0 {
		return
	}
	d.sections++
	const most = 20
	hidden := 0
	if len(rows) > most+1 && !d.all {
		rows, hidden = rows[:most], len(rows)-most
	}
	if header != "" {
		rows = slices.Concat([]string{header}, rows)
	}
	var table strings.Builder
	columns := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	fmt.Fprintln(columns, strings.Join(rows, "\n"))
	_ = columns.Flush() // a strings.Builder cannot fail
	d.page.line("")
	d.page.line("%s", heading)
	for line := range strings.Lines(table.String()) {
		d.page.indented().line("%s", strings.TrimRight(line, " \n"))
	}
	if hidden > 0 {
		d.page.indented().line("... and %s; --all lists them", words.Count(hidden, "other"))
	}
}

func (d *differ) list(names []string) string {
	if d.all {
		return strings.Join(names, ", ")
	}
	return shortList(names)
}

// cells makes one row of a section.
func cells(fields ...any) string {
	texts := make([]string, len(fields))
	for i, field := range fields {
		texts[i] = printable(fmt.Sprint(field))
	}
	return strings.Join(texts, "\t")
}

func change[T ~string](from, to T) string {
	return fmt.Sprintf("%s -> %s", cmp.Or(from, "(none)"), cmp.Or(to, "(none)"))
}

// compareScopes prints the limits of the two runs, and the loads that only one of them read.
func (d *differ) compareScopes() {
	var limits, loads []string
	if d.before.Until != d.after.Until {
		limits = append(limits, cells("--period", change(d.before.Until, d.after.Until)))
	}
	if d.before.AsOf != d.after.AsOf {
		limits = append(limits, cells("--as-of", change(d.before.AsOf, d.after.AsOf)))
	}
	d.section("Limits on what was read", "", limits)
	for _, id := range missingFrom(d.after.Loads, d.before.Loads) {
		loads = append(loads, cells(d.whyUnread(id), fmt.Sprint("load ", id), d.loads[id].File, "vintage "+d.loads[id].Vintage))
	}
	for _, id := range missingFrom(d.before.Loads, d.after.Loads) {
		loads = append(loads, cells("added", fmt.Sprint("load ", id), d.loads[id].File, "vintage "+d.loads[id].Vintage))
	}
	d.section("Loads", "", loads)
}

const whyRetracted = "retracted"

// whyUnread says why the second run lacks a load that the first one read.
func (d *differ) whyUnread(id int64) string {
	switch {
	case d.after.AsOf != "" && d.loads[id].Vintage > d.after.AsOf:
		return "not yet known"
	case d.after.ID < d.before.ID:
		return "not yet loaded"
	}
	return whyRetracted
}

// missingFrom returns the loads of others that a sorted list lacks.
func missingFrom(list, others []int64) []int64 {
	return slices.DeleteFunc(slices.Clone(others), func(id int64) bool {
		_, found := slices.BinarySearch(list, id)
		return found
	})
}

// compareSettings prints the changes of settings, program and methods.
func (d *differ) compareSettings(context.Context) error {
	before, err := readSettings(d.before.Settings)
	if err != nil {
		return err
	}
	after, err := readSettings(d.after.Settings)
	if err != nil {
		return err
	}
	var rows []string
	for _, key := range before.changed(after) {
		// An analysis settles some of its settings only if it is chosen.
		analysis, _, _ := strings.Cut(key, ".")
		chose := func(run result.Run) bool { return outcomeOf(run.Outcomes, analysis).Analysis == analysis }
		if chose(d.before) == chose(d.after) || before[key] != "" && after[key] != "" {
			rows = append(rows, cells(key, change(before.value(key), after.value(key))))
		}
	}
	for _, name := range unionOfKeys(d.before.Files, d.after.Files) {
		if !bytes.Equal(d.before.Files[name], d.after.Files[name]) {
			rows = append(rows, cells("bulletin."+name, "the file's content changed"))
		}
	}
	d.section("Changed settings", "", rows)
	if d.before.Program != d.after.Program {
		d.section("Program version", "", []string{cells(change(d.before.Program, d.after.Program))})
	}
	rows = nil
	var seen []string
	for _, outcome := range slices.Concat(d.after.Outcomes, d.before.Outcomes) {
		if slices.Contains(seen, outcome.Analysis) {
			continue
		}
		seen = append(seen, outcome.Analysis)
		was, is := outcomeOf(d.before.Outcomes, outcome.Analysis), outcomeOf(d.after.Outcomes, outcome.Analysis)
		switch {
		case ran(was) != ran(is):
			rows = append(rows, cells(outcome.Analysis, change(fate(was), fate(is))))
		case ran(was) && was.Method != is.Method:
			rows = append(rows, cells(outcome.Analysis, fmt.Sprintf("method version %d -> %d", was.Method, is.Method)))
		}
	}
	d.section("Analyses", "", rows)
	return nil
}

// ran is false too for the zero Outcome, of an analysis that a run left out.
func ran(o result.Outcome) bool { return o.Analysis != "" && o.Ran() }

func fate(o result.Outcome) string {
	switch {
	case o.Analysis == "":
		return "left out"
	case o.Ran():
		return "ran"
	}
	return "skipped (" + o.Reason + ")"
}
