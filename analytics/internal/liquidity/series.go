package liquidity

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"atalaya/analytics/garch"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

const (
	decay = 0.94 // of the exponentially weighted variance, as in RiskMetrics
	// leastSample is the fewest observations from which a variance or a correlation is estimated.
	leastSample = 6
)

// method is how a series of deposits is forecast.
type method int

const (
	notHeld      method = iota
	tooFew              // not at all
	neverMoves          // as constant
	byGARCH             // by the model of the settings
	shortHistory        // these two by the exponentially weighted variance
	failedFit
)

// series is step 1 for one kind of deposit.
type series struct {
	method  method
	changes int
	note    string // says why the method is not GARCH

	parameters    []garch.Parameter
	logLikelihood float64
	residuals     int
}

// forecasts is what step 2 needs of a series, for each period.
type forecasts struct {
	ahead     []garch.Forecast // of the log change over the horizon; nil if there is no model
	residuals []float64
}

// levels returns a figure for each period, NaN where it is missing.
func (line timeline) levels(figure func(*report) float64) []float64 {
	levels := unknowns(len(line.reports))
	for t, r := range line.reports {
		if r != nil {
			levels[t] = figure(r)
		}
	}
	return levels
}

// logChanges is NaN wherever this period's level or the last one's is missing or not positive, or a merger lies between.
func (b *bank) logChanges(line timeline, levels []float64) []float64 {
	changes := unknowns(len(levels))
	for t := 1; t < len(levels); t++ {
		if ratio := levels[t] / levels[t-1]; levels[t] > 0 && ratio > 0 && !math.IsInf(ratio, 0) && !b.mergedBetween(line.reports[t-1], line.reports[t]) {
			changes[t] = math.Log(ratio)
		}
	}
	return changes
}

// fitSeries fits one kind of deposit.
func (b *bank) fitSeries(kind int, s Settings) (series, forecasts) {
	levels := b.timeline.levels(func(r *report) float64 { return r.kinds[kind] })
	if !slices.ContainsFunc(levels, func(x float64) bool { return x > 0 }) {
		return series{}, forecasts{}
	}
	changes := b.logChanges(b.timeline, levels)
	fitted, model := fitChanges(changes, s.order(b.timeline.frequency), s.MinObs)
	if fitted.note != "" {
		fitted.note = kinds[kind].item + ": " + fitted.note
	}
	var f forecasts
	switch {
	case model != nil:
		f = forecasts{model.Sums(s.Horizon), model.Residuals}
	case fitted.method == neverMoves:
		f.ahead = make([]garch.Forecast, len(changes))
	default:
		return fitted, f
	}
	// Before the first change, a forecast would rest on later figures alone.
	for t := range slices.IndexFunc(changes, known) {
		f.ahead[t].Mean = math.NaN()
	}
	return fitted, f
}

func fitChanges(changes []float64, order garch.Order, minObs int) (series, *garch.Model) {
	fitted := series{changes: countKnown(changes)}
	count := words.Count(fitted.changes, "change")
	if fitted.changes < leastSample {
		fitted.method, fitted.note = tooFew, fmt.Sprintf("the history is too short for any variance (%s of the %d needed)", count, leastSample)
		return fitted, nil
	}
	fitted.method, fitted.note = shortHistory, fmt.Sprintf("the history is too short for GARCH (%s; min_obs is %d)", count, minObs)
	if fitted.changes >= minObs {
		switch model, err := garch.Fit(changes, order); {
		case err == nil:
			return series{byGARCH, fitted.changes, "", model.Parameters, model.LogLikelihood, model.Observations}, model
		case errors.Is(err, garch.ErrTooShort):
			fitted.note = fmt.Sprintf("the history is too short for GARCH with these lags (%s)", count)
		case errors.Is(err, garch.ErrConstant):
			fitted.method, fitted.note = failedFit, "GARCH cannot fit changes that do not vary"
		default:
			fitted.method, fitted.note = failedFit, "GARCH did not converge"
		}
	}
	model, err := garch.Exponential(changes, decay)
	if err != nil {
		fitted.method, fitted.note = neverMoves, "the balance never changes"
		return fitted, nil
	}
	fitted.note += ", so the variance is exponentially weighted"
	return fitted, model
}

func countKnown(values []float64) (n int) {
	for _, x := range values {
		if known(x) {
			n++
		}
	}
	return n
}

func (f series) store(out *result.Table, bank, kind string) {
	switch f.method {
	case byGARCH:
		for _, p := range f.parameters {
			note := ""
			if !known(p.StdError) {
				note = "no standard error: the estimate lies on a constraint, or the data do not identify it"
			}
			out.EstimateNoted(garchModel+kind, bank, p.Name, p.Value, p.StdError, note)
		}
		out.Statistic(garchModel+kind, bank, "log_likelihood", f.logLikelihood)
		out.Statistic(garchModel+kind, bank, "n_obs", float64(f.residuals))
	case shortHistory, failedFit:
		out.Remark(ewmaModel+kind, bank, "decay", decay, f.note)
		out.Statistic(ewmaModel+kind, bank, "n_obs", float64(f.changes))
	}
}
