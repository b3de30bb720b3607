package creditvar

import (
	"errors"
	"fmt"
	"math"

	"atalaya/analytics/copula"
)

// Settings are those of the section credit_var.
type Settings struct {
	ReservesTotal *float64 `toml:"reserves_total,omitempty" range:"(0,)" example:"7400000000.0" doc:"All international reserves, in the unit of the exposures. Their sum, unless set."`
	BankShare     float64  `toml:"bank_share"      range:"(0,1]" doc:"Share of reserves split equally among counterparties when no exposure is loaded."`
	PDFloor       float64  `toml:"pd_floor"        range:"[0,1]" doc:"Probabilities of default are raised to this."`
	PDMaxAgeDays  int      `toml:"pd_max_age_days" range:"[0,36500]" doc:"A probability of default that is older than this is not used."`

	Correlate           string   `toml:"correlate"             oneof:"changes levels" doc:"Take Kendall's tau of changes in the distance to default, or of levels of the probability."`
	Window              int      `toml:"window"                range:"[8,)" doc:"Number of common dates behind each correlation."`
	Correlation         *float64 `toml:"correlation,omitempty" range:"[0,1]" example:"0.5" doc:"One correlation for every pair, in place of the estimates."`
	FallbackCorrelation float64  `toml:"fallback_correlation"  range:"[0,1]" doc:"Correlation assumed when no pair has a history to estimate it from."`

	LGDAlpha  float64  `toml:"lgd_alpha"          range:"[0.001,1000000]" doc:"First parameter of the Beta distribution of loss given default."`
	LGDBeta   float64  `toml:"lgd_beta"           range:"[0.001,1000000]" doc:"Second parameter of that distribution."`
	LGDMean   *float64 `toml:"lgd_mean,omitempty" range:"(0,1)" example:"0.45" doc:"Mean of that distribution, in place of the one that lgd_alpha and lgd_beta give."`
	LGDSD     *float64 `toml:"lgd_sd,omitempty"   range:"[0,0.5)" example:"0.25" doc:"Its standard deviation, likewise."`
	LGD       *float64 `toml:"lgd,omitempty"      range:"[0,1]" example:"0.45" doc:"A constant loss given default, in place of the Beta distribution."`
	StressLGD float64  `toml:"stress_lgd"         range:"[0,1]" doc:"Constant loss given default of credit_var_99_stressed."`

	Draws          int     `toml:"draws"            range:"[100,20000000]" doc:"Number of simulated years."`
	MinRating      string  `toml:"min_rating"       doc:"Lowest long-term rating allowed, on the scale of Fitch, S&P or Moody's."`
	MinShortRating string  `toml:"min_short_rating" doc:"Lowest short-term rating allowed."`
	LossLimit      float64 `toml:"loss_limit"       range:"(0,1]" doc:"Greatest VaR at 99% allowed, as a share of reserves."`
}

func defaults() Settings {
	return Settings{
		BankShare: 0.35, PDFloor: 0.0003, PDMaxAgeDays: 31,
		Correlate: "changes", Window: 750, FallbackCorrelation: 0.5,
		LGDAlpha: 0.5, LGDBeta: 5, StressLGD: 0.6,
		Draws: 1_000_000, MinRating: "A", MinShortRating: "F1", LossLimit: 0.08,
	}
}

// Validate checks the rules that span keys.
func (s Settings) Validate() error {
	if s.LGDMean != nil || s.LGDSD != nil {
		if s.LGD != nil {
			return errors.New("setting credit_var.lgd is a constant, and contradicts credit_var.lgd_mean and credit_var.lgd_sd; remove it or them")
		}
		lgd := s.lossGivenDefault()
		if alpha, _ := lgd.Shape(); !(alpha > 1e-9) {
			return fmt.Errorf("setting credit_var.lgd_sd: with a mean of %.4g it must be below %.4g, and is %.4g", lgd.Mean, math.Sqrt(lgd.Mean*(1-lgd.Mean)), lgd.SD)
		}
	}
	if _, ok := longTerm.notch(s.MinRating); !ok {
		return fmt.Errorf("setting credit_var.min_rating: %q is no long-term rating; write it as A, BBB+ or Aa3", s.MinRating)
	}
	if _, ok := shortTerm.notch(s.MinShortRating); !ok {
		return fmt.Errorf("setting credit_var.min_short_rating: %q is no short-term rating; write it as F1, A-2 or P-1", s.MinShortRating)
	}
	return nil
}

func (s Settings) lossGivenDefault() copula.LGD {
	if s.LGD != nil {
		return copula.LGD{Mean: *s.LGD}
	}
	lgd := copula.BetaLGD(s.LGDAlpha, s.LGDBeta)
	if s.LGDMean != nil {
		lgd.Mean = *s.LGDMean
	}
	if s.LGDSD != nil {
		lgd.SD = *s.LGDSD
	}
	return lgd
}
