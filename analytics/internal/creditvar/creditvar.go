// Package creditvar is the analysis of credit losses on the reserves that a central bank places with other banks.
package creditvar

import (
	"context"

	"atalaya/analytics/copula"
	"atalaya/analytics/internal/analysis"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

const (
	expectedLoss = "credit_el"
	var90        = "credit_var_90"
	var95        = "credit_var_95"
	var99        = "credit_var_99"
	shortfall    = "credit_es_99"
	stressed     = "credit_var_99_stressed"
	limitBreach  = "credit_limit_breach"
	meanPD       = "counterparty_pd"
	exposure     = "credit_exposure"
	usedPD       = "credit_pd"
	contribution = "credit_es_contribution"
	tailShare    = "credit_es_share"
	longBreach   = "rating_breach"
	shortBreach  = "short_rating_breach"

	model            = "credit_var"
	correlationModel = "credit_correlation"
	lossModel        = "credit_loss"
)

func share(name, definition string) result.Indicator {
	return result.Indicator{Name: name, Unit: catalog.Fraction, Riskier: catalog.Higher, Definition: definition}
}

func flag(name, definition string) result.Indicator {
	return result.Indicator{Name: name, Unit: catalog.Flag, Riskier: catalog.Higher, Definition: definition}
}

// Spec declares the analysis.
var Spec = analysis.Spec[Settings]{
	Name:     "credit_var",
	Method:   1,
	Defaults: defaults,
	Indicators: []result.Indicator{
		share(expectedLoss, "Expected credit loss, as a share of reserves"),
		share(var90, "Credit loss that 90% of the draws do not exceed, as a share of reserves"),
		share(var95, "Credit loss that 95% of the draws do not exceed, as a share of reserves"),
		share(var99, "Credit loss that 99% of the draws do not exceed, as a share of reserves"),
		share(shortfall, "Mean credit loss in the worst 1% of the draws, as a share of reserves"),
		share(stressed, "credit_var_99 with the loss given default held at stress_lgd"),
		flag(limitBreach, "1 if credit_var_99 is above the loss limit"),
		share(meanPD, "Mean of the counterparties' probabilities of default"),
		share(exposure, "Share of reserves placed with a counterparty; for SYSTEM, with all of them"),
		share(usedPD, "A counterparty's probability of default as simulated, after the floor"),
		share(contribution, "A counterparty's part of credit_es_99, as a share of reserves"),
		share(tailShare, "credit_es_contribution / credit_es_99"),
		flag(longBreach, "1 if a counterparty's long-term rating is below the minimum"),
		flag(shortBreach, "1 if a counterparty's short-term rating is below the minimum"),
	},
	// An exposure alone is let in, so that the reason for the skip can name its counterparty.
	Needs: func(Settings) []analysis.Need {
		return []analysis.Need{{Kind: catalog.Counterparty, Items: []catalog.Item{
			catalog.DefaultProbability, catalog.MarketCap, catalog.SharesOutstanding, catalog.Exposure,
		}}}
	},
	Uses:   func(Settings) []string { return []string{"merton"} },
	Run:    run,
	Derive: derive,
}

func run(ctx context.Context, in analysis.Input, s Settings, out *result.Table) error {
	b, err := readBook(ctx, in)
	if err != nil {
		return err
	}
	held, reserves, err := b.holdings(s)
	if err != nil {
		return err
	}
	portfolio := copula.Portfolio{LGD: s.lossGivenDefault()}
	for _, h := range held {
		portfolio.Obligors = append(portfolio.Obligors, h.Obligor)
	}
	if s.Correlation != nil {
		portfolio.Correlation = *s.Correlation
		out.Statistic(model, catalog.System, "correlation", *s.Correlation)
	} else if portfolio.Matrix, err = correlations(ctx, held, s, out); err != nil {
		return err
	}
	simulated, err := copula.Simulate(ctx, portfolio, copula.Settings{Draws: s.Draws, Seed: in.Seed, TailLevel: 0.99})
	if err != nil {
		return err
	}
	r := recorder{out, b, s}
	r.losses(simulated)
	r.assumptions(portfolio, reserves)
	r.distribution(simulated.Loss)
	r.positions(portfolio, simulated)
	r.ratings()
	r.meanPDs()
	return nil
}
