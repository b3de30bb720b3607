package analytics

import (
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/ieb"
	"atalaya/analytics/internal/ratios"
)

// analyses returns every analysis with its default settings, each after those
// that it uses: ratios, ieb, iis, merton, credit_var, probit, provisions, liquidity, backtest.
func analyses() []analysis.Analysis {
	return slices.Concat([]analysis.Analysis{ratios.Spec.New(), ieb.Spec.New()}, marketAnalyses(), companyAnalyses(), liquidityAnalyses(), backtestAnalyses())
}
