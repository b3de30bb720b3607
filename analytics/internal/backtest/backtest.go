// Package backtest is the analysis that asks of each indicator whether it warned of what came after.
package backtest

import (
	"context"
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/distress"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/settings"
)

// Settings define the two outcomes. The indicators' thresholds are those of [alerts].
type Settings struct {
	Horizon      int     `toml:"horizon_months"         range:"[1,600]" doc:"The outcome 'event' is distress within this many months."`
	EventsUntil  string  `toml:"events_until,omitempty" example:"'2025-09'" doc:"The period up to which the list of banks' events is complete; by default, their last figure or event."`
	NPLThreshold float64 `toml:"npl_threshold"          range:"[0,1]" doc:"A bank is fragile when its npl_ratio is above this."`
	Lead         int     `toml:"lead_months"            range:"[0,600]" doc:"The outcome 'fragile' is read this many months later; 0 gives the paper's tables 6 and 7."`
	Resamples    int     `toml:"resamples"              range:"[100,100000]" doc:"Resamples of banks behind the 90% interval of each AUROC."`
	MinEvents    int     `toml:"min_events"             range:"[2,)" doc:"With fewer events than this, no conclusion is drawn."`
}

// Validate checks the date.
func (s Settings) Validate() error {
	return distress.CheckUntil("backtest.events_until", s.EventsUntil)
}

// sources are the analyses that give the indicators.
var sources = []string{"ratios", "ieb", "iis", "merton", "provisions"}

// Spec declares the analysis. It has estimates and no indicators.
var Spec = analysis.Spec[Settings]{
	Name:   "backtest",
	Method: 1,
	Defaults: func() Settings {
		return Settings{Horizon: 12, NPLThreshold: 0.08, Lead: 12, Resamples: 1000, MinEvents: 5}
	},
	Needs:  func(Settings) []analysis.Need { return []analysis.Need{{Analyses: sources}} },
	Uses:   func(Settings) []string { return sources },
	Run:    run,
	Derive: func(Settings, result.Key) result.Derivation { return result.Derivation{} },
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	banks, err := analysis.ReadBanks(ctx, in)
	if err != nil {
		return err
	}
	events, err := distress.Read(ctx, in, catalog.Bank, s.EventsUntil)
	if err != nil {
		return err
	}
	outcomes := []outcome{eventOutcome(banks, events, s), fragileOutcome(monthEnds(in, banks, "npl_ratio"), s)}
	doubts := make([]doubts, len(outcomes))
	for _, rule := range in.Alerts.Rules() {
		histories := monthEnds(in, banks, rule.Indicator)
		if !anyValue(histories) {
			continue
		}
		for i, o := range outcomes {
			if o.name == fragile && s.Lead == 0 && containsNPL(rule) {
				continue
			}
			t := trial{Settings: s, outcome: o, rule: rule, banks: banks, histories: histories, out: out}
			if err := t.run(ctx, in.Seed); err != nil {
				return err
			}
			t.recordFitting(fittedOnThePeriod(in, rule))
			doubts[i].add(rule.Indicator, t.caution)
		}
	}
	if len(out.Estimates) == 0 {
		return analysis.Skip("no_indicator", "no bank has a value of any indicator that has a threshold under [alerts]")
	}
	for i, o := range outcomes {
		doubts[i].notice(o.name, out)
	}
	return nil
}

func containsNPL(rule settings.Rule) bool {
	return rule.Indicator == "npl_ratio" || strings.HasPrefix(rule.Indicator, "ieb_")
}

// fittedOnThePeriod says which of an indicator's parameters come from the data on which it is tested, if any.
func fittedOnThePeriod(in analysis.Input, rule settings.Rule) string {
	has := func(analysis, model, term string) bool {
		return slices.ContainsFunc(in.Earlier[analysis].Estimates, func(e result.Estimate) bool {
			return e.Model == model && e.Term == term && e.Value != 0
		})
	}
	switch {
	case strings.HasPrefix(rule.Indicator, "ieb_") && has("ieb", "ieb_sample", "from"):
		return "its cut-offs"
	case strings.HasPrefix(rule.Indicator, "ieb_") && has("ieb", "ieb_sample", "frozen"):
		return "the cut-offs of an earlier run"
	case rule.Indicator == "provision_gap_ratio" && has("provisions", "provisions", "pd_fitted"):
		return "the probit's coefficients"
	}
	return ""
}
