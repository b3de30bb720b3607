package etl_test

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"atalaya/etl"
	"atalaya/internal/testkit"
)

func TestOrdinaryFilesGiveTheCleanResult(t *testing.T) {
	const want = "001 2024-12-31 total_assets=1234.5 equity=-20; Peña 2024-12-31 total_assets=1500"
	december := time.Date(2024, 12, 31, 0, 0, 0, 0, time.UTC)
	for name, content := range map[string]string{
		"long":       "entity,date,item,value\n001,2024-12-31,total_assets,1234.5\n001,2024-12-31,equity,-20\nPeña,2024-12-31,total_assets,1500\n",
		"wide":       "entity,date,total_assets,equity\n001,2024-12-31,1234.5,-20\nPeña,2024-12-31,1500,\n",
		"Spanish":    "BANCO;Fecha de corte;Activo  Total;Patrimonio\r\n001;31/12/2024;1.234,5;(20)\r\nPe\xf1a;dic-24;1.500;n.d.\r\n",
		"Portuguese": "instituição|data|conta|valor\n001|dez/24|Ativo total|R$ 1 234,5\n001|4T24|Patrimônio líquido|−20\nPeña|202412|ativo|1500\n",
		"titles and notes": "Balances, por banco, en pesos, 2024, cierre\nFecha:;31/12/2024\n\n;entity;date;;TotalAssets;equity;\n;001;2024;;1234,5;-20;\n;;;\n;Peña;2024;;1500;-;\n" +
			"Total;;;;2734,5;-20\n\nFuente: SBS; 2025\nCifras provisionales\n",
		"a year in a note":        "entity,date,total_assets,equity\n001,2024,1234.5,-20\nPeña,2024,1500,\nFuente: SBS, 2025\n* provisional, unaudited\n",
		"a comma after every row": "entity,date,total_assets,equity\n001,2024,1234.5,-20,\nPeña,2024,1500,,\n",
		"an unmarked note":        "entity,date,total_assets,equity\n001,2024,1234.5,-20\nPeña,2024,1500,NA\nFigures are subject to revision\n",
		"repeated rows":           "entity,date,item,value\n001,2024,equity,-20\nPeña,2024,assets,1500\nentity,date,item,value\nPENA,2024Q4,total_assets,1500.0\n001,45657,activos,1234.5\n",
		"saved by pandas":         ",entity,date,total_assets,equity,note\n0,001,2024.0,1234.5,-20.0,ok\n1,Peña,2024-12-31 00:00:00,1500.0,nan,7\n",
		"year and month":          "entity,año,mes,total_assets,equity\n001,2024,12,1234.5,-20\nPeña,2024,Diciembre,1500,\n",
		"period and quarter":      "entity,periodo,trimestre,total_assets,equity\n001,2024,4,1234.5,-20\nPeña,2024,IV,1500,\n",
		"a code and a name":       "banco,cod_banco,date,total_assets,equity\nUno,001,2024,1234.5,-20\nDos,Peña,2024,1500,\nTotal,Total,2024,2734.5,-20\n",
		"in a ZIP": packed(t, "1.csv", "entity;date;assets;equity\n001;2024;1234,5;-20\n", "LEAME.txt", "Read this first.\n",
			"in/2.txt", "entity\tdate\tassets\nPeña\t2024\t1,500.0\n"),
		"a workbook with a cover": excelFile(t, nil, sheet{"Cover", [][]any{{"Banco"}, {"Annual report", 2024}}}, sheet{"Empty", nil},
			sheet{"Data", [][]any{{"Title"}, {}, {"entity", "date", "total_assets", "equity"}, {"001", december, 1234.5, "(20)"}, {"Peña", 2024, 1500}}}),
		"merged cells and a hidden sheet": excelFile(t,
			func(f *excelize.File) error {
				return errors.Join(f.MergeCell("A", "A2", "A3"), f.MergeCell("A", "B2", "B4"), f.SetSheetVisible("Old", false))
			},
			sheet{"A", [][]any{{"entity", "date", "item", "value"}, {"001", 202412, "assets", 1234.5}, {nil, nil, "equity", -20}, {"Peña", nil, "assets", 1500}}},
			sheet{"Old", [][]any{{"entity", "date", "assets"}, {"001", 2024, 9}}}),
	} {
		if batch, err := readBatch(t, content, etl.Options{}); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if got := spell(batch); got != want {
			t.Errorf("%s gives %s", name, got)
		}
	}
}

func TestShapesAndOptions(t *testing.T) {
	prices := func(name string, price int) sheet { return sheet{name, [][]any{{"date", "A"}, {2024, price}}} }
	for _, c := range []struct {
		content string
		options etl.Options
		want    string
	}{
		{"Date,A,NA,Gone,Total,remark\nQ4 2001,1.1,2,,3.1,ok\n", etl.Options{Item: "equity", Scale: 1e6}, "A 2001-12-31 equity=1100000; NA 2001-12-31 equity=2000000"},
		{"date,Total Banca Múltiple,TOTAL DEL SISTEMA,Sub-total bancos privados,Sistema Financeiro,Total (1),TotalEnergies,Total Perú\n2024,1,1,1,1,1,2,3\n",
			etl.Options{Item: "equity"}, "TotalEnergies 2024-12-31 equity=2; Total Perú 2024-12-31 equity=3"},
		{"date,LOW,A\n2024,1,\n", etl.Options{Item: "share_price"}, "LOW 2024-12-31 share_price=1"},
		{",A\n2024-01-02,5\n", etl.Options{Item: "share_price"}, "A 2024-01-02 share_price=5"},
		{"date,A,B,C,D,CASH\n2024,,,,,5\n", etl.Options{Item: "share_price"}, "CASH 2024-12-31 share_price=5"},
		{"fecha,valor\n2023,28.96\n2024,5%\n", etl.Options{Item: "repo_rate", Scale: 0.01}, "ECONOMY 2023-12-31 repo_rate=0.2896; ECONOMY 2024-12-31 repo_rate=0.05"},
		{"date,repo_rate,risk_free_rate\n2024,0.05,0.04\n", etl.Options{Scale: 1000}, "ECONOMY 2024-12-31 risk_free_rate=0.04 repo_rate=0.05"},
		{"entity,date,item,value\n,2023,repo_rate,0.1\nA,2024,tasa repo,0.2\neconomy,2024,gdp,7\n", etl.Options{}, "ECONOMY 2023-12-31 repo_rate=0.1; ECONOMY 2024-12-31 repo_rate=0.2 [gdp]=7"},
		{"ticker,date,close\n2019.0,2024,5\n", etl.Options{Item: "share_price"}, "2019 2024-12-31 share_price=5"},
		{"entity,date,cash,share_price,distressed,other\nA,2024,2,3,sí,4\n", etl.Options{Scale: 1000}, "A 2024-12-31 cash=2000 distressed=1 share_price=3 [other]=4000"},
		{"entity,date,cash,deposit_var,other\nA,2024,2,3,4\n", etl.Options{Item: "deposit_var", Scale: 0.01}, "A 2024-12-31 cash=2 deposit_var=0.03 [other]=4"},
		{"entity,date,year,south,NPL (%),city\nA,2024,24,0,2.5,Lima\n", etl.Options{}, "A 2024-12-31 [south]=0 [NPL (%)]=2.5 [year]=24"},
		{"entity;date;cash\nA;01/02/2024;1.234\n", etl.Options{Decimal: ",", DateOrder: "mdy"}, "A 2024-01-02 cash=1234"},
		{"entity,date,cash\nPe\xa4a,2024,1\n", etl.Options{Encoding: "cp850"}, "Peña 2024-12-31 cash=1"},
		{"entidad,fecha,tipo\nA,2024-03-15,Intervención\nB,2023,fusão\n", etl.Options{}, "A 2024-03-15 intervention; B 2023-12-31 merger"},
		{"entity,name,alias,alias 2\nA,Uno,x; y,z\nA,,w,a\nFuente: registro\n", etl.Options{}, "x is A; y is A; z is A; w is A"},
		{"entity,alias\nOBS,x\n*A,y\n", etl.Options{}, "x is OBS; y is *A"},
		{excelFile(t, nil, prices("Old", 1), prices("Año", 2)), etl.Options{Item: "share_price", Sheet: "ano"}, "A 2024-12-31 share_price=2"},
		{excelFile(t, nil, prices("share_price", 1), prices("Patrimonio", 2)), etl.Options{}, "A 2024-12-31 equity=2 share_price=1"},
	} {
		if batch, err := readBatch(t, c.content, c.options); err != nil {
			t.Errorf("%.50q: %v", c.content, err)
		} else if got := spell(batch); got != c.want {
			t.Errorf("%.50q gives %s; want %s", c.content, got, c.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	const wide = "entity,date,cash,equity\nBanco del Sur Andino Unido,2023,1,2\n"
	prices := func(name string) sheet { return sheet{name, [][]any{{"date", "A"}, {2024, 1}}} }
	cash := func(name string, value any) sheet {
		return sheet{name, [][]any{{"entity", "date", "cash"}, {"A", 2024, value}}}
	}
	formula := func(f *excelize.File) error { return f.SetCellFormula("S", "C2", "1+1") }
	locked, err := excelize.Encrypt([]byte(excelFile(t, nil, cash("S", 1))), &excelize.Options{Password: "secret"})
	testkit.Must(t, err)
	for _, c := range []struct{ content, item, fault string }{
		{wide + "A,2024,12x,2\n", "", `a.csv, line 3, column C: "12x" is not a number`},
		{wide + "A,2024-02-30,1,2\n", "", `line 3, column B: "2024-02-30" is not a possible date`},
		{wide + "A,,1,2\n", "", "line 3, column B: the date is empty"},
		{wide + "#N/A,2024,1,2\n", "", `line 3, column A: "#N/A" names no entity`},
		{wide + "A,2024,1,2\na,2024Q4,1,3\n", "", `line 4, column D: "3" gives a second value for equity of A on 2024-12-31, after 2 in line 3, column D`},
		{wide + "A,2024,1", "", "line 3: the row is cut short"},
		{wide + "A,20", "", "line 3: the row is cut short"},
		{wide + "Banco del Sur Andi", "", "line 3: the row is cut short"},
		{wide + "A,2024,1,5,2\n", "", "line 3, column E: the row has more cells than the header"},
		{wide + "A,2024,1,5,\n", "", "line 3, column E: the row has more cells than the header"},
		{"entity,date,cash,equity\nA,2024,1,5,\nB,2024,1,2\n", "", "line 2, column E: the row has more cells than the header"},
		{wide + "#7,2024-13,1,2\n", "", "not a possible date"},
		{wide + "These are in other units\nA,2024,1,2\n", "", "line 3: \"These are in other units\" stands among the rows"},
		{"A,2024,1,2\n" + wide, "", "line 1: this row of data stands above the header"},
		{wide + "System,2024,1,2\n", "", "results for the whole system"},
		{wide + "ECONOMY,2024,1,2\n", "", "ECONOMY has only interest rates"},
		{wide + "1.79E+12,2024,1,2\n", "", "a code that a spreadsheet has rounded"},
		{wide + "Pe\xa4a,2024,1,2\n", "", "--encoding"},
		{wide + "A\x1bB,2024,1,2\n", "", "control character"},
		{wide + "A,2024,5%,2\n", "", "is a percentage"},
		{wide + "A,01/02/2024,1,2\n", "", "--date-order"},
		{"entity;date;cash\nA;2024;1.234\n", "", `line 2, column C: "1.234" could be 1234 or 1.234; pass --decimal`},
		{"entity,date,distressed\nA,2024,2\n", "", "neither 0 nor 1"},
		{"entity,date,cash,age\nA,2022,1,3\nA,2023,1,4\nA,2024,1,5x\n", "", `"5x" is not a number`},
		{"entity,date,cash,,equity\nA,2024,1,2,3\n", "", "column without a header"},
		{"entity,year,month,cash\nA,2024,,1\n", "", "is not a date"},
		{"entity,date,fecha,cash\nA,2023,2024,1\n", "", `"date" and "fecha" mean the same`},
		{"entity,date,cash\n", "", "has no figures: there are no rows"},
		{"entity,date,cash\nA,2024,ND\n", "", "has no figures: every value is empty"},
		{"", "", "is empty"},
		{"who,when\nA,2024\n", "", `no row is the header of a plain one (the likeliest is "who", "when")`},
		{"entity,name,cash\nA,Uno,1\n", "", "names the dates"},
		{"entity,2023,2024\nA,1,2\n", "cash", "the dates run across the columns"},
		{"entity,date,value\nA,2024,1\n", "", "--item"},
		{"entity,date,open,close\nA,2024,1,2\n", "share_price", "not clear which column holds share_price"},
		{"date,A,B\n2024,1,2\n", "", "--item"},
		{"date,A,B\n2024,1,2\n", "repo_rate", "repo_rate is one series"},
		{"Date,Open,High,Low,Close,Adj Close,Volume\n2024,1,2,1,2,2,900\n", "share_price", "one security's quotes"},
		{"Fecha,Cierre\n2024,1\n", "share_price", "head that with the entity's code"},
		{"fecha,TPM\n2024,5.25\n", "", "--scale 0.01 if it is in percent"},
		{"date,value\n2024,1\n", "cash", "cash belongs to an entity"},
		{"date,cash,equity\n2024,1,2\n", "cash", "no column says which"},
		{"date,risk_free_rate\n2024,1\n", "repo_rate", "but --item says repo_rate"},
		{"entity,date,event\nA,2024,failur\n", "", "did you mean failure?"},
		{"entity,kind\nA,insurer\n", "", "choose from bank, firm, counterparty"},
		{"entity,name\nA,Uno\nA,Dos\n", "", `"Dos" contradicts "Uno"`},
		{"entity,alias\nA,x\nB,X\n", "", "already an alias of A, in line 2, column B"},
		{"entity,alias\nA,B\nB,\n", "", "is an entity of its own in line 3"},
		{excelFile(t, nil, prices("A"), prices("B")), "share_price", "choose one with --sheet"},
		{excelFile(t, nil, cash("S", 1), cash("T", 2)), "", `sheet "T", cell C2: "2" gives a second value for cash of A on 2024-12-31, after 1 in a.csv, sheet "S", cell C2`},
		{excelFile(t, nil, cash("S", time.Date(2024, 5, 1, 0, 0, 0, 0, time.UTC))), "", "is a date where a number belongs"},
		{excelFile(t, formula, cash("S", nil)), "", "saved without its result"},
		{excelFile(t, nil, cash("S", 1))[:2000], "", "damaged"},
		{string(locked), "", "password"},
		{packed(t, "good.csv", wide, "bad.csv", "who,when\nA,2024\n"), "", "a.csv, member bad.csv, line 1"},
	} {
		if _, err := readBatch(t, c.content, etl.Options{Item: c.item}); err == nil || !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%.90q gives %v; want %q", c.content, err, c.fault)
		}
	}
}

func TestALateCellSettlesTheWholeFile(t *testing.T) {
	content := "entity;date;cash\n" + strings.Repeat("A;01/02/2024;1.234\n", 2000) + "A;02/13/2024;0,5\n"
	batch, err := readBatch(t, content, etl.Options{})
	testkit.Must(t, err)
	if got := spell(batch); got != "A 2024-01-02 cash=1234; A 2024-02-13 cash=0.5" {
		t.Error(got)
	}
}

func FuzzPlainTables(f *testing.F) {
	for _, seed := range []string{
		"entity,date,item,value\nA,2024,cash,1\n\nFuente: x\n", "t\nbanco;año;mes;activo;x;tipo\nA;2024;1;1.234,5;2;bank\n\u0301\n", "date,A,B\n2024-01-02,1,\n",
		",A\n2024,1\n", "entity,name,alias\nA,B,C;D\n", "entity,date,event\nA,2024,merger\n", "entity,date,cash\n\xa0\nA,2024,1\n",
	} {
		f.Add(seed, uint8(0))
		f.Add(seed, uint8(1))
	}
	f.Fuzz(func(t *testing.T, content string, item uint8) {
		batch, err := readBatch(t, content, etl.Options{Item: []string{"", "cash", "repo_rate"}[item%3], Scale: 1000})
		if err != nil {
			wantText(t, err.Error(), "a.csv")
			return
		}
		for _, s := range batch.Statements {
			for _, figure := range s.Figures {
				if math.IsNaN(figure.Value) || math.IsInf(figure.Value, 0) || figure.Place.Row == 0 || len(s.Date) != 10 || batch.Subjects[s.Subject].Code == "" {
					t.Fatalf("%+v in %+v", figure, s.Key)
				}
			}
		}
	})
}
