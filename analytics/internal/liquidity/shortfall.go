package liquidity

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"atalaya/analytics/density"
	"atalaya/analytics/internal/work"
	"atalaya/internal/calendar"
	"atalaya/internal/result"
)

// The causes for which a bank stays out of the pool. Each is a term of the model liquidity_pool.
const (
	notReporting = "not_reporting"
	noBalances   = "no_balances"
	noCallable   = "no_liabilities"
	noVaR        = "no_var"
	fewDates     = "short_history"
	noDensity    = "no_density"
)

// mostRedraws is how many times more draws than were asked for may fall out of bounds.
const mostRedraws = 20

// shortDensity is the number of dates under which a bank's shortfalls carry a caution. Leaving such a bank out
// would be worse, since the pool would then miss even what it lacks today.
const shortDensity = 12

// outlook is steps 3 and 4 for one bank.
type outlook struct {
	today      position
	cause, why string // both empty if the bank has shortfalls
	variables  []string
	margins    []density.Margin
	dates      int
	shortfalls byConfidence // NaN if they are conditional on a breach and no draw is one
	breaches   float64      // these two as shares of the draws
	redrawn    float64
}

// assessShortfall simulates a bank that reports on the last date.
func (b *bank) assessShortfall(last calendar.Date, s Settings, seed int64) {
	o := &b.outlook
	today, reporting := b.history.on(last)
	o.today = today
	switch {
	case len(b.history.positions) == 0:
		o.cause, o.why = noBalances, "the bank has no date with both liquid_assets and callable_liabilities"
	case !reporting:
		o.cause, o.why = notReporting, "the bank has no liquid_assets and callable_liabilities for "+string(last)
	case !(today.callable > 0):
		o.cause, o.why = noCallable, "callable_liabilities is zero or negative"
	case !known(today.value):
		o.cause, o.why = noVaR, "the bank has no deposit_var on this date"
	default:
		o.simulate(b.history.positions, s, rand.New(work.Stream(seed, "liquidity/"+b.code, 0)))
	}
}

func (o *outlook) simulate(positions []position, s Settings, random *rand.Rand) {
	variables := o.observe(positions, s.Variables)
	if o.dates < 2 {
		o.cause, o.why = fewDates, "a density needs two dates with a deposit_var and both balances, and the bank has one"
		return
	}
	d, err := density.Fit(variables, density.Settings{Family: s.Density, Independent: !s.Joint})
	if err != nil {
		o.cause, o.why = noDensity, err.Error()
		return
	}
	o.margins = d.Margins
	limits := make([]float64, len(variables))
	for j, values := range variables {
		limits[j] = 2 * slices.Max(values)
	}
	shortfalls, redrawn := drawShortfalls(d, limits, s, random)
	if len(shortfalls) < s.Draws {
		o.cause, o.why = noDensity, "nearly every draw has a negative variable; check the sign of liquid_assets"
		return
	}
	var breaches int
	for _, shortfall := range shortfalls {
		if shortfall > 0 {
			breaches++
		}
	}
	o.breaches, o.redrawn = float64(breaches)/float64(s.Draws), float64(redrawn)/float64(s.Draws+redrawn)
	if s.Conditional {
		shortfalls = slices.DeleteFunc(shortfalls, func(x float64) bool { return x <= 0 })
	}
	o.shortfalls = percentiles(shortfalls)
}

// observe returns the variables of the density. The VaR is the last.
func (o *outlook) observe(positions []position, choice string) [][]float64 {
	var index, liquid, callable, value []float64
	for _, p := range positions {
		if p.complete() {
			index, liquid, callable, value = append(index, p.index()), append(liquid, p.liquid), append(callable, p.callable), append(value, p.value)
		}
	}
	if o.dates = len(value); choice == inLevels {
		o.variables = []string{"liquid_assets", "callable_liabilities", depositVaR}
		return [][]float64{liquid, callable, value}
	}
	o.variables = []string{"liquidity_index", depositVaR}
	return [][]float64{index, value}
}

// drawShortfalls redraws any point with a variable outside 0 to its limit. It returns fewer draws than were
// asked for if it gave up.
func drawShortfalls(d *density.Density, limits []float64, s Settings, random *rand.Rand) (shortfalls []float64, redrawn int) {
	shortfalls, point := make([]float64, 0, s.Draws), make([]float64, len(limits))
drawing:
	for len(shortfalls) < s.Draws && redrawn < mostRedraws*s.Draws {
		d.Draw(random, point)
		for j, x := range point {
			if !(x >= 0 && x <= limits[j]) {
				redrawn++
				continue drawing
			}
		}
		index := point[0]
		if len(point) == 3 {
			index /= point[1]
		}
		if !(index <= math.MaxFloat64) { // no callable liabilities were drawn
			redrawn++
			continue
		}
		shortfalls = append(shortfalls, s.Multiple*point[len(point)-1]-index)
	}
	return shortfalls, redrawn
}

// needs is L of step 5: each shortfall, but not below zero or today's.
func (o *outlook) needs(multiple float64) (needs byConfidence) {
	for c, shortfall := range o.shortfalls {
		if needs[c] = max(o.today.shortfall(multiple), 0); shortfall > needs[c] {
			needs[c] = shortfall
		}
	}
	return needs
}

func (b *bank) storeOutlook(out *result.Table, last calendar.Date, multiple float64) {
	o := &b.outlook
	if o.cause == noBalances || o.cause == notReporting {
		return
	}
	if o.today.complete() {
		out.Set(shortfallNow, b.code, last, o.today.shortfall(multiple))
	} else {
		out.Undefined(shortfallNow, b.code, last, o.why)
	}
	if o.cause != "" {
		out.Undefined(breachProbability, b.code, last, o.why)
		for _, level := range confidence {
			out.Undefined(shortfallAt+level.name, b.code, last, o.why)
		}
		return
	}
	note := ""
	if o.dates < shortDensity {
		note = fmt.Sprintf("the density rests on only %d dates", o.dates)
	}
	out.SetNoted(breachProbability, b.code, last, o.breaches, note)
	for c, level := range confidence {
		if known(o.shortfalls[c]) {
			out.SetNoted(shortfallAt+level.name, b.code, last, o.shortfalls[c], note)
		} else {
			out.Undefined(shortfallAt+level.name, b.code, last, "no draw breaches the floor, and the setting conditional keeps only those that do")
		}
	}
	o.storeDensity(out, b.code)
}

func (o *outlook) storeDensity(out *result.Table, bank string) {
	out.Statistic(densityModel, bank, "n_obs", float64(o.dates))
	out.Statistic(densityModel, bank, "redrawn", o.redrawn)
	for j, m := range o.margins {
		term := func(name string, value float64) {
			if known(value) {
				out.Statistic(densityModel, bank, o.variables[j]+"."+name, value)
			}
		}
		term("mean", m.Mean)
		term("sd", m.StdDev)
		term("bandwidth", m.Bandwidth)
		term("shape", m.Shape)
		term("scale", m.Scale)
		term("chi2", m.ChiSquare)
		term("p_value", m.PValue)
	}
}

// rejected reports whether the test of fit rejects any margin.
func (o *outlook) rejected() bool {
	return slices.ContainsFunc(o.margins, func(m density.Margin) bool { return m.PValue < significance })
}
