package chapters

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/settings"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// formatOf returns how an indicator of banks is printed.
func formatOf(indicator string) doc.Format {
	switch indicator {
	case "ieb_level", "ieb_change", "dd":
		return doc.Number(2)
	case "iis_episode":
		return doc.Count
	case "leverage":
		return doc.Multiple(1)
	case "liability_duration":
		return doc.Number(1)
	case "asset_hhi":
		return doc.Number(3)
	case "roa", "foreclosed_to_assets", "admin_to_assets":
		return doc.Percent(2)
	case "asset_share":
		return doc.Percent(1).Revealing()
	}
	return doc.Percent(1)
}

// side words the side of a threshold on which a rule fires: "above 8%".
func (e *edition) side(rule settings.Rule) string {
	key := "alert.above"
	switch rule.When {
	case settings.Below:
		key = "alert.below"
	case settings.AtLeast:
		key = "alert.at_least"
	}
	return e.Say(key, args{"threshold": e.Exact(rule.Threshold, formatOf(rule.Indicator))})
}

// breach prints a value with as many decimals as it takes to tell it from its threshold.
func (e *edition) breach(value float64, rule settings.Rule) string {
	return e.apart(value, formatOf(rule.Indicator), rule.Fires)
}

// The shares of the system's assets, held by banks that breach a threshold, at which its light turns.
const amberShare, redShare = 0.05, 0.25

// standing is where the system and its banks stand against one alert threshold, on the system's last date.
type standing struct {
	rule             settings.Rule
	history          series
	now              doc.Point
	banks, breaching readings
	share            float64 // of the system's assets, in the banks that breach; NaN if assets are unknown
}

func (e *edition) standing(indicator string) standing {
	s := standing{rule: e.rule(indicator), history: e.series(indicator, system)}
	s.now = s.history.last()
	s.banks = e.across(indicator, catalog.Bank, s.now.Date)
	s.breaching = s.banks.where(s.rule.Fires)
	shares := e.across("asset_share", catalog.Bank, s.now.Date)
	s.share = shares.sum(s.breaching.entities())
	if len(shares) == 0 && len(s.breaching) > 0 {
		s.share = missing
	}
	return s
}

// breaches says how many banks breach the threshold, and how much they weigh.
func (e *edition) breaches(s standing) string { return e.sayBreaches("alert.long", s) }

func (e *edition) sayBreaches(key string, s standing) string {
	if len(s.banks) == 0 {
		return ""
	}
	values := args{"what": e.Say("alert.what." + s.rule.Indicator), "side": e.side(s.rule), "weight": e.weight(s.share)}
	return e.SayN(key, len(s.breaching), values)
}

// weight returns " (12.0% of assets)", unless that would print as zero or tell who a bank is.
func (e *edition) weight(share float64) string {
	if f := doc.Percent(1); f.Round(share) > 0 && !e.Anonymous {
		return " " + e.Say("alert.weight", args{"share": e.Number(share, f)})
	}
	return ""
}

// thresholdSignal is the traffic light of an indicator that has an alert threshold.
// Where the banks' assets are unknown, any bank in breach turns it amber.
func (e *edition) thresholdSignal(s standing) []doc.Signal {
	if s.now.Date == "" {
		return nil
	}
	name := s.rule.Indicator
	reading := e.Say("alert.reading."+name, args{"value": e.breach(s.now.Value, s.rule)})
	reading = strings.TrimSuffix(reading, ".") + e.dated(s.now.Date) + "."
	return []doc.Signal{{
		Risk:    e.Say("alert.risk." + name),
		Light:   light(s.rule.Fires(s.now.Value) || s.share >= redShare, s.share >= amberShare || !doc.Known(s.share)),
		Reading: lang.Sentences(reading, e.sayBreaches("alert.short", s)),
		Rule: e.Say("alert.rule", args{
			"side": e.side(s.rule), "red": e.Exact(redShare, doc.Percent(0)), "amber": e.Exact(amberShare, doc.Percent(0)),
		}),
	}}
}

// dated returns " (Jun 2025)" for a value that is not of the bulletin's own month.
func (e *edition) dated(date calendar.Date) string {
	if date.Months() == e.period.Months() {
		return ""
	}
	return " (" + e.ShortMonth(date) + ")"
}

// watchedBank is an entry of the watch list.
type watchedBank struct {
	bank    entity
	reasons []string
}

// recent reports whether a date is at most a year before the period, and so fit for the summary page.
func (e *edition) recent(date calendar.Date) bool { return date >= e.period.MonthStart(-12) }

// current returns the banks' values on an indicator's last date, unless that is over a year before the period.
func (e *edition) current(indicator string) readings {
	if date := e.lastDate(indicator, catalog.Bank); e.recent(date) {
		return e.across(indicator, catalog.Bank, date)
	}
	return nil
}

// watchList returns the banks whose current values breach an alert threshold,
// and those that a chapter names. Those with most reasons come first.
func (e *edition) watchList(written []content) []watchedBank {
	reasons := map[entity][]string{}
	for _, rule := range e.common.Alerts.Rules() {
		for _, r := range e.current(rule.Indicator).where(rule.Fires) {
			reason := e.Say("alert.reason."+rule.Indicator, args{"value": e.breach(r.Value, rule)}) + e.dated(r.Date)
			reasons[r.Entity] = append(reasons[r.Entity], reason)
		}
	}
	for _, c := range written {
		for _, concern := range c.watch {
			if concern.reason != "" {
				reasons[concern.bank] = append(reasons[concern.bank], concern.reason)
			}
		}
	}
	var list []watchedBank
	for _, bank := range slices.SortedFunc(maps.Keys(reasons), e.compare) {
		list = append(list, watchedBank{bank, reasons[bank]})
	}
	slices.SortStableFunc(list, func(a, b watchedBank) int { return cmp.Compare(len(b.reasons), len(a.reasons)) })
	return list
}

// applies reports whether any bank has the indicator of a rule.
func (e *edition) applies(rule settings.Rule) bool {
	return e.lastDate(rule.Indicator, catalog.Bank) != ""
}

// label returns the name of an indicator of banks.
func (e *edition) label(indicator string) string { return e.Say("indicator." + indicator) }
