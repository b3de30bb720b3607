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
	if observed, ok := c.understated(); ok {
		signal.Reading += " " + c.Say("companies.signal.observed", args{"value": c.Number(observed.Value, c.format) + c.dated(observed.Date)})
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

// understated returns the last observed rate of failure, if it is well above the model's for the same date.
func (c *companies) understated() (doc.Point, bool) {
	observed := c.series("corporate_failure_rate", system).last()
	return observed, !c.shaky() && observed.Value > companiesAmber*c.pd.in(observed.Date)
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
	sentence := c.Say("companies.debt", args{"share": c.Number(share, c.format), "amount": c.Number(amount, doc.Money)})
	if c.shaky() {
		return sentence
	}
	return lang.Sentences(sentence, c.Say("companies.debtors."+direction(share, now.Value, c.format)))
}

// riskiestSector returns the sector with the highest probability, unless another's prints the same or the model is shaky.
func (c *companies) riskiestSector() (estimate, bool) {
	if len(c.sectors) < 2 || c.shaky() || direction(c.sectors[0].Value, c.sectors[1].Value, c.format) != "rose" {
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
	if observed, ok := c.understated(); ok {
		sentences = append(sentences, c.Say("companies.caution.understated", args{
			"observed": c.Number(observed.Value, c.format), "expected": c.Number(c.pd.in(observed.Date), c.format), "month": c.Month(observed.Date),
		}))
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
