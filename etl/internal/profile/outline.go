package profile

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
)

// outline works out the parent of each line of a statement from how it is
// typed. A heading is not indented and, if the statement uses capitals for some
// lines only, is in capitals: publishers are tidier with those than with spaces.
type outline struct {
	chart *chart
	block *block

	margin   int       // the least indentation
	capitals bool      // some lines are in capitals, and some are not
	parents  []pattern // the headings of a statement that is typed flat
	flat     bool

	root int32 // the part that the header names, such as Activo
	open []openLine
	seen map[occurrence]int
}

type openLine struct {
	id   int32
	rank int
}

type occurrence struct {
	labelKey
	date calendar.Date
}

// A line is the parent of those that follow it with a higher rank.
const (
	captionRank = iota // in capitals, and without amounts
	headingRank
	lineRank // and upwards, by indentation
)

// maxDepth bounds the parents of a line.
const maxDepth = 12

func newOutline(c *chart, b *block) *outline {
	o := &outline{chart: c, block: b, margin: math.MaxInt, root: none, seen: map[occurrence]int{}}
	deepest, upper, lower := math.MinInt, false, false
	for _, row := range b.rows {
		if label, indent := b.label(row); label != "" && b.holdsAmounts(row) {
			o.margin, deepest = min(o.margin, indent), max(deepest, indent)
			upper, lower = upper || inCapitals(label), lower || strings.ContainsFunc(label, unicode.IsLower)
		}
	}
	o.capitals = upper && lower
	if o.flat = !o.capitals && deepest <= o.margin; o.flat {
		for _, m := range b.spec.mappings {
			for _, t := range m.terms {
				o.parents = append(o.parents, t.path[:max(0, len(t.path)-1)]...)
			}
		}
	}
	// The header's own label names a part, unless it merely names the column.
	if label, _ := b.label(b.names); label != "" && len(b.spec.fields[labelRole].column.choices) != 1 {
		o.root = c.labelled(label, labelKey{parent: none, key: keyOf(label), occurrence: -1}, part)
	}
	return o
}

// inCapitals reports whether a label is in capitals, and is more than initials such as C.T.S.
func inCapitals(label string) bool {
	words := strings.FieldsFunc(tidy(label), func(r rune) bool { return !unicode.IsLetter(r) })
	return slices.ContainsFunc(words, func(word string) bool { return len(word) > 3 }) &&
		!slices.ContainsFunc(words, func(word string) bool { return strings.ContainsFunc(word, unicode.IsLower) })
}

func (o *outline) rank(label string, indent int, filled bool) int {
	indent = max(0, indent-o.margin)
	switch {
	case o.flat && (!filled || matchesAny(o.parents, keyOf(label))):
		return headingRank
	case o.flat:
		return lineRank
	case indent == 0 && !filled && inCapitals(label):
		return captionRank
	case indent == 0 && (!o.capitals || inCapitals(label) || o.underTotal()):
		return headingRank
	case !filled:
		return lineRank + 2*indent
	}
	return lineRank + 2*indent + 1
}

// underTotal reports whether the open heading is a total, which closes what is above it.
func (o *outline) underTotal() bool {
	at := slices.IndexFunc(o.open, func(l openLine) bool { return l.rank == headingRank })
	return at >= 0 && strings.HasPrefix(o.chart.accounts[o.open[at].id].key, "total")
}

// account returns the account of the next row, or false if the row names none.
func (o *outline) account(row table.Row, date calendar.Date, filled bool) (id int32, ok bool) {
	label, indent := o.block.label(row)
	code := o.block.spec.fields[accountRole].clean(row.At(o.block.columns[accountRole]).Code())
	if code == "" && label == "" {
		return none, false
	}
	rank := o.rank(label, indent, filled)
	for len(o.open) > 0 && (o.open[len(o.open)-1].rank >= rank || len(o.open) == maxDepth) {
		o.open = o.open[:len(o.open)-1]
	}
	parent, l := o.root, line
	if len(o.open) > 0 {
		parent = o.open[len(o.open)-1].id
	}
	// Beside codes, a line without one is a subtotal, and lies under nothing.
	if o.block.columns[accountRole] >= 0 && code == "" && inCapitals(label) {
		parent = o.root
	}
	if rank == headingRank {
		l = heading
	}
	if code != "" {
		id = o.chart.coded(code, label, parent, l)
	} else {
		at := occurrence{labelKey{parent: parent, key: keyOf(label)}, date}
		o.seen[at]++
		at.occurrence = o.seen[at] - 1
		id = o.chart.labelled(label, at.labelKey, l)
	}
	o.open = append(o.open, openLine{id, rank})
	return id, true
}
