package chapters

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// statementKey names an entity's figures of one date.
type statementKey struct {
	Entity entity
	Date   calendar.Date
}

// revision is a figure that the previous run had, and that this one has with another value or not at all.
type revision struct {
	statementKey
	item     catalog.Item
	old, new float64
}

// size is the change as a share of the old figure. It is NaN for a withdrawn figure and infinite for an old one of zero.
func (r revision) size() float64 { return (r.new - r.old) / math.Abs(r.old) }

// The most revisions that the page and the workbook list. "atalaya diff" has them all.
const revisionsOnPage, revisionsKept = 12, 5000

// revisions compares the figures with those of the run numbered just before, which never changes either.
// Without one, it compares the versions in the run's own files.
func (e *edition) revisions() (string, doc.Table) {
	var earlier []int64
	if e.query(&earlier, "previous_run", e.run.ID); len(earlier) == 0 {
		restated := e.restatements()
		return lang.Sentences(e.SayN("coverage.revisions.first", len(restated)), e.soleReviser(restated)), e.revisionTable(e.Say("coverage.revisions.restated"), restated)
	}
	previous, err := e.warehouse.Internal().FindRun(e.ctx, strconv.FormatInt(earlier[0], 10))
	if e.fail(err); err != nil {
		return "", doc.Table{}
	}
	all := e.revisedSince(previous)
	changed := slices.DeleteFunc(slices.Clone(all), func(r revision) bool { return !doc.Known(r.new) })
	values := args{"run": strconv.FormatInt(previous.ID, 10), "month": e.Month(previous.Period)}
	text := lang.Sentences(e.SayN("coverage.revisions.changed", len(changed), values), e.soleReviser(changed))
	if withdrawn := len(all) - len(changed); withdrawn > 0 {
		text = lang.Sentences(text, e.SayN("coverage.revisions.withdrawn", withdrawn))
	}
	return text, e.revisionTable(e.Say("coverage.revisions.title", values), changed)
}

// restatements returns the figures whose first version in the run's own files differs from the last.
func (e *edition) restatements() []revision {
	// Comparing every pair of versions is slow on daily prices that come one item to a file.
	var overlapping []bool
	if e.query(&overlapping, "overlapping"); !cmp.Or(overlapping...) {
		return nil
	}
	var rows []struct {
		Entity   entity
		Date     calendar.Date
		Item     string
		Old, New float64
	}
	e.query(&rows, "restatements")
	list, names := make([]revision, len(rows)), catalog.ItemNames()
	for i, row := range rows {
		list[i] = revision{statementKey{row.Entity, row.Date}, catalog.Item(slices.Index(names, row.Item)), row.Old, row.New}
	}
	return list
}

// soleReviser names the entity that all the revisions belong to, if there is one.
func (e *edition) soleReviser(list []revision) string {
	if len(list) == 0 || slices.ContainsFunc(list, func(r revision) bool { return r.Entity != list[0].Entity }) {
		return ""
	}
	return e.SayN("coverage.revisions.all_of", len(list), args{"name": e.name(list[0].Entity)})
}

// materiality sets a change of money against the entity's assets, since any change to a figure near zero is large in proportion.
func (e *edition) materiality(r revision) float64 {
	if l := e.directory[r.Entity]; l != nil && l.Assets > 0 && itemFormat(r.item) == doc.Money {
		return math.Abs(r.new-r.old) / l.Assets
	}
	return math.Abs(r.size())
}

func (e *edition) revisionTable(title string, changed []revision) doc.Table {
	slices.SortStableFunc(changed, func(a, b revision) int {
		return cmp.Or(cmp.Compare(e.materiality(b), e.materiality(a)), e.compare(a.Entity, b.Entity))
	})
	// One restatement often moves an item on many dates, and those rows must not crowd the others off the page.
	var leading, rest []revision
	seen := map[revision]bool{}
	for _, r := range changed {
		if key := (revision{statementKey: statementKey{Entity: r.Entity}, item: r.item}); seen[key] {
			rest = append(rest, r)
		} else {
			seen[key], leading = true, append(leading, r)
		}
	}
	changed = slices.Concat(leading, rest)
	t := doc.Table{
		Title: title, Subtitle: e.Say("coverage.revisions.subtitle"), Limit: revisionsOnPage,
		Columns: []string{
			e.Say("column.entity"), e.Say("column.item"), e.Say("column.date"),
			e.Say("coverage.revisions.old"), e.Say("coverage.revisions.new"), e.Say("coverage.revisions.change"),
		},
	}
	if len(changed) > revisionsKept {
		t.Note = e.Say("coverage.revisions.cut", args{"kept": e.Number(revisionsKept, doc.Count)})
	}
	for _, r := range changed[:min(len(changed), revisionsKept)] {
		var old, revised doc.Cell
		if f := itemFormat(r.item); !e.Anonymous {
			old, revised = doc.Value(r.old, f), doc.Value(r.new, f)
		}
		t.Rows = append(t.Rows, doc.Cells(doc.Text(e.name(r.Entity)), doc.Text(lang.Capital(e.Say("item."+r.item.String()))), doc.Day(r.Date),
			old, revised, doc.Value(r.size(), doc.Percent(2).Signed())))
	}
	return t
}

func itemFormat(item catalog.Item) doc.Format {
	switch item.Describe().Unit {
	case catalog.Money:
		return doc.Money
	case catalog.Fraction:
		return doc.Percent(2)
	}
	return doc.Number(2)
}

// revisedSince reads the previous run's figures only for statements that a load in just one of the two runs touches.
func (e *edition) revisedSince(previous result.Run) []revision {
	var suspects []statementKey
	e.query(&suspects, "restated", e.json(previous.Loads))
	if len(suspects) == 0 {
		return nil
	}
	then, err := e.warehouse.Internal().Snapshot(e.ctx, previous)
	if e.fail(err); err != nil {
		return nil
	}
	defer then.Close()
	keys := e.json(suspects)
	old, current := e.figuresOf(then, keys), e.figuresOf(e.from, keys)
	var list []revision
	for _, key := range suspects {
		for i, was := range old[key] {
			now := missing
			if figures := current[key]; figures != nil {
				now = float64(figures[i])
			}
			if was.Known() && float64(was) != now {
				list = append(list, revision{key, catalog.Item(i), float64(was), now})
			}
		}
	}
	return list
}

func (e *edition) json(list any) string {
	text, err := json.Marshal(list)
	e.fail(err)
	return string(text)
}

// figuresOf returns every item of some statements, in the catalog's order.
func (e *edition) figuresOf(from snapshot.Reader, keys string) map[statementKey][]snapshot.Number {
	figures := map[statementKey][]snapshot.Number{}
	query := strings.Replace(e.sql("figures"), "{{items}}", strings.Join(catalog.ItemNames(), ", "), 1)
	e.fail(from.Each(e.ctx, func(row snapshot.Row) error {
		var key statementKey
		values := make([]snapshot.Number, catalog.ItemCount)
		fields := []any{&key.Entity, &key.Date}
		for i := range values {
			fields = append(fields, &values[i])
		}
		err := row.Scan(fields...)
		figures[key] = values
		return err
	}, query, keys))
	return figures
}
