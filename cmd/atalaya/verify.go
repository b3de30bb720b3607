package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"atalaya/internal/audit"
	"atalaya/store"
)

func verifyCommand(g *globals) *cobra.Command {
	var options audit.VerifyOptions
	cmd := &cobra.Command{
		Use:   "verify [RUN|FILE]",
		Short: "Compute a stored or archived run again, and compare",
		Long: `Check that a run is as it was written, read its source files again in a temporary
warehouse, recompute it, and compare. An archive needs no warehouse.

The first word of the output is the answer:
  IDENTICAL  the results are the same to the bit
  EQUAL      they are the same within the tolerance
  INTACT     the record is intact, and a method or the reader has changed since
  DIFFERENT  the results differ, and nothing explains it (exit code 1)
  ALTERED    the record is not as it was written (exit code 1)`,
		Example: `  atalaya verify 2025Q4
  atalaya verify 2025Q4.zip`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if !(options.Tolerance >= 0 && options.Tolerance < 1) {
				return wrongCall{errors.New("--tolerance must be at least 0 and less than 1, such as 1e-6")}
			}
			report, err := g.verify(cmd.Context(), strings.Join(args, ""), options)
			if err != nil {
				return err
			}
			if err := report.Print(cmd.OutOrStdout()); err != nil || report.Verdict().Passed() {
				return err
			}
			return errors.New("the verification failed")
		},
	}
	cmd.Flags().Float64Var(&options.Tolerance, "tolerance", audit.DefaultTolerance, "the relative `DIFFERENCE` to put down to rounding; 0 for none")
	cmd.Flags().BoolVar(&options.All, "all", false, "list every difference")
	return cmd
}

func (g *globals) verify(ctx context.Context, name string, options audit.VerifyOptions) (report *audit.Report, err error) {
	progress := startProgress()
	defer progress.stop()
	options.Progress = progress.step
	if isArchive(name) {
		return audit.VerifyArchive(ctx, name, options)
	}
	err = g.with(ctx, store.Open, func(w *store.Warehouse) error {
		report, err = audit.VerifyRun(ctx, w, name, options)
		return err
	})
	return report, err
}

// isArchive tells a file from a label, which a folder or some notes may share.
func isArchive(name string) bool {
	extension := filepath.Ext(name)
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() {
		return strings.EqualFold(extension, ".zip")
	}
	file, err := os.Open(name)
	if err != nil {
		return true
	}
	defer func() { _ = file.Close() }()
	start, _ := io.ReadAll(io.LimitReader(file, 2))
	return extension != "" || string(start) == "PK"
}
