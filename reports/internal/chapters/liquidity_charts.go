package chapters

import (
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
)

func (r *liquidityRun) floorLines(title string, index, floor series) doc.Lines {
	return doc.Lines{Title: title, Format: liquidityShare, FromZero: true, Series: []doc.Series{
		{Name: r.label("liquidity_index"), Points: index}, {Name: r.Say("liquidity.chart.floor"), Points: floor},
	}}
}

func (r *liquidityRun) systemFloorChart() doc.Chart {
	lines := r.floorLines("", r.index, r.floor)
	lines.Events = r.events(catalog.Bank)
	side := map[string]string{"rose": "above", "fell": "below", "steady": "at"}[direction(r.index.last().Value, r.floor.last().Value, liquidityShare)]
	gap := change(r.index.last().Value, r.floor.last().Value, liquidityShare)
	return doc.Chart{
		Title:    r.Say("liquidity.chart.system."+side, args{"gap": r.Number(max(gap, -gap), doc.Points(1))}),
		Subtitle: r.Say("liquidity.chart.subtitle"), Note: r.Say("liquidity.chart.system_note"), Plot: lines,
	}
}

// bankFloorCharts draws the largest of the banks that are below their floor, and then those nearest to it.
func (r *liquidityRun) bankFloorCharts() doc.Block {
	const most = 6
	if len(r.today) < 2 {
		return nil
	}
	banks, subtitle := r.today[:min(most, len(r.today))].entities(), r.Say("liquidity.chart.tightest")
	if len(r.short) > most {
		banks, subtitle = r.largest(r.short.entities(), most), r.Say("liquidity.chart.largest")
	}
	// A small panel has room for three years of weeks, or the whole of a monthly history.
	recent := func(indicator string, bank entity) series {
		if r.varModel[bank]["periods_per_year"] > 12 {
			return r.series(indicator, bank).since(r.date.MonthStart(-35))
		}
		return r.series(indicator, bank)
	}
	var panels doc.Panels
	for _, bank := range banks {
		panels.Panels = append(panels.Panels, r.floorLines(r.name(bank), recent("liquidity_held", bank), recent("liquidity_floor", bank)))
	}
	return doc.Chart{Title: r.SayN("liquidity.chart.banks", len(r.short)), Subtitle: subtitle, Plot: panels}
}
