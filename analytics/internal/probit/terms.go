package probit

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/stats"
	"atalaya/analytics/internal/twosample"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

// addRatios adds the ratios as terms, clipped at their percentiles. A ratio over
// equity that is not positive means nothing: it is 0, and negative_equity takes its place.
func (x *sample) addRatios(chosen []ratio, share float64, out *result.Table) {
	for j, r := range chosen {
		sorted := make([]float64, 0, len(x.rows))
		for i := range x.rows {
			if value := x.rows[i].values[j]; !math.IsNaN(value) {
				sorted = append(sorted, value)
			}
		}
		slices.Sort(sorted)
		low, high := stats.Quantile(sorted, share), stats.Quantile(sorted, 1-share)
		out.Statistic(clipModel, catalog.System, r.name+".low", low)
		out.Statistic(clipModel, catalog.System, r.name+".high", high)
		x.addTerm(r.name, "", func(of *row) float64 {
			if math.IsNaN(of.values[j]) {
				return 0
			}
			return min(max(of.values[j], low), high)
		})
		x.recordMeans(r.overEquity(), out)
	}
	if slices.ContainsFunc(x.rows, func(r row) bool { return r.insolvent }) {
		x.addTerm(negativeEquity, negativeEquity, func(of *row) float64 { return result.OneIf(of.insolvent) })
		x.recordMeans(false, out)
	}
}

// recordMeans compares the last term in failing and in sound rows, as the paper's table 4 does.
func (x *sample) recordMeans(solventOnly bool, out *result.Table) {
	term, groups := x.terms[len(x.terms)-1], x.groups()
	rows := make([]twosample.Observation, 0, len(x.rows))
	for i := range x.rows {
		if r := &x.rows[i]; r.fitted() && (!solventOnly || !r.insolvent) {
			rows = append(rows, twosample.Observation{Value: term.Values[i], Group: int32(groups[i]), Case: r.failed()})
		}
	}
	m := twosample.CompareMeans(rows)
	out.Statistic(meansModel, catalog.System, term.Name+".failing", m.Cases.Mean)
	out.Statistic(meansModel, catalog.System, term.Name+".failing_sd", m.Cases.SD)
	out.Statistic(meansModel, catalog.System, term.Name+".sound", m.Rest.Mean)
	out.Statistic(meansModel, catalog.System, term.Name+".sound_sd", m.Rest.SD)
	out.Estimate(meansModel, catalog.System, term.Name+".difference", m.Difference, m.StdError)
	out.Statistic(meansModel, catalog.System, term.Name+".t", m.T())
}

func (x *sample) addDummies(s Settings, out *result.Table) error {
	if slices.Contains(s.Dummies, "sector") && (x.hasSectors() || s.BaseSector != "") {
		sectors := x.newFactor("sector", x.sector)
		if s.BaseSector != "" {
			if err := sectors.chooseBase(s.BaseSector, slices.Compact(slices.Sorted(maps.Values(x.sectors)))); err != nil {
				return err
			}
		}
		x.addFactor(sectors, out)
	}
	if slices.Contains(s.Dummies, "year") {
		x.addFactor(x.newFactor("year", x.fittedYears()), out)
	}
	return nil
}

// fittedYears returns a function that gives each row's year, or the last fitted year if that is earlier.
func (x *sample) fittedYears() func(*row) string {
	last := ""
	for i := range x.rows {
		if x.rows[i].fitted() {
			last = max(last, string(x.rows[i].date[:4]))
		}
	}
	for i := range x.rows {
		if string(x.rows[i].date[:4]) > last {
			x.rows[i].addNote("its year is too recent to fit, and takes the effect of " + last)
		}
	}
	return func(r *row) string { return min(string(r.date[:4]), last) }
}

// factor is a categorical variable, with the fitted rows and the failures of each level.
type factor struct {
	name, base     string
	level          func(*row) string
	levels         []string
	rows, failures map[string]int
}

// newFactor takes as its base the level with most rows among those with a failure.
func (x *sample) newFactor(name string, level func(*row) string) *factor {
	f := &factor{name: name, level: level, rows: map[string]int{}, failures: map[string]int{}}
	for i := range x.rows {
		r := &x.rows[i]
		f.rows[level(r)] += int(result.OneIf(r.fitted()))
		f.failures[level(r)] += int(result.OneIf(r.failed()))
	}
	f.levels = slices.Sorted(maps.Keys(f.rows))
	f.base = slices.MaxFunc(f.levels, func(a, b string) int {
		return cmp.Or(cmp.Compare(min(f.failures[a], 1), min(f.failures[b], 1)), cmp.Compare(f.rows[a], f.rows[b]))
	})
	return f
}

// chooseBase takes the named sector. One that is not among those loaded is a fault in the settings.
func (f *factor) chooseBase(name string, loaded []string) error {
	named := func(level string) bool { return words.Fold(level) == words.Fold(name) }
	i := slices.IndexFunc(f.levels, named)
	switch {
	case len(loaded) == 0:
		return errors.New("setting probit.base_sector: no firm has a sector; load an entities table with a column sector, or remove the setting")
	case i < 0 && !slices.ContainsFunc(loaded, named):
		return fmt.Errorf("setting probit.base_sector: no firm has the sector %q; %s", name, words.Suggest(name, loaded))
	case i < 0 || f.failures[f.levels[i]] == 0:
		return analysis.Skip("base_sector", "probit.base_sector is %q, where no firm failed, so no other sector can be compared with it; choose one with a failure, such as %q", name, f.base)
	}
	f.base = f.levels[i]
	return nil
}

// addFactor adds a dummy for each level but the base. A level with no failure
// would have a coefficient of minus infinity, and is merged into the base.
func (x *sample) addFactor(f *factor, out *result.Table) {
	var merged []string
	for _, level := range f.levels {
		name := f.name + "." + level
		switch {
		case level == f.base:
			out.Remark(baseModel, catalog.System, name, float64(f.rows[level]), "the base level, with its rows")
		case f.failures[level] == 0:
			out.Remark(mergedModel, catalog.System, name, float64(f.rows[level]), "has no failure in these rows, and is merged into "+f.base)
			merged = append(merged, level)
		default:
			x.addTerm(name, f.name, func(r *row) float64 { return result.OneIf(f.level(r) == level) })
		}
	}
	if len(merged) > 0 {
		out.Notice("each %s with no failure is merged into the base, %s: %s", f.name, f.base, analysis.List(merged))
	}
}
