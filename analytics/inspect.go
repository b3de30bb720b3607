package analytics

import (
	"context"
	"fmt"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/engine"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/snapshot"
	"atalaya/internal/words"
	"atalaya/store"
)

// Internal serves the other packages of this module. What it returns may change in any release.
func Internal() engine.Methods { return methods{} }

// methods implements engine.Methods.
type methods struct{}

func (methods) Readiness(ctx context.Context, from snapshot.Reader, file *settings.File) ([]result.Outcome, error) {
	p, err := newPlan(file)
	if err != nil {
		return nil, err
	}
	stock, err := analysis.ReadStock(ctx, from)
	if err != nil {
		return nil, err
	}
	ready := map[string]bool{}
	var outcomes []result.Outcome
	for _, a := range p.analyses {
		outcome := stock.Admit(a, func(name string) bool { return ready[name] })
		ready[a.Name] = outcome.Ran()
		outcomes = append(outcomes, outcome)
	}
	return outcomes, nil
}

func (methods) Catalog() ([]settings.Section, []result.Output) {
	p := defaultPlan()
	outputs := make([]result.Output, len(p.analyses))
	for i, a := range p.analyses {
		outputs[i] = result.Output{Analysis: a.Name, Table: result.NewTable(a.Indicators)}
	}
	return p.sections(), outputs
}

func (methods) Recompute(ctx context.Context, w *store.Warehouse, run result.Run) (result.Run, []result.Output, error) {
	p, err := storedPlan(run.Settings)
	if err != nil {
		return run, nil, err
	}
	var chosen []string
	for _, outcome := range run.Outcomes {
		chosen = append(chosen, outcome.Analysis)
	}
	outputs, err := p.compute(ctx, w, &run, chosen, func(string) {})
	return run, outputs, err
}

func (methods) Uses(name string) []string {
	for _, a := range analyses() {
		if a.Name == name {
			return slices.Concat(a.Uses(), a.MayUse)
		}
	}
	return nil
}

func (methods) Derive(run result.Run, key result.Key) (result.Derivation, error) {
	p, err := storedPlan(run.Settings)
	if err != nil {
		return result.Derivation{}, err
	}
	var known []string
	for _, a := range p.analyses {
		for _, indicator := range a.Indicators {
			known = append(known, indicator.Name)
		}
		if slices.Contains(known, key.Indicator) {
			return a.Derive(key), nil
		}
	}
	return result.Derivation{}, fmt.Errorf("there is no indicator %q; %s", key.Indicator, words.Suggest(key.Indicator, known))
}
