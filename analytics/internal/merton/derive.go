package merton

import (
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const callFormula = "E = A N(d1) - D exp(-rT) N(d2), d1 = (ln(A/D) + (r + s^2/2) T) / (s sqrt(T)), d2 = d1 - s sqrt(T); " +
	"E is market_cap (or share_price * shares_outstanding), D is default_point, r is risk_free_rate and T is horizon_years"

// explainer selects the inputs of one value.
type explainer struct {
	result.Key
}

func (e explainer) own(indicators ...string) []result.Input {
	var inputs []result.Input
	for _, indicator := range indicators {
		inputs = append(inputs, result.OnDate(indicator, e.Entity, e.Date))
	}
	return inputs
}

func (e explainer) today(item catalog.Item) result.Input {
	return result.Input{Item: item.String(), Entity: e.Entity, From: e.Date, To: e.Date}
}

func (e explainer) last(item catalog.Item, n int) result.Input {
	return result.Input{Item: item.String(), Entity: e.Entity, To: e.Date, Last: n}
}

func (e explainer) rate() result.Input {
	return result.Input{Item: catalog.RiskFreeRate.String(), Entity: catalog.Economy, To: e.Date, Last: 1}
}

func derive(s Settings, key result.Key) result.Derivation {
	if _, ok := systemFormulas[key.Indicator]; ok && (key.Entity == catalog.System || key.Indicator != dd && key.Indicator != assetCover) {
		return deriveSystem(s, key)
	}
	e := explainer{key}
	switch key.Indicator {
	case dd:
		return result.Derivation{
			Formula:  "(ln(asset_value / default_point) + (risk_free_rate - asset_vol^2 / 2) T) / (asset_vol sqrt(T)), T = horizon_years",
			Settings: []string{"merton.method", "merton.horizon_years"},
			Inputs:   append(e.own(assetValue, assetVol, defaultPoint), e.rate()),
		}
	case pd:
		return result.Derivation{Formula: "N(-dd)", Inputs: e.own(dd)}
	case assetCover:
		return result.Derivation{Formula: "asset_value / default_point", Inputs: e.own(assetValue, defaultPoint)}
	case cdsPD:
		return result.Derivation{
			Formula:  "1 - exp(-horizon_years (cds_bp / 10000) / (1 - cds_recovery))",
			Settings: []string{"merton.horizon_years", "merton.cds_recovery"},
			Inputs:   []result.Input{e.today(catalog.CDSBP)},
		}
	case defaultPoint:
		return e.defaultPoint(s)
	case equityVol:
		return e.equityVolatility(s)
	}
	return e.assets(s)
}

func (e explainer) defaultPoint(s Settings) result.Derivation {
	d := result.Derivation{Formula: "total_liabilities", Settings: []string{"merton.default_point", "merton.publication_lag_days"}}
	items := []catalog.Item{catalog.TotalLiabilities}
	if s.DefaultPoint == "auto" {
		d.Formula = "short_term_debt + long_term_weight * long_term_debt where both are loaded, else total_liabilities"
		d.Settings = append(d.Settings, "merton.long_term_weight")
		items = append(items, catalog.ShortTermDebt, catalog.LongTermDebt)
	}
	d.Formula += "; from the last statement dated at least publication_lag_days before, and not over 400 days old"
	for _, item := range items {
		d.Inputs = append(d.Inputs, result.Input{Item: item.String(), Entity: e.Entity, From: e.Date.AddDays(-staleDays), To: e.Date.AddDays(-s.LagDays), Last: 1})
	}
	return d
}

func (e explainer) equityVolatility(s Settings) result.Derivation {
	d := result.Derivation{
		Formula:  "sqrt(periods_per_year) * the standard deviation of the last window log returns of market_cap (or share_price * shares_outstanding)",
		Settings: []string{"merton.window", "merton.periods_per_year"},
		Inputs:   []result.Input{e.last(catalog.SharePrice, s.window()+1), e.last(catalog.MarketCap, s.window()+1), e.last(catalog.SharesOutstanding, 1)},
	}
	if s.Method == twoEquation {
		d.Formula = "equity_volatility if loaded for the day, else sqrt(periods_per_year) * the standard deviation of the last window " +
			"log returns of share_price, or of market_cap if there are too few prices"
		d.Inputs = append(d.Inputs, e.today(catalog.EquityVolatility))
	}
	return d
}

func (e explainer) assets(s Settings) result.Derivation {
	d := result.Derivation{Settings: []string{"merton.method", "merton.horizon_years"}, Inputs: append(e.own(defaultPoint), e.rate())}
	if s.Method == twoEquation {
		d.Formula = "the A (asset_value) and s (asset_vol) that solve equity_vol E = N(d1) s A and " + callFormula
		d.Inputs = append(d.Inputs, e.own(equityVol)[0], e.today(catalog.MarketCap), e.today(catalog.SharePrice), e.last(catalog.SharesOutstanding, 1))
		return d
	}
	d.Formula = "s (asset_vol) equals the volatility of the log returns of A (asset_value)"
	if s.Method == "mle" {
		d.Formula = "s (asset_vol) maximises Duan's likelihood of the log returns of A (asset_value)"
	}
	d.Formula += ", where on each day of the window, with the last day's D and r, " + callFormula
	d.Settings = append(d.Settings, "merton.window", "merton.periods_per_year")
	d.Inputs = append(d.Inputs, e.last(catalog.MarketCap, s.window()+1), e.last(catalog.SharePrice, s.window()+1), e.last(catalog.SharesOutstanding, 1))
	return d
}

var systemFormulas = map[string]struct {
	formula string
	reads   []string
}{
	dd:         {"the mean of the banks' dd", []string{dd}},
	ddMedian:   {"the median of the banks' dd", []string{dd}},
	ddLower:    {"the 25th percentile of the banks' dd", []string{dd}},
	ddUpper:    {"the 75th percentile of the banks' dd", []string{dd}},
	ddBanks:    {"the number of banks with a dd", []string{dd}},
	ddWeighted: {"the mean of the banks' dd, weighted by asset_value", []string{dd, assetValue}},
	pdMedian:   {"the median of the banks' pd", []string{pd}},
	cdsMedian:  {"the median of the banks' cds_pd", []string{cdsPD}},
	assetCover: {"(the sum of the banks' asset_value) / (the sum of their default_point)", []string{assetValue, defaultPoint}},
}

func deriveSystem(s Settings, key result.Key) result.Derivation {
	rule := systemFormulas[key.Indicator]
	d := result.Derivation{Formula: rule.formula, Settings: []string{"merton.frequency"}}
	for _, input := range (explainer{key}).own(rule.reads...) {
		if s.monthly() {
			input.From = key.Date.MonthStart(0)
		}
		d.Inputs = append(d.Inputs, input.OfEvery(string(catalog.Bank)))
	}
	return d
}
