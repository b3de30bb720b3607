package profile_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"atalaya/etl"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/internal/words"
)

func loadPublished(t *testing.T, path ...string) *loaded {
	t.Helper()
	l := load(t, etl.Options{}, testkit.Shared(t, append([]string{"data"}, path...)...))
	testkit.Must(t, l.err)
	return l
}

// series is what a folder of published files holds. It is read without a
// warehouse, which would take as long again.
type series struct {
	figures    map[string]float64 // by entity, date and item
	bankMonths int
	entities   map[string]bool
}

func readSeries(t *testing.T, country string) series {
	t.Helper()
	var profiles []record.Profile
	for _, name := range etl.Profiles() {
		text, err := etl.ProfileText(name)
		testkit.Must(t, err)
		profiles = append(profiles, record.Profile{Name: name, Text: text})
	}
	s := series{figures: map[string]float64{}, entities: map[string]bool{}}
	paths, _ := filepath.Glob(testkit.Shared(t, "data", country, "statements", "*"))
	for _, path := range paths {
		content, err := os.ReadFile(path)
		testkit.Must(t, err)
		batch, err := etl.Reread(t.Context(), record.Load{File: filepath.Base(path), Size: int64(len(content)), Profiles: profiles}, bytes.NewReader(content))
		testkit.Must(t, err)
		if account := batch.Chart[0]; account.Label == "" {
			t.Errorf("%s: account %s has no label", path, account.Code)
		}
		for _, statement := range batch.Statements {
			entity := batch.Subjects[statement.Subject].Code
			s.bankMonths, s.entities[entity] = s.bankMonths+1, true
			for item := range catalog.ItemCount {
				if figure, ok := statement.Get(item); ok {
					s.figures[entity+string(statement.Date)+item.String()] = figure.Value
				}
			}
		}
	}
	return s
}

// The expected items were computed by a separate implementation, in Python.
func TestSeriesAsPublished(t *testing.T) {
	for _, c := range []struct {
		country, entity             string
		bankMonths, banks, compared int
	}{{"chile", "037", 851, 18, 50 * 25}, {"brazil", "50177", 10681, 164, 43 * 23}} {
		got := readSeries(t, c.country)
		records, compared := testkit.ReadCSV(t, testkit.Shared(t, "expected", c.country+"-bank-"+c.entity+".csv")), 0
		for _, row := range records[1:] {
			for i, name := range records[0] {
				if _, isItem := catalog.ItemNamed(name); !isItem {
					continue
				}
				value, present := got.figures[c.entity+row[0]+name]
				want, err := strconv.ParseFloat(row[i], 64)
				if compared++; present != (err == nil) || !testkit.Near(value, want, 1e-9) {
					t.Errorf("%s of %s on %s is %v, want %q", name, c.entity, row[0], value, row[i])
				}
			}
		}
		if got.bankMonths != c.bankMonths || len(got.entities) != c.banks || compared != c.compared {
			t.Errorf("%d bank-months of %d banks, and %d figures compared; want %+v", got.bankMonths, len(got.entities), compared, c)
		}
	}
}

// In this one month the publisher's own total is off, by a millionth.
func TestChilesTotalAsPublished(t *testing.T) {
	loadPublished(t, "chile", "statements", "articles-60721_recurso_1.zip").notes(`on 2022-12-31 the entities do not add up to the total "999"`)
}

// publishedRow returns the values of a row of a workbook, by the folded names above them.
func publishedRow(t *testing.T, path, sheet, nameInHeader, label string) map[string]float64 {
	t.Helper()
	file, err := os.Open(path)
	testkit.Must(t, err)
	defer func() { _ = file.Close() }()
	book, err := excelize.OpenReader(file)
	testkit.Must(t, err)
	if sheet == "" {
		sheet = book.GetSheetName(0)
	}
	rows, err := book.GetRows(sheet, excelize.Options{RawCellValue: true})
	testkit.Must(t, err)
	rowWith := func(text string) []string {
		return rows[slices.IndexFunc(rows, func(row []string) bool {
			return slices.ContainsFunc(row, func(c string) bool { return words.Fold(c) == words.Fold(text) })
		})]
	}
	values, names := map[string]float64{}, rowWith(nameInHeader)
	for i, text := range rowWith(label) {
		if value, err := strconv.ParseFloat(text, 64); err == nil && i < len(names) {
			values[words.Fold(names[i])] = value
		}
	}
	return values
}

// ratios returns a query's second column by its folded first.
func (l *loaded) ratios(query string, args ...any) map[string]float64 {
	values := map[string]float64{}
	for _, row := range l.rows(query, args...) {
		name, value, _ := strings.Cut(row, "|")
		values[words.Fold(name)], _ = strconv.ParseFloat(value, 64)
	}
	return values
}

func TestPeruAsPublished(t *testing.T) {
	l := loadPublished(t, "peru").isQuiet()
	l.has("SELECT count(*) FROM loads", "5") // the four B-2401 are passed over
	l.has(`SELECT entity LIKE 'C%' AND entity <> 'Citibank', count(*), round(sum(total_assets) / 1000) = iif(count(*) = 17, 542396055, 45390983), count(net_income)
		FROM bank_statements WHERE date = '2024-12-31' GROUP BY 1`, "0|17|1|17", "1|11|1|11")
	l.has("SELECT entity, count(*) FROM bank_statements WHERE entity IN ('BANCOM', 'Alfin Banco') GROUP BY 1", "Alfin Banco|4", "BANCOM|4")
	l.has("SELECT count(*) FROM bank_statements WHERE NOT abs(total_assets - total_liabilities - equity) < 1000 OR fx_loans IS NULL", "0")
	shortened := strings.NewReplacer("b. de comercio", "bancom", "b. azteca peru", "alfin banco", "b. ", "banco ")
	for _, year := range []string{"2019", "2021", "2023"} {
		got := l.ratios("SELECT entity, 100 * provisions / npl FROM bank_statements WHERE date = ? AND npl > 0", year+"-12-31")
		compared := 0
		key := testkit.Shared(t, "data", "peru", "published-ratios", "B-2401-di"+year+".XLS")
		for name, want := range publishedRow(t, key, "", "Citibank", "Provisiones / Créditos Atrasados") {
			if value, ok := got[strings.TrimRight(shortened.Replace(name), "*")]; ok {
				// The supervisor rounds to two decimals.
				if compared++; math.Abs(value-want) > 0.005 {
					t.Errorf("the coverage of %s in %s is %v, want %v", name, year, value, want)
				}
			} else if !strings.Contains(name, "exterior") && want != 0 {
				t.Errorf("%s is missing in %s", name, year)
			}
		}
		if compared < 11 {
			t.Errorf("only %d banks were compared in %s", compared, year)
		}
	}
}

func TestEcuadorAsPublished(t *testing.T) {
	l := loadPublished(t, "ecuador").has("SELECT count(*), count(DISTINCT entity) FROM bank_statements", "23|23")
	if strings.Count(l.notices, "\n") != 1 {
		t.Errorf("want only the notice of other sheets, got:\n%s", l.notices)
	}
	path := testkit.Shared(t, "data", "ecuador", "boletin_bancos_2025-09.xlsx")
	for _, c := range []struct{ formula, sheet, label string }{
		{"npl / gross_loans", "INDICADORES", "MOROSIDAD DE LA CARTERA TOTAL"},
		{"liquid_assets / 1000", "MET", "TOTAL ACTIVOS LIQUIDOS"},
		{"callable_liabilities / 1000", "MET", "TOTAL PASIVOS EXIGIBLES"},
		{"equity / 1000", "MET", "TOTAL DENOMINADOR COBERTURA PATRIMONIAL DE ACTIVOS"},
		{"consumer_loans / 1000", "COMPOS CART", "CARTERA BRUTA CONSUMO"},
		{"mortgage_loans / 1000", "COMPOS CART", "CARTERA BRUTA INMOBILIARIA Y DE VIVIENDA DE INTERES PÚBLICO"},
	} {
		published := publishedRow(t, path, c.sheet, "BP GUAYAQUIL", c.label)
		for name, value := range l.ratios("SELECT entity, " + c.formula + " FROM bank_statements") {
			// The published ratios are rounded to ten decimals.
			if want, ok := published[name]; !ok || math.Abs(value-want) > 5e-11+1e-9*want {
				t.Errorf("%s of %s is %v, want %v", c.formula, name, value, want)
			}
		}
	}
}

func TestColombiaAsPublished(t *testing.T) {
	l := loadPublished(t, "colombia").notes("830027231, 830136799, 890301443 and 900182199")
	l.has("SELECT DISTINCT kind, sector GLOB '[A-U]' FROM entities", "firm|1")
	// 122 firms' assets differ, two of them among those that file at mid-year.
	l.has("SELECT count(*) FROM revisions WHERE item = 'total_assets' AND date = '2019-12-31'", "120")
	l.has("SELECT event, count(*) FROM events GROUP BY 1", "liquidation|622", "restructuring|1991")
	l.has("SELECT count(*) FROM flows WHERE entity IN ('830027231', '830136799', '890301443', '900182199')", "0")
}

func BenchmarkPublished(b *testing.B) {
	for _, country := range []string{"chile", "brazil"} {
		b.Run(country, func(b *testing.B) {
			sources := []etl.Source{{Path: testkit.Shared(b, "data", country, "statements")}}
			for b.Loop() {
				_, err := etl.DryRun(b.Context(), sources, nil)
				testkit.Must(b, err)
			}
		})
	}
}
