package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/export"
	"atalaya/internal/quality"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/words"
	"atalaya/store"
)

var checkFormats = []string{"text", "csv", "json"}

// review is one call of the check command.
type review struct {
	from, period, format string
	all, strict          bool
	options              quality.Options
	run                  result.Run
}

func checkCommand(g *globals) *cobra.Command {
	var r review
	cmd := &cobra.Command{
		Use:   "check",
		Short: "Look for wrong or doubtful figures, and say which analyses can run",
		Long: `Look for wrong or doubtful figures, and say which analyses have their inputs.

An error is a figure that is almost surely wrong, and makes the exit code 1. A warning
is one that may be true, and deserves a look.`,
		Example: `  atalaya check
  atalaya check --from 2025Q4 --strict    # only the new quarter, and fail on warnings too
  atalaya check --format csv > findings.csv`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := r.settle(); err != nil {
				return wrongCall{err}
			}
			if err := (analytics.Options{SettingsFile: g.settingsPath()}).Validate(); err != nil {
				return err
			}
			file, err := settings.Read(g.settingsPath())
			if err != nil {
				return err
			}
			return g.with(cmd.Context(), store.Open, func(w *store.Warehouse) error { return r.check(cmd.Context(), w, file) })
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&r.from, "from", "", "leave out findings dated before this `PERIOD`")
	flags.StringVar(&r.period, "period", "", "read nothing dated after this `PERIOD`")
	flags.BoolVar(&r.all, "all", false, "list every finding at every date")
	flags.BoolVar(&r.strict, "strict", false, "exit 1 on warnings too")
	flags.StringVar(&r.format, "format", "text", "the `FORMAT`: text, or csv or json for all the findings alone")
	completeWith(cmd, "format", checkFormats...)
	return cmd
}

func (r *review) settle() (err error) {
	if !slices.Contains(checkFormats, r.format) {
		return fmt.Errorf("there is no format %q; %s", r.format, words.Suggest(r.format, checkFormats))
	}
	r.options.EveryDate = r.all || r.format != "text"
	if r.from != "" {
		r.options.From, _, err = calendar.ParsePeriod(r.from)
	}
	if r.period != "" && err == nil {
		if _, r.run.Until, err = calendar.ParsePeriod(r.period); err == nil && r.run.Until < r.options.From {
			return errors.New("--from is later than --period, which leaves nothing to check")
		}
	}
	return err
}

func (r *review) check(ctx context.Context, w *store.Warehouse, file *settings.File) error {
	results, outcomes, err := r.examine(ctx, w, file)
	if err != nil {
		return err
	}
	if err := r.print(results, outcomes); err != nil {
		return err
	}
	switch grave, warnings := quality.Tally(results...); {
	case grave > 0 || r.strict && warnings > 0:
		return fmt.Errorf("the check found %s", quality.Summary(results...))
	case warnings > 0:
		say("The check found no error, and %s.", quality.Summary(results...))
	default:
		say("The check found nothing wrong.")
	}
	return nil
}

func (r *review) examine(ctx context.Context, w *store.Warehouse, file *settings.File) ([]quality.Result, []result.Outcome, error) {
	progress := startProgress()
	defer progress.stop()
	r.options.OnProgress = progress.step
	if err := w.Internal().PlanRun(ctx, &r.run); err != nil {
		return nil, nil, err
	}
	from, err := w.Internal().Snapshot(ctx, r.run)
	if err != nil {
		return nil, nil, err
	}
	defer from.Close()
	if r.from != "" || r.period != "" {
		if err := quality.NeedFigures(ctx, from, r.options.From); err != nil {
			return nil, nil, err
		}
	}
	results, err := quality.Review(ctx, from, r.options)
	if err != nil {
		return nil, nil, err
	}
	outcomes, err := analytics.Internal().Readiness(ctx, from, file)
	return results, outcomes, err
}

func (r *review) print(results []quality.Result, outcomes []result.Outcome) error {
	switch r.format {
	case "csv":
		return quality.Export(export.CSV(os.Stdout), results)
	case "json":
		return quality.Export(export.JSON(os.Stdout), results)
	}
	limit := 8
	if r.all {
		limit = math.MaxInt
	}
	text := quality.Text(results, limit) + "\nAnalyses\n"
	for _, outcome := range outcomes {
		state := "has its inputs"
		if !outcome.Ran() {
			state = "cannot run: " + outcome.Reason
		}
		text += fmt.Sprintf("  %-10s  %s\n", outcome.Analysis, state)
	}
	_, err := fmt.Print(text)
	return err
}
