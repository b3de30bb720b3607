package main

import (
	"bufio"
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// folder is a working folder in which tests call the program.
type folder struct {
	t   *testing.T
	dir string
}

func (f folder) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(f.t.Context(), "atalaya", args...)
	cmd.Dir, cmd.Env = f.dir, append(os.Environ(), "ATALAYA_DB=")
	return cmd
}

// call returns the exit code, and standard output followed by standard error.
func (f folder) call(stdin string, args ...string) (int, string) {
	f.t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := f.command(args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(stdin), &stdout, &stderr
	if err := cmd.Run(); err != nil {
		if _, exited := errors.AsType[*exec.ExitError](err); !exited {
			f.t.Fatal(err)
		}
	}
	return cmd.ProcessState.ExitCode(), stdout.String() + stderr.String()
}

func (f folder) read(name string) string {
	f.t.Helper()
	content, err := os.ReadFile(filepath.Join(f.dir, name))
	testkit.Must(f.t, err)
	return string(content)
}

func (f folder) wantOnlyTheWarehouse() {
	f.t.Helper()
	if entries, _ := os.ReadDir(f.dir); len(entries) != 1 {
		f.t.Errorf("the folder holds %v", entries)
	}
}

func twoBanks(t *testing.T) folder {
	f := folder{t, t.TempDir()}
	w, err := store.Create(t.Context(), filepath.Join(f.dir, "atalaya.db"))
	testkit.Must(t, err)
	new(testkit.Load).
		Put("001", "2024-12-31", testkit.Items{catalog.TotalAssets: 52e12, catalog.NetIncome: -1.0 / 3}).
		Put("50177", "2024-12-31", testkit.Items{catalog.TotalAssets: 900}).
		Declare("001", record.Facts{Name: "=Ñandú"}).Into(t, w)
	testkit.Must(t, w.Close())
	return f
}

func TestSQL(t *testing.T) {
	t.Parallel()
	f := twoBanks(t)
	const assets = "SELECT entity FROM statements WHERE item = 'total_assets' AND "
	for _, c := range []struct {
		stdin string
		args  []string
		code  int
		want  string
	}{
		{"", []string{"SELECT total_assets FROM bank_statements"}, 0, "52000000000000\n           900\n"},
		{"", []string{"--format=csv", "SELECT name, net_income FROM entities JOIN bank_statements USING (entity)"}, 0, "'=Ñandú,-0.3333333333333333\n50177,\n"},
		{"", []string{"--format=json", assets + "entity = :b", "-p", "b=001"}, 0, `[{"entity":"001"}]`},
		{"", []string{"--format=json", assets + "entity = :b", "-p", "b=50177"}, 0, `[{"entity":"50177"}]`},
		{"", []string{"--format=json", assets + "value > $least", "-p", "least=1e3"}, 0, `[{"entity":"001"}]`},
		{"", []string{"--format=json", assets + "false"}, 0, "[]\n"},
		{"\xff\xfeS\x00E\x00L\x00E\x00C\x00T\x00 \x007\x00\r\x00\n\x00", []string{"--format=csv"}, 0, "7\n7\n"},
		{"\ufeffSELECT 1 AS a; -- one\nSELECT ';' AS b; -- two", nil, 0, "a\n-\n1\n\nb\n-\n;\n"},
		{"", []string{"--format=csv", "SELECT 1; SELECT 2"}, 1, "there are 2 statements"},
		{"", []string{"SELECT * FROM statments"}, 1, "did you mean statements?"},
		{"", []string{"SELECT * FROM xyz"}, 1, "the views are entities, "},
		{"", []string{"SELECT e.nmae FROM entities e"}, 1, "did you mean name?"},
		{"", []string{"SELECT colour FROM events"}, 1, "events has entity, date, event"},
		{"", []string{"SELECT npl FROM statements"}, 1, "WHERE item = 'npl'"},
		{"", []string{".tables"}, 1, "a command of the sqlite3 shell"},
		{"", []string{"SELECT 1", "-o", "./atalaya.db"}, 1, "is the warehouse"},
		{"", []string{"SELECT 1", "--db", "other.db"}, 1, "there is no warehouse"},
		{"", []string{"SELECT :bank"}, 2, "pass -p bank=VALUE"},
		{"", []string{"SELECT ?"}, 2, "has no name"},
		{"", []string{"SELECT 1", "-p", "bank"}, 2, "write it as name=value"},
		{"", []string{"SELECT 1", "--format=cvs"}, 2, "did you mean csv?"},
		{"", []string{"SELECT", "1"}, 2, "in double quotes"},
		{"-- nothing", nil, 2, "there is no query"},
	} {
		if code, output := f.call(c.stdin, append([]string{"sql"}, c.args...)...); code != c.code || !strings.Contains(output, c.want) {
			t.Errorf("sql %q: exit %d with\n%s\nwant exit %d with\n%s", c.args, code, output, c.code, c.want)
		}
	}
	f.wantOnlyTheWarehouse()
}

func TestSQLKeepsTheOldOutputIfTheQueryFailsMidway(t *testing.T) {
	t.Parallel()
	f := twoBanks(t)
	f.call("", "sql", "SELECT 1 AS a, 2 AS b", "-o", "out.CSV")
	code, _ := f.call("", "sql", `SELECT json(value) FROM json_each('["1", "{"]')`, "-o", "out.CSV")
	if got := f.read("out.CSV"); code != 1 || got != "a,b\n1,2\n" {
		t.Errorf("exit %d, and the file holds %q", code, got)
	}
}

func TestSQLChangesAndWritesNothing(t *testing.T) {
	t.Parallel()
	f := twoBanks(t)
	before := f.read("atalaya.db")
	for _, statement := range []string{
		"ATTACH 'other.db' AS other", "ATTACH 'file:atalaya.db?mode=rw' AS again; DELETE FROM again.directory",
		"VACUUM", "VACUUM INTO 'copy.db'", "SELECT 1; VACUUM INTO 'copy.db'", "/* */ vacuum main into 'co' || 'py.db'",
		"PRAGMA user_version = 9", "PRAGMA user_version(9)", "PRAGMA journal_mode = DELETE", "PRAGMA query_only = 0",
		"PRAGMA writable_schema = 1", "PRAGMA wal_checkpoint", "PRAGMA optimize", "SELECT * FROM pragma_optimize",
		"CREATE TEMP TABLE t AS SELECT 1", "CREATE TEMP VIEW v AS SELECT 1", "CREATE TABLE t (a)", "DROP VIEW entities",
		"WITH x AS (SELECT 1) DELETE FROM directory RETURNING *", "UPDATE directory SET name = ''",
		"BEGIN IMMEDIATE", "ANALYZE", "REINDEX", "SELECT load_extension('x')", "UPDATE sqlite_dbpage SET data = zeroblob(4096)",
	} {
		if code, output := f.call("", "sql", statement); code != 1 {
			t.Errorf("%s: exit %d with %s", statement, code, output)
		}
	}
	f.wantOnlyTheWarehouse()
	if f.read("atalaya.db") != before {
		t.Error("the warehouse changed")
	}
}

func TestSQLStreamsAndStopsQuietlyWithItsReader(t *testing.T) {
	t.Parallel()
	f := twoBanks(t)
	for _, format := range []string{"table", "csv", "json"} {
		var stderr bytes.Buffer
		cmd := f.command("sql", "--format", format, "WITH RECURSIVE endless(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM endless) SELECT n FROM endless")
		cmd.Stderr = &stderr
		pipe, err := cmd.StdoutPipe()
		testkit.Must(t, err)
		testkit.Must(t, cmd.Start())
		_, err = bufio.NewReader(pipe).ReadString('\n')
		if err := errors.Join(err, pipe.Close(), cmd.Wait()); err != nil || stderr.Len() > 0 {
			t.Errorf("%s: %v %s", format, err, &stderr)
		}
	}
	f.wantOnlyTheWarehouse()
}
