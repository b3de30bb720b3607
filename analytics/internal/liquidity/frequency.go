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

// ample is the number of changes beyond which more are no reason to prefer a coarser frequency.
const ample = 60

// findTimeline chooses, among the frequencies that the setting allows and the bank has not stopped reporting,
// the finest that gives ample changes, or else the one that gives most. So weekly deposits win over the monthly
// statements beside them.
func (b *bank) findTimeline(setting string) timeline {
	reports := b.sourceReports()
	var best timeline
	most, bestLapsed := 0, true
	for _, f := range []frequency{monthly, quarterly, weekly, weekdays, everyDay} {
		if setting != "auto" && setting != frequencies[f].setting {
			continue
		}
		slots := f.slots(reports)
		changes, last := b.countChanges(slots)
		lapsed := last == nil || monthsAfter(last, reports) >= 2
		// As a product, the score is low for a frequency at which the bank reports only one of its two kinds of deposit.
		score := (1 + min(changes[0], ample)) * (1 + min(changes[1], ample))
		// Working days come in runs of five, and a month's end beside a weekly report makes a run of two. Neither is daily data.
		finer := f < best.frequency && max(changes[0], changes[1]) > 4*countRuns(slots)
		if bestLapsed && !lapsed || bestLapsed == lapsed && (score > most || score == most && finer) {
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

// countChanges counts each kind's figures in consecutive periods, and returns the report that ends the last pair.
func (b *bank) countChanges(slots []slot) (changes [len(kinds)]int, last *report) {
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
	return changes, last
}

// countRuns counts the stretches of two or more consecutive periods.
func countRuns(slots []slot) (n int) {
	for i := 1; i < len(slots); i++ {
		if slots[i].period == slots[i-1].period+1 && (i == 1 || slots[i-1].period != slots[i-2].period+1) {
			n++
		}
	}
	return n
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
