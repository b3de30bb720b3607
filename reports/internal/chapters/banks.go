package chapters

import (
	"slices"
	"strings"

	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

const (
	// Up to so many banks, each has a profile. Of more, the largest do, and the first on the watch list.
	allProfiles, largestProfiles, watchedProfiles = 20, 10, 14

	annexWatchRows = 120
	profilePanels  = 4
	profileYears   = 8
)

// profileIndicators lists what a profile draws, in order of preference.
var profileIndicators = []string{"ieb_level", "npl_ratio", "equity_to_assets", "roa", "dd", "cash_to_deposits", "cds_pd", "leverage", "roe"}

// bankProfiles is the annex that has the whole watch list and a row of charts for each bank.
func (e *edition) bankProfiles(watched []watchedBank) content {
	var indicators []string
	var banks []entity
	for _, name := range profileIndicators {
		if date := e.lastDate(name, catalog.Bank); date >= e.period.MonthStart(-12) && len(indicators) < profilePanels {
			indicators, banks = append(indicators, name), append(banks, e.across(name, catalog.Bank, date).entities()...)
		}
	}
	reasons := map[entity][]string{}
	for _, w := range watched {
		reasons[w.bank], banks = w.reasons, append(banks, w.bank)
	}
	slices.SortFunc(banks, e.compare)
	banks = slices.Compact(banks)
	if len(banks) == 0 {
		return content{}
	}
	shown, scope := banks, e.SayN("banks.all", len(banks))
	if len(banks) > allProfiles {
		shown = e.largest(banks, largestProfiles)
		for _, w := range watched[:min(len(watched), watchedProfiles)] {
			shown = append(shown, w.bank)
		}
		slices.SortFunc(shown, e.compare)
		shown = slices.Compact(shown)
		scope = e.SayN("banks.some", min(len(watched), watchedProfiles), args{
			"all": e.Number(float64(len(banks)), doc.Count), "largest": e.Number(largestProfiles, doc.Count),
		})
	}
	c := content{finding: e.SayN("banks.finding", len(watched)), blocks: []doc.Block{paragraph(scope, e.Say("banks.how"))}}
	// The summary may have had room for only the first few.
	if len(watched) > 3 {
		table := e.watchTable(watched)
		table.Title, table.Limit, table.Note = e.Say("banks.watch_title"), annexWatchRows, e.Say("banks.watch_note")
		c.blocks = append(c.blocks, table)
	}
	context := make([]series, len(indicators))
	for i, name := range indicators {
		context[i] = monthEnds(e.series(name, system))
	}
	for _, bank := range shown {
		c.blocks = append(c.blocks, e.profile(bank, indicators, context, reasons[bank]))
	}
	return c
}

// profile draws a bank against the system or, where it has no history, lists its figures.
func (e *edition) profile(bank entity, indicators []string, context []series, reasons []string) doc.Block {
	panels := doc.Panels{Across: max(len(indicators), 2)}
	var figures []string
	for i, name := range indicators {
		own, f := series(monthEnds(e.series(name, bank).since(e.period.MonthStart(1-12*profileYears)))), formatOf(name)
		if now := own.last(); now.Date != "" {
			figures = append(figures, lang.Small(e.label(name))+" "+e.Number(now.Value, f))
		}
		lines := doc.Lines{Title: e.Say("banks.panel." + name), Format: f, Series: []doc.Series{{Name: e.Say("column.bank"), Points: own}}}
		if lines.Empty() {
			continue
		}
		if name == "ieb_level" {
			lines.Range = scoreRange
		}
		lines.FromZero = name != "dd"
		if threshold := e.rule(name).Threshold; doc.Known(threshold) {
			lines.Thresholds = []doc.Mark{{Label: e.Say("banks.threshold"), Value: threshold}}
		}
		lines.Series = append(lines.Series, doc.Series{Name: e.name(system), Points: context[i].since(own[0].Date), Muted: true})
		panels.Panels = append(panels.Panels, lines)
	}
	var size, why string
	if l := e.directory[bank]; l != nil && l.Assets > 0 {
		size = e.Say("banks.size", args{"assets": e.Number(l.Assets, doc.Money), "month": e.Month(l.Date)})
	}
	title := e.Say("banks.clear", args{"bank": e.name(bank)})
	if len(reasons) > 0 {
		title, why = e.Say("banks.watched", args{"bank": e.name(bank)}), lang.Capital(strings.Join(reasons, "; "))+"."
	}
	if panels.Empty() {
		if len(figures) > 0 {
			size = lang.Sentences(size, lang.Capital(strings.Join(figures, "; "))+".")
		}
		return doc.Paragraph{Lead: title + ".", Text: size}
	}
	return doc.Chart{Title: title, Subtitle: lang.Sentences(size, why), Plot: panels}
}
