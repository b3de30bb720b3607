package chapters

import (
	"cmp"
	"slices"

	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var iisFormat = doc.Number(3)

// iisPanels draws the index of the banks with the latest episodes, then of those where it is now lowest.
func (e *edition) iisPanels(r iisRecord) doc.Block {
	const most, years = 6, 3
	from := r.now.Date.MonthStart(1 - 12*years)
	_, chosen := r.since(from)
	alarmed := len(chosen)
	for _, bank := range e.across("iis", catalog.Bank, r.now.Date).ascending() {
		if !slices.Contains(chosen, bank.Entity) {
			chosen = append(chosen, bank.Entity)
		}
	}
	panels := doc.Panels{SameScale: true}
	for _, bank := range chosen[:min(most, len(chosen))] {
		panels.Panels = append(panels.Panels, doc.Lines{
			Title: e.name(bank), Format: iisFormat, Series: []doc.Series{{Name: e.Say("iis.panels.index"), Points: e.series("iis", bank).since(from)}},
			// After a swing in reserves the index can reach the thousands, and only its sign matters.
			Range: doc.Range{Min: -0.2, Max: 0.6}, Thresholds: []doc.Mark{{Label: e.Say("iis.panels.zero"), Value: 0}},
		})
	}
	chart := doc.Chart{Title: e.SayN("iis.panels.title", alarmed, args{"since": e.Month(max(from, r.months[0].Date))}), Subtitle: e.Say("iis.panels.subtitle"), Plot: panels}
	switch {
	case len(chosen) <= most:
	case alarmed == 0:
		chart.Note = e.Say("iis.panels.lowest")
	case alarmed < most:
		chart.Note = e.Say("iis.panels.both")
	default:
		chart.Note = e.Say("iis.panels.latest")
	}
	return chart
}

// iisTables lists every episode under its bank, as the paper does. If they
// are too many for that, it gives each bank's last, and then the deepest of all.
func (e *edition) iisTables(r iisRecord) []doc.Block {
	const fits = 24
	byBank := e.iisTable(e.SayN("iis.table.title", len(r.banks), args{"since": e.Month(r.months[0].Date)}), e.Say("iis.table.every"))
	for _, episodes := range r.banks {
		for i, episode := range episodes {
			row := e.iisRow(episode)
			if i == 0 {
				row.Cells[1] = doc.Value(float64(len(episodes)), doc.Count)
			} else if len(r.episodes) > fits {
				break
			}
			byBank.Rows = append(byBank.Rows, row)
		}
	}
	if len(r.episodes) <= fits {
		return []doc.Block{byBank}
	}
	byBank.Subtitle, byBank.Limit = e.Say("iis.table.last"), 20
	// Descending by the negated index puts an episode that has none last.
	episodes := slices.SortedStableFunc(slices.Values(r.episodes), func(a, b iisEpisode) int { return cmp.Compare(-b.Index, -a.Index) })
	deepest := e.iisTable(e.Say("iis.table.deepest", args{"bank": e.name(episodes[0].Entity), "month": e.Month(episodes[0].Date)}), e.Say("iis.table.lowest"))
	if !(episodes[0].Index <= 0) {
		deepest.Title = e.Say("iis.table.on_books")
	}
	deepest.Limit = 10
	for _, episode := range episodes {
		deepest.Rows = append(deepest.Rows, e.iisRow(episode))
	}
	return []doc.Block{byBank, deepest}
}

var camelRatios = []string{"equity_to_assets", "npl_ratio", "admin_to_assets", "roa", "cash_to_deposits"}

func (e *edition) iisTable(title, subtitle string) doc.Table {
	t := doc.Table{
		Title: lang.Capital(title), Subtitle: subtitle, Note: e.Say("iis.table.note"),
		Columns: []string{e.Say("column.bank"), e.Say("iis.table.episodes"), e.Say("iis.table.month"), e.Say("iis.table.index")},
	}
	t.Groups = []doc.Group{{Title: e.Say("iis.table.camel"), First: len(t.Columns), Last: len(t.Columns) + len(camelRatios) - 1}}
	for _, ratio := range camelRatios {
		t.Columns = append(t.Columns, e.label(ratio))
	}
	return t
}

func (e *edition) iisRow(x iisEpisode) doc.Row {
	row := doc.Cells(doc.Text(e.name(x.Entity)), doc.Cell{}, doc.Month(x.Date), doc.Value(float64(x.Index), iisFormat))
	for i, value := range []float64{float64(x.Capital), float64(x.Assets), float64(x.Management), float64(x.Earnings), float64(x.Liquidity)} {
		row.Cells = append(row.Cells, doc.Value(value, formatOf(camelRatios[i])).Alerting(e.rule(camelRatios[i]).Fires(value)))
	}
	return row
}
