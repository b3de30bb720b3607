package backtest

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/stats"
	"atalaya/analytics/internal/twosample"
	"atalaya/analytics/internal/work"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/words"
)

// trial tests one indicator against one outcome.
type trial struct {
	Settings
	outcome
	rule      settings.Rule
	banks     analysis.Banks
	histories []history // by bank
	out       *result.Table
	caution   string // why nothing can be concluded, once it has run
}

func (t *trial) model() string { return "backtest." + t.name + "." + t.rule.Indicator }

// record stores a figure of the system. If it is undefined, why is its note.
func (t *trial) record(term string, value float64, why string) {
	if !math.IsNaN(value) && !math.IsInf(value, 0) {
		why = ""
	} else {
		value = math.NaN()
	}
	t.out.Remark(t.model(), catalog.System, term, value, why)
}

func (t *trial) run(ctx context.Context, seed int64) error {
	size := 0
	for _, h := range t.histories {
		size += len(h)
	}
	rows := make([]twosample.Observation, 0, size)
	for bank, h := range t.histories {
		for _, r := range h {
			if occurs, counts := t.follows(bank, r.month); counts {
				rows = append(rows, twosample.Observation{Value: r.value, Group: int32(bank), Case: occurs})
			}
		}
	}
	groups := twosample.CountGroups(rows)
	why := "the outcome followed every value"
	switch {
	case len(rows) == 0:
		why = t.untestable
	case groups.WithCases > 0:
	case t.name == event && t.watchedAny():
		why = "every event is so recent that the horizons before it are still open; set backtest.events_until if the list of events is complete to a later date"
	default:
		why = t.never
	}
	if err := t.recordAUROC(ctx, seed, rows, groups, why); err != nil {
		return err
	}
	t.recordAlerts(rows, why)
	t.recordWarnings()
	if t.name == fragile && groups.WithCases > 0 && groups.WithRest > 0 {
		t.recordMeans(rows)
		return t.recordRegressions(ctx, rows, groups)
	}
	return nil
}

// recordAUROC stores the AUROC with its interval and what can be concluded from them.
// An event is a bank that the outcome befell, since a bank's months are not separate evidence.
func (t *trial) recordAUROC(ctx context.Context, seed int64, rows []twosample.Observation, groups twosample.Groups, why string) error {
	ranking := twosample.Rank(t.oriented(rows))
	area, low, high, spread := ranking.AUROC(), math.NaN(), math.NaN(), math.NaN()
	if groups.WithCases > 1 && groups.WithRest > 1 {
		areas, err := ranking.Resample(ctx, t.Resamples, func(i int) *rand.PCG { return work.Stream(seed, "backtest."+t.name, i) })
		if err != nil {
			return err
		}
		low, high, spread = stats.Quantile(areas, 0.05), stats.Quantile(areas, 0.95), stats.StdDev(areas)
	}
	verdict, caution := math.NaN(), ""
	switch {
	case math.IsNaN(area):
		caution = why
	case groups.WithCases == 1:
		caution = "one event is too few to conclude anything"
	case groups.WithCases < t.MinEvents:
		caution = words.Count(groups.WithCases, "event") + " are too few to conclude anything"
	case groups.WithRest < t.MinEvents:
		caution = "too few banks were ever sound to conclude anything"
	case low > 0.5:
		verdict, why = 1, "it warned: the 90% interval lies above 0.5"
	case high < 0.5:
		verdict, why = -1, "it pointed the wrong way: the 90% interval lies below 0.5"
	default:
		verdict, why = 0, "it did not warn better than chance: the 90% interval includes 0.5"
	}
	if t.caution = caution; caution != "" {
		why = caution
	}
	t.out.EstimateNoted(t.model(), catalog.System, "auroc", area, spread, caution)
	t.record("auroc_low", low, caution)
	t.record("auroc_high", high, caution)
	t.out.Remark(t.model(), catalog.System, "verdict", verdict, why)
	t.out.Remark(t.model(), catalog.System, "n_events", float64(groups.WithCases), caution)
	t.record("n_banks", float64(groups.All), "")
	t.record("n_obs", float64(len(rows)), "")
	return nil
}

// oriented returns the rows with higher values the riskier.
func (t *trial) oriented(rows []twosample.Observation) []twosample.Observation {
	if t.rule.When != settings.Below {
		return rows
	}
	turned := make([]twosample.Observation, len(rows))
	for i, row := range rows {
		turned[i] = twosample.Observation{Value: -row.Value, Group: row.Group, Case: row.Case}
	}
	return turned
}

// recordAlerts stores the shares of months in alert: of those that the outcome followed, and of the others.
func (t *trial) recordAlerts(rows []twosample.Observation, why string) {
	var cases, hits, falseAlarms float64
	for _, row := range rows {
		fires := t.rule.Fires(row.Value)
		if row.Case {
			cases++
		}
		if fires && row.Case {
			hits++
		} else if fires {
			falseAlarms++
		}
	}
	t.record("n_positive", cases, "")
	t.out.Remark(t.model(), catalog.System, "threshold", t.rule.Threshold, fmt.Sprintf("an alert is a value %s this", t.rule.When))
	t.record("hit_rate", hits/cases, why)
	t.record("false_alarm_rate", falseAlarms/(float64(len(rows))-cases), why)
}

// watch returns a bank's values within the horizon before its onset.
func (t *trial) watch(bank int) history {
	before := t.histories[bank].from(t.onset[bank] - t.horizon)
	return before[:len(before)-len(before.from(t.onset[bank]))]
}

func (t *trial) watchedAny() bool {
	for bank := range t.onset {
		if len(t.watch(bank)) > 0 {
			return true
		}
	}
	return false
}

// recordWarnings stores, for each bank that the outcome befell, the months since the
// first alert within the horizon before. It needs no closed horizon, so it covers recent events too.
func (t *trial) recordWarnings() {
	var watched float64
	var leads []float64
	for bank, onset := range t.onset {
		before := t.watch(bank)
		if len(before) == 0 {
			continue
		}
		watched++
		months, note := math.NaN(), "no alert within the horizon"
		for _, r := range before {
			if t.rule.Fires(r.value) {
				months, note = float64(onset-r.month), ""
				leads = append(leads, months)
				break
			}
		}
		t.out.Remark(t.model(), t.banks[bank].Code, "warning_months", months, note)
	}
	t.record("n_watched", watched, "")
	t.record("n_warned", float64(len(leads)), "")
	t.record("median_warning_months", stats.Median(leads), "no event had an alert within the horizon")
}

// recordFitting stores whether the test is within the sample, given the parameters that were fitted on it.
func (t *trial) recordFitting(parameters string) {
	if parameters == "" {
		t.record("in_sample", 0, "")
		return
	}
	t.out.Remark(t.model(), catalog.System, "in_sample", 1, parameters+" were fitted on some or all of the period that is tested, which may flatter it")
}
