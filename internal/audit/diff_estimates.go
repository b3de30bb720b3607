package audit

import (
	"context"
	"math"

	"atalaya/internal/result"
)

type estimateKey struct{ model, entity, term string }

func keyOf(e result.Estimate) estimateKey { return estimateKey{e.Model, e.Entity, e.Term} }

// compareEstimates counts, for each model, the estimates that changed in the analyses that both runs have.
func (d *differ) compareEstimates(ctx context.Context) error {
	var (
		values  [2]map[estimateKey]float64
		changed = map[string]int{}
	)
	for side, run := range [2]result.Run{d.before, d.after} {
		values[side] = map[estimateKey]float64{}
		for e, err := range d.w.Internal().Estimates(ctx, run.ID) {
			if err != nil {
				return err
			}
			if ran(outcomeOf(d.before.Outcomes, e.Analysis)) && ran(outcomeOf(d.after.Outcomes, e.Analysis)) && !math.IsNaN(e.Value) {
				values[side][keyOf(e.Estimate)] = e.Value
			}
		}
	}
	for key, before := range values[0] {
		if after, ok := values[1][key]; !ok || after != before {
			changed[key.model]++
		}
		delete(values[1], key)
	}
	for key := range values[1] {
		changed[key.model]++
	}
	var rows []string
	for _, model := range unionOfKeys(changed, nil) {
		rows = append(rows, cells(model, changed[model]))
	}
	d.section("Models whose estimates changed", cells("model", "estimates"), rows)
	return nil
}
