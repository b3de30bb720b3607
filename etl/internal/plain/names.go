package plain

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// key reduces a header or a name to what tells it from others, so that
// "Total de Activos", "total_activos" and "TotalActivos" are one. A percent
// sign stays: "NPL (%)" is a ratio, and not the item npl.
func key(name string) string {
	var b strings.Builder
	for _, word := range strings.FieldsFunc(words.Fold(name), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '%'
	}) {
		switch word {
		case "de", "del", "la", "el", "do", "da", "dos", "das", "of", "the", "a":
		default:
			b.WriteString(word)
		}
	}
	return b.String()
}

// vocabulary finds terms by their own names, or by any of their other spellings.
type vocabulary[T comparable] map[string]T

// newVocabulary takes each term's spellings, with commas between them.
func newVocabulary[T comparable](spellings map[T]string, name func(T) string) vocabulary[T] {
	v := vocabulary[T]{}
	for term, list := range spellings {
		for spelling := range strings.SplitSeq(name(term)+","+list, ",") {
			if k := key(spelling); k != "" {
				v[k] = term
			}
		}
	}
	return v
}

func (v vocabulary[T]) find(name string) (T, bool) {
	term, ok := v[key(name)]
	return term, ok
}

// itemSpellings leaves out words that could mean another figure: "reservas" is
// mostly a part of equity, and "cartera" may be gross or net.
var itemSpellings = map[catalog.Item]string{
	catalog.TotalAssets:          "assets, activo, activos, activo total, activos totales, total activo, total activos, ativo, ativo total, ativos totais, total do ativo",
	catalog.TotalLiabilities:     "liabilities, pasivo, pasivos, pasivo total, pasivos totales, total pasivo, total pasivos, passivo exigível",
	catalog.Equity:               "total equity, book equity, patrimonio, patrimonio neto, patrimonio total, total patrimonio, capital contable, patrimônio líquido",
	catalog.ShortTermDebt:        "deuda de corto plazo, dívida de curto prazo",
	catalog.LongTermDebt:         "deuda de largo plazo, dívida de longo prazo",
	catalog.GrossLoans:           "cartera bruta, cartera de créditos bruta, créditos brutos, colocaciones brutas, préstamos brutos, carteira bruta, carteira de crédito bruta",
	catalog.CommercialLoans:      "cartera comercial, créditos comerciales, colocaciones comerciales, crédito comercial",
	catalog.ConsumerLoans:        "cartera de consumo, créditos de consumo, colocaciones de consumo, crédito ao consumidor",
	catalog.MortgageLoans:        "cartera hipotecaria, créditos hipotecarios, cartera de vivienda, colocaciones de vivienda, crédito imobiliário",
	catalog.PublicSectorExposure: "exposición al sector público, exposição ao setor público",
	catalog.NPL:                  "non-performing loans, cartera vencida, cartera morosa, cartera en mora, cartera atrasada, cartera improductiva, créditos atrasados, carteira inadimplente",
	catalog.Provisions:           "loan loss provisions, provisiones, previsiones, provisões",
	catalog.ForeclosedAssets:     "bienes adjudicados, bienes recibidos en pago, bens não de uso próprio",
	catalog.Cash:                 "efectivo, disponible, disponibilidades, fondos disponibles, caja, caixa",
	catalog.Reserves:             "encaje, reservas bancarias",
	catalog.LiquidAssets:         "activos líquidos, ativos líquidos",
	catalog.FXLoans:              "cartera en moneda extranjera, créditos en moneda extranjera, crédito em moeda estrangeira",
	catalog.RiskWeightedAssets:   "rwa, activos ponderados por riesgo, ativos ponderados pelo risco",
	catalog.Deposits:             "total deposits, depósitos, depósitos totales, total depósitos, depósitos totais",
	catalog.DemandDeposits:       "depósitos a la vista",
	catalog.SavingsDeposits:      "depósitos de ahorro, depósitos de ahorros, depósitos de poupança",
	catalog.TimeDeposits:         "depósitos a plazo, depósitos a prazo",
	catalog.FXDeposits:           "depósitos en moneda extranjera, depósitos em moeda estrangeira",
	catalog.Borrowings:           "adeudos, adeudados, obrigações por empréstimos",
	catalog.DebtSecurities:       "valores en circulación, títulos de deuda emitidos, bonos emitidos, títulos de dívida emitidos",
	catalog.InterbankBorrowing:   "obligaciones interbancarias, captações interbancárias",
	catalog.ForeignBorrowing:     "obligaciones con el exterior, adeudos del exterior, empréstimos no exterior",
	catalog.CallableLiabilities:  "pasivos exigibles",
	catalog.RegulatoryCapital:    "capital regulatorio, patrimonio efectivo, patrimonio técnico, patrimônio de referência",
	catalog.CurrentAssets:        "activo corriente, activos corrientes, activo circulante, ativo circulante",
	catalog.Inventories:          "inventory, inventario, inventarios, existencias, estoques",
	catalog.CurrentLiabilities:   "pasivo corriente, pasivos corrientes, pasivo circulante, passivo circulante",
	catalog.FinancialDebt:        "deuda financiera, dívida financeira",
	catalog.Distressed:           "en dificultades, em dificuldades",
	catalog.InterestExpense:      "interest expenses, gastos por intereses, gasto por intereses, despesas de juros",
	catalog.FinancialMargin:      "margen financiero, margem financeira",
	catalog.NonfinancialIncome:   "ingresos no financieros, receitas não financeiras",
	catalog.AdminExpenses:        "administrative expenses, gastos administrativos, gastos de administración, despesas administrativas",
	catalog.Revenue:              "revenues, sales, ventas, ingresos operacionales, ingresos de actividades ordinarias, receita líquida",
	catalog.PretaxIncome:         "utilidad antes de impuestos, resultado antes de impuestos, ganancia antes de impuestos, lucro antes dos impostos",
	catalog.NetIncome:            "net profit, utilidad neta, resultado neto, ganancia neta, resultado del ejercicio, utilidad del ejercicio, lucro líquido",
	catalog.SharePrice:           "stock price, precio de la acción, preço da ação",
	catalog.MarketCap:            "market capitalisation, market capitalization, capitalización bursátil, capitalización de mercado, capitalização de mercado",
	catalog.SharesOutstanding:    "acciones en circulación, número de acciones, ações em circulação",
	catalog.CDSBP:                "cds pb",
	catalog.Exposure:             "exposición, exposição",
	catalog.EquityVolatility:     "volatilidad de la acción, volatilidade da ação",
	catalog.DefaultProbability:   "probability of default, probabilidad de incumplimiento, probabilidad de default, probabilidade de inadimplência",
	catalog.DepositVaR:           "var de depósitos",
	catalog.RiskFreeRate:         "tasa libre de riesgo, taxa livre de risco",
	catalog.RepoRate:             "tasa repo, tasa de reporto, taxa repo",
}

var kindSpellings = map[catalog.Kind]string{
	catalog.Bank:         "banks, banco, bancos",
	catalog.Firm:         "firms, company, empresa, empresas, firma, compañía, companhia",
	catalog.Counterparty: "counterparties, contraparte, contrapartes",
}

var eventSpellings = map[catalog.Event]string{
	catalog.Failure:       "bankruptcy, quiebra, falência",
	catalog.Intervention:  "intervención, intervenção",
	catalog.Liquidation:   "liquidación, liquidação",
	catalog.Restructuring: "reestructuración, reorganización, reestruturação, recuperação judicial",
	catalog.Rescue:        "bailout, rescate, resgate",
	catalog.Merger:        "fusión, absorción, fusão, incorporação",
}

var (
	items  = newVocabulary(itemSpellings, catalog.Item.String)
	kinds  = newVocabulary(kindSpellings, func(k catalog.Kind) string { return string(k) })
	events = newVocabulary(eventSpellings, func(e catalog.Event) string { return string(e) })
	flags  = newVocabulary(map[float64]string{0: "false, no, falso, não", 1: "true, yes, sí, verdadero, sim, verdadeiro"}, func(float64) string { return "" })
)

// totalName matches the folded names of sums of entities. TotalEnergies and Total Perú are firms.
var totalName = regexp.MustCompile(`^\W*(?:(?:sub-? ?)?tota(?:l|ls|les|is)|(?:grand|gran|system|sistema) total|all banks|(?:promedio|average)(?: del sistema)?|banking system|banca multiple|` +
	`sistema(?: (?:bancario|financiero|financeiro)(?: nacional| total)?)?|` +
	`(?:sub-? ?)?total\W*(?:(?:de|del|do|da|dos|das|of|la|las|los|the|all) )*(?:general|geral|sistema|system|banca|bancos|banks|banking|` +
	`entidades|instituciones|instituicoes|empresas|financieras|cajas|cooperativas)\b.*)(?:\W+\d\W+|\W*)$`)

func isTotal(name string) bool {
	return totalName.MatchString(strings.ReplaceAll(words.Fold(name), "_", " "))
}

// Item finds an item by its name in English, Spanish or Portuguese.
func Item(name string) (catalog.Item, bool) { return items.find(name) }

// NearestItem returns the item that has the spelling nearest to a name.
func NearestItem(name string) catalog.Item {
	var spellings []string
	for item := range catalog.ItemCount {
		spellings = append(append(spellings, item.String()), strings.Split(itemSpellings[item], ", ")...)
	}
	// "Colocaciones" is nearer to "colocaciones brutas" than to anything of its own length.
	start := words.Fold(name) + " "
	if longer := slices.DeleteFunc(slices.Clone(spellings), func(s string) bool { return !strings.HasPrefix(words.Fold(s), start) }); len(longer) > 0 {
		spellings = longer
	}
	// A long text is no misspelling, and would be slow to compare.
	nearest, _ := words.Nearest(name[:min(len(name), 80)], spellings)
	item, _ := items.find(nearest)
	return item
}

func isEconomy(item catalog.Item) bool { return item.Describe().Class == catalog.EconomyRate }
