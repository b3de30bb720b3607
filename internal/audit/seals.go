package audit

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/ledger"
	"atalaya/internal/result"
	"atalaya/store"
)

// sealState is what comparing a run and its loads with their seals has shown.
type sealState struct {
	fingerprint string
	sealed      map[int64]ledger.Seal // the loads' seals as they were stored
	now         map[int64]ledger.Seal // as their rows would be sealed now
	altered     []string
	// A changed figure or result can be named by reading and computing again, unless what that starts from was changed too.
	figuresAltered, resultsAltered, basisAltered bool
}

var resultEntries = []string{ledger.Values, ledger.Notes, ledger.Estimates}

func checkSeals(ctx context.Context, w *store.Warehouse, run result.Run) (*sealState, error) {
	stored := w.Internal()
	sealed, err := stored.RunSeal(ctx, run.ID)
	if err != nil {
		return nil, err
	}
	now, err := stored.ResealRun(ctx, run.ID)
	if err != nil {
		return nil, err
	}
	s := &sealState{fingerprint: sealed.Fingerprint()}
	if s.sealed, err = stored.LoadSeals(ctx, run.Loads); err != nil {
		return nil, err
	}
	if s.now, err = stored.ResealLoads(ctx, run.Loads); err != nil {
		return nil, err
	}
	s.compare(runName(run), sealed, now)
	for _, id := range run.Loads {
		name := fmt.Sprint("load ", id)
		if file := s.sealed[id]["file"]; file != "" {
			name += " (" + file + ")"
		}
		s.compare(name, s.sealed[id], s.now[id])
	}
	return s, nil
}

func (s *sealState) compare(whose string, sealed, now ledger.Seal) {
	report := func(format string, args ...any) {
		s.altered = append(s.altered, whose+": "+fmt.Sprintf(format, args...))
	}
	if sealed == nil || now["number"] == "" {
		s.basisAltered = true
		report("its record or its seal is missing")
		return
	}
	for _, entry := range unionOfKeys(sealed, now) {
		was, wasThere := sealed[entry]
		is, isThere := now[entry]
		switch {
		case was == is && wasThere == isThere:
			continue
		case slices.Contains(ledger.Contents, entry):
			s.figuresAltered = true
			report("its stored %s were changed", entry)
			continue
		case slices.Contains(resultEntries, entry):
			s.resultsAltered = true
			report("its stored %s were changed", entry)
			continue
		case entry == ledger.Settings:
			for _, change := range changedSettings(was, is) {
				report("%s", change)
			}
		case !wasThere:
			report("its %s was added", entry)
		case !isThere:
			report("its %s was removed", entry)
		case strings.HasPrefix(entry, ledger.PinnedLoad):
			report("the seal of its %s was changed", entry)
		case entry == ledger.Catalog || hasAnyPrefix(entry, ledger.Profile, ledger.Analysis, ledger.Attachment):
			report("the record of its %s was changed", entry)
		default:
			report("its %s was %s, and is now %s", entry, strconv.Quote(was), strconv.Quote(abridged(is)))
		}
		s.basisAltered = true
	}
}

func hasAnyPrefix(text string, prefixes ...string) bool {
	return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(text, prefix) })
}

func changedSettings(sealed, now string) []string {
	was, err := readSettings(sealed)
	is, otherErr := readSettings(now)
	if err != nil || otherErr != nil || len(was.changed(is)) == 0 {
		return []string{"the text of its settings was changed"}
	}
	var changes []string
	for _, key := range was.changed(is) {
		changes = append(changes, fmt.Sprintf("its setting %s was %s, and is now %s", key, was.value(key), is.value(key)))
	}
	return changes
}
