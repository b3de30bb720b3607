package chapters

import (
	"cmp"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/snapshot"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var iisChapter = chapter{name: "iis", analyses: []string{"iis"}, write: writeIIS}

// iisShareFormat is for a share of assets, which may be that of a single bank.
var iisShareFormat = doc.Percent(1).Revealing()

// iisMonth is a row of iis_months.sql.
type iisMonth struct {
	Date               calendar.Date
	Assessed, Episodes int
}

// iisEpisode is a row of iis_episodes.sql.
type iisEpisode struct {
	Entity                                           entity
	Date                                             calendar.Date
	Index                                            snapshot.Number
	Capital, Assets, Management, Earnings, Liquidity snapshot.Number
}

// iisRecord is the history of the alarm.
type iisRecord struct {
	months   []iisMonth
	now      iisMonth
	episodes []iisEpisode   // the latest first
	banks    [][]iisEpisode // the same by bank, in the order of their latest
}

func (e *edition) readIIS() iisRecord {
	var r iisRecord
	e.query(&r.months, "iis_months", string(e.chartStart()))
	e.query(&r.episodes, "iis_episodes", string(e.chartStart()))
	if len(r.months) > 0 {
		r.now = r.months[len(r.months)-1]
	}
	slices.SortStableFunc(r.episodes, func(a, b iisEpisode) int { return cmp.Or(cmp.Compare(b.Date, a.Date), e.compare(a.Entity, b.Entity)) })
	places := map[entity]int{}
	for _, episode := range r.episodes {
		if _, seen := places[episode.Entity]; !seen {
			places[episode.Entity], r.banks = len(r.banks), append(r.banks, nil)
		}
		r.banks[places[episode.Entity]] = append(r.banks[places[episode.Entity]], episode)
	}
	return r
}

// since counts the episodes from a date on, and lists their banks.
func (r iisRecord) since(date calendar.Date) (episodes int, banks []entity) {
	for _, episode := range r.episodes {
		if episode.Date >= date {
			if episodes++; !slices.Contains(banks, episode.Entity) {
				banks = append(banks, episode.Entity)
			}
		}
	}
	return episodes, banks
}

func writeIIS(e *edition) content {
	r := e.readIIS()
	if r.now.Date == "" {
		return content{needs: e.Say("iis.undefined")}
	}
	share, month := e.series("iis_alert_share", system), args{"month": e.Month(r.now.Date)}
	_, alarmed := r.since(r.now.Date)
	inYear, banksInYear := r.since(r.now.Date.MonthStart(-11))
	var names, alarm string
	if len(alarmed) > 0 {
		names = e.SayN("iis.names", len(alarmed), month, args{"banks": e.Some(e.names(alarmed), 5)})
		alarm = e.Say("iis.alarm")
	}
	return content{
		finding: lang.Sentences(e.SayN("iis.finding", r.now.Episodes, month), alarm),
		signals: e.iisSignal(r.now, share.in(r.now.Date)),
		blocks: slices.Concat([]doc.Block{
			paragraph(e.Say("iis.what"), names, e.iisYear(r, inYear, len(banksInYear)), e.iisMostFrequent(r)),
			paragraph(e.iisRate(r), e.Say("iis.caution")),
			doc.KeyFigures{
				{Label: e.Say("iis.figure.banks"), Value: float64(r.now.Episodes), Format: doc.Count, Detail: e.SayN("iis.figure.assessed", r.now.Assessed)},
				{Label: e.Say("iis.figure.share"), Value: share.in(r.now.Date), Format: iisShareFormat, Detail: lang.Capital(e.Month(r.now.Date))},
				{Label: e.Say("iis.figure.year"), Value: float64(inYear), Format: doc.Count, Detail: e.SayN("iis.figure.in_banks", len(banksInYear))},
				{Label: e.Say("iis.figure.coverage"), Value: e.series("iis_coverage", system).in(r.now.Date), Format: doc.Percent(0),
					Detail: lang.Capital(e.Month(r.now.Date))},
			},
		}, e.iisHistory(r, share), []doc.Block{e.iisPanels(r)}, e.iisTables(r)),
	}
}

func (e *edition) iisSignal(now iisMonth, share float64) []doc.Signal {
	values := args{"weight": e.weight(share), "when": e.dated(now.Date)}
	return []doc.Signal{{
		Risk: e.Say("iis.signal.risk"), Light: light(share >= redShare, share >= amberShare),
		Reading: e.SayN("iis.signal.reading", now.Episodes, values),
		Rule:    e.Say("iis.signal.rule", args{"red": e.Exact(redShare, doc.Percent(0)), "amber": e.Exact(amberShare, doc.Percent(0))}),
	}}
}

// iisYear compares the last twelve months with the twelve before, if the record reaches so far.
func (e *edition) iisYear(r iisRecord, episodes, banks int) string {
	if r.months[0].Date > r.now.Date.MonthEnd(-11) {
		return ""
	}
	values := args{"banks": e.SayN("iis.in_banks", banks), "against": ""}
	if r.months[0].Date <= r.now.Date.MonthEnd(-23) {
		twoYears, _ := r.since(r.now.Date.MonthStart(-23))
		values["against"] = e.SayN("iis.against", twoYears-episodes)
		if twoYears == 2*episodes {
			values["against"] = e.Say("iis.against_same")
		}
	}
	return e.SayN("iis.year", episodes, values)
}

// iisMostFrequent names the bank with most episodes, if one stands out.
func (e *edition) iisMostFrequent(r iisRecord) string {
	banks := slices.SortedStableFunc(slices.Values(r.banks), func(a, b []iisEpisode) int { return cmp.Compare(len(b), len(a)) })
	if len(banks) < 2 || len(banks[0]) == len(banks[1]) {
		return ""
	}
	return e.SayN("iis.most", len(banks[0]), args{"bank": e.name(banks[0][0].Entity), "since": e.Month(r.months[0].Date)})
}

// iisRate says how often the alarm sounds, so that the reader can weigh one episode.
func (e *edition) iisRate(r iisRecord) string {
	assessed := 0
	for _, m := range r.months {
		assessed += m.Assessed
	}
	if len(r.months) < 2 {
		return ""
	}
	return e.SayN("iis.rate", len(r.episodes), args{"all": e.Number(float64(assessed), doc.Count), "since": e.Month(r.months[0].Date)})
}

func (e *edition) iisHistory(r iisRecord, share series) []doc.Block {
	if len(r.episodes) == 0 {
		return nil
	}
	var counts series
	for _, m := range r.months {
		counts = append(counts, doc.Point{Date: m.Date, Value: float64(m.Episodes)})
	}
	chart := func(s series, f doc.Format, title func(peak doc.Point) string, subtitle string) doc.Block {
		var peak doc.Point
		for _, p := range s {
			if p.Value >= peak.Value {
				peak = p
			}
		}
		return doc.Chart{Title: title(peak), Subtitle: subtitle, Half: true, Plot: doc.Lines{
			Format: f, Series: []doc.Series{{Points: s}}, Range: doc.Range{Max: max(1.05*peak.Value, 4/f.Factor())}, Events: e.events(catalog.Bank),
		}}
	}
	return []doc.Block{
		chart(counts, doc.Count, func(peak doc.Point) string { return e.SayN("iis.chart.count", int(peak.Value)) }, e.Say("iis.figure.banks")),
		chart(share, iisShareFormat, func(peak doc.Point) string {
			return e.Say("iis.chart.share", args{"value": e.Number(peak.Value, iisShareFormat), "month": e.Month(peak.Date)})
		}, e.Say("iis.chart.share_subtitle")),
	}
}
