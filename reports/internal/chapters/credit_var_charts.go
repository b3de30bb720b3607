package chapters

import (
	"strings"

	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
)

func (e *edition) lossChart(p placements, values args) doc.Chart {
	bins := e.estimates("credit_loss")
	width := bins.value(system, "width")
	histogram := doc.Histogram{
		Format: lossFormat, HeightFormat: doc.Percent(4), Axis: e.Say("credit_var.chart.axis"), Log: true,
		Markers: []doc.Mark{
			{Label: e.Say("credit_var.chart.var", values), Value: p.figure("credit_var_99")},
			{Label: e.Say("credit_var.chart.shortfall", values), Value: p.figure("credit_es_99")},
			{Label: e.Say("credit_var.figure.limit", values), Value: p.figure("loss_limit")},
		},
	}
	for _, bin := range bins {
		if k := float64(len(histogram.Bins)); strings.HasPrefix(bin.Term, "bin.") {
			histogram.Bins = append(histogram.Bins, doc.Bin{From: k * width, To: (k + 1) * width, Height: bin.Value})
		}
	}
	return doc.Chart{
		Title:    e.Say("credit_var.chart.losses", args{"share": e.Number(1-bins.value(system, "none"), doc.Percent(1))}),
		Subtitle: e.Say("credit_var.chart.losses_subtitle"), Plot: histogram, Half: true,
		Note: e.Say("credit_var.chart.losses_note", args{"draws": e.Number(p.figure("draws"), doc.Count)}),
	}
}

func (e *edition) measuresChart(p placements, values args) doc.Chart {
	limit := p.figure("loss_limit")
	bars := doc.Bars{Format: lossFormat, Thresholds: []doc.Mark{{Label: e.Say("credit_var.figure.limit", values), Value: limit}}}
	for _, term := range []string{"credit_el", "credit_var_90", "credit_var_95", "credit_var_99", "credit_es_99", "credit_var_99_stressed"} {
		over := term == "credit_var_99" && p.breached || term == "credit_var_99_stressed" && p.stressBreaches()
		bars.Categories = append(bars.Categories, doc.Category{Label: e.Say("credit_var.measure." + term), Values: []float64{p.figure(term)}, Highlight: over})
		bars.Range.Max = max(bars.Range.Max, 1.1*p.figure(term), 1.1*limit)
	}
	outcome := "within"
	if p.breached {
		outcome = "above"
	} else if p.stressBreaches() {
		outcome = "stressed"
	}
	precision := func(term string) string { return e.Number(p.model.find(system, term).StdError, doc.Points(3)) }
	return doc.Chart{
		Title: e.Say("credit_var.chart.measures." + outcome), Subtitle: e.Say("credit_var.chart.axis"), Plot: bars, Half: true,
		Note: e.Say("credit_var.chart.errors", args{"var": precision("credit_var_99"), "shortfall": precision("credit_es_99")}),
	}
}

func (e *edition) tailChart(p placements) doc.Block {
	if len(p.held) < 2 {
		return nil
	}
	bars := doc.Bars{Format: doc.Percent(1), Range: doc.Range{Max: 1.05 * p.tail(p.held[0].Entity)}}
	for _, c := range p.held {
		bars.Categories = append(bars.Categories, doc.Category{Label: e.name(c.Entity), Values: []float64{p.tail(c.Entity)}})
	}
	title := e.Say("credit_var.chart.tail_shared")
	if top, ok := p.leader(); ok {
		title = e.Say("credit_var.chart.tail", args{"name": e.name(top.Entity)})
	}
	return doc.Chart{Title: title, Subtitle: e.Say("credit_var.chart.tail_subtitle"), Plot: bars, Half: true}
}

func (e *edition) counterpartyChart() doc.Chart {
	mean := e.series("counterparty_pd", system)
	lines := doc.Lines{Format: probabilityFormat, Series: []doc.Series{{Points: mean}}, Events: e.events(catalog.Counterparty)}
	for _, point := range mean {
		lines.Range.Max = max(lines.Range.Max, 1.05*point.Value)
	}
	return doc.Chart{Title: e.headline(e.Say("credit_var.chart.pd_subject"), mean, probabilityFormat), Subtitle: e.Say("credit_var.chart.pd"), Plot: lines, Half: true}
}

func (e *edition) counterpartyTable(p placements) doc.Table {
	var ratings []struct {
		Entity      entity
		Long, Short string
	}
	e.query(&ratings, "credit_ratings")
	long, short := map[entity]string{}, map[entity]string{}
	for _, r := range ratings {
		long[r.Entity], short[r.Entity] = r.Long, r.Short
	}
	// A pair of ratings can tell who a counterparty is.
	rating := func(text string, breach float64) doc.Cell {
		switch {
		case !doc.Known(breach):
			return doc.Value(missing, doc.Count)
		case e.Anonymous && breach == 1:
			text = e.Say("credit_var.table.below")
		case e.Anonymous:
			text = e.Say("credit_var.table.meets")
		}
		return doc.Text(text).Alerting(breach == 1)
	}
	across := func(indicator string) func(entity) float64 {
		return e.across(indicator, catalog.Counterparty, p.date).index()
	}
	pd, contribution := across("credit_pd"), across("credit_es_contribution")
	t := doc.Table{
		Title: e.Say("credit_var.table.title"), Subtitle: e.Say("credit_var.table.subtitle", args{"day": e.Day(p.date)}), Note: e.Say("credit_var.table.note"),
		Columns: []string{
			e.Say("credit_var.table.counterparty"), e.Say("credit_var.table.long"), e.Say("credit_var.table.short"), e.Say("credit_var.table.exposure"),
			e.Say("credit_var.table.pd"), e.Say("credit_var.table.of_reserves"), e.Say("credit_var.table.of_total"),
		},
		Groups: []doc.Group{{Title: e.Say("credit_var.table.rating"), First: 1, Last: 2}, {Title: e.Say("credit_var.table.tail"), First: 5, Last: 6}},
	}
	for _, c := range p.held {
		who := c.Entity
		t.Rows = append(t.Rows, doc.Cells(
			doc.Text(e.name(who)), rating(long[who], p.long(who)), rating(short[who], p.short(who)), doc.Value(c.Value, doc.Percent(1)),
			doc.Value(pd(who), probabilityFormat).Alerting(e.rule("cds_pd").Fires(pd(who))),
			doc.Value(contribution(who), doc.Percent(3)), doc.Value(p.tail(who), doc.Percent(1)),
		))
	}
	return t
}

func (e *edition) correlationChart(p placements, values args) doc.Block {
	if len(p.held) < 2 {
		return nil
	}
	if !(p.figure("pairs_estimated") > 0) {
		return doc.Note(e.Say("credit_var.correlation.assumed", values))
	}
	matrix := e.matrix(e.terms("credit_correlation"), p.held.entities())
	var notes []string
	if n := p.figure("pairs_assumed"); n > 0 {
		notes = append(notes, e.SayN("credit_var.correlation.filled", int(n)))
	}
	if largest := p.figure("repair_largest"); largest > 0 {
		notes = append(notes, e.Say("credit_var.correlation.repaired", args{"largest": e.Number(max(largest, 0.001), doc.Number(3))}))
	}
	return doc.Chart{
		Title: e.Say("credit_var.correlation.title", values), Subtitle: e.Say("credit_var.correlation.subtitle"), Note: paragraph(notes...).Text, Plot: matrix,
	}
}
