// Package distress turns the list of events into outcomes, for the probit and the backtest alike.
package distress

import (
	"context"
	"database/sql"
	_ "embed" // for the queries
	"fmt"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/snapshot"
)

var (
	//go:embed events.sql
	eventsSQL string
	//go:embed until.sql
	untilSQL string
)

// Record says when entities of one kind fell into distress.
type Record struct {
	First map[string]calendar.Date // each one's first distress event
	Until calendar.Date            // the last day that the record covers
	// lastMonth is the last month that it covers to the end.
	lastMonth int
}

// CheckUntil checks the value of an events_until setting.
func CheckUntil(key, period string) error {
	if _, _, err := calendar.ParsePeriod(period); period != "" && err != nil {
		return fmt.Errorf("setting %s: %w", key, err)
	}
	return nil
}

// Read reads the record. The period until, if not empty, is how far the list of events is complete.
func Read(ctx context.Context, from snapshot.Reader, kind catalog.Kind, until string) (Record, error) {
	var events []struct {
		Entity string
		Date   calendar.Date
	}
	r := Record{First: map[string]calendar.Date{}}
	if err := from.Select(ctx, &events, eventsSQL, sql.Named("kind", string(kind))); err != nil {
		return r, err
	}
	for _, event := range events {
		r.First[event.Entity] = event.Date
	}
	_, stated, _ := calendar.ParsePeriod(until)
	if err := from.Get(ctx, &r.Until, untilSQL, sql.Named("kind", string(kind)), sql.Named("until", string(stated))); err != nil || r.Until == "" {
		return r, err
	}
	// Figures of a month's last working day, which may be its 28th, stand for the whole month.
	r.lastMonth = r.Until.AddDays(4).Months() - 1
	return r, nil
}

// Outcome is what follows a date.
type Outcome int8

// The outcomes.
const (
	Sound  Outcome = iota // no event within the horizon
	Fails                 // an event within the horizon
	Open                  // the horizon runs past the record
	Passed                // the event is on or before the date
)

// Month returns the month of an entity's first event, as Date.Months gives it, or 0 if it had none.
func (r Record) Month(entity string) int {
	if date, ok := r.First[entity]; ok {
		return date.Months()
	}
	return 0
}

// Covers reports whether the record tells of the whole of a month.
func (r Record) Covers(month int) bool { return month <= r.lastMonth }

// Within says what follows the end of a month within a horizon, for an entity
// whose event fell in the month that Month gives. A horizon that is open counts
// as open even if the event has come: else recent dates would hold failures only.
func (r Record) Within(event, month, horizon int) Outcome {
	switch {
	case event != 0 && event <= month:
		return Passed
	case !r.Covers(month + horizon):
		return Open
	case event != 0 && event <= month+horizon:
		return Fails
	}
	return Sound
}
