package chapters

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/settings"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var ratiosChapter = chapter{name: "ratios", analyses: []string{"ratios"}, write: writeRatios}

// leadingRatios are those with an alert threshold.
var leadingRatios = []string{"npl_ratio", "equity_to_assets", "roa", "cash_to_deposits"}

func writeRatios(e *edition) content {
	var c content
	var leading []standing
	var figures doc.KeyFigures
	var charts []doc.Block
	for _, name := range leadingRatios {
		s := e.standing(name)
		if s.now.Date == "" {
			continue
		}
		subject, f := e.Say("ratios.subject."+name), formatOf(name)
		leading, c.signals = append(leading, s), append(c.signals, e.thresholdSignal(s)...)
		c.blocks = append(c.blocks, doc.Paragraph{
			Lead: e.Say("alert.risk."+name) + ".",
			Text: lang.Sentences(e.movement(subject, s.history, f), e.contributor(s), e.breaches(s)),
		})
		figures = append(figures, e.keyFigure(e.label(name), s.history, f))
		if len(s.history) > 1 {
			charts = append(charts, e.systemChart(s, subject))
		} else {
			charts = append(charts, e.rankingChart(s))
		}
	}
	c.finding = e.ratiosFinding(leading)
	date := e.ratiosDate()
	c.blocks = slices.Concat(c.blocks, []doc.Block{e.concentration(), figures}, charts, []doc.Block{
		e.otherRatios(), e.exposureChart(date), e.systemRatios(date), e.bankRatios(date),
	})
	return c
}

// ratiosFinding reports the two leading ratios that moved most over the year, in proportion, or else the first two.
func (e *edition) ratiosFinding(leading []standing) string {
	if len(leading) == 0 {
		return e.Say("ratios.few")
	}
	moved := func(s standing) float64 { return math.Abs(s.now.Value/s.history.before(12) - 1) }
	leading = slices.SortedStableFunc(slices.Values(leading), func(a, b standing) int { return cmp.Compare(moved(b), moved(a)) })
	var clauses []string
	key := "ratios.finding.now"
	for i, s := range leading[:min(len(leading), 2)] {
		name, f := s.rule.Indicator, formatOf(s.rule.Indicator)
		way := direction(s.now.Value, s.history.before(12), f)
		if i == 0 && way != "level" {
			key = "ratios.finding.year"
		}
		clauses = append(clauses, e.Say("ratios.clause."+way, args{"subject": e.Say("ratios.subject." + name), "value": e.Number(s.now.Value, f) + e.dated(s.now.Date)}))
	}
	return lang.Capital(e.Say(key, args{"clauses": e.List(clauses)}))
}

// denominators holds what each leading ratio is a share of.
var denominators = map[string]catalog.Item{
	"npl_ratio": catalog.GrossLoans, "equity_to_assets": catalog.TotalAssets, "roa": catalog.TotalAssets, "cash_to_deposits": catalog.Deposits,
}

// contributor names the bank whose own ratio did most to move the system's over the year:
// the one with the largest change, weighted by its mean share of the denominator on the two dates.
func (e *edition) contributor(s standing) string {
	name := s.rule.Indicator
	way := direction(s.now.Value, s.history.before(12), formatOf(name))
	sign := map[string]float64{"rose": 1, "fell": -1}[way]
	// The largest contributor is usually a large bank, so naming it would help to tell which label is which.
	if sign == 0 || len(s.banks) < 2 || e.Anonymous {
		return ""
	}
	yearAgo := s.now.Date.MonthEnd(-12)
	before := e.across(name, catalog.Bank, yearAgo).index()
	shareNow, shareBefore := e.shares(denominators[name], s.now.Date), e.shares(denominators[name], yearAgo)
	var most reading
	var effect float64
	for _, bank := range s.banks {
		if own := sign * (bank.Value - before(bank.Entity)) * (shareNow(bank.Entity) + shareBefore(bank.Entity)); own > effect {
			most, effect = bank, own
		}
	}
	f := formatOf(name)
	if direction(most.Value, before(most.Entity), f) != way {
		return ""
	}
	return e.Say("ratios.contributor."+way, args{
		"bank": e.name(most.Entity), "from": e.Number(before(most.Entity), f), "to": e.Number(most.Value, f),
	})
}

// shares returns each bank's share of an item in a month.
func (e *edition) shares(item catalog.Item, date calendar.Date) func(entity) float64 {
	var list readings
	e.query(&list, "item_shares", item.String(), string(date.MonthStart(0)), string(date))
	return list.index()
}

func (e *edition) concentration() doc.Paragraph {
	hhi := e.series("asset_hhi", system)
	if hhi.last().Date == "" || hhi.last().Value == 1 {
		return doc.Paragraph{}
	}
	return doc.Paragraph{Lead: e.Say("ratios.concentration.lead"), Text: lang.Sentences(
		e.movement(e.Say("ratios.concentration.subject"), hhi, formatOf("asset_hhi")),
		e.Say("ratios.concentration.equivalent", args{"banks": e.Number(1/hhi.last().Value, doc.Number(1))}))}
}

// systemLines draws an indicator of the system over the spread of its banks.
func (e *edition) systemLines(indicator string, history series) doc.Lines {
	f := formatOf(indicator)
	lines := doc.Lines{Format: f, Series: []doc.Series{{Name: e.name(system), Points: history}}, Thresholds: e.threshold(indicator, f)}
	if median, band := e.spread(indicator, catalog.Bank); len(band.Spans) > 0 {
		median.Muted = true
		lines.Series, lines.Band = append(lines.Series, median), band
	}
	return lines
}

func (e *edition) systemChart(s standing, subject string) doc.Chart {
	name := s.rule.Indicator
	lines := e.systemLines(name, s.history)
	lines.Events = e.events(catalog.Bank)
	return doc.Chart{Title: e.headline(subject, s.history, lines.Format), Subtitle: e.label(name), Half: true, Plot: lines}
}

// rankingChart shows the banks on one date, the weakest first.
func (e *edition) rankingChart(s standing) doc.Chart {
	if len(s.banks) < 2 {
		return doc.Chart{}
	}
	name := s.rule.Indicator
	bars := doc.Bars{Format: formatOf(name), Thresholds: e.threshold(name, formatOf(name))}
	ranked := s.banks.descending()
	if s.rule.When == settings.Below {
		ranked = s.banks.ascending()
	}
	for _, bank := range ranked {
		bars.Categories = append(bars.Categories, doc.Category{Label: e.name(bank.Entity), Values: []float64{bank.Value}, Highlight: s.rule.Fires(bank.Value)})
	}
	return doc.Chart{Title: strings.TrimSuffix(e.breaches(s), "."), Subtitle: e.label(name) + ", " + e.Month(s.now.Date), Half: true, Plot: bars}
}

// otherRatios draws six more ratios, and counts those that moved the way that the catalog calls riskier.
func (e *edition) otherRatios() doc.Chart {
	var panels doc.Panels
	var compared, worse int
	for _, name := range []string{
		"capital_adequacy", "provision_coverage", "roe", "cost_to_income", "liquidity_index", "fx_loan_share", "leverage",
		"loans_to_assets", "liquid_to_assets", "fx_deposit_share", "admin_to_assets",
	} {
		history := e.series(name, system)
		if len(panels.Panels) == 6 || (doc.Lines{Series: []doc.Series{{Points: history}}}).Empty() {
			continue
		}
		lines := e.systemLines(name, history)
		lines.Title = e.label(name)
		panels.Panels = append(panels.Panels, lines)
		if way := direction(history.last().Value, history.before(12), lines.Format); way != "level" {
			compared++
			if e.worsened(name, way) {
				worse++
			}
		}
	}
	title := e.SayN("ratios.others.title", worse)
	if compared == 0 {
		title = e.Say("ratios.others.untitled")
	}
	if len(panels.Panels) == 1 {
		only := panels.Panels[0]
		title = e.headline(e.Say("ratios.others.subject", args{"ratio": lang.Small(only.Title)}), only.Series[0].Points, only.Format)
		return doc.Chart{Title: title, Subtitle: only.Title, Half: true, Plot: only}
	}
	return doc.Chart{Title: title, Subtitle: e.Say("ratios.others.subtitle"), Note: e.flowNote(), Plot: panels}
}

// flowNote says what period income and expenses cover, if the run has any.
func (e *edition) flowNote() string {
	if len(e.series("roa", system)) == 0 && len(e.series("admin_to_assets", system)) == 0 {
		return ""
	}
	return e.Say("ratios.flows")
}

func (e *edition) worsened(indicator, way string) bool {
	var riskier []catalog.Direction
	e.query(&riskier, "riskier", indicator)
	return way == "rose" && slices.Contains(riskier, catalog.Higher) || way == "fell" && slices.Contains(riskier, catalog.Lower)
}

func (e *edition) exposureChart(date calendar.Date) doc.Chart {
	lines := doc.Lines{Format: doc.Percent(1), FromZero: true}
	var largest string
	share, unclassified := 0.0, 1.0
	for _, sector := range []string{"commercial", "consumer", "mortgage", "public_sector"} {
		s := e.series(sector+"_share", system)
		lines.Series = append(lines.Series, doc.Series{Name: e.Say("ratios.sector.name." + sector), Points: s})
		if now := s.in(date); doc.Known(now) {
			if unclassified -= now; now > share {
				largest, share = sector, now
			}
		}
	}
	// Where the statements classify too little, the largest sector may be one that they leave out.
	if share <= max(unclassified, 0) {
		return doc.Chart{}
	}
	return doc.Chart{
		Title:    e.Say("ratios.sector.title", args{"sector": e.Say("ratios.sector.loans." + largest), "share": e.Number(share, lines.Format)}),
		Subtitle: e.Say("ratios.sector.subtitle"), Plot: lines,
	}
}
