package profile

import (
	"math"
	"slices"

	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// checkTotals compares each of the publisher's totals with the entities of its date.
func (j *job) checkTotals(b *book) {
	peers := map[ledgerKey][]*ledger{}
	for _, l := range b.ledgers {
		key := ledgerKey{date: l.date, filing: l.filing}
		peers[key] = append(peers[key], l)
	}
	// The last total is taken first: it is the grand one, which may expose a subtotal.
	for _, l := range slices.Backward(b.ledgers) {
		all := peers[ledgerKey{date: l.date, filing: l.filing}]
		if l.entity.standing == total && len(l.results) > 0 && slices.ContainsFunc(all, (*ledger).isOrdinary) {
			j.checkTotal(b, l, all)
		}
	}
}

// checkTotal accepts a total of all the entities, of those before it, or of those since the last total.
func (j *job) checkTotal(b *book, l *ledger, all []*ledger) {
	before := all[:slices.Index(all, l)]
	since := len(before)
	for since > 0 && before[since-1].entity.standing != total {
		since--
	}
	unit := j.scaleOf(b.spec)
	for _, members := range [][]*ledger{all, before, before[since:]} {
		if len(differences(l, members, unit)) == 0 {
			b.detect("the entities add up to " + l.entity.code)
			return
		}
	}
	if b.spec.layout == across && j.dropSubtotals(l, all, unit) {
		return
	}
	wrong := differences(l, all, unit)
	var items []string
	for _, d := range wrong[1:] {
		items = append(items, d.item.String())
	}
	others := ""
	if len(items) > 0 {
		others = "; " + words.Count(len(items), "other item") + " too: " + some(items)
	}
	advice := "An entity may be missing, or counted twice"
	if !slices.ContainsFunc(wrong, func(d difference) bool { return math.Abs(d.sum-d.total) > 1e-4*math.Abs(d.total) }) {
		advice = "No gap reaches 0.01%, and the entities' own figures are the ones kept"
	}
	j.notice("on %s the entities do not add up to the total %q: their %s is %s, and its own %s%s. %s",
		l.date, l.entity.code, wrong[0].item, show(wrong[0].sum), show(wrong[0].total), others, advice)
}

type difference struct {
	item       catalog.Item
	sum, total float64
}

// differences lists the items in which a total differs from the sum of its
// members by more than rounding each amount to the file's unit explains.
func differences(l *ledger, members []*ledger, unit float64) []difference {
	var found []difference
	for _, want := range l.results {
		if want.mapping.item.Describe().Unit != catalog.Money {
			continue
		}
		sum, size, cells := 0.0, 0.0, len(want.terms)
		for _, member := range members {
			at := slices.IndexFunc(member.results, func(r result) bool { return r.mapping == want.mapping })
			if at >= 0 && member.isOrdinary() {
				r := member.results[at]
				sum, size, cells = sum+r.value, size+math.Abs(r.value), cells+len(r.terms)
			}
		}
		if math.Abs(sum-want.value) > unit*float64(cells)/2+1e-7*size {
			found = append(found, difference{want.mapping.item, sum, want.value})
		}
	}
	return found
}

// dropSubtotals leaves out the columns that are sums of those just before them,
// if that is what makes the entities add up to their total.
func (j *job) dropSubtotals(l *ledger, all []*ledger, unit float64) bool {
	const mostCompared = 200 // each is tried against every run before it
	var subtotals []*ledger
	for i, suspect := range all[:min(len(all), mostCompared)] {
		for from := i - 2; from >= 0 && suspect.isOrdinary() && len(suspect.results) > 0; from-- {
			if len(differences(suspect, all[from:i], unit)) == 0 {
				suspect.dropped, subtotals = true, append(subtotals, suspect)
			}
		}
	}
	explained := len(differences(l, all, unit)) == 0
	for _, subtotal := range subtotals {
		if subtotal.dropped = explained; explained {
			j.notice("%q is the sum of the columns before it, and is left out; name it in the profile's skip", subtotal.entity.code)
		}
	}
	return explained
}
