package main

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"atalaya/internal/audit"
	"atalaya/reports"
	"atalaya/store"
)

func archiveCommand(g *globals) *cobra.Command {
	var (
		output   string
		bulletin reports.Options
	)
	cmd := &cobra.Command{
		Use:   "archive [RUN] -o FILE",
		Short: "Write one ZIP with all that is needed to reproduce a run",
		Long: `Write one ZIP with a run's source files as received, its profiles and settings, its
results as CSV, its bulletin, and a manifest of their hashes. "atalaya verify FILE"
needs nothing else. The same run always gives the same bytes.

The ZIP's own SHA-256 is printed. File it somewhere else, such as in the minutes that
approve the bulletin: it shows later that this is the archive that was made then.`,
		Example: `  atalaya archive 2025Q4 -o 2025Q4.zip`,
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := bulletin.Validate(); err != nil {
				return wrongCall{err}
			}
			return g.with(cmd.Context(), store.Open, func(w *store.Warehouse) error {
				digest, err := g.archive(cmd.Context(), w, strings.Join(args, ""), bulletin, output)
				if err == nil {
					_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s  %s\n", digest, output)
				}
				return err
			})
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "", "the ZIP `FILE` to write")
	cmd.Flags().StringVar(&bulletin.Language, "lang", "", "the bulletin's `LANGUAGE`, en or es (default the run's setting bulletin.language)")
	cobra.CheckErr(cmd.MarkFlagRequired("output"))
	completeWith(cmd, "lang", "en", "es")
	return cmd
}

// archive writes the file, says so, and returns its SHA-256.
func (g *globals) archive(ctx context.Context, w *store.Warehouse, name string, bulletin reports.Options, output string) (digest string, err error) {
	run, err := w.Internal().FindRun(ctx, name)
	if err != nil {
		return "", err
	}
	bulletin.Run = strconv.FormatInt(run.ID, 10)
	progress := startProgress()
	progress.step("writing the archive")
	err = g.writeOutput(output, func(to io.Writer) (err error) {
		digest, err = audit.Archive(ctx, w, run, func(pdf io.Writer) error {
			_, err := reports.Write(ctx, w, pdf, bulletin)
			return err
		}, to)
		return err
	})
	progress.stop()
	if err == nil {
		say("Wrote %s, from run %d. Keep its SHA-256 apart from it:", output, run.ID)
	}
	return digest, err
}
