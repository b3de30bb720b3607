// Package reading holds the state of one pass over one source file, which the
// readers of plain tables and of publishers' files both add to.
package reading

import (
	"cmp"
	"fmt"
	"slices"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/record"
)

// Reading is what has been read from a file so far.
type Reading struct {
	Options  record.Options
	Named    bool // the user named the file, as against its folder
	Batch    *record.Batch
	Faults   Faults
	Notices  []string         // whole sentences without the file's name, so that those of many files can be merged
	Layouts  []Layout         // for --dry-run
	Profiles []record.Profile // those that read a table
	// Companion says what the file is if a profile claimed it only to leave it
	// out, such as "an unconsolidated statement, which profile cl-cmf leaves out".
	Companion string

	parsers map[string]*cell.Parser // by member
	parts   map[record.Part]uint16
	tables  []*table.Table // by part
}

// Layout says how a table, or a group of like tables, was understood.
type Layout struct {
	Tables   string   // which, within the file: `sheet "Balance"`, `54 members`; empty for the file itself
	Reader   string   // `long table`, or `profile cl-cmf`
	Detected []string // such as `header on line 3`
	Mapped   []string // such as `total_assets = 100 + 200`
	LeftOver []string // accounts, columns or tables that feed no item
}

// Run has read go through a file. If the whole file shows that a decimal mark
// or a date order was guessed wrongly, or leaves one in doubt, it does so again.
// An error from read ends the reading, and joins its faults.
func Run(options record.Options, read func(*Reading) error) (*Reading, error) {
	parsers := map[string]*cell.Parser{}
	for {
		r := &Reading{Options: options, Batch: &record.Batch{}, parsers: parsers, parts: map[record.Part]uint16{}}
		if err := read(r); err != nil {
			r.Faults.Add(err)
		}
		again := false
		for _, parser := range parsers {
			again = parser.Settle() || again
		}
		if !again {
			return r, r.Faults.Err()
		}
	}
}

// Parser returns the parser for a table's numbers and dates. The sheets of a
// workbook share one; each member of a ZIP has its own. The decimal mark and
// the date order are a profile's, or empty; the user's options override them.
func (r *Reading) Parser(t *table.Table, decimal, order string) *cell.Parser {
	decimal, order = cmp.Or(r.Options.Decimal, decimal), cmp.Or(r.Options.DateOrder, order)
	key := t.Member + "\x00" + decimal + order
	if r.parsers[key] == nil {
		r.parsers[key] = cell.NewParser(decimal, order)
	}
	return r.parsers[key]
}

// Part is a table that figures are taken from.
type Part struct {
	*table.Table
	index uint16
}

// Part adds a table to the batch's parts, if it is not yet among them.
func (r *Reading) Part(t *table.Table) Part {
	key := record.Part{Member: t.Member, Sheet: t.Sheet}
	index, ok := r.parts[key]
	if !ok {
		index = uint16(len(r.tables))
		r.parts[key], r.tables, r.Batch.Parts = index, append(r.tables, t), append(r.Batch.Parts, key)
	}
	return Part{t, index}
}

// Place returns the place of a cell, by its row's Number and its index from 0.
// A column of -1 stands for the whole row.
func (p Part) Place(row, column int) record.Place {
	return record.Place{Row: uint32(row), Column: uint16(column + 1), Part: p.index}
}

// Refer names an earlier place in a message about table t.
func (r *Reading) Refer(t *table.Table, place record.Place) string {
	other := r.tables[place.Part]
	if other.Member == t.Member && other.Sheet == t.Sheet {
		return other.Position(int(place.Row), int(place.Column)-1)
	}
	return other.Locate(int(place.Row), int(place.Column)-1)
}

// Fault records a reason to refuse the file, at a place as Table.Locate takes
// it. The message gives the text found, the cause and the remedy.
func (r *Reading) Fault(t *table.Table, row, column int, format string, args ...any) {
	if !r.Faults.Full() {
		r.Faults.Add(fmt.Errorf("%s: %w", t.Locate(row, column), fmt.Errorf(format, args...)))
	}
}

// Notice records something that the user should know, once.
func (r *Reading) Notice(format string, args ...any) {
	if notice := fmt.Sprintf(format, args...); !slices.Contains(r.Notices, notice) {
		r.Notices = append(r.Notices, notice)
	}
}
