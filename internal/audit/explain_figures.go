package audit

import (
	"context"
	"encoding/json"
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/result"
)

// version is a figure as one load gave it.
type version struct {
	Load    int64
	Filing  calendar.Date
	Value   float64
	Present catalog.ItemSet
	Origins string
}

// versions returns the loads' versions of a figure, the one that the run used first.
func (e *explainer) versions(ctx context.Context, item catalog.Item, at point) ([]version, error) {
	var versions []version
	err := e.from.Select(ctx, &versions, `
		SELECT load, filing, `+item.String()+` AS value, present, origins FROM figure_versions
		WHERE entity = ? AND date = ? AND present & ? ORDER BY vintage DESC, filing DESC, load DESC, id DESC`,
		at.Entity, string(at.Date), int64(item.Bit()))
	return versions, err
}

// origin is where a figure stood: in one cell, or in the terms of a sum of accounts.
type origin struct {
	cell  *record.Place
	terms []record.Term
}

func (v version) origin(item catalog.Item) (origin, error) {
	var (
		elements []json.RawMessage
		terms    [][4]json.RawMessage
		o        origin
	)
	damaged := fmt.Errorf("the origin of %s in load %d cannot be read; check the run with \"atalaya verify\"", item, v.Load)
	position := bits.OnesCount64(uint64(v.Present & (item.Bit() - 1)))
	if json.Unmarshal([]byte(v.Origins), &elements) != nil || position >= len(elements) {
		return o, damaged
	}
	if json.Unmarshal(elements[position], &terms) != nil {
		if json.Unmarshal(elements[position], &o.cell) != nil {
			return o, damaged
		}
		return o, nil
	}
	o.terms = make([]record.Term, len(terms))
	for i, fields := range terms {
		term := &o.terms[i]
		for j, target := range []any{&term.Account, &term.Weight, &term.Amount, &term.Place} {
			if json.Unmarshal(fields[j], target) != nil {
				return o, damaged
			}
		}
	}
	return o, nil
}

// figure prints a figure with its load, its cells, and the versions that it replaced.
func (e *explainer) figure(ctx context.Context, p page, sign string, item catalog.Item, at point) error {
	if !e.firstTime(item, at.Entity, at.Date) {
		p.line("%s%s, as above", sign, at.describe(item.String()))
		return nil
	}
	p.line("%s%s", sign, at.describe(item.String()))
	p = p.indented()
	versions, err := e.versions(ctx, item, at)
	if err != nil {
		return err
	}
	if len(versions) == 0 {
		return e.derived(ctx, p, item, at)
	}
	used := versions[0]
	o, err := used.origin(item)
	if err != nil {
		return err
	}
	place, err := e.place(ctx, used, o)
	if err != nil {
		return err
	}
	p.line("From %s", place)
	if scale := e.loads[used.Load].Options.Scale; scale != 0 && o.cell != nil && e.scaled(used.Load, item) {
		p.line("Loaded with --scale %s", exact(scale))
	}
	if err := e.terms(ctx, p, used, o, at); err != nil {
		return err
	}
	for i, earlier := range versions[1:] {
		if earlier.Value != versions[i].Value {
			load := e.loads[earlier.Load]
			p.line("Restates %s, of %s, vintage %s", plain(earlier.Value), loadName(load), load.Vintage)
		}
	}
	return nil
}

// scaled reports whether a load's --scale bears on an item.
func (e *explainer) scaled(load int64, item catalog.Item) bool {
	return e.loads[load].Options.Item != "" || item.Describe().Unit == catalog.Money
}

// briefFigure prints a figure and its place on one line.
func (e *explainer) briefFigure(ctx context.Context, p page, item catalog.Item, at point) error {
	versions, err := e.versions(ctx, item, at)
	if err != nil {
		return err
	}
	if len(versions) == 0 {
		p.line("%s, as %s", at.describe(item.String()), identities[item].formula)
		return nil
	}
	o, err := versions[0].origin(item)
	if err != nil {
		return err
	}
	place, err := e.place(ctx, versions[0], o)
	p.line("%s, from %s", at.describe(item.String()), place)
	return err
}

// identities says how each of three items follows from the other two.
var identities = map[catalog.Item]struct {
	formula string
	from    [2]catalog.Item
}{
	catalog.TotalAssets:      {"total_liabilities + equity", [2]catalog.Item{catalog.TotalLiabilities, catalog.Equity}},
	catalog.TotalLiabilities: {"total_assets - equity", [2]catalog.Item{catalog.TotalAssets, catalog.Equity}},
	catalog.Equity:           {"total_assets - total_liabilities", [2]catalog.Item{catalog.TotalAssets, catalog.TotalLiabilities}},
}

func (e *explainer) derived(ctx context.Context, p page, item catalog.Item, at point) error {
	p.line("Not in any file, and so taken as %s", identities[item].formula)
	for _, part := range identities[item].from {
		if err := e.input(ctx, p, result.Input{Item: part.String(), Entity: at.Entity, From: at.Date, To: at.Date}); err != nil {
			return err
		}
	}
	return nil
}

// place words a figure's file, member, sheet and cell, with its load and vintage.
func (e *explainer) place(ctx context.Context, v version, o origin) (text string, err error) {
	load := e.loads[v.Load]
	text = load.File
	if first, shared := o.sharedPart(); shared {
		part, err := e.part(ctx, v.Load, first)
		if err != nil {
			return "", err
		}
		text = strings.Join(append([]string{text}, part...), ", ")
	}
	if o.cell != nil {
		text += ", " + cellName(*o.cell)
	}
	text += fmt.Sprintf(" (load %d, vintage %s", load.ID, load.Vintage)
	if v.Filing != "" {
		text += ", in the filing for " + string(v.Filing)
	}
	return text + ")", nil
}

// sharedPart returns the table of the file that holds all of the origin, if one does.
func (o origin) sharedPart() (uint16, bool) {
	if o.cell != nil {
		return o.cell.Part, true
	}
	if len(o.terms) == 0 {
		return 0, false
	}
	first := o.terms[0].Place.Part
	return first, !slices.ContainsFunc(o.terms, func(t record.Term) bool { return t.Place.Part != first })
}

// part names the member and the sheet of a table, where it has them.
func (e *explainer) part(ctx context.Context, load int64, number uint16) (names []string, err error) {
	var parts []record.Part
	err = e.from.Select(ctx, &parts, "SELECT member, sheet FROM load_parts WHERE (load, part) = (?, ?)", load, int64(number))
	for _, part := range parts {
		if part.Member != "" {
			names = append(names, "member "+part.Member)
		}
		if part.Sheet != "" {
			names = append(names, `sheet "`+part.Sheet+`"`)
		}
	}
	return names, err
}

func cellName(place record.Place) string {
	if place.Column == 0 {
		return "row " + place.Cell()
	}
	return "cell " + place.Cell()
}

// facts prints the sector, ratings and events of an entity, which some formulas read, each with its file.
func (e *explainer) facts(ctx context.Context, p page, entity string) error {
	var rows []struct {
		Fact, Value string
		Load        int64
	}
	err := e.from.Select(ctx, &rows, `
		SELECT fact.key AS fact, fact.value, max(load) AS load
		FROM directory d
		CROSS JOIN json_each(json_object('Sector', d.sector, 'Rating', d.rating, 'Short rating', d.short_rating)) fact
		CROSS JOIN subject_facts s ON s.subject = d.subject
		     AND fact.value = CASE fact.key WHEN 'Sector' THEN s.sector WHEN 'Rating' THEN s.rating ELSE s.short_rating END
		JOIN live_loads USING (load)
		WHERE d.entity = ?1 AND fact.value <> '' GROUP BY fact.key
		UNION ALL
		SELECT 'Event', event || ' on ' || date, load FROM events WHERE entity = ?1`, entity)
	for _, row := range rows {
		load := e.loads[row.Load]
		p.line("%s: %s, from %s (load %d, vintage %s)", row.Fact, row.Value, load.File, load.ID, load.Vintage)
	}
	return err
}

// terms prints the accounts that a figure is the sum of.
func (e *explainer) terms(ctx context.Context, p page, v version, o origin, at point) error {
	if o.cell == nil && len(o.terms) == 0 {
		p.line("None of its accounts is in the file, which leaves out those that are zero")
	}
	_, shared := o.sharedPart()
	for _, term := range o.terms {
		var labels, place []string
		// The chart has a row for each label that an account has had; the statement's lines say which it had here.
		err := e.from.Select(ctx, &labels, `
			SELECT c.label FROM line_versions v CROSS JOIN chart c ON c.account = ?
			WHERE (v.entity, v.date, v.load) = (?, ?, ?) AND instr(v.lines, '[' || c.id || ',') AND c.label NOT IN ('', c.account) LIMIT 1`,
			term.Account, at.Entity, string(at.Date), v.Load)
		if err == nil && !shared {
			place, err = e.part(ctx, v.Load, term.Place.Part)
		}
		if err != nil {
			return err
		}
		sign, weight, factor := "+", term.Weight, ""
		if weight < 0 {
			sign, weight = "-", -weight
		}
		if weight != 1 {
			factor = " x " + exact(weight)
		}
		p.line("%s account %s%s = %s%s, %s", sign, term.Account, inBrackets(strings.Join(labels, "")), plain(term.Amount), factor,
			strings.Join(append(place, cellName(term.Place)), ", "))
	}
	return nil
}
