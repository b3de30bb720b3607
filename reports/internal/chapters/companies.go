package chapters

import (
	"cmp"
	"slices"
	"strings"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var companiesChapter = chapter{name: "companies", analyses: []string{"probit", "provisions"}, write: writeCompanies}

func writeCompanies(e *edition) content {
	c, p := e.readCompanies(), e.readProvisions()
	return content{
		finding: lang.Sentences(c.finding(), p.finding()),
		signals: append(c.signal(), e.thresholdSignal(p.standing)...),
		blocks: slices.Concat(
			[]doc.Block{
				c.opening(), c.caution(), p.opening(), append(c.keyFigures(), p.keyFigures()...),
				c.riskChart(), c.sectorChart(), c.ratioChart(),
			},
			c.model(), p.blocks()),
	}
}

// companies is the results of the probit. If it did not run, they are all empty.
type companies struct {
	*edition
	options struct {
		Outcome     string   `toml:"outcome"`
		Horizon     int      `toml:"horizon_months"`
		Terms       []string `toml:"terms"`
		Winsorize   float64  `toml:"winsorize"`
		Query       string   `toml:"query"`
		Correlation string   `toml:"correlation"`
		Errors      string   `toml:"errors"`
		Link        string   `toml:"link"`
	}
	fit, sample  estimates
	pd, atRisk   series
	format       doc.Format // of probabilities
	sectors      estimates  // their mean probabilities, highest first
	smallSectors int        // those left out
	ciiu         bool
}

// smallestSector is the fewest firms of a sector that is shown. With fewer, its mean says little and may give a firm away.
const smallestSector = 5

func (e *edition) readCompanies() *companies {
	c := &companies{
		edition: e, fit: e.estimates("probit"), sample: e.estimates("probit.sample"), sectors: e.estimates("probit.sector_pd"),
		pd: e.series("corporate_pd", system), atRisk: e.series("debt_at_risk", system), format: doc.Percent(1),
	}
	e.section("probit", &c.options)
	if c.pd.last().Value < 0.02 {
		c.format = doc.Percent(2)
	}
	firms, all := e.estimates("probit.sector_firms"), len(c.sectors)
	c.sectors = slices.DeleteFunc(c.sectors, func(x estimate) bool { return firms.count(x.Term) < smallestSector })
	c.smallSectors = all - len(c.sectors)
	slices.SortStableFunc(c.sectors, func(a, b estimate) int { return cmp.Compare(b.Value, a.Value) })
	var ciiu []bool
	e.query(&ciiu, "ciiu")
	c.ciiu = cmp.Or(ciiu...)
	return c
}

func (c *companies) byQuery() bool { return strings.TrimSpace(c.options.Query) != "" }
func (c *companies) shaky() bool   { return c.sample.count("few_failures") > 0 }

func (c *companies) sectorName(sector string) string {
	if key := "companies.sector." + sector; c.Has(key) && (c.ciiu || sector == "unclassified") {
		return c.Say(key)
	}
	return sector
}

func (c *companies) finding() string {
	switch {
	case len(c.fit) == 0:
		return ""
	case c.pd.last().Date == "":
		return c.Say("companies.finding.undated")
	}
	values := args{"headline": c.headline(c.Say("companies.subject.pd"), c.pd, c.format)}
	if c.shaky() {
		return c.Say("companies.finding.shaky", values)
	}
	return c.Say("companies.finding.plain", values)
}

// The multiples of its own median at which the mean probability turns the light, and the dates that a median takes.
const companiesAmber, companiesRed, companiesHistory = 1.25, 1.75, 5

func (c *companies) signal() []doc.Signal {
	now := c.pd.last()
	if now.Date == "" {
		return nil
	}
	signal := doc.Signal{
		Risk:    c.Say("companies.signal.risk"),
		Reading: c.Say("companies.signal.reading", args{"value": c.Number(now.Value, c.format) + c.dated(now.Date)}),
	}
	var values []float64
	for _, p := range c.pd {
		values = append(values, p.Value)
	}
	slices.Sort(values)
	switch median := quantile(values, 0.5); {
	case c.shaky():
		signal.Rule = c.Say("companies.signal.shaky")
	case len(values) < companiesHistory:
		signal.Rule = c.Say("companies.signal.short")
	default:
		signal.Light = light(now.Value > companiesRed*median, now.Value > companiesAmber*median)
		signal.Rule = c.Say("companies.signal.rule", args{
			"median": c.Number(median, c.format), "red": c.Exact(companiesRed, doc.Number(2)), "amber": c.Exact(companiesAmber, doc.Number(2)),
		})
	}
	return []doc.Signal{signal}
}

func (c *companies) opening() doc.Block {
	if len(c.fit) == 0 {
		return nil
	}
	var what string
	switch {
	case c.byQuery():
		what = c.Say("companies.what.query")
	case c.sample.count("outcome_loaded") > 0:
		what = c.Say("companies.what.loaded")
	case c.options.Outcome == "status":
		what = c.Say("companies.what.status")
	default:
		what = c.SayN("companies.what.within", c.options.Horizon)
	}
	return paragraph(what, c.movement(c.Say("companies.subject.mean"), c.pd, c.format), c.debtSentence(), c.sectorSentence())
}

func (c *companies) debtSentence() string {
	now := c.pd.last()
	share := c.atRisk.in(now.Date)
	if !doc.Known(share) {
		return ""
	}
	amount := c.series("debt_at_risk_amount", system).in(now.Date)
	return lang.Sentences(
		c.Say("companies.debt", args{"share": c.Number(share, c.format), "amount": c.Number(amount, doc.Money)}),
		c.Say("companies.debtors."+direction(share, now.Value, c.format)))
}

// riskiestSector returns the sector with the highest probability, unless another's prints the same.
func (c *companies) riskiestSector() (estimate, bool) {
	if len(c.sectors) < 2 || direction(c.sectors[0].Value, c.sectors[1].Value, c.format) != "rose" {
		return estimate{}, false
	}
	return c.sectors[0], true
}

func (c *companies) sectorSentence() string {
	top, ok := c.riskiestSector()
	if !ok {
		return ""
	}
	return c.Say("companies.riskiest", args{
		"sector": c.sectorName(top.Term), "value": c.Number(top.Value, c.format), "small": c.smallSectorsClause(),
		"firms": c.Number(c.estimates("probit.sector_firms").value(system, top.Term), doc.Count),
	})
}

func (c *companies) smallSectorsClause() string {
	if c.smallSectors == 0 {
		return ""
	}
	return c.SayN("companies.small_sectors", smallestSector)
}

// caution says what makes the estimates weaker than they look.
func (c *companies) caution() doc.Block {
	var sentences []string
	if c.shaky() {
		sentences = append(sentences, c.SayN("companies.caution.few", c.fit.count("n_failed_firms")))
	}
	if listed, matched := c.sample.count("event_firms"), c.sample.count("event_firms_with_statements"); 2*matched < listed {
		sentences = append(sentences, c.SayN("companies.caution.unmatched", matched, args{"listed": c.Number(float64(listed), doc.Count)}))
	}
	if len(sentences) == 0 {
		return nil
	}
	return doc.Paragraph{Lead: c.Say("companies.caution.lead"), Text: lang.Sentences(sentences...)}
}

func (c *companies) keyFigures() doc.KeyFigures {
	now := c.pd.last()
	if now.Date == "" {
		return nil
	}
	figures := doc.KeyFigures{c.keyFigure(c.Say("companies.label.pd"), c.pd, c.format), c.keyFigure(c.Say("companies.label.at_risk"), c.atRisk, c.format)}
	if !c.ran("provisions") {
		figures = append(figures, doc.KeyFigure{
			Label: c.Say("companies.label.firms"), Value: c.series("corporate_firms", system).in(now.Date), Format: doc.Count, Detail: lang.Capital(c.Month(now.Date)),
		})
	}
	return figures
}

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
