package analytics

import (
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/backtest"
	"atalaya/analytics/internal/probit"
	"atalaya/analytics/internal/provisions"
)

func companyAnalyses() []analysis.Analysis {
	return []analysis.Analysis{probit.Spec.New(), provisions.Spec.New()}
}

func backtestAnalyses() []analysis.Analysis { return []analysis.Analysis{backtest.Spec.New()} }
