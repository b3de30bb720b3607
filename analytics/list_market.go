package analytics

import "atalaya/analytics/internal/analysis"

func marketAnalyses() []analysis.Analysis { return nil }
