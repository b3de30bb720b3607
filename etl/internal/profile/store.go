package profile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

// store adds the ledgers to the batch, and reports whether there was any figure or event.
func (j *job) store() (stored bool) {
	kinds := 0
	for _, t := range j.specs {
		if t.layout.hasAmounts() {
			kinds++
		}
	}
	for _, b := range j.books {
		stored = stored || b.events > 0
		names := b.chart.names()
		ids := slices.Repeat([]int32{none}, len(names))
		var irregular []string
		for _, l := range b.ledgers {
			if l.entity.irregular && !slices.Contains(irregular, l.entity.code) {
				irregular = append(irregular, l.entity.code)
			}
			if !l.isOrdinary() || l.entity.irregular && l.filing != "" {
				continue
			}
			subject := j.subject(l.entity, record.Facts{Date: cmp.Or(l.filing, l.date), Name: l.name, Sector: l.sector})
			s := j.r.Batch.Statement(record.Key{Subject: subject, Date: l.date, Filing: l.filing})
			j.storeItems(b, l, s)
			// Only all of a publisher's tables together show that an absent account is zero.
			s.Whole = j.zeroWhereAbsent(l.ledgerKey) == kinds
			j.storeLines(b, l, s, names, ids)
			stored = stored || s.Present != 0
		}
		if len(irregular) > 0 {
			slices.Sort(irregular)
			j.notice("left out the previous-period rows and the flows of those that also file at mid-year, whose periods may not be twelve months: %s", some(irregular))
		}
	}
	j.reportLackingTables()
	j.reportUnusedOptions()
	return stored
}

// zeroWhereAbsent counts the books that give items for a statement and leave out its zeros.
func (j *job) zeroWhereAbsent(key ledgerKey) (books int) {
	for _, b := range j.books {
		if l := b.index[key]; l != nil && len(l.results) > 0 && b.spec.absentZero && !l.incomplete {
			books++
		}
	}
	return books
}

// subject returns an entity's subject, and keeps the latest of what is seen of it.
func (j *job) subject(e *entity, seen record.Facts) record.SubjectID {
	batch := j.r.Batch
	if seen.Kind = cmp.Or(catalog.Kind(j.r.Options.Kind), j.kind, catalog.Bank); strings.EqualFold(e.code, catalog.Economy) {
		e.code, seen.Kind = catalog.Economy, catalog.KindEconomy
	}
	id := batch.Subject(e.code)
	for _, other := range e.others {
		batch.Aliases = append(batch.Aliases, record.Alias{Alias: batch.Subject(other), Subject: id})
	}
	e.others = nil
	kept := &batch.Subjects[id].Observed
	if seen.Date > kept.Date {
		*kept, seen = seen, *kept
	}
	kept.Kind, kept.Name, kept.Sector = cmp.Or(kept.Kind, seen.Kind), cmp.Or(kept.Name, seen.Name), cmp.Or(kept.Sector, seen.Sector)
	return id
}

func (j *job) storeItems(b *book, l *ledger, s *record.Statement) {
	for _, r := range l.results {
		item, figure := r.mapping.item, record.Figure{Value: r.value}
		if len(r.terms) > 0 {
			figure.Place = r.terms[0].Place
		} else {
			figure.Place = l.amountsOf(0)[b.spec.amount[0].column].place
		}
		switch {
		case item.IsFlow() && l.entity.irregular:
			continue
		case item.IsFlow():
			s.Basis = j.basisOf(b.spec)
		case (item.Describe().Class == catalog.EconomyRate) != (l.entity.code == catalog.Economy):
			j.faultAt(figure.Place, `%s cannot belong to %s; the economy's rates, and nothing else, have entity = { value = "ECONOMY" }`, item, l.entity.code)
		case item == catalog.Distressed && r.value != 0 && r.value != 1:
			j.faultAt(figure.Place, "distressed is %s; it must be 0 or 1", show(r.value))
		}
		if earlier, conflict := s.PutSum(item, figure, r.terms); conflict {
			j.faultAt(figure.Place, "%s of %s on %s is %s here, but %s in %s; keep one of them", item, l.entity.code, l.date,
				show(r.value), show(earlier.Value), j.r.Refer(j.parts[figure.Place.Part], earlier.Place))
		}
	}
}

func (j *job) basisOf(t *spec) catalog.Basis {
	return cmp.Or(t.basis, catalog.Basis(j.r.Options.Flows), catalog.YearToDate)
}

// storeLines adds a ledger's accounts, of which ids remembers the numbers in the batch's chart.
func (j *job) storeLines(b *book, l *ledger, s *record.Statement, names []string, ids []int32) {
	earlier := make(map[int32]bool, len(s.Lines))
	for _, line := range s.Lines {
		earlier[line.Account] = true
	}
	scale := j.scaleOf(b.spec)
	for i, account := range l.accounts {
		value, place, ok := b.spec.amount.of(l.amountsOf(i), b.spec.blankIsZero)
		if !ok || value == 0 && s.Whole {
			continue
		}
		if ids[account] == none {
			ids[account] = j.account(names[account], b.chart.accounts[account].label)
		}
		switch value = cell.Scale(value, scale); {
		case math.IsInf(value, 0):
			j.faultAt(place, "the number is too large; correct it")
		case !earlier[ids[account]]:
			s.Lines = append(s.Lines, record.Line{Value: value, Place: place, Account: ids[account]})
		}
	}
}

// account returns the number of a code in the batch's chart, where it has one label.
func (j *job) account(code, label string) int32 {
	id, ok := j.accounts[code]
	if !ok {
		id = j.r.Batch.Account(record.Account{Code: code, Label: cmp.Or(label, strings.Clone(j.labels[code]))})
		j.accounts[code] = id
	}
	return id
}

// of returns an account's amount and its place, which is the whole row if several cells are added.
func (m measure) of(amounts []amount, blankIsZero bool) (value float64, place record.Place, ok bool) {
	for _, part := range m {
		a := amounts[part.column]
		if !a.known() && (a.state != blank || !blankIsZero) {
			return 0, place, false
		}
		value, place, ok = value+part.sign*a.value, a.place, ok || a.known()
	}
	if len(m) > 1 {
		place.Column = 0
	}
	return value, place, ok
}
