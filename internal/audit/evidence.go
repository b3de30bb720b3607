package audit

import (
	"context"
	"io"
	"iter"
	"slices"

	"atalaya/internal/ledger"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/store"
)

// evidence is a run as a warehouse or an archive recorded it.
type evidence struct {
	run        result.Run
	loads      []record.Load
	seals      map[int64]ledger.Seal // of the loads; an archive has their contents only
	source     func(record.Load, io.Writer) error
	indicators map[string][]string // by analysis: those that the run's program knew
	values     iter.Seq2[value, error]
	estimates  iter.Seq2[ledger.Estimate, error]

	// Only a warehouse has these.
	warehouse *store.Warehouse
	catalog   []result.Output
}

// value is one recorded value of an indicator. It is NaN if undefined.
type value struct {
	result.Key
	value float64
	note  string
}

func storedEvidence(ctx context.Context, w *store.Warehouse, run result.Run, seals map[int64]ledger.Seal) (*evidence, error) {
	stored := w.Internal()
	e := &evidence{
		run: run, seals: seals, warehouse: w, indicators: map[string][]string{}, estimates: stored.Estimates(ctx, run.ID),
		source: func(load record.Load, to io.Writer) error { return stored.Source(ctx, load.SHA256, to) },
	}
	loads, err := w.Internal().Loads(ctx)
	if err != nil {
		return nil, err
	}
	e.loads = slices.DeleteFunc(loads, func(load record.Load) bool {
		_, pinned := slices.BinarySearch(run.Loads, load.ID)
		return !pinned
	})
	e.catalog, err = stored.Catalog(ctx, run.ID)
	for _, out := range e.catalog {
		for _, indicator := range out.Indicators {
			e.indicators[out.Analysis] = append(e.indicators[out.Analysis], indicator.Name)
		}
	}
	e.values = func(yield func(value, error) bool) {
		for _, out := range e.catalog {
			for row, err := range stored.Values(ctx, run.ID, out.Analysis) {
				if err != nil {
					yield(value{}, err)
					return
				}
				if !yieldRow(row, out.Indicators, yield) {
					return
				}
			}
		}
	}
	return e, err
}

func yieldRow(row *result.Row, indicators []result.Indicator, yield func(value, error) bool) bool {
	for slot, indicator := range indicators {
		key := result.Key{Indicator: indicator.Name, Entity: row.Entity, Date: row.Date}
		if row.Has(slot) && !yield(value{key, row.Values[slot], row.Note(slot)}, nil) {
			return false
		}
	}
	return true
}
