package demo

import (
	"fmt"
	"math"
	"math/rand/v2"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

// failureProbit holds the true coefficients by which a firm fails in the year
// after a statement, under the names of the probit's terms. Manufacturing is the base.
var failureProbit = map[string]float64{
	"intercept": -1.85, "leverage": 0.25, "roe": -1.3, "acid_test": -0.35, "negative_equity": 1.1,
	"sector.Construcción": 0.45, "sector.Comercio": 0.1, "sector.Agro": 0.2, "sector.Transporte": 0, "sector.Servicios": -0.25,
}

// sector is a line of business. Its firms are replaced as they fail.
type sector struct {
	name, trade string  // trade begins its firms' names
	firms       int     // at any one time
	debt        float64 // the usual share of liabilities that bears interest
	cyclical    float64 // how hard the cycle hits it
}

var sectors = []sector{
	{"Manufactura", "Industrias", 125, 0.5, 1},
	{"Comercio", "Comercial", 95, 0.42, 0.9},
	{"Servicios", "Servicios", 85, 0.4, 0.6},
	{"Construcción", "Constructora", 60, 0.6, 1.6},
	{"Agro", "Agrícola", 45, 0.5, 0.7},
	{"Transporte", "Transportes", 40, 0.58, 1.1},
}

var firmItems = []catalog.Item{
	catalog.TotalAssets, catalog.Equity, catalog.CurrentAssets, catalog.Inventories, catalog.CurrentLiabilities,
	catalog.FinancialDebt, catalog.Revenue, catalog.InterestExpense, catalog.NetIncome,
}

// companyInputs adds firms' yearly statements, from the eve of the banks' first month, and their failures.
func companyInputs(_ *economy, in *inputs) {
	firms, events, statements := newTable("entity", "name", "kind", "sector"), newTable("entity", "date", "event"), newTable("entity", "date")
	for _, item := range firmItems {
		statements.columns = append(statements.columns, item.String())
	}
	random := stream("companies")
	for _, s := range sectors {
		for range s.firms {
			var f *firm
			for date := firstMonth.MonthEnd(-1); date <= lastMonth; date = date.MonthEnd(12) {
				if f == nil {
					f = newFirm(len(firms.rows), s, random)
					firms.add(f.code, f.name, string(catalog.Firm), s.name)
				}
				x := f.report(date, random)
				row := []string{f.code, string(date)}
				for _, item := range firmItems {
					row = append(row, number(x[item], 0))
				}
				statements.add(row...)
				if date < lastMonth && f.index(x)+random.NormFloat64() > 0 {
					ending := []catalog.Event{catalog.Restructuring, catalog.Liquidation}[random.IntN(2)]
					events.add(f.code, string(date.AddDays(1+random.IntN(364))), string(ending))
					f = nil
				}
			}
		}
	}
	options := record.Options{Kind: string(catalog.Firm)}
	in.add("firms", firms, record.Options{})
	in.add("firm-statements", statements, options)
	in.add("firm-events", events, options)
	in.set("[provisions]\nrecovery = 0.35")
}

type firm struct {
	sector
	code, name               string
	assets, solvency, acid   float64 // their levels in calm years
	health, liquidity, sales drift
}

func newFirm(n int, s sector, random *rand.Rand) *firm {
	// Three syllables, chosen by the firm's number, make a word that no other firm has.
	first := []string{"Al", "Bre", "Cor", "Dal", "Es", "Fen", "Gal", "Ir", "Lum", "Mor", "Nav"}
	second := []string{"va", "que", "zi", "bo", "ru", "te", "mi", "ña", "do"}
	third := []string{"rel", "xán", "lur", "dex", "nar", "vón", "zul", "mek", "tar", "riz"}
	return &firm{
		sector: s, code: fmt.Sprintf("F%03d", n+1),
		name:   s.trade + " " + first[n%len(first)] + second[n%len(second)] + third[n%len(third)],
		assets: 7e8 * math.Exp(random.NormFloat64()), solvency: 0.3 + 0.3*random.Float64(), acid: 1.15 * math.Exp(0.3*random.NormFloat64()),
	}
}

// report returns the firm's statement. The cycle works on failure only through the ratios.
func (f *firm) report(date calendar.Date, random *rand.Rand) map[catalog.Item]float64 {
	strain := f.cyclical * stress.at(date.MonthEnd(3))
	f.health.next(random, 0.6, 1)
	f.assets *= math.Exp(0.07 - 0.08*strain + 0.06*random.NormFloat64())
	solvency := min(f.solvency+0.11*f.health.log-0.1*strain, 0.85)
	// Thin equity is either made good by the owners or lost altogether.
	if solvency < 0.06 {
		solvency = min(solvency, 0) - 0.03
	} else {
		solvency = max(solvency, 0.15)
	}
	liabilities := f.assets * (1 - solvency)
	due := 0.4 * liabilities
	quick := min(due*f.acid*f.liquidity.next(random, 0.6, 0.25)*math.Exp(-0.25*strain), 0.75*f.assets)
	stocks := 0.14 * f.assets
	x := map[catalog.Item]float64{
		catalog.TotalAssets: f.assets, catalog.Equity: f.assets * solvency,
		catalog.CurrentAssets: quick + stocks, catalog.Inventories: stocks, catalog.CurrentLiabilities: due,
		catalog.FinancialDebt: f.debt * liabilities, catalog.InterestExpense: f.debt * liabilities * (repoRate(date) + 0.04),
		catalog.Revenue:   f.assets * f.sales.next(random, 0.9, 0.3),
		catalog.NetIncome: f.assets * (0.048 + 0.02*f.health.log - 0.05*strain + 0.03*random.NormFloat64()),
	}
	for item, amount := range x {
		x[item] = thousands(amount)
	}
	return x
}

// index is x'b of the true probit.
func (f *firm) index(x map[catalog.Item]float64) float64 {
	b := failureProbit
	index := b["intercept"] + b["sector."+f.sector.name] + b["acid_test"]*(x[catalog.CurrentAssets]-x[catalog.Inventories])/x[catalog.CurrentLiabilities]
	if x[catalog.Equity] <= 0 {
		return index + b["negative_equity"]
	}
	return index + (b["leverage"]*x[catalog.FinancialDebt]+b["roe"]*x[catalog.NetIncome])/x[catalog.Equity]
}
