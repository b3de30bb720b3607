package profile

import (
	"cmp"
	"math"
	"slices"

	"atalaya/etl/internal/cell"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

// result is an item's value in a ledger.
type result struct {
	mapping *mapping
	value   float64
	terms   []record.Term
}

// summer works out the items of one book's ledgers.
type summer struct {
	*job
	book       *book
	names      []string
	candidates map[*term][]int32 // the accounts of the chart that answer each term
	at         []int32           // each account's index in the present ledger, or none
	found      []int32
	gaps       gaps
	ambiguous  map[*term]bool
}

func (j *job) sum(b *book) {
	s := &summer{job: j, book: b, names: b.chart.names(), candidates: map[*term][]int32{}, ambiguous: map[*term]bool{}}
	s.at = slices.Repeat([]int32{none}, len(b.chart.accounts))
	recognised := false
	for _, m := range b.spec.mappings {
		for i := range m.terms {
			t := &m.terms[i]
			for id := range int32(len(b.chart.accounts)) {
				if b.chart.answers(id, t) {
					s.candidates[t], recognised = append(s.candidates[t], id), true
				}
			}
		}
	}
	if !recognised && len(b.ledgers) > 0 {
		// Absent accounts may be zero, but all of them absent means another chart of accounts.
		j.notice("the %s has none of the accounts that are mapped, so it gives no item", b.spec.name)
		return
	}
	for _, l := range b.ledgers {
		s.index(l)
		s.sumLedger(l)
		for _, id := range l.accounts {
			s.at[id] = none
		}
	}
	s.gaps.report(j, b)
}

// index fills s.at, and leaves the ledger with one entry for each account.
func (s *summer) index(l *ledger) {
	kept, width := 0, len(s.book.spec.amounts)
	for i, id := range l.accounts {
		amounts := l.amounts[i*width : (i+1)*width]
		if s.at[id] == none {
			s.at[id], l.accounts[kept] = int32(kept), id
			copy(l.amounts[kept*width:], amounts)
			kept++
			continue
		}
		for k, again := range amounts {
			switch first := &l.amounts[int(s.at[id])*width+k]; {
			case !again.known():
			case !first.known():
				*first = again
			case first.value != again.value:
				s.faultAt(again.place, "account %s of %s on %s is %s here, but %s in %s; keep one of them", cell.Quote(s.names[id]), l.entity.code, l.date,
					show(again.value), show(first.value), s.r.Refer(s.parts[again.place.Part], first.place))
			}
		}
	}
	l.accounts, l.amounts = l.accounts[:kept], l.amounts[:kept*width]
}

func (s *summer) sumLedger(l *ledger) {
	// A filing without a previous period leaves its rows empty, or fills them with zeros.
	if !slices.ContainsFunc(l.amounts, func(a amount) bool { return a.known() && (a.value != 0 || l.filing == "") }) {
		l.dropped = true
		return
	}
	var total catalog.Item
	total, l.incomplete = s.lackingTotal(l)
	var strict, written int
	mappings := s.book.spec.mappings
	l.results = make([]result, 0, len(mappings))
	for i := range mappings {
		m := &mappings[i]
		if !m.applies(l.date) {
			continue
		}
		r, ok := s.sumItem(l, m)
		if ok {
			l.results = append(l.results, r)
		} else if l.incomplete {
			s.gaps.add("every account of "+total.String(), m.item, l)
		}
		if !m.blankIsZero {
			strict++
			if ok {
				written++
			}
		}
	}
	// Blanks are zeros only in a statement that was filled in.
	if 2*written < strict {
		l.results = slices.DeleteFunc(l.results, func(r result) bool {
			return r.mapping.blankIsZero && !slices.ContainsFunc(r.terms, func(t record.Term) bool { return t.Amount != 0 })
		})
	}
}

// lackingTotal finds a total that no whole statement is without, in a table
// where an absent account would otherwise be zero. A file that was cut short lacks one.
func (s *summer) lackingTotal(l *ledger) (total catalog.Item, lacking bool) {
	t := s.book.spec
	totals := t.items() & (catalog.TotalAssets.Bit() | catalog.TotalLiabilities.Bit() | catalog.Equity.Bit())
	totals = cmp.Or(totals, catalog.NetIncome.Bit())
	for i := range t.mappings {
		m, present := &t.mappings[i], false
		if !t.absentZero || !totals.Has(m.item) || !m.applies(l.date) {
			continue
		}
		for k := range m.terms {
			present = present || slices.ContainsFunc(s.candidates[&m.terms[k]], func(id int32) bool { return s.at[id] != none })
		}
		if !present {
			return m.item, true
		}
	}
	return 0, false
}

// sumItem adds up an item in the order in which its sum is written. It is missing if any amount is.
func (s *summer) sumItem(l *ledger, m *mapping) (r result, ok bool) {
	scale := cmp.Or(m.scale, 1)
	if m.item.Describe().Unit == catalog.Money {
		scale = cmp.Or(m.scale, s.scaleOf(s.book.spec))
	}
	r, ok = result{mapping: m, terms: make([]record.Term, 0, len(m.terms)*len(m.amount))}, true
	for i := range m.terms {
		t := &m.terms[i]
		accounts, present := s.accountsOf(l, m, t)
		if ok = ok && present; !present && !l.incomplete {
			s.gaps.add(t.text, m.item, l)
		}
		for _, id := range accounts {
			s.book.chart.accounts[id].used = true
			ok = s.addAccount(&r, l, id, t.sign, scale) && ok
		}
	}
	if r.value = cell.Scale(r.value, scale); ok && (math.IsInf(r.value, 0) || math.IsNaN(r.value)) {
		s.faultAt(r.terms[0].Place, "%s of %s is too large a number; correct it", m.item, l.entity.code)
		return r, false
	}
	return r, ok
}

// addAccount adds an account's cells to a result, before scaling, and reports whether they are all known.
func (s *summer) addAccount(r *result, l *ledger, id int32, sign, scale float64) bool {
	m, amounts, sum := r.mapping, l.amountsOf(int(s.at[id])), 0.0
	before := len(r.terms)
	for i, part := range m.amount {
		a, weight := amounts[part.column], sign*part.sign
		switch {
		case a.state == noColumn:
			s.gaps.add("column "+s.book.spec.amounts[part.column].String(), m.item, l)
			return false
		case a.state == unavailable, a.state == blank && !m.blankIsZero:
			return false
		case a.state == percentage && m.item.Describe().Unit == catalog.Money:
			s.faultAt(a.place, "a percentage stands where %s needs money; load the table of amounts instead", m.item)
			return false
		case a.state == percentage:
			weight /= scale
		}
		// Of an account's several cells, those that add nothing need not be cited.
		if a.value != 0 || i == len(m.amount)-1 && len(r.terms) == before {
			r.terms = append(r.terms, record.Term{Account: s.names[id], Weight: weight * scale, Amount: a.value, Place: a.place})
		}
		sum += float64(weight * a.value) // the conversion forbids a fused multiply-add, which only some processors have
	}
	r.value += sum
	return true
}

// accountsOf returns the accounts of the ledger that a term stands for, and
// whether the term can be summed. The slice is valid until the next call.
func (s *summer) accountsOf(l *ledger, m *mapping, t *term) (accounts []int32, present bool) {
	s.found = s.found[:0]
	for _, id := range s.candidates[t] {
		if s.at[id] != none {
			s.found = append(s.found, id)
		}
	}
	chart := &s.book.chart
	has := func(ref string) bool {
		return slices.ContainsFunc(s.found, func(id int32) bool { return chart.accounts[id].ref == ref })
	}
	switch spare := t.optional || s.book.spec.absentZero && !l.incomplete; {
	case len(s.found) == 0:
		return nil, spare
	case t.last != "":
		return s.found, spare || has(t.code) && has(t.last)
	case len(s.found) == 1:
		return s.found, true
	}
	s.prefer(func(id int32) bool { return slices.ContainsFunc(l.amountsOf(int(s.at[id])), amount.known) })
	s.prefer(func(id int32) bool { return len(t.path) > 1 && chart.follows(id, t.path, true) })
	first := l.amountsOf(int(s.at[s.found[0]]))
	for _, id := range s.found[1:] {
		other := l.amountsOf(int(s.at[id]))
		if !s.ambiguous[t] && !slices.EqualFunc(first, other, func(a, b amount) bool { return a.value == b.value }) {
			s.ambiguous[t] = true
			place := other[m.amount[0].column].place
			s.faultAt(place, "%s in %s could be this line, %s, or %s in %s; name its parent in the profile, as [Parent > Label]", t.text, m.item,
				cell.Quote(chart.describe(id)), cell.Quote(chart.describe(s.found[0])), s.r.Refer(s.parts[place.Part], first[m.amount[0].column].place))
		}
	}
	return s.found[:1], true
}

// prefer narrows s.found to the accounts that pass a test, if any do.
func (s *summer) prefer(test func(int32) bool) {
	if slices.ContainsFunc(s.found, test) {
		s.found = slices.DeleteFunc(s.found, func(id int32) bool { return !test(id) })
	}
}

func (j *job) faultAt(place record.Place, format string, args ...any) {
	j.r.Fault(j.parts[place.Part], int(place.Row), int(place.Column)-1, format, args...)
}
