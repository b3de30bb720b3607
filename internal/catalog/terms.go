// Package catalog is the product's vocabulary: the items, and the kinds of
// entity, flow and event. Its names are promised to users.
package catalog

// Entities that stand for no institution.
const (
	Economy = "ECONOMY" // holds the interest rates
	System  = "SYSTEM"  // holds results for the system as a whole
)

// Kind says what an entity is.
type Kind string

// The kinds of entity. KindEconomy belongs to the entity Economy alone.
const (
	Bank         Kind = "bank"
	Firm         Kind = "firm"
	Counterparty Kind = "counterparty"
	KindEconomy  Kind = "economy"
)

// Kinds lists the kinds that a user may give an entity.
var Kinds = []Kind{Bank, Firm, Counterparty}

// Basis says which months a reported flow covers.
type Basis string

// The bases of a flow.
const (
	YearToDate Basis = "ytd"       // cumulated since January
	HalfYear   Basis = "half-year" // cumulated since January or July
	Period     Basis = "period"    // this month or quarter alone
	Annual     Basis = "annual"    // the last twelve months
)

// Bases lists every basis.
var Bases = []Basis{YearToDate, HalfYear, Period, Annual}

// Event is something that happened to an entity. All but Merger are distress.
type Event string

// The events.
const (
	Failure       Event = "failure"
	Intervention  Event = "intervention"
	Liquidation   Event = "liquidation"
	Restructuring Event = "restructuring"
	Rescue        Event = "rescue"
	Merger        Event = "merger"
)

// Events lists every event.
var Events = []Event{Failure, Intervention, Liquidation, Restructuring, Rescue, Merger}

// Unit says how to read a value.
type Unit string

// The units of items and indicators.
const (
	Money       Unit = "money" // currency units, not thousands
	Fraction    Unit = "fraction"
	Multiple    Unit = "multiple"
	Score       Unit = "score"
	Index       Unit = "index"
	Deviations  Unit = "standard deviations"
	Months      Unit = "months"
	Flag        Unit = "0 or 1"
	Count       Unit = "count"
	Price       Unit = "money per share"
	BasisPoints Unit = "basis points"
)

// Direction says which way a value is riskier.
type Direction string

// The directions.
const (
	Higher  Direction = "higher"
	Lower   Direction = "lower"
	Neither Direction = "neither"
)

// Names returns the spellings of a list of terms, for messages and completion.
func Names[T ~string](terms []T) []string {
	names := make([]string, len(terms))
	for i, term := range terms {
		names[i] = string(term)
	}
	return names
}
