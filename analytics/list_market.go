package analytics

import (
	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/creditvar"
	"atalaya/analytics/internal/iis"
	"atalaya/analytics/internal/merton"
)

func marketAnalyses() []analysis.Analysis {
	return []analysis.Analysis{iis.Spec.New(), merton.Spec.New(), creditvar.Spec.New()}
}
