package store_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"testing"

	"atalaya/internal/catalog"
	"atalaya/internal/ledger"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
	"atalaya/store"
)

// sealsHold reports whether run 1 and load 1 are as they were sealed.
func sealsHold(t *testing.T, w *store.Warehouse) bool {
	t.Helper()
	ctx, stored := t.Context(), w.Internal()
	run, err1 := stored.RunSeal(ctx, 1)
	runNow, err2 := stored.ResealRun(ctx, 1)
	loads, err3 := stored.LoadSeals(ctx, []int64{1})
	loadsNow, err4 := stored.ResealLoads(ctx, []int64{1})
	testkit.Must(t, errors.Join(err1, err2, err3, err4))
	return maps.Equal(run, runNow) && maps.Equal(loads[1], loadsNow[1]) && stored.Source(ctx, loads[1]["sha256"], io.Discard) == nil
}

// A column that a later change adds to a table fails this test until a seal covers it.
func TestTheSealsCoverEveryColumn(t *testing.T) {
	path := fullWarehouse(t)
	w := openForTest(t, path)
	if !sealsHold(t, w) {
		t.Fatal("the seals do not hold before any change")
	}
	db := tamper.Connect(t, path)
	db.SetMaxOpenConns(1)
	var drops string
	testkit.Must(t, db.Get(&drops, "SELECT group_concat('DROP TRIGGER ' || name, ';') FROM sqlite_schema WHERE type = 'trigger'"))
	db.MustExec("PRAGMA synchronous = OFF; BEGIN;" + drops + "; COMMIT")
	var columns []struct{ Table, Name, Type string }
	// The numbers of figures and of pieces only give their order.
	testkit.Must(t, db.Select(&columns, `
		SELECT t.name AS "table", c.name, c.type FROM sqlite_schema t, pragma_table_info(t.name) c
		WHERE t.type = 'table' AND t.name NOT IN ('directory', 'items', 'retractions')
		  AND t.name || '.' || c.name NOT IN ('figures.id', 'sources.piece')`))
	changes := map[string]string{
		"INTEGER": "coalesce(%s, 0) + 100", "REAL": "coalesce(%s, 1) * (1 + 1e-15) + 1e-300", "TEXT": "coalesce(%s, '') || 'x'", "BLOB": "zeroblob(length(%s))",
	}
	for _, c := range columns {
		db.MustExec(fmt.Sprintf("CREATE TEMP TABLE kept AS SELECT * FROM %[1]s; UPDATE %[1]s SET %[2]s = %[3]s", c.Table, c.Name, fmt.Sprintf(changes[c.Type], c.Name)))
		if sealsHold(t, w) {
			t.Errorf("a change of %s.%s breaks no seal", c.Table, c.Name)
		}
		db.MustExec(fmt.Sprintf("DELETE FROM %[1]s; INSERT INTO %[1]s SELECT * FROM kept; DROP TABLE kept", c.Table))
	}
	db.MustExec("VACUUM")
	if !sealsHold(t, w) {
		t.Error("the seals do not hold once every change is undone and the file is vacuumed")
	}
}

func TestWhatWasReadIsSealedAlikeInAnyWarehouse(t *testing.T) {
	fresh, used := testkit.Warehouse(t), testkit.Warehouse(t)
	earlier := new(testkit.Load).Put("Z", "2020-12-31", testkit.Items{catalog.Cash: 1}).Put("N1", "2020-12-31", testkit.Items{catalog.Cash: 1})
	earlier.Account(record.Account{Code: "9"})
	earlier.Into(t, used)
	first, second := addFullLoad(t, fresh), addFullLoad(t, used)
	a, err := fresh.Internal().LoadSeals(t.Context(), []int64{first})
	testkit.Must(t, err)
	b, err := used.Internal().LoadSeals(t.Context(), []int64{second})
	testkit.Must(t, err)
	for _, content := range ledger.Contents {
		if a[first][content] == "" || a[first][content] != b[second][content] {
			t.Errorf("%s: %q in one warehouse, %q in the other", content, a[first][content], b[second][content])
		}
	}
}

func TestBulkWritesAreSealedAndLeaveTheSchemaWhole(t *testing.T) {
	w := testkit.Warehouse(t)
	var load testkit.Load
	out := wideOutput()
	for i := range 5000 {
		load.Put(fmt.Sprint("B", i), "2024-12-31", testkit.Items{catalog.Cash: float64(i)})
		out.Set("i1", fmt.Sprint("B", i), "2024-12-31", float64(i))
	}
	run := result.Run{Scope: result.Scope{Loads: []int64{load.Into(t, w)}}}
	testkit.Must(t, w.Internal().SaveRun(t.Context(), &run, []result.Output{out}))
	found, err := w.Internal().Inspect(t.Context())
	testkit.Must(t, err)
	if lacking := slices.Concat(found.Schema, found.Items); len(lacking) > 0 || !sealsHold(t, w) {
		t.Errorf("a seal is broken, or the schema lacks %v", lacking)
	}
}
