// Package result holds what passes from analytics to store: a run, and the
// indicators and estimates of its analyses.
package result

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
)

// Indicator is a row of the view indicator_catalog.
type Indicator struct {
	Name       string
	Unit       catalog.Unit
	Riskier    catalog.Direction
	Definition string
}

// Definition returns that of the named indicator, which must be in the list.
func Definition(list []Indicator, name string) string {
	return list[slices.IndexFunc(list, func(i Indicator) bool { return i.Name == name })].Definition
}

// Estimate is a parameter or a statistic of a model. Value is NaN where it is
// undefined and StdError is NaN where there is none; both are stored as NULL.
type Estimate struct {
	Model, Entity, Term string
	Value, StdError     float64
	Note                string
}

// MaxIndicators is the most that one analysis may declare.
const MaxIndicators = 64

// Row holds an analysis's indicators for one entity and date, by their slot:
// their position in Table.Indicators. A value that is present and NaN is
// undefined, and has a note.
type Row struct {
	Entity  string
	Date    calendar.Date
	Present uint64
	Values  []float64
	Notes   []Note
}

// Note qualifies the value in a slot, or says why there is none.
type Note struct {
	Slot int
	Text string
}

type rowKey struct {
	entity string
	date   calendar.Date
}

// Table collects the results of one analysis. It is not safe for concurrent writing.
type Table struct {
	Indicators []Indicator
	Estimates  []Estimate
	Notices    []string // for the terminal; they are not stored

	slots  map[string]int
	rows   []*Row
	index  map[rowKey]*Row
	last   *Row
	sorted bool
}

// NewTable returns an empty table for the given indicators.
func NewTable(indicators []Indicator) *Table {
	if len(indicators) > MaxIndicators {
		panic("result: too many indicators for one analysis")
	}
	t := &Table{Indicators: indicators, slots: map[string]int{}, index: map[rowKey]*Row{}}
	for slot, indicator := range indicators {
		t.slots[indicator.Name] = slot
	}
	return t
}

// Slot returns an indicator's position in a Row. It panics if the analysis did not declare it.
func (t *Table) Slot(indicator string) int {
	slot, ok := t.slots[indicator]
	if !ok {
		panic(fmt.Sprintf("result: indicator %q is not declared", indicator))
	}
	return slot
}

// Declares reports whether the indicator is one of this table's.
func (t *Table) Declares(indicator string) bool {
	_, ok := t.slots[indicator]
	return ok
}

// Set records a value. One that is not finite is recorded as undefined.
func (t *Table) Set(indicator, entity string, date calendar.Date, value float64) {
	t.SetNoted(indicator, entity, date, value, "")
}

// Undefined records that the inputs exist but the result does not, and why.
func (t *Table) Undefined(indicator, entity string, date calendar.Date, why string) {
	t.SetNoted(indicator, entity, date, math.NaN(), why)
}

// SetNoted is Set with a note, which may be empty.
func (t *Table) SetNoted(indicator, entity string, date calendar.Date, value float64, note string) {
	slot := t.Slot(indicator)
	if math.IsNaN(value) || math.IsInf(value, 0) {
		value, note = math.NaN(), cmp.Or(note, "the result is not a finite number")
	}
	row := t.row(entity, date)
	if row.Has(slot) {
		row.Notes = slices.DeleteFunc(row.Notes, func(n Note) bool { return n.Slot == slot })
	}
	row.Present |= 1 << slot
	row.Values[slot] = value
	if note != "" {
		row.Notes = append(row.Notes, Note{slot, note})
	}
}

func (t *Table) row(entity string, date calendar.Date) *Row {
	if t.last != nil && t.last.Date == date && t.last.Entity == entity {
		return t.last
	}
	row, ok := t.index[rowKey{entity, date}]
	if !ok {
		row = &Row{Entity: entity, Date: date, Values: make([]float64, len(t.Indicators))}
		t.index[rowKey{entity, date}] = row
		t.rows = append(t.rows, row)
		t.sorted = false
	}
	t.last = row
	return row
}

// Estimate records a parameter with its standard error.
func (t *Table) Estimate(model, entity, term string, value, stdError float64) {
	t.EstimateNoted(model, entity, term, value, stdError, "")
}

// EstimateNoted is Estimate with a note, which may be empty.
func (t *Table) EstimateNoted(model, entity, term string, value, stdError float64, note string) {
	t.Estimates = append(t.Estimates, Estimate{model, entity, term, value, stdError, note})
}

// Statistic records a figure of a model that has no standard error.
func (t *Table) Statistic(model, entity, term string, value float64) {
	t.Estimate(model, entity, term, value, math.NaN())
}

// Remark is Statistic with a note. The value may be NaN.
func (t *Table) Remark(model, entity, term string, value float64, note string) {
	t.EstimateNoted(model, entity, term, value, math.NaN(), note)
}

// OneIf is how a condition is stored: as 1 or 0.
func OneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// DateNumber is how a date is stored among the estimates: 2024-12-31 as 20241231.
func DateNumber(d calendar.Date) int { return 10000*d.Year() + 100*d.Month() + d.Day() }

// Notice tells whoever makes the run of a fallback that the stored notes and estimates record.
func (t *Table) Notice(format string, args ...any) {
	t.Notices = append(t.Notices, fmt.Sprintf(format, args...))
}

// Rows returns the rows, ordered by entity and date.
func (t *Table) Rows() []*Row {
	if !t.sorted {
		slices.SortFunc(t.rows, func(a, b *Row) int {
			return cmp.Or(cmp.Compare(a.Entity, b.Entity), cmp.Compare(a.Date, b.Date))
		})
		t.sorted = true
	}
	return t.rows
}

// Row returns the row for an entity and date, or nil.
func (t *Table) Row(entity string, date calendar.Date) *Row { return t.index[rowKey{entity, date}] }

// Get returns a value, and false if it is absent or undefined.
func (t *Table) Get(indicator, entity string, date calendar.Date) (float64, bool) {
	return t.Row(entity, date).Value(t.Slot(indicator))
}

// Point is one defined value of an indicator.
type Point struct {
	Entity string
	Date   calendar.Date
	Value  float64
}

// Points yields an indicator's defined values, ordered by entity and date.
func (t *Table) Points(indicator string) iter.Seq[Point] {
	slot := t.Slot(indicator)
	return func(yield func(Point) bool) {
		for _, row := range t.Rows() {
			if value, ok := row.Value(slot); ok && !yield(Point{row.Entity, row.Date, value}) {
				return
			}
		}
	}
}

// Has reports whether a slot is present, defined or not. A nil row has none.
func (r *Row) Has(slot int) bool { return r != nil && r.Present&(1<<slot) != 0 }

// Value returns a slot's value, or NaN and false if it is absent or undefined.
func (r *Row) Value(slot int) (float64, bool) {
	if !r.Has(slot) {
		return math.NaN(), false
	}
	return r.Values[slot], !math.IsNaN(r.Values[slot])
}

// Note returns a slot's note, if it has one.
func (r *Row) Note(slot int) string {
	if r != nil {
		for _, note := range r.Notes {
			if note.Slot == slot {
				return note.Text
			}
		}
	}
	return ""
}
