package chapters

import (
	"slices"
	"strings"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// omitted gives a line to each analysis of a chapter that did not run.
func (e *edition) omitted(c chapter) []doc.Paragraph {
	var lines []doc.Paragraph
	for _, analysis := range c.analyses {
		if !e.ran(analysis) {
			lines = append(lines, e.omission(analysis, e.whyNot(analysis)))
		}
	}
	return lines
}

func (e *edition) omission(analysis, why string) doc.Paragraph {
	return doc.Paragraph{Lead: lang.Capital(e.Say("analysis."+analysis)) + ".", Text: why}
}

func (e *edition) whyNot(analysis string) string {
	at := slices.IndexFunc(e.run.Outcomes, func(o result.Outcome) bool { return o.Analysis == analysis })
	if at < 0 {
		return e.Say("omitted.not_asked")
	}
	outcome := e.run.Outcomes[at]
	if key := "skipped." + analysis + "." + outcome.Cause; e.Has(key) {
		return e.Say(key)
	}
	if outcome.Cause != result.CauseMissingInputs {
		return e.Say("omitted.other")
	}
	// Where the whole subject is absent, a list of items would only bury that.
	if kind := subjectOf(analysis); analysis != "merton" && e.covered()[kind] == 0 {
		return e.Say("omitted.absent." + string(kind))
	}
	if analysis == "merton" && strings.Contains(outcome.Missing, ",") {
		return e.Say("omitted.market")
	}
	// The plain needs make one list, and each choice among alternatives a clause of its own.
	var plain, clauses []string
	for need := range strings.SplitSeq(outcome.Missing, ",") {
		if strings.Contains(need, "|") {
			clauses = append(clauses, e.inputs(strings.Split(need, "|")))
		} else {
			plain = append(plain, e.inputs([]string{need}))
		}
	}
	if len(plain) > 0 {
		clauses = slices.Insert(clauses, 0, e.List(plain))
	}
	needs := args{"needs": strings.Join(clauses, e.Say("omitted.and_also"))}
	// Firms may have an item that banks lack, so the line says whose it must be.
	if key := "omitted.whose." + analysis; e.Has(key) {
		return e.Say(key, needs)
	}
	return e.Say("omitted.needs", needs)
}

// subjectOf returns the kind of entity that an analysis is about.
func subjectOf(analysis string) catalog.Kind {
	switch analysis {
	case "probit":
		return catalog.Firm
	case "credit_var":
		return catalog.Counterparty
	}
	return catalog.Bank
}

// inputs words the alternatives that would meet one need: items, events, or other analyses.
func (e *edition) inputs(names []string) string {
	// "provisions" is an item, unless it stands among analyses.
	onlyAnalyses := len(names) > 1 && !slices.ContainsFunc(names, func(name string) bool { return !e.Has("analysis." + name) })
	var items, analyses []string
	for _, name := range names {
		switch {
		case e.Has("item."+name) && !onlyAnalyses:
			items = append(items, e.Say("item."+name))
		case e.Has("analysis." + name):
			analyses = append(analyses, e.Say("analysis."+name))
		case name == "events":
			items = append(items, e.Say("omitted.events"))
		default:
			items = append(items, name)
		}
	}
	if len(analyses) > 0 {
		items = append(items, e.Say("omitted.results", args{"analysis": e.Either(analyses)}))
	}
	return e.Either(items)
}
