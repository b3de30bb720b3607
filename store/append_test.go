package store_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func TestAnAppendIsAllOrNothing(t *testing.T) {
	w := testkit.Warehouse(t)
	infinite := new(testkit.Load).Put("B", "2024-12-31", testkit.Items{catalog.Cash: math.Inf(1)})
	err := w.Internal().Append(t.Context(), func(a record.Appender) error {
		_, first := a.Add(t.Context(), record.Load{Vintage: "2025-01-01"}, record.Source{}, fullBatch())
		_, second := a.Add(t.Context(), record.Load{Vintage: "2025-01-01"}, record.Source{}, &infinite.Batch)
		return errors.Join(first, second)
	})
	wantError(t, err, "cash of B on 2024-12-31 is not a finite number")
	wantRows(t, w, "SELECT (SELECT count(*) FROM loads) + (SELECT count(*) FROM subjects) + (SELECT count(*) FROM figures)", "0")
	if id := addFullLoad(t, w); id != 1 {
		t.Errorf("the first load that was stored has number %d", id)
	}
}

// On a full disk SQLite may undo the transaction itself, while rows are still waiting to be inserted.
func TestNothingIsStoredOnceSQLiteHasUndoneTheTransaction(t *testing.T) {
	w := testkit.Warehouse(t)
	err := store.Write(w, t.Context(), func(tx *sqlx.Tx) error {
		tx.MustExec("ROLLBACK")
		_, _ = tx.Exec("INSERT INTO subjects VALUES (1, 'late')")
		return errors.New("the disk is full")
	})
	wantError(t, err, "the disk is full")
	wantRows(t, w, "SELECT count(*) FROM subjects", "0")
	addFullLoad(t, w)
}

func TestAnInterruptedFirstLoadLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	w, err := store.Create(t.Context(), filepath.Join(dir, "atalaya.db"))
	testkit.Must(t, err)
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	err = w.Internal().Append(ctx, func(a record.Appender) error {
		_, err := a.Add(ctx, record.Load{Vintage: "2025-01-01"}, record.Source{Pieces: [][]byte{make([]byte, 8<<20)}}, fullBatch())
		interrupt()
		return err
	})
	testkit.Must(t, w.Close())
	if left, _ := os.ReadDir(dir); !errors.Is(err, context.Canceled) || len(left) > 0 {
		t.Errorf("the error is %v, and %v was left", err, left)
	}
}

func TestASourceComesBackAsItWasReceived(t *testing.T) {
	w := testkit.Warehouse(t)
	for _, size := range []int{0, record.PieceSize, record.PieceSize + 1} {
		content := make([]byte, size)
		for i := 0; i < size; i += 1000 {
			content[i] = byte(rand.NewPCG(uint64(i), 1).Uint64())
		}
		source, err := record.Pack(t.Context(), bytes.NewReader(content))
		testkit.Must(t, err)
		for range 2 { // the second load shares the first one's bytes
			testkit.Must(t, w.Internal().Append(t.Context(), func(a record.Appender) error {
				_, err := a.Add(t.Context(), record.Load{Vintage: "2025-01-01"}, source, fullBatch())
				return err
			}))
		}
		var back bytes.Buffer
		testkit.Must(t, w.Internal().Source(t.Context(), source.SHA256, &back))
		if !bytes.Equal(back.Bytes(), content) {
			t.Errorf("a file of %d bytes came back changed", size)
		}
	}
}

func TestARetractionUndoesWhatTheLoadSaid(t *testing.T) {
	w := testkit.Warehouse(t)
	new(testkit.Load).Put("A", "2024-12-31", testkit.Items{catalog.Cash: 1}).Put("B", "2024-11-30", testkit.Items{catalog.Cash: 5}).Into(t, w)
	mistake := new(testkit.Load).
		Put("A", "2024-12-31", testkit.Items{catalog.Cash: 1000}).Put("C", "2024-12-31", testkit.Items{catalog.Cash: 2}).
		Declare("A", record.Facts{Sector: "wrong"}, "B").Event("A", "2025-01-01", catalog.Failure).Into(t, w)
	wantRows(t, w, "SELECT entity, sector FROM entities ORDER BY 1", "A|wrong C|NULL")

	wantError(t, w.Retract(t.Context(), "", mistake, 9), "there is no load 9")
	wantRows(t, w, "SELECT count(retracted_at) FROM loads", "0")

	testkit.Must(t, w.Retract(t.Context(), "in thousands", mistake))
	wantRows(t, w, "SELECT entity, sector FROM entities ORDER BY 1", "A|NULL B|NULL")
	wantRows(t, w, "SELECT entity, value FROM statements ORDER BY 1", "A|1 B|5")
	wantRows(t, w, "SELECT count(*) FROM events", "0")
	wantRows(t, w, "SELECT retraction_reason FROM loads", "NULL in thousands")
	wantError(t, w.Retract(t.Context(), "", mistake), "already retracted")
}
