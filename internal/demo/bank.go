package demo

import (
	"math"
	"math/rand/v2"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
)

// statement is one bank's month. Flows are cumulated since January.
type statement struct {
	date  calendar.Date
	items [catalog.ItemCount]float64
}

// bank keeps double-entry books: assets follow the cycle, equity follows
// income, and liabilities fund the difference.
type bank struct {
	character
	statements []statement // one for each month from firstMonth until it closes

	books  [catalog.ItemCount]float64
	random *rand.Rand
	drifts [catalog.ItemCount]drift
}

const (
	trendGrowth  = 0.075 // of loans, a year
	writeOffRate = 0.03  // of bad loans, a month
	taxRate      = 0.28
	callable     = 0.955 // the share of liabilities that is deposits, borrowings and securities
)

func newBank(c character) *bank {
	b := &bank{character: c, random: stream("bank " + c.code)}
	b.books[catalog.GrossLoans] = 1e9 * c.size
	b.books[catalog.NPL] = c.npl * b.books[catalog.GrossLoans]
	b.books[catalog.Provisions] = 1.25 * b.books[catalog.NPL]
	b.books[catalog.TotalAssets] = (1.12 + c.liquid) * b.books[catalog.GrossLoans]
	b.books[catalog.Equity] = c.capital * b.books[catalog.TotalAssets]
	return b
}

func (b *bank) absorb(other *bank) {
	for _, item := range []catalog.Item{
		catalog.GrossLoans, catalog.NPL, catalog.Provisions, catalog.ForeclosedAssets, catalog.TotalAssets, catalog.Equity,
	} {
		b.books[item] += other.books[item]
	}
}

// wander returns this month's random factor for an item.
func (b *bank) wander(item catalog.Item, persistence, sd float64) float64 {
	return b.drifts[item].next(b.random, persistence, sd*b.noise)
}

// live keeps the books for one month.
func (b *bank) live(date calendar.Date) {
	losses := b.lend(date)
	b.invest(date)
	b.earn(date, losses)
	b.fund(date)
	for item, amount := range b.books {
		b.books[item] = thousands(amount)
	}
	if date >= firstMonth {
		b.statements = append(b.statements, statement{date, b.books})
	}
}

// lend moves the loan book, and returns the month's charge for bad loans.
func (b *bank) lend(date calendar.Date) (losses float64) {
	x := &b.books
	trouble := b.trouble.at(date)
	thin := max(0, 0.85-x[catalog.Equity]/x[catalog.TotalAssets]/b.capital)
	growth := trendGrowth + b.boldness*creditGrowth.at(date) - 0.15*thin - 0.2*b.run.at(date)
	loans := x[catalog.GrossLoans] * (1 + growth/12) * b.wander(catalog.GrossLoans, 0.5, 0.005)

	// Loans go bad some months after the economy turns, and provisions lag behind them.
	strain := b.boldness * stress.at(date.MonthEnd(-5))
	ratio := (b.npl+strain*(0.014+0.75*b.npl))*b.wander(catalog.NPL, 0.95, 0.1) + 0.2*trouble
	coverage := (0.5 + 0.85*math.Exp(-0.7*strain-3*trouble)) * b.wander(catalog.Provisions, 0.95, 0.05)
	writeOffs := writeOffRate * x[catalog.NPL]
	losses = coverage*ratio*loans - x[catalog.Provisions] + writeOffs

	x[catalog.GrossLoans], x[catalog.NPL], x[catalog.Provisions] = thousands(loans), ratio*loans, coverage*ratio*loans
	x[catalog.ForeclosedAssets] = 0.95*x[catalog.ForeclosedAssets] + 0.12*writeOffs*b.wander(catalog.ForeclosedAssets, 0.6, 0.4)
	x[catalog.ConsumerLoans] = thousands(loans * b.consumer * b.wander(catalog.ConsumerLoans, 0.99, 0.03))
	x[catalog.MortgageLoans] = thousands(loans * b.mortgage * b.wander(catalog.MortgageLoans, 0.99, 0.03))
	x[catalog.CommercialLoans] = x[catalog.GrossLoans] - x[catalog.ConsumerLoans] - x[catalog.MortgageLoans]
	x[catalog.FXLoans] = loans * b.fx * dollarisation.at(date) * b.wander(catalog.FXLoans, 0.98, 0.04)
	return losses
}

// dollarisation rises in the boom and with the crisis's devaluation, and recedes afterwards.
var dollarisation = curve{{2013, 0.95}, {2018.3, 1.05}, {2019.8, 1.18}, {2023.5, 0.88}, {2026, 0.93}}

func (b *bank) invest(date calendar.Date) {
	x := &b.books
	loans, run := x[catalog.GrossLoans], b.run.at(date)
	// Depositors move from the bold banks to the cautious ones.
	flight := 1 - stress.at(date)*(0.25*b.boldness-0.1)
	x[catalog.LiquidAssets] = loans * b.liquid * flight * (1 - run) * b.wander(catalog.LiquidAssets, 0.85, 0.07)
	x[catalog.Cash] = x[catalog.LiquidAssets] * min(0.9, 0.48*b.wander(catalog.Cash, 0.6, 0.07))
	// A bank in difficulty lives from hand to mouth, and its reserves swing.
	swing := 0.06 + 0.5*run + 0.2*b.trouble.at(date)
	x[catalog.Reserves] = x[catalog.Cash] * min(0.97, 0.7*b.wander(catalog.Reserves, 0, swing))

	bonds := 0.08 * loans * (1 - run) * b.wander(catalog.PublicSectorExposure, 0.97, 0.15)
	other := 0.05 * loans
	x[catalog.PublicSectorExposure] = bonds + 0.6*(x[catalog.LiquidAssets]-x[catalog.Cash])
	x[catalog.TotalAssets] = thousands(loans - x[catalog.Provisions] + x[catalog.LiquidAssets] + bonds + x[catalog.ForeclosedAssets] + other)
	x[catalog.RiskWeightedAssets] = loans - 0.5*x[catalog.MortgageLoans] - x[catalog.Provisions] + 1.5*x[catalog.ForeclosedAssets] + other +
		0.08*(x[catalog.LiquidAssets]-x[catalog.Cash])
}

func (b *bank) earn(date calendar.Date, losses float64) {
	x := &b.books
	month, trouble := x[catalog.TotalAssets]/12, b.trouble.at(date)
	interest := month * (0.62*repoRate(date) + 0.02*b.wholesale + 0.03*trouble) * b.wander(catalog.InterestExpense, 0.8, 0.03)
	margin := month * b.margin * (1 - 0.1*stress.at(date) - 0.45*trouble) * b.wander(catalog.FinancialMargin, 0.7, 0.05)
	fees := month * b.fees * (1 - 0.15*stress.at(date)) * b.wander(catalog.NonfinancialIncome, 0.5, 0.1)
	costs := month * b.cost * (1 + 0.05*stress.at(date)) * b.wander(catalog.AdminExpenses, 0.9, 0.04)
	pretax := margin + fees - costs - losses
	for item, amount := range map[catalog.Item]float64{
		catalog.InterestExpense: interest, catalog.FinancialMargin: margin, catalog.NonfinancialIncome: fees,
		catalog.AdminExpenses: costs, catalog.Revenue: interest + margin + fees, catalog.PretaxIncome: pretax,
	} {
		if date.Month() == 1 {
			x[item] = 0
		}
		x[item] += amount
	}
	earlier := x[catalog.NetIncome]
	if date.Month() == 1 {
		earlier = 0
	}
	x[catalog.NetIncome] = afterTax(x[catalog.PretaxIncome])
	equity := x[catalog.Equity] + x[catalog.NetIncome] - earlier

	// Each quarter the owners take out what is spare or, in a bank worth keeping, put in what is lacking.
	if spare := equity - b.capital*x[catalog.TotalAssets]; date.Month()%3 == 1 {
		if spare > 0 {
			equity -= 0.4 * spare
		} else if trouble == 0 {
			equity -= 0.15 * spare
		}
	}
	x[catalog.Equity] = thousands(equity)
	x[catalog.RegulatoryCapital] = 0.95*equity + min(0.0125*x[catalog.RiskWeightedAssets], 0.5*max(equity, 0))
}

func afterTax(pretax float64) float64 { return pretax - taxRate*max(pretax, 0) }

func (b *bank) fund(date calendar.Date) {
	x := &b.books
	run := b.run.at(date)
	x[catalog.TotalLiabilities] = x[catalog.TotalAssets] - x[catalog.Equity]
	funds := callable * x[catalog.TotalLiabilities]

	// Booms are funded abroad, and runs by other banks.
	wholesale := funds * b.wholesale
	x[catalog.ForeignBorrowing] = wholesale * 0.7 * b.fx * (1 + 2.5*creditGrowth.at(date.MonthEnd(-9))) * b.wander(catalog.ForeignBorrowing, 0.95, 0.12)
	x[catalog.InterbankBorrowing] = wholesale*0.1*(1+0.4*b.boldness*stress.at(date))*b.wander(catalog.InterbankBorrowing, 0.7, 0.2) + 0.1*run*funds
	x[catalog.Borrowings] = thousands(x[catalog.ForeignBorrowing] + x[catalog.InterbankBorrowing] + 0.2*wholesale*b.wander(catalog.Borrowings, 0.9, 0.1))
	x[catalog.DebtSecurities] = thousands(wholesale * 0.7 * (1 - b.fx) * b.wander(catalog.DebtSecurities, 0.98, 0.08))

	deposits := thousands(funds - x[catalog.Borrowings] - x[catalog.DebtSecurities])
	// Money stays on demand when rates are low, and is the first to leave.
	onDemand := b.demand * (1 - 2.5*(policyRate.at(date)-0.05)) * (1 - 0.3*run)
	x[catalog.Deposits] = deposits
	x[catalog.DemandDeposits] = thousands(deposits * onDemand * b.wander(catalog.DemandDeposits, 0.9, 0.05))
	x[catalog.SavingsDeposits] = thousands(deposits * b.savings * b.wander(catalog.SavingsDeposits, 0.97, 0.04))
	x[catalog.TimeDeposits] = deposits - x[catalog.DemandDeposits] - x[catalog.SavingsDeposits]
	x[catalog.FXDeposits] = deposits * (0.04 + 0.8*b.fx) * dollarisation.at(date) * b.wander(catalog.FXDeposits, 0.97, 0.04)
	x[catalog.CallableLiabilities] = deposits + x[catalog.Borrowings] + x[catalog.DebtSecurities]
}

// thousands rounds as a published statement does, so that sums of rounded parts are exact.
func thousands(amount float64) float64 { return 1000 * math.Round(amount/1000) }
