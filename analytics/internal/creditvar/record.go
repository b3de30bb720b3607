package creditvar

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"atalaya/analytics/copula"
	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// recorder writes the results.
type recorder struct {
	out *result.Table
	*book
	s Settings
}

func (r recorder) stress(e copula.Estimate) copula.Estimate {
	return copula.Estimate{Value: r.s.StressLGD * e.Value, StdError: r.s.StressLGD * e.StdError}
}

func (r recorder) estimate(model, term string, e copula.Estimate) {
	r.out.Estimate(model, catalog.System, term, e.Value, e.StdError)
}

func (r recorder) losses(simulated copula.Result) {
	set := func(indicator string, e copula.Estimate) {
		r.out.Set(indicator, catalog.System, r.date, e.Value)
		r.estimate(model, indicator, e)
	}
	loss := simulated.Loss
	set(expectedLoss, loss.Mean())
	set(var90, loss.VaR(0.90))
	set(var95, loss.VaR(0.95))
	set(var99, loss.VaR(0.99))
	set(shortfall, loss.Shortfall(0.99))
	set(stressed, r.stress(simulated.Defaulted.VaR(0.99)))
	// A sum of shares that equals the limit may exceed it by rounding.
	limit := r.s.LossLimit * (1 + 1e-12)
	r.out.Set(limitBreach, catalog.System, r.date, result.OneIf(loss.VaR(0.99).Value > limit))
	r.estimate(model, "default_chance", simulated.Defaulted.Exceedance(0))
	r.estimate(model, "over_limit_chance", loss.Exceedance(limit))
}

func (r recorder) assumptions(p copula.Portfolio, reserves float64) {
	set := func(term string, value float64) { r.out.Statistic(model, catalog.System, term, value) }
	set("draws", float64(r.s.Draws))
	set("counterparties", float64(len(p.Obligors)))
	set("equal_split", result.OneIf(!r.hasExposures))
	if !r.hasExposures {
		set("left_out", float64(len(r.counterparties)-len(p.Obligors)))
	}
	if reserves > 0 {
		set("reserves", reserves)
	}
	set("loss_limit", r.s.LossLimit)
	set("stress_lgd", r.s.StressLGD)
	set("lgd_mean", p.LGD.Mean)
	set("lgd_sd", p.LGD.SD)
	if p.LGD.SD > 0 {
		alpha, beta := p.LGD.Shape()
		set("lgd_alpha", alpha)
		set("lgd_beta", beta)
	}
}

// distribution records a histogram of the draws with a loss, which reaches past the limit and far into the tail.
func (r recorder) distribution(loss copula.Distribution) {
	const bins = 50
	reach := max(r.s.LossLimit, loss.VaR(0.999).Value, loss.Shortfall(0.99).Value)
	width := math.Ceil(1250*reach) / 1000 / bins
	set := func(term string, value float64) { r.out.Statistic(lossModel, catalog.System, term, value) }
	above := func(k int) float64 { return loss.Exceedance(float64(k) * width).Value }
	set("width", width)
	set("none", 1-above(0))
	for k := range bins {
		set(fmt.Sprintf("bin.%02d", k), above(k)-above(k+1))
	}
	set("beyond", above(bins))
}

func (r recorder) positions(p copula.Portfolio, simulated copula.Result) {
	tail := simulated.Loss.Shortfall(0.99).Value
	var total float64
	for i, o := range p.Obligors {
		total += o.Exposure
		r.out.Set(exposure, o.Name, r.date, o.Exposure)
		if o.PD == r.s.PDFloor {
			r.out.SetNoted(usedPD, o.Name, r.date, o.PD, "raised to credit_var.pd_floor")
		} else {
			r.out.Set(usedPD, o.Name, r.date, o.PD)
		}
		r.out.Set(contribution, o.Name, r.date, simulated.Contributions[i])
		if tail > 0 {
			r.out.Set(tailShare, o.Name, r.date, simulated.Contributions[i]/tail)
		} else {
			r.out.Undefined(tailShare, o.Name, r.date, "no draw had a loss")
		}
	}
	r.out.Set(exposure, catalog.System, r.date, total)
	var leftOut []string
	for _, c := range r.counterparties {
		switch _, held := r.out.Get(exposure, c.Entity, r.date); {
		case held:
		case r.hasExposures:
			r.out.Set(exposure, c.Entity, r.date, 0)
			r.out.Set(contribution, c.Entity, r.date, 0)
		default:
			r.out.Undefined(exposure, c.Entity, r.date, "left out of the equal split: it has no recent probability of default")
			leftOut = append(leftOut, c.Entity)
		}
	}
	if len(leftOut) > 0 {
		r.out.Notice("the equal split leaves out %s, for want of a recent probability of default", analysis.List(leftOut))
	}
	if r.laterExposures {
		r.out.Notice("exposures dated after %s are not used, since the run's period has ended; pass --period %s to use them", r.date, r.later)
	}
}

func (r recorder) ratings() {
	check := func(indicator, entity string, on scale, rating, minimum string) {
		least, _ := on.notch(minimum)
		switch notch, ok := on.notch(rating); {
		case ok:
			r.out.Set(indicator, entity, r.date, result.OneIf(notch > least))
		case rating == "":
			r.out.Undefined(indicator, entity, r.date, "no rating is loaded")
		default:
			r.out.Undefined(indicator, entity, r.date, fmt.Sprintf("%q is not on the international scales of Fitch, S&P or Moody's", rating))
		}
	}
	for _, c := range r.counterparties {
		check(longBreach, c.Entity, longTerm, c.Rating, r.s.MinRating)
		check(shortBreach, c.Entity, shortTerm, c.ShortRating, r.s.MinShortRating)
	}
}

// meanPDs carries each PD forward while it is recent, so that one market's holiday does not move the mean.
func (r recorder) meanPDs() {
	dates := map[calendar.Date]bool{r.date: true}
	for _, c := range r.counterparties {
		for _, point := range slices.Concat(c.supplied.pds, c.derived.pds) {
			dates[point.Date] = true
		}
	}
	for _, date := range slices.Sorted(maps.Keys(dates)) {
		var sum, count float64
		for _, c := range r.counterparties {
			if pd, history := c.on(date, r.s); history != nil {
				sum, count = sum+pd, count+1
			}
		}
		r.out.Set(meanPD, catalog.System, date, sum/count)
	}
}
