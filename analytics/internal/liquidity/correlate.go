package liquidity

import (
	"math"
	"slices"

	"atalaya/analytics/internal/correlation"
)

// The values of the setting pool_correlation. The first is also one of variables.
const (
	inLevels  = "levels"
	inChanges = "changes"
)

// pearson is the correlation over the places where both slices have a value. It is NaN if those are too few or
// either is constant there.
func pearson(x, y []float64) float64 {
	if r, pairs := correlation.Pearson(x, y); pairs >= leastSample {
		return r
	}
	return math.NaN()
}

func clip(correlation float64) float64 { return min(max(correlation, -1), 1) }

// track is a bank's deposits at its own frequency, and at each coarser one that another bank has.
type track struct {
	own frequency
	at  [len(frequencies)]struct {
		first  int // the number of the first period
		values []float64
	}
}

func newTracks(banks []*bank, measure string) []track {
	var inUse [len(frequencies)]bool
	for _, b := range banks {
		inUse[b.timeline.frequency] = true
	}
	tracks := make([]track, len(banks))
	for i, b := range banks {
		tracks[i].own = b.timeline.frequency
		for f := b.timeline.frequency; f <= quarterly; f++ {
			line := b.timeline
			if !inUse[f] {
				continue
			} else if f != line.frequency || b.loaded {
				line = newTimeline(f, f.slots(b.depositReports()))
			}
			values := line.deposits()
			if measure == inChanges {
				values = b.logChanges(line, values)
			}
			tracks[i].at[f].first, tracks[i].at[f].values = line.first, values
		}
	}
	return tracks
}

// depositReports returns the reports whose deposits are correlated. A loaded VaR may cover fewer dates than they do.
func (b *bank) depositReports() []*report {
	if !b.loaded {
		return b.sourceReports()
	}
	reports := make([]*report, len(b.reports))
	for i := range reports {
		reports[i] = &b.reports[i]
	}
	return reports
}

// correlation compares two banks at the coarser of their frequencies.
func (a *track) correlation(b *track) float64 {
	f := max(a.own, b.own)
	x, y := a.at[f], b.at[f]
	if x.first > y.first {
		x, y = y, x
	}
	return pearson(x.values[min(y.first-x.first, len(x.values)):], y.values)
}

// deposits returns the first of these that most of the reports have: total deposits, the sum of the kinds that
// the last report has, and callable liabilities. One measure serves throughout, or its seams would count as movements.
func (line timeline) deposits() []float64 {
	reports := slices.DeleteFunc(slices.Clone(line.reports), func(r *report) bool { return r == nil })
	if len(reports) == 0 {
		return nil
	}
	last := reports[len(reports)-1]
	total := func(r *report) float64 { return r.deposits }
	bothKinds := func(r *report) float64 {
		switch {
		case !known(last.kinds[0]):
			return r.kinds[1]
		case !known(last.kinds[1]):
			return r.kinds[0]
		}
		return r.kinds[0] + r.kinds[1]
	}
	for _, figure := range []func(*report) float64{total, bothKinds} {
		if levels := line.levels(figure); 2*countKnown(levels) > len(reports) {
			return levels
		}
	}
	return line.levels(func(r *report) float64 { return r.callable })
}
