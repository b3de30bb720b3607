package catalog

// Item is a figure with one meaning, whatever its publisher calls it. Its
// number is its bit in a stored row, so a new item goes at the end of the list,
// with a migration that adds its column.
type Item uint8

// The items.
const (
	TotalAssets Item = iota
	TotalLiabilities
	Equity
	ShortTermDebt
	LongTermDebt
	GrossLoans
	CommercialLoans
	ConsumerLoans
	MortgageLoans
	PublicSectorExposure
	NPL
	Provisions
	ForeclosedAssets
	Cash
	Reserves
	LiquidAssets
	FXLoans
	RiskWeightedAssets
	Deposits
	DemandDeposits
	SavingsDeposits
	TimeDeposits
	FXDeposits
	Borrowings
	DebtSecurities
	InterbankBorrowing
	ForeignBorrowing
	CallableLiabilities
	RegulatoryCapital
	CurrentAssets
	Inventories
	CurrentLiabilities
	FinancialDebt
	Distressed
	InterestExpense
	FinancialMargin
	NonfinancialIncome
	AdminExpenses
	Revenue
	PretaxIncome
	NetIncome
	SharePrice
	MarketCap
	SharesOutstanding
	CDSBP
	Exposure
	EquityVolatility
	DefaultProbability
	DepositVaR
	RiskFreeRate
	RepoRate

	// ItemCount is the number of items: "range ItemCount" visits them all.
	ItemCount
)

// Class groups items by the statement or source that they come from.
type Class string

// The classes of item.
const (
	BalanceSheet Class = "balance sheet"
	BankAsset    Class = "bank assets"
	BankFunding  Class = "bank funding"
	FirmBalance  Class = "firm balance sheet"
	Flow         Class = "flow"
	Market       Class = "market"
	Supplied     Class = "supplied"
	EconomyRate  Class = "economy"
)

// Description is an item's row in the view item_catalog.
type Description struct {
	Name       string
	Class      Class
	Unit       Unit
	Riskier    Direction
	Definition string
}

var descriptions = [ItemCount]Description{
	TotalAssets:          {"total_assets", BalanceSheet, Money, Neither, "Total assets"},
	TotalLiabilities:     {"total_liabilities", BalanceSheet, Money, Higher, "Total liabilities"},
	Equity:               {"equity", BalanceSheet, Money, Lower, "Book equity, the result of the year included"},
	ShortTermDebt:        {"short_term_debt", BalanceSheet, Money, Higher, "Debt due within a year"},
	LongTermDebt:         {"long_term_debt", BalanceSheet, Money, Higher, "Debt due after a year"},
	GrossLoans:           {"gross_loans", BankAsset, Money, Neither, "Loans before provisions"},
	CommercialLoans:      {"commercial_loans", BankAsset, Money, Neither, "Loans to businesses"},
	ConsumerLoans:        {"consumer_loans", BankAsset, Money, Neither, "Consumer loans"},
	MortgageLoans:        {"mortgage_loans", BankAsset, Money, Neither, "Housing loans"},
	PublicSectorExposure: {"public_sector_exposure", BankAsset, Money, Neither, "Claims on the public sector"},
	NPL:                  {"npl", BankAsset, Money, Higher, "Non-performing loans"},
	Provisions:           {"provisions", BankAsset, Money, Lower, "Stock of loan-loss provisions, as a positive amount"},
	ForeclosedAssets:     {"foreclosed_assets", BankAsset, Money, Higher, "Assets received in payment of loans"},
	Cash:                 {"cash", BankAsset, Money, Lower, "Cash and balances available on demand"},
	Reserves:             {"reserves", BankAsset, Money, Lower, "Vault cash and balances at the central bank"},
	LiquidAssets:         {"liquid_assets", BankAsset, Money, Lower, "Cash and assets that can be sold at short notice"},
	FXLoans:              {"fx_loans", BankAsset, Money, Higher, "Loans in foreign currency"},
	RiskWeightedAssets:   {"risk_weighted_assets", BankAsset, Money, Higher, "Risk-weighted assets"},
	Deposits:             {"deposits", BankFunding, Money, Neither, "Total deposits"},
	DemandDeposits:       {"demand_deposits", BankFunding, Money, Neither, "Deposits payable on demand"},
	SavingsDeposits:      {"savings_deposits", BankFunding, Money, Neither, "Savings deposits"},
	TimeDeposits:         {"time_deposits", BankFunding, Money, Neither, "Time deposits"},
	FXDeposits:           {"fx_deposits", BankFunding, Money, Higher, "Deposits in foreign currency"},
	Borrowings:           {"borrowings", BankFunding, Money, Higher, "Borrowings and repurchase agreements"},
	DebtSecurities:       {"debt_securities", BankFunding, Money, Neither, "Debt securities issued"},
	InterbankBorrowing:   {"interbank_borrowing", BankFunding, Money, Higher, "Funds owed to domestic banks"},
	ForeignBorrowing:     {"foreign_borrowing", BankFunding, Money, Higher, "Funds borrowed abroad"},
	CallableLiabilities:  {"callable_liabilities", BankFunding, Money, Higher, "Liabilities that creditors can withdraw or decline to renew"},
	RegulatoryCapital:    {"regulatory_capital", BankFunding, Money, Lower, "Capital as the regulator measures it"},
	CurrentAssets:        {"current_assets", FirmBalance, Money, Lower, "Assets to be realised within a year"},
	Inventories:          {"inventories", FirmBalance, Money, Neither, "Inventories"},
	CurrentLiabilities:   {"current_liabilities", FirmBalance, Money, Higher, "Liabilities due within a year"},
	FinancialDebt:        {"financial_debt", FirmBalance, Money, Higher, "Interest-bearing debt"},
	Distressed:           {"distressed", FirmBalance, Flag, Higher, "1 if the firm is in distress, else 0"},
	InterestExpense:      {"interest_expense", Flow, Money, Higher, "Interest expense, as a positive amount"},
	FinancialMargin:      {"financial_margin", Flow, Money, Lower, "Financial income less financial expense"},
	NonfinancialIncome:   {"nonfinancial_income", Flow, Money, Lower, "Fees and other operating income"},
	AdminExpenses:        {"admin_expenses", Flow, Money, Higher, "Staff and administrative expenses, as a positive amount"},
	Revenue:              {"revenue", Flow, Money, Lower, "Revenue from ordinary activities"},
	PretaxIncome:         {"pretax_income", Flow, Money, Lower, "Income before tax"},
	NetIncome:            {"net_income", Flow, Money, Lower, "Income after tax"},
	SharePrice:           {"share_price", Market, Price, Lower, "Closing price of one share"},
	MarketCap:            {"market_cap", Market, Money, Lower, "Market value of equity"},
	SharesOutstanding:    {"shares_outstanding", Market, Count, Neither, "Number of shares"},
	CDSBP:                {"cds_bp", Market, BasisPoints, Higher, "Credit default swap spread"},
	Exposure:             {"exposure", Market, Money, Higher, "Reserves placed with a counterparty"},
	EquityVolatility:     {"equity_volatility", Supplied, Fraction, Higher, "Annual volatility of equity, used instead of an estimate"},
	DefaultProbability:   {"default_probability", Supplied, Fraction, Higher, "Probability of default, used instead of an estimate"},
	DepositVaR:           {"deposit_var", Supplied, Fraction, Higher, "Share of deposits at risk of withdrawal, used instead of an estimate"},
	RiskFreeRate:         {"risk_free_rate", EconomyRate, Fraction, Neither, "Annual risk-free rate"},
	RepoRate:             {"repo_rate", EconomyRate, Fraction, Neither, "Annual rate at which the central bank lends to banks"},
}

// Describe returns the item's name, class, unit and definition.
func (i Item) Describe() Description { return descriptions[i] }

// String returns the item's name, such as "total_assets".
func (i Item) String() string { return descriptions[i].Name }

// IsFlow reports whether the item is an amount over a period.
func (i Item) IsFlow() bool { return descriptions[i].Class == Flow }

// Bit returns the set that holds this item alone.
func (i Item) Bit() ItemSet { return 1 << i }

// ItemSet is a set of items, one bit for each.
type ItemSet uint64

// Has reports whether item is in the set.
func (s ItemSet) Has(item Item) bool { return s&item.Bit() != 0 }

// ItemNamed finds an item by its exact name.
func ItemNamed(name string) (Item, bool) {
	for item := range ItemCount {
		if item.String() == name {
			return item, true
		}
	}
	return 0, false
}

// ItemNames lists the names of all items, in order.
func ItemNames() []string {
	names := make([]string, ItemCount)
	for item := range ItemCount {
		names[item] = item.String()
	}
	return names
}
