package main

import (
	"context"
	"errors"
	"strconv"

	"github.com/spf13/cobra"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/store"
)

// bulletinOptions holds the flags of load, run and report.
type bulletinOptions struct {
	load   etl.Options
	run    analytics.Options
	report reportOptions
}

func bulletinCommand(g *globals) *cobra.Command {
	var options bulletinOptions
	cmd := &cobra.Command{
		Use:   "bulletin [PATH...]",
		Short: "Load what is new, compute, and write the bulletin",
		Long: `Load what is new, compute, and write the bulletin: load, run and report in one, with their flags.

Without paths it loads the [[source]] entries of the settings, if there are any.`,
		Example: `  atalaya bulletin downloads/
  atalaya bulletin downloads/ --period 2025Q4 --label 2025Q4 --lang es -o boletin.pdf
  atalaya bulletin                        # with the sources that atalaya.toml lists`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			sources, err := g.sourcesOf(cmd, paths, options.load)
			if err != nil {
				return err
			}
			if err = g.makeBulletin(cmd.Context(), sources, options); err == nil {
				say(`Before you publish it, have "atalaya check" look for wrong figures.`)
			}
			return err
		},
	}
	addLoadFlags(cmd, &options.load)
	addRunFlags(cmd, &options.run)
	addReportFlags(cmd, &options.report)
	return cmd
}

// makeBulletin loads the sources, or else those of the settings, makes a run and prints it.
func (g *globals) makeBulletin(ctx context.Context, sources []etl.Source, options bulletinOptions) (err error) {
	if err := g.settleReportOptions(&options.report); err != nil {
		return err
	}
	if err := g.settleRunOptions(&options.run); err != nil {
		return err
	}
	listed := len(sources) == 0
	if listed {
		if sources, err = listedSources(g.settingsPath()); err != nil {
			return err
		}
	}
	open := store.Create
	if len(sources) == 0 {
		say("No paths were given and the settings list no [[source]], so there is nothing to load.")
		open = store.OpenForWriting
	}
	return g.with(ctx, open, func(w *store.Warehouse) error {
		// A label that is taken must stop the command before it loads anything.
		if err := w.Internal().PlanRun(ctx, &result.Run{Label: options.run.Label}); err != nil {
			return err
		}
		if len(sources) > 0 {
			err := loadSources(ctx, w, sources)
			if listed && errors.Is(err, record.ErrNoData) && hasLoads(ctx, w) {
				say("The sources in the settings hold no file with data, so there is nothing to load.")
			} else if err != nil {
				return err
			}
		}
		run, err := compute(ctx, w, options.run)
		if err != nil {
			return err
		}
		options.report.Run = strconv.FormatInt(run, 10)
		return g.writeReport(ctx, w, options.report)
	})
}

func hasLoads(ctx context.Context, w *store.Warehouse) bool {
	loads, _ := w.Internal().Loads(ctx)
	return len(loads) > 0
}
