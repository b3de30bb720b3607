package provisions

import (
	"slices"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const (
	expected      = "expected_provisions"
	gap           = "provision_gap"
	gapRatio      = "provision_gap_ratio"
	equityAfter   = "equity_after_gap"
	shortfall     = "provision_shortfall"
	expectedRatio = "expected_provision_ratio"
	heldRatio     = "held_provision_ratio"
	equityBefore  = "equity_before_gap"
	pdUsed        = "provision_pd"
)

var indicators = []result.Indicator{
	{Name: expected, Unit: catalog.Money, Riskier: catalog.Higher, Definition: "Expected loss: (1 - recovery) x (npl + q x (exposure - npl) / (1 + risk_free_rate)), with q firms' probability of failure"},
	{Name: gap, Unit: catalog.Money, Riskier: catalog.Higher, Definition: "expected_provisions - provisions: positive when a bank is short"},
	{Name: gapRatio, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "provision_gap / exposure"},
	{Name: equityAfter, Unit: catalog.Fraction, Riskier: catalog.Lower, Definition: "(equity - max(provision_gap, 0)) / total_assets"},
	{Name: shortfall, Unit: catalog.Money, Riskier: catalog.Higher, Definition: "The sum of the banks' positive provision_gap: one bank's surplus does not cover another"},
	{Name: expectedRatio, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "expected_provisions / exposure, for banks that have a provision_gap"},
	{Name: heldRatio, Unit: catalog.Fraction, Riskier: catalog.Lower, Definition: "provisions / exposure, for banks that have a provision_gap"},
	{Name: equityBefore, Unit: catalog.Fraction, Riskier: catalog.Lower, Definition: "equity / total_assets, for banks that have a provision_gap"},
	{Name: pdUsed, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: "The q of expected_provisions: the last corporate_pd, not over 15 months old, or the setting provisions.pd"},
}

func derive(s Settings, key result.Key) result.Derivation {
	d := result.Derivation{Formula: result.Definition(indicators, key.Indicator)}
	item := func(item catalog.Item) result.Input {
		return result.InMonth(item.String(), key.Entity, key.Date, result.AsReported)
	}
	indicator := func(name string) result.Input { return result.OnDate(name, key.Entity, key.Date) }
	exposure := result.InMonth(s.Exposure, key.Entity, key.Date, result.AsReported)
	if s.Exposure == marketAssets {
		exposure.Item, exposure.Indicator = "", "asset_value"
	}
	switch key.Indicator {
	case expected:
		d.Inputs = []result.Input{exposure}
		if s.IncludeNPL {
			d.Formula += "; npl is capped at exposure, and a missing npl or rate is 0"
			d.Inputs = append(d.Inputs, item(catalog.NPL))
		} else {
			d.Formula = "Expected loss: (1 - recovery) x q x exposure / (1 + risk_free_rate), with q firms' probability of failure; a missing rate is 0"
		}
		d.Settings = []string{"provisions.recovery", "provisions.include_npl"}
	case gap:
		d.Inputs = []result.Input{indicator(expected), item(catalog.Provisions)}
	case gapRatio:
		d.Inputs = []result.Input{indicator(gap), exposure}
	case expectedRatio:
		d.Inputs = []result.Input{indicator(expected), exposure}
	case heldRatio:
		d.Inputs = []result.Input{item(catalog.Provisions), exposure}
	case shortfall:
		d.Inputs = []result.Input{indicator(gap)}
	case equityBefore:
		d.Inputs = []result.Input{item(catalog.Equity), item(catalog.TotalAssets)}
	case equityAfter:
		d.Inputs = []result.Input{item(catalog.Equity), indicator(gap), item(catalog.TotalAssets)}
	}
	if slices.Contains(d.Inputs, exposure) {
		d.Formula += "; exposure is " + exposure.Item + exposure.Indicator
		d.Settings = append(d.Settings, "provisions.exposure")
	}
	if key.Entity == catalog.System && key.Indicator != pdUsed {
		for i := range d.Inputs {
			d.Inputs[i] = d.Inputs[i].OfEvery(string(catalog.Bank))
		}
		if key.Indicator != shortfall {
			d.Formula += "; amounts are worked out for each bank, and summed over the banks that have them all"
		}
	}
	if key.Indicator == expected {
		d.Inputs = append(d.Inputs, result.Input{Item: catalog.RiskFreeRate.String(), Entity: catalog.Economy, To: key.Date, Last: 1})
	}
	if key.Indicator == expected || key.Indicator == pdUsed {
		if s.PD != nil {
			d.Settings = append(d.Settings, "provisions.pd")
		} else {
			d.Inputs = append(d.Inputs, result.Input{Indicator: "corporate_pd", Entity: catalog.System, From: key.Date.MonthStart(-maxAge), To: key.Date, Last: 1})
		}
	}
	return d
}
