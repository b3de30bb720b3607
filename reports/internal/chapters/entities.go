package chapters

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// entity is the code of a bank, firm or counterparty. It is never printed: edition.name is.
type entity string

// system is the entity of results for the system as a whole.
const system entity = catalog.System

// listing is an entity's row in the directory.
type listing struct {
	Entity      entity
	Kind        catalog.Kind
	Name        string
	Assets      float64       // on its last statement; 0 if unknown
	First, Date calendar.Date // of its first and last total assets
	Reports     bool          // it has some figure, and is not only in a list of names or events
	shownAs     string
	printOrder  int
}

type directory map[entity]*listing

// readDirectory names and orders the entities.
func (e *edition) readDirectory() {
	var list []*listing
	e.query(&list, "directory")
	if e.Anonymous {
		e.disguise(list)
	} else {
		showNames(list)
	}
	e.directory = directory{}
	for i, l := range list {
		l.printOrder = i
		e.directory[l.Entity] = l
	}
}

// showNames adds the code to a name that two entities share.
func showNames(list []*listing) {
	uses := map[string]int{}
	for _, l := range list {
		l.shownAs = lang.ProperName(strings.Join(strings.Fields(strings.ToValidUTF8(l.Name, "\uFFFD")), " "))
		uses[l.shownAs]++
	}
	for _, l := range list {
		if uses[l.shownAs] > 1 {
			l.shownAs += " (" + string(l.Entity) + ")"
		}
	}
}

// disguise numbers each kind of entity in the order of a hash of its code. The
// hash is keyed by the digests of the run's files, which an anonymised bulletin
// does not print, so the order follows neither name, code nor size.
func (e *edition) disguise(list []*listing) {
	var digests []string
	e.query(&digests, "digests")
	key := sha256.Sum256([]byte(strings.Join(digests, "")))
	ranks, totals := map[entity][]byte{}, map[catalog.Kind]int{}
	for _, l := range list {
		rank := sha256.Sum256(append(key[:], l.Entity...))
		ranks[l.Entity] = rank[:]
		totals[l.Kind]++
	}
	slices.SortFunc(list, func(a, b *listing) int { return bytes.Compare(ranks[a.Entity], ranks[b.Entity]) })
	counts := map[catalog.Kind]int{}
	for _, l := range list {
		counts[l.Kind]++
		number := fmt.Sprintf("%0*d", len(strconv.Itoa(totals[l.Kind])), counts[l.Kind])
		l.shownAs = e.Say("label."+string(l.Kind), args{"number": number})
	}
}

// name returns what the bulletin calls an entity: its name or, if anonymised, its label.
func (e *edition) name(who entity) string {
	if l := e.directory[who]; l != nil {
		return l.shownAs
	}
	switch {
	case who == system:
		return e.Say("label.system")
	case who == catalog.Economy:
		return e.Say("label.economy")
	case e.Anonymous:
		return e.Say("label.unknown")
	}
	return string(who)
}

// covered counts by kind the entities that have figures.
func (e *edition) covered() map[catalog.Kind]int {
	counts := map[catalog.Kind]int{}
	for _, l := range e.directory {
		if l.Reports {
			counts[l.Kind]++
		}
	}
	return counts
}

// names is name for each.
func (e *edition) names(entities []entity) []string {
	names := make([]string, len(entities))
	for i, who := range entities {
		names[i] = e.name(who)
	}
	return names
}

// compare orders entities for print: the largest first or, if anonymised, by
// label. Never order by size, name or code in any other way.
func (e *edition) compare(a, b entity) int {
	order := func(who entity) int {
		if l := e.directory[who]; l != nil {
			return l.printOrder
		}
		return len(e.directory)
	}
	return cmp.Or(cmp.Compare(order(a), order(b)), cmp.Compare(a, b))
}

// largest returns the n largest of the entities by assets, in the order of compare.
func (e *edition) largest(entities []entity, n int) []entity {
	assets := func(who entity) float64 {
		if l := e.directory[who]; l != nil {
			return l.Assets
		}
		return 0
	}
	chosen := slices.Clone(entities)
	slices.SortFunc(chosen, func(a, b entity) int { return cmp.Or(cmp.Compare(assets(b), assets(a)), e.compare(a, b)) })
	chosen = chosen[:min(n, len(chosen))]
	slices.SortFunc(chosen, e.compare)
	return chosen
}

// happening is a row of the view events.
type happening struct {
	Entity   entity
	Date     calendar.Date
	Event    catalog.Event
	Distress bool
}

// happenings returns the events of one kind of entity, by date.
func (e *edition) happenings(kind catalog.Kind) []happening {
	var list []happening
	e.query(&list, "events", string(kind))
	slices.SortStableFunc(list, func(a, b happening) int { return cmp.Or(cmp.Compare(a.Date, b.Date), e.compare(a.Entity, b.Entity)) })
	return list
}

// events returns the distress events of one kind of entity, to mark on a chart.
func (e *edition) events(kind catalog.Kind) []doc.Event {
	var events []doc.Event
	for _, h := range e.happenings(kind) {
		if h.Distress {
			events = append(events, doc.Event{Date: h.Date, Label: e.Say("event."+string(h.Event), args{"name": e.name(h.Entity)})})
		}
	}
	return events
}
