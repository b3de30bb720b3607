//go:build linux

package main

import (
	"fmt"
	"io"
	"math/rand/v2"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
)

// shares gives each of thirty items its usual size against total assets. Those of flows are for one quarter.
var shares = []struct {
	item  catalog.Item
	share float64
}{
	{catalog.TotalAssets, 1}, {catalog.TotalLiabilities, 0.9}, {catalog.Equity, 0.1}, {catalog.GrossLoans, 0.6},
	{catalog.CommercialLoans, 0.3}, {catalog.ConsumerLoans, 0.1}, {catalog.MortgageLoans, 0.15}, {catalog.NPL, 0.02},
	{catalog.Provisions, 0.025}, {catalog.ForeclosedAssets, 0.001}, {catalog.Cash, 0.08}, {catalog.Reserves, 0.05},
	{catalog.LiquidAssets, 0.2}, {catalog.FXLoans, 0.1}, {catalog.RiskWeightedAssets, 0.7}, {catalog.Deposits, 0.65},
	{catalog.DemandDeposits, 0.25}, {catalog.TimeDeposits, 0.3}, {catalog.FXDeposits, 0.1}, {catalog.Borrowings, 0.1},
	{catalog.DebtSecurities, 0.05}, {catalog.InterbankBorrowing, 0.01}, {catalog.ForeignBorrowing, 0.03},
	{catalog.CallableLiabilities, 0.8}, {catalog.RegulatoryCapital, 0.1}, {catalog.InterestExpense, 0.005},
	{catalog.FinancialMargin, 0.01}, {catalog.NonfinancialIncome, 0.002}, {catalog.AdminExpenses, 0.006}, {catalog.NetIncome, 0.003},
}

// writeHistory writes a synthetic long CSV of banks' quarterly statements, from quarter first to quarter last of the century.
func (b *bench) writeHistory(name string, banks, first, last int) error {
	return b.write(name, func(w io.Writer) {
		fmt.Fprintln(w, "entity,date,item,value")
		for quarter := first; quarter <= last; quarter++ {
			random, date := rand.New(rand.NewPCG(1, uint64(quarter))), calendar.EndOfMonth(2000, 3*quarter)
			for bank := range banks {
				assets := 1e11 / float64(bank+10) * (1 + 0.01*float64(quarter))
				for i, s := range shares {
					value := assets * s.share
					if i > 2 { // the first three must balance
						value *= 0.9 + 0.2*random.Float64()
					}
					if s.item.IsFlow() {
						value *= float64(date.Month() / 3)
					}
					fmt.Fprintf(w, "S%05d,%s,%s,%.2f\n", bank, date, s.item, value)
				}
			}
		}
	})
}

// loading times whole commands, each from an empty database.
func loading(b *bench) error {
	if err := b.writeHistory("long.csv", 667, 1, 100); err != nil {
		return err
	}
	defer b.remove("long.csv")
	load := func(name string, args ...string) (outcome, error) {
		o, err := b.fastest(func() (outcome, error) {
			b.remove("load.db")
			p, err := b.execute(name, args...)
			return outcome{Seconds: p.seconds}, err
		})
		if err == nil {
			o.Answer, err = b.numbers("load.db", "SELECT count(*), sum(value) FROM statements")
		}
		return o, err
	}
	const (
		work  = "Load a long CSV of 2 million figures"
		keyed = "CREATE TABLE statements (entity TEXT, date TEXT, item TEXT, value REAL, PRIMARY KEY (entity, date, item)) WITHOUT ROWID"
	)
	ours, err := load(b.program, "load", "--db", "load.db", "long.csv")
	if err != nil {
		return err
	}
	shell, err := load("sqlite3", "load.db", keyed, ".import --csv --skip 1 long.csv statements")
	if err != nil {
		return err
	}
	if err := compare(work, "sqlite3 `.import`", ours, shell, 1e-9); err != nil {
		return err
	}
	pandas, err := load(b.python, "scripts/load.py", "long.csv", "load.db", keyed)
	if err != nil {
		return err
	}
	return compare(work, "pandas", ours, pandas, 1e-9)
}
