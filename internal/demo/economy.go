package demo

import (
	"hash/fnv"
	"math"
	"math/rand/v2"

	"atalaya/internal/calendar"
)

// The dates of the first and last statements.
const (
	firstMonth calendar.Date = "2014-01-31"
	lastMonth  calendar.Date = "2025-12-31"
)

// economy is the synthetic country as it truly was, whatever its banks first reported.
type economy struct {
	months []calendar.Date // the month ends from firstMonth to lastMonth
	banks  []*bank
}

func simulate() *economy {
	e := &economy{}
	for date := firstMonth; date <= lastMonth; date = date.MonthEnd(1) {
		e.months = append(e.months, date)
	}
	for _, c := range characters {
		e.banks = append(e.banks, newBank(c))
	}
	// Three unpublished years let the balance sheets settle.
	for date := firstMonth.MonthEnd(-36); date <= lastMonth; date = date.MonthEnd(1) {
		for _, b := range e.banks {
			if b.acquirer != "" && date == b.closed.MonthEnd(0) {
				e.bank(b.acquirer).absorb(b)
			}
		}
		for _, b := range e.banks {
			if b.closed == "" || date < b.closed {
				b.live(date)
			}
		}
	}
	return e
}

func (e *economy) bank(code string) *bank {
	for _, b := range e.banks {
		if b.code == code {
			return b
		}
	}
	panic("the demo has no bank " + code)
}

// The credit cycle: a boom, a crisis that peaks in 2019, a recovery, and new strain in 2025.
var (
	// stress is 0 in calm years and 1 at the worst of the crisis.
	stress = curve{
		{2013, 0.15}, {2016.5, 0}, {2018.3, 0.05}, {2019.7, 1}, {2020.4, 0.85}, {2022, 0.15}, {2024, 0.05}, {2026, 0.35},
	}
	// creditGrowth is the annual growth of loans, above their trend.
	creditGrowth = curve{
		{2013, 0}, {2015, 0.03}, {2017.5, 0.10}, {2018.6, 0.04}, {2019.9, -0.11}, {2021, -0.05}, {2022.5, 0.01}, {2024.3, 0.04}, {2026, -0.02},
	}
	policyRate = curve{
		{2013, 0.045}, {2016, 0.035}, {2018.2, 0.055}, {2019.3, 0.085}, {2021.2, 0.03}, {2023, 0.04}, {2024.3, 0.045}, {2026, 0.0625},
	}
)

// repoRate is the central bank's rate, which moves in quarter points at the start of a month.
func repoRate(date calendar.Date) float64 {
	return math.Round(400*policyRate.at(date.MonthStart(0))) / 400
}

// riskFreeRate is the yield on one-year government paper, which looks half a year ahead.
func riskFreeRate(date calendar.Date) float64 {
	return math.Round(1e4*((policyRate.at(date)+policyRate.at(date.AddDays(180)))/2-0.004)) / 1e4
}

// curve passes smoothly through its points, and is flat beyond them. An empty one is 0.
type curve []struct{ year, value float64 }

func (c curve) at(date calendar.Date) float64 {
	if len(c) == 0 {
		return 0
	}
	year := float64(date.Year()) + float64(date.Time().YearDay())/366
	for i, next := range c {
		if year > next.year {
			continue
		}
		if i == 0 {
			return next.value
		}
		last := c[i-1]
		x := (year - last.year) / (next.year - last.year)
		return last.value + (next.value-last.value)*x*x*(3-2*x)
	}
	return c[len(c)-1].value
}

// stream returns the random numbers that go by a name, so that no part of the demo disturbs another's.
func stream(name string) *rand.Rand {
	const seed = 1
	hash := fnv.New64a()
	_, _ = hash.Write([]byte(name))
	return rand.New(rand.NewPCG(seed, hash.Sum64()))
}

// drift is a factor near 1 whose logarithm follows an autoregression.
type drift struct{ log float64 }

// next moves it on by one period. sd is the standard deviation of the logarithm in the long run.
func (d *drift) next(random *rand.Rand, persistence, sd float64) float64 {
	d.log = persistence*d.log + sd*math.Sqrt(1-persistence*persistence)*random.NormFloat64()
	return math.Exp(d.log)
}
