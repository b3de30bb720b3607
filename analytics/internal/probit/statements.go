package probit

import (
	"context"
	"database/sql"
	_ "embed" // for the queries
	"fmt"
	"math"
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/distress"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
	"atalaya/internal/words"
)

var (
	//go:embed statements.sql
	statementsSQL string
	//go:embed loaded.sql
	loadedSQL string
)

// faults are the inconsistencies for which a statement is dropped. The first that holds is the one counted.
var faults = []struct{ term, condition, phrase string }{
	{"assets_not_positive", "total_assets <= 0", "whose total_assets is not positive"},
	{"current_over_total_assets", "current_assets > total_assets", "whose current_assets exceed total_assets"},
	{"negative_revenue", "revenue < 0", "with negative revenue"},
	{"negative_interest_expense", "interest_expense < 0", "with negative interest_expense"},
}

// statementsQuery selects the outcome, the debt, the number of any fault, and the two parts of each ratio.
func statementsQuery(chosen []ratio) string {
	var query strings.Builder
	query.WriteString("SELECT entity, date, distressed, financial_debt, CASE")
	for i, fault := range faults {
		fmt.Fprintf(&query, " WHEN %s THEN %d", fault.condition, i)
	}
	query.WriteString(" END")
	for _, r := range chosen {
		fmt.Fprintf(&query, ", %s, %s", r.numerator, r.denominator)
	}
	return query.String() + " FROM (" + statementsSQL + ")"
}

// statementReader builds the sample from firms' statements.
type statementReader struct {
	*sample
	Settings
	chosen []ratio
	events distress.Record
	loaded catalog.ItemSet
	// seen holds the firms with an event that have a statement, usable or not.
	seen map[string]bool
}

func fromStatements(ctx context.Context, in analysis.Input, s Settings, out *result.Table) (*sample, error) {
	events, err := distress.Read(ctx, in, catalog.Firm, s.EventsUntil)
	if err != nil {
		return nil, err
	}
	r := statementReader{sample: &sample{}, Settings: s, chosen: s.ratios(), events: events, seen: map[string]bool{}}
	if err := r.read(ctx, in); err != nil {
		return nil, err
	}
	if err := r.readSectors(ctx, in); err != nil {
		return nil, err
	}
	r.sort()
	r.dropShortHistories()
	r.countEvents()
	if err := r.checkOutcomes(); err != nil {
		return nil, err
	}
	r.recordQuartiles(r.chosen, out)
	r.addRatios(r.chosen, s.Winsorize, out)
	return r.sample, r.addDummies(s, out)
}

func (r *statementReader) read(ctx context.Context, from snapshot.Reader) error {
	var sets []struct {
		Items   catalog.ItemSet
		Partial bool
	}
	if err := from.Select(ctx, &sets, loadedSQL); err != nil {
		return err
	}
	yearly := true
	for _, set := range sets {
		r.loaded, yearly = r.loaded|set.Items, yearly && !set.Partial
	}
	args := []any{sql.Named("yearly", yearly)}
	for _, item := range []catalog.Item{catalog.ShortTermDebt, catalog.NetIncome, catalog.Revenue, catalog.InterestExpense} {
		args = append(args, sql.Named("has_"+item.String(), r.loaded.Has(item)))
	}

	var next row
	var distressed, fault snapshot.Number
	parts := make([]snapshot.Number, 2*len(r.chosen))
	fields := []any{&next.firm, (*string)(&next.date), &distressed, &next.debt, &fault}
	for i := range parts {
		fields = append(fields, &parts[i])
	}
	return from.Each(ctx, func(line snapshot.Row) error {
		if err := line.Scan(fields...); err != nil {
			return err
		}
		if distressed.Known() && distressed != 0 && distressed != 1 {
			return analysis.Skip("bad_outcome", "distressed is %v for %s on %s, and must be 0 or 1; load the statement again, corrected", distressed, next.firm, next.date)
		}
		r.add(next, distressed, fault, parts)
		return nil
	}, statementsQuery(r.chosen), args...)
}

// add keeps a statement, or counts why not.
func (r *statementReader) add(next row, distressed, fault snapshot.Number, parts []snapshot.Number) {
	if next.outcome = r.outcome(&next, distressed); next.outcome == distress.Passed {
		r.drop("after_event", "dated on or after the firm's event")
		return
	}
	if fault.Known() {
		r.drop(faults[int(fault)].term, faults[int(fault)].phrase)
		return
	}
	next.values = make([]float64, len(r.chosen))
	for j, term := range r.chosen {
		numerator, denominator := parts[2*j], parts[2*j+1]
		value := float64(numerator / denominator)
		switch {
		case term.overEquity() && denominator <= 0 && numerator.Known():
			value, next.insolvent = math.NaN(), true
		case math.IsNaN(value) || math.IsInf(value, 0) || denominator < 0 && term.denominator != workingCapital:
			r.drop("missing."+term.name, "without a value of "+term.name+", which is "+term.formula())
			if !numerator.Known() && next.date.Month() != 12 && slices.ContainsFunc(term.items(), catalog.Item.IsFlow) {
				r.hint = "; if fiscal years end in other months than December, load the statements with --flows annual"
			}
			return
		}
		next.values[j] = value
	}
	// Doubling copies far less than append's own growth does.
	if len(r.rows) == cap(r.rows) {
		r.rows = slices.Grow(r.rows, len(r.rows))
	}
	r.rows = append(r.rows, next)
}

func (r *statementReader) outcome(of *row, distressed snapshot.Number) distress.Outcome {
	event, month := r.events.Month(of.firm), of.date.Months()
	if event != 0 {
		r.seen[of.firm] = true
	}
	switch {
	case distressed == 1:
		return distress.Fails
	case distressed == 0:
		return distress.Sound
	case len(r.events.First) == 0:
		return distress.Open
	case r.Outcome == "within":
		return r.events.Within(event, month, r.Horizon)
	case event != 0 && event <= month && r.events.Covers(month):
		return distress.Fails
	case r.events.Covers(month):
		return distress.Sound
	}
	return distress.Open
}

func (r *statementReader) dropShortHistories() {
	if r.MinPeriods <= 1 {
		return
	}
	periods := map[string]int{}
	for i := range r.rows {
		periods[r.rows[i].firm]++
	}
	r.rows = slices.DeleteFunc(r.rows, func(x row) bool {
		short := periods[x.firm] < r.MinPeriods
		if short {
			r.drop("short_history", "of firms with fewer usable statements than probit.min_periods")
		}
		return short
	})
}

// countEvents says where the outcome comes from, and how much of the list of events bears on it.
func (r *statementReader) countEvents() {
	if r.loaded.Has(catalog.Distressed) {
		r.counts = append(r.counts, count{"outcome_loaded", "the outcome is the item distressed, where a statement has it", 1})
	}
	if len(r.events.First) > 0 {
		r.counts = append(r.counts,
			count{"event_firms", "firms with a distress event", len(r.events.First)},
			count{"event_firms_with_statements", "firms with a distress event and a statement", len(r.seen)},
			count{"events_until", "the last day that the list of events is taken to cover, as yyyymmdd", result.DateNumber(r.events.Until)})
	}
	usesShortDebt := slices.ContainsFunc(r.chosen, func(x ratio) bool { return x.numerator == catalog.ShortTermDebt.String() })
	if usesShortDebt && !r.loaded.Has(catalog.ShortTermDebt) {
		r.counts = append(r.counts, count{"short_debt_is_current_liabilities", "no firm has short_term_debt, so current_liabilities stand for it", 1})
	}
}

// checkOutcomes says why there is no failure to fit, if there is none.
func (r *statementReader) checkOutcomes() error {
	if err := r.checkRows(); err != nil {
		return err
	}
	switch {
	case !slices.ContainsFunc(r.rows, func(x row) bool { return x.fitted() }) && len(r.events.First) > 0:
		return analysis.Skip("open_horizon", "the outcome of every usable statement is still open, since events are known only up to %s; "+
			"load earlier statements, shorten probit.horizon_months, or set probit.events_until if the list of events is complete to a later date%s",
			r.events.Until, r.droppedClause())
	case slices.ContainsFunc(r.rows, func(x row) bool { return x.failed() }):
		return nil
	case len(r.events.First) == 0:
		return analysis.Skip("no_failure", "no usable statement has distressed = 1, so there is no failure to explain%s", r.droppedClause())
	}
	when := fmt.Sprintf("in the %s before its event whose horizon has closed", words.Count(r.Horizon, "month"))
	if r.Outcome == "status" {
		when = "from its event on"
	}
	return analysis.Skip("no_failure", "of %s with a distress event, %d can be matched to statements by code, and none has a usable statement %s%s",
		words.Count(len(r.events.First), "firm"), len(r.seen), when, r.droppedClause())
}
