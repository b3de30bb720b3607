package analytics

import (
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/liquidity"
)

func liquidityAnalyses() []analysis.Analysis { return []analysis.Analysis{liquidity.Spec.New()} }
