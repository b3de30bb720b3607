package store_test

import (
	"bytes"
	"os"
	"path/filepath"
	"testing"

	"atalaya/internal/catalog"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
	"atalaya/store"
)

func readFile(t *testing.T, path string) []byte {
	t.Helper()
	content, err := os.ReadFile(path)
	testkit.Must(t, err)
	return content
}

func TestWhatIsNotAWarehouseIsRefusedUntouched(t *testing.T) {
	sound := fullWarehouse(t)
	withSQL := func(statement string) []byte {
		path := tamper.Copy(t, sound)
		db := tamper.Connect(t, path)
		db.MustExec(statement)
		testkit.Must(t, db.Close())
		return readFile(t, path)
	}
	whole := readFile(t, sound)
	for name, c := range map[string]struct {
		content []byte
		want    string
	}{
		"text":               {[]byte("entity,date\n"), "is not an Atalaya warehouse"},
		"another program's":  {withSQL("PRAGMA application_id = 0"), "is not an Atalaya warehouse"},
		"a later format":     {withSQL("PRAGMA user_version = 99"), "has format 99"},
		"cut in the header":  {whole[:50], "damaged or incomplete"},
		"cut between pages":  {whole[:len(whole)-4096], "damaged or incomplete"},
		"cut within a page":  {whole[:len(whole)-1], "damaged or incomplete"},
		"a scrambled schema": {append(append(bytes.Clone(whole[:100]), bytes.Repeat([]byte{0xA5}, 3996)...), whole[4096:]...), "damaged or incomplete"},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "x.db")
			testkit.Must(t, os.WriteFile(path, c.content, 0o644))
			_, err := store.Open(t.Context(), path)
			wantError(t, err, c.want)
			_, err = store.Create(t.Context(), path)
			wantError(t, err, c.want)
			if !bytes.Equal(readFile(t, path), c.content) {
				t.Error("the file was changed")
			}
			tamper.Alone(t, path)
		})
	}
}

func TestOnlyALoadLeavesAWarehouse(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "atalaya.db")
	_, err := store.Open(t.Context(), path)
	wantError(t, err, "there is no warehouse")
	_, err = store.OpenForWriting(t.Context(), path)
	wantError(t, err, "there is no warehouse")
	_, err = store.Create(t.Context(), dir)
	wantError(t, err, "is not a file")
	_, err = store.Create(t.Context(), filepath.Join(dir, "absent", "atalaya.db"))
	wantError(t, err, "the folder does not exist")
	w, err := store.Create(t.Context(), path)
	testkit.Must(t, err)
	testkit.Must(t, w.Close())
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		t.Errorf("%s was left behind", entries[0].Name())
	}
}

func TestAPathMayHoldTheSignsOfAURL(t *testing.T) {
	path := filepath.Join(t.TempDir(), "año 100% #1 &mode=ro.db")
	w, err := store.Create(t.Context(), path)
	testkit.Must(t, err)
	new(testkit.Load).Put("A", "2024-12-31", testkit.Items{catalog.Cash: 1}).Into(t, w)
	testkit.Must(t, w.Close())
	wantRows(t, openForTest(t, path), "SELECT value FROM statements", "1")
}

func TestALinkLeadsToTheSameWarehouseAndItsLog(t *testing.T) {
	w := testkit.Warehouse(t)
	addFullLoad(t, w)
	link := filepath.Join(t.TempDir(), "link.db")
	if err := os.Symlink(w.Path(), link); err != nil {
		t.Skip("no links here:", err)
	}
	wantRows(t, openForTest(t, link), "SELECT count(*) FROM loads", "1")
}

func TestReadingChangesNothingAndLeavesOneFile(t *testing.T) {
	path := fullWarehouse(t)
	before := readFile(t, path)
	w := openForTest(t, path)
	wantRows(t, w, "SELECT count(*) FROM loads", "2")
	wantError(t, w.Retract(t.Context(), "", 1), "reading only")
	testkit.Must(t, w.Close())
	tamper.Alone(t, path)
	if !bytes.Equal(readFile(t, path), before) {
		t.Error("the file was changed")
	}
}

func TestTheSchemaRefusesEveryChange(t *testing.T) {
	db := tamper.Connect(t, fullWarehouse(t))
	var tables []struct{ Name, First string }
	testkit.Must(t, db.Select(&tables, `
		SELECT t.name, (SELECT name FROM pragma_table_info(t.name) LIMIT 1) AS first
		FROM sqlite_schema t WHERE type = 'table' AND name <> 'directory'`))
	statements := []string{
		"INSERT INTO figures (load, subject, date, filing, basis, whole, present, cash, origins) VALUES (1, 1, '2025-01-31', '', 'ytd', 0, 8192, 1, '[]')",
		"REPLACE INTO figures (id, load, subject, date, filing, basis, whole, present, origins) VALUES (1, 9, 1, '', '', '', 0, 0, '')",
		"INSERT INTO aliases VALUES (1, 2, 1)",
		"INSERT INTO sources SELECT sha256, 1, zlib FROM sources",
		"INSERT INTO run_loads VALUES (1, 2)",
		"INSERT INTO run_values (run, block, entity, date, present, v0) VALUES (1, 1, 'X', '2024-12-31', 1, 5)",
		"REPLACE INTO run_log SELECT 7, label, period, until, as_of, seed, settings, program, created_at FROM run_log",
	}
	for _, table := range tables {
		statements = append(statements,
			"UPDATE "+table.Name+" SET "+table.First+" = "+table.First,
			"DELETE FROM "+table.Name,
			"INSERT OR REPLACE INTO "+table.Name+" SELECT * FROM "+table.Name)
	}
	for _, statement := range statements {
		t.Run(statement, func(t *testing.T) {
			_, err := db.Exec(statement)
			wantError(t, err, "never change")
		})
	}
}
