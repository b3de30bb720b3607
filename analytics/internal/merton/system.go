package merton

import (
	"maps"
	"slices"

	"atalaya/analytics/internal/dated"
	"atalaya/analytics/internal/stats"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// system gathers the banks' results by day or, since banks may last trade on different days, by month.
type system map[calendar.Date]*crossSection

type crossSection struct {
	date, spreadDate       calendar.Date // the latest of the banks'
	distances, pds, cdsPDs []float64
	sum, weighted          float64 // of the distances
	assets, debt           float64
}

func (y system) at(date calendar.Date, s Settings) *crossSection {
	if s.monthly() {
		date = date.MonthEnd(0)
	}
	if y[date] == nil {
		y[date] = &crossSection{}
	}
	return y[date]
}

func (y system) addDay(d day, s Settings) {
	c := y.at(d.date, s)
	c.date = max(c.date, d.date)
	c.distances, c.pds = append(c.distances, d.estimate.Distance), append(c.pds, d.estimate.PD())
	c.assets += d.estimate.Assets
	c.debt += d.debt
	c.sum += d.estimate.Distance
	c.weighted += d.estimate.Assets * d.estimate.Distance
}

func (y system) addSpread(implied dated.Point, s Settings) {
	c := y.at(implied.Date, s)
	c.spreadDate, c.cdsPDs = max(c.spreadDate, implied.Date), append(c.cdsPDs, implied.Value)
}

func (y system) record(out *result.Table) {
	for _, key := range slices.Sorted(maps.Keys(y)) {
		c := y[key]
		if len(c.cdsPDs) > 0 {
			out.Set(cdsMedian, catalog.System, c.spreadDate, stats.Median(c.cdsPDs))
		}
		banks := float64(len(c.distances))
		if banks == 0 {
			continue
		}
		set := func(indicator string, value float64) { out.Set(indicator, catalog.System, c.date, value) }
		slices.Sort(c.distances)
		set(dd, c.sum/banks)
		set(ddMedian, stats.Quantile(c.distances, 0.5))
		set(ddLower, stats.Quantile(c.distances, 0.25))
		set(ddUpper, stats.Quantile(c.distances, 0.75))
		set(ddWeighted, c.weighted/c.assets)
		set(ddBanks, banks)
		set(pdMedian, stats.Median(c.pds))
		set(assetCover, c.assets/c.debt)
	}
}
