package plain

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/starter"
	"atalaya/internal/words"
)

// subject is what a cell that should name an entity turned out to name.
type subject struct {
	spelling string
	standing standing
	id       record.SubjectID
}

type standing uint8

const (
	nobody standing = iota // the cell is empty
	institution
	wholeEconomy
	total   // a sum of entities, which is left out
	refused // a fault is recorded
)

var economy = subject{standing: wholeEconomy}

// mangled matches a long code that a spreadsheet has rounded to scientific notation.
var mangled = regexp.MustCompile(`^\d[.,]\d+E\+\d\d$`)

// subjectAt returns the subject that a cell names.
func (p *reader) subjectAt(row table.Row, column int) subject {
	c := row.At(column)
	if c.Text == p.last.spelling {
		return p.last
	}
	s, ok := p.subjects[c.Text]
	if !ok {
		s = subject{spelling: strings.Clone(c.Text), standing: p.standingOf(row, column)}
		if s.standing == institution {
			s.id = p.Batch.Subject(strings.Join(strings.Fields(c.Code()), " "))
		}
		p.subjects[s.spelling] = s
	}
	p.last = s
	return s
}

func (p *reader) standingOf(row table.Row, column int) standing {
	c := row.At(column)
	switch folded := words.Fold(c.Text); {
	// NA and ND may be tickers.
	case folded == "", c.IsMissing() && (len(c.Text) != 2 || !unicode.IsLetter(rune(c.Text[0]))), c.Kind == cell.Uncalculated:
		return nobody
	case folded == "economy", folded == "economia":
		return wholeEconomy
	case isTotal(c.Text):
		p.noticeTotal(c.Text)
		return total
	case strings.EqualFold(folded, catalog.System):
		p.fault(row, column, "%s is the name under which results for the whole system are stored; delete the total, or give the entity another code", cell.Quote(c.Text))
	case mangled.MatchString(c.Text):
		p.fault(row, column, "%s is a code that a spreadsheet has rounded; format the column as text, and export it again", cell.Quote(c.Text))
	case p.checkEncoding(row, column):
		if strings.HasPrefix(c.Text, starter.CodePrefix) {
			p.notice("%s has the code of a template's synthetic row. If the row was left in by mistake, delete it and retract this load.", cell.Quote(c.Text))
		}
		return institution
	}
	return refused
}

func (p *reader) noticeTotal(name string) {
	p.notice("%s was taken for a total, not an entity, and left out.", cell.Quote(name))
}

// checkEncoding refuses a name that is damaged, or that shows the guess of Windows-1252 to be wrong.
func (p *reader) checkEncoding(row table.Row, column int) bool {
	switch text := row.At(column).Text; {
	case row.Guessed && table.Garbled(text):
		p.fault(row, column, "%s is neither UTF-8 nor, by the look of it, Windows-1252; name the encoding, "+
			"such as --encoding cp850 or --encoding macintosh", cell.Quote(text))
	case strings.ContainsFunc(text, func(r rune) bool { return r < ' ' && !unicode.IsSpace(r) }):
		p.fault(row, column, "%s holds a control character; type it again, or check that the file is whole", cell.Quote(text))
	default:
		return true
	}
	return false
}

// entityOf returns the subject of a row of figures, and notes what the row says of it.
func (p *reader) entityOf(row table.Row, date calendar.Date) subject {
	if !p.has(entityRole) {
		return economy
	}
	s := p.subjectAt(row, p.at[entityRole])
	if s.standing != institution || !p.observes {
		return s
	}
	facts, known := p.factsOf(row), &p.Batch.Subjects[s.id].Observed
	newer, older := facts, *known
	if date < known.Date {
		newer, older = older, newer
	}
	*known = record.Facts{
		Date: max(date, known.Date), Kind: cmp.Or(newer.Kind, older.Kind),
		Name: cmp.Or(newer.Name, older.Name), Sector: cmp.Or(newer.Sector, older.Sector),
		Rating: cmp.Or(newer.Rating, older.Rating), ShortRating: cmp.Or(newer.ShortRating, older.ShortRating),
	}
	return s
}

// owner returns the subject that a figure is stored under.
func (p *reader) owner(row table.Row, s subject, to *target) (record.SubjectID, bool) {
	switch {
	case s.standing == institution:
		return s.id, true
	case s.standing == nobody:
		p.faultNobody(row)
	case s.standing != wholeEconomy:
	case to.economy || !to.isItem:
		return p.Batch.Subject(catalog.Economy), true
	case p.has(entityRole):
		p.fault(row, p.at[entityRole], "%s has only interest rates, and %s is an item of a bank or firm; name that one", catalog.Economy, to.name)
	case p.faulted == 0:
		p.faulted = row.Number
		p.fault(row, -1, "%s is an item of a bank or firm, but nothing says which; add a column headed entity", to.name)
	}
	return 0, false
}

func (p *reader) faultNobody(row table.Row) {
	if p.faulted != row.Number {
		p.faulted = row.Number
		p.fault(row, p.at[entityRole], "%s names no entity; give every row its entity, or delete the row", cell.Quote(row.At(p.at[entityRole]).Text))
	}
}

// useFacts marks the columns that describe a row's entity as read.
func (p *reader) useFacts() {
	if p.has(entityRole) {
		p.use(nameRole, kindRole, sectorRole, ratingRole, shortRatingRole)
		p.observes = p.describesEntities()
	}
}

// factsOf returns what a row says of its entity.
func (p *reader) factsOf(row table.Row) record.Facts {
	text := func(r role) string {
		c := row.At(p.at[r])
		if c.IsMissing() || c.Kind == cell.Uncalculated {
			return ""
		}
		kept, ok := p.texts[c.Text]
		if !ok {
			p.checkEncoding(row, p.at[r])
			kept = strings.Clone(strings.Join(strings.Fields(c.Code()), " "))
			p.texts[strings.Clone(c.Text)] = kept
		}
		return kept
	}
	facts := record.Facts{Name: text(nameRole), Sector: text(sectorRole), Rating: text(ratingRole), ShortRating: text(shortRatingRole)}
	if name := text(kindRole); name != "" {
		var ok bool
		if facts.Kind, ok = kinds.find(name); !ok {
			p.fault(row, p.at[kindRole], "%s is not a kind of entity; %s", cell.Quote(name), words.Suggest(name, catalog.Names(catalog.Kinds)))
		}
	}
	return facts
}
