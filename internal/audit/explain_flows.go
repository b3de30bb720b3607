package audit

import (
	"context"
	"fmt"
	"math"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
)

// flowAmount is a flow for one period or for twelve months.
type flowAmount struct {
	Entity string
	Date   calendar.Date
	Value  snapshot.Number
	Basis  catalog.Basis
	Step   int // the months from one report to the next
	view   result.FlowView
}

func (a flowAmount) describe(item catalog.Item) string {
	value := "missing"
	if a.Value.Known() {
		value = plain(float64(a.Value))
	}
	span := "twelve months"
	if a.view == result.OnePeriod {
		span = map[int]string{1: "month", 3: "quarter", 6: "half-year", 12: "year"}[a.Step]
	}
	return fmt.Sprintf("%s of %s for the %s to %s = %s", item, a.Entity, span, a.Date, value)
}

func (e *explainer) readFlow(ctx context.Context, item catalog.Item, view result.FlowView, at point) (flowAmount, error) {
	column := "trailing_12m"
	if view == result.OnePeriod {
		column = "period_value"
	}
	var rows []flowAmount
	err := e.from.Select(ctx, &rows, `
		SELECT entity, date, `+column+` AS value, basis, period_months AS step FROM flows
		WHERE entity = ? AND item = ? AND date BETWEEN ? AND ?`, at.Entity, item.String(), string(at.Date.MonthStart(0)), string(at.Date.MonthEnd(0)))
	if len(rows) == 0 {
		rows = []flowAmount{{Entity: at.Entity, Date: at.Date, Value: snapshot.Number(math.NaN()), Step: 1}}
	}
	rows[0].view = view
	return rows[0], err
}

// flowTerm is a reported figure that enters an amount: that of so many months before, added or taken away.
type flowTerm struct {
	back int
	sign string
}

// terms lists the reported figures that the view flows makes the amount of.
func (a flowAmount) terms() []flowTerm {
	month := a.Date.Month()
	terms := []flowTerm{{0, "+ "}}
	sinceRestart := month
	if a.Basis == catalog.HalfYear {
		sinceRestart = (month-1)%6 + 1
	}
	switch {
	case a.Basis == catalog.Annual, a.view == result.OnePeriod && (a.Basis == catalog.Period || a.Step == sinceRestart):
	case a.view == result.OnePeriod:
		terms = append(terms, flowTerm{a.Step, "- "})
	case a.Basis == catalog.Period:
		for back := a.Step; back < 12; back += a.Step {
			terms = append(terms, flowTerm{back, "+ "})
		}
	default:
		// Each earlier cumulation that ends within the twelve months counts whole, less what of the first lies before them.
		length := map[catalog.Basis]int{catalog.YearToDate: 12, catalog.HalfYear: 6}[a.Basis]
		for back := sinceRestart; back < 12 && length > 0; back += length {
			terms = append(terms, flowTerm{back, "+ "})
		}
		if sinceRestart != length {
			terms = append(terms, flowTerm{12, "- "})
		}
	}
	return terms
}

var basisWords = map[catalog.Basis]string{
	catalog.YearToDate: "cumulated since January",
	catalog.HalfYear:   "cumulated since January or July",
	catalog.Period:     "for each period alone",
	catalog.Annual:     "for the last twelve months",
}

// flow prints an amount with the reported figures that it is made of.
func (e *explainer) flow(ctx context.Context, p page, item catalog.Item, view result.FlowView, at point) error {
	amount, err := e.readFlow(ctx, item, view, at)
	if err != nil {
		return err
	}
	if !e.firstTime(item, view, at.Entity, at.Date) {
		p.line("%s, as above", amount.describe(item))
		return nil
	}
	p.line("%s", amount.describe(item))
	p = p.indented()
	p.line("Reported %s", basisWords[amount.Basis])
	for _, term := range amount.terms() {
		month := result.InMonth(item.String(), at.Entity, amount.Date.MonthEnd(-term.back), result.AsReported)
		points, err := e.points(ctx, month)
		if err == nil && len(points) > 0 {
			err = e.figure(ctx, p, term.sign, item, points[0])
		}
		if err != nil {
			return err
		}
		if len(points) == 0 {
			p.line("%s%s: none", term.sign, describeInput(month))
		}
	}
	return nil
}
