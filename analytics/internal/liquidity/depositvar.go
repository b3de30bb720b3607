package liquidity

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

// leastCover is the share of a bank's deposits that must have a forecast for it to stand for them all.
const leastCover = 2.0 / 3

// depositRisk is steps 1 and 2 for one bank.
type depositRisk struct {
	series  [len(kinds)]series
	rho     float64 // NaN unless both kinds have residuals
	rhoNote string
	points  []point // in order of date
	record  exceedances
}

// point is the deposit VaR made in one period. It is NaN, with a note, where it is undefined.
type point struct {
	t      int // its place in the timeline
	date   calendar.Date
	value  float64
	note   string
	covers [len(kinds)]bool
}

func (b *bank) assessDeposits(s Settings) {
	b.risk.rho = math.NaN()
	if b.loaded {
		b.copyLoadedVaR()
	} else {
		b.estimateVaR(s)
	}
	b.risk.record = b.countExceedances(s.Horizon)
}

func (b *bank) copyLoadedVaR() {
	for t, r := range b.timeline.reports {
		if r == nil {
			continue
		}
		p := point{t: t, date: b.timeline.frequency.dateOf(r), value: r.loadedVaR}
		switch {
		case p.value < 0:
			p.value, p.note = math.NaN(), "the loaded deposit_var is negative; load it as a positive share of deposits"
		case p.value > 1:
			p.note = "the loaded deposit_var is above 1; if it is in percent, load it with --scale 0.01"
		}
		for k, level := range r.kinds {
			p.covers[k] = level > 0
		}
		b.risk.points = append(b.risk.points, p)
	}
}

func (b *bank) estimateVaR(s Settings) {
	c := combiner{risk: &b.risk, z: distuv.UnitNormal.Quantile(s.VaRLevel)}
	for k := range kinds {
		b.risk.series[k], c.forecasts[k] = b.fitSeries(k, s)
	}
	if demand, time := c.forecasts[0].residuals, c.forecasts[1].residuals; demand != nil && time != nil {
		if c.rho = pearson(demand, time); !known(c.rho) {
			c.rho, b.risk.rhoNote = 1, "the two kinds of deposit have too few changes in common, so their VaRs are added"
		}
		b.risk.rho = c.rho
	}
	var lastSeen [len(kinds)]int
	var weights [len(kinds)]float64
	for t, r := range b.timeline.reports {
		if r == nil {
			continue
		}
		// A kind that goes unreported keeps its weight for a year, so that the other does not pass for the whole.
		for k, level := range r.kinds {
			if known(level) {
				weights[k], lastSeen[k] = max(level, 0), t
			} else if t-lastSeen[k] > frequencies[b.timeline.frequency].perYear {
				weights[k] = 0
			}
		}
		if p, ok := c.combine(t, r, weights); ok {
			p.date = b.timeline.frequency.dateOf(r)
			b.risk.points = append(b.risk.points, p)
		}
	}
}

// combiner is step 2: it joins the forecasts of the two kinds of deposit.
type combiner struct {
	risk      *depositRisk
	forecasts [len(kinds)]forecasts
	z, rho    float64
}

// combine returns false in the first periods, whose lags are not yet known.
func (c *combiner) combine(t int, r *report, weights [len(kinds)]float64) (point, bool) {
	p := point{t: t, value: math.NaN()}
	total := weights[0] + weights[1]
	if total == 0 {
		p.note = "demand and time deposits are zero"
		return p, true
	}
	var (
		notes           []string
		parts           [len(kinds)]float64
		covered, moving float64
		starting        float64 // the weight of the kinds whose forecasts have yet to begin
	)
	for k, weight := range weights {
		switch ahead, fitted := c.forecasts[k].ahead, c.risk.series[k]; {
		case weight == 0:
		case !known(r.kinds[k]):
			notes = append(notes, kinds[k].item+": missing on this date")
		case ahead == nil:
			notes = append(notes, fitted.note)
		case !known(ahead[t].Mean):
			notes, starting = append(notes, kinds[k].item+": too few earlier changes for a forecast"), starting+weight
		default:
			parts[k], p.covers[k] = weight*max(c.z*math.Sqrt(ahead[t].Variance)-ahead[t].Mean, 0), true
			covered += weight
			if fitted.method != neverMoves {
				moving += weight
			}
			if fitted.note != "" {
				notes = append(notes, fitted.note)
			}
		}
	}
	if moving > 0 && covered >= leastCover*total {
		v1, v2 := parts[0]/covered, parts[1]/covered
		p.value = math.Sqrt(max(v1*v1+v2*v2+2*c.rho*v1*v2, 0))
		if covered < total {
			notes = append(notes, "the other kind of deposit stands for both")
		}
		if p.value > 1 {
			notes = append(notes, "a log change above 1 is no share of deposits: the balance is too erratic for the model")
		}
	}
	p.note = strings.Join(notes, "; ")
	return p, starting < total
}

// uses reports whether either kind of deposit is forecast by the method.
func (r *depositRisk) uses(m method) bool {
	return slices.ContainsFunc(r.series[:], func(s series) bool { return s.method == m })
}

// methodTerm names the weakest method behind the bank's VaR, or is empty if it has none.
func (b *bank) methodTerm() string {
	switch {
	case b.loaded:
		return "loaded"
	case b.risk.uses(failedFit):
		return "failed_fit"
	case b.risk.uses(shortHistory):
		return "short_history"
	case b.risk.uses(byGARCH):
		return "garch"
	}
	return ""
}

func (b *bank) storeDepositRisk(out *result.Table, s Settings) {
	if len(b.risk.points) == 0 {
		return
	}
	for _, p := range b.risk.points {
		out.SetNoted(depositVaR, b.code, p.date, p.value, p.note)
	}
	for k, fitted := range b.risk.series {
		fitted.store(out, b.code, kinds[k].name)
	}
	out.Statistic(varModel, b.code, "periods_per_year", float64(frequencies[b.timeline.frequency].perYear))
	if term := b.methodTerm(); term != "" {
		out.Statistic(varModel, b.code, term, 1)
	}
	if known(b.risk.rho) {
		out.Remark(varModel, b.code, "rho", b.risk.rho, b.risk.rhoNote)
	}
	if !b.loaded {
		b.storeJump(out)
	}
	if b.risk.record.trials > 0 {
		b.risk.record.store(out, b.code, 1-s.VaRLevel)
	}
}

// storeSystemRisk counts, among the banks whose VaR is up to date, the methods in use and the verdicts of Kupiec's test.
func storeSystemRisk(out *result.Table, banks []*bank, s Settings) {
	var last calendar.Date
	for _, b := range banks {
		if p := b.risk.latest(); known(p.value) {
			last = max(last, p.date)
		}
	}
	var current []*bank
	methods := map[string]float64{}
	for _, b := range banks {
		if p := b.risk.latest(); known(p.value) && b.timeline.frequency.due(p.date) > last {
			current = append(current, b)
			methods[b.methodTerm()]++
			out.Statistic(varModel, b.code, "current", 1)
		}
	}
	out.Statistic(varModel, catalog.System, "n_banks", float64(len(current)))
	for _, term := range []string{"garch", "short_history", "failed_fit", "loaded"} {
		out.Statistic(varModel, catalog.System, "n_"+term, methods[term])
	}
	if n := int(methods["short_history"]); n > 0 {
		out.Notice("the history is too short for GARCH at %s, whose variance is exponentially weighted instead", words.Count(n, "bank"))
	}
	if n := int(methods["failed_fit"]); n > 0 {
		out.Notice("GARCH could not be fitted at %s, whose variance is exponentially weighted instead", words.Count(n, "bank"))
	}
	storeVerdicts(out, current, 1-s.VaRLevel)
}

func (r *depositRisk) latest() point {
	if len(r.points) == 0 {
		return point{value: math.NaN()}
	}
	return r.points[len(r.points)-1]
}
