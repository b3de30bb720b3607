package chapters

import (
	"slices"

	"atalaya/internal/catalog"
	"atalaya/internal/settings"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var aurocFormat, rateFormat = doc.Number(2), doc.Percent(0)

// rowLabel marks an indicator whose parameters were fitted on the period that is tested.
func (l league) rowLabel(r trackRecord) string {
	if r.count("in_sample") > 0 {
		return l.label(r.indicator) + " †"
	}
	return l.label(r.indicator)
}

func (l league) fittedNote() string {
	if slices.ContainsFunc(l.records, func(r trackRecord) bool { return r.count("in_sample") > 0 }) {
		return l.Say("backtest.note.in_sample")
	}
	return ""
}

// chart draws only what can be judged: a dot from one event would look like evidence.
func (l league) chart() doc.Block {
	records := l.with("warned", "silent", "wrong")
	if len(records) == 0 {
		return nil
	}
	dots := doc.Dots{
		Format: aurocFormat, Range: doc.Range{Min: 0, Max: 1}, Names: []string{l.Say("backtest.column.auroc")}, Interval: l.Say("backtest.column.interval"),
		Thresholds: []doc.Mark{{Label: l.Say("backtest.chart.chance"), Value: 0.5}},
	}
	for _, r := range records {
		dots.Categories = append(dots.Categories, doc.Category{
			Label: l.rowLabel(r), Values: []float64{r.figure("auroc")}, Low: r.figure("auroc_low"), High: r.figure("auroc_high"),
		})
	}
	return doc.Chart{
		Title: l.headline(), Subtitle: l.Say("backtest.chart.subtitle", args{"outcome": l.Say("backtest.outcome." + l.outcome)}), Plot: dots,
		Note: lang.Sentences(l.Say("backtest.note.interval", args{"resamples": l.Number(float64(l.options.Resamples), doc.Count)}), l.fittedNote()),
	}
}

func (l league) table() doc.Block {
	if l.cases == 0 {
		return l.falseAlarmTable()
	}
	t := doc.Table{
		Title: l.headline(), Subtitle: l.Say("backtest.table.subtitle", args{"outcome": l.Say("backtest.outcome." + l.outcome)}),
		Note:    lang.Sentences(l.Say("backtest.note.rates"), l.fittedNote()),
		Columns: []string{l.Say("backtest.column.indicator")},
		Groups:  []doc.Group{{Title: l.Say("backtest.column.interval"), First: 3, Last: 4}, {Title: l.Say("backtest.column.at_threshold"), First: 5, Last: 8}},
	}
	for _, column := range []string{"events", "auroc", "low", "high", "alert", "hits", "false", "months", "verdict"} {
		t.Columns = append(t.Columns, l.Say("backtest.column."+column))
	}
	useful := 0
	for _, r := range l.records {
		verdict := r.verdict()
		if r.quiet() {
			verdict = "quiet"
		}
		// With no hit, any months of warning come from dates that the test leaves out.
		months := missing
		if r.figure("hit_rate") > 0 {
			months = r.figure("median_warning_months")
		}
		t.Rows = append(t.Rows, doc.Cells(
			doc.Text(l.rowLabel(r)), doc.Value(r.figure("n_events"), doc.Count), doc.Value(r.figure("auroc"), aurocFormat),
			doc.Value(r.figure("auroc_low"), aurocFormat), doc.Value(r.figure("auroc_high"), aurocFormat), doc.Text(l.trigger(r)),
			doc.Value(r.figure("hit_rate"), rateFormat), doc.Value(r.figure("false_alarm_rate"), rateFormat),
			doc.Value(months, doc.Number(1)), doc.Text(l.Say("backtest.verdict."+verdict))))
		if verdict == "warned" && rateFormat.Round(r.figure("hit_rate")) > 0.5 {
			useful++
		}
	}
	if slices.ContainsFunc(l.records, trackRecord.quiet) {
		t.Note = lang.Sentences(t.Note, l.Say("backtest.note.quiet"))
	}
	if l.mutesNPL() {
		t.Note = lang.Sentences(t.Note, l.Say("backtest.note.npl"))
	}
	if l.judged() > 0 {
		t.Title = l.SayN("backtest.table.title", useful)
	}
	return t
}

// falseAlarmTable is all that can be measured of an outcome that never occurred.
func (l league) falseAlarmTable() doc.Table {
	t := doc.Table{
		Title: l.Say("backtest.table.no_cases"), Note: lang.Sentences(l.Say("backtest.note.false_alarms"), l.fittedNote()),
		Columns: []string{l.Say("backtest.column.indicator"), l.Say("backtest.column.alert"), l.Say("backtest.column.false")},
	}
	for _, r := range l.records {
		t.Rows = append(t.Rows, doc.Cells(doc.Text(l.rowLabel(r)), doc.Text(l.trigger(r)), doc.Value(r.figure("false_alarm_rate"), rateFormat)))
	}
	return t
}

// mutesNPL reports that the test leaves out every month in which npl_ratio is in alert.
func (l league) mutesNPL() bool {
	return l.outcome == "fragile" && l.options.Lead > 0 && l.rule("npl_ratio").Threshold >= l.options.Threshold
}

// trigger writes an alert rule in a few characters.
func (l league) trigger(r trackRecord) string {
	rule := l.rule(r.indicator)
	sign := map[settings.Comparison]string{settings.Above: ">", settings.Below: "<", settings.AtLeast: "≥"}[rule.When]
	return sign + "\u00a0" + l.Exact(rule.Threshold, formatOf(r.indicator))
}

// eventRows is the most events that the page lists.
const eventRows = 12

// eventTable says of each bank's first event which indicators alerted before it, the latest event first.
func (l league) eventTable() doc.Table {
	t := doc.Table{
		Subtitle: l.SayN("backtest.events.subtitle", l.options.Horizon), Note: l.Say("backtest.events.note"), Limit: eventRows,
		Columns: []string{l.Say("column.bank"), l.Say("column.date")},
	}
	for _, column := range []string{"alerted", "watched", "earliest", "first"} {
		t.Columns = append(t.Columns, l.Say("backtest.events."+column))
	}
	warnings := l.warningsByBank()
	missed := 0
	for _, h := range l.watchedEvents() {
		w := warnings[h.Entity]
		first := l.Some(w.first, 3)
		if w.alerted == 0 {
			missed, first, w.months = missed+1, l.Say("backtest.events.none"), missing
		}
		t.Rows = append(t.Rows, doc.Cells(doc.Text(l.name(h.Entity)), doc.Month(h.Date),
			doc.Value(w.alerted, doc.Count), doc.Value(w.watched, doc.Count), doc.Value(w.months, doc.Count), doc.Text(lang.Capital(first))))
	}
	slices.Reverse(t.Rows)
	if t.Title = l.SayN("backtest.events.missed", missed); missed == 0 {
		t.Title = l.SayN("backtest.events.caught", len(t.Rows))
	}
	return t
}

// watchedEvents returns by date each bank's first distress event, if any indicator has a value before it.
func (l league) watchedEvents() []happening {
	warnings := l.warningsByBank()
	var events []happening
	for _, h := range l.happenings(catalog.Bank) {
		if _, watched := warnings[h.Entity]; watched && h.Distress {
			events = append(events, h)
			delete(warnings, h.Entity)
		}
	}
	return events
}

// warning sums up the indicators before one event.
type warning struct {
	watched, alerted, months float64
	first                    []string // those that gave the most months
}

func (l league) warningsByBank() map[entity]warning {
	warnings := map[entity]warning{}
	for _, r := range l.records {
		for _, x := range r.estimates {
			if x.Term != "warning_months" {
				continue
			}
			w := warnings[x.Entity]
			w.watched++
			if doc.Known(x.Value) {
				w.alerted++
			}
			if x.Value > w.months {
				w.months, w.first = x.Value, nil
			}
			if x.Value == w.months {
				w.first = append(w.first, l.Say("backtest.name."+r.indicator))
			}
			warnings[x.Entity] = w
		}
	}
	return warnings
}

// regressionTable is the Colombian paper's tables 6 and 7, for the indicators that have events enough.
func (l league) regressionTable() doc.Table {
	t := doc.Table{
		Subtitle: l.Say("backtest.tests.subtitle"), Note: l.Say("backtest.tests.note"), Columns: []string{l.Say("backtest.column.indicator")},
		Groups: []doc.Group{{Title: l.Say("backtest.tests.means"), First: 1, Last: 3}, {Title: l.Say("backtest.tests.slopes"), First: 4, Last: 5}},
	}
	for _, column := range []string{"fragile", "sound", "t", "logit", "probit"} {
		t.Columns = append(t.Columns, l.Say("backtest.tests."+column))
	}
	differing := 0
	for _, r := range l.with("warned", "silent", "wrong") {
		f, difference := formatOf(r.indicator), r.find(system, "mean_difference")
		f.Decimals = 2
		t.Rows = append(t.Rows, doc.Cells(doc.Text(l.label(r.indicator)), doc.Value(r.figure("mean_fragile"), f), doc.Value(r.figure("mean_sound"), f),
			doc.Coefficient(r.figure("t"), 0, difference.stars(), doc.Number(1)),
			r.find(system, "logit_slope").cell(doc.Number(2)), r.find(system, "probit_slope").cell(doc.Number(2))))
		if difference.significant() {
			differing++
		}
	}
	t.Title = l.SayN("backtest.tests.title", differing)
	return t
}
