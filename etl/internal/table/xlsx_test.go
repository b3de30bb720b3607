package table

import (
	"bytes"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"atalaya/etl/internal/cell"
	"atalaya/internal/testkit"
)

func workbookOf(t testing.TB, sheet string) []byte {
	t.Helper()
	return []byte(zipOf(t,
		"xl/workbook.xml", `<workbook xmlns:r="r"><workbookPr date1904="1"/><sheets><sheet name="Chart" r:id="c"/><sheet name="S" r:id="s"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="s" Type="x/worksheet" Target="/xl/S.xml"/><Relationship Id="c" Type="x/chartsheet"/>
			<Relationship Type="x/styles" Target="styles.xml"/><Relationship Type="x/sharedStrings" Target="texts.xml"/></Relationships>`,
		"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts>
			<cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="10"/><xf numFmtId="164"/><xf><alignment indent="1"/></xf></cellXfs></styleSheet>`,
		"xl/texts.xml", `<sst><si><r><t> Pe</t></r><r><t>ña_x0021_</t></r><rPh><t>no</t></rPh></si></sst>`,
		"xl/S.xml", "<worksheet><sheetData>"+sheet+"</sheetData></worksheet>"))
}

func TestKindsOfWorkbookCell(t *testing.T) {
	for xml, want := range map[string]cell.Cell{
		`<c><v>-1.5E3</v></c>`:                       {Text: "-1500", Value: -1500, Kind: cell.Number, From1904: true},
		`<c s="1"><v>44195</v></c>`:                  {Text: "2024-12-31", Value: 44195, Kind: cell.Date, From1904: true},
		`<c s="2"><f>A1</f><v>0.05</v></c>`:          {Text: "0.05", Value: 0.05, Kind: cell.Percent, From1904: true},
		`<c s="3"><v>1</v></c>`:                      {Text: "001", Value: 1, Kind: cell.Number, From1904: true},
		`<c s="4" t="s"><v>0</v></c>`:                {Text: "Peña!", Indent: 3},
		`<x:c t="inlineStr"><is><t>7</t></is></x:c>`: {Text: "7"},
		`<c t="e"><f>1/0</f><v>#DIV/0!</v></c>`:      {Text: "#DIV/0!", Kind: cell.Error},
		`<c t="b"><v>1</v></c>`:                      {Text: "TRUE"},
		`<c><f>1+1</f><v/></c>`:                      {Text: "=", Kind: cell.Uncalculated},
		`<c t="str"><f>""</f><v></v></c>`:            {},
	} {
		content := workbookOf(t, `<row r="7"><c r="B7"><v>1</v></c>`+xml+`</row>`)
		file, err := Open(t.Context(), "a.xls", bytes.NewReader(content), int64(len(content)), "")
		testkit.Must(t, err)
		head, err := file.Tables[0].Head(t.Context())
		testkit.Must(t, err)
		if got := head[0].At(2); got != want || head[0].Number != 7 {
			t.Errorf("%s gives %+v on row %d; want %+v", xml, got, head[0].Number, want)
		}
	}
}

func TestDamagedSheets(t *testing.T) {
	for xml, fault := range map[string]string{
		`<row><c t="s"><v>1</v></c></row>`:    "a text that is missing",
		`<row><c><v>1</v></c>`:                "damaged",
		`<row><c r="XFE1"><v>1</v></c></row>`: "limit of 16384 columns",
		`<row><c t="str"><v>` + strings.Repeat("x", maxCellLength+1) + `</v></c></row>`: "cell A1: the cell is longer",
		`<row><c t="str"><v>` + strings.Repeat("x", 2*maxLineSize) + `</v></c></row>`:   "cell A1: the cell is longer",
	} {
		if _, err := dump(t, "a.xlsx", workbookOf(t, xml), ""); err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("%.40s gives %v; want %q", xml, err, fault)
		}
	}
}

func TestRealWorkbookAgreesWithExcelize(t *testing.T) {
	content, err := os.ReadFile(testkit.Shared(t, "data", "peru", "statements", "B-2201-di2024.xlsx"))
	testkit.Must(t, err)
	book, err := excelize.OpenReader(bytes.NewReader(content), excelize.Options{RawCellValue: true})
	testkit.Must(t, err)
	file, err := Open(t.Context(), "a.xlsx", bytes.NewReader(content), int64(len(content)), "")
	testkit.Must(t, err)
	compared := 0
	for _, table := range file.Tables {
		want, err := book.GetRows(table.Sheet)
		testkit.Must(t, err)
		got := map[int]Row{}
		for row, err := range table.Rows(t.Context()) {
			testkit.Must(t, err)
			got[row.Number] = row.Clone()
		}
		for i, row := range want {
			for column, text := range row {
				c := got[i+1].At(column)
				value, _ := strconv.ParseFloat(text, 64)
				if compared++; c.Text != cell.Trim(text) && (c.Kind == cell.Text || c.Value != value) {
					t.Errorf("%s is %+v, and %q in excelize", table.Locate(i+1, column), c, text)
				}
			}
		}
	}
	if compared < 5000 {
		t.Errorf("only %d cells were compared", compared)
	}
}

func FuzzSheet(f *testing.F) {
	f.Add(`<row r="2"><c r="B2" s="1" t="s"><v>0</v></c><c><f/><v>1e3</v></c><c t="inlineStr"><is><t>_x00f1_</t></is></c></row>`)
	f.Fuzz(func(t *testing.T, sheet string) {
		content := workbookOf(t, sheet)
		file, err := Open(t.Context(), "a.xlsx", bytes.NewReader(content), int64(len(content)), "")
		testkit.Must(t, err)
		checkRows(t, file)
	})
}
