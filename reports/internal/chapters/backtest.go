package chapters

import (
	"cmp"
	"slices"
	"strings"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var backtestChapter = chapter{name: "backtest", analyses: []string{"backtest"}, write: writeBacktest}

// trackRecord is one indicator's results against one outcome.
type trackRecord struct {
	indicator string
	estimates
}

func (r trackRecord) figure(term string) float64 { return r.value(system, term) }

// verdict is the last part of a message's key.
func (r trackRecord) verdict() string {
	switch verdict := r.figure("verdict"); {
	case verdict > 0:
		return "warned"
	case verdict < 0:
		return "wrong"
	case verdict == 0:
		return "silent"
	case r.count("n_events") > 0:
		return "few"
	}
	return "untested"
}

// quiet reports that the indicator beat chance, but seldom reached its threshold before trouble.
func (r trackRecord) quiet() bool {
	return r.verdict() == "warned" && rateFormat.Round(r.figure("hit_rate")) < 0.25
}

// league is every indicator's record against one outcome, the highest AUROC first.
type league struct {
	*edition
	outcome string
	options backtestOptions
	records []trackRecord
	cases   int // the most events behind any record
	recent  int // the events that no record counts, since the months before them have an open horizon
}

type backtestOptions struct {
	Horizon   int     `toml:"horizon_months"`
	Threshold float64 `toml:"npl_threshold"`
	Lead      int     `toml:"lead_months"`
	Resamples int     `toml:"resamples"`
	MinEvents int     `toml:"min_events"`
}

func (e *edition) readLeague(outcome string) league {
	l, prefix := league{edition: e, outcome: outcome}, "backtest."+outcome+"."
	e.section("backtest", &l.options)
	for _, model := range e.models(prefix) {
		if r := (trackRecord{strings.TrimPrefix(model, prefix), e.estimates(model)}); r.count("n_obs") > 0 {
			l.records, l.cases = append(l.records, r), max(l.cases, r.count("n_events"))
		}
	}
	if outcome == "event" {
		l.recent = max(len(l.watchedEvents())-l.cases, 0)
	}
	slices.SortStableFunc(l.records, func(a, b trackRecord) int { return cmp.Compare(b.figure("auroc"), a.figure("auroc")) })
	return l
}

func (l league) with(verdicts ...string) []trackRecord {
	return slices.DeleteFunc(slices.Clone(l.records), func(r trackRecord) bool { return !slices.Contains(verdicts, r.verdict()) })
}

func (l league) judged() int { return len(l.with("warned", "silent", "wrong")) }

func (l league) labels(records []trackRecord) string {
	var labels []string
	for _, r := range records {
		labels = append(labels, l.Say("backtest.name."+r.indicator))
	}
	return l.List(labels)
}

func writeBacktest(e *edition) content {
	events, fragile := e.readLeague("event"), e.readLeague("fragile")
	if len(events.records)+len(fragile.records) == 0 {
		return content{needs: e.Say("backtest.too_short", args{"months": e.Number(float64(events.options.Horizon), doc.Count)})}
	}
	var findings []string
	for _, l := range []league{events, fragile} {
		if l.cases+l.recent > 0 {
			findings = append(findings, l.headline()+".")
		}
	}
	if len(findings) == 0 {
		findings = []string{e.Say("backtest.nothing")}
	}
	blocks := []doc.Block{paragraph(e.Say("backtest.what"))}
	// An outcome that never occurred takes a sentence, unless its false alarms are all that there is to show.
	switch {
	case events.cases+events.recent > 0 && fragile.cases > 0:
		blocks = slices.Concat(blocks, []doc.Block{doc.Heading(e.Say("backtest.heading.event"))}, events.blocks(),
			[]doc.Block{doc.Heading(e.Say("backtest.heading.fragile"))}, fragile.blocks())
	case fragile.cases > 0:
		blocks = append(append(blocks, events.opening()), fragile.blocks()...)
	default:
		blocks = slices.Insert(append(blocks, events.blocks()...), 2, fragile.opening())
	}
	return content{finding: lang.Sentences(findings...), blocks: blocks}
}

// headline says how many indicators warned, or that the events are too few to tell.
func (l league) headline() string {
	values := args{"all": l.SayN("backtest.indicators", l.judged()), "outcome": l.Say("backtest.outcome." + l.outcome)}
	switch warned := l.with("warned"); {
	case l.cases == 0:
		return l.SayN("backtest.only_recent", l.recent)
	case l.judged() == 0:
		return l.SayN("backtest.too_few."+l.outcome, l.cases)
	case l.judged() == 1:
		return l.Say("backtest.alone."+l.with("warned", "silent", "wrong")[0].verdict(), values)
	case len(warned) == l.judged():
		return l.Say("backtest.headline_all", values)
	default:
		return l.SayN("backtest.headline", len(warned), values)
	}
}

func (l league) blocks() []doc.Block {
	blocks := []doc.Block{l.opening(), l.chart(), l.table()}
	if l.outcome == "event" {
		return append(blocks, l.eventTable())
	}
	return append(blocks, l.regressionTable())
}

func (l league) opening() doc.Block {
	values := args{"threshold": l.Exact(l.options.Threshold, doc.Percent(0))}
	definition := l.SayN("backtest.defined.event", l.options.Horizon)
	if l.outcome == "fragile" {
		definition = l.SayN("backtest.defined.fragile", l.options.Lead, values)
	}
	sentences := []string{definition}
	if l.cases > 0 || l.recent == 0 {
		sentences = append(sentences, l.SayN("backtest.cases."+l.outcome, l.cases))
	}
	if l.recent > 0 {
		sentences = append(sentences, l.SayN("backtest.recent", l.recent))
	}
	switch {
	case len(l.records) == 0:
		return paragraph(l.Say("backtest.untestable." + l.outcome))
	case l.judged() == 0 && l.cases > 0:
		return paragraph(append(sentences, l.SayN("backtest.anecdote", l.options.MinEvents))...)
	}
	if l.outcome == "event" && l.judged() > 0 {
		if events := l.watchedEvents(); events[len(events)-1].Date.Months()-events[0].Date.Months() <= 24 {
			sentences = append(sentences, l.Say("backtest.one_crisis"))
		}
	}
	sentences = append(sentences, l.successes()...)
	for _, verdict := range []string{"silent", "wrong", "few"} {
		if records := l.with(verdict); len(records) > 0 {
			sentences = append(sentences, lang.Capital(l.SayN("backtest.said."+verdict, len(records), args{"indicators": l.labels(records)})))
		}
	}
	return paragraph(sentences...)
}

// successes names the best ranking and the most hits, and those that rank well but seldom reach their threshold.
func (l league) successes() []string {
	warned := l.with("warned")
	if len(warned) == 0 {
		return nil
	}
	sentences := []string{l.SayN("backtest.best", len(warned), args{"indicator": l.labels(warned[:1]), "auroc": l.Number(warned[0].figure("auroc"), aurocFormat)})}
	if r := slices.MaxFunc(warned, func(a, b trackRecord) int { return cmp.Compare(a.figure("hit_rate"), b.figure("hit_rate")) }); !r.quiet() {
		sentences = append(sentences, l.Say("backtest.loudest", args{
			"indicator": l.labels([]trackRecord{r}), "hits": l.Number(r.figure("hit_rate"), rateFormat), "false": l.Number(r.figure("false_alarm_rate"), rateFormat),
		}))
	}
	quiet := slices.DeleteFunc(warned, func(r trackRecord) bool { return !r.quiet() || r.indicator == "npl_ratio" && l.mutesNPL() })
	if len(quiet) > 0 {
		sentences = append(sentences, l.SayN("backtest.quiet", len(quiet), args{"indicators": l.labels(quiet)}))
	}
	return sentences
}
