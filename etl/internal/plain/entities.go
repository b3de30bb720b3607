package plain

import (
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// register remembers where the entities tables of a file said what, to point at contradictions.
type register struct {
	rows    map[record.SubjectID]record.Place
	aliases map[record.SubjectID]int // indexes claims
	claims  []claim
}

// claim is a cell that gives an entity an alias.
type claim struct {
	record.Alias
	table *table.Table
	place record.Place
}

func newRegister() register {
	return register{rows: map[record.SubjectID]record.Place{}, aliases: map[record.SubjectID]int{}}
}

// entitiesShape reads a table that has entities and no date.
func (p *reader) entitiesShape() (shape, bool) {
	count, _, _ := p.named()
	switch {
	case slices.ContainsFunc(p.Cells, cell.Cell.IsDate):
		return p.refuse(slices.IndexFunc(p.Cells, cell.Cell.IsDate),
			"the dates run across the columns; put them in one column headed date, or describe the layout with --profile")
	case p.has(itemRole), p.has(valueRole), p.has(eventRole), slices.ContainsFunc(p.Cells, namesItem), count > 1 && !p.describesEntities():
		return p.refuse(absent, "none of the headers %s names the dates; head that column date, or add one", list(texts(p.Row), 6))
	}
	p.useFacts()
	var aliasColumns []int
	for column, m := range p.meanings {
		if m.role == aliasRole {
			aliasColumns, p.used[column] = append(aliasColumns, column), true
		}
	}
	return shape{"entities table", func(row table.Row, _ calendar.Date) {
		s := p.subjectAt(row, p.at[entityRole])
		if s.standing == nobody {
			p.faultNobody(row)
		}
		if s.standing != institution {
			return
		}
		p.declare(row, s.id)
		for _, column := range aliasColumns {
			p.addAliases(row, column, s.id)
		}
	}}, true
}

// declare records a row's facts. An entity may have several rows, one for each alias, if they agree.
func (p *reader) declare(row table.Row, id record.SubjectID) {
	s, facts := p.Batch.Subjects[id], p.factsOf(row)
	if s.Declared == nil {
		s.Declared, p.register.rows[id] = &facts, p.part.Place(row.Number, -1)
		return
	}
	merge := func(r role, known *string, text string) {
		switch {
		case *known == "":
			*known = text
		case text != "" && words.Fold(text) != words.Fold(*known):
			p.fault(row, p.at[r], "%s contradicts %s, which an earlier row gives for %s; delete or correct one", cell.Quote(text), cell.Quote(*known), s.Code)
		}
	}
	merge(kindRole, (*string)(&s.Declared.Kind), string(facts.Kind))
	merge(nameRole, &s.Declared.Name, facts.Name)
	merge(sectorRole, &s.Declared.Sector, facts.Sector)
	merge(ratingRole, &s.Declared.Rating, facts.Rating)
	merge(shortRatingRole, &s.Declared.ShortRating, facts.ShortRating)
}

// addAliases reads a cell of aliases, with semicolons or bars between them.
func (p *reader) addAliases(row table.Row, column int, id record.SubjectID) {
	if row.At(column).IsMissing() || row.At(column).Kind == cell.Uncalculated || !p.checkEncoding(row, column) {
		return
	}
	for _, text := range strings.FieldsFunc(row.At(column).Text, func(r rune) bool { return r == ';' || r == '|' || r == '\n' }) {
		name := cell.NewText(text).Code()
		if strings.EqualFold(name, catalog.Economy) || strings.EqualFold(name, catalog.System) {
			p.fault(row, column, "%s is a reserved name, and cannot be an alias; delete it", cell.Quote(name))
			continue
		}
		if words.Fold(name) == "" {
			continue
		}
		alias := record.Alias{Alias: p.Batch.Subject(name), Subject: id}
		switch at, claimed := p.register.aliases[alias.Alias]; {
		case alias.Alias == id:
		case !claimed:
			p.register.aliases[alias.Alias] = len(p.register.claims)
			p.register.claims = append(p.register.claims, claim{alias, p.table, p.part.Place(row.Number, column)})
			p.Batch.Aliases = append(p.Batch.Aliases, alias)
		case p.register.claims[at].Subject != id:
			earlier := p.register.claims[at]
			p.fault(row, column, "%s is already an alias of %s, in %s; delete one",
				cell.Quote(name), p.Batch.Subjects[earlier.Subject].Code, p.Refer(p.table, earlier.place))
		}
	}
}

// check refuses an alias that is also listed as an entity, since it would join two entities' figures.
func (g register) check(r *reading.Reading) {
	for _, c := range g.claims {
		if own, ok := g.rows[c.Alias.Alias]; ok {
			r.Fault(c.table, int(c.place.Row), int(c.place.Column)-1, "the alias %s is an entity of its own in %s; delete that row if they are one, or else the alias",
				cell.Quote(r.Batch.Subjects[c.Alias.Alias].Code), r.Refer(c.table, own))
		}
	}
}

// readEvent reads a row of an events table.
func (p *reader) readEvent(row table.Row, date calendar.Date) {
	at := p.at[eventRole]
	name := row.At(at).Text
	event, ok := events.find(name)
	switch s := p.entityOf(row, date); {
	case !ok:
		p.fault(row, at, "%s is not an event; %s", cell.Quote(name), words.Suggest(name, catalog.Names(catalog.Events)))
	case s.standing == nobody:
		p.faultNobody(row)
	case s.standing == wholeEconomy:
		p.fault(row, p.at[entityRole], "an event belongs to a bank or firm, not to %s; name that one, or delete the row", catalog.Economy)
	case s.standing == institution:
		p.Batch.Events = append(p.Batch.Events, record.Event{Subject: s.id, Date: date, Event: event, Place: p.part.Place(row.Number, at)})
	}
}
