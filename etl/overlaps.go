package etl

import (
	"atalaya/etl/internal/reading"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// overlaps notices files of one command that disagree about a figure. With one
// vintage, only their order decides between them, and the user should know.
type overlaps struct {
	seen    map[statementKey][]sighting
	figures int
}

type statementKey struct {
	entity                string
	date, filing, vintage calendar.Date
}

type sighting struct {
	path      string
	statement *record.Statement // with its figures alone
}

// overlapFigures bounds the figures that are remembered, and with them the memory.
const overlapFigures = 2 << 20

func (o *overlaps) check(path string, vintage calendar.Date, r *reading.Reading) {
	if o.seen == nil {
		o.seen = map[statementKey][]sighting{}
	}
	codes := make([]string, len(r.Batch.Subjects))
	for id, s := range r.Batch.Subjects {
		codes[id] = words.Fold(s.Code)
	}
	count := r.Batch.FigureCount()
	remember := o.figures+count <= overlapFigures
	if remember {
		o.figures += count
	}
	var example string
	differing := 0
	for _, s := range r.Batch.Statements {
		key := statementKey{codes[s.Subject], s.Date, s.Filing, vintage}
		earlier := o.seen[key]
		pending := s.Present
		for i := len(earlier) - 1; i >= 0; i-- {
			items := disagreements(s, earlier[i].statement, pending)
			if differing += len(items); example == "" && len(items) > 0 {
				example = items[0].String() + " of " + r.Batch.Subjects[s.Subject].Code + " on " + string(s.Date) + " in " + earlier[i].path
			}
			pending &^= earlier[i].statement.Present
		}
		if remember {
			o.seen[key] = append(earlier, sighting{path, &record.Statement{Present: s.Present, Figures: s.Figures}})
		}
	}
	if differing > 0 {
		r.Notice("Restates %s of files loaded with it, such as %s. The later file wins; to choose, load each with its own --vintage.",
			words.Count(differing, "figure"), example)
	}
}

// disagreements returns those of some items that both statements have, with different values.
func disagreements(a, b *record.Statement, among catalog.ItemSet) (items []catalog.Item) {
	if among &= b.Present; among == 0 {
		return nil
	}
	for item := range catalog.ItemCount {
		if among.Has(item) {
			x, _ := a.Get(item)
			if y, _ := b.Get(item); x.Value != y.Value {
				items = append(items, item)
			}
		}
	}
	return items
}
