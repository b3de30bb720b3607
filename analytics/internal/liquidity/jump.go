package liquidity

import (
	"fmt"
	"math"

	"atalaya/internal/result"
)

// A rise in deposits looks like a merger if it is this large, and twice the VaR before it. Two years on, it no
// longer weighs much in the variance.
const leastJump, jumpMonths = 0.25, 24

// storeJump records the largest recent rise that looks like a merger for which no event is loaded. The variance
// does not tell a rise from a fall, so such a bank would seem short of liquidity for having grown.
func (b *bank) storeJump(out *result.Table) {
	reports, since := b.timeline.reports, b.risk.latest().date.MonthEnd(-jumpMonths)
	largest, note := leastJump, ""
	for _, p := range b.risk.points {
		if p.date < since || p.t+1 == len(reports) || !p.followed(reports[p.t:p.t+2]) || b.mergedBetween(reports[p.t], reports[p.t+1]) {
			continue
		}
		if rise := p.depositsIn(reports[p.t+1])/p.depositsIn(reports[p.t]) - 1; rise > largest && math.Log1p(rise) > 2*p.value {
			largest, note = rise, fmt.Sprintf("deposits rose by %.0f%% in the period to %s; if the bank absorbed another, load a merger event "+
				"for it on that date, or its VaR is overstated", 100*rise, reports[p.t+1].date)
		}
	}
	if note != "" {
		out.Remark(varModel, b.code, "jump", largest, note)
	}
}
