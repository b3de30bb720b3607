package backtest

import (
	"cmp"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/distress"
)

// history is one bank's month-end values of an indicator, in order.
type history []reading

type reading struct {
	month int // as Date.Months gives it
	value float64
}

// monthEnds returns each bank's last value of an indicator in each month.
func monthEnds(in analysis.Input, banks analysis.Banks, indicator string) []history {
	histories := make([]history, len(banks))
	for _, name := range sources {
		table := in.Earlier[name]
		if table == nil || !table.Declares(indicator) {
			continue
		}
		entity, bank, isBank := "", 0, false
		for p := range table.Points(indicator) {
			if p.Entity != entity {
				entity = p.Entity
				bank, isBank = banks.Index(entity)
			}
			if !isBank {
				continue
			}
			h, next := histories[bank], reading{p.Date.Months(), p.Value}
			if len(h) > 0 && h[len(h)-1].month == next.month {
				h = h[:len(h)-1]
			}
			histories[bank] = append(h, next)
		}
	}
	return histories
}

func anyValue(histories []history) bool {
	return slices.ContainsFunc(histories, func(h history) bool { return len(h) > 0 })
}

// from returns the readings of a month and later.
func (h history) from(month int) history {
	i, _ := slices.BinarySearchFunc(h, month, func(r reading, month int) int { return cmp.Compare(r.month, month) })
	return h[i:]
}

func (h history) at(month int) (float64, bool) {
	if rest := h.from(month); len(rest) > 0 && rest[0].month == month {
		return rest[0].value, true
	}
	return 0, false
}

// The names of the outcomes.
const (
	event   = "event"
	fragile = "fragile"
)

// outcome is what an indicator should warn of.
type outcome struct {
	name string
	// follows says whether it follows a bank's month, and whether that month takes part.
	follows func(bank, month int) (occurs, counts bool)
	// onset is the month in which it first befell each bank, or 0; an alert counts within horizon months before.
	onset   []int
	horizon int
	// never and untestable say why there is no case, and no row at all.
	never, untestable string
}

func eventOutcome(banks analysis.Banks, events distress.Record, s Settings) outcome {
	o := outcome{
		name: event, onset: make([]int, len(banks)), horizon: s.Horizon,
		never:      "no distress event followed any value within the horizon",
		untestable: "the horizon of every value is still open",
	}
	for bank, b := range banks {
		o.onset[bank] = events.Month(b.Code)
	}
	o.follows = func(bank, month int) (occurs, counts bool) {
		next := events.Within(o.onset[bank], month, s.Horizon)
		return next == distress.Fails, next == distress.Fails || next == distress.Sound
	}
	return o
}

func fragileOutcome(npl []history, s Settings) outcome {
	o := outcome{
		name: fragile, onset: make([]int, len(npl)), horizon: s.Lead,
		never:      "no bank became fragile",
		untestable: "no bank has an npl_ratio at or below the threshold on the date of a value, and another after the lead",
	}
	if !anyValue(npl) {
		o.untestable = "no bank has an npl_ratio"
	}
	for bank, h := range npl {
		for i := 1; i < len(h) && o.onset[bank] == 0 && s.Lead > 0; i++ {
			if h[i].value > s.NPLThreshold && h[i-1].value <= s.NPLThreshold {
				o.onset[bank] = h[i].month
			}
		}
	}
	o.follows = func(bank, month int) (occurs, counts bool) {
		now, known := npl[bank].at(month)
		later, knownLater := npl[bank].at(month + s.Lead)
		return later > s.NPLThreshold, known && knownLater && (s.Lead == 0 || now <= s.NPLThreshold)
	}
	return o
}
