package liquidity

import (
	"fmt"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// The indicators. Those that end in an underscore take a confidence level.
const (
	depositVaR        = "deposit_var"
	held              = "liquidity_held"
	floor             = "liquidity_floor"
	breachShare       = "liquidity_breach_share"
	shortfallNow      = "liquidity_shortfall_now"
	breachProbability = "breach_probability"
	shortfallAt       = "liquidity_shortfall_"
	individualAt      = "liquidity_individual_"
	poolAt            = "liquidity_pool_"
	otherPoolAt       = "liquidity_other_pool_"

	inMoney  = "_money"
	withHeld = "_total"
)

// The models under which estimates are stored. docs/methods/liquidity.md lists their terms.
const (
	garchModel   = "garch_" // and ewmaModel: followed by the kind of deposit
	ewmaModel    = "ewma_"
	varModel     = "liquidity_var"
	kupiecModel  = "liquidity_kupiec"
	densityModel = "liquidity_density"
	poolModel    = "liquidity_pool"
	conductModel = "liquidity_conduct"
)

var confidence = [...]struct {
	name string
	p    float64
}{{"90", 0.90}, {"95", 0.95}, {"99", 0.99}}

// byConfidence holds a figure for each level of confidence.
type byConfidence [len(confidence)]float64

func indicators() []result.Indicator {
	var list []result.Indicator
	add := func(name string, unit catalog.Unit, riskier catalog.Direction, definition string) {
		list = append(list, result.Indicator{Name: name, Unit: unit, Riskier: riskier, Definition: definition})
	}
	share := func(name, definition string) { add(name, catalog.Fraction, catalog.Higher, definition) }
	share(depositVaR, "Value at risk of demand and time deposits, as a share of them")
	add(held, catalog.Fraction, catalog.Lower, "The liquidity index on the dates of the floor: liquid assets over callable liabilities")
	share(floor, "Regulatory floor of the liquidity index: a multiple of the deposit VaR")
	share(breachShare, "Share of callable liabilities in banks that are below their liquidity floor")
	share(shortfallNow, "The liquidity floor less the liquidity index on the last date; positive when short")
	share(breachProbability, "Share of the draws from a bank's history in which it is below its liquidity floor")
	for _, c := range confidence {
		share(shortfallAt+c.name, fmt.Sprintf("%sth percentile of the liquidity shortfall, over callable liabilities", c.name))
	}
	for _, need := range [][2]string{
		{individualAt, "Extra liquid assets that the banks need each on its own"},
		{poolAt, "Extra liquid assets that the banks need in a pooled fund"},
		{otherPoolAt, "The pooled fund, under the pool_correlation that was not chosen,"},
	} {
		for _, c := range confidence {
			name, definition := need[0]+c.name, fmt.Sprintf("%s at %s%%", need[1], c.name)
			share(name, definition+", over callable liabilities")
			add(name+inMoney, catalog.Money, catalog.Higher, definition)
			share(name+withHeld, definition+", plus the liquid assets held, over callable liabilities")
		}
	}
	return list
}
