package main

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"github.com/spf13/cobra"

	"atalaya/etl"
	"atalaya/internal/catalog"
	"atalaya/store"
)

func loadCommand(g *globals) *cobra.Command {
	var options etl.Options
	var dry bool
	cmd := &cobra.Command{
		Use:   "load [PATH...]",
		Short: "Load files, folders and ZIPs into the warehouse",
		Long: `Load files, folders and ZIPs into the warehouse, which is created if there is none.

Supervisors' files are recognised as they are published. Any other CSV file or workbook
needs one of these headers, in English, Spanish or Portuguese:

  long      entity, date, item, value
  wide      entity, date, then a column for each item
  matrix    date, then a column for each entity; --item names the figure
  series    date and one column; --item names an interest rate
  entities  entity, and any of name, kind, sector, rating, short_rating, alias
  events    entity, date, event

Either every file is stored or none is. A file that is already loaded is passed over.
Without paths it loads the [[source]] entries of the settings.`,
		Example: `  atalaya load downloads/
  atalaya load firms.xlsx --kind firm --scale 1000 --flows annual
  atalaya load prices.csv --item share_price
  atalaya load policy-rate.csv --item repo_rate --scale 0.01
  atalaya load march.zip --dry-run        # show how it would be read`,
		RunE: func(cmd *cobra.Command, paths []string) error {
			sources, err := g.sourcesOf(cmd, paths, options)
			if err == nil && len(paths) == 0 {
				sources, err = listedSources(g.settingsPath())
			}
			switch {
			case err != nil:
				return err
			case len(sources) == 0:
				return wrongCall{errors.New("name the files or folders to load, or list them as [[source]] entries in the settings")}
			case dry:
				return dryRun(cmd.Context(), sources)
			}
			return g.with(cmd.Context(), store.Create, func(w *store.Warehouse) error {
				return loadSources(cmd.Context(), w, sources)
			})
		},
	}
	addLoadFlags(cmd, &options)
	cmd.Flags().BoolVar(&dry, "dry-run", false, "show what is detected, mapped and left over, and store nothing")
	return cmd
}

func addLoadFlags(cmd *cobra.Command, options *etl.Options) {
	flags := cmd.Flags()
	flags.StringVar(&options.Profile, "profile", "", "read with this built-in profile or profile file, by `NAME|FILE`")
	flags.StringVar(&options.Kind, "kind", "", "the `KIND` of new entities: bank (default), firm or counterparty")
	flags.StringVar(&options.Item, "item", "", "the `ITEM` that a matrix or a series holds")
	flags.Float64Var(&options.Scale, "scale", 0, "multiply money, or the one item that --item names, by this `FACTOR`")
	flags.StringVar(&options.Flows, "flows", "", "the `BASIS` of flows: ytd (default), half-year, period or annual")
	flags.StringVar(&options.Vintage, "vintage", "", "the `DATE` on which the figures became known (default today)")
	flags.StringVar(&options.Decimal, "decimal", "", `the decimal `+"`MARK`"+`, "." or ",", where a file leaves it in doubt`)
	flags.StringVar(&options.DateOrder, "date-order", "", "the `ORDER` of day and month, dmy or mdy, where a file leaves it in doubt")
	flags.StringVar(&options.Encoding, "encoding", "", "the `ENCODING` of text that is not UTF-8, UTF-16 or Windows-1252")
	flags.StringVar(&options.Sheet, "sheet", "", "read only the sheet of this `NAME` from a workbook")
	completeWith(cmd, "kind", catalog.Names(catalog.Kinds)...)
	completeWith(cmd, "item", catalog.ItemNames()...)
	completeWith(cmd, "flows", catalog.Names(catalog.Bases)...)
	completeWith(cmd, "decimal", ".", ",")
	completeWith(cmd, "date-order", "dmy", "mdy")
	completeWith(cmd, "encoding", "utf-8", "utf-16", "windows-1252", "cp850", "macintosh")
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc("profile", cobra.FixedCompletions(etl.Profiles(), cobra.ShellCompDirectiveDefault)))
}

// loadSources loads the sources in one transaction, and says what it did.
func loadSources(ctx context.Context, w *store.Warehouse, sources []etl.Source) error {
	// A file's figures are all in memory until it is stored, and by default the
	// heap may grow to twice that. They hold no pointers, so collecting sooner costs little.
	defer debug.SetGCPercent(debug.SetGCPercent(50))
	progress := startProgress()
	report, err := etl.Load(ctx, w, sources, progress.step)
	progress.stop()
	if err == nil {
		say("%s", report.Summary())
	}
	return err
}

func dryRun(ctx context.Context, sources []etl.Source) error {
	progress := startProgress()
	report, err := etl.DryRun(ctx, sources, progress.step)
	progress.stop()
	fmt.Print(report.Details())
	if err == nil {
		say("%s\nThis was a dry run: nothing was stored.", report.Summary())
	}
	return err
}
