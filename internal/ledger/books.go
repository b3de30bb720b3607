package ledger

import (
	"context"

	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// Books is all that the module's own packages may do with a warehouse.
type Books interface {
	// Append runs work in one transaction: every load that it adds is stored, or none is.
	Append(ctx context.Context, work func(record.Appender) error) error
	// Loads returns every load, retracted or not, in order.
	Loads(ctx context.Context) ([]record.Load, error)

	// PlanRun checks that a new run may take its label, and pins its loads: those
	// not retracted, and of no later vintage than run.AsOf.
	PlanRun(ctx context.Context, run *result.Run) error
	// Snapshot returns the warehouse as a run saw or will see it. Of the runs, it
	// shows only that one. The caller must close it.
	Snapshot(ctx context.Context, run result.Run) (snapshot.Reader, error)
	// SaveRun stores a run with its results. It sets the run's number and time, unless it already has them.
	SaveRun(ctx context.Context, run *result.Run, outputs []result.Output) error
	// FindRun returns the run with this number or label or, if name is empty or "latest", the latest.
	FindRun(ctx context.Context, name string) (result.Run, error)

	Reader
}
