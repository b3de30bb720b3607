package store_test

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
	"atalaya/store"
)

// Two made-up later formats. The first rebuilds a table, and the second depends on the first.
const (
	toSecondFormat = `
		CREATE TABLE moved AS SELECT * FROM figures;
		DELETE FROM figures;
		INSERT INTO figures SELECT * FROM moved;
		ALTER TABLE moved RENAME TO added;`
	toThirdFormat = `ALTER TABLE added ADD COLUMN later REAL;`
)

func formatOf(t *testing.T, path string) (format int) {
	t.Helper()
	db := tamper.Connect(t, path)
	testkit.Must(t, db.Get(&format, "PRAGMA user_version"))
	testkit.Must(t, db.Close())
	return format
}

func wantUpgraded(t *testing.T, w *store.Warehouse) {
	t.Helper()
	wantRows(t, w, "SELECT count(*), count(later) FROM added", "3|0")
	found, err := w.Internal().Inspect(t.Context())
	testkit.Must(t, err)
	if len(found.Schema)+len(found.Items) > 0 || !sealsHold(t, w) {
		t.Errorf("a seal is broken, or the schema lacks %v", found)
	}
}

func TestAWriterUpgradesInOrderAndKeepsUsersViews(t *testing.T) {
	path := fullWarehouse(t)
	db := tamper.Connect(t, path)
	db.MustExec("CREATE VIEW mine AS SELECT value FROM statements WHERE item = 'total_assets'")
	testkit.Must(t, db.Close())
	before := formatOf(t, path)
	restore := store.SetMigrations(toSecondFormat, toThirdFormat)
	w, err := store.OpenForWriting(t.Context(), path)
	restore()
	testkit.Must(t, err)
	wantUpgraded(t, w)
	wantRows(t, w, "SELECT * FROM mine", "100")
	testkit.Must(t, w.Close())
	_, err = store.Open(t.Context(), path)
	wantError(t, err, fmt.Sprint("has format ", before+2))
}

func TestAReaderLeavesAnEarlierFormatAsItIs(t *testing.T) {
	path, temporary := fullWarehouse(t), t.TempDir()
	before := readFile(t, path)
	t.Setenv("TMPDIR", temporary)
	defer store.SetMigrations(toSecondFormat, toThirdFormat)()
	w := openForTest(t, path)
	wantUpgraded(t, w)
	testkit.Must(t, w.Close())
	tamper.Alone(t, path)
	if left, _ := os.ReadDir(temporary); len(left) > 0 || !bytes.Equal(readFile(t, path), before) {
		t.Error("the file was changed, or its copy was left behind")
	}
}

func TestAFailedMigrationChangesNothing(t *testing.T) {
	path := fullWarehouse(t)
	before := readFile(t, path)
	defer store.SetMigrations(toSecondFormat, "DROP TABLE nonsense")()
	_, err := store.OpenForWriting(t.Context(), path)
	wantError(t, err, "left it as it was")
	if !bytes.Equal(readFile(t, path), before) {
		t.Error("the file was changed")
	}
}

// The program has no migration yet, so the one that is killed is this test's binary, with made-up ones.
func TestAKilledMigrationIsAllOrNothing(t *testing.T) {
	const variable = "ATALAYA_TEST_MIGRATE"
	const ballast = "CREATE TABLE ballast AS WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 1000) SELECT zeroblob(4000) FROM n"
	if path := os.Getenv(variable); path != "" {
		store.SetMigrations(toSecondFormat, ballast, toThirdFormat)
		w, err := store.OpenForWriting(t.Context(), path)
		testkit.Must(t, err)
		testkit.Must(t, w.Close())
		return
	}
	original := fullWarehouse(t)
	before := formatOf(t, original)
	migrate := func(limit time.Duration) (string, error) {
		path := tamper.Copy(t, original)
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		defer cancel()
		child := exec.CommandContext(ctx, os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), variable+"="+path)
		return path, child.Run()
	}
	start := time.Now()
	_, err := migrate(time.Minute)
	testkit.Must(t, err)
	whole := time.Since(start)
	for moment := range time.Duration(8) {
		path, _ := migrate(whole * (moment + 2) / 8)
		tamper.Sound(t, path)
		restore := func() {}
		if formatOf(t, path) != before {
			restore = store.SetMigrations(toSecondFormat, ballast, toThirdFormat)
		}
		w := openForTest(t, path)
		restore()
		wantRows(t, w, "SELECT count(*) FROM sqlite_schema WHERE name IN ('added', 'ballast')", map[bool]string{true: "0", false: "2"}[formatOf(t, path) == before])
		if !sealsHold(t, w) {
			t.Error("a seal is broken")
		}
	}
}
