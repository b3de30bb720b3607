package store_test

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// fullBatch has a row for every table of a load, and the values that SQLite is most likely to give back changed.
func fullBatch() *record.Batch {
	var l testkit.Load
	l.Put("Ñandú", "2024-12-31", testkit.Items{catalog.TotalAssets: 100, catalog.Equity: math.Copysign(0, -1), catalog.NPL: 1.0 / 3})
	l.Put("a\x00b", "2024-12-31", testkit.Items{catalog.Cash: 1 << 60, catalog.RepoRate: 5e-324})
	l.Declare("Ñandú", record.Facts{Name: "Banco \"Ñandú\"", Sector: "retail"}, "N1").Event("Ñandú", "2025-03-01", catalog.Rescue)
	l.Parts = []record.Part{{Member: "m.xlsx", Sheet: "Balance"}}
	s := l.Statements[0]
	s.Whole = true
	s.Lines = []record.Line{{Value: 7.5, Account: l.Account(record.Account{Code: "1[1,", Label: "Caja"}), Place: record.Place{Row: 4, Column: 2}}}
	s.PutSum(catalog.Cash, record.Figure{Value: 7.5}, []record.Term{{Account: "1[1,", Weight: 1, Amount: 7.5, Place: s.Lines[0].Place}})
	return &l.Batch
}

func addFullLoad(t *testing.T, w *store.Warehouse) (id int64) {
	t.Helper()
	source, err := record.Pack(t.Context(), strings.NewReader("synthetic"))
	testkit.Must(t, err)
	load := record.Load{File: "synthetic.zip", Vintage: "2025-01-15", Reader: 1, Profiles: []record.Profile{{Name: "p", Text: "name = 'p'"}}}
	testkit.Must(t, w.Internal().Append(t.Context(), func(a record.Appender) (err error) {
		id, err = a.Add(t.Context(), load, source, fullBatch())
		return err
	}))
	return id
}

// wideOutput has more indicators than one stored row holds.
func wideOutput() result.Output {
	indicators := make([]result.Indicator, 40)
	for i := range indicators {
		indicators[i] = result.Indicator{Name: fmt.Sprint("i", i), Unit: catalog.Index, Riskier: catalog.Higher, Definition: "Synthetic"}
	}
	table := result.NewTable(indicators)
	table.Set("i0", "B", "2024-12-31", 0.1)
	table.SetNoted("i39", "B", "2024-12-31", 2, "a note")
	table.Undefined("i33", "A", "2024-11-30", "no root")
	table.Set("i31", "C", "2024-12-31", -3)
	table.Estimate("model", catalog.System, "slope", 1.5, 0.25)
	table.Remark("model", "B", "level", math.NaN(), "undefined")
	return result.Output{Analysis: "wide", Table: table}
}

func addFullRun(t *testing.T, w *store.Warehouse, label string) result.Run {
	t.Helper()
	run := result.Run{
		Label: label, Period: "2024-12-31", Seed: 1, Settings: "seed = 1\n", Program: "test",
		Files: map[string][]byte{"logo": {1, 2}}, Outcomes: []result.Outcome{{Analysis: "wide", Method: 1}},
	}
	testkit.Must(t, w.Internal().PlanRun(t.Context(), &run))
	testkit.Must(t, w.Internal().SaveRun(t.Context(), &run, []result.Output{wideOutput()}))
	return run
}

// fullWarehouse returns the path of a closed warehouse with a row in every table.
func fullWarehouse(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "atalaya.db")
	w, err := store.Create(t.Context(), path)
	testkit.Must(t, err)
	addFullLoad(t, w)
	addFullRun(t, w, "first")
	testkit.Must(t, w.Retract(t.Context(), "a mistake", new(testkit.Load).Put("Z", "2024-12-31", testkit.Items{catalog.Cash: 1}).Into(t, w)))
	testkit.Must(t, w.Close())
	return path
}

func openForTest(t *testing.T, path string) *store.Warehouse {
	t.Helper()
	w, err := store.Open(t.Context(), path)
	testkit.Must(t, err)
	t.Cleanup(func() { _ = w.Close() })
	return w
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %v, want one with %q", err, text)
	}
}

func wantRows(t *testing.T, w *store.Warehouse, query, want string) {
	t.Helper()
	if got := strings.Join(testkit.Rows(t, w, query), " "); got != want {
		t.Errorf("%s gives %q, want %q", query, got, want)
	}
}
