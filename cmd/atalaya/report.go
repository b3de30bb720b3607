package main

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"atalaya/reports"
	"atalaya/store"
)

// reportOptions holds the flags that say how to print a run, and where.
type reportOptions struct {
	reports.Options
	output string
}

func reportCommand(g *globals) *cobra.Command {
	var options reportOptions
	cmd := &cobra.Command{
		Use:   "report",
		Short: "Print a stored run as the bulletin, or as a workbook of its numbers",
		Long: `Print a stored run as the bulletin, or as a workbook of the numbers behind its charts and tables.

The title, logo, chapters and commentary are those that the run stored, so the same run
always gives the same file. To change them, edit the settings and make a new run.`,
		Example: `  atalaya report
  atalaya report --run 2025Q4 --lang es -o boletin.pdf
  atalaya report --anonymize -o public.pdf    # no names, no amounts of money
  atalaya report -o numbers.xlsx`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := g.settleReportOptions(&options); err != nil {
				return err
			}
			return g.with(cmd.Context(), store.Open, func(w *store.Warehouse) error {
				return g.writeReport(cmd.Context(), w, options)
			})
		},
	}
	cmd.Flags().StringVar(&options.Run, "run", "", "the number or label of the `RUN` (default the latest)")
	addReportFlags(cmd, &options)
	return cmd
}

func addReportFlags(cmd *cobra.Command, options *reportOptions) {
	flags := cmd.Flags()
	flags.StringVar(&options.Language, "lang", "", "the `LANGUAGE`, en or es (default the setting bulletin.language)")
	flags.BoolVar(&options.Anonymize, "anonymize", false, "replace the names of institutions with labels, and leave out amounts of money")
	flags.StringVarP(&options.output, "output", "o", "bulletin.pdf", "the `FILE` to write, ending in .pdf or .xlsx")
	completeWith(cmd, "lang", "en", "es")
}

// settleReportOptions takes the format from the file's name, and checks the flags before any work is done.
func (g *globals) settleReportOptions(options *reportOptions) error {
	if err := g.checkOutput(options.output); err != nil {
		return err
	}
	options.Format = reports.Format(strings.TrimPrefix(strings.ToLower(filepath.Ext(options.output)), "."))
	if options.Format != reports.PDF && options.Format != reports.XLSX {
		return wrongCall{fmt.Errorf("-o %s: the name must end in .pdf or .xlsx", options.output)}
	}
	if err := options.Validate(); err != nil {
		return wrongCall{err}
	}
	return nil
}

// writeReport prints a run, and says what it wrote.
func (g *globals) writeReport(ctx context.Context, w *store.Warehouse, options reportOptions) error {
	var summary reports.Summary
	progress := startProgress()
	progress.step("printing the bulletin")
	err := g.writeOutput(options.output, func(out io.Writer) (err error) {
		summary, err = reports.Write(ctx, w, out, options.Options)
		return err
	})
	progress.stop()
	if err != nil {
		return err
	}
	for _, warning := range summary.Warnings {
		say("Warning: %s", warning)
	}
	say("Wrote %s, from run %d.", options.output, summary.Run)
	return nil
}
