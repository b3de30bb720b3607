package chapters

import (
	"slices"

	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
)

// provisions is the results of that analysis. If it did not run, they are all empty.
type provisions struct {
	*edition
	standing
	options struct {
		Recovery   float64 `toml:"recovery"`
		IncludeNPL bool    `toml:"include_npl"`
		Exposure   string  `toml:"exposure"`
	}
	expected, held series
	short          readings // the banks with a gap, the widest first
	gaps           bool     // some bank's provisions are known
}

var provisionFormat = doc.Percent(1)

func (e *edition) readProvisions() *provisions {
	p := &provisions{
		edition: e, standing: e.standing("provision_gap_ratio"),
		expected: e.series("expected_provision_ratio", system), held: e.series("held_provision_ratio", system),
	}
	e.section("provisions", &p.options)
	p.gaps = p.now.Date != ""
	p.short = p.banks.where(positive).descending()
	return p
}

func (p *provisions) exposure() string { return p.Say("provisions.exposure." + p.options.Exposure) }

func (p *provisions) finding() string {
	switch {
	case !p.ran("provisions"):
		return ""
	case !p.gaps:
		return p.Say("provisions.finding_unknown")
	case len(p.banks) == 1:
		return p.Say("provisions.finding_alone."+p.cover(), args{"when": p.dated(p.now.Date)})
	}
	return p.SayN("provisions.finding", len(p.short), args{"all": p.Number(float64(len(p.banks)), doc.Count), "when": p.dated(p.now.Date)})
}

// cover says whether the system's provisions are above or below its expected loss, as both are printed.
func (p *provisions) cover() string {
	return direction(p.held.in(p.now.Date), p.expected.in(p.now.Date), provisionFormat)
}

func (p *provisions) opening() doc.Block {
	if !p.gaps {
		return p.lossAlone()
	}
	date := p.now.Date
	values := args{
		"month": p.Month(date), "exposure": p.exposure(),
		"expected": p.Number(p.expected.in(date), provisionFormat), "held": p.Number(p.held.in(date), provisionFormat),
	}
	sentences := []string{p.Say("provisions.level", values)}
	if len(p.short) > 0 {
		sentences = append(sentences,
			p.SayN("provisions.widest", len(p.short), args{"bank": p.name(p.short[0].Entity), "gap": p.apart(p.short[0].Value, provisionFormat, positive), "exposure": p.exposure()}),
			p.Say("provisions.shortfall", args{"amount": p.Number(p.series("provision_shortfall", system).in(date), doc.Money)}))
	}
	return paragraph(sentences...)
}

// lossAlone gives the expected loss where there are no provisions to set against it.
func (p *provisions) lossAlone() doc.Block {
	loss := p.series("expected_provisions", system).last()
	if loss.Date == "" {
		return nil
	}
	return paragraph(p.Say("provisions.loss_alone", args{"month": p.Month(loss.Date), "amount": p.Number(loss.Value, doc.Money)}))
}

func (p *provisions) keyFigures() doc.KeyFigures {
	if !p.gaps {
		return nil
	}
	return doc.KeyFigures{
		p.keyFigure(p.Say("provisions.label.expected_share"), p.expected, provisionFormat),
		{Label: p.Say("provisions.label.short"), Value: float64(len(p.short)), Format: doc.Count, Detail: p.SayN("provisions.label.of", len(p.banks))},
	}
}

func (p *provisions) blocks() []doc.Block {
	if !p.gaps {
		return nil
	}
	values := args{
		"exposure": p.exposure(), "recovery": p.Exact(p.options.Recovery, doc.Percent(0)),
		"pd": p.Number(p.series("provision_pd", system).in(p.now.Date), doc.Percent(2)),
	}
	formula, source := p.Say("provisions.formula.paper", values), p.Say("provisions.pd.given")
	if p.options.IncludeNPL {
		formula = p.Say("provisions.formula.npl", values)
	}
	if p.estimates("provisions").count("pd_fitted") > 0 {
		source = p.Say("provisions.pd.fitted")
	}
	return []doc.Block{
		doc.Heading(p.Say("provisions.heading")),
		paragraph(formula, source, p.Say("provisions.caveat")),
		doc.Chart{
			Title: p.Say("provisions.chart.cover." + p.cover()), Subtitle: p.Say("provisions.chart.subtitle", values), Source: p.source(),
			Plot: doc.Lines{Format: provisionFormat, FromZero: true, Events: p.events(catalog.Bank), Series: []doc.Series{
				{Name: p.Say("provisions.label.expected"), Points: p.expected}, {Name: p.Say("provisions.label.held"), Points: p.held},
			}},
		},
		p.equityChart(),
	}
}

func (p *provisions) source() string {
	if p.ran("probit") {
		return ""
	}
	return p.Say("companies.source_banks")
}

// equityChart shows each bank's equity before and after it covers its gap, the thinnest after first.
func (p *provisions) equityChart() doc.Chart {
	before, floor := p.across("equity_before_gap", catalog.Bank, p.now.Date).index(), p.edition.rule("equity_to_assets")
	dots := doc.Dots{
		Format: provisionFormat, Names: []string{p.Say("provisions.label.before"), p.Say("provisions.label.after")},
		Thresholds: p.threshold("equity_to_assets", provisionFormat),
	}
	crossing := 0
	for _, bank := range p.across("equity_after_gap", catalog.Bank, p.now.Date).ascending() {
		dots.Categories = append(dots.Categories, doc.Category{
			Label: p.name(bank.Entity), Values: []float64{before(bank.Entity), bank.Value}, Highlight: floor.Fires(bank.Value),
		})
		if floor.Fires(bank.Value) && !floor.Fires(before(bank.Entity)) {
			crossing++
		}
	}
	title := p.SayN("provisions.chart.equity", crossing, args{"side": p.side(floor)})
	switch {
	case len(p.short) == 0:
		title = p.Say("provisions.chart.equity_intact")
	case !slices.ContainsFunc(dots.Categories, func(c doc.Category) bool { return c.Highlight }):
		title = p.Say("provisions.chart.equity_none", args{"side": p.side(floor)})
	}
	return doc.Chart{
		Title: title, Subtitle: p.Say("provisions.chart.equity_subtitle", args{"month": p.Month(p.now.Date)}),
		Note: p.Say("provisions.chart.equity_note"), Source: p.source(), Plot: dots,
	}
}
