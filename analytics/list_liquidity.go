package analytics

import "atalaya/analytics/internal/analysis"

func liquidityAnalyses() []analysis.Analysis { return nil }
