// Package analytics computes the early-warning models on a snapshot of the
// warehouse, and stores the results as a run. Its subpackages are the
// estimators, which take slices and know nothing of databases.
package analytics

import (
	"cmp"
	"context"
	_ "embed" // for period.sql
	"errors"
	"fmt"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/version"
	"atalaya/store"
)

// Options say what a run reads and computes. The zero value runs every
// analysis on everything, with the default settings.
type Options struct {
	SettingsFile string   // the path of a TOML file
	Set          []string // "key=value", on top of the file
	Period       string   // nothing dated later is read: "2025Q4", "2025-12" or a day
	AsOf         string   // nothing of a later vintage is read
	Only         []string // these analyses, with those that they use
	Label        string   // a name for the run, never used before
	// Progress, if not nil, is told of each step as it begins.
	Progress func(step string)
}

// Summary says what a run did.
type Summary struct {
	Run      int64
	Period   string
	Analyses []Status
}

// Status says whether an analysis ran.
type Status struct {
	Analysis string
	Skipped  string   // the reason; empty if it was not skipped
	Notices  []string // what it had to leave out, or to do another way
}

//go:embed period.sql
var periodSQL string

// Run computes a run and stores it. An analysis whose inputs are absent, or
// whose model cannot be fitted, is skipped and is no error.
func Run(ctx context.Context, w *store.Warehouse, options Options) (Summary, error) {
	p, chosen, run, err := prepare(options)
	if err != nil {
		return Summary{}, err
	}
	if err := w.Internal().PlanRun(ctx, &run); err != nil {
		return Summary{}, err
	}
	for _, a := range p.analyses {
		if slices.Contains(chosen, a.Name) {
			if err := a.Pin(ctx, w); err != nil {
				return Summary{}, err
			}
		}
	}
	// Where the inputs lay on this computer is no part of the record.
	p.common.Sources = nil
	if run.Settings, err = settings.Encode(p.sections()...); err != nil {
		return Summary{}, err
	}
	progress := options.Progress
	if progress == nil {
		progress = func(string) {}
	}
	outputs, err := p.compute(ctx, w, &run, chosen, progress)
	if err != nil {
		return Summary{}, err
	}
	progress("storing the run")
	if err := w.Internal().SaveRun(ctx, &run, outputs); err != nil {
		return Summary{}, err
	}
	return Summary{Run: run.ID, Period: string(run.Period), Analyses: statuses(run.Outcomes, outputs)}, nil
}

// Validate reports what Run would refuse in the options, without a warehouse.
func (o Options) Validate() error {
	_, _, _, err := prepare(o)
	return err
}

func prepare(options Options) (p *plan, chosen []string, run result.Run, err error) {
	p, file, err := userPlan(options)
	if err != nil {
		return nil, nil, run, err
	}
	run = result.Run{Label: options.Label, Seed: p.common.Seed, Program: version.String()}
	if run.Until, err = lastDay("--period", options.Period); err != nil {
		return nil, nil, run, err
	}
	if run.AsOf, err = lastDay("--as-of", options.AsOf); err != nil {
		return nil, nil, run, err
	}
	if run.Files, err = file.Attachments(p.common.Bulletin); err != nil {
		return nil, nil, run, err
	}
	chosen, err = p.choose(options.Only)
	return p, chosen, run, err
}

func lastDay(flag, period string) (calendar.Date, error) {
	if period == "" {
		return "", nil
	}
	_, last, err := calendar.ParsePeriod(period)
	if err != nil {
		return "", fmt.Errorf("%s: %w", flag, err)
	}
	return last, nil
}

// compute runs the chosen analyses, and fills in the run's period and outcomes.
func (p *plan) compute(ctx context.Context, w *store.Warehouse, run *result.Run, chosen []string, progress func(string)) ([]result.Output, error) {
	progress("reading the figures")
	snapshot, err := w.Internal().Snapshot(ctx, result.Run{Scope: run.Scope})
	if err != nil {
		return nil, err
	}
	defer snapshot.Close()
	var last calendar.Date
	if err := snapshot.Get(ctx, &last, periodSQL); err != nil {
		return nil, err
	}
	if last == "" {
		return nil, nothingToRead(*run)
	}
	run.Period, run.Outcomes = cmp.Or(run.Until, last), nil
	stock, err := analysis.ReadStock(ctx, snapshot)
	if err != nil {
		return nil, err
	}

	in := analysis.Input{Reader: snapshot, Period: run.Period, Seed: run.Seed, Alerts: p.common.Alerts, Earlier: map[string]*result.Table{}}
	var outputs []result.Output
	for _, a := range p.analyses {
		table := result.NewTable(a.Indicators)
		if slices.Contains(chosen, a.Name) {
			progress(a.Name)
			outcome := stock.Admit(a, func(name string) bool { return in.Earlier[name] != nil })
			if outcome.Ran() {
				err = a.Run(ctx, in, table)
			}
			if skipped, ok := errors.AsType[*analysis.Skipped](err); ok {
				outcome.Cause, outcome.Reason = skipped.Cause, skipped.Reason
				table, err = result.NewTable(a.Indicators), nil
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", a.Name, err)
			}
			if outcome.Ran() {
				in.Earlier[a.Name] = table
			}
			run.Outcomes = append(run.Outcomes, outcome)
		}
		outputs = append(outputs, result.Output{Analysis: a.Name, Table: table})
	}
	return outputs, nil
}

func nothingToRead(run result.Run) error {
	switch {
	case run.AsOf != "" && len(run.Loads) == 0:
		return fmt.Errorf("no load has a vintage on or before %s; the view loads lists the vintages", run.AsOf)
	case run.Until != "":
		return fmt.Errorf("no figure of a bank, firm or counterparty is dated on or before %s; choose a later --period", run.Until)
	}
	return errors.New("the warehouse has no figure of a bank, firm or counterparty; load some statements first")
}

func statuses(outcomes []result.Outcome, outputs []result.Output) []Status {
	list := make([]Status, len(outcomes))
	for i, outcome := range outcomes {
		output := outputs[slices.IndexFunc(outputs, func(o result.Output) bool { return o.Analysis == outcome.Analysis })]
		list[i] = Status{outcome.Analysis, outcome.Reason, output.Notices}
	}
	return list
}
