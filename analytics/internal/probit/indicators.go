package probit

import (
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const (
	firmPD           = "firm_pd"
	corporatePD      = "corporate_pd"
	corporateFirms   = "corporate_firms"
	failureRate      = "corporate_failure_rate"
	debtAtRisk       = "debt_at_risk"
	debtAtRiskAmount = "debt_at_risk_amount"
)

var quartiles = []struct {
	prefix, meaning string
	p               float64
}{
	{"corporate_median.", "Median", 0.5},
	{"corporate_p25.", "Lower quartile", 0.25},
	{"corporate_p75.", "Upper quartile", 0.75},
}

const overFirms = "over each firm's last usable statement of the past twelve months"

func indicators() []result.Indicator {
	list := []result.Indicator{
		{Name: firmPD, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "A firm's probability of failure, by the panel probit"},
		{Name: corporatePD, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "The mean of firm_pd " + overFirms},
		{Name: debtAtRisk, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "The mean of firm_pd weighted by financial_debt, " + overFirms},
		{Name: debtAtRiskAmount, Unit: catalog.Money, Riskier: catalog.Higher, Definition: "The sum of firm_pd times financial_debt " + overFirms},
		{Name: corporateFirms, Unit: catalog.Count, Riskier: catalog.Neither, Definition: "The number of firms behind corporate_pd"},
		{Name: failureRate, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "The share of the firms behind corporate_pd whose outcome was failure, once all outcomes are known"},
	}
	for _, r := range ratios {
		for _, q := range quartiles {
			definition := q.meaning + " of " + r.formula() + " " + overFirms
			if r.overEquity() {
				definition += ", where equity is positive"
			}
			list = append(list, result.Indicator{Name: q.prefix + r.name, Unit: r.unit, Riskier: r.riskier, Definition: definition})
		}
	}
	return list
}

func derive(s Settings, key result.Key) result.Derivation {
	if key.Indicator == firmPD {
		return deriveProbability(s, key)
	}
	d := result.Derivation{Formula: result.Definition(indicators(), key.Indicator)}
	lastYear := result.Input{From: key.Date.MonthStart(-11), To: key.Date, Last: 1}.OfEvery(string(catalog.Firm))
	var items []catalog.Item
	if _, name, isRatio := strings.Cut(key.Indicator, "."); isRatio {
		items = itemsOf(ratioNamed(name))
	} else {
		d.Inputs = append(d.Inputs, lastYear)
		d.Inputs[0].Indicator = firmPD
	}
	switch key.Indicator {
	case debtAtRisk, debtAtRiskAmount:
		items = []catalog.Item{catalog.FinancialDebt}
	case failureRate:
		items = []catalog.Item{catalog.Distressed}
		d.Formula += "; the outcome is distressed where loaded, and otherwise follows from the view events"
		d.Settings = []string{"probit.outcome", "probit.horizon_months", "probit.events_until"}
	}
	d.Inputs = append(d.Inputs, figures(lastYear, items)...)
	return d
}

func deriveProbability(s Settings, key result.Key) result.Derivation {
	d := result.Derivation{
		Formula:  "N(intercept + the sum of each term times its coefficient), with N the standard normal distribution function",
		Settings: []string{"probit.link", "probit.correlation"},
		Models:   []result.Model{{Name: fitModel}},
	}
	if s.Link == "logit" {
		d.Formula = "1 / (1 + exp(-(intercept + the sum of each term times its coefficient)))"
	}
	if s.hasQuery() {
		d.Formula += "; the terms are the columns of probit.query"
		d.Settings = append(d.Settings, "probit.query")
		return d
	}
	for _, r := range s.ratios() {
		d.Formula += "; " + r.name + " = " + r.formula()
	}
	d.Formula += "; each ratio is clipped to its bounds in probit.clip"
	if slices.ContainsFunc(s.ratios(), ratio.overEquity) {
		d.Formula += "; where equity is not positive, ratios over it are 0 and negative_equity is 1"
	}
	d.Settings = append(d.Settings, analysis.Keys("probit", "terms", "winsorize", "dummies", "base_sector", "min_periods", "outcome", "horizon_months", "events_until")...)
	d.Inputs = figures(result.InMonth("", key.Entity, key.Date, result.AsReported), itemsOf(s.ratios()...))
	d.Models = append(d.Models, result.Model{Name: clipModel}, result.Model{Name: baseModel}, result.Model{Name: mergedModel})
	return d
}

// itemsOf lists once each item that the ratios may read.
func itemsOf(chosen ...ratio) []catalog.Item {
	var items []catalog.Item
	for _, r := range chosen {
		for _, item := range r.items() {
			items = append(items, alternatives(item)...)
		}
	}
	slices.Sort(items)
	return slices.Compact(items)
}

// figures repeats an input for each item.
func figures(like result.Input, items []catalog.Item) []result.Input {
	inputs := make([]result.Input, len(items))
	for i, item := range items {
		inputs[i] = like
		if inputs[i].Item = item.String(); item.IsFlow() {
			inputs[i].Flow = result.Trailing12
		}
	}
	return inputs
}
