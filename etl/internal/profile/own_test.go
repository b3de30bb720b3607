package profile_test

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"atalaya/etl"
	"atalaya/internal/testkit"
)

func manual(t testing.TB) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(testkit.Root(t), "docs", "profiles.md"))
	testkit.Must(t, err)
	return string(text)
}

// examples returns the manual's fenced blocks of one kind.
func examples(t testing.TB, kind string) []string {
	t.Helper()
	var blocks []string
	for _, match := range regexp.MustCompile("(?s)```"+kind+"\n(.*?)```").FindAllStringSubmatch(manual(t), -1) {
		blocks = append(blocks, match[1])
	}
	return blocks
}

func TestTheManualsWalk(t *testing.T) {
	file, profile, want := examples(t, "csv")[0], examples(t, "toml profile")[0], examples(t, "text")[0]
	t.Chdir(files{"junio.csv": file, "ejemplo.toml": profile}.folder(t))
	options := etl.Options{Profile: "ejemplo.toml"}
	report, err := etl.DryRun(t.Context(), []etl.Source{{Path: "junio.csv", Options: options}}, nil)
	testkit.Must(t, err)
	if got := report.Details(); got != want {
		t.Errorf("the dry run says:\n%s", got)
	}
	load(t, options, "junio.csv").isQuiet().has("SELECT entity, date, gross_loans, provisions, fx_loans FROM bank_statements ORDER BY 1",
		"Banco Norte|2025-06-30|820000|35000|200000", "Banco Sur|2025-06-30|416000|14000|104000")
}

func TestTheManualsDatedMappings(t *testing.T) {
	const balance = "Banco,Fecha,Cuenta,Saldo\nA,1995-12,21,1\nA,2002-06,21,100\nA,2002-06,2101,60\nA,2002-06,2350,7\nA,2002-07,21,100\nA,2002-07,2101,60\nA,2002-07,2350,7\n"
	files{"a.csv": balance}.loadWith(t, examples(t, "toml profile")[1]).gives("callable_liabilities", "A|2002-06-30|93", "A|2002-07-31|60")
}

func TestTheManualHasEveryKey(t *testing.T) {
	source, text := "", manual(t)
	for _, name := range []string{"parse.go", "section.go"} {
		code, err := os.ReadFile(name)
		testkit.Must(t, err)
		source += string(code)
	}
	keys := regexp.MustCompile(`(?:\.(?:take|texts?|list|pattern|count|flag|zero|group)\(|choice\(s, )"(\w+)"`).FindAllStringSubmatch(source, -1)
	for _, key := range keys {
		if !regexp.MustCompile("`\\[*(table\\.)?" + key[1] + "\\]*`").MatchString(text) {
			t.Errorf("the manual lacks %s", key[1])
		}
	}
	if len(keys) < 30 {
		t.Errorf("only %d keys were found", len(keys))
	}
}

func TestAProfileSavedByNotepad(t *testing.T) {
	data, profile := files{"junio.csv": examples(t, "csv")[0]}, examples(t, "toml profile")[0]
	clean := data.loadWith(t, profile)
	profile = strings.ReplaceAll(edit(t, profile, "[Disponible]", "[Disponíble]"), "\n", "\r\n")
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(profile)
	ansi, _ := charmap.Windows1252.NewEncoder().String(profile)
	for _, saved := range []string{"\ufeff" + profile, utf16, ansi} {
		data.loadWith(t, saved).equals(clean)
	}
}

func TestOwnLayouts(t *testing.T) {
	for name, c := range map[string]struct {
		file, content, profile, item string
		want                         []string
	}{
		"long, by label under a parent, debits less credits": {"a.csv",
			"Banco;Mes;Grupo;Rubro;Debe;Haber\nA;ene-24;Cartera;Provisiones;1,5;10\nA;ene-24;Inversiones;Provisiones;0;3\n", `
			[[table]]
			layout = "long"
			entity = "Banco"
			date = "Mes"
			parent = "Grupo"
			label = "Rubro"
			amount = ["Debe", "-Haber"]
			items = { provisions = "-[cartera > provisiones]" }`, "provisions", []string{"A|2024-01-31|8.5"}},
		"entity and date in the file's name": {"bal_Ñu_2024-03.txt", "Código|Saldo\n1-01|5\n1.02|6\n", `
			[[table]]
			layout = "long"
			file = "bal_{entity}_{date}.*"
			account = "Codigo"
			amount = "Saldo"
			items = { cash = "[1-01] + 1.02 + 1.03?" }`, "cash", []string{"Ñu|2024-03-31|11"}},
		"wide, with codes for headers and a total": {"a.csv", "Al 31/03/2024\nEntidad,11,12,1201,Ciudad\n7,1,2,2,Quito\n8,3,-,0,Loja\nTotal,4,2,2,\n", `
			blank = "zero"
			[[table]]
			layout = "wide"
			entity = { column = "Entidad", digits = 2 }
			items = { cash = "11..12" }`, "cash", []string{"07|2024-03-31|3", "08|2024-03-31|3"}},
		"across, typed flat, with a date column and codes for names": {"a.csv",
			"Fecha,Cuenta,001,002\n2024-01,Vigente,9,8\n2024-01,Consumo,5,4\n2024-01,Vencida,3,2\n2024-01,Consumo,1,2\n2024-02,Vencida,4,3\n2024-02,Consumo,3,3\n", `
			[[table]]
			layout = "across"
			date = "Fecha"
			label = "Cuenta"
			items = { npl = "[Vencida > Consumo]" }`, "npl", []string{"001|2024-01-31|1", "001|2024-02-29|3", "002|2024-01-31|2", "002|2024-02-29|3"}},
		"across, three levels deep, in two blocks of banks": {"a.csv",
			"Cuenta,A\nCartera,9\n Vigente,6\n  Otros,2\n Vencida,3\n  Otros,1\n Otros,4\n\nCuenta,B\nCartera,9\n Vencida,3\n  Otros,2\n Otros,5\n", `
			[[table]]
			layout = "across"
			date = { value = "2024" }
			label = "Cuenta"
			items = { npl = "[Vencida > Otros] + [Cartera > Otros]" }`, "npl", []string{"A|2024-12-31|5", "B|2024-12-31|7"}},
		"a rate in percent, which the scale of money leaves alone": {"a.csv", "Día,Tasa\n2024-01-02,8.25\n2024-01-03,8%\n", `
			scale = 1000
			[[table]]
			layout = "wide"
			entity = { value = "ECONOMY" }
			date = "Día"
			items = { repo_rate = { sum = "[Tasa]", scale = 0.01 } }`, "repo_rate", []string{"ECONOMY|2024-01-02|0.0825", "ECONOMY|2024-01-03|0.08"}},
		"the quarter before": {"a.csv", "Firma,Corte,P,Caja\nA,2024-06-30,t,2\nA,2024-06-30,t-1,1\n", `
			[[table]]
			layout = "wide"
			entity = "Firma"
			date = "Corte"
			previous = { column = "P", current = "t", previous = "t-1", months = 3 }
			items = { cash = "Caja" }`, "cash", []string{"A|2024-03-31|1", "A|2024-06-30|2"}},
	} {
		t.Run(name, func(t *testing.T) {
			files{c.file: c.content}.loadWith(t, c.profile).gives(c.item, c.want...).isQuiet()
		})
	}
}

func TestOwnProfileRefusals(t *testing.T) {
	file, profile := examples(t, "csv")[0], examples(t, "toml profile")[0]
	data := files{"junio.csv": file}
	data.loadWith(t, edit(t, profile, "Cartera neta > ", "")).
		isRefused(`line 14, column D: [Provisiones] in provisions could be this line, "CARTERA NETA > Provisiones", or "INVERSIONES > Provisiones" in line 10`)
	data.loadWith(t, edit(t, profile, `"Cuenta"`, `"Rubro"`)).isRefused("does not fit profile own.toml", `has a column "Rubro"`)
	data.loadWith(t, edit(t, profile, "miles", "millones")).isRefused(`no title above the header is like "(en millones de pesos)"`)
	data.loadWith(t, edit(t, profile, "label =", "lable =")).isRefused("profile own.toml, table 1 (balance sheet), lable:", "did you mean label?")
	data.loadWith(t, edit(t, profile, "cash =", "repo_rate =")).isRefused("repo_rate cannot belong to Banco Norte")
	files{"junio.csv": edit(t, file, "30;120", "30;12%")}.loadWith(t, profile).isRefused("line 7, column D: a percentage stands where cash needs money")
	zipOf(t, files{"a.csv": file, "b.csv": "otra,cosa\n1,2\n"}).loadWith(t, profile).isRefused("member b.csv does not fit")
}
