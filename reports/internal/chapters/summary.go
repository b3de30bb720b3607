package chapters

import (
	"cmp"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/snapshot"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// summaryWatchRows is the most banks that the first page lists.
const summaryWatchRows = 8

// summary is the page that can be read in a minute.
func (e *edition) summary(written []content, watched []watchedBank) content {
	var signals doc.Signals
	var findings []string
	for _, c := range written {
		if signals = append(signals, c.signals...); len(c.signals) > 0 || len(findings) == 0 {
			findings = append(findings, c.finding)
		}
	}
	opening := e.sizeOfSystem()
	// With few lights there is room, and need, for the chapters' own words.
	if len(signals) <= 5 {
		opening = append(opening, findings...)
	} else if index := e.series("ieb_level", system); index.last().Date != "" {
		opening = append(opening, e.headline(e.Say("summary.index"), index, scoreFormat)+".")
	}
	watch := e.watchTable(watched)
	watch.Limit = summaryWatchRows
	blocks := []doc.Block{paragraph(opening...), e.headlineFigures(written), signals, watch}
	if len(watched) == 0 && slices.ContainsFunc(e.common.Alerts.Rules(), e.applies) {
		blocks = append(blocks, doc.Paragraph{Lead: e.Say("summary.watch.lead"), Text: e.Say("summary.watch.empty")})
	}
	blocks = append(blocks, e.commentary("summary"), leadingChart(written))
	finding := e.verdict(signals)
	for _, b := range e.commonBreaches() {
		if b.habit == "usual" {
			finding = lang.Sentences(finding, e.Say("summary.unsuited", args{"indicator": lang.Small(e.label(b.indicator))}))
		}
	}
	if len(written) == 0 {
		finding = e.Say("summary.nothing")
	}
	return content{finding: finding, blocks: blocks}
}

// leadingChart repeats the bulletin's first chart, for a first page that has room for it.
func leadingChart(written []content) doc.Block {
	for _, c := range written {
		for _, block := range c.blocks {
			if chart, ok := block.(doc.Chart); ok {
				chart.Optional, chart.Source = true, cmp.Or(chart.Source, c.source)
				return chart
			}
		}
	}
	return nil
}

// verdict names the lights that are not green.
func (e *edition) verdict(signals doc.Signals) string {
	risks := map[doc.Light][]string{}
	for _, s := range signals {
		risks[s.Light] = append(risks[s.Light], lang.Small(s.Risk))
	}
	red, amber := risks[doc.Red], risks[doc.Amber]
	values := args{"red": e.List(red), "amber": e.List(amber)}
	switch {
	case len(red) > 0 && len(amber) > 0:
		return e.Say("summary.verdict.both", values)
	case len(red) > 0:
		return e.Say("summary.verdict.red", values)
	case len(amber) > 0:
		return e.Say("summary.verdict.amber", values)
	case len(risks[doc.Green]) > 0:
		return e.SayN("summary.verdict.green", len(risks[doc.Green]))
	}
	return ""
}

// reporting is the banks that gave their total assets for one month.
type reporting struct {
	Date   calendar.Date
	Banks  int
	Assets snapshot.Number
}

func (e *edition) banksReporting() []reporting {
	var months []reporting
	e.query(&months, "reporting", string(e.chartStart()))
	return months
}

// sizeOfSystem says how many banks there are and what they hold, and warns if the last month lacks many.
func (e *edition) sizeOfSystem() []string {
	months := e.banksReporting()
	if len(months) == 0 {
		return nil
	}
	last := months[len(months)-1]
	values := args{"month": e.Month(last.Date), "assets": e.Number(float64(last.Assets), doc.Money)}
	sentences := []string{e.SayN("summary.size", last.Banks, values)}
	if at := slices.IndexFunc(months, func(m reporting) bool { return m.Date == last.Date.MonthEnd(-12) }); at >= 0 && months[at].Assets > 0 {
		growth, f := float64(last.Assets/months[at].Assets)-1, doc.Percent(1)
		sentences = append(sentences, e.Say("summary.growth."+direction(growth, 0, f), args{"growth": e.Number(max(growth, -growth), f)}), e.newcomers(last))
	}
	if n := len(months) - 2; n >= 0 {
		if absent := e.absentees(months[n].Date); e.weighty(absent, months[n]) {
			sentences = append(sentences, e.SayN("summary.incomplete", len(absent), args{"month": e.Month(months[n].Date)}))
		}
	}
	return sentences
}

// newcomers warns if banks that had not yet reported a year ago hold much of today's assets.
func (e *edition) newcomers(now reporting) string {
	var banks []entity
	for who, l := range e.directory {
		if l.Kind == catalog.Bank && l.First > now.Date.MonthEnd(-12) && l.Date.Months() == now.Date.Months() {
			banks = append(banks, who)
		}
	}
	if !e.weighty(banks, now) {
		return ""
	}
	return e.SayN("summary.newcomers", len(banks))
}

// weighty reports whether some banks' last assets are enough of a month's total to distort comparisons.
func (e *edition) weighty(banks []entity, month reporting) bool {
	var assets float64
	for _, bank := range slices.Sorted(slices.Values(banks)) {
		assets += e.directory[bank].Assets
	}
	return assets > 0 && assets >= amberShare*float64(month.Assets)
}

// absentees returns the banks whose last total assets are of one month and not of a later one.
func (e *edition) absentees(month calendar.Date) []entity {
	var absent []entity
	for who, l := range e.directory {
		if l.Kind == catalog.Bank && l.Date != "" && l.Date.Months() == month.Months() {
			absent = append(absent, who)
		}
	}
	slices.SortFunc(absent, e.compare)
	return absent
}

// headlineFigures shows four figures of the system, each with its change in the quarter and in the year.
// Where the run has too few of them, the first chapter's key figures stand in.
func (e *edition) headlineFigures(written []content) doc.KeyFigures {
	var figures doc.KeyFigures
	for _, name := range []string{"ieb_level", "npl_ratio", "equity_to_assets", "roa", "cash_to_deposits", "dd", "leverage"} {
		s, f := e.series(name, system), formatOf(name)
		now := s.last()
		if now.Date == "" || len(figures) == 4 {
			continue
		}
		var details []string
		for _, span := range []struct {
			months int
			key    string
		}{{3, "summary.quarter"}, {12, "summary.year"}} {
			switch moved := change(now.Value, s.before(span.months), f); {
			case moved == 0:
				details = append(details, e.Say(span.key, args{"change": e.Say("summary.unchanged")}))
			case doc.Known(moved):
				details = append(details, e.Say(span.key, args{"change": e.Number(moved, f.Change())}))
			}
		}
		if len(details) == 0 || e.dated(now.Date) != "" {
			details = append(details, lang.Capital(e.Month(now.Date)))
		}
		figures = append(figures, doc.KeyFigure{Label: e.label(name), Value: now.Value, Format: f, Detail: strings.Join(details, "\n")})
	}
	for _, c := range written {
		for _, block := range c.blocks {
			if own, ok := block.(doc.KeyFigures); ok && len(figures) < 2 {
				figures = own
			}
		}
	}
	return figures
}

// watchTitle counts the watch list and weighs it, since a long list may be of small banks.
func (e *edition) watchTitle(watched []watchedBank) string {
	var banks []entity
	for _, w := range watched {
		banks = append(banks, w.bank)
	}
	return e.SayN("summary.watch.title", len(watched), args{"weight": e.weight(e.current("asset_share").sum(banks))})
}

func (e *edition) watchTable(watched []watchedBank) doc.Table {
	t := doc.Table{
		Title:   e.watchTitle(watched),
		Columns: []string{e.Say("column.bank"), e.Say("summary.watch.reasons")},
	}
	for _, b := range e.commonBreaches() {
		t.Note = lang.Sentences(t.Note, e.commonNote(b, watched))
	}
	for _, w := range watched {
		t.Rows = append(t.Rows, doc.Cells(doc.Text(e.name(w.bank)), doc.Text(lang.Capital(strings.Join(w.reasons, "; ")))))
	}
	return t
}
