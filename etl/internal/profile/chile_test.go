package profile_test

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"atalaya/etl"
)

// chile returns a synthetic month in the layout of the CMF: two banks and their total.
func chile() files {
	f := files{
		"metadata/modelo_mb1.txt":            "CUENTA\tRUBRO\tGLOSA\n100000000\t10000\tTOTAL ACTIVOS\n",
		"metadata/listado_instituciones.txt": "INS_COD\tRAZON SOCIAL\n1\tBANCO UNO\n",
		"metadata/documentacion.pdf":         "%PDF-1.4",
	}
	for _, bank := range []struct {
		code, name string
		k          int
	}{{"001", "BANCO UNO", 100}, {"022", "BANCO \xd1UBLE", 200}, {"999", "SISTEMA BANCARIO", 300}} {
		table := func(name string, lines ...[]int) {
			text := bank.code + "\t" + bank.name + "\r\n"
			for _, line := range lines {
				text += fmt.Sprint(line[0])
				for _, amount := range line[1:] {
					text += fmt.Sprintf("\t %d,00", amount*bank.k)
				}
				text += "\r\n"
			}
			f[name+"202303"+bank.code+".txt"] = text
		}
		table("b1", []int{100000000, 50, 30, 0, 20}, []int{149000000, -2, -1, 0, 0}, []int{150000000, 0, 0, 0, 0}, []int{500000000, 40, 10, 5, 15},
			[]int{200000000, 90, 0, 0, 0}, []int{241000000, 30, 0, 0, 4}, []int{300000000, 10, 0, 0, 0})
		table("r1", []int{412000000, -7}, []int{590000000, 2})
		table("c1", []int{857000000, 3})
		table("b2", []int{100000000, 1, 1, 1, 1})
		table("c2", []int{857000000, 1})
	}
	return f
}

func zipOf(t *testing.T, f files) files { return files{"month.zip": f.zipped(t)} }

func TestChileLayout(t *testing.T) {
	l := zipOf(t, chile()).load(t).isQuiet()
	l.gives("total_assets", "001|2023-03-31|10000", "022|2023-03-31|20000")
	l.has("SELECT provisions, npl, fx_loans, deposits, fx_deposits, time_deposits, interest_expense FROM bank_statements WHERE entity = '001'",
		"300|300|1500|3400|400|0|700")
	l.has("SELECT entity, name, kind FROM entities ORDER BY 1", "001|BANCO UNO|bank", "022|BANCO ÑUBLE|bank")
	l.has("SELECT account, label, value FROM accounts WHERE entity = '001' AND account LIKE '1%' ORDER BY 1", "100000000|TOTAL ACTIVOS|10000", "149000000||-300")
	// Each cell that adds something is cited, with its member.
	l.has(`SELECT t.value ->> 0, t.value ->> 2, p.member, substr(t.value ->> 3, -2)
		FROM figures f, json_each(f.origins, '$[0]') t JOIN load_parts p ON p.part = CAST(t.value ->> 3 AS INTEGER) WHERE f.total_assets = 20000`,
		"100000000|10000|b1202303022.txt|B2", "100000000|6000|b1202303022.txt|C2", "100000000|4000|b1202303022.txt|E2")
}

func TestChileUnzippedOrSavedAgain(t *testing.T) {
	clean := zipOf(t, chile()).load(t)
	unzipped := chile().load(t).equals(clean)
	unzipped.has("SELECT count(*) FROM loads", "6")
	// No member's lines hide another's.
	unzipped.has("SELECT count(*) FROM accounts WHERE entity = '001' AND value <> 0", "9")

	for name, save := range map[string]func(name, text string) (string, string){
		"in a subfolder": func(name, text string) (string, string) { return "202303/" + strings.ToUpper(name), text },
		"as CSV": func(name, text string) (string, string) {
			return strings.Replace(name, ".txt", ".csv", 1), strings.NewReplacer(",00", ".0", "\t", ",", "001\t", "1,").Replace(text)
		},
		"as workbooks with a title": func(name, text string) (string, string) {
			cells := strings.NewReplacer(",00", "", "\t ", ";", "\t", ";", "\r", "", "\xd1", "Ñ").Replace(text)
			return strings.Replace(name, ".txt", ".xlsx", 1), workbook(t, 3, 2, "Copia\n\n"+cells)
		},
	} {
		t.Run(name, func(t *testing.T) {
			saved := files{}
			for name, text := range chile() {
				if !strings.HasPrefix(name, "metadata") {
					name, text = save(name, text)
				}
				saved[name] = text
			}
			zipOf(t, saved).load(t).equals(clean).isQuiet()
		})
	}
}

func TestChileWithSomethingAmiss(t *testing.T) {
	changed := func(name string, change func(string) string) *loaded {
		f := chile()
		if f[name] = change(f[name]); f[name] == "" {
			delete(f, name)
		}
		return zipOf(t, f).load(t)
	}
	replacing := func(old, text string) func(string) string {
		return func(member string) string { return edit(t, member, old, text) }
	}
	changed("c1202303022.txt", func(string) string { return "" }).gives("npl", "001|2023-03-31|300").
		notes("no consolidated supplement (c1) for 022 on 2023-03-31, so npl is missing")
	changed("b1202303022.txt", func(text string) string { return text[:strings.Index(text, "200000000\t")] }).
		gives("deposits", "001|2023-03-31|3400").notes("lacks every account of total_liabilities for 022")
	changed("r1202303022.txt", replacing("590000000\t 400,00\r\n", "")).gives("net_income", "001|2023-03-31|200").notes("net_income")
	changed("b1202303999.txt", replacing("15000,00", "15100,00")).notes(`do not add up to the total "999": their total_assets is 30000, and its own 30100`)
	changed("b1202303001.txt", replacing("\t 1500,00", "")).isRefused("member b1202303001.txt, line 5: the row is cut short")
	changed("b1202303001.txt", replacing("\t 1500,00", "\t1\t2")).isRefused("line 5: the row has more than the 5 cells")
	changed("r1202303001.txt", replacing("-700,00", "7OO")).isRefused(`line 2, column B: "7OO" is not a number`)
	changed("r1202303001.txt", replacing("001\tBANCO UNO\r\n", "")).isRefused("line 1, column B", "where the entity's name belongs")
	files{"b1202112001.txt": chile()["b1202303001.txt"]}.load(t).isRefused("dated 2021-12-31", "describes the files from 2022-01-01")
}

func TestCompanionsAloneAreNoData(t *testing.T) {
	f := chile()
	maps.DeleteFunc(f, func(name, _ string) bool { return name[1] == '1' && !strings.Contains(name, "999") })
	f.load(t).isRefused("no file with data", "an unconsolidated statement", "a total without the entities")
}

func TestOwnFilesWithLikeNamesAreNotClaimed(t *testing.T) {
	const own = "entity,date,total_assets\nA,2024-12,5\n"
	for _, name := range []string{"b1 analysis.csv", "b2_2024_q1.csv", "c1-2024123x.csv", "modelo_mex.csv"} {
		files{name: own}.load(t).gives("total_assets", "A|2024-12-31|5")
	}
}

func TestFlagsBesideAProfile(t *testing.T) {
	l := load(t, etl.Options{Scale: 1000, Flows: "annual", Kind: "counterparty"}, zipOf(t, chile()).folder(t))
	l.gives("npl", "001|2023-03-31|300", "022|2023-03-31|600").notes("--scale does not apply", "--flows does not apply")
	l.has("SELECT DISTINCT kind FROM entities", "counterparty")
}
