package main

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"atalaya/analytics"
	"atalaya/internal/quality"
	"atalaya/store"
)

func runCommand(g *globals) *cobra.Command {
	var options analytics.Options
	cmd := &cobra.Command{
		Use:   "run",
		Short: "Compute the analyses and store the results as a run",
		Long: `Compute the analyses and store the results as a run, which never changes afterwards.

An analysis whose inputs are absent, or whose model cannot be fitted, is skipped with
the reason. If --only names it, the exit code is 1.`,
		Example: `  atalaya run --period 2025Q4 --label 2025Q4
  atalaya run --as-of 2025-03-31          # with what was known on that day
  atalaya run --only ieb --set ieb.cutoffs=peru-2012`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := g.settleRunOptions(&options); err != nil {
				return err
			}
			return g.with(cmd.Context(), store.OpenForWriting, func(w *store.Warehouse) error {
				_, err := compute(cmd.Context(), w, options)
				return err
			})
		},
	}
	addRunFlags(cmd, &options)
	return cmd
}

func addRunFlags(cmd *cobra.Command, options *analytics.Options) {
	flags := cmd.Flags()
	flags.StringVar(&options.Period, "period", "", "read nothing dated after this `PERIOD`: 2025Q4, 2025-12 or a day")
	flags.StringVar(&options.AsOf, "as-of", "", "read nothing of a vintage after this `DATE`")
	flags.StringSliceVar(&options.Only, "only", nil, "run only these `ANALYSES`, and those that they use")
	flags.StringArrayVar(&options.Set, "set", nil, "override a setting with `key=value` (repeatable)")
	flags.StringVar(&options.Label, "label", "", "name the run for good with this `LABEL`")
	_, outputs := analytics.Internal().Catalog()
	var names []string
	for _, output := range outputs {
		names = append(names, output.Analysis)
	}
	completeWith(cmd, "only", names...)
}

// settleRunOptions adds the settings file to the flags, and checks both before any work is done.
func (g *globals) settleRunOptions(options *analytics.Options) error {
	if err := (analytics.Options{Period: options.Period, AsOf: options.AsOf, Only: options.Only}).Validate(); err != nil {
		return wrongCall{err}
	}
	options.SettingsFile = g.settingsPath()
	return options.Validate()
}

// compute makes a run, says what it did, and returns its number.
func compute(ctx context.Context, w *store.Warehouse, options analytics.Options) (int64, error) {
	progress := startProgress()
	options.Progress = progress.step
	summary, err := analytics.Run(ctx, w, options)
	progress.stop()
	if err != nil {
		return 0, err
	}
	var ran, failed []string
	for _, status := range summary.Analyses {
		for _, notice := range status.Notices {
			say("Notice from %s: %s.", status.Analysis, notice)
		}
		if status.Skipped == "" {
			ran = append(ran, status.Analysis)
			continue
		}
		say("Skipped %s: %s.", status.Analysis, status.Skipped)
		if slices.Contains(options.Only, status.Analysis) {
			failed = append(failed, status.Analysis)
		}
	}
	if len(ran) == 0 {
		ran = []string{"no analysis could run"}
	}
	say("Stored run %d, for %s: %s.", summary.Run, summary.Period, strings.Join(ran, ", "))
	if options.Period != "" {
		last, err := quality.LastStatement(ctx, w, summary.Run)
		if err != nil {
			return summary.Run, err
		}
		if last != "" && string(last.MonthEnd(0)) < summary.Period {
			say("Warning: the statements end on %s, before the period does. Load the later ones, or choose an earlier --period.", last)
		}
	}
	if len(failed) > 0 {
		return summary.Run, fmt.Errorf("%s could not run, for the reason above", strings.Join(failed, " and "))
	}
	return summary.Run, nil
}
