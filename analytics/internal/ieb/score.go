package ieb

import (
	"maps"
	"math"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const worstScore = 6

// scores holds a bank's score for each ratio, or 0 where it has none.
type scores [len(components)]int8

func (x *index) scoresOf(st statement) scores {
	var s scores
	for c, component := range components {
		if x.cutoffs[c] == nil {
			continue
		}
		if _, defined := st.now.Value(x.slots[c]); !defined && st.now.Has(x.slots[c]) && component.worstIfUndefined {
			s[c] = worstScore
		} else if value := x.value(st, c); !math.IsNaN(value) {
			below, _ := slices.BinarySearch(x.cutoffs[c], value) // the cut-offs strictly below it
			if s[c] = int8(1 + below); component.stabilising {
				s[c] = int8(worstScore - below)
			}
		}
	}
	return s
}

// mean is an average weighted by assets.
type mean struct{ sum, weight float64 }

func (m *mean) add(value, weight float64) { m.sum, m.weight = m.sum+value*weight, m.weight+weight }

// score returns the mean, which rounding must not take off the scale.
func (m mean) score() float64 { return min(max(m.sum/m.weight, 1), worstScore) }

// month gathers the system's figures for one date.
type month struct {
	seen   [len(components)]bool // some bank has a score for the ratio
	assets float64
	index  mean
	ratios [len(components)]mean
}

func (x *index) score(statements []statement, out *result.Table) {
	if x.inUse() == 0 {
		return
	}
	all := make([]scores, len(statements))
	months := map[calendar.Date]*month{}
	for i, st := range statements {
		if months[st.Date] == nil {
			months[st.Date] = &month{}
		}
		all[i] = x.scoresOf(st)
		for c, score := range all[i] {
			months[st.Date].seen[c] = months[st.Date].seen[c] || score > 0 || x.cutoffs[c] == nil
		}
	}
	// Without every ratio, a date's index could not be compared with the others.
	maps.DeleteFunc(months, func(_ calendar.Date, m *month) bool { return slices.Contains(m.seen[:], false) })

	w := writer{index: x, out: out, name: x.indicator(), notes: map[scores]string{}}
	for c, component := range components {
		w.ratioNames[c] = w.name + "." + component.name
	}
	for i, st := range statements {
		if m := months[st.Date]; m != nil {
			w.bank(st, all[i], m)
		}
	}
	for _, date := range slices.Sorted(maps.Keys(months)) {
		w.system(date, months[date])
	}
}

// writer records the results of one index.
type writer struct {
	*index
	out        *result.Table
	name       string
	ratioNames [len(components)]string
	notes      map[scores]string // by which ratios are missing
}

func (w writer) bank(st statement, s scores, m *month) {
	weight := max(float64(st.Assets), 0)
	m.assets += weight
	var sum, count int
	var missing scores
	for c, score := range s {
		if score > 0 {
			w.out.Set(w.ratioNames[c], st.Entity, st.Date, float64(score))
			sum, count = sum+int(score), count+1
		} else if w.cutoffs[c] != nil {
			missing[c] = 1
		}
	}
	if count == 0 {
		return
	}
	if 3*count < 2*w.inUse() {
		w.out.Undefined(w.name, st.Entity, st.Date, "fewer than two thirds of the scores; "+w.note(missing))
		return
	}
	value := float64(sum) / float64(count)
	w.out.SetNoted(w.name, st.Entity, st.Date, value, w.note(missing))
	m.index.add(value, weight)
	for c, score := range s {
		if score > 0 {
			m.ratios[c].add(float64(score), weight)
		}
	}
}

func (w writer) note(missing scores) string {
	note, ok := w.notes[missing]
	if !ok && missing != (scores{}) {
		var names []string
		for c, component := range components {
			if missing[c] > 0 {
				names = append(names, component.name)
			}
		}
		note = "without " + strings.Join(names, ", ")
		w.notes[missing] = note
	}
	return note
}

func (w writer) system(date calendar.Date, m *month) {
	if m.index.weight == 0 {
		w.out.Undefined(w.name, catalog.System, date, "no bank with assets has two thirds of the scores")
		return
	}
	w.out.Set(w.name, catalog.System, date, m.index.score())
	w.out.Set(w.coverage(), catalog.System, date, m.index.weight/m.assets)
	for c, ratio := range m.ratios {
		if ratio.weight > 0 {
			w.out.Set(w.ratioNames[c], catalog.System, date, ratio.score())
		}
	}
}
