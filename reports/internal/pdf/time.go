package pdf

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// timeline is an axis of dates. Its ends differ.
type timeline struct {
	first, last calendar.Date
	subannual   bool // its dates are not all in one month of the year
}

func (t *timeline) include(d calendar.Date) {
	if t.first == "" || d < t.first {
		t.first = d
	}
	t.subannual = t.subannual || t.last != "" && d.Month() != t.last.Month()
	t.last = max(t.last, d)
}

func (t timeline) x(d calendar.Date, area box) float64 {
	return area.x + area.w*float64(d.Days()-t.first.Days())/float64(t.last.Days()-t.first.Days())
}

// timeAxisHeight is the room that the labels need under a plot.
const timeAxisHeight = 14

// drawTime labels the years or, over a short time, the months or the two ends. No label leaves the limits.
func (l *layout) drawTime(c *canvas, t timeline, area, limits box) {
	c.horizontal(area.x, area.bottom(), area.w, axisLine)
	taken := math.Inf(1)
	// Labels go from right to left, so that the latest is the one that is always there.
	write := func(label string, x float64) {
		half := axisText.width(label) / 2
		if x = min(max(x, limits.x+half), limits.right()-half); x+half < taken-5 {
			c.text(label, x, area.bottom()+11, axisText, centre)
			taken = x - half
		}
	}
	mark := func(d calendar.Date) float64 {
		c.vertical(t.x(d, area), area.bottom(), 2.5, axisLine)
		return t.x(d, area)
	}
	days := float64(t.last.Days() - t.first.Days())
	every := func(label string, unitDays float64, steps ...int) int {
		fits := func(step int) bool { return float64(step)*unitDays/days*area.w > axisText.width(label)+9 }
		return steps[max(slices.IndexFunc(steps, fits), 0)]
	}
	switch {
	case days > 300 && !t.subannual:
		step := every("0000", 365, 1, 2, 3, 4, 5, 10, 20, 50, 100, 1000)
		for back := 0; back <= t.last.Year()-t.first.Year(); back++ {
			date := min(max(t.last.MonthEnd(-12*back), t.first), t.last)
			if x := mark(date); back%step == 0 {
				write(strconv.Itoa(date.Year()), x)
			}
		}
	case days > 900:
		step := every("0000", 365, 1, 2, 3, 4, 5, 10, 20, 50, 100, 1000)
		newest := t.last.AddDays(-120).Year() // a year that has barely begun has no room for its label
		for year := t.last.Year(); year >= t.first.Year(); year-- {
			from, to := max(calendar.New(year, 1, 1), t.first), min(calendar.New(year, 12, 31), t.last)
			if from > t.first {
				mark(from)
			}
			if year <= newest && (newest-year)%step == 0 && to.Days()-from.Days() >= 120 {
				write(strconv.Itoa(year), (t.x(from, area)+t.x(to, area))/2)
			}
		}
	case days > 55:
		step := every(l.ShortMonth(t.last)+"0", 30.4, 1, 2, 3, 6, 12, 24)
		for back := 0; t.last.MonthEnd(-back) >= t.first; back += step {
			date := min(t.last.MonthEnd(-back), t.last)
			write(l.ShortMonth(date), mark(date))
		}
	default:
		write(l.ShortDay(t.last), mark(t.last))
		write(l.ShortDay(t.first), mark(t.first))
	}
}

// unbroken divides dates into runs, each given by its first index and the one
// after its last. A run ends at an unknown value and at a gap: a step of over
// ten days that is also much longer than the usual step on both sides of it,
// so that a change from quarterly to monthly reports is not taken for one; or any step of well over a year.
func unbroken(dates []calendar.Date, known func(int) bool) [][2]int {
	steps := make([]int, len(dates)) // steps[i] leads to dates[i]
	for i := 1; i < len(dates); i++ {
		steps[i] = dates[i].Days() - dates[i-1].Days()
	}
	usual := func(from, to int) int {
		near := slices.Sorted(slices.Values(steps[max(from, 1):min(to, len(steps))]))
		if len(near) == 0 {
			return 0
		}
		return near[(len(near)-1)/2]
	}
	gap := func(i int) bool {
		if steps[i] <= 10 {
			return false
		}
		if steps[i] > 400 {
			return true
		}
		around := max(usual(i-3, i), usual(i+1, i+4))
		// The first and last steps have one side only, so their neighbour must agree with them.
		if len(steps) > 2 && i == 1 {
			around = max(around, steps[2])
		} else if i == len(steps)-1 {
			around = max(around, steps[i-1])
		}
		return around > 0 && float64(steps[i]) > 1.6*float64(around)
	}
	var runs [][2]int
	for i := range dates {
		switch {
		case !known(i):
		case len(runs) > 0 && runs[len(runs)-1][1] == i && !gap(i):
			runs[len(runs)-1][1]++
		default:
			runs = append(runs, [2]int{i, i + 1})
		}
	}
	return runs
}

// eventMarks is the events of a plot. Those too close to tell apart share a
// number, and a note says what each number is. Many are only ticks.
type eventMarks struct {
	groups   [][]doc.Event
	numbered bool
}

const (
	eventRadius = 4.3
	mostEvents  = 10
)

func newEventMarks(events []doc.Event, t timeline, width float64) eventMarks {
	events = slices.DeleteFunc(slices.Clone(events), func(e doc.Event) bool { return e.Date < t.first || e.Date > t.last })
	slices.SortStableFunc(events, func(a, b doc.Event) int { return strings.Compare(string(a.Date), string(b.Date)) })
	m := eventMarks{numbered: len(events) <= mostEvents}
	for _, e := range events {
		if n := len(m.groups) - 1; n >= 0 && t.x(e.Date, box{w: width})-t.x(m.groups[n][0].Date, box{w: width}) < 2*eventRadius+1 {
			m.groups[n] = append(m.groups[n], e)
		} else {
			m.groups = append(m.groups, []doc.Event{e})
		}
	}
	return m
}

// headroom is the room that the marks need above a plot.
func (m eventMarks) headroom() float64 {
	if len(m.groups) > 0 && m.numbered {
		return 2*eventRadius + 3
	}
	return 4
}

func (m eventMarks) draw(c *canvas, t timeline, area box) {
	for i, group := range m.groups {
		for _, e := range group {
			if m.numbered {
				c.vertical(t.x(e.Date, area), area.y-3, area.h+3, pen{midGrey, 0.5, []float64{1.5, 1.5}})
			} else {
				c.vertical(t.x(e.Date, area), area.bottom()-5, 5, pen{colour: alert, width: 0.7})
			}
		}
		if m.numbered {
			at, number := point{t.x(group[0].Date, area), area.y - eventRadius - 2}, style{sansMedium, 5.8, 7, white}
			c.circle(at, eventRadius, grey, pen{})
			c.text(strconv.Itoa(i+1), at.x, at.y+number.middle(), number, centre)
		}
	}
}

func (l *layout) eventNote(m eventMarks) string {
	if !m.numbered {
		return l.SayN("page.many_events", len(slices.Concat(m.groups...)))
	}
	var notes []string
	for i, group := range m.groups {
		var labels []string
		for _, e := range group {
			labels = append(labels, e.Label+", "+l.Month(e.Date))
		}
		notes = append(notes, "("+strconv.Itoa(i+1)+")\u00A0"+lang.Capital(strings.Join(labels, "; "))+".")
	}
	return lang.Sentences(notes...)
}
