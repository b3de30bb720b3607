package liquidity

import "slices"

// slots gives each period the report that suits it best.
func (f frequency) slots(reports []*report) []slot {
	switch f {
	case weekly:
		return weeklySlots(reports)
	case monthly:
		return choose(reports, func(r *report) (int, int) { return r.date.Months(), r.figures() })
	case quarterly:
		phase := commonest(reports, func(r *report) int { return r.date.Months() % 3 })
		return choose(reports, func(r *report) (int, int) {
			if r.date.Months()%3 != phase {
				return 0, unsuitable
			}
			return r.date.Months() / 3, r.figures()
		})
	case weekdays:
		return choose(reports, func(r *report) (int, int) {
			if r.weekday() >= 5 {
				return 0, unsuitable
			}
			return r.sinceMonday()/7*5 + r.weekday(), 0
		})
	}
	return choose(reports, func(r *report) (int, int) { return r.day, 0 })
}

// weeklySlots centres each week on the bank's usual weekday, so that a report which a holiday moved by up to
// three days keeps its week. Where monthly statements lie among the weekly reports, they are left out.
func weeklySlots(reports []*report) []slot {
	usual := commonest(reports, (*report).weekday)
	week := func(r *report) int { return (r.sinceMonday() - usual + 3) / 7 }
	mixed, strays := false, map[*report]bool{}
	for i, r := range reports {
		if r.weekday() == usual || !r.closesMonth() {
			continue
		}
		around := reports[max(i-2, 0):min(i+3, len(reports))]
		if slices.ContainsFunc(around, func(other *report) bool { return other.day == r.day-7 || other.day == r.day+7 }) {
			continue // the bank has changed its weekday
		}
		strays[r] = true
		if slices.ContainsFunc(around, func(other *report) bool { return other != r && week(other) == week(r) }) {
			mixed = true
		}
	}
	return choose(reports, func(r *report) (int, int) {
		if mixed && strays[r] {
			return 0, unsuitable
		}
		offset := r.sinceMonday() - 7*week(r) - usual
		return week(r), 3 - max(offset, -offset)
	})
}

const unsuitable = -1

// choose keeps the report with the highest merit in each period, and the latest of equals.
func choose(reports []*report, place func(*report) (period, merit int)) []slot {
	var slots []slot
	var highest int
	for _, r := range reports {
		switch period, merit := place(r); {
		case merit == unsuitable:
		case len(slots) == 0 || slots[len(slots)-1].period != period:
			slots, highest = append(slots, slot{period, r}), merit
		case merit >= highest:
			slots[len(slots)-1].report, highest = r, merit
		}
	}
	return slots
}

// commonest returns the most frequent value, from 0 to 6, of a property of the reports.
func commonest(reports []*report, property func(*report) int) int {
	var counts [7]int
	for _, r := range reports {
		counts[property(r)]++
	}
	return slices.Index(counts[:], slices.Max(counts[:]))
}

// sinceMonday counts the days since 0001-01-01, a Monday, and so is never negative.
func (r *report) sinceMonday() int { return r.day + 719162 }

// weekday is 0 on Monday.
func (r *report) weekday() int { return r.sinceMonday() % 7 }

// closesMonth reports whether the day is the last of its month, or its last weekday.
func (r *report) closesMonth() bool {
	if r.date.Day() < 26 {
		return false
	}
	left := r.date.MonthEnd(0).Day() - r.date.Day()
	return left == 0 || r.weekday() == 4 && left <= 2
}
