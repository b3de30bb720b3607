package chapters

import (
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var mertonChapter = chapter{name: "merton", analyses: []string{"merton"}, write: writeMerton}

var (
	distanceFormat    = formatOf("dd")
	probabilityFormat = doc.Percent(2)
)

// market is the last cross-section of one kind of entity.
type market struct {
	kind             catalog.Kind
	date             calendar.Date
	distances, swaps readings // dd and cds_pd
	before           func(entity) float64
}

// readMarket takes the banks or, if none has a signal, the first other kind that has.
func (e *edition) readMarket() market {
	for _, kind := range []catalog.Kind{catalog.Bank, catalog.Counterparty, catalog.Firm} {
		date := e.lastDate("dd", kind)
		if date == "" {
			date = e.lastDate("cds_pd", kind)
		}
		if date != "" {
			return market{
				kind: kind, date: date, distances: e.across("dd", kind, date), swaps: e.across("cds_pd", kind, date.MonthEnd(0)),
				before: e.across("dd", kind, date.MonthEnd(-12)).index(),
			}
		}
	}
	return market{}
}

func writeMerton(e *edition) content {
	m := e.readMarket()
	if m.date == "" {
		return content{needs: e.Say("merton.undefined")}
	}
	if m.kind == catalog.Bank && len(m.distances) > 0 {
		return e.mertonOfBanks(m)
	}
	median, band := e.spread("dd", m.kind)
	swaps, _ := e.spread("cds_pd", m.kind)
	subject, history, f := e.Say("merton.subject."+string(m.kind)), series(median.Points), distanceFormat
	opening := lang.Sentences(e.Say("merton.what"), e.Say("merton.no_bank"))
	if len(m.distances) == 0 {
		subject, history, f, opening = e.Say("merton.subject.swaps"), swaps.Points, probabilityFormat, e.Say("merton.swaps_only")
	}
	probabilities, _ := e.spread("pd", m.kind)
	return content{
		finding: e.headline(subject, history, f) + ".",
		signals: e.swapSignal(m),
		blocks: []doc.Block{
			paragraph(opening, e.movement(subject, history, f), e.mertonNearest(m), e.mertonSwaps(m)),
			e.distanceChart(m, e.headline(subject, history, f), []doc.Series{median}, band),
			e.mertonRanking(m), e.probabilityChart(m, probabilities.Points, swaps.Points),
			e.coverPanels(m), e.mertonTable(m),
		},
	}
}

func (e *edition) mertonOfBanks(m market) content {
	s, subject := e.distanceStanding(), e.Say("merton.subject.bank")
	cover, probabilities, swaps := e.series("asset_cover", system), e.series("pd_median", system), e.series("cds_pd_median", system)
	lines, band := []doc.Series{{Name: e.Say("merton.chart.mean"), Points: s.history}}, doc.Band{}
	if counts := e.series("dd_banks", system); slices.ContainsFunc(counts, func(p doc.Point) bool { return p.Value >= 3 }) {
		band = e.distanceBand(counts)
	}
	return content{
		finding: lang.Sentences(e.headline(subject, s.history, distanceFormat)+".", e.breaches(s)),
		signals: e.thresholdSignal(s),
		blocks: []doc.Block{
			paragraph(e.Say("merton.what"), e.movement(subject, s.history, distanceFormat), e.mertonWeighted(m), e.mertonNearest(m), e.mertonLargestFall(m)),
			paragraph(e.mertonSwaps(m), e.Say("merton.caution")),
			doc.KeyFigures{
				e.keyFigure(e.Say("merton.figure.mean"), s.history, distanceFormat),
				{Label: e.Say("merton.figure.banks", args{"side": e.side(s.rule)}), Value: float64(len(s.breaching)), Format: doc.Count,
					Detail: e.SayN("merton.figure.listed", len(s.banks))},
				e.keyFigure(e.Say("merton.figure.cover"), cover, doc.Multiple(2)),
				e.keyFigure(e.Say("merton.figure.swaps"), swaps, probabilityFormat),
			},
			e.distanceChart(m, e.headline(subject, s.history, distanceFormat), lines, band),
			e.mertonRanking(m), e.probabilityChart(m, probabilities, swaps),
			e.coverPanels(m), e.mertonTable(m),
		},
	}
}

// distanceStanding weighs the banks by their last statements, since prices may be later than those.
func (e *edition) distanceStanding() standing {
	s := e.standing("dd")
	if shares := e.across("asset_share", catalog.Bank, min(e.lastDate("asset_share", catalog.Bank), s.now.Date)); !doc.Known(s.share) && len(shares) > 0 {
		s.share = shares.sum(s.breaching.entities())
	}
	return s
}

// swapSignal is the traffic light where banks have CDS spreads and no share price.
func (e *edition) swapSignal(m market) []doc.Signal {
	if m.kind != catalog.Bank {
		return nil
	}
	rule, median := e.rule("cds_pd"), e.series("cds_pd_median", system).last()
	return []doc.Signal{{
		Risk: e.Say("alert.risk.dd"), Light: light(rule.Fires(median.Value), len(m.swaps.where(rule.Fires)) > 0),
		Reading: e.Say("merton.signal.reading", args{"value": e.breach(median.Value, rule) + e.dated(median.Date)}),
		Rule:    e.Say("merton.signal.rule", args{"side": e.side(rule)}),
	}}
}

func (e *edition) mertonWeighted(m market) string {
	if len(m.distances) < 2 {
		return ""
	}
	return e.Say("merton.weighted", args{"value": e.Number(e.series("dd_weighted", system).last().Value, distanceFormat)})
}

func (e *edition) mertonNearest(m market) string {
	lowest := m.distances.ascending().tied(distanceFormat)
	if len(lowest) == len(m.distances) {
		return ""
	}
	return e.SayN("merton.nearest", len(lowest), args{"names": e.Some(e.names(lowest.entities()), 3), "value": e.Number(lowest[0].Value, distanceFormat)})
}

func (e *edition) mertonLargestFall(m market) string {
	var worst reading
	var fall float64
	for _, r := range m.distances {
		if moved := change(r.Value, m.before(r.Entity), distanceFormat); moved < fall {
			worst, fall = r, moved
		}
	}
	if fall == 0 || len(m.distances) < 2 {
		return ""
	}
	return e.Say("merton.largest_fall", args{
		"name": e.name(worst.Entity), "from": e.Number(m.before(worst.Entity), distanceFormat), "to": e.Number(worst.Value, distanceFormat),
	})
}

// mertonSwaps compares the two probabilities over the entities that have both.
func (e *edition) mertonSwaps(m market) string {
	if len(m.swaps) == 0 {
		return ""
	}
	top := m.swaps.descending()[0]
	highest := e.Say("merton.swaps.highest", args{"name": e.name(top.Entity), "value": e.Number(top.Value, probabilityFormat)})
	modelled := e.across("pd", m.kind, m.date).index()
	both, above := 0, 0
	for _, swap := range m.swaps {
		if pd := modelled(swap.Entity); doc.Known(pd) {
			if both++; direction(swap.Value, pd, probabilityFormat) == "rose" {
				above++
			}
		}
	}
	switch {
	case both < 2:
		return highest
	case above == both:
		return lang.Sentences(highest, e.SayN("merton.swaps.all", both))
	}
	return lang.Sentences(highest, e.SayN("merton.swaps.above", above, args{"all": e.Number(float64(both), doc.Count)}))
}
