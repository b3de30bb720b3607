package audit

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/snapshot"
	"atalaya/internal/words"
)

// compareInputs prints how the figures, entities and events of the two snapshots differ.
func (d *differ) compareInputs(ctx context.Context) error {
	if slices.Equal(d.before.Loads, d.after.Loads) && d.before.Until == d.after.Until {
		return nil
	}
	before, err := d.w.Internal().Snapshot(ctx, d.before)
	if err != nil {
		return err
	}
	defer before.Close()
	after, err := d.w.Internal().Snapshot(ctx, d.after)
	if err != nil {
		return err
	}
	defer after.Close()
	f := &figureChanges{until: cmp.Or(d.after.Until, calendar.Latest), dates: [2]dateKinds{{}, {}}}
	if f.withdrawn, err = readWithdrawn(ctx, before, missingFrom(d.after.Loads, d.before.Loads)); err != nil {
		return err
	}
	err = merge(statements(ctx, before), statements(ctx, after), func(a, b *statement) int {
		return cmp.Or(cmp.Compare(a.Entity, b.Entity), cmp.Compare(a.Date, b.Date))
	}, f.add)
	if err != nil {
		return err
	}
	f.print(d)
	return d.compareEntities(ctx, before, after)
}

type entityDate struct {
	Entity string
	Date   calendar.Date
}

// statement is a row of a snapshot's panel. An absent item is NaN.
type statement struct {
	entityDate
	values [catalog.ItemCount]snapshot.Number
}

func (s *statement) value(item catalog.Item) float64 {
	if s == nil {
		return math.NaN()
	}
	return float64(s.values[item])
}

var errStopped = errors.New("the reader of the rows stopped")

func statements(ctx context.Context, from snapshot.Reader) iter.Seq2[*statement, error] {
	return func(yield func(*statement, error) bool) {
		var s statement
		fields := []any{&s.Entity, (*string)(&s.Date)}
		for item := range s.values {
			fields = append(fields, &s.values[item])
		}
		err := from.Each(ctx, func(row snapshot.Row) error {
			err := row.Scan(fields...)
			if err == nil && !yield(&s, nil) {
				return errStopped
			}
			return err
		}, "SELECT entity, date, "+strings.Join(catalog.ItemNames(), ", ")+" FROM panel ORDER BY entity, date")
		if err != nil && !errors.Is(err, errStopped) {
			yield(nil, err)
		}
	}
}

// readWithdrawn returns the figures that a snapshot took from the given loads.
func readWithdrawn(ctx context.Context, from snapshot.Reader, loads []int64) (map[entityDate]catalog.ItemSet, error) {
	withdrawn := map[entityDate]catalog.ItemSet{}
	if len(loads) == 0 {
		return withdrawn, nil
	}
	list, _ := json.Marshal(loads)
	err := from.Each(ctx, func(row snapshot.Row) error {
		var (
			key  entityDate
			item catalog.ItemSet
		)
		err := row.Scan(&key.Entity, &key.Date, &item)
		withdrawn[key] |= item
		return err
	}, "SELECT entity, date, bit FROM reported WHERE load IN (SELECT value FROM json_each(?))", string(list))
	return withdrawn, err
}

// itemChanges sums up one kind of change to one item.
type itemChanges struct {
	count    int
	entities []string
	from, to calendar.Date
	largest  move
}

// amount is the size of a change in a figure. One that is withdrawn changes by all of its value.
func amount(m move) float64 {
	if math.IsNaN(m.after) {
		return math.Abs(m.before)
	}
	return m.size()
}

func (c *itemChanges) add(m move) {
	if c.count++; c.count == 1 {
		c.from, c.to, c.largest = m.Date, m.Date, m
	}
	if len(c.entities) == 0 || c.entities[len(c.entities)-1] != m.Entity {
		c.entities = append(c.entities, m.Entity)
	}
	c.from, c.to = min(c.from, m.Date), max(c.to, m.Date)
	if amount(m) > amount(c.largest) {
		c.largest = m
	}
}

// The kinds of change to a figure.
const (
	restated  = iota
	retracted // or left out by --as-of, whether or not an earlier version takes its place
	added
	moved // gone from an entity though its load is still read, as when it becomes an alias
	kindsOfChange
)

// dateKinds says of each date whether it has a statement, as against prices and rates alone.
type dateKinds map[calendar.Date]bool

type figureChanges struct {
	until     calendar.Date // of the second run
	withdrawn map[entityDate]catalog.ItemSet
	dates     [2]dateKinds
	items     [kindsOfChange][catalog.ItemCount]itemChanges
	// Figures that only the second run has are sorted out at the end, once it is known which dates are new.
	fresh map[calendar.Date]*[catalog.ItemCount]itemChanges
}

func (f *figureChanges) add(before, after *statement) {
	key := cmp.Or(before, after).entityDate
	withdrawn := f.withdrawn[key]
	// One of these three may have been derived from another that is withdrawn.
	if balance := catalog.TotalAssets.Bit() | catalog.TotalLiabilities.Bit() | catalog.Equity.Bit(); withdrawn&balance != 0 {
		withdrawn |= balance
	}
	var known, isStatement [2]bool
	for item := range catalog.ItemCount {
		m := move{key, before.value(item), after.value(item)}
		for side, value := range [2]float64{m.before, m.after} {
			if !math.IsNaN(value) {
				known[side], isStatement[side] = true, isStatement[side] || inStatement(item)
			}
		}
		switch {
		case m.same() || key.Date > f.until:
		case math.IsNaN(m.before):
			f.freshOn(key.Date)[item].add(m)
		case withdrawn.Has(item):
			f.items[retracted][item].add(m)
		case math.IsNaN(m.after):
			f.items[moved][item].add(m)
		default:
			f.items[restated][item].add(m)
		}
	}
	for side, dates := range f.dates {
		if known[side] {
			dates[key.Date] = dates[key.Date] || isStatement[side]
		}
	}
}

func inStatement(item catalog.Item) bool {
	class := item.Describe().Class
	return class != catalog.Market && class != catalog.Supplied && class != catalog.EconomyRate
}

func (f *figureChanges) freshOn(date calendar.Date) *[catalog.ItemCount]itemChanges {
	if f.fresh == nil {
		f.fresh = map[calendar.Date]*[catalog.ItemCount]itemChanges{}
	}
	if f.fresh[date] == nil {
		f.fresh[date] = new([catalog.ItemCount]itemChanges)
	}
	return f.fresh[date]
}

// settleFresh counts as added the new figures whose dates are not new themselves.
func (f *figureChanges) settleFresh() {
	for _, date := range slices.Sorted(maps.Keys(f.fresh)) {
		if wasStatement, existed := f.dates[0][date]; !existed || wasStatement != f.dates[1][date] {
			continue
		}
		for item, changes := range f.fresh[date] {
			if total := &f.items[added][item]; changes.count > 0 {
				total.count, total.from, total.to = total.count+changes.count, cmp.Or(total.from, date), date
				total.entities = slices.Compact(slices.Sorted(slices.Values(append(total.entities, changes.entities...))))
			}
		}
	}
}

// only lists the dates that other lacks.
func (k dateKinds) only(other dateKinds, list func([]string) string) []string {
	var statements, prices []string
	for _, date := range slices.Sorted(maps.Keys(k)) {
		if _, shared := other[date]; k[date] && !other[date] {
			statements = append(statements, string(date))
		} else if !shared {
			prices = append(prices, string(date))
		}
	}
	var rows []string
	if len(statements) > 0 {
		rows = append(rows, cells("statements", list(statements)))
	}
	if len(prices) > 0 {
		dates := describeDates(calendar.Date(prices[0]), calendar.Date(prices[len(prices)-1]))
		rows = append(rows, cells("prices and rates", words.Count(len(prices), "day")+" "+dates))
	}
	return rows
}

func (f *figureChanges) print(d *differ) {
	f.settleFresh()
	d.section("New periods", "", f.dates[1].only(f.dates[0], d.list))
	d.section("Periods no longer read", "", f.dates[0].only(f.dates[1], d.list))
	gone := "Retracted figures"
	if slices.ContainsFunc(missingFrom(d.after.Loads, d.before.Loads), func(id int64) bool { return d.whyUnread(id) != whyRetracted }) {
		gone = "Figures of the loads that " + runName(d.after) + " does not read"
	}
	for kind, heading := range [kindsOfChange]string{"Restated figures", gone, "Figures added to earlier periods", "Figures now under another entity"} {
		var rows []string
		for item, c := range f.items[kind] {
			if c.count == 0 {
				continue
			}
			whose := strings.Join(c.entities, ", ")
			if len(c.entities) > 4 && !d.all {
				whose = words.Count(len(c.entities), "entity")
			}
			row := cells(catalog.Item(item), c.count, whose, strings.TrimPrefix(strings.TrimPrefix(describeDates(c.from, c.to), "on "), "from "))
			if kind == restated || kind == retracted {
				row += "\t" + cells(fmt.Sprintf("%s on %s: %s", c.largest.Entity, c.largest.Date, c.largest.describe(plain, "none")))
			}
			rows = append(rows, row)
		}
		header := cells("item", "figures", "of", "dated")
		if kind == restated || kind == retracted {
			header += "\tlargest change"
		}
		d.section(heading, header, rows)
	}
}
