package liquidity

import (
	"fmt"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

func derive(s Settings, key result.Key) result.Derivation {
	switch name := key.Indicator; {
	case name == depositVaR:
		return deriveVaR(key)
	case name == held, name == floor, name == breachShare, name == shortfallNow:
		return derivePosition(key)
	case name == breachProbability, strings.HasPrefix(name, shortfallAt):
		return deriveShortfall(s, key)
	}
	return deriveNeed(s, key)
}

func keys(names string) []string { return analysis.Keys("liquidity", strings.Fields(names)...) }

// whole selects all of an item's history: the models are fitted to later dates too.
func whole(item, entity string) result.Input {
	return result.Input{Item: item, Entity: entity, To: calendar.Latest}
}

// standing selects the figure or value that stands on the key's date: of its bank or, for the system, of every bank.
func standing(input result.Input, key result.Key) result.Input {
	input.Entity, input.From, input.To, input.Last = key.Entity, key.Date.MonthEnd(-3).AddDays(1), key.Date, 1
	if key.Entity == catalog.System {
		return input.OfEvery(string(catalog.Bank))
	}
	return input
}

func deriveVaR(key result.Key) result.Derivation {
	d := result.Derivation{
		Formula: "the loaded deposit_var if the bank has any; otherwise sqrt(V1^2 + V2^2 + 2 rho V1 V2), where for demand and for time deposits " +
			"V = their share of the two x max(0, z sigma - mean), of the log change over the horizon as forecast on this date " +
			"by a model of the bank's whole history",
		Settings: keys("frequency ar ma diff seasonal_ar seasonal_ma seasonal_diff season arch garch min_obs horizon var_level"),
		Inputs:   []result.Input{result.InMonth(depositVaR, key.Entity, key.Date, result.AsReported)},
	}
	for _, kind := range kinds {
		d.Inputs = append(d.Inputs, whole(kind.item, key.Entity))
		d.Models = append(d.Models, result.Model{Name: garchModel + kind.name, Entity: key.Entity}, result.Model{Name: ewmaModel + kind.name, Entity: key.Entity})
	}
	d.Models = append(d.Models, result.Model{Name: varModel, Entity: key.Entity})
	return d
}

func derivePosition(key result.Key) result.Derivation {
	liquid, callable := standing(result.Input{Item: "liquid_assets"}, key), standing(result.Input{Item: "callable_liabilities"}, key)
	value, system := standing(result.Input{Indicator: depositVaR}, key), key.Entity == catalog.System
	d := result.Derivation{Settings: keys("multiple"), Inputs: []result.Input{value, liquid, callable}}
	switch {
	case key.Indicator == held:
		d = result.Derivation{Formula: "liquid_assets / callable_liabilities", Inputs: []result.Input{liquid, callable}}
		if system {
			d.Formula += "; each summed over the banks that have a liquidity_floor on this date"
		}
	case key.Indicator == floor && system:
		d.Formula, d.Inputs = "the mean over banks of multiple x deposit_var, weighted by callable_liabilities", []result.Input{value, callable}
	case key.Indicator == floor:
		d.Formula, d.Inputs = "multiple x deposit_var", []result.Input{value}
	case key.Indicator == breachShare:
		d.Formula = "the share of callable_liabilities in the banks where multiple x deposit_var is above liquid_assets / callable_liabilities"
	default:
		d.Formula = "multiple x deposit_var - liquid_assets / callable_liabilities"
	}
	return d
}

func deriveShortfall(s Settings, key result.Key) result.Derivation {
	statistic := fmt.Sprintf("the %sth percentile", strings.TrimPrefix(key.Indicator, shortfallAt))
	switch {
	case key.Indicator == breachProbability:
		statistic = "the share of positive values"
	case s.Conditional:
		statistic += " of the positive values"
	}
	return result.Derivation{
		Formula: fmt.Sprintf("%s of multiple x deposit_var - liquid_assets / callable_liabilities, over draws from the %s density of the bank's history; "+
			"a draw with a variable outside 0 to twice its maximum is made again", statistic, s.Density),
		Settings: append(keys("variables joint density draws multiple conditional"), "seed"),
		Inputs: []result.Input{
			{Indicator: depositVaR, Entity: key.Entity, To: key.Date},
			{Item: "liquid_assets", Entity: key.Entity, To: key.Date},
			{Item: "callable_liabilities", Entity: key.Entity, To: key.Date},
		},
		Models: []result.Model{{Name: densityModel, Entity: key.Entity}},
	}
}

func deriveNeed(s Settings, key result.Key) result.Derivation {
	callable := standing(result.Input{Item: "callable_liabilities"}, key)
	const members = ", over the banks with a shortfall on this date"
	if share, ok := strings.CutSuffix(key.Indicator, inMoney); ok {
		return result.Derivation{Formula: share + " x the sum of callable_liabilities" + members, Inputs: []result.Input{result.OnDate(share, key.Entity, key.Date), callable}}
	}
	if share, ok := strings.CutSuffix(key.Indicator, withHeld); ok {
		return result.Derivation{
			Formula: share + " + the sum of liquid_assets / the sum of callable_liabilities" + members,
			Inputs:  []result.Input{result.OnDate(share, key.Entity, key.Date), standing(result.Input{Item: "liquid_assets"}, key), callable},
		}
	}
	shortfall := shortfallAt + key.Indicator[len(key.Indicator)-2:]
	terms := fmt.Sprintf("%s, where w is the share of callable_liabilities and L = max(0, %s, %s)", members, shortfall, shortfallNow)
	d := result.Derivation{Formula: "the sum of w L" + terms, Inputs: []result.Input{
		result.OnDate(shortfall, "", key.Date).OfEvery(string(catalog.Bank)),
		result.OnDate(shortfallNow, "", key.Date).OfEvery(string(catalog.Bank)),
		callable,
	}}
	if strings.HasPrefix(key.Indicator, individualAt) {
		return d
	}
	measure := s.PoolCorrelation
	d.Models = []result.Model{{Name: poolModel, Entity: catalog.System}}
	if strings.HasPrefix(key.Indicator, otherPoolAt) {
		measure, d.Models = map[string]string{inLevels: inChanges, inChanges: inLevels}[measure], nil
	}
	d.Formula = fmt.Sprintf("sqrt(the sum of w_i w_j L_i L_j f_ij)%s; f is the correlation of two banks' deposits in %s, plus any adjustment, "+
		"repaired to the nearest correlation matrix", terms, measure)
	for _, a := range s.Conduct {
		d.Formula += fmt.Sprintf("; the adjustment for %s is %v", strings.Join(a.Banks, " and "), a.Adjustment)
	}
	if measure == s.PoolCorrelation {
		d.Formula += "; the view estimates has f as the model " + conductModel
	}
	d.Settings = keys("pool_correlation")
	for _, item := range []string{"deposits", kinds[0].item, kinds[1].item} {
		d.Inputs = append(d.Inputs, whole(item, "").OfEvery(string(catalog.Bank)))
	}
	return d
}
