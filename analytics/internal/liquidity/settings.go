package liquidity

import (
	"cmp"
	"errors"
	"fmt"

	"atalaya/analytics/density"
	"atalaya/analytics/garch"
	"atalaya/internal/words"
)

// Settings is the section [liquidity].
type Settings struct {
	Frequency    string `toml:"frequency"        oneof:"auto daily weekly monthly quarterly" doc:"The period of a change in deposits; auto finds each bank's own."`
	AR           int    `toml:"ar"               range:"[0,13]"  doc:"Autoregressive lags of the log change in deposits."`
	MA           int    `toml:"ma"               range:"[0,13]"  doc:"Moving-average lags."`
	Diff         int    `toml:"diff"             range:"[0,2]"   doc:"Further differences of the log change."`
	SeasonalAR   int    `toml:"seasonal_ar"      range:"[0,4]"   doc:"Seasonal autoregressive lags."`
	SeasonalMA   int    `toml:"seasonal_ma"      range:"[0,4]"   doc:"Seasonal moving-average lags."`
	SeasonalDiff int    `toml:"seasonal_diff"    range:"[0,2]"   doc:"Seasonal differences."`
	Season       int    `toml:"season,omitempty" range:"[2,366]" doc:"Periods in a season; if unset, 52 weeks, 12 months, 4 quarters, or a week of days." example:"13"`
	ARCH         int    `toml:"arch"             range:"[0,6]"   doc:"Lags of the squared residual in the variance."`
	GARCH        int    `toml:"garch"            range:"[0,6]"   doc:"Lags of the variance in the variance."`
	MinObs       int    `toml:"min_obs"          range:"[1,)"    doc:"With fewer changes than this, an exponentially weighted variance replaces GARCH."`

	Horizon  int     `toml:"horizon"   range:"[1,260]" doc:"Periods that the deposit VaR looks ahead."`
	VaRLevel float64 `toml:"var_level" range:"[0.5,1)" doc:"Confidence level of the deposit VaR."`

	Variables string         `toml:"variables" oneof:"ratios levels" doc:"The variables of the density: the liquidity index and the VaR, or liquid assets, callable liabilities and the VaR."`
	Joint     bool           `toml:"joint" doc:"Estimate the variables' density jointly; false, with levels, is the paper's equation 4.7."`
	Density   density.Family `toml:"density" oneof:"gaussian epanechnikov uniform normal gamma" doc:"One of three kernels, or of two parametric densities."`

	Draws       int     `toml:"draws"       range:"[100,10000000]" doc:"Draws from each bank's density."`
	Multiple    float64 `toml:"multiple"    range:"(0,)" doc:"The regulatory floor of the liquidity index, as a multiple of the deposit VaR."`
	Conditional bool    `toml:"conditional" doc:"Take the percentiles of the shortfall over the draws that breach the floor only."`

	PoolCorrelation string       `toml:"pool_correlation" oneof:"levels changes" doc:"Correlate banks' deposits in levels, as the paper does, or in log changes."`
	Conduct         []Adjustment `toml:"conduct,omitempty"`
}

// Adjustment is an expert's view of how two banks' deposits move together: c in the paper's equation 5.2.
type Adjustment struct {
	Banks      []string `toml:"banks"      doc:"The codes or names of two banks." example:"['B01', 'B02']"`
	Adjustment float64  `toml:"adjustment" doc:"Added to the correlation of their deposits." range:"[-2,2]" example:"0.2"`
}

func defaults() Settings {
	return Settings{
		Frequency: "auto", AR: 1, ARCH: 1, GARCH: 1, MinObs: 60, Horizon: 1, VaRLevel: 0.95,
		Variables: "ratios", Joint: true, Density: density.Gaussian, Draws: 100_000, Multiple: 2, PoolCorrelation: inLevels,
	}
}

// Validate checks the rules that span keys.
func (s Settings) Validate() error {
	if s.ARCH == 0 && s.GARCH > 0 {
		return errors.New("setting liquidity.garch needs liquidity.arch of at least 1; for a constant variance set both to 0")
	}
	return nil
}

// Validate checks that the entry names a pair.
func (a Adjustment) Validate() error {
	if len(a.Banks) != 2 || words.Fold(a.Banks[0]) == words.Fold(a.Banks[1]) {
		return fmt.Errorf(`a [[liquidity.conduct]] entry has the banks %q; name two different ones, as in banks = ["001", "037"]`, a.Banks)
	}
	return nil
}

func (s Settings) order(f frequency) garch.Order {
	return garch.Order{
		AR: s.AR, Diff: s.Diff, MA: s.MA, SeasonalAR: s.SeasonalAR, SeasonalDiff: s.SeasonalDiff, SeasonalMA: s.SeasonalMA,
		Season: cmp.Or(s.Season, frequencies[f].season), ARCH: s.ARCH, GARCH: s.GARCH,
	}
}
