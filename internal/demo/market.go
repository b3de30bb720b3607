package demo

import (
	"math"
	"math/rand/v2"
	"time"

	"atalaya/analytics/merton"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

// marketInputs adds the prices of the listed banks, and the counterparties that hold the reserves.
func marketInputs(e *economy, in *inputs) {
	m := newMarket()
	m.listBanks(e)
	m.placeReserves(in)
	m.publish(in)
}

// Shares are priced by Merton's model itself, so that the analysis has known values to recover.

// firstQuote is the first trading day of the listed banks.
const firstQuote calendar.Date = "2017-10-02"

// listedBanks gives each listed bank's volatility of assets in calm years, and whether it has CDS.
var listedBanks = []struct {
	code       string
	volatility float64
	cds        bool
}{
	{"B01", 0.026, true}, {"B02", 0.028, true}, {"B03", 0.030, true}, {"B05", 0.030, false},
	{restatingBank, 0.036, true}, {failingBank, 0.034, true},
}

// market collects the quotes of listed banks and of counterparties.
type market struct {
	quotes, shares *table
}

func newMarket() *market {
	return &market{
		newTable("entity", "date", catalog.SharePrice.String(), catalog.CDSBP.String()),
		newTable("entity", "date", catalog.SharesOutstanding.String()),
	}
}

func (m *market) publish(in *inputs) {
	in.add("market-quotes", m.quotes, record.Options{})
	in.add("shares-outstanding", m.shares, record.Options{})
}

// weekdays lists the trading days from first to the last statement.
func weekdays(first calendar.Date) []calendar.Date {
	var days []calendar.Date
	for date := first; date <= lastMonth; date = date.AddDays(1) {
		if weekday := date.Time().Weekday(); weekday != time.Saturday && weekday != time.Sunday {
			days = append(days, date)
		}
	}
	return days
}

// commonShocks returns a standard normal for each day, which all the issuers of a market share.
func commonShocks(name string, days int) []float64 {
	random, shocks := stream(name), make([]float64, days)
	for i := range shocks {
		shocks[i] = random.NormFloat64()
	}
	return shocks
}

// issuer is the market's view of one bank. Its assets wander about their fair value.
type issuer struct {
	code        string
	cds         bool
	correlation float64 // of its assets with another issuer's
	random      *rand.Rand
	wander      float64
	spread      drift
	shares      float64
	counted     calendar.Date // when its shares were last published
}

// standing is an issuer's position on one day.
type standing struct {
	date                calendar.Date
	debt                float64 // the default point
	cushion, volatility float64 // the logarithm of fair assets over discounted debt, and their volatility
	premium             float64 // the part of the spread that is not for default, in basis points
}

func (m *market) quote(i *issuer, s standing, commonShock float64) {
	const day, reversion, firstPrice = 1.0 / 252, 3, 40
	shock := math.Sqrt(i.correlation)*commonShock + math.Sqrt(1-i.correlation)*i.random.NormFloat64()
	i.wander += -reversion*day*i.wander + s.volatility*math.Sqrt(day)*shock
	strike := s.debt * math.Exp(-riskFreeRate(s.date))
	assets := strike * math.Exp(s.cushion+i.wander)
	equity := assets - strike + merton.Put(assets, strike, s.volatility, 1)

	if i.shares == 0 {
		i.shares = thousands(equity / firstPrice)
	}
	if i.counted == "" || s.date.Year() > i.counted.Year() {
		i.counted = s.date
		m.shares.add(i.code, string(s.date), number(i.shares, 0))
	}
	spread := ""
	if i.cds {
		// Creditors count on some support, so spreads carry only part of the model's probability.
		pd := merton.Estimate{Distance: (s.cushion+i.wander)/s.volatility - s.volatility/2}.PD()
		spread = number((s.premium-0.6*1e4*math.Log1p(-0.45*pd))*i.spread.next(i.random, 0.98, 0.1), 1)
	}
	m.quotes.add(i.code, string(s.date), number(equity/i.shares, 4), spread)
}

// bankVolatility is the true volatility of a listed bank's assets.
func bankVolatility(calm float64, date calendar.Date) float64 {
	return calm * (1 + 0.35*stress.at(date))
}

func (m *market) listBanks(e *economy) {
	days := weekdays(firstQuote)
	common := commonShocks("stock exchange", len(days))
	for _, listed := range listedBanks {
		b := e.bank(listed.code)
		i := &issuer{code: b.code, cds: listed.cds, correlation: 0.4, random: stream("shares of " + b.code)}
		for t, date := range days {
			if b.closed != "" && date >= b.closed {
				break
			}
			// The market sees trouble half a year before the books show it.
			priceToBook := 1.55 - 0.6*stress.at(date) - 2.3*b.trouble.at(date.AddDays(180))
			m.quote(i, standing{
				date: date, debt: b.liabilitiesOn(date), cushion: math.Log1p(priceToBook * b.capital / (1 - b.capital)),
				volatility: bankVolatility(listed.volatility, date), premium: 45 + 110*stress.at(date),
			}, common[t])
		}
	}
}

// liabilitiesOn moves evenly from one statement to the next.
func (b *bank) liabilitiesOn(date calendar.Date) float64 {
	next := date.Months() - firstMonth.Months()
	before, after := b.statements[next-1].items[catalog.TotalLiabilities], b.statements[min(next, len(b.statements)-1)].items[catalog.TotalLiabilities]
	return before + (after-before)*float64(date.Day())/float64(date.MonthEnd(0).Day())
}
