package audit

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
	"atalaya/internal/words"
)

// point is one value of an indicator or an item.
type point struct {
	Entity string
	Date   calendar.Date
	Value  snapshot.Number
	Note   string
}

func (at point) describe(name string) string {
	return fmt.Sprintf("%s of %s on %s = %s%s", name, at.Entity, at.Date, plain(float64(at.Value)), inBrackets(at.Note))
}

// points returns the values that an input selects, by entity and date.
func (e *explainer) points(ctx context.Context, input result.Input) ([]point, error) {
	query := "SELECT entity, date, value, coalesce(note, '') AS note FROM indicators WHERE indicator = ?5"
	if input.Indicator == "" {
		if _, known := catalog.ItemNamed(input.Item); !known {
			return nil, fmt.Errorf("a formula reads %q, which is no item", input.Item)
		}
		query = fmt.Sprintf("SELECT entity, date, %[1]s AS value, ?5 AS note FROM panel WHERE %[1]s IS NOT NULL", input.Item)
	}
	if input.Entity == result.EveryEntity {
		query += " AND entity IN (SELECT entity FROM entities WHERE ?2 IN ('', kind))"
	} else {
		query += " AND entity = ?1"
	}
	var points []point
	first := 0 // of the current entity's
	err := e.from.Each(ctx, func(row snapshot.Row) error {
		var at point
		if err := row.Scan(&at.Entity, &at.Date, &at.Value, &at.Note); err != nil {
			return err
		}
		if len(points) > 0 && points[first].Entity != at.Entity {
			first = len(points)
		}
		if input.Last <= 0 || len(points)-first < input.Last {
			points = append(points, at)
		}
		return nil
	}, query+" AND date BETWEEN ?3 AND ?4 ORDER BY entity DESC, date DESC",
		input.Entity, input.Kind, string(input.From), string(cmp.Or(input.To, calendar.Latest)), input.Indicator)
	slices.Reverse(points)
	return points, err
}

var flowWords = map[result.FlowView]string{result.OnePeriod: " for one period", result.Trailing12: " over twelve months"}

func nameOf(input result.Input) string { return input.Indicator + input.Item + flowWords[input.Flow] }

func describeInput(input result.Input) string {
	whose := input.Entity
	if whose == result.EveryEntity {
		whose = "every " + cmp.Or(input.Kind, "entity")
	}
	return nameOf(input) + " of " + whose + " " + describeDates(input.From, input.To)
}

func describeDates(from, to calendar.Date) string {
	switch {
	case from == to && to != "":
		return "on " + string(to)
	case from == "":
		return "up to " + string(cmp.Or(to, "the last date"))
	}
	return fmt.Sprintf("from %s to %s", from, cmp.Or(to, "the last date"))
}

func describePoints(points []point) string {
	entities, from, to := 0, calendar.Latest, calendar.Date("")
	for i, at := range points {
		if i == 0 || at.Entity != points[i-1].Entity {
			entities++
		}
		from, to = min(from, at.Date), max(to, at.Date)
	}
	whose := points[0].Entity
	if entities > 1 {
		whose = words.Count(entities, "entity")
	}
	return fmt.Sprintf("%s of %s %s", words.Count(len(points), "value"), whose, describeDates(from, to))
}

// resolve turns a question into the input that selects its value, and a line that names the entity.
func (e *explainer) resolve(ctx context.Context, q Question) (input result.Input, title string, err error) {
	input = result.Input{From: q.From, To: q.To, Last: 1}
	name := strings.ToLower(strings.TrimSpace(q.Name))
	if _, ok := e.indicators[name]; ok {
		input.Indicator = name
	} else if _, ok := catalog.ItemNamed(name); ok {
		input.Item = name
	} else {
		known := append(slices.Sorted(maps.Keys(e.indicators)), catalog.ItemNames()...)
		return input, "", fmt.Errorf("there is no indicator or item %q; %s", q.Name, words.Suggest(name, known))
	}
	input.Entity, title, err = e.findEntity(ctx, q.Entity)
	return input, title, err
}

// findEntity takes a code or an alias or, failing those, a name that only one entity has.
func (e *explainer) findEntity(ctx context.Context, typed string) (code, title string, err error) {
	folded := words.Fold(typed)
	if folded == words.Fold(catalog.System) {
		return catalog.System, "", nil
	}
	type entry struct{ Folded, Entity, Name string }
	var directory, byCode, byName []entry
	if err := e.from.Select(ctx, &directory, "SELECT folded, entity, name FROM directory JOIN subjects USING (subject) ORDER BY entity"); err != nil {
		return "", "", err
	}
	var known, partly []string
	for _, d := range directory {
		if d.Folded == folded {
			byCode = append(byCode, d)
		}
		if len(known) > 0 && known[len(known)-1] == d.Entity {
			continue
		}
		known = append(known, d.Entity)
		if d.Name != "" && words.Fold(d.Name) == folded {
			byName = append(byName, d)
		}
		if strings.Contains(words.Fold(d.Entity+" "+d.Name), folded) {
			partly = append(partly, strings.TrimSuffix(d.Entity+" ("+d.Name+")", " ()"))
		}
	}
	found := slices.Concat(byCode, byName)
	switch {
	case len(found) == 0 && len(partly) > 0:
		return "", "", fmt.Errorf("%s has no entity %q; did you mean %s?", runName(e.run), typed, shortList(partly))
	case len(found) == 0:
		return "", "", fmt.Errorf("%s has no entity %q; %s", runName(e.run), typed, words.Suggest(typed, known))
	case len(byCode) == 0 && len(byName) > 1:
		return "", "", fmt.Errorf("%q is the name of both %s and %s; give the code", typed, byName[0].Entity, byName[1].Entity)
	case found[0].Name != "" && found[0].Name != found[0].Entity:
		title = found[0].Entity + " is " + found[0].Name
	}
	return found[0].Entity, title, nil
}

// noValue says why a run lacks a value, and what it has instead.
func (e *explainer) noValue(ctx context.Context, input result.Input) error {
	lack := fmt.Sprintf("%s has no %s", runName(e.run), describeInput(input))
	if input.Indicator != "" {
		analysis := e.indicators[input.Indicator].analysis
		switch outcome := outcomeOf(e.run.Outcomes, analysis); {
		case outcome.Analysis == "":
			return fmt.Errorf("%s, as it left out the analysis %s; name another run with --run", lack, analysis)
		case !outcome.Ran():
			return fmt.Errorf("%s, as it skipped %s: %s", lack, analysis, outcome.Reason)
		}
		lack += e.absentInputs(ctx, result.Key{Indicator: input.Indicator, Entity: input.Entity, Date: input.To})
	}
	asked := input.To
	input.From, input.To, input.Last = "", "", 0
	others, err := e.points(ctx, input)
	if err != nil {
		return err
	}
	if len(others) == 0 {
		return fmt.Errorf("%s; it has none for %s on any date", lack, input.Entity)
	}
	distance := func(at point) int { return max(at.Date.Days()-asked.Days(), asked.Days()-at.Date.Days()) }
	nearest := slices.MinFunc(others, func(a, b point) int { return distance(a) - distance(b) })
	return fmt.Errorf("%s; it has %s, and the nearest is on %s", lack, describePoints(others), nearest.Date)
}

// absentInputs names the inputs of a value that the run does not have. It only
// adds to a message, and so passes over what it cannot find out.
func (e *explainer) absentInputs(ctx context.Context, key result.Key) string {
	d, _ := analytics.Internal().Derive(e.run, key)
	var absent []string
	for _, input := range d.Inputs {
		points, err := e.points(ctx, input)
		if item, isItem := catalog.ItemNamed(input.Item); isItem && len(points) == 1 && input.Flow != result.AsReported {
			if amount, err := e.readFlow(ctx, item, input.Flow, points[0]); err == nil && !amount.Value.Known() {
				points = nil
			}
		}
		if err == nil && len(points) == 0 && !slices.Contains(absent, nameOf(input)) {
			absent = append(absent, nameOf(input))
		}
	}
	if len(absent) == 0 {
		return ""
	}
	return " (of its inputs, it lacks " + shortList(absent) + ")"
}
