package provisions

import (
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// amounts are a bank's figures, or their sums over banks. Each group covers the banks that have all of it.
type amounts struct {
	expected float64
	note     string

	withProvisions            int
	gap, shortfall            float64
	held, exposure            float64
	withEquity                int
	equity, remaining, assets float64
}

func newAmounts(st statement, exposure, loss float64, note string) amounts {
	a := amounts{expected: loss, note: note}
	if !st.provisions.Known() {
		return a
	}
	a.withProvisions, a.held, a.exposure = 1, float64(st.provisions), exposure
	a.gap = loss - a.held
	a.shortfall = max(a.gap, 0)
	if st.equity.Known() && st.assets.Known() {
		a.withEquity, a.equity, a.assets = 1, float64(st.equity), float64(st.assets)
		a.remaining = a.equity - a.shortfall
	}
	return a
}

func (a *amounts) add(bank amounts) {
	a.expected += bank.expected
	a.withProvisions += bank.withProvisions
	a.gap += bank.gap
	a.shortfall += bank.shortfall
	a.held += bank.held
	a.exposure += bank.exposure
	a.withEquity += bank.withEquity
	a.equity += bank.equity
	a.remaining += bank.remaining
	a.assets += bank.assets
	if bank.note != "" {
		a.note = "for one bank or more, npl or risk_free_rate is assumed; see their notes"
	}
}

func (a *amounts) record(out *result.Table, entity string, date calendar.Date) {
	note := a.note
	share := func(indicator string, part, whole float64, wholeName, note string) {
		if whole > 0 {
			out.SetNoted(indicator, entity, date, part/whole, note)
		} else {
			out.Undefined(indicator, entity, date, wholeName+" is not positive")
		}
	}
	out.SetNoted(expected, entity, date, a.expected, note)
	if a.withProvisions > 0 {
		out.SetNoted(gap, entity, date, a.gap, note)
		share(gapRatio, a.gap, a.exposure, "exposure", note)
		share(expectedRatio, a.gap+a.held, a.exposure, "exposure", note)
		share(heldRatio, a.held, a.exposure, "exposure", "")
		if entity == catalog.System {
			out.SetNoted(shortfall, entity, date, a.shortfall, note)
		}
	}
	if a.withEquity > 0 {
		share(equityBefore, a.equity, a.assets, "total_assets", "")
		share(equityAfter, a.remaining, a.assets, "total_assets", note)
	}
}
