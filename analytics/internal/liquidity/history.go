package liquidity

import (
	"maps"
	"math"
	"slices"

	"atalaya/analytics/internal/stats"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// position is a bank's balances on one date, with the deposit VaR then in force, which is NaN if there is none.
type position struct {
	date                    calendar.Date
	liquid, callable, value float64
}

func (p position) complete() bool { return known(p.value) && p.callable > 0 }

func (p position) index() float64 { return p.liquid / p.callable }

func (p position) shortfall(multiple float64) float64 { return multiple*p.value - p.index() }

// history is a bank's positions, in order of date.
type history struct {
	frequency frequency
	positions []position
}

// findHistory takes the balances that are reported together with the deposits. Where most are not, as with weekly
// deposits beside monthly statements, it takes every statement and gives it the last VaR before it.
func (b *bank) findHistory() history {
	values := unknowns(len(b.timeline.reports))
	for _, p := range b.risk.points {
		values[p.t] = p.value
	}
	h, periods := history{frequency: b.timeline.frequency}, 0
	for t, r := range b.timeline.reports {
		if r == nil {
			continue
		}
		if periods++; r.hasBalances() {
			h.positions = append(h.positions, position{h.frequency.dateOf(r), r.liquid, r.callable, values[t]})
		}
	}
	if periods > 0 && 2*len(h.positions) > periods {
		return h
	}
	return b.historyOfStatements()
}

func (b *bank) historyOfStatements() history {
	var h history
	var intervals []float64
	points, lastDay := b.risk.points, 0
	for i := range b.reports {
		r := &b.reports[i]
		if !r.hasBalances() {
			continue
		}
		for len(points) > 1 && b.timeline.reports[points[1].t].day <= r.day {
			points = points[1:]
		}
		p := position{r.date, r.liquid, r.callable, math.NaN()}
		if len(points) > 0 && b.inForce(points[0], r) {
			p.value = points[0].value
		}
		if len(h.positions) > 0 {
			intervals = append(intervals, float64(r.day-lastDay))
		}
		h.positions, lastDay = append(h.positions, p), r.day
	}
	switch days := stats.Median(intervals); {
	case days < 5:
		h.frequency = weekdays
	case days < 10:
		h.frequency = weekly
	case days > 45:
		h.frequency = quarterly
	default:
		h.frequency = monthly
	}
	return h
}

// inForce reports whether a VaR still holds on the day of a report. A holiday may stretch a week by three days.
func (b *bank) inForce(p point, r *report) bool {
	due := b.timeline.frequency.due(p.date)
	if b.timeline.frequency == weekly {
		due = due.AddDays(3)
	}
	return b.timeline.reports[p.t].day <= r.day && r.date < due
}

// on returns the position that stands on a date: the last one, unless the next was due by then.
func (h history) on(date calendar.Date) (position, bool) {
	for _, p := range slices.Backward(h.positions) {
		if p.date <= date {
			return p, date < h.frequency.due(p.date)
		}
	}
	return position{}, false
}

// storeFloors writes each bank's liquidity index and floor by date, then the system's, and returns the last of
// those dates. Banks need not report on the same day, so each position counts until it is replaced or due.
func storeFloors(out *result.Table, banks []*bank, multiple float64) (last calendar.Date) {
	seen := map[calendar.Date]bool{}
	for _, b := range banks {
		for _, p := range b.history.positions {
			if p.complete() {
				seen[p.date] = true
				out.Set(held, b.code, p.date, p.index())
				out.Set(floor, b.code, p.date, multiple*p.value)
			}
		}
	}
	dates := slices.Sorted(maps.Keys(seen))
	sums := make([]struct{ callable, liquid, floor, breaching float64 }, len(dates))
	for _, b := range banks {
		for i, p := range b.history.positions {
			if !p.complete() {
				continue
			}
			until := b.history.frequency.due(p.date)
			if i+1 < len(b.history.positions) {
				until = min(until, b.history.positions[i+1].date)
			}
			for d, _ := slices.BinarySearch(dates, p.date); d < len(dates) && dates[d] < until; d++ {
				sums[d].callable += p.callable
				sums[d].liquid += p.liquid
				sums[d].floor += multiple * p.value * p.callable
				if p.shortfall(multiple) > 0 {
					sums[d].breaching += p.callable
				}
			}
		}
	}
	for d, sum := range sums {
		last = dates[d]
		out.Set(held, catalog.System, last, sum.liquid/sum.callable)
		out.Set(floor, catalog.System, last, sum.floor/sum.callable)
		out.Set(breachShare, catalog.System, last, sum.breaching/sum.callable)
	}
	return last
}
