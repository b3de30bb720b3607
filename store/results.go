package store

import (
	"context"
	"strconv"

	"github.com/jmoiron/sqlx"

	"atalaya/internal/ledger"
	"atalaya/internal/result"
)

// blockWidth is the number of value columns in the table run_values.
const blockWidth = 32

// resultWriter packs the results of one run into its tables.
type resultWriter struct {
	run           int64
	values, notes *inserter
	noteSets      map[string]int64
	hash          *digest // of the rows of run_values
}

func saveResults(ctx context.Context, tx *sqlx.Tx, run int64, outputs []result.Output, seal ledger.Seal) error {
	rows := 0
	for _, out := range outputs {
		rows += len(out.Rows())
	}
	return withoutGuard(ctx, tx, "run_values", rows, func() error { return insertResults(ctx, tx, run, outputs, seal) })
}

func insertResults(ctx context.Context, tx *sqlx.Tx, run int64, outputs []result.Output, seal ledger.Seal) error {
	w := resultWriter{
		run:      run,
		values:   newInserter(ctx, tx, "run_values", 6+blockWidth),
		notes:    newInserter(ctx, tx, "run_notes", 4),
		noteSets: map[string]int64{},
		hash:     &digest{},
	}
	indicators := newInserter(ctx, tx, "run_indicators", 8)
	estimates := newInserter(ctx, tx, "run_estimates", 9)
	var block, position int64
	for _, out := range outputs {
		for first := 0; first < len(out.Indicators); first += blockWidth {
			block++
			for slot, i := range out.Indicators[first:min(first+blockWidth, len(out.Indicators))] {
				indicators.add(run, i.Name, out.Analysis, block, int64(slot), string(i.Unit), string(i.Riskier), i.Definition)
			}
			w.addBlock(block, first, out.Rows())
		}
		for _, e := range out.Estimates {
			position++
			estimates.add(run, e.Model, e.Entity, e.Term, position, out.Analysis, finite(e.Value), finite(e.StdError), nonEmpty(e.Note))
		}
	}
	w.hash.enter(seal, ledger.Values)
	return firstError(indicators.close(), w.values.close(), w.notes.close(), estimates.close())
}

// addBlock writes the slots from first on, as far as one block holds them.
func (w resultWriter) addBlock(block int64, first int, rows []*result.Row) {
	fields := make([]any, 0, 6+blockWidth)
	for _, row := range rows {
		present := int64(row.Present >> first & (1<<blockWidth - 1))
		if present == 0 {
			continue
		}
		fields = append(fields[:0], w.run, block, row.Entity, string(row.Date), present, w.noteSet(row, first))
		for slot := first; slot < first+blockWidth; slot++ {
			value, _ := row.Value(slot)
			fields = append(fields, finite(value))
		}
		w.values.add(fields...)
		w.hash.add(fields[1:]...)
	}
}

// noteSet returns the number under which a row's notes are stored, or nil if it has none.
func (w resultWriter) noteSet(row *result.Row, first int) any {
	inBlock := func(note result.Note) bool { return note.Slot >= first && note.Slot < first+blockWidth }
	var key []byte
	for _, note := range row.Notes {
		if inBlock(note) {
			key = append(append(strconv.AppendInt(key, int64(note.Slot-first), 10), 0), note.Text...)
			key = append(key, 0)
		}
	}
	if key == nil {
		return nil
	}
	id, ok := w.noteSets[string(key)]
	if !ok {
		id = int64(len(w.noteSets) + 1)
		w.noteSets[string(key)] = id
		for _, note := range row.Notes {
			if inBlock(note) {
				w.notes.add(w.run, id, int64(note.Slot-first), note.Text)
			}
		}
	}
	return id
}
