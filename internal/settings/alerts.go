package settings

// Alerts holds the thresholds that drive the backtest, the watch list and diff.
// They are conventions, not estimates.
type Alerts struct {
	DD                float64 `toml:"dd"                  doc:"Alert when the distance to default is below this."`
	CDSPD             float64 `toml:"cds_pd"              doc:"Alert when the CDS-implied probability of default is above this." range:"[0,1]"`
	IEBLevel          float64 `toml:"ieb_level"           doc:"Alert when the stability index in level is above this." range:"[1,6]"`
	IEBChange         float64 `toml:"ieb_change"          doc:"Alert when the stability index in change is above this." range:"[1,6]"`
	IISEpisode        float64 `toml:"iis_episode"         doc:"Alert when iis_episode, which is 0 or 1, reaches this."`
	ProvisionGapRatio float64 `toml:"provision_gap_ratio" doc:"Alert when the provision gap over exposure is above this." range:"[-1,1]"`
	NPLRatio          float64 `toml:"npl_ratio"           doc:"Alert when non-performing loans over gross loans are above this." range:"[0,1]"`
	EquityToAssets    float64 `toml:"equity_to_assets"    doc:"Alert when equity over assets is below this." range:"[-1,1]"`
	ROA               float64 `toml:"roa"                 doc:"Alert when the return on assets is below this." range:"[-1,1]"`
	CashToDeposits    float64 `toml:"cash_to_deposits"    doc:"Alert when cash over deposits is below this." range:"[0,1]"`
}

func defaultAlerts() Alerts {
	return Alerts{
		DD: 2, CDSPD: 0.05, IEBLevel: 4.5, IEBChange: 4.5, IISEpisode: 1,
		ProvisionGapRatio: 0.02, NPLRatio: 0.08, EquityToAssets: 0.05, ROA: 0, CashToDeposits: 0.05,
	}
}

// Comparison says on which side of its threshold an indicator alerts.
type Comparison string

// The comparisons.
const (
	Above   Comparison = "above"
	Below   Comparison = "below"
	AtLeast Comparison = "at least"
)

// Rule is the alert threshold of one indicator.
type Rule struct {
	Indicator string
	When      Comparison
	Threshold float64
}

// Rules lists the thresholds.
func (a Alerts) Rules() []Rule {
	return []Rule{
		{"dd", Below, a.DD},
		{"cds_pd", Above, a.CDSPD},
		{"ieb_level", Above, a.IEBLevel},
		{"ieb_change", Above, a.IEBChange},
		{"iis_episode", AtLeast, a.IISEpisode},
		{"provision_gap_ratio", Above, a.ProvisionGapRatio},
		{"npl_ratio", Above, a.NPLRatio},
		{"equity_to_assets", Below, a.EquityToAssets},
		{"roa", Below, a.ROA},
		{"cash_to_deposits", Below, a.CashToDeposits},
	}
}

// Fires reports whether a value is an alert. NaN never is.
func (r Rule) Fires(value float64) bool {
	switch r.When {
	case Below:
		return value < r.Threshold
	case AtLeast:
		return value >= r.Threshold
	default:
		return value > r.Threshold
	}
}
