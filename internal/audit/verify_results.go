package audit

import (
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"atalaya/analytics"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

// negligible is the absolute difference that is put down to rounding, for results that should be zero.
const negligible = 1e-12

// comparison streams recorded results past recomputed ones, which are all that it holds.
type comparison struct {
	*verifier
	again    result.Run
	outputs  []result.Output
	lists    map[string]*findings // by analysis: where its differences go
	reworded int
}

func newComparison(v *verifier, again result.Run, outputs []result.Output) *comparison {
	return &comparison{verifier: v, again: again, outputs: outputs, lists: map[string]*findings{}}
}

func (c *comparison) compare(ctx context.Context) error {
	c.compareOutcomes()
	if err := c.compareValues(ctx); err != nil {
		return err
	}
	if err := c.compareEstimates(); err != nil {
		return err
	}
	if c.reworded > 0 {
		c.report.note("This version words %s differently.", words.Count(c.reworded, "note"))
	}
	return nil
}

// compareOutcomes also settles what would explain a difference in each analysis: a
// later reader, or a later method of its own or of an analysis whose results it uses.
func (c *comparison) compareOutcomes() {
	usual := &c.report.unexplained
	switch {
	case c.state.resultsAltered:
		usual = &c.report.altered
	case c.readerChanged:
		usual = &c.report.explained
	}
	if c.run.Period != c.again.Period {
		usual.add("the period is recorded as %s, and computes as %s", c.run.Period, c.again.Period)
	}
	for _, was := range c.run.Outcomes {
		is, list := outcomeOf(c.again.Outcomes, was.Analysis), usual
		for _, used := range analytics.Internal().Uses(was.Analysis) {
			if c.lists[used] == &c.report.explained {
				list = c.lists[used]
			}
		}
		if was.Method != is.Method && (was.Ran() || ran(is)) {
			if blamed := c.noteChange("the method of "+was.Analysis, was.Method, is.Method); !c.state.resultsAltered {
				list = blamed
			}
		}
		c.lists[was.Analysis] = list
		if ran(was) != ran(is) {
			list.add("the analysis %s: recorded as %s, now %s", was.Analysis, fate(was), fate(is))
		}
	}
}

func (c *comparison) listOf(analysis string) *findings {
	if list := c.lists[analysis]; list != nil {
		return list
	}
	if c.state.resultsAltered {
		return &c.report.altered
	}
	return &c.report.unexplained
}

// agree reports whether two numbers are the same or within the tolerance, and counts the latter.
func (c *comparison) agree(recorded, again float64) bool {
	m := move{before: recorded, after: again}
	if m.same() {
		return true
	}
	// Once a seal is broken, the least change is worth naming.
	gap, size := math.Abs(recorded-again), max(math.Abs(recorded), math.Abs(again))
	if c.state.resultsAltered || c.report.tolerance == 0 || math.IsNaN(gap) || gap > c.report.tolerance*size+negligible {
		return false
	}
	c.report.rounded++
	if gap > negligible || gap <= c.report.tolerance*size {
		c.report.largestRounding = max(c.report.largestRounding, gap/size)
	}
	return true
}

func (c *comparison) compareNotes(list *findings, what func() string, recorded, again string) {
	switch {
	case recorded == again:
	case c.state.resultsAltered:
		list.add("%s: the note is recorded as %q, and computes as %q", what(), abridged(recorded), again)
	default:
		c.reworded++
	}
}

func describeKey(key result.Key) string {
	return fmt.Sprintf("%s of %s on %s", key.Indicator, key.Entity, key.Date)
}

// column is where a recorded indicator stands among the recomputed results.
type column struct {
	table *result.Table // nil if this program lacks the indicator
	slot  int
	list  *findings
}

func (c *comparison) columns() map[string]column {
	columns := map[string]column{}
	for analysis, names := range c.indicators {
		table := outputOf(c.outputs, analysis)
		for _, name := range names {
			col := column{list: c.listOf(analysis)}
			if table != nil && table.Declares(name) {
				col.table, col.slot = table, table.Slot(name)
			}
			columns[name] = col
		}
	}
	return columns
}

func (c *comparison) compareValues(ctx context.Context) error {
	columns := c.columns()
	matched := map[*result.Row]uint64{}
	for v, err := range c.values {
		if c.report.values++; err == nil && c.report.values%4096 == 0 {
			err = ctx.Err()
		}
		if err != nil {
			return err
		}
		col, known := columns[v.Indicator]
		if !known {
			col.list = c.listOf("")
		}
		var row *result.Row
		if col.table != nil {
			row = col.table.Row(v.Entity, v.Date)
		}
		switch {
		case !row.Has(col.slot) || matched[row]&(1<<col.slot) != 0:
			col.list.add("%s: recorded as %s, and not computed", describeKey(v.Key), exact(v.value))
			continue
		case !c.agree(v.value, row.Values[col.slot]):
			col.list.add("%s: recorded as %s, and computes as %s", describeKey(v.Key), exact(v.value), exact(row.Values[col.slot]))
		default:
			c.compareNotes(col.list, func() string { return describeKey(v.Key) }, v.note, row.Note(col.slot))
		}
		matched[row] |= 1 << col.slot
	}
	c.findUnrecorded(matched)
	return nil
}

// findUnrecorded reports the values that the record lacks, except those of indicators that are newer than it.
func (c *comparison) findUnrecorded(matched map[*result.Row]uint64) {
	var newer []string
	for _, out := range c.outputs {
		var recorded uint64
		for slot, indicator := range out.Indicators {
			if slices.Contains(c.indicators[out.Analysis], indicator.Name) {
				recorded |= 1 << slot
			} else if len(out.Rows()) > 0 {
				newer = append(newer, indicator.Name)
			}
		}
		for _, row := range out.Rows() {
			for rest := row.Present & recorded &^ matched[row]; rest != 0; rest &= rest - 1 {
				slot := bits.TrailingZeros64(rest)
				key := result.Key{Indicator: out.Indicators[slot].Name, Entity: row.Entity, Date: row.Date}
				c.listOf(out.Analysis).add("%s: not recorded, and computes as %s", describeKey(key), exact(row.Values[slot]))
			}
		}
	}
	if len(newer) > 0 {
		c.report.note("This version has indicators that the run's did not, which were not compared: %s.", shortList(newer))
	}
}

func (k estimateKey) String() string {
	return fmt.Sprintf("the estimate %s of %s in the model %s", k.term, k.entity, k.model)
}

// finiteOrNaN gives a number as the warehouse stores it.
func finiteOrNaN(x float64) float64 {
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}

func (c *comparison) compareEstimates() error {
	pending := map[estimateKey]result.Estimate{}
	for _, out := range c.outputs {
		for _, e := range out.Estimates {
			e.Value, e.StdError = finiteOrNaN(e.Value), finiteOrNaN(e.StdError)
			pending[keyOf(e)] = e
		}
	}
	terms := map[estimateKey]bool{} // those that the record has, for any entity
	for e, err := range c.estimates {
		if err != nil {
			return err
		}
		c.report.estimates++
		key, list := keyOf(e.Estimate), c.listOf(e.Analysis)
		again, computed := pending[key]
		switch {
		case !computed:
			list.add("%s: recorded as %s, and not computed", key, exact(e.Value))
		case !c.agree(e.Value, again.Value):
			list.add("%s: recorded as %s, and computes as %s", key, exact(e.Value), exact(again.Value))
		case !c.agree(e.StdError, again.StdError):
			list.add("%s: the standard error is recorded as %s, and computes as %s", key, exact(e.StdError), exact(again.StdError))
		default:
			c.compareNotes(list, key.String, e.Note, again.Note)
		}
		delete(pending, key)
		terms[estimateKey{model: e.Model, term: e.Term}] = true
	}
	newer := 0
	for _, out := range c.outputs {
		for _, e := range out.Estimates {
			if _, unrecorded := pending[keyOf(e)]; !unrecorded {
				continue
			}
			if terms[estimateKey{model: e.Model, term: e.Term}] || c.state.resultsAltered {
				c.listOf(out.Analysis).add("%s: not recorded, and computes as %s", keyOf(e), exact(e.Value))
			} else {
				newer++
			}
		}
	}
	if newer > 0 {
		c.report.note("This version gives %s of terms that the run does not have, which were not compared.", words.Count(newer, "estimate"))
	}
	return nil
}
