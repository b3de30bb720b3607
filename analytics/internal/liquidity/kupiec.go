package liquidity

import (
	"math"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const significance = 0.05

// exceedances is how often deposits fell by more than their VaR.
type exceedances struct{ trials, hits int }

// countExceedances compares each VaR with the log change that followed in the deposits it covers. The windows
// do not overlap, since the test takes them to be independent, and none holds a gap or a merger.
func (b *bank) countExceedances(horizon int) (e exceedances) {
	reports, next := b.timeline.reports, 0
	for _, p := range b.risk.points {
		end := p.t + horizon
		if p.t < next || !known(p.value) || end >= len(reports) || !p.followed(reports[p.t:end+1]) || b.mergedBetween(reports[p.t], reports[end]) {
			continue
		}
		e.trials, next = e.trials+1, end
		if p.depositsIn(reports[end]) < p.depositsIn(reports[p.t])*math.Exp(-p.value) {
			e.hits++
		}
	}
	return e
}

func (p point) followed(window []*report) bool {
	for _, r := range window {
		if r == nil || !known(p.depositsIn(r)) {
			return false
		}
	}
	return p.depositsIn(window[0]) > 0
}

func (p point) depositsIn(r *report) (sum float64) {
	for k, level := range r.kinds {
		if p.covers[k] {
			sum += level
		}
	}
	return sum
}

func (e exceedances) rate() float64 { return float64(e.hits) / float64(e.trials) }

// kupiec is the likelihood ratio of the observed rate against the expected one, with its chi-square p-value.
func (e exceedances) kupiec(expected float64) (ratio, pValue float64) {
	if e.hits > 0 {
		ratio += 2 * float64(e.hits) * math.Log(e.rate()/expected)
	}
	if e.hits < e.trials {
		ratio += 2 * float64(e.trials-e.hits) * math.Log((1-e.rate())/(1-expected))
	}
	ratio = max(ratio, 0)
	return ratio, math.Erfc(math.Sqrt(ratio / 2))
}

// verdict is 1 if the VaR was exceeded too often, -1 if too rarely, and 0 if the test does not reject it.
func (e exceedances) verdict(expected float64) float64 {
	if _, pValue := e.kupiec(expected); pValue >= significance {
		return 0
	}
	return math.Copysign(1, e.rate()-expected)
}

func (e exceedances) storeCounts(out *result.Table, entity string, expected float64) {
	out.Statistic(kupiecModel, entity, "n_obs", float64(e.trials))
	out.Statistic(kupiecModel, entity, "exceedances", float64(e.hits))
	out.Statistic(kupiecModel, entity, "rate", e.rate())
	out.Statistic(kupiecModel, entity, "expected_rate", expected)
}

func (e exceedances) store(out *result.Table, bank string, expected float64) {
	ratio, pValue := e.kupiec(expected)
	e.storeCounts(out, bank, expected)
	out.Statistic(kupiecModel, bank, "lr", ratio)
	out.Statistic(kupiecModel, bank, "p_value", pValue)
	out.Statistic(kupiecModel, bank, "verdict", e.verdict(expected))
}

// storeVerdicts adds the banks up. The sum gets no test: banks lose deposits in the same weeks.
func storeVerdicts(out *result.Table, banks []*bank, expected float64) {
	var all exceedances
	verdicts := map[float64]float64{}
	for _, b := range banks {
		if e := b.risk.record; e.trials > 0 {
			all.trials, all.hits = all.trials+e.trials, all.hits+e.hits
			verdicts[e.verdict(expected)]++
		}
	}
	if all.trials > 0 {
		all.storeCounts(out, catalog.System, expected)
		out.Statistic(kupiecModel, catalog.System, "n_banks", verdicts[-1]+verdicts[0]+verdicts[1])
		out.Statistic(kupiecModel, catalog.System, "n_too_often", verdicts[1])
		out.Statistic(kupiecModel, catalog.System, "n_too_rarely", verdicts[-1])
	}
}
