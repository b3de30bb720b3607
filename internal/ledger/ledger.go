// Package ledger is how the module's packages write to a warehouse and read back
// its sources, results and seals, without store having to export any of that.
package ledger

import (
	"context"
	"errors"
	"io"
	"iter"

	"atalaya/internal/result"
)

// Reader reads a warehouse's record.
type Reader interface {
	// Source writes a file as it was received. If the stored bytes are not
	// those that the hash names, the error is ErrAltered.
	Source(ctx context.Context, sha256 string, to io.Writer) error

	// Catalog returns a run's analyses with their indicators, and no rows.
	Catalog(ctx context.Context, run int64) ([]result.Output, error)
	// Values yields an analysis's rows by entity and date. Slots are those of the catalog.
	Values(ctx context.Context, run int64, analysis string) iter.Seq2[*result.Row, error]
	// Estimates yields a run's estimates in the order in which they were given.
	Estimates(ctx context.Context, run int64) iter.Seq2[Estimate, error]

	// RunSeal returns the seal that was stored with a run, and LoadSeals those of loads.
	RunSeal(ctx context.Context, run int64) (Seal, error)
	LoadSeals(ctx context.Context, loads []int64) (map[int64]Seal, error)
	// ResealRun and ResealLoads work out the seals that the rows would get now, and store nothing.
	ResealRun(ctx context.Context, run int64) (Seal, error)
	ResealLoads(ctx context.Context, loads []int64) (map[int64]Seal, error)
	// Lines yields one of the Contents of a load in words that are the same in any warehouse.
	Lines(ctx context.Context, load int64, content string) iter.Seq2[Line, error]

	// Inspect checks what no seal covers: the file's pages, the items, and the schema.
	Inspect(ctx context.Context) (Inspection, error)
}

// ErrAltered is the error of a source whose bytes have changed.
var ErrAltered = errors.New("the stored copy of the file is not the one that was received")

// Estimate is an estimate with the analysis that gave it.
type Estimate struct {
	Analysis string
	result.Estimate
}

// Line is one stored row of a load: whose it is, and the fields that are not NULL.
type Line struct {
	Key    string // such as "001 on 2024-12-31"
	Fields []Field
}

// Field is a named value of a Line.
type Field struct{ Name, Value string }

// Inspection lists what is not as the format has it.
type Inspection struct {
	Items  []string // the items whose rows in the table items were changed
	Schema []string // the views and triggers that are missing or were changed, such as "view flows"
}
