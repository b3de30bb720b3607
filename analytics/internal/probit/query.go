package probit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"atalaya/analytics/gee"
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/distress"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// maxQueryTerms bounds the work of a fit, which grows with the square of the terms.
const maxQueryTerms = 200

// queryReader builds the sample from the user's SELECT.
type queryReader struct {
	*sample
	names  []string // of the terms
	fields []any    // where each column is scanned to

	entity, date, y text
	terms           []text
}

// text scans any value, so that a fault can be reported with its row and column.
type text struct {
	number float64 // NaN if it is NULL or no number
	value  any
}

func (t *text) Scan(value any) error {
	t.value = value
	if (*snapshot.Number)(&t.number).Scan(value) != nil {
		t.number = math.NaN()
	}
	return nil
}

func (t *text) String() string {
	if whole, ok := t.value.(float64); ok {
		return strconv.FormatFloat(whole, 'f', -1, 64)
	}
	return fmt.Sprint(t.value)
}

// fromQuery reads the sample. A fault in the query is one in the settings, and stops the run.
func fromQuery(ctx context.Context, in analysis.Input, s Settings, out *result.Table) (*sample, error) {
	r := queryReader{sample: &sample{}}
	if err := in.EachOfUser(ctx, r.add, s.Query); err != nil {
		return nil, fmt.Errorf("setting probit.query: %w", err)
	}
	if err := r.checkRows(); err != nil {
		return nil, err
	}
	r.sort()
	for i := 1; i < len(r.rows); i++ {
		if a, b := &r.rows[i-1], &r.rows[i]; a.firm == b.firm && a.date == b.date {
			return nil, fmt.Errorf("setting probit.query: it gives two rows for %s on %s; give one for each entity and date", a.firm, a.date)
		}
	}
	for j, name := range r.names {
		factor := name
		if slices.ContainsFunc(r.rows, func(x row) bool { return x.values[j] != 0 && x.values[j] != 1 }) {
			factor = ""
		}
		r.addTerm(name, factor, func(of *row) float64 { return of.values[j] })
		r.recordMeans(false, out)
	}
	if err := r.readSectors(ctx, in); err != nil {
		return nil, err
	}
	return r.sample, r.readDebts(ctx, in)
}

func (r *queryReader) readHeader(line snapshot.Row) error {
	columns, err := line.Columns()
	if err != nil {
		return err
	}
	if len(columns) > maxQueryTerms+3 {
		return fmt.Errorf("it has %d columns, and the limit is %d terms", len(columns), maxQueryTerms)
	}
	keys := map[string]*text{"entity": &r.entity, "date": &r.date, "y": &r.y}
	r.terms = make([]text, len(columns))
	for i, name := range columns {
		lower := strings.ToLower(name)
		switch {
		case slices.ContainsFunc(columns[:i], func(earlier string) bool { return strings.EqualFold(earlier, name) }):
			return fmt.Errorf("it has two columns named %s; rename one with AS", name)
		case lower == gee.Intercept:
			return errors.New("an intercept is always added; remove that column")
		case slices.Contains(statistics, lower):
			return fmt.Errorf("%s is the name of one of the model's statistics; rename that column with AS", name)
		case keys[lower] != nil:
			r.fields = append(r.fields, keys[lower])
			delete(keys, lower)
		default:
			r.fields, r.names = append(r.fields, &r.terms[len(r.names)]), append(r.names, name)
		}
	}
	for _, key := range []string{"entity", "date", "y"} {
		if keys[key] != nil {
			return fmt.Errorf("it has no column %s; select entity, date, y and a column for each term, naming them with AS", key)
		}
	}
	return nil
}

func (r *queryReader) add(line snapshot.Row) error {
	if r.fields == nil {
		if err := r.readHeader(line); err != nil {
			return err
		}
	}
	if err := line.Scan(r.fields...); err != nil {
		return err
	}
	if r.entity.value == nil || r.date.value == nil {
		return errors.New("a row has NULL for its entity or date")
	}
	next := row{firm: r.entity.String(), debt: snapshot.Number(math.NaN()), values: make([]float64, len(r.names))}
	if next.firm == catalog.System {
		return fmt.Errorf("%s stands for all firms, and cannot be one of them", catalog.System)
	}
	var err error
	if next.date, err = r.readDate(); err != nil {
		return fmt.Errorf("the date of %s: %w", next.firm, err)
	}
	switch {
	case r.y.value == nil:
		next.outcome = distress.Open
	case r.y.number == 1:
		next.outcome = distress.Fails
	case r.y.number != 0:
		return fmt.Errorf("y is %q for %s on %s, and must be the number 0 or 1, or NULL where it is not known", &r.y, next.firm, &r.date)
	}
	for j, name := range r.names {
		switch term := &r.terms[j]; {
		case term.value == nil:
			r.drop("missing."+name, "where "+name+" is NULL")
			return nil
		case math.IsNaN(term.number) || math.IsInf(term.number, 0):
			return fmt.Errorf("%s is %q for %s on %s, and must be a finite number; for a category, select a column of 0 and 1 for each level but one", name, term, next.firm, &r.date)
		}
		next.values[j] = r.terms[j].number
	}
	r.rows = append(r.rows, next)
	return nil
}

// readDate takes a day, a period or a year. A number below 1000, such as the
// year 72, orders and spaces the rows but does not say when they are.
func (r *queryReader) readDate() (calendar.Date, error) {
	if n := r.date.number; n >= 0 && n < 1000 && n == math.Trunc(n) {
		r.undated = true
		return calendar.EndOfMonth(int(n), 12), nil
	}
	_, last, err := calendar.ParsePeriod(r.date.String())
	return last, err
}

// readDebts gives each row the financial_debt of its month's statement, if there is one.
func (x *sample) readDebts(ctx context.Context, from snapshot.Reader) error {
	var wanted row
	return from.Each(ctx, func(line snapshot.Row) error {
		if err := line.Scan(&wanted.firm, (*string)(&wanted.date), &wanted.debt); err != nil {
			return err
		}
		i, _ := slices.BinarySearchFunc(x.rows, wanted, byFirmAndDate)
		for ; i < len(x.rows) && x.rows[i].firm == wanted.firm && x.rows[i].date.Months() == wanted.date.Months(); i++ {
			x.rows[i].debt = wanted.debt
		}
		return nil
	}, "SELECT entity, substr(date, 1, 8) || '01', financial_debt FROM monthly WHERE financial_debt IS NOT NULL")
}
