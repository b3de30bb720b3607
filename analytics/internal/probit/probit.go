// Package probit is the analysis of firms' probability of failure, by a population-averaged panel probit.
package probit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/analytics/internal/distress"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// Settings choose the sample and the model.
type Settings struct {
	Outcome     string   `toml:"outcome"                oneof:"within status" doc:"Where distressed is not loaded: 1 if an event follows within the horizon, or 1 from the event on (status, as in the paper)."`
	Horizon     int      `toml:"horizon_months"         range:"[1,600]" doc:"The horizon of the outcome 'within'."`
	EventsUntil string   `toml:"events_until,omitempty" example:"'2025-09'" doc:"The period up to which the list of firms' events is complete; by default, their last figure or event."`
	Terms       []string `toml:"terms"                  oneof:"leverage roe acid_test roa current_ratio short_debt_share short_debt_to_working_capital working_capital_to_assets" doc:"The ratios that explain failure."`
	MinPeriods  int      `toml:"min_periods"            range:"[1,)" doc:"Firms with fewer usable statements are dropped."`
	Winsorize   float64  `toml:"winsorize"              range:"[0,0.5)" doc:"Each ratio is clipped at this share of the rows, at each end."`
	Dummies     []string `toml:"dummies"                oneof:"sector year" doc:"The groups of dummies; sector applies where sectors are loaded."`
	BaseSector  string   `toml:"base_sector,omitempty"  example:"'Services'" doc:"The sector that the others are compared with; by default, the largest with a failure."`
	Query       string   `toml:"query,omitempty"        example:"'SELECT entity, date, distressed AS y, equity / total_assets AS solvency FROM firm_statements'" doc:"A SELECT of entity, date, y and a column for each term, in place of all the settings above."`
	Correlation string   `toml:"correlation"            oneof:"exchangeable independent ar1" doc:"The working correlation between the rows of a firm."`
	Errors      string   `toml:"errors"                 oneof:"robust conventional" doc:"Standard errors: clustered by firm, or those of the working correlation."`
	Link        string   `toml:"link"                   oneof:"probit logit" doc:"The distribution that turns the index into a probability."`
}

// Validate checks the rules that tags cannot state.
func (s Settings) Validate() error {
	for i, term := range s.Terms {
		if slices.Contains(s.Terms[:i], term) {
			return fmt.Errorf("setting probit.terms: %s is listed twice", term)
		}
	}
	return distress.CheckUntil("probit.events_until", s.EventsUntil)
}

func (s Settings) hasQuery() bool { return strings.TrimSpace(s.Query) != "" }

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:   "probit",
	Method: 1,
	Defaults: func() Settings {
		return Settings{
			Outcome: "within", Horizon: 12, Terms: []string{"leverage", "roe", "acid_test"}, MinPeriods: 1, Winsorize: 0.01,
			Dummies: []string{"sector"}, Correlation: "exchangeable", Errors: "robust", Link: "probit",
		}
	},
	Indicators: indicators(),
	Needs:      needs,
	Run:        run,
	Derive:     derive,
}

// The models of the estimates.
const (
	fitModel     = "probit"
	effectsModel = "probit.effects"
	meansModel   = "probit.means"
	clipModel    = "probit.clip"
	sampleModel  = "probit.sample"
	baseModel    = "probit.base"
	mergedModel  = "probit.merged"
	droppedModel = "probit.collinear"
)

func needs(s Settings) []analysis.Need {
	if s.hasQuery() {
		return nil
	}
	var list []analysis.Need
	var seen catalog.ItemSet
	for _, r := range s.ratios() {
		for _, item := range r.items() {
			if need := (analysis.Need{Kind: catalog.Firm, Items: alternatives(item)}); !seen.Has(item) {
				list, seen = append(list, need), seen|item.Bit()
			}
		}
	}
	return append(list, analysis.Need{Kind: catalog.Firm, Items: []catalog.Item{catalog.Distressed}, Events: true})
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	build := fromStatements
	if s.hasQuery() {
		build = fromQuery
	}
	x, err := build(ctx, in, s, out)
	if err != nil {
		return err
	}
	fit, err := x.fit(ctx, s, out)
	if err != nil {
		return err
	}
	x.score(fit, s)
	x.recordFit(fit, s, out)
	x.recordSample(out)
	x.recordProbabilities(out)
	return nil
}
