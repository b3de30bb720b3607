package liquidity

import (
	"slices"

	"atalaya/internal/calendar"
)

// frequency is the length of a period. A greater one is coarser.
type frequency int

const (
	everyDay frequency = iota
	weekdays
	weekly
	monthly
	quarterly
)

var frequencies = [...]struct {
	setting         string
	perYear, season int
}{
	everyDay: {"daily", 365, 7}, weekdays: {"daily", 260, 5}, weekly: {"weekly", 52, 52},
	monthly: {"monthly", 12, 12}, quarterly: {"quarterly", 4, 4},
}

// dateOf is the date that results take: a month's last statement is dated at the month's end.
func (f frequency) dateOf(r *report) calendar.Date {
	if f >= monthly {
		return r.date.MonthEnd(0)
	}
	return r.date
}

// due is the day on which a figure of the given date has been overtaken by the next report.
func (f frequency) due(date calendar.Date) calendar.Date {
	switch f {
	case quarterly:
		return date.MonthEnd(3)
	case monthly:
		return date.MonthEnd(1)
	case weekly:
		return date.AddDays(7)
	}
	return date.AddDays(4) // over a long weekend
}

// slot is the report that stands for a period. Periods are numbered alike for all banks.
type slot struct {
	period int
	*report
}

// timeline is a bank's reports at one frequency, with nil for each period that has none.
type timeline struct {
	frequency frequency
	first     int // the number of the first period
	reports   []*report
}

func newTimeline(f frequency, slots []slot) timeline {
	if len(slots) == 0 {
		return timeline{frequency: f}
	}
	line := timeline{f, slots[0].period, make([]*report, slots[len(slots)-1].period-slots[0].period+1)}
	for _, s := range slots {
		line.reports[s.period-line.first] = s.report
	}
	return line
}

// findTimeline chooses, among the frequencies that the setting allows, the one that gives the most changes and
// that the bank has not stopped reporting. So weekly deposits win over the monthly statements beside them.
func (b *bank) findTimeline(setting string) timeline {
	reports := b.sourceReports()
	var best timeline
	most, bestLapsed := 0, true
	for _, f := range []frequency{monthly, quarterly, weekly, weekdays, everyDay} {
		if setting != "auto" && setting != frequencies[f].setting {
			continue
		}
		slots := f.slots(reports)
		score, last := b.countChanges(slots)
		lapsed := last == nil || monthsAfter(last, reports) >= 2
		if bestLapsed && !lapsed || bestLapsed == lapsed && score > most {
			best, most, bestLapsed = newTimeline(f, slots), score, lapsed
		}
	}
	return best
}

func (b *bank) sourceReports() []*report {
	var reports []*report
	for i := range b.reports {
		if sources := b.sources(&b.reports[i]); slices.ContainsFunc(sources[:], known) {
			reports = append(reports, &b.reports[i])
		}
	}
	return reports
}

// countChanges scores the slots, and returns the report that ends the last change. The score is a product over
// the kinds of deposit, so that a frequency at which the bank reports only one of two loses to one that has both.
func (b *bank) countChanges(slots []slot) (score int, last *report) {
	var changes [len(kinds)]int
	for i := 1; i < len(slots); i++ {
		if slots[i].period != slots[i-1].period+1 {
			continue
		}
		before, after := b.sources(slots[i-1].report), b.sources(slots[i].report)
		for k := range changes {
			if known(before[k]) && known(after[k]) {
				changes[k]++
				last = slots[i].report
			}
		}
	}
	return (1 + changes[0]) * (1 + changes[1]), last
}

// monthsAfter counts the later months that have a report.
func monthsAfter(r *report, reports []*report) (n int) {
	month := r.date.Months()
	for _, later := range reports {
		if m := later.date.Months(); m > month {
			n, month = n+1, m
		}
	}
	return n
}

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
