package profile

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// describe tells --dry-run what was detected, mapped and left over.
func (j *job) describe() {
	for _, b := range j.books {
		j.r.Layouts = append(j.r.Layouts, reading.Layout{
			Tables: join(", ", nameTables(b.tables), b.spec.name), Reader: "profile " + j.Name,
			Detected: j.detected(b), Mapped: b.mapped(), LeftOver: j.leftOver(b),
		})
	}
	var kinds []string
	tables := map[string][]*table.Table{}
	for _, p := range j.passed {
		if tables[p.what] = append(tables[p.what], p.table); len(tables[p.what]) == 1 {
			kinds = append(kinds, p.what)
		}
	}
	for _, what := range kinds {
		j.r.Layouts = append(j.r.Layouts, reading.Layout{Tables: nameTables(tables[what]), Reader: "profile " + j.Name, Detected: []string{"no figures: " + what}})
	}
}

func nameTables(tables []*table.Table) string {
	switch t := tables[0]; {
	case len(tables) > 1 && t.Member != tables[len(tables)-1].Member:
		return words.Count(len(tables), "member")
	case len(tables) > 1:
		return words.Count(len(tables), "sheet")
	default:
		return t.Within()
	}
}

func (j *job) detected(b *book) []string {
	facts := slices.Concat(b.tables[0].Describe(), b.detected)
	if b.filtered > 0 {
		facts = append(facts, fmt.Sprintf("only rows %s, which leaves out %s", b.spec.filter(), words.Count(b.filtered, "row")))
	}
	if b.spec.layout == events {
		return append(facts, words.Count(b.events, "event"))
	}
	var codes []string
	seen, dates := map[*entity]bool{}, map[calendar.Date]bool{}
	for _, l := range b.ledgers {
		if l.isOrdinary() {
			if dates[l.date] = true; !seen[l.entity] {
				seen[l.entity], codes = true, append(codes, l.entity.code)
			}
		}
	}
	if days := slices.Sorted(maps.Keys(dates)); len(days) > 0 {
		facts = append(facts, words.Count(len(codes), "entity")+": "+some(codes), "dated "+strings.Join(catalog.Names(slices.Compact([]calendar.Date{days[0], days[len(days)-1]})), " to "))
	}
	if scale := j.scaleOf(b.spec); scale != 1 {
		facts = append(facts, "money multiplied by "+show(scale))
	}
	if slices.ContainsFunc(b.spec.mappings, func(m mapping) bool { return m.item.IsFlow() }) {
		facts = append(facts, "flows are "+string(j.basisOf(b.spec)))
	}
	return facts
}

// mapped lists the sums that gave a figure.
func (b *book) mapped() []string {
	used := map[*mapping]bool{}
	for _, l := range b.ledgers {
		for _, r := range l.results {
			used[r.mapping] = true
		}
	}
	var lines []string
	for i := range b.spec.mappings {
		m := &b.spec.mappings[i]
		column := ""
		if !slices.Equal(m.amount, b.spec.amount) {
			column = "in column " + b.spec.amounts[m.amount[0].column].String()
		}
		if used[m] {
			lines = append(lines, join(", ", m.item.String()+" = "+m.sum, column, m.dates.String()))
		}
	}
	return lines
}

// leftOver lists the totals and skipped entities, and then the accounts with an amount that no item uses.
func (j *job) leftOver(b *book) []string {
	var left []string
	for _, e := range j.entities {
		if e.standing != ordinary && b.spec.layout != events {
			left = append(left, e.code+" (no entity)")
		}
	}
	slices.Sort(left)
	filled := make([]bool, len(b.chart.accounts))
	for _, l := range b.ledgers {
		for i, id := range l.accounts {
			filled[id] = filled[id] || slices.ContainsFunc(l.amountsOf(i), func(a amount) bool { return a.value != 0 })
		}
	}
	for id, name := range b.chart.names() {
		if a := b.chart.accounts[id]; filled[id] && !a.used {
			if a.code != "" {
				name = join(" ", name, cmp.Or(a.label, j.labels[a.code]))
			}
			left = append(left, name)
		}
	}
	return left
}
