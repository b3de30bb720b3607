// Package record holds what passes from etl to store: a source file, and the
// figures, accounts, entities and events that were read from it.
package record

import (
	"math/bits"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// Batch is all that one source file says. The zero Batch is ready to fill.
type Batch struct {
	Parts      []Part
	Subjects   []*Subject
	Statements []*Statement
	Chart      []Account
	Events     []Event
	Aliases    []Alias

	subjects   map[string]SubjectID // by spelling, and by folded code
	statements map[Key]*Statement
	chart      map[Account]int32
	last       *Statement
}

// SubjectID indexes Batch.Subjects.
type SubjectID int32

// Subject is an entity as the file wrote it.
type Subject struct {
	Code string // as first spelled
	// Observed comes from statements. The first load to give a Kind settles it.
	Observed Facts
	// Declared comes from an entities table, and overrides what is observed.
	Declared *Facts
}

// Facts describe an entity. An empty field says nothing.
type Facts struct {
	Date                              calendar.Date // of the statement that gave Name and Sector
	Kind                              catalog.Kind
	Name, Sector, Rating, ShortRating string
}

// Alias says that what is filed under Alias belongs to Subject.
type Alias struct{ Alias, Subject SubjectID }

// Event is a row of an events table.
type Event struct {
	Subject SubjectID
	Date    calendar.Date
	Event   catalog.Event
	Place   Place
}

// Account is a line of a publisher's chart of accounts.
type Account struct{ Code, Label string }

// Line is an account's amount in currency units. Account indexes Batch.Chart.
type Line struct {
	Value   float64
	Place   Place
	Account int32
}

// Key identifies a statement within a batch. Filing is empty unless the
// figures are repeated in a filing of a later date.
type Key struct {
	Subject      SubjectID
	Date, Filing calendar.Date
}

// Figure is an item's value, and its cell unless it is a sum of accounts.
type Figure struct {
	Value float64
	Place Place
}

// Statement is what a file says of one subject on one date.
type Statement struct {
	Key
	Basis   catalog.Basis // of its flows
	Whole   bool          // the source lists every account, so an absent one is zero
	Present catalog.ItemSet
	Figures []Figure                // one for each item present, in the order of the items
	Terms   map[catalog.Item][]Term // for the items that are sums of accounts
	Lines   []Line                  // at most one for each account code
}

// Subject returns the subject with this code, whatever its case, accents and
// spacing, and adds it if it is new.
func (b *Batch) Subject(code string) SubjectID {
	if id, ok := b.subjects[code]; ok {
		return id
	}
	if b.subjects == nil {
		b.subjects = map[string]SubjectID{}
	}
	code = strings.Clone(code) // it may be a slice of a reader's large buffer
	folded := words.Fold(code)
	id, ok := b.subjects[folded]
	if !ok {
		id = SubjectID(len(b.Subjects))
		b.Subjects = append(b.Subjects, &Subject{Code: code})
		b.subjects[folded] = id
	}
	b.subjects[code] = id
	return id
}

// Statement returns the statement with this key, and adds it if it is new.
func (b *Batch) Statement(key Key) *Statement {
	if b.last != nil && b.last.Key == key {
		return b.last
	}
	s, ok := b.statements[key]
	if !ok {
		if b.statements == nil {
			b.statements = map[Key]*Statement{}
		}
		s = &Statement{Key: key, Basis: catalog.YearToDate}
		if b.last != nil {
			// Neighbouring statements mostly have the same items.
			s.Figures = make([]Figure, 0, len(b.last.Figures))
		}
		b.statements[key] = s
		b.Statements = append(b.Statements, s)
	}
	b.last = s
	return s
}

// Account returns the index of an account in the chart, and adds it if it is new.
func (b *Batch) Account(account Account) int32 {
	id, ok := b.chart[account]
	if !ok {
		if b.chart == nil {
			b.chart = map[Account]int32{}
		}
		account = Account{strings.Clone(account.Code), strings.Clone(account.Label)}
		id = int32(len(b.Chart))
		b.Chart = append(b.Chart, account)
		b.chart[account] = id
	}
	return id
}

// DropUnusedSubjects removes the subjects of which the batch says nothing, and
// renumbers the rest. Nothing can be added to the batch afterwards.
func (b *Batch) DropUnusedSubjects() {
	b.subjects, b.statements, b.last = nil, nil, nil
	references := func(visit func(*SubjectID)) {
		for _, s := range b.Statements {
			visit(&s.Subject)
		}
		for i := range b.Events {
			visit(&b.Events[i].Subject)
		}
		for i := range b.Aliases {
			visit(&b.Aliases[i].Alias)
			visit(&b.Aliases[i].Subject)
		}
	}
	used := make([]bool, len(b.Subjects))
	references(func(id *SubjectID) { used[*id] = true })
	renumbered := make([]SubjectID, len(b.Subjects))
	kept := b.Subjects[:0]
	for id, s := range b.Subjects {
		if used[id] || s.Declared != nil {
			renumbered[id], kept = SubjectID(len(kept)), append(kept, s)
		}
	}
	b.Subjects = kept
	references(func(id *SubjectID) { *id = renumbered[*id] })
}

// FigureCount returns the number of item values in the batch.
func (b *Batch) FigureCount() int {
	n := 0
	for _, s := range b.Statements {
		n += len(s.Figures)
	}
	return n
}

// Get returns an item's figure, if the statement has one.
func (s *Statement) Get(item catalog.Item) (Figure, bool) {
	if !s.Present.Has(item) {
		return Figure{}, false
	}
	return s.Figures[s.position(item)], true
}

// Put adds a finite figure. If the item already has one, that one stays, and
// Put returns it with whether the two values conflict.
func (s *Statement) Put(item catalog.Item, figure Figure) (earlier Figure, conflict bool) {
	if earlier, ok := s.Get(item); ok {
		return earlier, earlier.Value != figure.Value
	}
	s.Figures = slices.Insert(s.Figures, s.position(item), figure)
	s.Present |= item.Bit()
	return Figure{}, false
}

// PutSum is Put for a figure that is a sum of accounts. No terms at all means
// that every account was absent, and so zero.
func (s *Statement) PutSum(item catalog.Item, figure Figure, terms []Term) (earlier Figure, conflict bool) {
	if !s.Present.Has(item) {
		if s.Terms == nil {
			s.Terms = map[catalog.Item][]Term{}
		}
		s.Terms[item] = terms
	}
	return s.Put(item, figure)
}

// PutLine adds a line, keeping the lines in the order of the chart. If the
// account already has one, that one stays, and PutLine returns it with whether
// the two values conflict.
func (s *Statement) PutLine(line Line) (earlier Line, conflict bool) {
	at, found := slices.BinarySearchFunc(s.Lines, line.Account, func(l Line, account int32) int { return int(l.Account - account) })
	if found {
		return s.Lines[at], s.Lines[at].Value != line.Value
	}
	s.Lines = slices.Insert(s.Lines, at, line)
	return Line{}, false
}

func (s *Statement) position(item catalog.Item) int {
	return bits.OnesCount64(uint64(s.Present & (item.Bit() - 1)))
}
