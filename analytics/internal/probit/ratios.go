package probit

import (
	"slices"
	"strings"

	"atalaya/internal/catalog"
)

// ratio is a term that the settings can choose. Its two parts are SQL over a row of statements.sql.
type ratio struct {
	name, numerator, denominator string
	unit                         catalog.Unit
	riskier                      catalog.Direction
}

var ratios = []ratio{
	{"leverage", "financial_debt", "equity", catalog.Multiple, catalog.Higher},
	{"roe", "net_income", "equity", catalog.Fraction, catalog.Lower},
	{"acid_test", "current_assets - inventories", "current_liabilities", catalog.Multiple, catalog.Lower},
	{"roa", "net_income + 0.65 * interest_expense", "total_assets", catalog.Fraction, catalog.Lower},
	{"current_ratio", "current_assets", "current_liabilities", catalog.Multiple, catalog.Lower},
	{"short_debt_share", "short_term_debt", "total_liabilities", catalog.Fraction, catalog.Higher},
	{"short_debt_to_working_capital", "short_term_debt", workingCapital, catalog.Multiple, catalog.Neither},
	{"working_capital_to_assets", workingCapital, "total_assets", catalog.Fraction, catalog.Lower},
}

const (
	workingCapital = "current_assets - current_liabilities"
	negativeEquity = "negative_equity"
)

func ratioNamed(name string) ratio {
	return ratios[slices.IndexFunc(ratios, func(r ratio) bool { return r.name == name })]
}

func (s Settings) ratios() []ratio {
	chosen := make([]ratio, len(s.Terms))
	for i, name := range s.Terms {
		chosen[i] = ratioNamed(name)
	}
	return chosen
}

func (r ratio) overEquity() bool { return r.denominator == "equity" }

func (r ratio) formula() string {
	parts := []string{r.numerator, r.denominator}
	for i, part := range parts {
		if strings.Contains(part, " ") {
			parts[i] = "(" + part + ")"
		}
	}
	return strings.Join(parts, " / ")
}

// items lists the items that the ratio reads.
func (r ratio) items() []catalog.Item {
	var items []catalog.Item
	for word := range strings.FieldsSeq(r.numerator + " " + r.denominator) {
		if item, ok := catalog.ItemNamed(word); ok {
			items = append(items, item)
		}
	}
	return items
}

// alternatives lists an item with what stands in for it where no firm has it.
func alternatives(item catalog.Item) []catalog.Item {
	if item == catalog.ShortTermDebt {
		return []catalog.Item{item, catalog.CurrentLiabilities}
	}
	return []catalog.Item{item}
}
