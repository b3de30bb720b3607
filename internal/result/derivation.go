package result

import "atalaya/internal/calendar"

// Key names one value of an indicator.
type Key struct {
	Indicator, Entity string
	Date              calendar.Date
}

// Derivation is an analysis's account of how it computes one value.
type Derivation struct {
	Formula  string
	Settings []string // the keys that bear on it, such as "merton.window"
	Inputs   []Input
	Models   []Model
}

// EveryEntity stands, as an Input's entity, for all those of its Kind.
const EveryEntity = "*"

// Input selects the figures or indicator values that a formula reads: those
// of one entity dated From to To or, if Last is positive, the last so many of them.
type Input struct {
	Item      string // an item's name, or
	Indicator string // an indicator's name
	Entity    string
	Kind      string        // with EveryEntity
	From, To  calendar.Date // an empty From sets no limit
	Last      int
	Flow      FlowView
}

// FlowView says which amount of a flow a formula reads.
type FlowView int

// The amounts of a flow.
const (
	AsReported FlowView = iota
	OnePeriod
	Trailing12
)

// Model selects the estimates that a formula uses. An empty field selects all.
type Model struct {
	Name, Entity, TermPrefix string
}

// InMonth selects an entity's last figure for an item in the month of date.
func InMonth(item, entity string, date calendar.Date, flow FlowView) Input {
	return Input{Item: item, Entity: entity, From: date.MonthStart(0), To: date, Last: 1, Flow: flow}
}

// OnDate selects one value of an indicator.
func OnDate(indicator, entity string, date calendar.Date) Input {
	return Input{Indicator: indicator, Entity: entity, From: date, To: date}
}

// OfEvery widens an input to every entity of a kind.
func (i Input) OfEvery(kind string) Input {
	i.Entity, i.Kind = EveryEntity, kind
	return i
}
