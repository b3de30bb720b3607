package ieb

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/stats"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/snapshot"
	"atalaya/internal/words"
)

const (
	referenceModel = "ieb_reference"
	sampleModel    = "ieb_sample"
)

// referenceSample chooses the reference banks, and returns their statements within the window.
func referenceSample(statements []statement, all analysis.Banks, s Settings, out *result.Table) ([]statement, error) {
	byDate := func(a, b statement) int { return cmp.Compare(a.Date, b.Date) }
	from, to, err := s.window(slices.MaxFunc(statements, byDate).Date)
	if err != nil {
		return nil, err
	}
	ranked := rankByVolatility(statements, from, to, out)
	banks := ranked[:min(s.ReferenceCount, len(ranked))]
	if len(s.ReferenceBanks) > 0 {
		banks = findBanks(s.ReferenceBanks, all)
	} else if len(banks) < s.ReferenceCount {
		out.Notice("the cut-offs rest on %s, as no other has an unbroken history in the reference window", words.Count(len(banks), "reference bank"))
	}
	var sample []statement
	for _, st := range statements {
		if st.Date >= from && st.Date <= to && slices.Contains(banks, st.Entity) {
			sample = append(sample, st)
		}
	}
	if len(sample) == 0 && len(s.ReferenceBanks) > 0 {
		return nil, analysis.Skip("no_reference", "no bank of ieb.reference_banks has a statement from %s to %s; name others, or move the reference window", from, to)
	}
	if len(sample) == 0 {
		return nil, analysis.Skip("no_reference", "no bank has an unbroken series of three or more statements in the reference window, which ends on %s; "+
			"load a longer history, name ieb.reference_banks, or use the paper's cut-offs with --set ieb.cutoffs=peru-2012", to)
	}
	for _, bank := range banks {
		if slices.ContainsFunc(sample, func(st statement) bool { return st.Entity == bank }) {
			out.Statistic(sampleModel, bank, "reference", 1)
		} else {
			out.Notice("the reference bank %s has no statement in the reference window, and takes no part", bank)
		}
	}
	out.Statistic(sampleModel, catalog.System, "from", float64(result.DateNumber(slices.MinFunc(sample, byDate).Date)))
	out.Statistic(sampleModel, catalog.System, "to", float64(result.DateNumber(slices.MaxFunc(sample, byDate).Date)))
	return sample, nil
}

// findBanks returns the codes of the named banks. One that had not yet begun keeps its name.
func findBanks(names []string, all analysis.Banks) (codes []string) {
	for _, name := range names {
		if i, err := all.Find(name); err == nil {
			name = all[i].Code
		}
		if !slices.Contains(codes, name) {
			codes = append(codes, name)
		}
	}
	return codes
}

var volatilitySeries = []struct {
	name string
	of   func(statement) snapshot.Number
}{
	{"gross_loans", func(s statement) snapshot.Number { return s.Loans }},
	{"deposits", func(s statement) snapshot.Number { return s.Deposits }},
	{"net_income", func(s statement) snapshot.Number { return s.Income }},
}

// rankByVolatility returns the eligible banks, least volatile first. A series
// that has too few changes for a standard deviation is left out for all banks.
func rankByVolatility(statements []statement, from, to calendar.Date, out *result.Table) []string {
	step, phase := reportingCalendar(statements)
	volatility, measured := map[string]float64{}, map[string]int{}
	var leftOut []string
	for _, series := range volatilitySeries {
		changes, dates := map[string][]float64{}, map[calendar.Date]bool{}
		var previous statement
		for _, st := range statements {
			if st.Date.Months()%step != phase {
				continue
			}
			if st.Entity == previous.Entity && st.Date.Months()-previous.Date.Months() == step && st.Date >= from && st.Date <= to {
				now, before := float64(series.of(st)), float64(series.of(previous))
				if percent := 100 * (now - before) / math.Abs(before); !math.IsNaN(percent) && !math.IsInf(percent, 0) {
					changes[st.Entity], dates[st.Date] = append(changes[st.Entity], percent), true
				}
			}
			previous = st
		}
		if len(dates) < 2 {
			leftOut = append(leftOut, series.name)
			out.Statistic(sampleModel, catalog.System, "volatility_without."+series.name, 1)
			continue
		}
		for bank, percents := range changes {
			if len(percents) == len(dates) {
				volatility[bank] += stats.StdDev(percents)
				measured[bank]++
			}
		}
	}
	maps.DeleteFunc(volatility, func(bank string, _ float64) bool { return measured[bank]+len(leftOut) < len(volatilitySeries) })
	ranked := slices.SortedFunc(maps.Keys(volatility), func(a, b string) int {
		return cmp.Or(cmp.Compare(volatility[a], volatility[b]), cmp.Compare(a, b))
	})
	note := ""
	if len(leftOut) > 0 {
		note = "too short a history of " + strings.Join(leftOut, " and ") + " to count"
	}
	for _, bank := range ranked {
		out.Remark(referenceModel, bank, "volatility", volatility[bank], note)
	}
	return ranked
}

// reportingCalendar returns the commonest distance in months between a bank's
// statements, and the remainder that their months commonly leave by it.
func reportingCalendar(statements []statement) (step, phase int) {
	counts := map[[2]int]int{}
	best := [2]int{1, 0}
	for i := 1; i < len(statements); i++ {
		if st, previous := statements[i], statements[i-1]; st.Entity == previous.Entity {
			gap := st.Date.Months() - previous.Date.Months()
			key := [2]int{gap, st.Date.Months() % gap}
			if counts[key]++; counts[key] > counts[best] {
				best = key
			}
		}
	}
	return best[0], best[1]
}
