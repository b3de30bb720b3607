package chapters

import (
	"cmp"

	"atalaya/reports/internal/doc"
)

func (c *companies) riskChart() doc.Block {
	if c.pd.last().Date == "" {
		return nil
	}
	return doc.Chart{
		Title: c.headline(c.Say("companies.subject.pd"), c.pd, c.format), Subtitle: c.Say("companies.chart.risk"), Note: c.Say("companies.chart.risk_note"),
		Source: c.Say("companies.source_firms"), Half: len(c.sectors) <= 8,
		Plot: doc.Lines{Format: c.format, FromZero: true, Series: []doc.Series{
			{Name: c.Say("companies.label.mean"), Points: c.pd},
			{Name: c.Say("companies.label.at_risk"), Points: c.atRisk},
			{Name: c.Say("companies.label.observed"), Points: c.series("corporate_failure_rate", system), Muted: true},
		}},
	}
}

func (c *companies) sectorChart() doc.Block {
	if len(c.sectors) < 2 || c.pd.last().Date == "" {
		return nil
	}
	atRisk, firms := c.estimates("probit.sector_debt_at_risk"), c.estimates("probit.sector_firms")
	bars := doc.Bars{Format: c.format, Names: []string{c.Say("companies.label.mean"), c.Say("companies.label.at_risk")}}
	if len(atRisk) == 0 {
		bars.Names = bars.Names[:1]
	}
	for _, sector := range c.sectors {
		bars.Categories = append(bars.Categories, doc.Category{
			Label:  c.sectorName(sector.Term) + " (" + c.Number(firms.value(system, sector.Term), doc.Count) + ")",
			Values: []float64{sector.Value, atRisk.value(system, sector.Term)}[:len(bars.Names)],
		})
	}
	title := c.Say("companies.chart.sectors_level")
	if top, ok := c.riskiestSector(); ok {
		title = c.Say("companies.chart.sectors", args{"sector": c.sectorName(top.Term)})
	} else if c.shaky() {
		title = c.Say("companies.chart.sectors_shaky")
	}
	return doc.Chart{
		Title: title, Subtitle: c.Say("companies.chart.sectors_subtitle", args{"month": c.Month(c.pd.last().Date), "small": c.smallSectorsClause()}),
		Note:   c.Say("companies.chart.sectors_note"),
		Source: c.Say("companies.source_firms"), Half: len(c.sectors) <= 8, Plot: bars,
	}
}

func companyRatioFormat(ratio string) doc.Format {
	switch ratio {
	case "roe", "roa", "short_debt_share", "working_capital_to_assets", "negative_equity":
		return doc.Percent(1)
	}
	return doc.Multiple(2)
}

// ratioChart draws each ratio's median and middle half. Its title takes the first that moved over the year.
func (c *companies) ratioChart() doc.Block {
	var panels doc.Panels
	var headlines, moved []string
	for _, ratio := range c.options.Terms {
		median, high, f := c.series("corporate_median."+ratio, system), c.series("corporate_p75."+ratio, system), companyRatioFormat(ratio)
		if median.last().Date == "" {
			continue
		}
		band := doc.Band{Name: c.Say("spread.band.firm")}
		for _, low := range c.series("corporate_p25."+ratio, system) {
			band.Spans = append(band.Spans, doc.Span{Date: low.Date, Low: low.Value, High: high.in(low.Date)})
		}
		panels.Panels = append(panels.Panels, doc.Lines{
			Title: c.termName(ratio), Format: f, Band: band, Series: []doc.Series{{Name: c.Say("spread.median.firm"), Points: median}},
		})
		headline := c.headline(c.Say("companies.subject.ratio", args{"ratio": c.Say("companies.ratio." + ratio)}), median, f)
		headlines = append(headlines, headline)
		if way := direction(median.last().Value, median.before(12), f); way == "rose" || way == "fell" {
			moved = append(moved, headline)
		}
	}
	return doc.Chart{
		Title: cmp.Or(append(moved, headlines...)...), Subtitle: c.Say("companies.chart.ratios"), Note: c.Say("companies.chart.ratios_note"),
		Source: c.Say("companies.source_firms"), Plot: panels,
	}
}
