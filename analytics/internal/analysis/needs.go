package analysis

import (
	"context"
	"slices"
	"strings"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// Need is one requirement of an analysis. Any one of its alternatives meets it.
type Need struct {
	Kind     catalog.Kind   // whose items or events count; empty for any entity's
	Items    []catalog.Item // one of these is loaded,
	Unnamed  []catalog.Item // or one of these, which give only a part and are not asked for,
	Events   bool           // or a distress event is,
	Analyses []string       // or one of these has run
	Setting  string         // a setting that would remove the need, to name when it is unmet
}

// Each returns a separate need for each of the items.
func Each(kind catalog.Kind, items ...catalog.Item) []Need {
	needs := make([]Need, len(items))
	for i, item := range items {
		needs[i] = Need{Kind: kind, Items: []catalog.Item{item}}
	}
	return needs
}

// Stock says which items and events a snapshot has, for each kind of entity.
type Stock []struct {
	Kind   catalog.Kind
	Items  catalog.ItemSet
	Events bool
}

// ReadStock takes stock of a snapshot.
func ReadStock(ctx context.Context, from snapshot.Reader) (Stock, error) {
	var stock Stock
	err := from.Select(ctx, &stock, `
		SELECT kind, present AS items, false AS events FROM entities CROSS JOIN panel USING (entity)
		UNION
		SELECT kind, 0, true FROM events JOIN entities USING (entity) WHERE distress`)
	return stock, err
}

func (s Stock) meets(need Need, ran func(string) bool) bool {
	for _, held := range s {
		if (need.Kind == "" || need.Kind == held.Kind) && (need.Events && held.Events || slices.ContainsFunc(slices.Concat(need.Items, need.Unnamed), held.Items.Has)) {
			return true
		}
	}
	return slices.ContainsFunc(need.Analyses, ran)
}

// Admit returns the analysis's outcome as far as its inputs decide it: a skip
// that names what is missing, or leave to run.
func (s Stock) Admit(a Analysis, ran func(analysis string) bool) result.Outcome {
	outcome := result.Outcome{Analysis: a.Name, Method: a.Method}
	var keys, phrases []string
	var unmet []Need
	for _, need := range a.Needs() {
		if !s.meets(need, ran) {
			unmet = append(unmet, need)
		}
	}
	for i, need := range unmet {
		var names []string
		for _, item := range need.Items {
			names = append(names, item.String())
		}
		if need.Events {
			names = append(names, "events")
		}
		keys = append(keys, strings.Join(slices.Concat(names, need.Analyses), "|"))
		phrase := strings.Join(names, " or ")
		// A run of needs of one kind names the kind once, at its end.
		if phrase != "" && (i+1 == len(unmet) || unmet[i+1].Kind != need.Kind || len(need.Analyses) > 0) {
			phrase += holders[need.Kind]
		}
		if len(need.Analyses) > 0 {
			phrase = strings.TrimPrefix(phrase+" or the results of "+strings.Join(need.Analyses, " or "), " or ")
		}
		if need.Setting != "" {
			phrase += ", or the setting " + need.Setting
		}
		phrases = append(phrases, phrase)
	}
	if len(unmet) > 0 {
		outcome.Cause, outcome.Missing = result.CauseMissingInputs, strings.Join(keys, ",")
		outcome.Reason = "it needs " + enumerate(phrases)
	}
	return outcome
}

var holders = map[catalog.Kind]string{
	catalog.Bank: " of banks", catalog.Firm: " of firms", catalog.Counterparty: " of counterparties",
}

// enumerate joins phrases in a sentence, with semicolons where they have alternatives of their own.
func enumerate(phrases []string) string {
	last := len(phrases) - 1
	switch {
	case last == 0:
		return phrases[0]
	case strings.Contains(strings.Join(phrases, ""), " or "):
		return strings.Join(phrases[:last], "; ") + "; and " + phrases[last]
	}
	return strings.Join(phrases[:last], ", ") + " and " + phrases[last]
}
