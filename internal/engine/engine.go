// Package engine is how the commands check, init, explain and verify reach the
// analyses without analytics having to export them.
package engine

import (
	"context"

	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/snapshot"
	"atalaya/store"
)

// Methods are the analyses of this version of the program.
type Methods interface {
	// Catalog returns the sections of the settings with their defaults, and an
	// empty table for each analysis that lists its indicators.
	Catalog() ([]settings.Section, []result.Output)
	// Readiness says which analyses have their inputs in a snapshot, and what the others lack.
	Readiness(ctx context.Context, from snapshot.Reader, file *settings.File) ([]result.Outcome, error)
	// Recompute repeats a stored run on its loads, and stores nothing. It
	// returns the run with its period and outcomes as they are now.
	Recompute(ctx context.Context, w *store.Warehouse, run result.Run) (result.Run, []result.Output, error)
	// Uses names the analyses whose results one may read, under some settings or other. It is nil for an unknown name.
	Uses(analysis string) []string
	// Derive says how a run arrives at one value.
	Derive(run result.Run, key result.Key) (result.Derivation, error)
}
