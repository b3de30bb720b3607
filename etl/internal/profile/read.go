package profile

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// Read reads into r the tables of one file that the profiles recognise, and
// returns the rest. A workbook belongs wholly to the profile that recognises
// one of its sheets. If the user chose the profile, what it does not recognise is a fault.
func Read(ctx context.Context, r *reading.Reading, profiles []*Profile, tables []*table.Table) (rest []*table.Table, err error) {
	jobs := make([]*job, len(profiles))
	likely := 0
	for _, document := range byMember(tables) {
		owner, claims := recogniseDocument(ctx, profiles, likely, document)
		switch {
		case owner >= 0:
			likely = owner
			if jobs[owner] == nil {
				jobs[owner] = newJob(r, profiles[owner])
			}
			if err := jobs[owner].gather(ctx, document, claims); err != nil {
				return nil, err
			}
		case r.Options.Profile != "" && len(profiles) == 1:
			r.Faults.Add(profiles[0].whyNot(ctx, document))
		default:
			rest = append(rest, document...)
		}
	}
	for _, j := range jobs {
		if j != nil {
			r.Profiles = append(r.Profiles, record.Profile{Name: j.Name, Text: j.Text})
			j.finish()
		}
	}
	return rest, ctx.Err()
}

// byMember groups the sheets of each workbook.
func byMember(tables []*table.Table) [][]*table.Table {
	var documents [][]*table.Table
	for i, t := range tables {
		if i == 0 || t.Member != tables[i-1].Member {
			documents = append(documents, nil)
		}
		documents[len(documents)-1] = append(documents[len(documents)-1], t)
	}
	return documents
}

// recogniseDocument returns the profile that claims any of the tables, or -1. It starts with the likely one.
func recogniseDocument(ctx context.Context, profiles []*Profile, likely int, document []*table.Table) (owner int, claims []*claim) {
	usual := make([]candidate, len(document))
	for turn := range profiles {
		i := (likely + turn) % len(profiles)
		p := profiles[i]
		for k, t := range document {
			c := &usual[k]
			if c.Table = t; p.encoding != "" {
				c = p.offer(t)
			}
			claims = append(claims, p.claims(ctx, c)...)
		}
		if len(claims) > 0 {
			return i, claims
		}
	}
	return -1, nil
}

// job is one profile's reading of one file.
type job struct {
	*Profile
	r *reading.Reading

	books    []*book
	entities map[string]*entity // by folded code
	labels   map[string]string  // by account code, from tables of labels
	accounts map[string]int32   // in the batch's chart, by code
	parts    map[uint16]*table.Table
	passed   []passedTable
}

// passedTable is a table that gave no figure, and what it is.
type passedTable struct {
	table *table.Table
	what  string
}

func newJob(r *reading.Reading, p *Profile) *job {
	return &job{
		Profile: p, r: r, entities: map[string]*entity{}, labels: map[string]string{},
		accounts: map[string]int32{}, parts: map[uint16]*table.Table{},
	}
}

// gather reads the claimed tables of one file or member into ledgers.
func (j *job) gather(ctx context.Context, document []*table.Table, claims []*claim) error {
	for _, cl := range claims {
		var err error
		switch {
		case j.r.Faults.Full():
		case cl.spec.layout == ignore:
			j.passed = append(j.passed, passedTable{cl.table, cl.spec.name})
		case cl.spec.layout == labels:
			j.passed = append(j.passed, passedTable{cl.table, cl.spec.name})
			j.readLabels(ctx, cl)
		case cl.spec.layout == across:
			err = j.readAcross(ctx, cl)
		default:
			err = j.readRows(ctx, cl)
		}
		if err != nil {
			return err
		}
	}
	var others []string
	for _, t := range document {
		if !slices.ContainsFunc(claims, func(cl *claim) bool { return cl.table.Sheet == t.Sheet }) {
			others = append(others, cell.Quote(t.Sheet))
			j.passed = append(j.passed, passedTable{t, "the profile does not describe such a table"})
		}
	}
	if len(others) > 0 {
		j.notice("passed over %s that it does not describe: %s", words.Count(len(others), "sheet"), some(others))
	}
	return nil
}

// finish turns what was gathered into statements, and says what was done.
func (j *job) finish() {
	// Half-read ledgers would only add notices that mislead.
	if j.r.Faults.Err() != nil {
		return
	}
	for _, b := range j.books {
		j.sum(b)
		j.checkTotals(b)
	}
	stored := j.store()
	j.describe()
	if stored || j.r.Faults.Err() != nil {
		return
	}
	if len(j.books) == 0 {
		j.r.Companion = j.passed[0].what + ", which profile " + j.Name + " passes over"
		return
	}
	switch b := j.books[0]; {
	case len(b.ledgers) > 0 && !slices.ContainsFunc(b.ledgers, func(l *ledger) bool { return l.entity.standing == ordinary }):
		j.r.Companion = "a total without the entities in it, which profile " + j.Name + " passes over"
	case b.filtered > 0 && len(b.ledgers) == 0:
		j.r.Companion = "a table of which profile " + j.Name + " reads only rows " + b.spec.filter() + ", and there are none"
	default:
		j.r.Fault(b.tables[0], 0, 0, "profile %s finds no figure in it; if the accounts have changed, map the new ones in a copy of the profile%s",
			j.Name, strings.Join(append([]string{""}, j.r.Notices[:min(len(j.r.Notices), 3)]...), "\n  "))
	}
}

// scaleOf returns what multiplies a table's money. Beside --item, --scale is meant for some plain table.
func (j *job) scaleOf(t *spec) float64 {
	if j.r.Options.Item != "" {
		return cmp.Or(t.scale, 1)
	}
	return cmp.Or(t.scale, j.r.Options.Scale, 1)
}
