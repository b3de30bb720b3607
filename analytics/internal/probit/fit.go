package probit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"atalaya/analytics/gee"
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/twosample"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

// fit estimates the model on the rows whose outcome is known, and takes any collinear term out of the sample.
func (x *sample) fit(ctx context.Context, s Settings, out *result.Table) (*gee.Result, error) {
	panel := gee.Panel{Group: fittedOnly(x, x.groups())}
	for i := range x.rows {
		if x.rows[i].fitted() {
			panel.Outcome = append(panel.Outcome, x.rows[i].failed())
		}
	}
	if len(panel.Outcome) == 0 {
		return nil, analysis.Skip("no_failure", "no row has a known outcome")
	}
	for _, term := range x.terms {
		panel.Terms = append(panel.Terms, gee.Term{Name: term.Name, Factor: term.Factor, Values: fittedOnly(x, term.Values)})
	}
	settings := gee.Settings{Link: gee.Link(s.Link), Correlation: gee.Correlation(s.Correlation), Errors: gee.Errors(s.Errors)}
	if settings.Correlation == gee.AR1 {
		periods, err := x.periods()
		if err != nil {
			return nil, err
		}
		panel.Period = fittedOnly(x, periods)
	}
	for {
		fit, err := gee.FitContext(ctx, panel, settings)
		collinear, ok := errors.AsType[*gee.CollinearityError](err)
		if !ok {
			return fit, explain(err, panel, s)
		}
		out.Remark(droppedModel, catalog.System, collinear.Term, math.NaN(), "dropped: "+collinear.Error())
		out.Notice("%v, and is dropped", collinear)
		named := func(t gee.Term) bool { return t.Name == collinear.Term }
		panel.Terms, x.terms = slices.DeleteFunc(panel.Terms, named), slices.DeleteFunc(x.terms, named)
	}
}

func fittedOnly[T any](x *sample, values []T) []T {
	kept := make([]T, 0, len(values))
	for i, value := range values {
		if x.rows[i].fitted() {
			kept = append(kept, value)
		}
	}
	return kept
}

// periods numbers each firm's rows so that a gap counts as the periods that it spans. A
// period is the longest of 12, 6, 3 and 1 months that divides nine in ten of the gaps,
// so that the odd change of fiscal year does not make annual statements monthly.
func (x *sample) periods() ([]int, error) {
	gaps := make([]int, len(x.rows)) // in months; 0 in a firm's first row
	for i := 1; i < len(x.rows); i++ {
		if a, b := &x.rows[i-1], &x.rows[i]; a.firm == b.firm {
			if gaps[i] = b.date.Months() - a.date.Months(); gaps[i] == 0 {
				return nil, analysis.Skip("bad_panel", "ar1 counts periods in months, and %s has rows on both %s and %s; keep one a month, or choose another probit.correlation", a.firm, a.date, b.date)
			}
		}
	}
	step := 1
	for _, months := range []int{3, 6, 12} {
		var all, odd int
		for _, gap := range gaps {
			all, odd = all+min(gap, 1), odd+min(gap%months, 1)
		}
		if 10*odd <= all {
			step = months
		}
	}
	periods := make([]int, len(x.rows))
	for i, gap := range gaps {
		if gap > 0 {
			periods[i] = periods[i-1] + max((gap+step/2)/step, 1)
		}
	}
	x.counts = append(x.counts, count{"period_months", "the months in one period of the AR(1) correlation", step})
	return periods, nil
}

// explain turns the estimator's refusal into a skip that says what would help.
func explain(err error, panel gee.Panel, s Settings) error {
	size := fmt.Sprintf("the sample has %s in %s", words.Count(failures(panel.Outcome, nil), "failure"), words.Count(len(panel.Outcome), "row"))
	if separation, ok := errors.AsType[*gee.SeparationError](err); ok {
		return analysis.Skip("separation", "%v; %s%s; %s", err, size, dummyClause(panel, separation.Terms), separationRemedy(separation.Terms, s))
	}
	if _, ok := errors.AsType[*gee.ConvergenceError](err); ok {
		remedy := "try probit.correlation = 'independent', whose robust errors still allow for correlation within firms"
		if s.Correlation == string(gee.Independent) {
			remedy = "try fewer terms, or clip their extreme values"
		}
		return analysis.Skip("no_convergence", "%v (%s); %s", err, size, remedy)
	}
	if outcome, ok := errors.AsType[*gee.OutcomeError](err); ok {
		if outcome.Always {
			return analysis.Skip("all_failures", "every row with a known outcome is a failure; the model needs sound firms too")
		}
		return analysis.Skip("no_failure", "%s, so there is nothing to explain", size)
	}
	if _, ok := errors.AsType[*gee.InputError](err); ok {
		return analysis.Skip("bad_panel", "%v", err)
	}
	return err
}

// failures counts the true outcomes, in all rows or where a dummy is 1.
func failures(outcomes []bool, dummy []float64) (n int) {
	for i, failed := range outcomes {
		if failed && (dummy == nil || dummy[i] == 1) {
			n++
		}
	}
	return n
}

func dummyClause(panel gee.Panel, names []string) string {
	for _, term := range panel.Terms {
		if len(names) == 1 && term.Name == names[0] && term.Factor != "" {
			return fmt.Sprintf(", with %d of them in the %s where %s is 1", failures(panel.Outcome, term.Values), words.Count(int(floats.Sum(term.Values)), "row"), term.Name)
		}
	}
	return ""
}

func separationRemedy(terms []string, s Settings) string {
	factor, _, isDummy := strings.Cut(terms[len(terms)-1], ".")
	switch {
	case s.hasQuery():
		return "leave it out of probit.query, or widen the sample"
	case isDummy:
		return "load more firms, or leave " + factor + " out of probit.dummies"
	case terms[0] == negativeEquity:
		return "load more firms, or choose probit.terms that are not over equity, such as roa, acid_test and working_capital_to_assets"
	}
	return "load more firms, or choose fewer probit.terms"
}

// score gives every row its probability.
func (x *sample) score(fit *gee.Result, s Settings) {
	weighsInsolvency := slices.ContainsFunc(x.terms, func(t gee.Term) bool { return t.Name == negativeEquity })
	for i := range x.rows {
		index := fit.Coefficients[len(x.terms)].Value
		for j, term := range x.terms {
			index += fit.Coefficients[j].Value * term.Values[i]
		}
		r := &x.rows[i]
		r.pd = gee.Link(s.Link).Probability(index)
		if r.insolvent && !weighsInsolvency {
			r.addNote("equity is not positive, and the sample cannot measure what that adds: the probability may be far too low")
		}
	}
}

// statistics are the terms of the model that are not coefficients.
var statistics = []string{"alpha", "wald_chi2", "wald_df", "wald_p", "n_obs", "n_groups", "n_failures", "n_failed_firms", "auroc"}

// failuresPerTerm is the usual rule of thumb for coefficients to be trusted.
const failuresPerTerm = 10

func (x *sample) recordFit(fit *gee.Result, s Settings, out *result.Table) {
	for _, c := range fit.Coefficients {
		out.Estimate(fitModel, catalog.System, c.Term, c.Value, c.StdError)
	}
	scores, failed := make([]twosample.Observation, 0, fit.Rows), 0
	for i, group := range x.groups() {
		if r := &x.rows[i]; r.fitted() {
			scores = append(scores, twosample.Observation{Value: r.pd, Group: int32(group), Case: r.failed()})
			failed += int(result.OneIf(r.failed()))
		}
	}
	firms := twosample.CountGroups(scores).WithCases
	var alphaNote, waldNote, fewNote string
	switch {
	case fit.AlphaBounded:
		alphaNote = "held at the bound beyond which the correlation matrix is not valid"
		out.Notice("alpha is %s; compare with probit.correlation = 'independent'", alphaNote)
	case fit.Pairs == 0 && s.Correlation != string(gee.Independent):
		alphaNote = "no pair of rows can estimate it, so rows are taken as independent"
	}
	if math.IsNaN(fit.Wald.Chi2) {
		waldNote = "there is no term to test, or there are too few firms"
	}
	if firms < failuresPerTerm*len(x.terms) {
		fewNote = fmt.Sprintf("fewer than %d failed firms for each term: coefficients and their errors are unreliable", failuresPerTerm)
		out.Notice("with %s for %s, the coefficients and their errors are unreliable", words.Count(firms, "failed firm"), words.Count(len(x.terms), "term"))
	}
	record := func(term string, value float64, note string) { out.Remark(fitModel, catalog.System, term, value, note) }
	record("alpha", fit.Alpha, alphaNote)
	record("wald_chi2", fit.Wald.Chi2, waldNote)
	record("wald_df", float64(fit.Wald.DF), "")
	record("wald_p", fit.Wald.P, waldNote)
	record("n_obs", float64(fit.Rows), "")
	record("n_groups", float64(fit.Groups), "")
	record("n_failures", float64(failed), "")
	record("n_failed_firms", float64(firms), fewNote)
	record("auroc", twosample.Rank(scores).AUROC(), "on the rows that were fitted")
	out.Remark(sampleModel, catalog.System, "few_failures", result.OneIf(fewNote != ""), fewNote)
	for _, effect := range fit.MarginalEffects() {
		out.Estimate(effectsModel, catalog.System, effect.Term, effect.Value, effect.StdError)
	}
}
