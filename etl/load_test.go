package etl_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"atalaya/etl"
	"atalaya/internal/testkit"
	"atalaya/store"
)

func cashOf(entity string, value int) string {
	return fmt.Sprintf("entity,date,cash\n%s,2024,%d\n", entity, value)
}

func loadPath(t *testing.T, w *store.Warehouse, path string, options etl.Options) etl.Report {
	t.Helper()
	report, err := etl.Load(t.Context(), w, []etl.Source{{Path: path, Options: options}}, nil)
	testkit.Must(t, err)
	return report
}

func wantRows(t *testing.T, w *store.Warehouse, query string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, testkit.Rows(t, w, query)); diff != "" {
		t.Errorf("%s:\n%s", query, diff)
	}
}

func TestAFolderIsLoadedInOrderWithoutWhatIsNotData(t *testing.T) {
	dir := save(t,
		"b.csv", cashOf("B", 2), "a/z.txt", cashOf("A", 1), "c.zip", packed(t, "c.csv", cashOf("C", 3)), "copy of b.csv", cashOf("B", 2),
		"bulletin.pdf", "%PDF-1.7", "~$b.xlsx", "\x05owner", ".git/config", cashOf("X", 9), "atalaya.toml", "seed = 1\n",
		"README.txt", "Put the files here, one for each month.\n", "template.csv", "entity,date,item,value\n", "prices.csv", "date,BANK_A,BANK_B\n",
		"manuals.zip", packed(t, "a.pdf", "%PDF-1.7"))
	w, err := store.Create(t.Context(), filepath.Join(dir, "warehouse.csv"))
	testkit.Must(t, err)
	defer func() { testkit.Must(t, w.Close()) }()
	_ = os.Symlink(dir, filepath.Join(dir, "loop"))

	summary := loadPath(t, w, dir, etl.Options{}).Summary()
	wantRows(t, w, "SELECT file FROM loads ORDER BY load", "z.txt", "b.csv", "c.zip")
	wantText(t, summary, "Loaded 3 files (wide table; loads 1 to 3): 3 figures, 3 entities, 2024-12-31.",
		"bulletin.pdf (a PDF)", "(an Office lock file)", ".git (a hidden file)", "README.txt (text without a table)",
		"template.csv (a header without rows)", "(a ZIP without tables)", "copy of b.csv (the same as")
	wantText(t, loadPath(t, w, dir, etl.Options{}).Summary(), "already loaded", "Nothing new was loaded.")

	for name, fault := range map[string]string{"warehouse.csv": "is the warehouse itself", "bulletin.pdf": "is a PDF, not a table", "template.csv": "no figures", "none.csv": "no such file"} {
		_, err := etl.Load(t.Context(), w, []etl.Source{{Path: filepath.Join(dir, name)}}, nil)
		wantFault(t, err, name, fault)
	}
}

func TestWhatLooksLikeDataInAFolderIsNeverPassedOver(t *testing.T) {
	for name, content := range map[string]string{"x.csv": "Not found\n", "x.xlsx": "", "x.txt": "who\twhen\nA\t2024\nB\t2024\n", "x.7z": "7z\xbc\xaf\x27\x1c"} {
		_, err := etl.DryRun(t.Context(), []etl.Source{{Path: save(t, "a.csv", cashOf("A", 1), name, content)}}, nil)
		wantFault(t, err, name)
	}
	_, err := etl.DryRun(t.Context(), []etl.Source{{Path: save(t, "a.pdf", "%PDF-")}}, nil)
	wantFault(t, err, "there is no file with data", "a.pdf (a PDF)")
}

func TestWildcardsAreExpandedAsOnWindows(t *testing.T) {
	dir := save(t, "año [2024]/a.csv", cashOf("A", 1), "año [2024]/B.CSV", cashOf("B", 1), "año [2024]/c.txt", cashOf("C", 1))
	report, err := etl.DryRun(t.Context(), []etl.Source{{Path: filepath.Join(dir, "año [2024]", "*.csv")}}, nil)
	testkit.Must(t, err)
	wantText(t, report.Summary(), "Would load 2 files")
	_, err = etl.DryRun(t.Context(), []etl.Source{{Path: filepath.Join(dir, "*.xlsx")}}, nil)
	wantFault(t, err, "no file matches")
}

func TestARefusalListsTwentyFaultsOfAllFilesAndStoresNothing(t *testing.T) {
	bad := "entity,date,cash\n" + strings.Repeat("A,2024,x\n", 15)
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{{Path: save(t, "a.csv", cashOf("A", 1), "b.csv", bad, "c.csv", bad+"\n")}}, nil)
	wantFault(t, err, "first 20 faults", "b.csv, line 16", "c.csv, line 6")
	if err != nil && strings.Count(err.Error(), "\n") != 20 {
		t.Errorf("not twenty faults:\n%v", err)
	}
	wantRows(t, w, "SELECT (SELECT count(*) FROM loads), (SELECT count(*) FROM entities)", "0|0")
}

func TestAFileIsPassedOverOnlyWithTheSameBytesAndOptions(t *testing.T) {
	content := "date,A\n2024,1\n"
	dir := save(t, "a.csv", content, "renamed.csv", content)
	w := testkit.Warehouse(t)
	for i, c := range []struct {
		file     string
		options  etl.Options
		repeated bool
	}{
		{"a.csv", etl.Options{Item: "equity"}, false},
		{"renamed.csv", etl.Options{Item: "Patrimonio"}, true},
		{"a.csv", etl.Options{Item: "equity", Scale: 1000}, false},
		{"a.csv", etl.Options{Item: "equity", Vintage: "2025-01-31"}, false},
		{"a.csv", etl.Options{Item: "equity", Vintage: "2025-01-31"}, true},
	} {
		if got := loadPath(t, w, filepath.Join(dir, c.file), c.options).Files[0]; got.Repeated != c.repeated {
			t.Errorf("step %d: %+v", i, got)
		}
	}
	wantRows(t, w, "SELECT count(*), sum(vintage = '2025-01-31') FROM loads", "3|1")
}

func TestAProfileIsKnownByItsText(t *testing.T) {
	text, err := etl.ProfileText("cl-cmf")
	testkit.Must(t, err)
	dir := save(t, "b1202412001.txt", "001\tSYNTHETIC BANK\n100000000\t5\t0\t0\t0\n200000000\t4\t0\t0\t0\n300000000\t1\t0\t0\t0\n",
		"one.toml", text, "other.toml", text, "edited.toml", text+"# edited\n")
	w := testkit.Warehouse(t)
	var repeated []bool
	for _, profile := range []string{filepath.Join(dir, "one.toml"), filepath.Join(dir, "other.toml"), "cl-cmf", "", filepath.Join(dir, "edited.toml")} {
		repeated = append(repeated, loadPath(t, w, filepath.Join(dir, "b1202412001.txt"), etl.Options{Profile: profile}).Files[0].Repeated)
	}
	if got := fmt.Sprint(repeated); got != "[false true true true false]" {
		t.Errorf("repeated: %s", got)
	}
}

func TestKindsNamesAliasesAndFlows(t *testing.T) {
	dir := save(t,
		"events.csv", "entity,date,event\nF,2024,failure\n",
		"firms.csv", "entity,date,sector,revenue,cash\nF,2024,New,5,\nF,2023,Old,4,\nOld name,2022,,3,\nEmpty,2024,,,\n",
		"banks.csv", cashOf("B", 1)+"F,2024,1\n",
		"entities.csv", "entity,name,kind,alias\nF,Fábrica,,Old name\nC,Global,contraparte,\n")
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{
		{Path: filepath.Join(dir, "events.csv")},
		{Path: filepath.Join(dir, "firms.csv"), Options: etl.Options{Kind: "firm", Flows: "annual"}},
		{Path: filepath.Join(dir, "banks.csv")},
		{Path: filepath.Join(dir, "entities.csv")},
	}, nil)
	testkit.Must(t, err)
	wantRows(t, w, "SELECT entity, kind, name, coalesce(sector, '') FROM entities ORDER BY 1", "B|bank|B|", "C|counterparty|Global|", "F|firm|Fábrica|New")
	wantRows(t, w, "SELECT date, trailing_12m FROM flows WHERE entity = 'F' ORDER BY 1", "2022-12-31|3", "2023-12-31|4", "2024-12-31|5")
	wantRows(t, w, "SELECT DISTINCT basis FROM figures WHERE revenue", "annual")
	wantRows(t, w, "SELECT origins FROM figures WHERE revenue = 4", `["D3"]`)
}

func TestNotices(t *testing.T) {
	for _, c := range []struct {
		content string
		options etl.Options
		notice  string
	}{
		{"entity,date,activo totl,city\nA,2024,1,Lima\n", etl.Options{}, `kept in accounts only: "activo totl" (nearest item: total_assets)`},
		{"entity,date,item,value,unit\nA,2024,cash,1,miles\n", etl.Options{}, `Not read: "unit"`},
		{"(En miles de soles)\n" + cashOf("A", 1), etl.Options{}, "--scale multiplies"},
		{cashOf("A", 1) + "Sistema,2024,1\n", etl.Options{}, `"Sistema" was taken for a total`},
		{cashOf("A", 1), etl.Options{Item: "equity", Scale: 10}, "--item equity names nothing"},
		{"date,repo_rate\n2024,5\n", etl.Options{Scale: 0.01}, "--scale was not used"},
		{"date,TPM\n2024,5\n", etl.Options{Item: "repo_rate"}, "add --item repo_rate --scale 0.01"},
		{cashOf("SYNTHETIC-A", 1), etl.Options{}, "a template's synthetic row"},
		{cashOf("A", 1) + "\nNota: cifras en millones\n", etl.Options{}, `A note says "Nota: cifras en millones"`},
		{"entity,date,unidad,cash\nA,2024,miles,1\n", etl.Options{}, `A remark says "miles"`},
		{"entity,date,moneda,cash\nA,2024,USD,1\nB,2024,CLP,1\n", etl.Options{}, "nothing is converted"},
		{"entity,date,provisiones\nA,2024,(1)\n", etl.Options{}, "provisions are negative"},
		{"entity,date,colocaciones\nA,2024,1\n", etl.Options{}, "nearest item: gross_loans"},
		{"date,TPM (%)\n2024,5\n", etl.Options{Item: "repo_rate"}, "--scale 0.01"},
	} {
		report, err := etl.DryRun(t.Context(), []etl.Source{{Path: save(t, "a.csv", c.content), Options: c.options}}, nil)
		testkit.Must(t, err)
		wantText(t, report.Summary(), c.notice)
	}
}

func TestFilesOfOneCommandThatDisagreeAreReported(t *testing.T) {
	w := testkit.Warehouse(t)
	report := loadPath(t, w, save(t, "a.csv", cashOf("A", 1), "b.csv", cashOf("a", 2), "c.csv", cashOf("A", 2)), etl.Options{})
	wantText(t, report.Summary(), "b.csv: Restates 1 figure of files loaded with it, such as cash of a on 2024-12-31 in")
	if notices := report.Files[2].Notices; notices != nil {
		t.Errorf("c.csv agrees with b.csv, but has %q", notices)
	}
	wantRows(t, w, "SELECT old_value, new_value FROM revisions", "1|2")
}

func TestAnInterruptionAtAnyStepStoresNothing(t *testing.T) {
	dir := save(t, "a.csv", cashOf("A", 1), "b.csv", cashOf("B", 1), "c.csv", cashOf("C", 1))
	w := testkit.Warehouse(t)
	for stop := range 6 {
		ctx, cancel := context.WithCancel(t.Context())
		step := 0
		_, err := etl.Load(ctx, w, []etl.Source{{Path: dir}}, func(string) {
			if step++; step > stop {
				cancel()
			}
		})
		if cancel(); !errors.Is(err, context.Canceled) {
			t.Errorf("step %d: %v", stop, err)
		}
		wantRows(t, w, "SELECT count(*) FROM loads", "0")
	}
}

func TestAFileThatChangesWhileItIsLoadedIsRefused(t *testing.T) {
	path := filepath.Join(save(t, "a.csv", cashOf("A", 1)), "a.csv")
	_, err := etl.Load(t.Context(), testkit.Warehouse(t), []etl.Source{{Path: path}}, func(step string) {
		if strings.HasPrefix(step, "Loading") {
			testkit.Must(t, os.WriteFile(path, []byte(cashOf("A", 2)), 0o666))
		}
	})
	wantFault(t, err, "changed while it was being read")
}

// The sums are those of pandas: read_csv(file, index_col=0).sum().sum(), scaled.
func TestRealPlainFiles(t *testing.T) {
	w := testkit.Warehouse(t)
	for _, c := range []struct {
		file       string
		options    etl.Options
		count, sum float64
	}{
		{"us-banks/total-assets.csv", etl.Options{Item: "total_assets", Scale: 1e6}, 1460, 1158221590.73e6},
		{"us-banks/t-bill.csv", etl.Options{Item: "risk_free_rate"}, 4689, 60.9568},
		{"chile/policy-rate.csv", etl.Options{Item: "repo_rate", Scale: 0.01}, 6609, 27451.25e-2},
		{"benchmarks/weekly-demand-deposits.csv", etl.Options{Item: "demand_deposits"}, 2414, 1299624.9},
	} {
		loadPath(t, w, testkit.Shared(t, "data", c.file), c.options)
		count := testkit.Number(t, w, "SELECT count(*) FROM statements WHERE item = ?", c.options.Item)
		sum := testkit.Number(t, w, "SELECT sum(value) FROM statements WHERE item = ?", c.options.Item)
		if count != c.count || !testkit.Near(sum, c.sum, 1e-12) {
			t.Errorf("%s has %v figures that add to %v; want %v and %v", c.file, count, sum, c.count, c.sum)
		}
	}
}
