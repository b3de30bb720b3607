package demo

import (
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
)

// character is what sets one bank apart. All the names are invented.
type character struct {
	code, name string
	business
	size     float64 // loans at the outset, in thousands of millions
	boldness float64 // how hard it rides the cycle; 1 is the average
	noise    float64 // how erratic it is; 1 is the average
	capital  float64 // the equity over assets that it aims at
	liquid   float64 // liquid assets over loans
	fx       float64 // the share of its loans in foreign currency
	fate
}

// business is a way of banking. Shares are of loans or, for funding, of callable liabilities.
type business struct {
	consumer, mortgage float64 // the other loans are commercial
	npl                float64 // in calm years
	margin, fees, cost float64 // a year, over assets
	wholesale          float64 // funding other than deposits
	demand, savings    float64 // shares of deposits; the rest are time deposits
}

var (
	universal = business{0.20, 0.25, 0.020, 0.040, 0.013, 0.027, 0.17, 0.33, 0.25}
	corporate = business{0.04, 0.05, 0.014, 0.030, 0.008, 0.017, 0.32, 0.27, 0.07}
	consumer  = business{0.72, 0.08, 0.036, 0.075, 0.018, 0.052, 0.22, 0.14, 0.22}
	housing   = business{0.10, 0.70, 0.018, 0.031, 0.006, 0.019, 0.35, 0.15, 0.38}
	regional  = business{0.22, 0.14, 0.028, 0.049, 0.011, 0.034, 0.12, 0.26, 0.32}
)

// fate is what befalls a bank besides the cycle.
type fate struct {
	trouble  curve // in its loan book: 0 is none, and 1 is fatal
	run      curve // on its deposits: the share of its liquid assets that is gone
	ending   catalog.Event
	closed   calendar.Date // the day of its ending; it has no statement from then on
	acquirer string
}

// The banks with a part in the story.
const (
	restatingBank = "B07" // hides bad loans in 2025, and is made to restate
	failingBank   = "B09" // lends wildly in the boom, and fails after a run
	mergingBank   = "B12" // is weakened by the crisis, and bought
	illiquidBank  = "B14" // is losing deposits at the end
)

var characters = []character{
	{"B01", "Banco Nacional de Quenara", universal, 52, 0.6, 0.45, 0.100, 0.36, 0.16, fate{}},
	{"B02", "Banco Valdorín", universal, 41, 0.8, 0.5, 0.095, 0.31, 0.24, fate{}},
	{"B03", "Banco Tirreña", universal, 30, 0.9, 0.6, 0.092, 0.29, 0.21, fate{}},
	{"B04", "Banco Ombrales", universal, 19, 1.0, 0.8, 0.090, 0.27, 0.27, fate{}},
	{"B05", "Mercantil Cendalia", corporate, 16, 1.1, 1.0, 0.085, 0.30, 0.46, fate{}},
	{"B06", "Hipotecario Lorvena", housing, 13, 0.8, 0.7, 0.082, 0.20, 0.06, fate{}},
	{restatingBank, "Banco Peñalumbre", regional, 10, 1.2, 1.0, 0.088, 0.25, 0.22, fate{
		trouble: curve{{2023.8, 0}, {2026.4, 0.42}},
	}},
	{"B08", "Crédito Solvedra", consumer, 7, 1.2, 1.0, 0.130, 0.24, 0.03, fate{}},
	{failingBank, "Banco Ferrisol", corporate, 7.5, 2.1, 1.3, 0.088, 0.23, 0.55, fate{
		trouble: curve{{2017.9, 0}, {2020.9, 0.76}},
		run:     curve{{2019.6, 0}, {2020.25, 0.75}},
		ending:  catalog.Failure, closed: "2020-03-16",
	}},
	{"B10", "Agrario de Yarundá", regional, 5.5, 1.0, 1.2, 0.115, 0.30, 0.12, fate{}},
	{"B11", "Banco Nubarés", corporate, 4.6, 0.7, 1.3, 0.125, 0.48, 0.58, fate{}},
	{mergingBank, "Banco Orilén", regional, 4, 1.4, 1.2, 0.088, 0.24, 0.30, fate{
		trouble: curve{{2019, 0}, {2021.3, 0.24}, {2023, 0.15}},
		ending:  catalog.Merger, closed: "2022-07-01", acquirer: "B04",
	}},
	{"B13", "Caja Brumaria", housing, 3.1, 0.6, 0.9, 0.105, 0.28, 0.02, fate{}},
	{illiquidBank, "Financiera Zafrel", consumer, 2.2, 1.6, 1.5, 0.095, 0.21, 0.09, fate{
		trouble: curve{{2024.5, 0}, {2026.4, 0.12}},
		run:     curve{{2025.3, 0}, {2026.1, 0.74}},
	}},
	{"B15", "Banco Irumbé", regional, 1.7, 0.9, 1.4, 0.140, 0.38, 0.15, fate{}},
	{"B16", "Banco Austrel", corporate, 1.1, 1.0, 1.8, 0.170, 0.55, 0.66, fate{}},
}
