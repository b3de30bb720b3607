package probit

import (
	"maps"
	"math"
	"slices"

	"atalaya/analytics/internal/stats"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// crossSection is each firm's last row of the twelve months to a month's end.
type crossSection struct {
	date calendar.Date
	rows []*row
}

// crossSections returns one for each month in which any firm has a row.
func (x *sample) crossSections() []crossSection {
	dates := map[int]calendar.Date{}
	for i := range x.rows {
		dates[x.rows[i].date.Months()] = x.rows[i].date
	}
	months := slices.Sorted(maps.Keys(dates))
	sections := make([]crossSection, len(months))
	for k, month := range months {
		sections[k].date = dates[month].MonthEnd(0)
	}
	for i := range x.rows {
		r := &x.rows[i]
		end := r.date.Months() + 12
		if i+1 < len(x.rows) && x.rows[i+1].firm == r.firm {
			end = min(end, x.rows[i+1].date.Months())
		}
		for k, _ := slices.BinarySearch(months, r.date.Months()); k < len(months) && months[k] < end; k++ {
			sections[k].rows = append(sections[k].rows, r)
		}
	}
	return sections
}

// recordQuartiles describes each ratio before it is clipped.
func (x *sample) recordQuartiles(chosen []ratio, out *result.Table) {
	var values []float64
	for _, section := range x.crossSections() {
		for j, r := range chosen {
			values = values[:0]
			for _, firm := range section.rows {
				if !math.IsNaN(firm.values[j]) {
					values = append(values, firm.values[j])
				}
			}
			slices.Sort(values)
			for _, q := range quartiles {
				if len(values) == 0 {
					out.Undefined(q.prefix+r.name, catalog.System, section.date, "no firm has positive equity")
				} else {
					out.Set(q.prefix+r.name, catalog.System, section.date, stats.Quantile(values, q.p))
				}
			}
		}
	}
}

// totals adds up a set of firms.
type totals struct {
	firms, known, failures int
	hasDebt                bool
	pd, debt, atRisk       float64
}

func (t *totals) add(r *row) {
	t.firms++
	t.known += int(result.OneIf(r.fitted()))
	t.failures += int(result.OneIf(r.failed()))
	t.pd += r.pd
	if r.debt >= 0 {
		t.hasDebt, t.debt, t.atRisk = true, t.debt+float64(r.debt), t.atRisk+r.pd*float64(r.debt)
	}
}

func (x *sample) recordProbabilities(out *result.Table) {
	if x.undated {
		out.Remark(sampleModel, catalog.System, "undated", 1, "the query's dates are numbers below 1000 and no years, so no indicator is stored")
		out.Notice("the query's dates are numbers below 1000 and no years, so the run has estimates but no probabilities")
		return
	}
	for i := range x.rows {
		r := &x.rows[i]
		out.SetNoted(firmPD, r.firm, r.date, r.pd, r.note)
	}
	sections := x.crossSections()
	for _, section := range sections {
		var t totals
		for _, r := range section.rows {
			t.add(r)
		}
		out.Set(corporatePD, catalog.System, section.date, t.pd/float64(t.firms))
		out.Set(corporateFirms, catalog.System, section.date, float64(t.firms))
		if t.known == t.firms {
			out.Set(failureRate, catalog.System, section.date, float64(t.failures)/float64(t.firms))
		}
		if t.debt > 0 {
			out.Set(debtAtRisk, catalog.System, section.date, t.atRisk/t.debt)
			out.Set(debtAtRiskAmount, catalog.System, section.date, t.atRisk)
		} else if t.hasDebt {
			out.Undefined(debtAtRisk, catalog.System, section.date, "financial_debt is zero")
		}
	}
	if x.hasSectors() {
		x.recordSectors(sections[len(sections)-1], out)
	}
}

// recordSectors describes each sector at the last date, with the sector's name as the term.
func (x *sample) recordSectors(last crossSection, out *result.Table) {
	var all totals
	sectors := map[string]*totals{}
	for _, r := range last.rows {
		if sectors[x.sector(r)] == nil {
			sectors[x.sector(r)] = new(totals)
		}
		sectors[x.sector(r)].add(r)
		all.add(r)
	}
	for _, name := range slices.Sorted(maps.Keys(sectors)) {
		t := sectors[name]
		out.Statistic("probit.sector_pd", catalog.System, name, t.pd/float64(t.firms))
		out.Statistic("probit.sector_firms", catalog.System, name, float64(t.firms))
		if t.debt > 0 {
			out.Statistic("probit.sector_debt_at_risk", catalog.System, name, t.atRisk/t.debt)
			out.Statistic("probit.sector_debt_share", catalog.System, name, t.debt/all.debt)
		}
	}
}
