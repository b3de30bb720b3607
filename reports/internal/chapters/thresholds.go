package chapters

import (
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// commonBreach is an alert threshold that most banks now breach. That may be a crisis or a threshold
// made for another system, and only the past can tell which.
type commonBreach struct {
	indicator string
	banks     readings
	habit     string // the last part of a message's key: "usual", "unusual" or "unclear"
}

// habitMonths is the history that it takes to say what is usual.
const habitMonths = 36

func (e *edition) commonBreaches() []commonBreach {
	var list []commonBreach
	for _, rule := range e.common.Alerts.Rules() {
		banks := e.current(rule.Indicator)
		b := commonBreach{indicator: rule.Indicator, banks: banks.where(rule.Fires), habit: "unclear"}
		if len(b.banks) <= 3 || 2*len(b.banks) <= len(banks) {
			continue
		}
		median, _ := e.spread(rule.Indicator, catalog.Bank)
		past := monthEnds(median.Points)
		var breached float64
		for _, p := range past {
			if rule.Fires(p.Value) {
				breached++
			}
		}
		switch share := breached / float64(len(past)); {
		case len(past) == 0 || past[len(past)-1].Date.Months()-past[0].Date.Months() < habitMonths:
		case share >= 0.75:
			b.habit = "usual"
		case share <= 0.25:
			b.habit = "unusual"
		}
		list = append(list, b)
	}
	return list
}

// commonNote says what to make of a common breach, and how many banks are watched for it alone.
func (e *edition) commonNote(b commonBreach, watched []watchedBank) string {
	note := e.Say("summary.watch.common."+b.habit, args{"indicator": lang.Small(e.label(b.indicator))})
	var only int
	for _, w := range watched {
		if len(w.reasons) == 1 && doc.Known(b.banks.of(w.bank)) {
			only++
		}
	}
	if only == 0 || b.habit == "unusual" {
		return note
	}
	return lang.Sentences(note, e.SayN("summary.watch.only", only))
}
