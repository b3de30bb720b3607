package chapters

import (
	"slices"

	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// distanceBand holds the middle half of the banks, on the days when there are at least three.
func (e *edition) distanceBand(counts series) doc.Band {
	band := doc.Band{Name: e.Say("spread.band.bank")}
	low, high := e.series("dd_p25", system), e.series("dd_p75", system)
	for i := range min(len(counts), len(low), len(high)) {
		if counts[i].Value >= 3 {
			band.Spans = append(band.Spans, doc.Span{Date: counts[i].Date, Low: low[i].Value, High: high[i].Value})
		}
	}
	return band
}

func (e *edition) distanceChart(m market, title string, lines []doc.Series, band doc.Band) doc.Chart {
	return doc.Chart{
		Title: title, Subtitle: e.Say("merton.chart.distance"), Note: e.Say("merton.chart.note"),
		Plot: doc.Lines{Format: distanceFormat, Series: lines, Band: band, Thresholds: e.threshold("dd", distanceFormat), Events: e.events(m.kind)},
	}
}

func (e *edition) mertonRanking(m market) doc.Block {
	if len(m.distances) < 2 {
		return nil
	}
	dots := doc.Dots{Format: distanceFormat, Thresholds: e.threshold("dd", distanceFormat)}
	compared := slices.ContainsFunc(m.distances, func(r reading) bool { return doc.Known(m.before(r.Entity)) })
	if compared {
		dots.Names = []string{lang.Capital(e.ShortMonth(m.date.MonthEnd(-12))), lang.Capital(e.ShortMonth(m.date))}
	}
	for _, r := range m.distances.ascending() {
		category := doc.Category{Label: e.name(r.Entity), Values: []float64{r.Value}, Highlight: e.rule("dd").Fires(r.Value)}
		if compared {
			category.Values = []float64{m.before(r.Entity), r.Value}
		}
		dots.Categories = append(dots.Categories, category)
	}
	lowest := m.distances.ascending().tied(distanceFormat)
	return doc.Chart{
		Title:    e.SayN("merton.chart.ranking", len(lowest), args{"name": e.name(lowest[0].Entity)}),
		Subtitle: e.Say("merton.chart.distance"), Plot: dots, Half: true,
	}
}

func (e *edition) probabilityChart(m market, modelled, swaps series) doc.Chart {
	lines := doc.Lines{Format: probabilityFormat, FromZero: true}
	for _, s := range []doc.Series{{Name: e.Say("merton.chart.model"), Points: modelled}, {Name: e.Say("merton.chart.swaps"), Points: swaps}} {
		// The peaks are the story, and must not be clipped as outliers.
		for _, p := range s.Points {
			if doc.Known(p.Value) {
				lines.Range.Max = max(lines.Range.Max, 1.05*p.Value)
			}
		}
		if !s.Empty() {
			lines.Series = append(lines.Series, s)
		}
	}
	if probabilityFormat.Round(lines.Range.Max) == 0 {
		return doc.Chart{Plot: doc.Lines{}}
	}
	model, swap := modelled.in(m.date), swaps.in(m.date.MonthEnd(0))
	title := e.Say("merton.chart.probability."+direction(swap, model, probabilityFormat), args{"value": e.Number(model, probabilityFormat)})
	if !doc.Known(model) {
		title = e.headline(e.Say("merton.subject.swaps"), swaps, probabilityFormat)
	}
	return doc.Chart{Title: title, Subtitle: e.Say("merton.chart.probabilities", args{"horizon": e.mertonHorizon()}), Plot: lines, Half: true}
}

// mertonHorizon words the horizon of the probabilities: "one year".
func (e *edition) mertonHorizon() string {
	var s struct {
		Years float64 `toml:"horizon_years"`
	}
	if e.section("merton", &s); s.Years == 1 {
		return e.Say("merton.horizon.year")
	}
	return e.Say("merton.horizon.years", args{"years": e.Exact(s.Years, doc.Count)})
}

// coverPanels draws assets against the default point for those nearest to it.
// Amounts would tell who they are, so an anonymised bulletin draws the ratio.
func (e *edition) coverPanels(m market) doc.Block {
	const most, years = 6, 3
	nearest := m.distances.ascending()
	nearest = nearest[:min(most, len(nearest))]
	cover := e.across("asset_cover", m.kind, m.date).index()
	panels, short := doc.Panels{SameScale: e.Anonymous}, 0
	for _, r := range nearest {
		recent := func(indicator, name string) doc.Series {
			return doc.Series{Name: name, Points: e.series(indicator, r.Entity).since(m.date.MonthStart(1 - 12*years))}
		}
		panel := doc.Lines{Title: e.name(r.Entity), Format: doc.Money}
		if e.Anonymous {
			panel.Format, panel.Series = doc.Multiple(2), []doc.Series{recent("asset_cover", e.Say("merton.figure.cover"))}
			panel.Thresholds = []doc.Mark{{Label: e.Say("merton.panels.debt"), Value: 1}}
		} else {
			panel.Series = []doc.Series{recent("asset_value", e.Say("merton.panels.assets")), recent("default_point", e.Say("merton.panels.debt"))}
		}
		panels.Panels = append(panels.Panels, panel)
		if cover(r.Entity) < 1 {
			short++
		}
	}
	chart := doc.Chart{Title: e.SayN("merton.panels.title", short), Subtitle: e.Say("merton.panels.subtitle"), Plot: panels}
	if len(nearest) == 1 && short == 0 {
		chart.Title = e.Say("merton.panels.alone")
	}
	if len(nearest) < len(m.distances) {
		chart.Note = e.SayN("merton.panels.chosen", len(nearest))
	}
	if short > 0 {
		chart.Note = lang.Sentences(chart.Note, e.Say("merton.panels.short"))
	}
	return chart
}

// collapsedCover is the ratio of assets to the default point below which the model has broken down.
const collapsedCover = 0.5

func (e *edition) mertonTable(m market) doc.Table {
	column := func(indicator string) func(entity) float64 { return e.across(indicator, m.kind, m.date).index() }
	distance, swap := m.distances.index(), m.swaps.index()
	cover, assetVol, equityVol, pd := column("asset_cover"), column("asset_vol"), column("equity_vol"), column("pd")
	first := e.Say("column.entity")
	if m.kind == catalog.Bank {
		first = e.Say("column.bank")
	}
	t := doc.Table{
		Title: e.Say("merton.table.title"), Subtitle: e.Say("merton.table.subtitle", args{"month": e.Month(m.date)}),
		Note: e.Say("merton.table.note", args{"horizon": e.mertonHorizon()}), Limit: doc.MaxCategories,
		Columns: []string{
			first, e.Say("merton.table.now"), e.Say("merton.table.before"), e.Say("merton.table.cover"),
			e.Say("merton.table.assets"), e.Say("merton.table.shares"), e.Say("merton.table.model"), e.Say("merton.table.swaps"),
		},
		Groups: []doc.Group{
			{Title: e.label("dd"), First: 1, Last: 2}, {Title: e.Say("merton.table.volatility"), First: 4, Last: 5},
			{Title: e.Say("merton.table.probability"), First: 6, Last: 7},
		},
	}
	if slices.ContainsFunc(m.distances, func(r reading) bool { return cover(r.Entity) < collapsedCover }) {
		t.Note = lang.Sentences(t.Note, e.Say("merton.table.collapsed"))
	}
	listed := m.distances.ascending().entities()
	for _, who := range m.swaps.descending().entities() {
		if !doc.Known(distance(who)) {
			listed = append(listed, who)
		}
	}
	for _, who := range listed {
		t.Rows = append(t.Rows, doc.Cells(
			doc.Text(e.name(who)),
			doc.Value(distance(who), distanceFormat).Alerting(e.rule("dd").Fires(distance(who))), doc.Value(m.before(who), distanceFormat),
			doc.Value(cover(who), doc.Multiple(2)), doc.Value(assetVol(who), doc.Percent(2)), doc.Value(equityVol(who), doc.Percent(1)),
			doc.Value(pd(who), probabilityFormat), doc.Value(swap(who), probabilityFormat).Alerting(e.rule("cds_pd").Fires(swap(who))),
		))
	}
	return t
}
