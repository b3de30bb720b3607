package result

import (
	"time"

	"atalaya/internal/calendar"
)

// Scope is what a run may read.
type Scope struct {
	Loads []int64
	Until calendar.Date // nothing dated later is read; empty for no limit
}

// Run is the record of one computation. With its loads, it is all that is needed to repeat it.
type Run struct {
	ID     int64
	Label  string
	Period calendar.Date
	Scope
	AsOf      calendar.Date
	Seed      int64
	Settings  string            // TOML, with the defaults filled in
	Files     map[string][]byte // the files that the settings name, by that name
	Program   string
	CreatedAt time.Time
	Outcomes  []Outcome // of the analyses attempted, in order
}

// Outcome says whether an analysis ran and, if not, why.
type Outcome struct {
	Analysis string
	Method   int    // the version of its method
	Cause    string // a key for the bulletin's messages; empty if it ran
	Missing  string // the inputs it lacked: commas between needs, bars between alternatives
	Reason   string // an English sentence
}

// CauseMissingInputs is the cause of a skip for want of the inputs in Outcome.Missing.
const CauseMissingInputs = "missing_inputs"

// Ran reports whether the analysis gave results.
func (o Outcome) Ran() bool { return o.Cause == "" }

// Output is an analysis's table. That of one that did not run has no rows,
// and serves to list its indicators.
type Output struct {
	Analysis string
	*Table
}
