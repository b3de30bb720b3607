package analytics

import (
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/backtest"
	"atalaya/analytics/internal/creditvar"
	"atalaya/analytics/internal/ieb"
	"atalaya/analytics/internal/iis"
	"atalaya/analytics/internal/liquidity"
	"atalaya/analytics/internal/merton"
	"atalaya/analytics/internal/probit"
	"atalaya/analytics/internal/provisions"
	"atalaya/analytics/internal/ratios"
)

// analyses returns every analysis with its default settings, each after those that it uses.
func analyses() []analysis.Analysis {
	return []analysis.Analysis{
		ratios.Spec.New(),
		ieb.Spec.New(),
		iis.Spec.New(),
		merton.Spec.New(),
		creditvar.Spec.New(),
		probit.Spec.New(),
		provisions.Spec.New(),
		liquidity.Spec.New(),
		backtest.Spec.New(),
	}
}
