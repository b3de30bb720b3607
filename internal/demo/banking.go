package demo

import (
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

// The months that restatingBank misreported, and the day it corrected them.
const (
	misreportedFrom calendar.Date = "2025-04-30"
	restatedOn      calendar.Date = "2025-12-10"
)

// bankingInputs adds what a supervisor publishes: banks, statements, events and rates.
func bankingInputs(e *economy, in *inputs) {
	banks, events := newTable("entity", "name", "kind"), newTable("entity", "date", "event")
	for _, b := range e.banks {
		banks.add(b.code, b.name, string(catalog.Bank))
		if b.closed != "" {
			events.add(b.code, string(b.closed), string(b.ending))
		}
	}
	in.add("banks", banks, record.Options{})
	in.add("bank-events", events, record.Options{})

	columns := []string{"entity", "date"}
	for _, item := range bankItems() {
		columns = append(columns, item.String())
	}
	published, restated := newTable(columns...), newTable(columns...)
	for _, b := range e.banks {
		for _, s := range b.statements {
			if b.code == restatingBank && s.date >= misreportedFrom && s.date <= previousQuarter {
				restated.add(s.row(b.code)...)
				s = s.flattered()
			}
			published.add(s.row(b.code)...)
		}
	}
	in.add("bank-statements", published, record.Options{})
	in.add("bank-restatement", restated, record.Options{Vintage: string(restatedOn)})

	in.add("repo-rate", e.rateTable(repoRate), record.Options{Item: catalog.RepoRate.String()})
	in.add("risk-free-rate", e.rateTable(riskFreeRate), record.Options{Item: catalog.RiskFreeRate.String()})
}

// bankItems lists the items of a bank's statement.
func bankItems() []catalog.Item {
	items := []catalog.Item{catalog.TotalAssets, catalog.TotalLiabilities, catalog.Equity}
	for item := range catalog.ItemCount {
		if slices.Contains([]catalog.Class{catalog.BankAsset, catalog.BankFunding, catalog.Flow}, item.Describe().Class) {
			items = append(items, item)
		}
	}
	return items
}

func (s statement) row(code string) []string {
	row := []string{code, string(s.date)}
	for _, item := range bankItems() {
		row = append(row, number(s.items[item], 0))
	}
	return row
}

// flattered returns the statement with a growing share of its bad loans, and of their provisions, left out.
func (s statement) flattered() statement {
	hidden := 0.05 * float64(1+s.date.Months()-misreportedFrom.Months())
	x := &s.items
	spared := thousands(0.6 * hidden * x[catalog.Provisions])
	gain := thousands(afterTax(x[catalog.PretaxIncome]+spared) - x[catalog.NetIncome])
	x[catalog.NPL] -= thousands(hidden * x[catalog.NPL])
	x[catalog.Provisions] -= spared
	x[catalog.TotalAssets] += spared
	x[catalog.PretaxIncome] += spared
	x[catalog.TotalLiabilities] += spared - gain // the tax
	for _, item := range []catalog.Item{catalog.NetIncome, catalog.Equity, catalog.RegulatoryCapital} {
		x[item] += gain
	}
	return s
}

// rateTable gives a rate at each month's end, from the eve of the first month.
func (e *economy) rateTable(rate func(calendar.Date) float64) *table {
	t := newTable("date", "rate")
	for _, date := range slices.Concat([]calendar.Date{firstMonth.MonthEnd(-1)}, e.months) {
		t.add(string(date), number(rate(date), 4))
	}
	return t
}
