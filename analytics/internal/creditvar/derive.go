package creditvar

import (
	"atalaya/analytics/internal/analysis"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

var simulatedFormulas = map[string]string{
	expectedLoss: "the mean loss over the draws",
	var90:        "the smallest loss that at least 90% of the draws do not exceed",
	var95:        "the smallest loss that at least 95% of the draws do not exceed",
	var99:        "the smallest loss that at least 99% of the draws do not exceed",
	shortfall:    "the mean loss in the worst 1% of the draws",
	stressed:     "the smallest loss that at least 99% of the draws do not exceed, with a loss given default of stress_lgd",
	contribution: "the counterparty's mean loss in the worst 1% of the portfolio's draws",
}

func keys(names ...string) []string { return analysis.Keys("credit_var", names...) }

func derive(s Settings, key result.Key) result.Derivation {
	own := func(indicator string) result.Input { return result.OnDate(indicator, key.Entity, key.Date) }
	ofAll := func(input result.Input) result.Input { return input.OfEvery(string(catalog.Counterparty)) }
	recent := result.Input{Entity: key.Entity, From: key.Date.AddDays(-s.PDMaxAgeDays), To: key.Date, Last: 1}
	supplied, derived := recent, recent
	supplied.Item, derived.Indicator = catalog.DefaultProbability.String(), "pd"
	const pdFormula = "the last default_probability, else the last pd, not over pd_max_age_days old and raised to pd_floor"

	switch key.Indicator {
	case usedPD:
		return result.Derivation{Formula: pdFormula, Settings: keys("pd_floor", "pd_max_age_days"), Inputs: []result.Input{supplied, derived}}
	case meanPD:
		return result.Derivation{
			Formula:  "the mean over counterparties of " + pdFormula,
			Settings: keys("pd_floor", "pd_max_age_days"), Inputs: []result.Input{ofAll(supplied), ofAll(derived)},
		}
	case exposure:
		d := result.Derivation{
			Formula:  "the last exposure / (reserves_total, or else the sum of exposures); with none loaded, bank_share / (the number of counterparties with a PD)",
			Settings: keys("reserves_total", "bank_share"),
			Inputs:   []result.Input{ofAll(result.Input{Item: catalog.Exposure.String(), To: key.Date, Last: 1})},
		}
		if key.Entity == catalog.System {
			d.Formula = "the sum over counterparties of " + d.Formula
		}
		return d
	case tailShare:
		return result.Derivation{
			Formula: "credit_es_contribution / credit_es_99",
			Inputs:  []result.Input{own(contribution), result.OnDate(shortfall, catalog.System, key.Date)},
		}
	case limitBreach:
		return result.Derivation{Formula: "1 if credit_var_99 > loss_limit, else 0", Settings: keys("loss_limit"), Inputs: []result.Input{own(var99)}}
	case longBreach:
		return result.Derivation{Formula: "1 if the rating in the view entities is below min_rating, else 0", Settings: keys("min_rating")}
	case shortBreach:
		return result.Derivation{Formula: "1 if the short_rating in the view entities is below min_short_rating, else 0", Settings: keys("min_short_rating")}
	}
	d := result.Derivation{
		Formula: simulatedFormulas[key.Indicator] + "; in each draw a counterparty defaults if its standard normal, correlated with the others', " +
			"is below the inverse normal of credit_pd, and then loses credit_exposure times the loss given default",
		Settings: append(append(s.simulationKeys(key.Indicator), keys("draws")...), "seed"),
		Inputs:   []result.Input{ofAll(own(exposure)), ofAll(own(usedPD))},
		Models:   []result.Model{{Name: model}},
	}
	if key.Indicator == contribution {
		d.Models = append(d.Models, result.Model{Name: correlationModel, Entity: key.Entity})
	}
	return d
}

// simulationKeys names the settings of the correlations and of the loss given default that are in force.
func (s Settings) simulationKeys(indicator string) []string {
	names := []string{"correlate", "window", "fallback_correlation"}
	if s.Correlation != nil {
		names = []string{"correlation"}
	}
	switch {
	case indicator == stressed:
		names = append(names, "stress_lgd")
	case s.LGD != nil:
		names = append(names, "lgd")
	case s.LGDMean != nil && s.LGDSD != nil:
		names = append(names, "lgd_mean", "lgd_sd")
	case s.LGDMean != nil || s.LGDSD != nil:
		names = append(names, "lgd_alpha", "lgd_beta", "lgd_mean", "lgd_sd")
	default:
		names = append(names, "lgd_alpha", "lgd_beta")
	}
	return keys(names...)
}
