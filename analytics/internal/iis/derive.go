package iis

import (
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const (
	bondFormula = "B = 1 + (the month's interest_expense) / (deposits + borrowings + debt_securities)"
	putFormula  = "put(S, s) = B N(s sqrt(T) - d) - S N(-d), d = ln(S/B) / (s sqrt(T)) + s sqrt(T) / 2, T = horizon_months / 12, " + bondFormula
)

func derive(_ Settings, key result.Key) result.Derivation {
	item := func(item catalog.Item) result.Input {
		return result.InMonth(item.String(), key.Entity, key.Date, result.AsReported)
	}
	own := func(indicator string) result.Input { return result.OnDate(indicator, key.Entity, key.Date) }
	bond := []result.Input{
		result.InMonth(catalog.InterestExpense.String(), key.Entity, key.Date, result.OnePeriod),
		item(catalog.Deposits), item(catalog.Borrowings), item(catalog.DebtSecurities),
	}
	lastMonth := key.Date.MonthEnd(-1)
	switch key.Indicator {
	case rate:
		return result.Derivation{
			Formula:  "(the month's mean repo_rate) * (exp(|X|^power) - 1), X = (reserves - last month's) / (reserves + last month's)",
			Settings: []string{"iis.power"},
			Inputs: []result.Input{
				item(catalog.Reserves), result.InMonth(catalog.Reserves.String(), key.Entity, lastMonth, result.AsReported),
				{Item: catalog.RepoRate.String(), Entity: catalog.Economy, From: key.Date.MonthStart(0), To: key.Date},
			},
		}
	case put:
		return result.Derivation{Formula: "B iis_rate / (1 + iis_rate), " + bondFormula, Inputs: append(bond, own(rate))}
	case volatility:
		return result.Derivation{
			Formula:  "the s for which put(total_assets / total_liabilities, s) = iis_put; " + putFormula,
			Settings: []string{"iis.horizon_months"},
			Inputs:   append(bond, own(put), item(catalog.TotalAssets), item(catalog.TotalLiabilities)),
		}
	case index:
		return result.Derivation{
			Formula:  "V - 1, for the V at which put(V, last month's iis_volatility) = iis_put; " + putFormula,
			Settings: []string{"iis.horizon_months"},
			Inputs:   append(bond, own(put), result.OnDate(volatility, key.Entity, lastMonth)),
		}
	case episode:
		return result.Derivation{
			Formula: "1 if iis <= 0 or total_assets <= total_liabilities, else 0",
			Inputs:  []result.Input{own(index), item(catalog.TotalAssets), item(catalog.TotalLiabilities)},
		}
	}
	whose := "is 1"
	if key.Indicator == coverage {
		whose = "is known"
	}
	return result.Derivation{
		Formula: "(the total_assets of banks whose iis_episode " + whose + ") / (the total_assets of all banks)",
		Inputs:  []result.Input{own(episode).OfEvery(string(catalog.Bank)), item(catalog.TotalAssets).OfEvery(string(catalog.Bank))},
	}
}
