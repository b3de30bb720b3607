package profile

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"atalaya/etl/internal/cell"
	"atalaya/etl/internal/table"
	"atalaya/internal/catalog"
)

func (j *job) notice(format string, args ...any) {
	j.r.Notice("Profile %s: %s.", j.Name, fmt.Sprintf(format, args...))
}

// gaps lists what the mappings name and the ledgers lack.
type gaps []*gap

type gap struct {
	what    string
	items   []string
	ledgers []*ledger
}

func (g *gaps) add(what string, item catalog.Item, l *ledger) {
	if !l.isOrdinary() {
		return
	}
	at := slices.IndexFunc(*g, func(other *gap) bool { return other.what == what })
	if at < 0 {
		at, *g = len(*g), append(*g, &gap{what: what})
	}
	found := (*g)[at]
	if !slices.Contains(found.items, item.String()) {
		found.items = append(found.items, item.String())
	}
	if n := len(found.ledgers); n == 0 || found.ledgers[n-1] != l {
		found.ledgers = append(found.ledgers, l)
	}
}

func (g gaps) report(j *job, b *book) {
	for _, found := range g {
		j.notice("the %s lacks %s%s, so %s missing, not zero", b.spec.name, found.what, whose(found.ledgers, b), are(found.items))
	}
}

// whose says which of a book's ledgers are meant, unless it is all of them.
func whose(ledgers []*ledger, b *book) string {
	all := 0
	for _, l := range b.ledgers {
		if l.isOrdinary() {
			all++
		}
	}
	if len(ledgers) == all {
		return ""
	}
	return " for " + some(statementNames(ledgers))
}

func statementNames(ledgers []*ledger) []string {
	names := make([]string, len(ledgers))
	for i, l := range ledgers {
		names[i] = l.entity.code + " on " + string(l.date)
	}
	return names
}

// reportLackingTables names the statements that have some of a publisher's
// tables and lack another. A file with a single table is taken to be meant so.
func (j *job) reportLackingTables() {
	if len(j.parts) < 2 {
		return
	}
	for _, t := range j.specs {
		own := &book{}
		if at := slices.IndexFunc(j.books, func(b *book) bool { return b.spec == t }); at >= 0 {
			own = j.books[at]
		}
		var lacking []*ledger
		seen := map[ledgerKey]bool{}
		for _, b := range j.books {
			for _, l := range b.ledgers {
				// A table that maps the same items is another layout of this one.
				if l.isOrdinary() && own.index[l.ledgerKey] == nil && !seen[l.ledgerKey] && b.spec.items()&t.items() == 0 {
					seen[l.ledgerKey], lacking = true, append(lacking, l)
				}
			}
		}
		if len(lacking) > 0 && t.layout.hasAmounts() {
			j.notice("the file has no %s for %s, so %s missing from it, not zero", t.name, some(statementNames(lacking)), are(itemNames(t.items())))
		}
	}
}

func (t *spec) items() (set catalog.ItemSet) {
	for i := range t.mappings {
		set |= t.mappings[i].item.Bit()
	}
	return set
}

func itemNames(set catalog.ItemSet) []string {
	var names []string
	for item := range catalog.ItemCount {
		if set.Has(item) {
			names = append(names, item.String())
		}
	}
	return names
}

// reportUnusedOptions says where the profile overrules a flag, which may have been meant for other files.
func (j *job) reportUnusedOptions() {
	for _, b := range j.books {
		if scale := j.r.Options.Scale; scale != 0 && j.r.Options.Item != "" {
			j.notice("--scale does not apply beside --item, which is for plain tables")
		} else if scale != 0 && scale != j.scaleOf(b.spec) {
			j.notice("it gives its own scale, %s, so --scale does not apply", show(b.spec.scale))
		}
		if flows := j.r.Options.Flows; flows != "" && flows != string(j.basisOf(b.spec)) {
			j.notice("it gives its own basis of flows, %s, so --flows does not apply", b.spec.basis)
		}
	}
}

// filter words the conditions on a table's rows.
func (t *spec) filter() string {
	var conditions []string
	for _, c := range t.where {
		conditions = append(conditions, fmt.Sprintf("whose %s is %s", c.column, c.value))
	}
	for _, c := range t.unless {
		conditions = append(conditions, fmt.Sprintf("whose %s is not %s", c.column, c.value))
	}
	return strings.Join(conditions, " and ")
}

// some lists the first few names.
func some(names []string) string {
	const most = 6
	switch n := len(names); {
	case n > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most-1], ", "), n-most+1)
	case n > 1:
		return strings.Join(names[:n-1], ", ") + " and " + names[n-1]
	}
	return strings.Join(names, "")
}

func are(names []string) string {
	if len(names) == 1 {
		return names[0] + " is"
	}
	return some(names) + " are"
}

// join is strings.Join without the empty texts.
func join(separator string, texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), separator)
}

func sheetName(t *table.Table) string {
	if t.Sheet == "" {
		return ""
	}
	return "sheet " + cell.Quote(t.Sheet)
}

// show writes a number without an exponent, and without the noise of a sum's last digits.
func show(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 15, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}
