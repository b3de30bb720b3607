package backtest

import (
	"context"
	"math"

	"atalaya/analytics/gee"
	"atalaya/analytics/internal/twosample"
	"atalaya/internal/catalog"
)

const tooFewToCluster = "errors clustered by bank need two banks on each side"

// recordMeans stores the Colombian paper's table 6.
func (t *trial) recordMeans(rows []twosample.Observation) {
	m := twosample.CompareMeans(rows)
	t.record("mean_fragile", m.Cases.Mean, "")
	t.record("sd_fragile", m.Cases.SD, "there is one value")
	t.record("mean_sound", m.Rest.Mean, "")
	t.record("sd_sound", m.Rest.SD, "there is one value")
	t.out.Estimate(t.model(), catalog.System, "mean_difference", m.Difference, m.StdError)
	why := tooFewToCluster
	if m.StdError == 0 {
		why = "the indicator does not vary on either side"
	}
	t.record("t", m.T(), why)
}

// recordRegressions stores its table 7: the logit and the probit of the outcome on the indicator, clustered by bank.
func (t *trial) recordRegressions(ctx context.Context, rows []twosample.Observation, groups twosample.Groups) error {
	panel := gee.Panel{
		Outcome: make([]bool, len(rows)), Group: make([]int, len(rows)),
		Terms: []gee.Term{{Name: t.rule.Indicator, Values: make([]float64, len(rows))}},
	}
	for i, row := range rows {
		panel.Outcome[i], panel.Group[i], panel.Terms[0].Values[i] = row.Case, int(row.Group), row.Value
	}
	for _, link := range []gee.Link{gee.Logit, gee.Probit} {
		prefix := string(link) + "_"
		if groups.WithCases < 2 || groups.WithRest < 2 {
			t.record(prefix+"slope", math.NaN(), tooFewToCluster)
			continue
		}
		fit, err := gee.FitContext(ctx, panel, gee.Settings{Link: link, Correlation: gee.Independent})
		if err != nil {
			t.record(prefix+"slope", math.NaN(), err.Error())
			continue
		}
		for i, term := range []string{"slope", "intercept"} {
			t.out.Estimate(t.model(), catalog.System, prefix+term, fit.Coefficients[i].Value, fit.Coefficients[i].StdError)
		}
		t.record(prefix+"wald_chi2", fit.Wald.Chi2, tooFewToCluster)
	}
	return ctx.Err()
}
