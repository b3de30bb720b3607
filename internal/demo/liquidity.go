package demo

import (
	"math"
	"math/rand/v2"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
)

// The weekly log change in each kind of deposit is AR(1) with GARCH(1,1) errors.
const (
	weeklyAR    = 0.2
	weeklyAlpha = 0.15
	weeklyBeta  = 0.75
	commonShare = 0.2 // of the variance of a week's shock, which all banks feel
)

// weeks is the number of weekly reports. They are made on Wednesdays, and the last falls on lastMonth.
const weeks = 379

func wednesday(week int) calendar.Date { return lastMonth.AddDays(7 * (week + 1 - weeks)) }

// scareDay ends the week in which the crisis sets off a run on every bank.
const scareDay calendar.Date = "2019-10-09"

const liquiditySettings = `
[liquidity]
horizon = 4   # weeks
multiple = 6  # Quenara's floor: liquid assets must cover six times the four-week VaR
pool_correlation = 'changes'

[[liquidity.conduct]]
banks = ['B08', 'B14']  # both lend to consumers, and depositors take one for the other
adjustment = 0.2`

// liquidityInputs adds the weekly reports of deposits and liquid assets.
func liquidityInputs(e *economy, in *inputs) {
	t := newTable("entity", "date", "demand_deposits", "time_deposits", "liquid_assets", "callable_liabilities")
	common, random := make([]float64, weeks), stream("weekly deposits")
	for week := range common {
		if common[week] = random.NormFloat64(); wednesday(week) == scareDay {
			common[week] = -12
		}
	}
	for _, b := range e.banks {
		r := weeklyReporter{bank: b, random: stream("weekly " + b.code), common: common}
		r.findPins(e)
		demand, time, liquid := r.deposits(catalog.DemandDeposits), r.deposits(catalog.TimeDeposits), r.liquidAssets()
		for week := range demand {
			date := wednesday(week)
			if r.silent[week] || date == date.MonthEnd(0) { // at a month's end, the statement is the report
				continue
			}
			others := r.trend(catalog.CallableLiabilities, date) - r.trend(catalog.DemandDeposits, date) - r.trend(catalog.TimeDeposits, date)
			row := []string{b.code, string(date)}
			for _, amount := range []float64{demand[week], time[week], liquid[week], demand[week] + time[week] + others} {
				row = append(row, number(thousands(amount), 0))
			}
			t.add(row...)
		}
	}
	in.add("weekly-deposits", t, record.Options{})
	in.set(liquiditySettings)
}

// weeklyReporter fills in the weeks between one bank's statements.
type weeklyReporter struct {
	*bank
	random *rand.Rand
	common []float64
	pins   []int       // the week nearest to each month's end, in which the reports meet the statements
	silent [weeks]bool // the bank sends no report while it absorbs another
}

func (r *weeklyReporter) findPins(e *economy) {
	last := r.statements[len(r.statements)-1].date
	for week := 0; week < weeks && wednesday(week) <= last; week++ {
		if wednesday(week).AddDays(-3).Month() != wednesday(week).AddDays(4).Month() || week == 0 {
			r.pins = append(r.pins, week)
		}
		for _, other := range e.banks {
			if other.acquirer == r.code && other.closed.Months() == wednesday(week).Months() {
				r.silent[week] = true
			}
		}
	}
}

// trend interpolates an item between the statements on either side of a day.
func (r *weeklyReporter) trend(item catalog.Item, date calendar.Date) float64 {
	month := date.Months() - firstMonth.Months()
	before, after := r.statements[month-1].items[item], r.statements[month].items[item]
	return before * math.Pow(after/before, float64(date.Day())/float64(date.MonthEnd(0).Day()))
}

// deposits draws the weekly process on condition that it passes through the statements: each month's shocks are
// drawn freely, and then moved by their regression on what the month's change still lacks.
func (r *weeklyReporter) deposits(item catalog.Item) []float64 {
	mean, variance := r.calibrate(item)
	levels := []float64{r.trend(item, wednesday(0))}
	change, h := 0.0, variance // the change less its mean, and the next shock's variance
	step := func(h, shock float64) float64 {
		return (1-weeklyAlpha-weeklyBeta)*variance + weeklyAlpha*shock*shock + weeklyBeta*h
	}
	for i, pin := range r.pins[1:] {
		from := r.pins[i] + 1
		n := pin + 1 - from
		shocks, pulls := make([]float64, n), make([]float64, n)
		lacking := math.Log(r.trend(item, wednesday(pin))/levels[from-1]) - mean*float64(n) - weeklyAR*change*lasting(n)
		var spread float64
		for k, free := 0, h; k < n; k++ {
			z := math.Sqrt(commonShare)*r.common[from+k] + math.Sqrt(1-commonShare)*r.random.NormFloat64()
			// In a bank's own run, deposits leave in bursts.
			shocks[k] = math.Sqrt(free)*z - r.burst(from+k)
			pulls[k] = free * lasting(n-k)
			lacking, spread, free = lacking-shocks[k]*lasting(n-k), spread+pulls[k]*lasting(n-k), step(free, shocks[k])
		}
		for k, shock := range shocks {
			shock += lacking * pulls[k] / spread
			change, h = weeklyAR*change+shock, step(h, shock)
			levels = append(levels, levels[len(levels)-1]*math.Exp(mean+change))
		}
	}
	return levels
}

// lasting is the effect of a unit shock on the level, n weeks on.
func lasting(n int) float64 { return (1 - math.Pow(weeklyAR, float64(n))) / (1 - weeklyAR) }

func (r *weeklyReporter) burst(week int) float64 {
	const share = 0.04 // of deposits, in the worst week of a run that takes all the liquid assets
	if week%3 != 0 {
		return 0
	}
	return share * r.run.at(wednesday(week))
}

// calibrate returns the mean change and the variance of a shock under which the process moves from month to
// month as much as the statements do.
func (r *weeklyReporter) calibrate(item catalog.Item) (mean, variance float64) {
	var changes, spans []float64
	var length, exposure float64
	for i, pin := range r.pins[1:] {
		if r.silent[pin-1] {
			continue
		}
		n := pin - r.pins[i]
		changes, spans = append(changes, math.Log(r.trend(item, wednesday(pin))/r.trend(item, wednesday(r.pins[i])))), append(spans, float64(n))
		mean, length = mean+changes[len(changes)-1], length+float64(n)
		for k := range n {
			exposure += lasting(k+1) * lasting(k+1)
		}
	}
	mean /= length
	for i, change := range changes {
		variance += (change - mean*spans[i]) * (change - mean*spans[i]) / exposure
	}
	return mean, variance
}

// liquidAssets swing within the month, and return to the statements at its end.
func (r *weeklyReporter) liquidAssets() []float64 {
	levels := []float64{r.trend(catalog.LiquidAssets, wednesday(0))}
	for i, pin := range r.pins[1:] {
		for week := r.pins[i] + 1; week <= pin; week++ {
			level := r.trend(catalog.LiquidAssets, wednesday(week))
			if week < pin {
				level *= math.Exp(0.04 * r.noise * r.random.NormFloat64())
			}
			levels = append(levels, level)
		}
	}
	return levels
}
