package store

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"iter"
	"math"
	"math/bits"

	"atalaya/internal/calendar"
	"atalaya/internal/ledger"
	"atalaya/internal/record"
	"atalaya/internal/result"
)

// ledgerReader implements ledger.Reader.
type ledgerReader struct{ w *Warehouse }

func (r ledgerReader) Source(ctx context.Context, want string, to io.Writer) error {
	hash := sha256.New()
	sink := &watchedWriter{Writer: io.MultiWriter(to, hash)}
	var unreadable error
	err := eachRow(ctx, r.w.db, func(_ []string, row []any) bool {
		piece, _ := row[0].([]byte)
		unreadable = record.UnpackPiece(sink, piece)
		return unreadable == nil
	}, "SELECT zlib FROM sources WHERE sha256 = ? ORDER BY piece", want)
	if err = firstError(r.w.explain(err), sink.err); err != nil {
		return err
	}
	if unreadable != nil || hex.EncodeToString(hash.Sum(nil)) != want {
		return ledger.ErrAltered
	}
	return nil
}

// watchedWriter tells a failure to write from a failure to read what is being written.
type watchedWriter struct {
	io.Writer
	err error
}

func (w *watchedWriter) Write(p []byte) (n int, err error) {
	n, w.err = w.Writer.Write(p)
	return n, w.err
}

func (r ledgerReader) Catalog(ctx context.Context, run int64) ([]result.Output, error) {
	var rows []struct {
		Analysis string
		result.Indicator
	}
	err := r.w.db.SelectContext(ctx, &rows, `
		SELECT analysis, indicator AS name, unit, riskier, definition FROM run_indicators WHERE run = ? ORDER BY block, slot`, run)
	var (
		outputs    []result.Output
		indicators []result.Indicator
	)
	for i, row := range rows {
		indicators = append(indicators, row.Indicator)
		if i+1 == len(rows) || rows[i+1].Analysis != row.Analysis || len(indicators) == result.MaxIndicators {
			outputs = append(outputs, result.Output{Analysis: row.Analysis, Table: result.NewTable(indicators)})
			indicators = nil
		}
	}
	return outputs, r.w.explain(err)
}

func (r ledgerReader) Values(ctx context.Context, run int64, analysis string) iter.Seq2[*result.Row, error] {
	return func(yield func(*result.Row, error) bool) {
		if err := r.eachValues(ctx, run, analysis, func(row *result.Row) bool { return yield(row, nil) }); err != nil {
			yield(nil, r.w.explain(err))
		}
	}
}

func (r ledgerReader) eachValues(ctx context.Context, run int64, analysis string, visit func(*result.Row) bool) error {
	var blocks struct{ First, Count int64 }
	err := r.w.db.GetContext(ctx, &blocks, `
		SELECT coalesce(min(block), 0) AS first, count(*) AS count FROM run_indicators WHERE (run, analysis) = (?, ?)`, run, analysis)
	notes, notesErr := r.noteSets(ctx, run)
	if err = firstError(err, notesErr); err != nil {
		return err
	}
	// Each block is in order of entity and date already, so SQLite merges two without sorting.
	query := "SELECT * FROM run_values WHERE run = ?1 AND block = ?2"
	if blocks.Count > blockWidth {
		query += " UNION ALL SELECT * FROM run_values WHERE run = ?1 AND block = ?2 + 1"
	}
	var row *result.Row
	err = eachRow(ctx, r.w.db, func(_ []string, fields []any) bool {
		block, _ := fields[1].(int64)
		entity, _ := fields[2].(string)
		date, _ := fields[3].(string)
		if row == nil || row.Entity != entity || string(row.Date) != date {
			if row != nil && !visit(row) {
				row = nil
				return false
			}
			row = &result.Row{Entity: entity, Date: calendar.Date(date), Values: make([]float64, min(blocks.Count, result.MaxIndicators))}
		}
		noteSet, _ := fields[5].(int64)
		present, _ := fields[4].(int64)
		unpackBlock(row, int(block-blocks.First)*blockWidth, uint32(present), fields[6:], notes[noteSet])
		return true
	}, query+" ORDER BY entity, date", run, blocks.First)
	if err == nil && row != nil {
		visit(row)
	}
	return err
}

// unpackBlock fills a row's slots from first on.
func unpackBlock(row *result.Row, first int, present uint32, values []any, notes []result.Note) {
	for ; present != 0; present &= present - 1 {
		if i := bits.TrailingZeros32(present); first+i < len(row.Values) {
			row.Present |= 1 << (first + i)
			row.Values[first+i] = numberOrNaN(values[i])
		}
	}
	for _, note := range notes {
		row.Notes = append(row.Notes, result.Note{Slot: first + note.Slot, Text: note.Text})
	}
}

func (r ledgerReader) noteSets(ctx context.Context, run int64) (map[int64][]result.Note, error) {
	var rows []struct {
		Notes int64
		result.Note
	}
	err := r.w.db.SelectContext(ctx, &rows, "SELECT notes, slot, note AS text FROM run_notes WHERE run = ? ORDER BY notes, slot", run)
	sets := map[int64][]result.Note{}
	for _, row := range rows {
		sets[row.Notes] = append(sets[row.Notes], row.Note)
	}
	return sets, err
}

func (r ledgerReader) Estimates(ctx context.Context, run int64) iter.Seq2[ledger.Estimate, error] {
	return func(yield func(ledger.Estimate, error) bool) {
		err := eachRow(ctx, r.w.db, func(_ []string, row []any) bool {
			return yield(ledger.Estimate{Analysis: fmt.Sprint(row[0]), Estimate: result.Estimate{
				Model: fmt.Sprint(row[1]), Entity: fmt.Sprint(row[2]), Term: fmt.Sprint(row[3]),
				Value: numberOrNaN(row[4]), StdError: numberOrNaN(row[5]), Note: fmt.Sprint(row[6]),
			}}, nil)
		}, "SELECT analysis, model, entity, term, estimate, std_error, coalesce(note, '') FROM run_estimates WHERE run = ? ORDER BY position", run)
		if err != nil {
			yield(ledger.Estimate{}, r.w.explain(err))
		}
	}
}

func numberOrNaN(field any) float64 {
	if number, ok := field.(float64); ok {
		return number
	}
	return math.NaN()
}
