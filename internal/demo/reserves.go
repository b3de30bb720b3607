package demo

import (
	"fmt"
	"math"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

const (
	firstPlacement calendar.Date = "2022-09-30"
	// reservesTotal is all the central bank's reserves, of which the counterparties hold about a third.
	reservesTotal           = 240e9
	counterpartyCorrelation = 0.5
)

// counterparties are the foreign banks that hold reserves. All the names are invented.
var counterparties = []struct {
	code, name, rating, shortRating string
	share                           float64 // of reserves
	volatility                      float64 // of its assets
	distance                        curve   // to default, at fair value
}{
	{"C01", "Norvhavn Bank", "AA-", "F1+", 0.062, 0.020, curve{{2023, 4.6}}},
	{"C02", "Banque Aurelmont", "Aa3", "P-1", 0.054, 0.022, curve{{2024.5, 4.2}, {2026, 3.4}}},
	{"C03", "Kestrelwick Trust", "A+", "A-1", 0.047, 0.024, curve{{2024.5, 3.9}, {2026, 3}}},
	{"C04", "Hoshimine Bank", "A1", "P-1", 0.041, 0.018, curve{{2023, 3.3}, {2025, 3.7}}},
	{"C05", "Eichwalder Kreditbank", "A", "F1", 0.038, 0.021, curve{{2023.2, 2.7}, {2024.3, 3.3}, {2026, 2.4}}},
	{"C06", "Maplethorne Bank", "AA", "A-1+", 0.034, 0.023, curve{{2023, 4.9}}},
	{"C07", "Banca Vellorana", "BBB+", "F2", 0.027, 0.026, curve{{2024.3, 3.2}, {2026, 1.3}}},
	{"C08", "Southerlane Banking", "A2", "P-1", 0.022, 0.025, curve{{2024.5, 3.6}, {2026, 2.8}}},
}

// placeReserves adds the counterparties, with their quotes, debts and exposures.
func (m *market) placeReserves(in *inputs) {
	names := newTable("entity", "name", "kind", "rating", "short_rating")
	quarters := newTable("entity", "date", catalog.ShortTermDebt.String(), catalog.LongTermDebt.String(), catalog.Exposure.String())
	days := weekdays(firstPlacement)
	common := commonShocks("world market", len(days))
	for _, c := range counterparties {
		names.add(c.code, c.name, string(catalog.Counterparty), c.rating, c.shortRating)
		i := &issuer{code: c.code, cds: true, correlation: counterpartyCorrelation, random: stream("shares of " + c.code)}
		debt := func(date calendar.Date) float64 {
			return 1e14 * c.share * math.Exp(0.03*float64(date.Days()-firstPlacement.Days())/365)
		}
		var placed drift
		for date := firstPlacement; date <= lastMonth; date = date.MonthEnd(3) {
			// The default point counts 0.6 of long-term debt.
			quarters.add(c.code, string(date), number(thousands(0.7*debt(date)), 0), number(thousands(0.5*debt(date)), 0),
				number(thousands(c.share*reservesTotal*placed.next(i.random, 0.7, 0.08)), 0))
		}
		for t, date := range days {
			m.quote(i, standing{date: date, debt: debt(date), cushion: c.distance.at(date) * c.volatility, volatility: c.volatility, premium: 35}, common[t])
		}
	}
	in.add("counterparties", names, record.Options{})
	in.add("counterparty-positions", quarters, record.Options{Kind: string(catalog.Counterparty)})
	in.set(fmt.Sprintf("[credit_var]\nreserves_total = %.1f\nloss_limit = 0.02\ndraws = 200000", reservesTotal))
}
