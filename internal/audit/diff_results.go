package audit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/words"
)

// move is one value in two runs. NaN stands for one that is absent or undefined.
type move struct {
	entityDate
	before, after float64
}

func (m move) same() bool {
	return m.before == m.after || math.IsNaN(m.before) && math.IsNaN(m.after)
}

// size is 0 where one side has no value.
func (m move) size() float64 {
	if size := math.Abs(m.after - m.before); !math.IsNaN(size) {
		return size
	}
	return 0
}

func (m move) describe(number func(float64) string, absent string) string {
	texts := [2]string{absent, absent}
	for i, value := range [2]float64{m.before, m.after} {
		if !math.IsNaN(value) {
			texts[i] = number(value)
		}
	}
	return change(texts[0], texts[1])
}

// brief writes a move to six digits, or to more if it takes more to show it.
func (m move) brief() string {
	digits := 6
	for digits < 17 && !m.same() && rounded(m.before, digits) == rounded(m.after, digits) {
		digits++
	}
	return m.describe(func(x float64) string { return rounded(x, digits) }, "no value")
}

// spread is the running standard deviation of some values, by Welford's method.
type spread struct{ n, mean, squares float64 }

func (s *spread) add(x float64) {
	s.n++
	step := x - s.mean
	s.mean += step / s.n
	s.squares += step * (x - s.mean)
}

// weigh puts the moves of all indicators on one scale: in standard deviations
// of the indicator's values or, if they do not vary, relative to their size.
func (s spread) weigh(m move) float64 {
	return m.size() / cmp.Or(math.Sqrt(s.squares/max(s.n-1, 1)), math.Abs(s.mean), 1)
}

// track follows one indicator through two runs.
type track struct {
	name      string
	slots     [2]int
	rules     [2]settings.Rule // zero if it has no alert
	spread    spread           // of the second run's values
	revised   itemChanges
	latest    [2]map[string]result.Point // each entity's last value up to the run's period
	first     [2]calendar.Date           // with a value in each run
	crossings []move                     // on dates that both runs have
}

func (t *track) add(key entityDate, rows [2]*result.Row, periods [2]calendar.Date) {
	var values [2]float64
	for side, row := range rows {
		if row.Has(t.slots[side]) {
			t.first[side] = min(cmp.Or(t.first[side], key.Date), key.Date)
		}
		var defined bool
		if values[side], defined = row.Value(t.slots[side]); defined && key.Date <= periods[side] {
			t.latest[side][key.Entity] = result.Point{Entity: key.Entity, Date: key.Date, Value: values[side]}
		}
	}
	m := move{key, values[0], values[1]}
	if !math.IsNaN(m.after) {
		t.spread.add(m.after)
	}
	// Beyond the period of one run, a value that it lacks is new and not revised.
	if key.Date > min(periods[0], periods[1]) && (!rows[0].Has(t.slots[0]) || !rows[1].Has(t.slots[1])) {
		return
	}
	if !m.same() {
		t.revised.add(m)
	}
	if t.crosses(m) {
		t.crossings = append(t.crossings, m)
	}
}

func (t *track) crosses(m move) bool {
	return t.rules[0].Indicator != "" && m.Entity != catalog.System && t.rules[0].Fires(m.before) != t.rules[1].Fires(m.after)
}

// disjoint reports whether one run's values begin after the other's period, as
// those of an indicator do that is given for the last date alone.
func (t *track) disjoint(before, after calendar.Date) bool {
	return t.first[1] > before && t.first[0] != "" || t.first[0] > after && t.first[1] != ""
}

// betweenPeriods pairs each entity's values in the last month that each run has the indicator for.
func (t *track) betweenPeriods() []move {
	var months [2]calendar.Date
	for side, latest := range t.latest {
		for _, at := range latest {
			months[side] = max(months[side], at.Date.MonthStart(0))
		}
	}
	var moves []move
	for _, entity := range unionOfKeys(t.latest[0], t.latest[1]) {
		m := move{entityDate{Entity: entity}, math.NaN(), math.NaN()}
		if at := t.latest[0][entity]; at.Date != "" && at.Date >= months[0] {
			m.before, m.Date = at.Value, at.Date
		}
		if at := t.latest[1][entity]; at.Date != "" && at.Date >= months[1] {
			m.after, m.Date = at.Value, at.Date
		}
		// Where both runs end on the same value's date, the move is a revision.
		if m.Date != "" && (months[0] != months[1] || t.latest[0][entity].Date != t.latest[1][entity].Date) {
			moves = append(moves, m)
		}
	}
	return moves
}

// compareResults streams the analyses that both runs have, and prints what moved.
func (d *differ) compareResults(ctx context.Context) error {
	var (
		catalogs [2][]result.Output
		rules    [2][]settings.Rule
		tracks   []*track
	)
	for side, run := range [2]result.Run{d.before, d.after} {
		file, err := settings.Parse(run.Settings)
		if err != nil {
			return err
		}
		common, err := file.Common()
		if err != nil {
			return err
		}
		rules[side] = common.Alerts.Rules()
		if catalogs[side], err = d.w.Internal().Catalog(ctx, run.ID); err != nil {
			return err
		}
	}
	for _, after := range catalogs[1] {
		before := outputOf(catalogs[0], after.Analysis)
		if before == nil || !ran(outcomeOf(d.before.Outcomes, after.Analysis)) || !ran(outcomeOf(d.after.Outcomes, after.Analysis)) {
			continue
		}
		shared := newTracks(before, after.Table, rules)
		err := merge(d.w.Internal().Values(ctx, d.before.ID, after.Analysis), d.w.Internal().Values(ctx, d.after.ID, after.Analysis),
			func(a, b *result.Row) int {
				return cmp.Or(cmp.Compare(a.Entity, b.Entity), cmp.Compare(a.Date, b.Date))
			},
			func(a, b *result.Row) {
				row := cmp.Or(a, b)
				for _, t := range shared {
					t.add(entityDate{row.Entity, row.Date}, [2]*result.Row{a, b}, [2]calendar.Date{d.before.Period, d.after.Period})
				}
			})
		if err != nil {
			return err
		}
		tracks = append(tracks, shared...)
	}
	d.printRevised(tracks)
	d.printBetweenPeriods(tracks)
	return d.compareEstimates(ctx)
}

func outputOf(outputs []result.Output, analysis string) *result.Table {
	if i := slices.IndexFunc(outputs, func(o result.Output) bool { return o.Analysis == analysis }); i >= 0 {
		return outputs[i].Table
	}
	return nil
}

func newTracks(before, after *result.Table, rules [2][]settings.Rule) []*track {
	var tracks []*track
	for slot, indicator := range after.Indicators {
		if !before.Declares(indicator.Name) {
			continue
		}
		t := &track{name: indicator.Name, slots: [2]int{before.Slot(indicator.Name), slot}, latest: [2]map[string]result.Point{{}, {}}}
		if i := slices.IndexFunc(rules[0], func(r settings.Rule) bool { return r.Indicator == t.name }); i >= 0 {
			t.rules = [2]settings.Rule{rules[0][i], rules[1][i]}
		}
		tracks = append(tracks, t)
	}
	return tracks
}

// ranked is a row of a section with its claim to come first.
type ranked struct {
	weight float64
	row    string
}

func heaviestFirst(list []ranked) []string {
	slices.SortStableFunc(list, func(a, b ranked) int { return cmp.Compare(b.weight, a.weight) })
	rows := make([]string, len(list))
	for i, r := range list {
		rows[i] = r.row
	}
	return rows
}

var crossingHeader = cells("entity", "indicator", "date", "value", "alert", "threshold")

// crossing ranks the latest dates first and, within one, new alerts before those that ended.
func (t *track) crossing(m move) ranked {
	r, state := ranked{weight: float64(m.Date.Days())}, "ended"
	if t.rules[1].Fires(m.after) {
		r.weight, state = r.weight+0.5, "raised"
	} else if math.IsNaN(m.after) {
		state = "unknown"
	}
	threshold := fmt.Sprintf("%s %s", t.rules[1].When, plain(t.rules[1].Threshold))
	if t.rules[0] != t.rules[1] {
		threshold += ", was " + plain(t.rules[0].Threshold)
	}
	r.row = cells(m.Entity, t.name, m.Date, m.brief(), state, threshold)
	return r
}

func (d *differ) printRevised(tracks []*track) {
	var (
		moves, crossings []ranked
		total            int
	)
	for _, t := range tracks {
		if t.disjoint(d.before.Period, d.after.Period) {
			continue
		}
		if m := t.revised.largest; t.revised.count > 0 {
			total += t.revised.count
			moves = append(moves, ranked{t.spread.weigh(m), cells(t.name, t.revised.count, m.Entity, m.Date, m.brief())})
		}
		for _, m := range t.crossings {
			crossings = append(crossings, t.crossing(m))
		}
	}
	d.section(fmt.Sprintf("Indicators that moved most on the same dates (%s revised)", words.Count(total, "value")),
		cells("indicator", "values", "entity", "date", "largest move"), heaviestFirst(moves))
	d.section("Alert thresholds crossed on the same dates", crossingHeader, heaviestFirst(crossings))
}

func (d *differ) printBetweenPeriods(tracks []*track) {
	var moves, crossings []ranked
	for _, t := range tracks {
		var largest move
		for _, m := range t.betweenPeriods() {
			if m.size() > largest.size() {
				largest = m
			}
			if t.crosses(m) {
				crossings = append(crossings, t.crossing(m))
			}
		}
		if largest.size() > 0 {
			moves = append(moves, ranked{t.spread.weigh(largest), cells(t.name, largest.Entity, largest.brief())})
		}
	}
	span := fmt.Sprintf("from %s to %s", d.before.Period, d.after.Period)
	d.section("Indicators that moved most "+span, cells("indicator", "entity", "largest move"), heaviestFirst(moves))
	d.section("Alert thresholds crossed "+span, crossingHeader, heaviestFirst(crossings))
}
