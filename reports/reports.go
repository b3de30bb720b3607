// Package reports prints a stored run as the financial-stability bulletin: a
// PDF, or a workbook of the numbers behind its charts and tables.
//
// The bytes depend only on the run and the options. Later loads, runs and
// retractions, the clock and the warehouse's path do not change them.
package reports

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"atalaya/reports/internal/chapters"
	"atalaya/reports/internal/lang"
	"atalaya/reports/internal/pdf"
	"atalaya/reports/internal/workbook"
	"atalaya/store"
)

// Format is a kind of file.
type Format string

// The formats.
const (
	PDF  Format = "pdf"
	XLSX Format = "xlsx"
)

// Options says which run to print, and how. The zero value prints the latest as a PDF.
type Options struct {
	Run       string // a run's number or label
	Language  string // "en" or "es"; if empty, that of the run's settings
	Format    Format
	Anonymize bool // replace the names of institutions with labels, and leave out amounts of money
}

// Summary says what was printed.
type Summary struct {
	Run      int64
	Warnings []string // things to look at before publishing, each an English sentence
}

// Validate checks the options without reading a warehouse.
func (o Options) Validate() error {
	if o.Language != "" && !slices.Contains(lang.Codes, o.Language) {
		return fmt.Errorf("the bulletin has no language %q; use %s", o.Language, strings.Join(lang.Codes, " or "))
	}
	if o.Format != "" && o.Format != PDF && o.Format != XLSX {
		return fmt.Errorf("the bulletin has no format %q; use %s or %s", o.Format, PDF, XLSX)
	}
	return nil
}

// Write prints a run.
func Write(ctx context.Context, w *store.Warehouse, out io.Writer, options Options) (Summary, error) {
	if err := options.Validate(); err != nil {
		return Summary{}, err
	}
	run, err := w.Internal().FindRun(ctx, options.Run)
	if err != nil {
		return Summary{}, err
	}
	bulletin, err := chapters.Compose(ctx, w, run, options.Language, options.Anonymize)
	if err != nil {
		return Summary{}, err
	}
	summary := Summary{Run: run.ID, Warnings: bulletin.Warnings}
	if options.Format == XLSX {
		return summary, workbook.Write(out, bulletin.Document, bulletin.Locale)
	}
	lacking, err := pdf.Write(out, bulletin.Document, bulletin.Locale)
	if len(lacking) > 0 {
		summary.Warnings = append(summary.Warnings, fmt.Sprintf(
			"The bulletin's fonts lack some characters, such as %q; each is printed as a question mark in a diamond.", string(lacking[:min(len(lacking), 5)])))
	}
	return summary, err
}
