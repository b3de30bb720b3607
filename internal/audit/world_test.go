package audit_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/audit"
	"atalaya/internal/calendar"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// world is a warehouse that a test gives a history, through the real loader.
type world struct {
	t *testing.T
	w *store.Warehouse
}

func newWorld(t *testing.T) world { return world{t, testkit.Warehouse(t)} }

func openWorld(t *testing.T, path string) world {
	t.Helper()
	w, err := store.Open(t.Context(), path)
	testkit.Must(t, err)
	t.Cleanup(func() { testkit.Must(t, w.Close()) })
	return world{t, w}
}

func writeFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	testkit.Must(t, os.WriteFile(path, []byte(content), 0o644))
	return path
}

func (x world) load(name, content string, options etl.Options) {
	x.t.Helper()
	_, err := etl.Load(x.t.Context(), x.w, []etl.Source{{Path: writeFile(x.t, name, content), Options: options}}, nil)
	testkit.Must(x.t, err)
}

// run computes the ratios, unless the options name other analyses.
func (x world) run(options analytics.Options) {
	x.t.Helper()
	if options.Only == nil {
		options.Only = []string{"ratios"}
	}
	_, err := analytics.Run(x.t.Context(), x.w, options)
	testkit.Must(x.t, err)
}

func (x world) ask(run, name, entity, period string) (string, error) {
	x.t.Helper()
	from, to, err := calendar.ParsePeriod(period)
	testkit.Must(x.t, err)
	var text strings.Builder
	err = audit.Explain(x.t.Context(), x.w, audit.Question{Run: run, Name: name, Entity: entity, From: from, To: to}, &text)
	return text.String(), err
}

func (x world) explain(run, name, entity, period string) string {
	x.t.Helper()
	text, err := x.ask(run, name, entity, period)
	testkit.Must(x.t, err)
	return text
}

func (x world) diff(before, after string) string {
	x.t.Helper()
	var text strings.Builder
	testkit.Must(x.t, audit.Diff(x.t.Context(), x.w, before, after, false, &text))
	return text.String()
}

var usual = audit.VerifyOptions{Tolerance: audit.DefaultTolerance}

func (x world) verify(run string) string {
	x.t.Helper()
	report, err := audit.VerifyRun(x.t.Context(), x.w, run, usual)
	return printed(x.t, report, err)
}

// printed returns a report's text, or the error in its place.
func printed(t *testing.T, report *audit.Report, err error) string {
	t.Helper()
	if err != nil {
		return "error: " + err.Error()
	}
	var text strings.Builder
	testkit.Must(t, report.Print(&text))
	failed := strings.HasPrefix(text.String(), "ALTERED") || strings.HasPrefix(text.String(), "DIFFERENT")
	if report.Verdict().Passed() == failed {
		t.Errorf("Passed is %v for %s", !failed, &text)
	}
	return text.String()
}

func (x world) tryArchive(name string) ([]byte, error) {
	x.t.Helper()
	run, err := x.w.Internal().FindRun(x.t.Context(), name)
	testkit.Must(x.t, err)
	var archive bytes.Buffer
	_, err = audit.Archive(x.t.Context(), x.w, run, func(to io.Writer) error {
		_, err := io.WriteString(to, "%PDF, or so this test pretends")
		return err
	}, &archive)
	return archive.Bytes(), err
}

func (x world) archive(name string) []byte {
	x.t.Helper()
	archive, err := x.tryArchive(name)
	testkit.Must(x.t, err)
	return archive
}

func verifyArchive(t *testing.T, archive []byte) string {
	t.Helper()
	return verifyFile(t, writeFile(t, "run.zip", string(archive)))
}

func verifyFile(t *testing.T, path string) string {
	t.Helper()
	report, err := audit.VerifyArchive(t.Context(), path, usual)
	return printed(t, report, err)
}

// wantText checks that the phrases come in order, whatever the spacing of columns.
func wantText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	rest := strings.Join(strings.Fields(text), " ")
	for _, phrase := range phrases {
		var found bool
		if _, rest, found = strings.Cut(rest, phrase); !found {
			t.Errorf("%q is missing, or out of order, in:\n%s", phrase, text)
			return
		}
	}
}

func wantNoText(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			t.Errorf("%q should not be in:\n%s", phrase, text)
		}
	}
}

// Synthetic statements. The code "=B" is one that a spreadsheet would run, and goodwill is no item.
const (
	banksCSV = "entity,name,sector,alias\nA,Banco Andino,retail,Old A\n"
	marchCSV = `entity,date,total_assets,total_liabilities,gross_loans,npl,net_income,goodwill
A,2024-03-31,900,800,500,10,4,1
Old A,2024-12-31,950,850,550,11,20,2
A,2025-03-31,1000,900,600,30,6,3
=B,2025-03-31,400,300,0,0,2,
`
	restatedCSV = "entity,date,item,value\nA,2025-03-31,npl,60\n"
)

// firstQuarter has the loads 1 (banks.csv), 2 (march.csv) and 3 (events.csv), and the run Q1.
func firstQuarter(t *testing.T) world {
	x := newWorld(t)
	x.load("banks.csv", banksCSV, etl.Options{Vintage: "2025-04-01"})
	x.load("march.csv", marchCSV, etl.Options{Vintage: "2025-04-30"})
	x.load("events.csv", "entity,date,event\nA,2025-02-10,rescue\n", etl.Options{Vintage: "2025-04-30"})
	x.run(analytics.Options{Label: "Q1"})
	return x
}
