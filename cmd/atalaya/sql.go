package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"atalaya/internal/export"
	"atalaya/internal/sqltext"
	"atalaya/internal/words"
	"atalaya/store"
)

var sqlFormats = []string{"table", "csv", "json", "xlsx"}

// query is one call of the sql command.
type query struct {
	format, output string
	assignments    []string
	statements     []sqltext.Statement
	arguments      []any
}

func sqlCommand(g *globals) *cobra.Command {
	var q query
	cmd := &cobra.Command{
		Use:   "sql [QUERY]",
		Short: "Query the warehouse, read-only",
		Long: `Query the warehouse. No statement can change it or write another file. Without a
QUERY, the query is read from standard input.

The views:
  entities, events, statements, bank_statements, firm_statements, flows, accounts,
  revisions, loads, runs, analyses, indicators, estimates, latest_indicators,
  latest_estimates, indicator_catalog, item_catalog

A table rounds numbers for reading; csv and json keep every digit.`,
		Example: `  atalaya sql "SELECT * FROM entities"
  atalaya sql "SELECT date, npl FROM bank_statements WHERE entity = :bank" -p bank=001
  atalaya sql "SELECT * FROM latest_indicators WHERE entity = 'SYSTEM'" -o system.xlsx
  atalaya sql --format csv < query.sql`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) > 1 {
				return errors.New("put the whole query in double quotes")
			}
			return nil
		},
		ValidArgsFunction: cobra.NoFileCompletions,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := q.settleFormat(); err != nil {
				return wrongCall{err}
			}
			if err := q.read(args); err != nil {
				return err
			}
			return g.with(cmd.Context(), store.Open, func(w *store.Warehouse) error { return q.run(cmd.Context(), g, w) })
		},
	}
	cmd.Flags().StringVar(&q.format, "format", "", "the `FORMAT`: table, csv, json or xlsx (default by the ending of -o, or table)")
	cmd.Flags().StringArrayVarP(&q.assignments, "param", "p", nil, "give :name in the query a value, with `name=value` (repeatable)")
	cmd.Flags().StringVarP(&q.output, "output", "o", "", "write to this `FILE` instead of standard output")
	completeWith(cmd, "format", sqlFormats...)
	return cmd
}

func (q *query) settleFormat() error {
	if q.output == "-" {
		q.output = ""
	}
	ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(q.output), "."))
	switch {
	case q.format == "" && slices.Contains(sqlFormats, ending):
		q.format = ending
	case q.format == "":
		q.format = "table"
	case !slices.Contains(sqlFormats, q.format):
		return fmt.Errorf("there is no format %q; %s", q.format, words.Suggest(q.format, sqlFormats))
	case q.format == "xlsx" && q.output == "":
		return errors.New("a workbook needs a file; add -o FILE.xlsx")
	case q.format != "xlsx" && ending == "xlsx":
		return fmt.Errorf("%s would not open as a workbook if it held %s; leave out --format, or change the ending", q.output, q.format)
	}
	return nil
}

func (q *query) read(args []string) (err error) {
	script := strings.Join(args, "")
	if script == "-" || len(args) == 0 && !term.IsTerminal(int(os.Stdin.Fd())) {
		if script, err = sqltext.Read(os.Stdin); err != nil {
			return err
		}
	}
	q.statements = sqltext.Split(script)
	switch {
	case len(q.statements) == 0:
		return wrongCall{errors.New("there is no query; give one in double quotes, or on standard input")}
	case len(q.statements) > 1 && q.format != "table":
		return fmt.Errorf("there are %d statements, and %s holds the result of one; run them one at a time", len(q.statements), q.format)
	}
	if q.arguments, err = sqltext.Bind(q.statements, q.assignments); err != nil {
		return wrongCall{err}
	}
	return nil
}

func (q *query) run(ctx context.Context, g *globals, w *store.Warehouse) error {
	if q.output == "" {
		// Left to the signal, a reader that stops early would end the program before it closes the warehouse.
		signal.Ignore(syscall.SIGPIPE)
		if _, err := q.write(ctx, w, os.Stdout); !closedPipe(err) {
			return err
		}
		return nil
	}
	var count int
	err := g.writeOutput(q.output, func(to io.Writer) (err error) {
		count, err = q.write(ctx, w, to)
		return err
	})
	if err == nil {
		say("Wrote %s to %s.", words.Count(count, "row"), q.output)
	}
	return err
}

func (q *query) write(ctx context.Context, w *store.Warehouse, to io.Writer) (total int, err error) {
	for i, statement := range q.statements {
		if i > 0 {
			fmt.Fprintln(to)
		}
		err := w.Query(ctx, func(rows *sql.Rows) error {
			count, err := q.copy(to, rows)
			total += count
			return err
		}, statement.Text, q.arguments...)
		if err != nil {
			return total, statement.Explain(ctx, w, err)
		}
	}
	return total, nil
}

func (q *query) copy(to io.Writer, rows *sql.Rows) (int, error) {
	switch q.format {
	case "csv":
		return export.Copy(export.CSV(to), rows)
	case "json":
		return export.Copy(export.JSON(to), rows)
	case "xlsx":
		workbook := export.NewWorkbook(to)
		defer workbook.Discard()
		return export.Copy(workbook, rows)
	}
	return export.Copy(export.Table(to, q.output == "" && term.IsTerminal(int(os.Stdout.Fd()))), rows)
}

func closedPipe(err error) bool {
	const brokenPipe, noData = 109, 232 // Windows has its own two numbers for it
	errno, _ := errors.AsType[syscall.Errno](err)
	return errno == syscall.EPIPE || runtime.GOOS == "windows" && (errno == brokenPipe || errno == noData)
}
