package ratios

import (
	"strings"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// ratio is one quotient. Its two parts are SQL over a row of inputs.sql.
type ratio struct {
	name, numerator, denominator string
	unit                         catalog.Unit
	riskier                      catalog.Direction
	meaning                      string
}

const (
	fraction = catalog.Fraction
	higher   = catalog.Higher
	lower    = catalog.Lower
	neither  = catalog.Neither
)

var quotients = []ratio{
	{"leverage", "total_liabilities", "equity", catalog.Multiple, higher, "Leverage"},
	{"net_npl_to_equity", "npl - provisions", "equity", fraction, higher, "Non-performing loans not covered by provisions, over equity"},
	{"npl_ratio", "npl", "gross_loans", fraction, higher, "Share of loans that are non-performing"},
	{"foreclosed_to_assets", "foreclosed_assets", "total_assets", fraction, higher, "Foreclosed assets over assets"},
	{"admin_to_assets", "admin_expenses", "total_assets", fraction, higher, "Administrative expenses of twelve months over assets"},
	{"cost_to_income", "admin_expenses", "financial_margin + nonfinancial_income", fraction, higher, "Administrative expenses over income, twelve months"},
	{"roa", "net_income", "total_assets", fraction, lower, "Return on assets, twelve months"},
	{"cash_to_deposits", "cash", "deposits", fraction, lower, "Cash over deposits"},
	{"cash_to_demand_deposits", "cash", "demand_deposits", fraction, lower, "Cash over demand deposits"},
	{"fx_loan_share", "fx_loans", "gross_loans", fraction, higher, "Share of loans in foreign currency"},
	{"fx_deposit_share", "fx_deposits", "deposits", fraction, higher, "Share of deposits in foreign currency"},
	{"interbank_to_equity", "interbank_borrowing", "equity", fraction, higher, "Interbank borrowing over equity"},
	{"foreign_to_assets", "foreign_borrowing", "total_assets", fraction, higher, "Foreign borrowing over assets"},
	{"capital_adequacy", "regulatory_capital", "risk_weighted_assets", fraction, lower, "Capital adequacy"},
	{"equity_to_assets", "equity", "total_assets", fraction, lower, "Equity over assets"},
	{"roe", "net_income", "equity", fraction, lower, "Return on equity, twelve months"},
	{"provision_coverage", "provisions", "npl", fraction, lower, "Provisions over non-performing loans"},
	{"loans_to_assets", "gross_loans", "total_assets", fraction, higher, "Loans over assets"},
	{"liquid_to_assets", "liquid_assets", "total_assets", fraction, lower, "Liquid assets over assets"},
	{"liquidity_index", "liquid_assets", "callable_liabilities", fraction, lower, "Liquid assets over callable liabilities"},
	{"commercial_share", "commercial_loans", "exposure_total", fraction, neither, "Businesses' share of exposure"},
	{"consumer_share", "consumer_loans", "exposure_total", fraction, neither, "Consumers' share of exposure"},
	{"mortgage_share", "mortgage_loans", "exposure_total", fraction, neither, "Housing's share of exposure"},
	{"public_sector_share", "public_sector_exposure", "exposure_total", fraction, neither, "The public sector's share of exposure"},
	{"liability_duration", "funding_months", "funding", catalog.Months, lower, "Mean assumed maturity of deposits and debt securities"},
}

// composites are the columns of inputs.sql that are not items: what each means, and the items in it.
var composites = map[string]struct {
	formula string
	items   []string
}{
	"exposure_total": {
		"the sum of those loaded of commercial_loans, consumer_loans, mortgage_loans and public_sector_exposure; at least gross_loans",
		[]string{"commercial_loans", "consumer_loans", "mortgage_loans", "public_sector_exposure", "gross_loans"},
	},
	"funding_months": {
		"each of demand_deposits, savings_deposits, time_deposits, the other deposits and debt_securities times its assumed months",
		[]string{"demand_deposits", "savings_deposits", "time_deposits"},
	},
	"funding": {"deposits + debt_securities", []string{"deposits", "debt_securities"}},
}

const (
	assetShare = "asset_share"
	assetHHI   = "asset_hhi"
)

func indicators() []result.Indicator {
	var list []result.Indicator
	for _, r := range quotients {
		list = append(list, result.Indicator{Name: r.name, Unit: r.unit, Riskier: r.riskier, Definition: r.meaning + ": " + r.formula()})
	}
	return append(list,
		result.Indicator{Name: assetShare, Unit: fraction, Riskier: neither, Definition: "A bank's share of the total_assets of all banks"},
		result.Indicator{Name: assetHHI, Unit: catalog.Index, Riskier: higher, Definition: "Concentration: the sum of the banks' squared asset shares, from 0 to 1"})
}

func (r ratio) formula() string {
	formula := bracket(r.numerator) + " / " + bracket(r.denominator)
	for _, part := range []string{r.numerator, r.denominator} {
		if composite, ok := composites[part]; ok {
			formula += "; " + part + " is " + composite.formula
		}
	}
	return formula
}

func bracket(part string) string {
	if strings.Contains(part, " ") {
		return "(" + part + ")"
	}
	return part
}

// items lists the items that the ratio reads.
func (r ratio) items() []catalog.Item {
	var items []catalog.Item
	var seen catalog.ItemSet
	for word := range strings.FieldsSeq(r.numerator + " " + r.denominator) {
		for _, name := range append([]string{word}, composites[word].items...) {
			if item, ok := catalog.ItemNamed(name); ok && !seen.Has(item) {
				items, seen = append(items, item), seen|item.Bit()
			}
		}
	}
	return items
}
