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
		if len(indicators) == profilePanels {
			break
		}
		if current := e.current(name); len(current) > 0 {
			indicators, banks = append(indicators, name), append(banks, current.entities()...)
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
		values := args{
			"all": e.Number(float64(len(banks)), doc.Count), "largest": e.Number(largestProfiles, doc.Count), "watched": e.Number(watchedProfiles, doc.Count),
		}
		if scope = e.SayN("banks.some", len(watched), values); len(watched) > watchedProfiles {
			scope = e.Say("banks.first", values)
		}
	}
	c := content{finding: e.watchTitle(watched) + ".", blocks: []doc.Block{paragraph(scope, e.Say("banks.how"))}}
	// The summary may have had room for only the first few.
	if len(watched) > 3 {
		table := e.watchTable(watched)
		table.Title, table.Limit, table.Note = e.Say("banks.watch_title"), annexWatchRows, lang.Sentences(e.Say("banks.watch_note"), table.Note)
		c.blocks = append(c.blocks, table)
	}
	var uncharted []entity
	for _, bank := range shown {
		if chart := e.profile(bank, e.panelsFor(bank, indicators), reasons[bank]); chart.Plot.Empty() {
			uncharted = append(uncharted, bank)
		} else {
			c.blocks = append(c.blocks, chart)
		}
	}
	table := e.profileTable(uncharted, indicators, reasons)
	if len(uncharted) == len(shown) {
		table.Title = e.Say("banks.table.only")
	}
	c.blocks = append(c.blocks, table)
	return c
}

// panelsFor returns the usual indicators, with the last of them giving way to others whose threshold the bank breaches.
func (e *edition) panelsFor(bank entity, usual []string) []string {
	breaches := func(name string) bool {
		date := e.lastDate(name, catalog.Bank)
		return e.recent(date) && e.rule(name).Fires(e.series(name, bank).in(date))
	}
	chosen := slices.Clone(usual)
	for _, name := range profileIndicators {
		if slices.Contains(chosen, name) || !doc.Known(e.rule(name).Threshold) || !breaches(name) {
			continue
		}
		for i, other := range slices.Backward(chosen) {
			if !breaches(other) {
				chosen[i] = name
				break
			}
		}
	}
	return chosen
}

// profile draws a bank against the system.
func (e *edition) profile(bank entity, indicators []string, reasons []string) doc.Chart {
	var panels doc.Panels
	for _, name := range indicators {
		own := monthEnds(e.series(name, bank).since(e.period.MonthStart(1 - 12*profileYears)))
		lines := doc.Lines{
			Title: e.Say("banks.panel." + name), Format: formatOf(name), FromZero: true,
			Series: []doc.Series{{Name: e.Say("column.bank"), Points: own}},
		}
		if lines.Empty() {
			continue
		}
		if name == "ieb_level" {
			lines.Range = scoreRange
		}
		if threshold := e.rule(name).Threshold; doc.Known(threshold) {
			lines.Thresholds = []doc.Mark{{Label: e.Say("banks.threshold"), Value: threshold}}
		}
		lines.Series = append(lines.Series, doc.Series{Name: e.name(system), Points: monthEnds(e.series(name, system).since(own[0].Date)), Muted: true})
		panels.Panels = append(panels.Panels, lines)
	}
	panels.Across = len(panels.Panels)
	var size, why string
	if l := e.directory[bank]; l != nil && l.Assets > 0 {
		size = e.Say("banks.size", args{"assets": e.Number(l.Assets, doc.Money), "month": e.Month(l.Date)})
	}
	title := e.Say("banks.clear", args{"bank": e.name(bank)})
	if len(reasons) > 0 {
		title, why = e.Say("banks.watched", args{"bank": e.name(bank)}), lang.Capital(strings.Join(reasons, "; "))+"."
	}
	return doc.Chart{Title: title, Subtitle: lang.Sentences(size, why), Half: len(indicators) == 1, Plot: panels}
}

// profileTable stands in for the charts of banks that have no history.
func (e *edition) profileTable(banks []entity, indicators []string, reasons map[entity][]string) doc.Table {
	t := doc.Table{Title: e.Say("banks.table.title"), Columns: []string{e.Say("column.bank"), e.Say("banks.table.assets")}}
	for _, name := range indicators {
		t.Columns = append(t.Columns, e.Say("banks.panel."+name))
	}
	t.Columns = append(t.Columns, e.Say("banks.table.watched"))
	for _, bank := range banks {
		row := doc.Cells(doc.Text(e.name(bank)), doc.Value(missing, doc.Money))
		if l := e.directory[bank]; l != nil && l.Date != "" {
			row.Cells[1].Value = l.Assets
		}
		for _, name := range indicators {
			value := e.series(name, bank).in(e.lastDate(name, catalog.Bank))
			row.Cells = append(row.Cells, doc.Value(value, formatOf(name)).Alerting(e.rule(name).Fires(value)))
		}
		watched := doc.Text(e.Say("banks.table.no"))
		if len(reasons[bank]) > 0 {
			watched = doc.Text(e.Say("banks.table.yes")).Alerting(true)
		}
		t.Rows = append(t.Rows, doc.Cells(append(row.Cells, watched)...))
	}
	return t
}
