package profile_test

import (
	"path/filepath"
	"testing"

	"atalaya/etl"
)

// These are synthetic files in the layouts of the Superintendencia de Sociedades.
const (
	colombiaHeader = "punto de entrada,NIT,Fecha de Corte,Clasificación Industrial Internacional Uniforme Versión 4 A.C,Tipo societario,Periodo," +
		"Efectivo y equivalentes al efectivo,Inventarios corrientes,Activos corrientes totales,Total de activos,Otros pasivos financieros corrientes," +
		"Pasivos corrientes totales,Otros pasivos financieros no corrientes,Total pasivos,Patrimonio total\n"
	colombia2019 = colombiaHeader + `Plenas-Consolidados,801,2019-12-31,"G4661 - Comercio, al por mayor",01. S.A.,Periodo Actual,5,,40,100.0,,30,20,70,30
Plenas-Consolidados,801,2019-12-31,"G4661 - Comercio, al por mayor",01. S.A.,Periodo Anterior,4,2,35,90.0,1,25,20,65,25
Plenas-Consolidados,802,2019-12-31,C1011 - Carne,01. S.A.,Periodo Actual,1,3,20,50,4,10,6,30,20
Plenas-Consolidados,802,2019-12-31,C1011 - Carne,01. S.A.,Periodo Anterior,0,0,0,0,0,0,0,0,0
`
	colombia2020 = colombiaHeader + `Plenas-Consolidados,801,2020-12-31,F4112 - Obras,01. S.A.,Periodo Actual,5,,40,120,,30,20,70,50
Plenas-Consolidados,801,2020-12-31,F4112 - Obras,01. S.A.,Periodo Anterior,5,,40,105,,30,20,70,35
Plenas-Consolidados,802,2020-12-31,C1011 - Carne,01. S.A.,Periodo Anterior,,,,,,,,,20
`
	colombiaIncome = `NIT,Fecha de Corte,CIIU,Periodo,Ingresos de actividades ordinarias,Gastos de administración,Costos financieros,"Ganancia (pérdida), antes de impuestos",Ganancia (pérdida)
801,2020-12-31,F4112,Periodo Actual,200,10,,-3,-4
803,2020-12-31,A0111,Periodo Actual,55,1,1,2,1
803,2020-12-31,A0111,Periodo Anterior,45,1,1,2,1
803,2020-06-30,A0111,Periodo Actual,45,1,1,2,1
`
	colombiaInsolvency = "NIT,CIIU,PROCESO,ACTIVOS,AÑO_DE_APERTURA/CELEBRACIÓN\n801,K6499,Reorganización en Trámite,9,2021\n809,l6810,Liquidación Judicial,7,2019\n"
)

func TestPreviousYearsAreRestatementsInAnyOrder(t *testing.T) {
	dir := files{"a.csv": colombia2019, "b.csv": colombia2020}.folder(t)
	a, b := filepath.Join(dir, "a.csv"), filepath.Join(dir, "b.csv")
	for _, paths := range [][]string{{a, b}, {b, a}} {
		l := load(t, etl.Options{}, paths...).isQuiet()
		l.gives("total_assets", "801|2018-12-31|90000", "801|2019-12-31|105000", "801|2020-12-31|120000", "802|2019-12-31|50000")
		// A row that is all but empty restates nothing to zero.
		l.has("SELECT entity, date, item, old_value, new_value FROM revisions ORDER BY 3", "801|2019-12-31|equity|30000|35000", "801|2019-12-31|total_assets|100000|105000")
		l.has("SELECT inventories, financial_debt FROM firm_statements WHERE entity = '801' AND date = '2020-12-31'", "0|20000")
		l.has("SELECT entity, kind, sector FROM entities ORDER BY 1", "801|firm|F", "802|firm|C")
	}
}

func TestFirmsThatFileAtMidYear(t *testing.T) {
	l := loadText(t, colombiaIncome).gives("revenue", "801|2020-12-31|200000").notes("mid-year", ": 803.")
	l.has("SELECT item, trailing_12m FROM flows WHERE item IN ('net_income', 'interest_expense') ORDER BY 1", "interest_expense|0", "net_income|-4000")
}

func TestInsolvenciesAreEvents(t *testing.T) {
	l := files{"a.csv": colombia2020, "b.csv": colombiaInsolvency}.load(t)
	l.has("SELECT entity, date, event, kind, sector FROM events JOIN entities USING (entity) ORDER BY 1", "801|2021-12-31|restructuring|firm|F", "809|2019-12-31|liquidation|firm|L")
	loadText(t, edit(t, colombiaInsolvency, "Liquidación Judicial", "Archivo")).isRefused(`line 3, column C: "Archivo" is no event`)
}

func TestColombiaSisterFiles(t *testing.T) {
	clean := loadText(t, colombia2019)
	loadText(t, edit(t, colombia2019, "Total de activos,", "Total de activos (Assets),", "Patrimonio total", "Patrimonio total (Equity)", "4 A.C", "4 A.C (CIIU)")).equals(clean).isQuiet()
	loadText(t, colombia2019+"Total,,,,,,10,5,95,240,5,65,46,165,75\n").equals(clean)
	loadText(t, edit(t, colombia2019, ",802,", ",830.027.802,")).has("SELECT entity FROM entities ORDER BY 1", "801", "830027802")
	loadText(t, edit(t, colombia2019, ",802,", ",8.3E+08,")).isRefused(`line 4, column B: the entity's code "8.3E+08" is not a whole number`)
	loadText(t, edit(t, colombia2019, "Plenas-Consolidados", "Pymes-Individuales")).equals(clean)
	loadText(t, edit(t, colombia2019, "Plenas-Consolidados", "Plenas-Separados")).isRefused("reads only rows whose")
	loadText(t, edit(t, colombia2019, "Inventarios corrientes", "Existencias")).gives("inventories").notes("lacks [Inventarios corrientes")
	loadText(t, edit(t, colombia2019, "Periodo Anterior,4", "Inicial,4")).isRefused(`line 3, column F: "Inicial" is neither`)
	loadText(t, edit(t, colombia2019, "100.0", "cien")).isRefused(`line 2, column J: "cien" is not a number`)
	// A cash flow statement also has the year's result, and is not the income statement.
	loadText(t, "Punto de entrada,NIT,Fecha de Corte,Periodo,Ganancia (pérdida)\nPlenas,801,2020-12-31,Periodo Actual,5\n").isRefused("a form other than")
}
