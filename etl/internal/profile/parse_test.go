package profile

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/property"
)

const minimal = `
[[table]]
layout = "long"
entity = "Banco"
account = "Cuenta"
amount = "Saldo"
[table.items]
cash = "11"
`

func TestMistakesInAProfile(t *testing.T) {
	for _, c := range [][3]string{
		{"[[table]]", "scal = 1000\n[[table]]", "scal: there is no such key here; did you mean scale?"},
		{"[[table]]", "scale = \"1000\"\n[[table]]", "scale: it must be a number above 0"},
		{"[[table]]", "scale = nan\n[[table]]", "scale: it must be a number above 0"},
		{"[[table]]", "flows = \"monthly\"\n[[table]]", "choose from ytd, half-year, period, annual"},
		{"[[table]]", "from = 2020\nto = \"2019-12\"\n[[table]]", "to: it is earlier than from"},
		{"[[table]]", "aliases = { A = \"C\", B = \"c\" }\n[[table]]", `aliases.B: "c" is also a name of "A"`},
		{`"long"`, "“long”", "line 3:"},
		{`"long"`, `"tall"`, `table 1, layout: "tall" is not known`},
		{`entity = "Banco"`, "", "table 1, entity: it is missing"},
		{`entity = "Banco"`, `entity = { colum = "Banco" }`, "table 1, entity.colum: there is no such key here; did you mean column?"},
		{`entity = "Banco"`, `file = "{entidad}.csv"`, "{entidad} is unknown; did you mean {entity}?"},
		{`amount = "Saldo"`, "amount = \"Saldo\"\ncolumns = [\"Banco\", \"Cuenta\", \"Saldos\"]", `"Saldo" is not among them; did you mean Saldos?`},
		{`amount = "Saldo"`, `amount = "-"`, "amount: it names no column"},
		{`amount = "Saldo"`, "amount = \"Saldo\"\nprevious = { column = \"P\" }", "give column, current and previous"},
		{"cash =", "total_asets =", "items.total_asets: there is no such item; did you mean total_assets?"},
		{`cash = "11"`, "", "no item is mapped"},
		{`"11"`, `11.5`, "items.cash.sum: it must be one text in quotes"},
		{`"11"`, `{ from = 2020 }`, "items.cash.sum: it is missing"},
		{`"11"`, `"11 +"`, "an account is missing at its end"},
		{`"11"`, `"Total activo"`, `+ or - is needed before "activo"; write a label in square brackets`},
		{`"11"`, `"-(11 + 12"`, "a parenthesis is not closed"},
		{`"11"`, `"[Caja"`, "a square bracket is not closed"},
		{`"11"`, `"11..9"`, "11..9 is not a range"},
		{`"11"`, `"` + strings.Repeat("(", 1000) + `"`, "too many parentheses"},
		{`"11"`, `[{ to = 2020, sum = "1" }, { from = "2020-12", sum = "2" }]`, "two of its sums hold on the same date"},
		{`"11"`, `[{ months = [6, 12], sum = "1" }, { months = 12, sum = "2" }]`, "two of its sums hold on the same date"},
		{`"11"`, `{ months = [13], sum = "1" }`, "from 1 to 12"},
		{minimal, "", "the profile needs a [[table]]"},
	} {
		_, err := Parse("p", strings.Replace(minimal, c[0], c[1], 1))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%s\ngot  %v\nwant %s", c[1], err, c[2])
		}
	}
}

func TestLabelsAreComparedWithoutTheirMarks(t *testing.T) {
	p := newPattern("Créditos  vigentes 1/")
	for _, label := range []string{"CREDITOS VIGENTES", " Créditos\nVigentes**", "Créditos vigentes (2)", "Créditos vigentes²", "Créditos vigentes 1/ 12/", "Créditos vigentes a/", "Créditos vigentes: (*)"} {
		if !p.matches(keyOf(label)) {
			t.Errorf("%q does not match", label)
		}
	}
	for _, label := range []string{"Créditos vigentes 2", "Créditos vigentes (ME)", "Créditos vigentes (2024)", "Otros créditos vigentes", ""} {
		if p.matches(keyOf(label)) {
			t.Errorf("%q matches", label)
		}
	}
}

// A sum's terms, with their signs, must add up as the expression does.
func TestSumsKeepTheirSigns(t *testing.T) {
	var expression func(t *rapid.T, depth int) (string, int)
	expression = func(t *rapid.T, depth int) (text string, value int) {
		for range rapid.IntRange(1, 3).Draw(t, "parts") {
			n := rapid.IntRange(1, 999).Draw(t, "code")
			part := fmt.Sprint(n)
			if depth < 3 && rapid.Bool().Draw(t, "nested") {
				part, n = expression(t, depth+1)
				part = "(" + part + ")"
			}
			if rapid.Bool().Draw(t, "minus") {
				text, value = text+"-"+part, value-n
			} else {
				text, value = text+" + "+part, value+n
			}
		}
		return text, value
	}
	property.Check(t, func(t *rapid.T) {
		text, want := expression(t, 0)
		terms, err := parseSum(text)
		got := 0
		for _, term := range terms {
			var n int
			_, _ = fmt.Sscan(term.code, &n)
			got += int(term.sign) * n
		}
		if err != nil || got != want {
			t.Fatalf("%s gives %d, %v; want %d", text, got, err, want)
		}
	})
}

// FuzzProfile parses any profile, and reads any text with those that parse.
func FuzzProfile(f *testing.F) {
	tables := []string{
		"2024-12\nBanco;Cuenta;Saldo\nA;11;5\nTotal;11;6\n",
		"Balance General por X\n31/12/2024\n(En miles de soles)\nActivo;A;;Total;\n;ME;TOTAL;ME;TOTAL\nDISPONIBLE;1;2;1;2\n Caja;1;1;1;1\nPasivo;A\n;ME;TOTAL\nPATRIMONIO;0;3\n",
		"NIT,Fecha de Corte,Periodo,Total de activos,PROCESO,AÑO DE APERTURA\n1,2020,Periodo Anterior,5,Liquidación,2020\n",
		"ESTADO DE SITUACIÓN\n2025-09\n(en miles de dólares)\nCÓDIGO;CUENTA;A;B;TOTAL\n1;Activo;1;2;3\n",
		"001\tUNO\n100000000\t1\t2\t3\t4\n",
	}
	paths, _ := filepath.Glob("../../profiles/*.toml")
	for _, text := range tables {
		f.Add(minimal, text)
		for _, path := range paths {
			profile, err := os.ReadFile(path)
			testkit.Must(f, err)
			f.Add(string(profile), text)
		}
	}
	f.Fuzz(func(t *testing.T, profile, text string) {
		p, err := Parse("p", profile)
		if err != nil {
			return
		}
		file, err := table.Open(t.Context(), "b1202412001.txt", strings.NewReader(text), int64(len(text)), "")
		if err != nil {
			return
		}
		r, err := reading.Run(record.Options{Profile: "p"}, func(r *reading.Reading) error {
			_, err := Read(t.Context(), r, []*Profile{p}, file.Tables)
			return err
		})
		for _, s := range r.Batch.Statements {
			if err == nil && (len(s.Terms) != len(s.Figures) || len(s.Date) != len("2024-12-31")) {
				t.Errorf("a statement lacks its lineage or its date: %+v", s)
			}
		}
	})
}
