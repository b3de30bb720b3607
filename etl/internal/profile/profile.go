// Package profile reads a publisher's files by the description in a TOML file:
// how to recognise each table, where its entities, dates and amounts stand, and
// which accounts make up each item. docs/profiles.md is the reference.
//
// A file goes through three stages. Its tables are recognised (recognise.go),
// their amounts are gathered into ledgers (rows.go, across.go), and the
// ledgers are summed into items, checked and stored (sum.go, totals.go, store.go).
package profile

import (
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
)

// Profile describes one publisher. It never changes once parsed, so goroutines may share it.
type Profile struct {
	Name, Text string

	kind                         catalog.Kind
	decimal, dateOrder, encoding string
	covers                       span
	total, skip                  pattern
	aliases                      []alias
	specs                        []*spec
}

// DescribesBanks reports whether its new entities are banks.
func (p *Profile) DescribesBanks() bool { return p.kind == "" || p.kind == catalog.Bank }

// alias lists the other names of one entity.
type alias struct {
	entity string
	others []string
}

// layout says how a table is arranged.
type layout string

const (
	long   layout = "long"   // a row for each entity, date and account
	wide   layout = "wide"   // a row for each entity and date, a column for each account
	across layout = "across" // a row for each account, columns for each entity
	events layout = "events" // a row for each event
	labels layout = "labels" // a row for each account, with its label
	ignore layout = "ignore" // nothing is read
)

var layouts = []layout{long, wide, across, events, labels, ignore}

func (l layout) hasAmounts() bool { return l == long || l == wide || l == across }

// spec is one [[table]] of a profile.
type spec struct {
	name   string
	layout layout

	file, sheet    *template
	title          []*template
	header         []pattern
	opening, names []string // the fields of the first row, and the columns, of a table that has no header

	fields        [roleCount]field
	where, unless []condition
	previous      *previous
	events        []eventRule

	amounts  []pattern // every column of amounts that is used
	amount   measure   // an account's amount, unless an item chooses another
	defaults           // as the profile's, unless the table has its own
	mappings []mapping // in the order of the items
}

// defaults are the keys that a table inherits from its profile.
type defaults struct {
	scale                   float64       // 0 if it is left to --scale
	basis                   catalog.Basis // empty if it is left to --flows
	absentZero, blankIsZero bool
}

// role is what a column other than an amount tells.
type role int

const (
	entityRole role = iota
	dateRole
	nameRole
	sectorRole
	accountRole
	labelRole
	parentRole
	eventRole
	roleCount
)

var roleKeys = [roleCount]string{"entity", "date", "name", "sector", "account", "label", "parent", "event"}

// field says where a role's text stands, and how to tidy it.
type field struct {
	column        pattern
	value         string // the same for every row, where there is no column
	strip         string
	first, digits int
	numeric       bool
}

func (f field) given() bool { return f.column.given() || f.value != "" }

// condition holds for the rows whose cell in a column fits a pattern.
type condition struct{ column, value pattern }

// previous describes the rows in which a filing repeats an earlier period.
type previous struct {
	column, current, earlier pattern
	months                   int      // how far back the earlier period lies
	yearEnd                  int      // the month of a yearly filing; 0 if any month will do
	irregular                []string // entities known to file at other times too
}

type eventRule struct {
	event catalog.Event
	text  pattern
}

// measure is a signed sum of a table's columns of amounts.
type measure []signedColumn

type signedColumn struct {
	column int // in spec.amounts
	sign   float64
}

// mapping defines an item over a span of time.
type mapping struct {
	item        catalog.Item
	sum         string // as written
	terms       []term
	amount      measure
	scale       float64 // 0 for the usual one
	blankIsZero bool
	dates       span
	months      []int // empty for all
}

// span is a run of days. An empty end is open.
type span struct{ from, to calendar.Date }

func (s span) holds(date calendar.Date) bool { return date >= s.from && (s.to == "" || date <= s.to) }

func (s span) overlaps(other span) bool { return s.holds(other.from) || other.holds(s.from) }

func (s span) String() string {
	switch {
	case s.from != "" && s.to != "":
		return "from " + string(s.from) + " to " + string(s.to)
	case s.from != "":
		return "from " + string(s.from)
	case s.to != "":
		return "up to " + string(s.to)
	}
	return ""
}

func (m *mapping) applies(date calendar.Date) bool {
	return m.dates.holds(date) && (len(m.months) == 0 || slices.Contains(m.months, date.Month()))
}

// clashes reports whether two mappings define one item on some date.
func (m *mapping) clashes(other *mapping) bool {
	shared := len(m.months) == 0 || len(other.months) == 0 ||
		slices.ContainsFunc(m.months, func(month int) bool { return slices.Contains(other.months, month) })
	return m.item == other.item && shared && m.dates.overlaps(other.dates)
}
