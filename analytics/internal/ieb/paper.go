package ieb

// paperCutoffs is table 3 of the paper, which prints all but leverage in
// percent. Where its text differs (12.05 and 2.80), the table stands.
var paperCutoffs = []Cutoffs{
	{level, "leverage", []float64{8.55, 8.90, 10.07, 11.53, 12.51}},
	{level, "net_npl_to_equity", []float64{-12.19e-2, -7.70e-2, 2.31e-2, 29.77e-2, 35.34e-2}},
	{level, "npl_ratio", []float64{1.72e-2, 2.00e-2, 6.04e-2, 14.26e-2, 16.33e-2}},
	{level, "foreclosed_to_assets", []float64{0.03e-2, 0.05e-2, 0.13e-2, 0.37e-2, 0.52e-2}},
	{level, "admin_to_assets", []float64{2.49e-2, 2.70e-2, 3.24e-2, 4.07e-2, 4.41e-2}},
	{level, "cost_to_income", []float64{36.25e-2, 41.22e-2, 51.08e-2, 59.63e-2, 65.46e-2}},
	{level, "roa", []float64{0.55e-2, 0.92e-2, 1.77e-2, 2.62e-2, 2.77e-2}},
	{level, "cash_to_deposits", []float64{24.59e-2, 26.52e-2, 31.38e-2, 37.39e-2, 39.80e-2}},
	{level, "cash_to_demand_deposits", []float64{91.52e-2, 101.76e-2, 146.91e-2, 215.11e-2, 250.34e-2}},
	{level, "fx_loan_share", []float64{60.40e-2, 63.84e-2, 75.62e-2, 81.96e-2, 83.27e-2}},
	{level, "fx_deposit_share", []float64{54.38e-2, 57.95e-2, 69.82e-2, 74.61e-2, 77.58e-2}},
	{level, "interbank_to_equity", []float64{0.00e-2, 0.31e-2, 2.74e-2, 8.17e-2, 12.71e-2}},
	{level, "foreign_to_assets", []float64{0.07e-2, 0.13e-2, 1.53e-2, 6.15e-2, 10.35e-2}},
	{change, "leverage", []float64{-1.24, -0.66, 0.20, 1.27, 1.71}},
	{change, "net_npl_to_equity", []float64{-11.75e-2, -9.18e-2, -4.45e-2, -1.38e-2, 1.63e-2}},
	{change, "npl_ratio", []float64{-3.46e-2, -2.93e-2, -1.25e-2, 0.07e-2, 0.75e-2}},
	{change, "foreclosed_to_assets", []float64{-0.17e-2, -0.13e-2, -0.02e-2, 0.03e-2, 0.11e-2}},
	{change, "admin_to_assets", []float64{-0.47e-2, -0.39e-2, -0.17e-2, 0.07e-2, 0.14e-2}},
	{change, "cost_to_income", []float64{-8.61e-2, -5.12e-2, -1.57e-2, 1.72e-2, 3.45e-2}},
	{change, "roa", []float64{-0.29e-2, -0.18e-2, 0.13e-2, 0.55e-2, 0.71e-2}},
	{change, "cash_to_deposits", []float64{-9.00e-2, -6.45e-2, -0.82e-2, 3.74e-2, 7.72e-2}},
	{change, "cash_to_demand_deposits", []float64{-67.25e-2, -46.47e-2, -13.23e-2, 21.21e-2, 40.75e-2}},
	{change, "fx_loan_share", []float64{-7.18e-2, -5.17e-2, -1.58e-2, 0.07e-2, 1.11e-2}},
	{change, "fx_deposit_share", []float64{-8.01e-2, -5.04e-2, -1.76e-2, 1.32e-2, 2.85e-2}},
	{change, "interbank_to_equity", []float64{-5.85e-2, -2.85e-2, 0.04e-2, 4.49e-2, 7.72e-2}},
	{change, "foreign_to_assets", []float64{-4.18e-2, -1.64e-2, -0.08e-2, 1.61e-2, 4.15e-2}},
}
