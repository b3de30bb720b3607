package chapters

import (
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// paragraph joins the sentences that are not empty.
func paragraph(sentences ...string) doc.Paragraph {
	return doc.Paragraph{Text: lang.Sentences(sentences...)}
}

// direction compares two values as they are printed, so that no sentence
// reports a move that its own numbers do not show. It returns the last part of
// a message's key: "rose", "fell", "steady" or, with nothing to compare, "level".
func direction(now, before float64, f doc.Format) string {
	switch now, before := f.Round(now), f.Round(before); {
	case !doc.Known(now) || !doc.Known(before):
		return "level"
	case now > before:
		return "rose"
	case now < before:
		return "fell"
	}
	return "steady"
}

// change is the difference of two values as they are printed.
func change(now, before float64, f doc.Format) float64 { return f.Round(now) - f.Round(before) }

// apart prints a value with as many decimals as it takes for the printed number to pass a test as the value does.
func (e *edition) apart(value float64, f doc.Format, test func(float64) bool) string {
	for f.Decimals < 5 && test(value) != test(f.Round(value)) {
		f.Decimals++
	}
	return e.Number(value, f)
}

func positive(value float64) bool { return value > 0 }

// keyFigure shows the last value of a series, with its change over a year if that is known.
func (e *edition) keyFigure(label string, s series, f doc.Format) doc.KeyFigure {
	last := s.last()
	figure := doc.KeyFigure{Label: label, Value: last.Value, Format: f, Detail: lang.Capital(e.Month(last.Date))}
	switch direction(last.Value, s.before(12), f) {
	case "steady":
		figure.Detail = e.Say("figure.steady")
	case "rose", "fell":
		figure.Detail = e.Say("figure.year", args{"change": e.Number(change(last.Value, s.before(12), f), f.Change())})
	}
	return figure
}

// threshold returns the alert threshold of an indicator, to draw on a chart.
func (e *edition) threshold(indicator string, f doc.Format) []doc.Mark {
	value := e.rule(indicator).Threshold
	if !doc.Known(value) {
		return nil
	}
	return []doc.Mark{{Label: e.Say("figure.threshold", args{"value": e.Exact(value, f)}), Value: value}}
}

// light returns the worst colour whose condition holds.
func light(red, amber bool) doc.Light {
	switch {
	case red:
		return doc.Red
	case amber:
		return doc.Amber
	}
	return doc.Green
}

// movement words the last value of a series against those a quarter and a year before:
// "{subject} stood at 3.2% in June 2025, up from 3.0% three months earlier and down from 3.4% a year earlier."
func (e *edition) movement(subject string, s series, f doc.Format) string {
	now := s.last()
	if now.Date == "" {
		return ""
	}
	var comparisons []string
	var said string
	for _, span := range []struct {
		months int
		when   string
	}{{3, e.Say("move.quarter")}, {12, e.Say("move.year")}} {
		if way := direction(now.Value, s.before(span.months), f); way != "level" {
			key := "move.from." + way
			if way == said && way != "steady" {
				key = "move.again." + way
			}
			comparisons, said = append(comparisons, e.Say(key, args{"value": e.Number(s.before(span.months), f), "when": span.when})), way
		}
	}
	if direction(s.before(3), s.before(12), f) == "steady" {
		comparisons = []string{e.Say("move.from."+said, args{"value": e.Number(s.before(12), f), "when": e.Say("move.both")})}
	}
	values := args{"subject": lang.Capital(subject), "value": e.Number(now.Value, f), "month": e.Month(now.Date), "comparisons": e.List(comparisons)}
	if len(comparisons) == 0 {
		return e.Say("move.alone", values)
	}
	return e.Say("move.compared", values)
}

// headline is a chart's title: "{subject} rose to 3.2% over the year". The subject must be singular.
func (e *edition) headline(subject string, s series, f doc.Format) string {
	now := s.last()
	return e.Say("move.headline."+direction(now.Value, s.before(12), f),
		args{"subject": lang.Capital(subject), "value": e.Number(now.Value, f), "month": e.Month(now.Date)})
}
