package backtest

import (
	"slices"
	"strings"

	"atalaya/internal/result"
)

// doubts gathers, for one outcome, the reasons why indicators got no verdict.
type doubts struct {
	tested     int
	reasons    []string
	indicators [][]string // for each reason
}

func (d *doubts) add(indicator, reason string) {
	if d.tested++; reason == "" {
		return
	}
	i := slices.Index(d.reasons, reason)
	if i < 0 {
		i, d.reasons, d.indicators = len(d.reasons), append(d.reasons, reason), append(d.indicators, nil)
	}
	d.indicators[i] = append(d.indicators[i], indicator)
}

// notice tells of them in one line, and names the indicators only where a reason does not hold for all.
func (d *doubts) notice(outcome string, out *result.Table) {
	parts := slices.Clone(d.reasons)
	for i, names := range d.indicators {
		if len(names) < d.tested {
			parts[i] += " (" + strings.Join(names, ", ") + ")"
		}
	}
	if len(parts) > 0 {
		out.Notice("for the outcome %s, %s", outcome, strings.Join(parts, "; "))
	}
}
