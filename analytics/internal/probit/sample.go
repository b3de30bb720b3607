package probit

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"atalaya/analytics/gee"
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/distress"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
	"atalaya/internal/words"
)

// sample is the panel, whether it comes from statements or from the user's query.
// Every row gets a probability; those whose outcome is known are also fitted.
type sample struct {
	rows    []row // by firm and date
	terms   []gee.Term
	sectors map[string]string // by firm, where loaded
	counts  []count
	dropped []count // rows, by reason
	hint    string  // ends the account of the dropped rows
	// undated says that the query numbered its periods, so that results have no date.
	undated bool
}

type row struct {
	firm    string
	date    calendar.Date
	outcome distress.Outcome
	debt    snapshot.Number
	values  []float64 // the ratios or the query's columns, as read
	// insolvent says that equity is not positive, where a term is a ratio over it. Such values are NaN.
	insolvent bool
	pd        float64
	note      string // qualifies pd
}

func (r *row) fitted() bool { return r.outcome != distress.Open }
func (r *row) failed() bool { return r.outcome == distress.Fails }

// count is a figure about the sample: its term, and its words after a number in a message.
type count struct {
	term, phrase string
	n            int
}

func (x *sample) drop(term, phrase string) {
	i := slices.IndexFunc(x.dropped, func(c count) bool { return c.term == term })
	if i < 0 {
		i, x.dropped = len(x.dropped), append(x.dropped, count{term: term, phrase: phrase})
	}
	x.dropped[i].n++
}

func (x *sample) sort() { slices.SortFunc(x.rows, byFirmAndDate) }

func byFirmAndDate(a, b row) int {
	return cmp.Or(cmp.Compare(a.firm, b.firm), cmp.Compare(a.date, b.date))
}

// addTerm adds a regressor with the given value in each row.
func (x *sample) addTerm(name, factor string, value func(*row) float64) {
	term := gee.Term{Name: name, Factor: factor, Values: make([]float64, len(x.rows))}
	for i := range x.rows {
		term.Values[i] = value(&x.rows[i])
	}
	x.terms = append(x.terms, term)
}

// groups numbers the firm of each row.
func (x *sample) groups() []int {
	numbers := make([]int, len(x.rows))
	for i := 1; i < len(x.rows); i++ {
		if numbers[i] = numbers[i-1]; x.rows[i].firm != x.rows[i-1].firm {
			numbers[i]++
		}
	}
	return numbers
}

func (x *sample) readSectors(ctx context.Context, from snapshot.Reader) error {
	var firms []struct{ Entity, Sector string }
	err := from.Select(ctx, &firms, "SELECT entity, sector FROM entities WHERE sector IS NOT NULL ORDER BY entity")
	x.sectors = map[string]string{}
	// Spellings that differ only in case or accents are one sector.
	spellings := map[string]string{}
	for _, firm := range firms {
		key := words.Fold(firm.Sector)
		spellings[key] = cmp.Or(spellings[key], firm.Sector)
		x.sectors[firm.Entity] = spellings[key]
	}
	return err
}

// unclassified is the sector of a firm that has none, where others have.
const unclassified = "unclassified"

func (x *sample) sector(r *row) string { return cmp.Or(x.sectors[r.firm], unclassified) }

func (x *sample) hasSectors() bool {
	return len(x.sectors) > 0 && slices.ContainsFunc(x.rows, func(r row) bool { return x.sectors[r.firm] != "" })
}

func (x *sample) recordSample(out *result.Table) {
	read, open, from, to := len(x.rows), 0, calendar.Latest, calendar.Date("")
	for i := range x.rows {
		if r := &x.rows[i]; r.fitted() {
			from, to = min(from, r.date), max(to, r.date)
		} else {
			open++
		}
	}
	if !x.undated {
		out.Remark(sampleModel, catalog.System, "from", float64(result.DateNumber(from)), "the first date fitted, as yyyymmdd")
		out.Remark(sampleModel, catalog.System, "to", float64(result.DateNumber(to)), "the last date fitted, as yyyymmdd")
	}
	for _, c := range x.dropped {
		read += c.n
	}
	out.Statistic(sampleModel, catalog.System, "rows_read", float64(read))
	// A few faulty statements are usual; the loss of most points to an item that was not loaded.
	if 2*len(x.rows) < read {
		out.Notice("most of the %s cannot be used%s", words.Count(read, "row"), x.droppedClause())
	}
	for _, c := range x.dropped {
		out.Remark(sampleModel, catalog.System, "dropped."+c.term, float64(c.n), "rows "+c.phrase)
	}
	out.Remark(sampleModel, catalog.System, "rows_open", float64(open), "rows that have a probability but no known outcome, and are not fitted")
	for _, c := range x.counts {
		out.Remark(sampleModel, catalog.System, c.term, float64(c.n), c.phrase)
	}
}

func (r *row) addNote(note string) { r.note = strings.TrimPrefix(r.note+"; "+note, "; ") }

func (x *sample) checkRows() error {
	if len(x.rows) == 0 {
		return analysis.Skip("no_rows", "there is no usable row%s", x.droppedClause())
	}
	return nil
}

// droppedClause ends a message with the rows that were dropped.
func (x *sample) droppedClause() string {
	var reasons []string
	for _, c := range x.dropped {
		reasons = append(reasons, words.Count(c.n, "row")+" "+c.phrase)
	}
	if len(reasons) == 0 {
		return ""
	}
	return " (dropped: " + strings.Join(reasons, "; ") + x.hint + ")"
}
