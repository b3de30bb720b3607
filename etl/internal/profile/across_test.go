package profile_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
)

// peruTable lays out synthetic lines, written label=amount, as the SBS does.
// The banks have the amount once and twice, a quarter of it in foreign currency.
func peruTable(title, caption, lines string) string {
	text := title + " por Empresa Financiera\n31/12/2024\n(En miles de soles)\n\n" +
		caption + ";Financiera Uno**;;;;Banco de Comercio 1/;;;" + caption + ";Total Empresas Financieras;;;;Financiera Uno con Sucursales en el Exterior;;\n" +
		";MN;ME;TOTAL;;MN;ME;TOTAL;;MN;ME;TOTAL;;MN;ME;TOTAL\n"
	for line := range strings.SplitSeq(lines, "\n") {
		label, written, _ := strings.Cut(line, "=")
		amount, _ := strconv.Atoi(written)
		cells := func(k int) string { return fmt.Sprintf("%d;%d;%d", 3*k*amount, k*amount, 4*k*amount) }
		text += strings.Join([]string{label, cells(1), "", cells(2), label, cells(3), "", cells(5)}, ";") + "\n"
	}
	return text + "\nTipo de Cambio Contable: S/ 3.764\n1/ Nota al 30 de junio de 2024.\n\n"
}

var (
	peruBalance = peruTable("Balance General", "Activo", `DISPONIBLE=10
   Caja=4
   Bancos y Corresponsales=5
FONDOS INTERBANCARIOS=1
INVERSIONES NETAS DE PROVISIONES=8
Inversiones a Valor Razonable con Cambios en Resultados=3
    Inversiones Disponibles para la Venta=6
Provisiones=-1
CRÉDITOS NETOS DE PROVISIONES Y DE INGRESOS NO DEVENGADOS=70
   Vigentes*=66
      Hipotecarios para Vivienda=20
   Refinanciados y Reestructurados=4
   Atrasados*=5
   Provisiones=-7
RENDIMIENTOS POR COBRAR=9
Disponible=9
BIENES REALIZABLES, RECIBIDOS EN PAGO Y ADJUDICADOS NETOS=2
TOTAL ACTIVO=100`) + peruTable("Balance General", "Pasivo", `OBLIGACIONES CON EL PÚBLICO=60
     Depósitos a la Vista=11
     Depósitos de Ahorro=19
     Depósitos a Plazo=30
          C.T.S.=3
DEPÓSITOS DEL SISTEMA FINANCIERO Y ORGANISMOS INTERNACIONALES=6
    Depósitos a la Vista=1
    Depósitos de Ahorro=2
    Depósitos a Plazo=3
FONDOS INTERBANCARIOS=7
ADEUDOS Y OBLIGACIONES  FINANCIERAS=12
     Instituciones del Exterior y Organismos Internacionales=8
OBLIGACIONES EN CIRCULACIÓN NO SUBORDINADAS=3
PROVISIONES=2
TOTAL PASIVO=90
PATRIMONIO=10`)
	peruIncome = peruTable("Estado de Ganancias y Pérdidas", "", `INGRESOS FINANCIEROS=20
GASTOS FINANCIEROS=8
   Obligaciones con el Público=2
   Depósitos del Sistema Financiero y Organismos Financieros Internacionales=1
   Fondos Interbancarios=1
   Adeudos y Obligaciones Financieras=1
   Obligaciones en Circulación no Subordinadas=1
   Obligaciones en Circulación Subordinadas=1
MARGEN FINANCIERO BRUTO=12
INGRESOS POR SERVICIOS FINANCIEROS=3
GASTOS POR SERVICIOS FINANCIEROS=1
GASTOS ADMINISTRATIVOS=9
RESULTADO ANTES DEL IMPUESTO A LA RENTA=5
RESULTADO NETO DEL EJERCICIO=4`)
)

// without returns a table without the rows that begin with a text.
func without(t *testing.T, table, start string) string {
	t.Helper()
	before, after, ok := strings.Cut(table, "\n"+start)
	if !ok {
		t.Fatalf("no row begins with %q", start)
	}
	return before + after[strings.Index(after, "\n"):]
}

func loadSheets(t *testing.T, sheets ...string) *loaded {
	t.Helper()
	return files{"file.XLS": workbook(t, 1, 2, sheets...)}.load(t)
}

func TestPeruLayout(t *testing.T) {
	l := loadSheets(t, peruBalance, peruIncome).isQuiet()
	l.gives("total_assets", "BANCOM|2024-12-31|800000", "Financiera Uno|2024-12-31|400000")
	l.has(`SELECT cash / 4000, provisions / 4000, npl / 4000, gross_loans / 4000, fx_loans / 1000, demand_deposits / 4000, interbank_borrowing / 4000,
		liquid_assets / 4000, interest_expense / 4000, net_income / 4000 FROM bank_statements WHERE entity = 'Financiera Uno'`, "10|7|5|75|75|12|7|20|7|4")
	l.has("SELECT entity, name FROM entities ORDER BY 1", "BANCOM|Banco de Comercio", "Financiera Uno|Financiera Uno")
	l.has("SELECT account, value FROM accounts WHERE entity = 'Financiera Uno' AND label = 'Provisiones' ORDER BY 2",
		"Activo > CRÉDITOS NETOS DE PROVISIONES Y DE INGRESOS NO DEVENGADOS > Provisiones|-28000", "Activo > INVERSIONES NETAS DE PROVISIONES > Provisiones|-4000")
}

func TestPeruInOtherForms(t *testing.T) {
	clean := loadSheets(t, peruBalance, peruIncome)
	both := peruBalance + peruIncome
	for name, content := range map[string]string{
		"shifted":             workbook(t, 5, 9, peruIncome, peruBalance),
		"one sheet":           workbook(t, 1, 1, both),
		"CSV":                 both,
		"without indentation": strings.NewReplacer("\n          ", "\n", "\n      ", "\n", "\n     ", "\n", "\n    ", "\n", "\n   ", "\n").Replace(both),
		"without accents":     strings.NewReplacer("É", "E", "ó", "o", "Ú", "U", "é", "e").Replace(both),
		"a date in words":     edit(t, both, "31/12/2024", "Al 31 de Diciembre de 2024", "de soles", "de Nuevos Soles"),
		"the month first":     edit(t, both, "31/12/2024", "12/31/2024"),
		"centred names":       edit(t, both, ";Financiera Uno**;;;", ";;Financiera Uno;;"),
		"renamed halfway":     strings.Replace(both, "Banco de Comercio 1/", "BANCOM", 1),
		"further lines":       edit(t, both, "\n   Caja;", "\n   Canje;1;1;2;;1;1;2;Canje;2;2;4;;0;0;0\n\n   Caja;"),
	} {
		t.Run(name, func(t *testing.T) { loadText(t, content).equals(clean).isQuiet() })
	}
}

func TestStackedMonths(t *testing.T) {
	loadText(t, peruIncome+edit(t, peruIncome, "31/12/2024", "31/01/2025")).
		gives("net_income", "BANCOM|2024-12-31|32000", "BANCOM|2025-01-31|32000", "Financiera Uno|2024-12-31|16000", "Financiera Uno|2025-01-31|16000")
}

// Each of these labels also stands under another parent, and must not be taken from there.
func TestAVanishedLineIsReported(t *testing.T) {
	for start, item := range map[string]string{
		"   Provisiones;": "provisions", "DISPONIBLE;": "cash", "     Depósitos a la Vista;": "demand_deposits", "FONDOS INTERBANCARIOS;21": "interbank_borrowing",
	} {
		loadText(t, without(t, peruBalance, start)).gives(item).notes("the balance sheet lacks [", item, "missing, not zero")
	}
	loadText(t, edit(t, peruBalance, ";ME;", ";Dólares;")).gives("fx_loans").notes(`lacks column "ME"`)
}

func TestTotalsAreCheckedAndNeverBanks(t *testing.T) {
	loadText(t, edit(t, peruBalance, ";900;300;1200;", ";900;300;1300;")).notes(`"Total Empresas Financieras": their total_assets is 1200000, and its own 1300000`)
	l := loadText(t, edit(t, ecuador, "BANCOS PRIVADOS GRANDES", "GRUPO MAYOR")).notes(`"GRUPO MAYOR" is the sum of the columns before it`)
	l.has("SELECT entity FROM entities ORDER BY 1", "BP DOS", "BP TRES", "BP UNO")
}

func TestStrayAmountsAreReported(t *testing.T) {
	l := loadText(t, edit(t, ecuador, "BANCA MÚLTIPLE", "", ";1440;Cuenta 1440;", ";;;"))
	l.notes("under no name are left out, the first in line 8, column I", "beside no account are left out, the first in line 30, column D")
}

func TestPeruRefusals(t *testing.T) {
	loadSheets(t, edit(t, peruBalance, "Atrasados*;15;5;20", "Atrasados*;15;5;2O")).isRefused(`sheet "Sheet1", cell D20: "2O" is not a number`)
	loadText(t, edit(t, peruBalance, "Banco de Comercio 1/", "")).isRefused("line 5, column F: no entity is named above these amounts")
	loadText(t, edit(t, peruBalance, "Banco de Comercio 1/", "Dic-23")).isRefused("line 5, column F: a date stands where an entity's name belongs")
	loadText(t, edit(t, peruBalance, "31/12/2024\n", "")).isRefused("no date stands above the header")
	loadText(t, edit(t, peruBalance, "31/12/2024\n", "31/12/2024;15/01/2025\n")).isRefused("the title has two dates")
	loadText(t, edit(t, peruBalance, "Banco de Comercio 1/", "Financiera Uno")).isRefused("keep one of them")
	loadText(t, edit(t, peruBalance, ";900;300;1200;;1500;500;2000", "")).isRefused("line 24: the row is cut short")
	loadText(t, without(t, peruBalance, "DEPÓSITOS DEL SISTEMA")).isRefused("could be this line")
	// In other units it is not the table that the profile describes.
	loadText(t, edit(t, peruBalance, "En miles", "En millones")).isRefused("file.csv")
	const ratios = "Indicadores Financieros por Empresa Bancaria\n31/12/2024\n( En porcentaje )\n;B. Uno;B. Dos\nProvisiones / Créditos Atrasados;161,8;207,2\n"
	loadText(t, ratios).isRefused("the supervisor's own ratios")
}

// ecuador is a synthetic balance sheet in the layout of the Superintendencia de Bancos.
var ecuador = func() string {
	text := ";ESTADO DE SITUACIÓN\n;SISTEMA DE BANCOS PRIVADOS\n;30/09/2025\n;(en miles de dólares)\n\n" +
		";CÓDIGO;CUENTA;BP UNO;BP DOS;BANCOS PRIVADOS GRANDES;BP TRES;TOTAL BANCOS PRIVADOS;BANCA MÚLTIPLE\n;;ACTIVO\n"
	line := func(code, v int) {
		text += fmt.Sprintf(";%d;Cuenta %d;%d;%d;%d;%d;%d;%d\n", code, code, v, 2*v, 3*v, 7*v, 10*v, 9*v)
	}
	for _, l := range [][2]int{{14, 600}, {1499, -40}, {1, 1000}, {4, 70}, {2, 880}, {3, 100}, {5, 90}} {
		line(l[0], l[1])
	}
	for code := 1425; code <= 1490; code++ {
		line(code, 1)
	}
	return text
}()

func TestEcuadorLayout(t *testing.T) {
	percent := edit(t, ecuador, "(en miles de dólares)", "(en porcentajes)", ";1000;", ";1;")
	condensed := edit(t, ecuador, "\n;30/09", "\n;CONSCOND\n;30/09", ";1000;", ";999;")
	const uno = "SELECT total_assets, equity, gross_loans, provisions, npl FROM bank_statements WHERE entity = 'BP UNO'"
	l := loadSheets(t, percent, condensed, ecuador).notes(`passed over 1 sheet that it does not describe: "Sheet1"`)
	l.has(uno, "1e+06|120000|640000|40000|42000").has("SELECT count(*) FROM entities", "3")
	// In December account 3 holds the year's result, which must not be added again.
	loadText(t, edit(t, ecuador, "30/09/2025", "31/12/2025", "Cuenta 3;100;", "Cuenta 3;120;")).has(uno, "1e+06|120000|640000|40000|42000")
	loadText(t, without(t, ecuador, ";1450;")).gives("npl").notes("lacks 1450")
	// Earlier charts had more lines of business, which a range takes in as long as both its ends are there.
	earlier := edit(t, ecuador, "30/09/2025", "30/09/2019")
	loadText(t, earlier).has(uno, "1e+06|120000|640000|40000|60000")
	loadText(t, without(t, earlier, ";1472;")).gives("npl").notes("lacks 1425..1472")
}
