// Package quality looks for figures that are wrong or doubtful.
package quality

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/snapshot"
)

// Finding is one fault of one entity. One that recurs is given once, at its
// latest date, or the latest at which it is an error.
type Finding struct {
	Entity string
	Date   calendar.Date
	Item   string
	Grave  bool // an error, as against a warning
	Detail string
	First  calendar.Date // the first date that has the fault
	Dates  int           // and how many do
}

// Grade returns "error" or "warning".
func (f Finding) Grade() string {
	if f.Grave {
		return "error"
	}
	return "warning"
}

// Result is what one check found: errors first, and then the latest first.
type Result struct {
	Check
	Findings []Finding
}

// Options narrow a review.
type Options struct {
	From       calendar.Date // leave out findings dated earlier
	EveryDate  bool          // give a recurring fault once for each date
	OnProgress func(step string)
}

// NeedFigures refuses a snapshot with no figure from a date on, so that a
// quarter that was never loaded does not pass for a clean one.
func NeedFigures(ctx context.Context, from snapshot.Reader, since calendar.Date) error {
	var found bool
	if err := from.Get(ctx, &found, "SELECT EXISTS (SELECT 1 FROM panel WHERE date >= ?)", string(since)); err != nil || found {
		return err
	}
	return errors.New("there is no figure to check in that period; load its files, or change --from or --period")
}

// Review runs every check on a snapshot.
func Review(ctx context.Context, from snapshot.Reader, options Options) ([]Result, error) {
	results := make([]Result, len(Checks))
	for i, check := range Checks {
		if options.OnProgress != nil {
			options.OnProgress("Checking " + check.Name)
		}
		findings, err := check.run(ctx, from, options)
		if err != nil {
			return nil, fmt.Errorf("check %s: %w", check.Name, err)
		}
		results[i] = Result{check, findings}
	}
	return results, nil
}

func (c Check) run(ctx context.Context, from snapshot.Reader, options Options) ([]Finding, error) {
	query, err := c.query()
	if err != nil {
		return nil, err
	}
	var findings []Finding
	places := map[[2]string]int{}
	err = from.Each(ctx, func(row snapshot.Row) error {
		f := Finding{Dates: 1}
		if err := row.Scan(&f.Entity, &f.Date, &f.Item, &f.Grave, &f.Detail); err != nil || f.Date < options.From {
			return err
		}
		f.First = f.Date
		key := [2]string{f.Entity, f.Item}
		if i, seen := places[key]; seen && !options.EveryDate {
			findings[i] = merge(findings[i], f)
		} else {
			places[key] = len(findings)
			findings = append(findings, f)
		}
		return nil
	}, query)
	slices.SortFunc(findings, byUrgency)
	return findings, err
}

func merge(a, b Finding) Finding {
	if byUrgency(b, a) < 0 {
		a, b = b, a
	}
	a.First, a.Dates = min(a.First, b.First), a.Dates+b.Dates
	return a
}

func byUrgency(a, b Finding) int {
	return cmp.Or(cmp.Compare(a.Grade(), b.Grade()), cmp.Compare(b.Date, a.Date), cmp.Compare(a.Entity, b.Entity), cmp.Compare(a.Detail, b.Detail))
}

// Tally counts the errors and warnings.
func Tally(results ...Result) (grave, warnings int) {
	for _, r := range results {
		for _, f := range r.Findings {
			if f.Grave {
				grave++
			} else {
				warnings++
			}
		}
	}
	return grave, warnings
}
