package etl_test

import (
	"path/filepath"
	"strings"
	"testing"

	"atalaya/etl"
	"atalaya/internal/testkit"
)

func TestAFolderDoesNotUndoTheOptionsOfItsFiles(t *testing.T) {
	dir := save(t, "a.csv", cashOf("A", 1), "b.csv", cashOf("B", 2), "market-cap.csv", "date,A\n2024,3\n")
	a, matrix := filepath.Join(dir, "a.csv"), filepath.Join(dir, "market-cap.csv")
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{{Path: dir}}, nil)
	wantFault(t, err, "such as --item market_cap", "First load such a file by itself")
	_, err = etl.Load(t.Context(), w, []etl.Source{{Path: dir, Options: etl.Options{Item: "share_price"}}}, nil)
	wantFault(t, err, "the file is named for another")

	loadPath(t, w, a, etl.Options{Scale: 1000})
	_, err = etl.Load(t.Context(), w, []etl.Source{{Path: dir}, {Path: matrix, Options: etl.Options{Item: "market_cap"}}}, nil)
	testkit.Must(t, err)
	wantText(t, loadPath(t, w, dir, etl.Options{}).Summary(), "a.csv (already loaded with --scale 1000; load 1)", "Nothing new")
	wantRows(t, w, "SELECT entity, item, value FROM statements ORDER BY 1, 2", "A|cash|1000", "A|market_cap|3", "B|cash|2")

	wantText(t, loadPath(t, w, a, etl.Options{}).Summary(), "Loaded", "loaded before, with --scale 1000")
	wantText(t, loadPath(t, w, a, etl.Options{Scale: 1000}).Summary(), "It is also load 4, read without options")
}

func TestANewVintageOfAFolderLeavesItsOldFilesAlone(t *testing.T) {
	w := testkit.Warehouse(t)
	loadPath(t, w, save(t, "z.csv", cashOf("A", 1)), etl.Options{Vintage: "2025-01-31"})
	loadPath(t, w, save(t, "z.csv", cashOf("A", 1), "restated.csv", cashOf("A", 2)), etl.Options{Vintage: "2025-04-30"})
	wantRows(t, w, "SELECT old_value, new_value, vintage FROM revisions", "1|2|2025-04-30")
}

func TestAWarehouseTakesTheBanksOfOneSupervisor(t *testing.T) {
	dir := save(t, "b1202412001.txt", "001\tSYNTHETIC BANK\n100000000\t5\t0\t0\t0\n200000000\t4\t0\t0\t0\n300000000\t1\t0\t0\t0\n",
		"brazil.csv", "DATA_BASE;DOCUMENTO;COD_CONGL;CONTA;NOME CONTA;SALDO\n200812;4040;C0000001;10000007;ATIVO;5\n"+
			"200812;4040;C0000001;40000008;PASSIVO;4\n200812;4040;C0000001;60000002;PL;1\n")
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{{Path: dir}}, nil)
	wantFault(t, err, "brazil.csv has the banks of one country", "b1202412001.txt those of another", "--db br-bcb.db")
	loadPath(t, w, filepath.Join(dir, "brazil.csv"), etl.Options{})
	_, err = etl.Load(t.Context(), w, []etl.Source{{Path: dir}}, nil)
	wantFault(t, err, "the warehouse those of another (br-bcb)")
	testkit.Must(t, w.Retract(t.Context(), "", 1))
	loadPath(t, w, filepath.Join(dir, "b1202412001.txt"), etl.Options{})
}

func TestTheScaleOfOneItemLeavesAProfilesMoneyAlone(t *testing.T) {
	dir := save(t, "a.csv", "who,when,caja\nA,2024,5\n", "p.toml", "[[table]]\nlayout='wide'\nentity='who'\ndate='when'\n[table.items]\ncash='[caja]'\n")
	w := testkit.Warehouse(t)
	report := loadPath(t, w, dir, etl.Options{Profile: filepath.Join(dir, "p.toml"), Item: "repo_rate", Scale: 0.01})
	wantText(t, report.Summary(), "--scale does not apply")
	wantRows(t, w, "SELECT value FROM statements", "5")
}

func TestACodeThatMayBeMisspeltIsNoticed(t *testing.T) {
	w := testkit.Warehouse(t)
	if notices := loadPath(t, w, save(t, "a.csv", cashOf("001", 1)+"Banco Sur S.A.,2024,1\n"), etl.Options{}).Files[0].Notices; notices != nil {
		t.Errorf("the first load has %q", notices)
	}
	for code, notice := range map[string]string{
		"1": `"1" is not "001"`, "Banco Sur SA 1/": `is not "Banco Sur S.A."`, "Banco Sul": `New to the warehouse: "Banco Sul"`,
	} {
		wantText(t, loadPath(t, w, save(t, "a.csv", cashOf(code, 2)), etl.Options{}).Summary(), notice)
	}
	if notices := loadPath(t, w, save(t, "a.csv", "entity,alias\n001,01\n", "b.csv", cashOf("01", 3)), etl.Options{}).Summary(); strings.Contains(notices, "entities table that") {
		t.Error(notices)
	}
}

func TestALateKindAndARetractedFileThatComesBackAreNoticed(t *testing.T) {
	w, dir := testkit.Warehouse(t), save(t, "a.csv", cashOf("A", 1))
	loadPath(t, w, dir, etl.Options{})
	wantText(t, loadPath(t, w, save(t, "b.csv", cashOf("A", 2)), etl.Options{Kind: "firm"}).Summary(), `"A", for one, stays a bank`)
	testkit.Must(t, w.Retract(t.Context(), "", 1))
	wantText(t, loadPath(t, w, dir, etl.Options{}).Summary(), "in force again")
}
