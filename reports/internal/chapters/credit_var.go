package chapters

import (
	"cmp"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var creditChapter = chapter{name: "credit_var", analyses: []string{"credit_var"}, write: writeCredit}

var lossFormat = doc.Percent(2)

// placements is the simulation of the reserves placed with counterparties.
type placements struct {
	date     calendar.Date
	model    estimates
	held     readings // the shares of reserves, the largest part of the tail first
	tail     func(entity) float64
	long     func(entity) float64 // 1 if below the minimum, NaN if not rated
	short    func(entity) float64
	risky    []entity // those whose probability of default is past the alert threshold of cds_pd
	breached bool     // the loss limit
}

func (p placements) figure(term string) float64 { return p.model.value(system, term) }

// belowMinimum returns the counterparties that hold reserves with a rating below either minimum.
func (p placements) belowMinimum() []entity {
	return slices.DeleteFunc(p.held.entities(), func(who entity) bool { return p.long(who) != 1 && p.short(who) != 1 })
}

func (p placements) unrated() []entity {
	return slices.DeleteFunc(p.held.entities(), func(who entity) bool { return doc.Known(p.long(who)) || doc.Known(p.short(who)) })
}

func (p placements) stressBreaches() bool {
	return p.figure("credit_var_99_stressed") > p.figure("loss_limit")*(1+1e-12)
}

func (e *edition) readPlacements() placements {
	p := placements{date: e.lastDate("credit_pd", catalog.Counterparty), model: e.estimates("credit_var")}
	across := func(indicator string) readings { return e.across(indicator, catalog.Counterparty, p.date) }
	p.tail, p.long, p.short = across("credit_es_share").index(), across("rating_breach").index(), across("short_rating_breach").index()
	p.held = across("credit_exposure").where(positive)
	slices.SortStableFunc(p.held, func(a, b reading) int { return cmp.Compare(p.tail(b.Entity), p.tail(a.Entity)) })
	p.risky = across("credit_pd").where(e.rule("cds_pd").Fires).descending().entities()
	breach := e.points("series", "credit_limit_breach", string(system), string(p.date))
	p.breached = breach.last().Value == 1
	return p
}

func writeCredit(e *edition) content {
	p := e.readPlacements()
	values := e.creditValues(p)
	verdict := "within"
	if p.breached {
		verdict = "above"
	}
	var rated string
	if below := p.belowMinimum(); len(below) > 0 {
		rated = e.SayN("credit_var.finding.ratings", len(below))
	}
	figure := func(label, term, detail string) doc.KeyFigure {
		return doc.KeyFigure{Label: label, Value: p.figure(term), Format: lossFormat, Detail: detail}
	}
	return content{
		finding: lang.Sentences(e.Say("credit_var.verdict."+verdict, values)+".", rated),
		signals: []doc.Signal{e.creditSignal(p, values)},
		blocks: []doc.Block{
			paragraph(e.creditHoldings(p, values), e.creditLosses(p, values), e.creditDriver(p)),
			paragraph(e.creditSeverity(p, values), e.creditRatings(p), e.SayN("credit_var.risky", len(p.risky), values, args{"names": e.Some(e.names(p.risky), 5)})),
			doc.KeyFigures{
				figure(e.Say("credit_var.measure.credit_var_99"), "credit_var_99", e.Say("credit_var.figure.limit", values)),
				figure(e.Say("credit_var.measure.credit_es_99"), "credit_es_99", e.Say("credit_var.figure.worst")),
				figure(e.Say("credit_var.measure.credit_var_99_stressed"), "credit_var_99_stressed", e.Say("credit_var.figure.stress", values)),
				{Label: e.Say("credit_var.figure.default"), Value: p.figure("default_chance"), Format: doc.Percent(1), Detail: e.Say("credit_var.figure.horizon", values)},
			},
			e.lossChart(p, values), e.measuresChart(p, values), e.tailChart(p), e.counterpartyChart(),
			e.counterpartyTable(p), e.correlationChart(p, values),
		},
	}
}

// creditSignal looks past VaR, which a low loss given default keeps small even when a default is likely.
func (e *edition) creditSignal(p placements, values args) doc.Signal {
	when, below := args{"when": e.dated(p.date)}, len(p.belowMinimum())
	reading := e.SayN("credit_var.signal.reading", below, values, when)
	if below == 0 && len(p.risky) > 0 {
		reading = e.SayN("credit_var.signal.risky", len(p.risky), values, when)
	}
	return doc.Signal{
		Risk: e.Say("credit_var.signal.risk"), Light: light(p.breached, p.stressBreaches() || below > 0 || len(p.risky) > 0),
		Reading: reading, Rule: e.Say("credit_var.signal.rule", values),
	}
}

// creditValues fills the placeholders that the chapter's messages share.
func (e *edition) creditValues(p placements) args {
	limit := p.figure("loss_limit")
	// A loss that is over the limit must not print as equal to it.
	loss := func(term string) string {
		return e.apart(p.figure(term), lossFormat, func(v float64) bool { return v > limit*(1+1e-12) })
	}
	return args{
		"var": loss("credit_var_99"), "stressed": loss("credit_var_99_stressed"), "shortfall": loss("credit_es_99"), "limit": e.Exact(limit, doc.Percent(0)),
		"mean": e.Number(p.figure("lgd_mean"), doc.Percent(0)), "stress": e.Exact(p.figure("stress_lgd"), doc.Percent(0)),
		"threshold": e.Exact(e.rule("cds_pd").Threshold, doc.Percent(0)), "day": e.Day(p.date),
		"horizon": e.mertonHorizon(), "correlation": e.Number(p.figure("correlation"), doc.Number(2)),
	}
}

func (e *edition) creditHoldings(p placements, values args) string {
	placed := args{"share": e.Number(e.points("series", "credit_exposure", string(system), string(p.date)).last().Value, doc.Percent(1))}
	var s struct {
		Total *float64 `toml:"reserves_total"`
	}
	switch e.section("credit_var", &s); {
	case p.figure("equal_split") == 1:
		return lang.Sentences(e.SayN("credit_var.split", len(p.held), values, placed), e.creditLeftOut(p))
	case s.Total == nil:
		return e.SayN("credit_var.placed_only", len(p.held), values)
	}
	return e.SayN("credit_var.placed", len(p.held), values, placed)
}

func (e *edition) creditLeftOut(p placements) string {
	if n := p.figure("left_out"); n > 0 {
		return e.SayN("credit_var.left_out", int(n))
	}
	return ""
}

func (e *edition) creditLosses(p placements, values args) string {
	if p.figure("credit_var_99") == 0 {
		return e.Say("credit_var.losses_rare", values)
	}
	return e.Say("credit_var.losses", values)
}

// leader returns the counterparty with the largest part of the tail, if there is just one, as printed.
func (p placements) leader() (reading, bool) {
	if len(p.held) < 2 || direction(p.tail(p.held[0].Entity), p.tail(p.held[1].Entity), doc.Percent(0)) != "rose" {
		return reading{}, false
	}
	return p.held[0], true
}

func (e *edition) creditDriver(p placements) string {
	top, ok := p.leader()
	if !ok {
		return ""
	}
	return e.Say("credit_var.driver", args{"name": e.name(top.Entity), "share": e.Number(p.tail(top.Entity), doc.Percent(0))})
}

func (e *edition) creditSeverity(p placements, values args) string {
	outcome := "within"
	if p.stressBreaches() {
		outcome = "above"
	}
	return lang.Sentences(e.Say("credit_var.severity", values), e.Say("credit_var.stress."+outcome, values))
}

func (e *edition) creditRatings(p placements) string {
	var s struct {
		Long  string `toml:"min_rating"`
		Short string `toml:"min_short_rating"`
	}
	e.section("credit_var", &s)
	below, unrated := p.belowMinimum(), p.unrated()
	if len(unrated) == len(p.held) {
		return e.Say("credit_var.no_ratings")
	}
	sentence := e.SayN("credit_var.below", len(below), args{"names": e.Some(e.names(below), 5), "long": s.Long, "short": s.Short})
	if len(unrated) > 0 {
		sentence = lang.Sentences(sentence, e.SayN("credit_var.unrated", len(unrated), args{"names": e.Some(e.names(unrated), 3)}))
	}
	return sentence
}
