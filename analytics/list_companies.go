package analytics

import "atalaya/analytics/internal/analysis"

func companyAnalyses() []analysis.Analysis { return nil }

func backtestAnalyses() []analysis.Analysis { return nil }
