package liquidity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"atalaya/analytics/density"
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/work"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

// pool is step 5.
type pool struct {
	members          []*bank        // largest first
	parts            []byConfidence // w L of each
	individual       byConfidence
	liquid, callable float64
}

func newPool(banks []*bank, multiple float64) *pool {
	p := &pool{members: slices.DeleteFunc(slices.Clone(banks), func(b *bank) bool { return b.outlook.cause != "" })}
	slices.SortStableFunc(p.members, func(a, b *bank) int { return cmp.Compare(b.outlook.today.callable, a.outlook.today.callable) })
	for _, b := range p.members {
		p.liquid, p.callable = p.liquid+b.outlook.today.liquid, p.callable+b.outlook.today.callable
	}
	for _, b := range p.members {
		part := b.outlook.needs(multiple)
		for c := range part {
			part[c] *= b.outlook.today.callable / p.callable
			p.individual[c] += part[c]
		}
		p.parts = append(p.parts, part)
	}
	return p
}

// size is sqrt(Σ_i Σ_j w_i L_i w_j L_j f_ij). It is NaN if the sum is negative, which only unrepaired pairs can make it.
func (p *pool) size(ctx context.Context, f func(i, j int) float64) (size byConfidence, err error) {
	var needy []int
	for i, part := range p.parts {
		if part != (byConfidence{}) {
			needy = append(needy, i)
		}
	}
	rows := make([]byConfidence, len(needy))
	err = work.Each(ctx, len(needy), func(row int) {
		i := needy[row]
		sum := p.parts[i]
		for _, j := range needy[:row] {
			twice := 2 * f(i, j)
			for c := range sum {
				sum[c] += twice * p.parts[j][c]
			}
		}
		rows[row] = sum
	})
	for c, individual := range p.individual {
		var square float64
		for row, i := range needy {
			square += p.parts[i][c] * rows[row][c]
		}
		// Rounding alone can take the sum just outside 0 to the square of the individual need.
		if square > -1e-9*individual*individual {
			square = max(square, 0)
		}
		size[c] = min(math.Sqrt(square), individual)
	}
	return size, err
}

// store writes the individual need, and the pool under both measures of correlation.
func (p *pool) store(ctx context.Context, out *result.Table, last calendar.Date, s Settings, adjusted adjustments) error {
	p.storeNeed(out, individualAt, last, p.individual, "")
	p.storeExcess(out, s.Multiple)
	for _, measure := range []string{inLevels, inChanges} {
		size, why := byConfidence(unknowns(len(confidence))), "the correlations contradict one another, and the banks are too many to repair them"
		c, err := newConduct(ctx, p.members, measure, adjusted)
		if err == nil {
			size, err = p.size(ctx, c.at)
		}
		if ctx.Err() != nil {
			return ctx.Err()
		} else if err != nil {
			why = err.Error()
		}
		if known(c.median) {
			out.Statistic(poolModel, catalog.System, "median_correlation_"+measure, c.median)
		}
		if measure != s.PoolCorrelation {
			p.storeNeed(out, otherPoolAt, last, size, why)
			continue
		}
		if p.storeNeed(out, poolAt, last, size, why); err == nil {
			c.store(out)
		}
		for i, level := range confidence {
			if p.individual[i] > 0 && known(size[i]) {
				out.Statistic(poolModel, catalog.System, "saving_"+level.name, 1-size[i]/p.individual[i])
			}
		}
	}
	return nil
}

func (p *pool) storeNeed(out *result.Table, prefix string, last calendar.Date, needs byConfidence, whyUndefined string) {
	for c, level := range confidence {
		name := prefix + level.name
		setSystem(out, name, last, needs[c], whyUndefined)
		setSystem(out, name+inMoney, last, needs[c]*p.callable, whyUndefined)
		setSystem(out, name+withHeld, last, needs[c]+p.liquid/p.callable, whyUndefined)
	}
}

// storeExcess says how much of the individual need lies above all of a bank's callable liabilities. No run can
// take that much, so it measures how far erratic deposits inflate the result.
func (p *pool) storeExcess(out *result.Table, multiple float64) {
	for c, level := range confidence {
		var banks, excess float64
		for _, b := range p.members {
			if need := b.outlook.needs(multiple)[c]; need > 1 {
				banks, excess = banks+1, excess+(need-1)*b.outlook.today.callable/p.callable/p.individual[c]
			}
		}
		out.Statistic(poolModel, catalog.System, "n_excess_"+level.name, banks)
		out.Statistic(poolModel, catalog.System, "excess_"+level.name, excess)
	}
}

func setSystem(out *result.Table, indicator string, date calendar.Date, value float64, whyUndefined string) {
	if known(value) {
		out.Set(indicator, catalog.System, date, value)
	} else {
		out.Undefined(indicator, catalog.System, date, whyUndefined)
	}
}

// storeMembers writes each member's weight and need, and why each other bank is left out.
func (p *pool) storeMembers(out *result.Table, banks []*bank, s Settings) {
	var leftOut, rejected, short float64
	reported := p.callable
	for _, b := range banks {
		o := &b.outlook
		if o.today.complete() && o.cause != notReporting && o.today.shortfall(s.Multiple) > 0 {
			short++
		}
		if o.cause == "" {
			continue
		}
		out.Remark(poolModel, b.code, o.cause, 1, o.why)
		if o.cause != notReporting && o.cause != noBalances {
			leftOut, reported = leftOut+1, reported+max(o.today.callable, 0)
		}
	}
	for _, b := range p.members {
		out.Statistic(poolModel, b.code, "weight", b.outlook.today.callable/p.callable)
		out.Statistic(poolModel, b.code, "held", b.outlook.today.index())
		for c, need := range b.outlook.needs(s.Multiple) {
			out.Statistic(poolModel, b.code, "need_"+confidence[c].name, need)
		}
		if b.outlook.rejected() {
			rejected++
		}
	}
	out.Statistic(poolModel, catalog.System, "n_banks", float64(len(p.members)))
	out.Statistic(poolModel, catalog.System, "n_left_out", leftOut)
	out.Statistic(poolModel, catalog.System, "n_short", short)
	if len(p.members) > 0 {
		out.Statistic(poolModel, catalog.System, "coverage", p.callable/reported)
		out.Statistic(poolModel, catalog.System, "held", p.liquid/p.callable)
	}
	if s.Density == density.Normal || s.Density == density.Gamma {
		out.Statistic(densityModel, catalog.System, "n_rejected", rejected)
	}
}

// noticeAbsentees names the banks that are left out of the pool although they reported in its last quarter.
func (p *pool) noticeAbsentees(out *result.Table, banks []*bank, last calendar.Date) {
	var absent []string
	for _, b := range banks {
		if b.outlook.cause != "" && b.reports[len(b.reports)-1].date >= last.MonthEnd(-3) {
			absent = append(absent, b.code)
		}
	}
	if len(absent) > 0 {
		out.Notice("the pool on %s has %s, and leaves out %s; the model %s in the view estimates says why",
			last, words.Count(len(p.members), "bank"), analysis.List(absent), poolModel)
	}
}
