package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"atalaya/internal/testkit"
)

// TestDemo makes the demo once, for all that is tried on it.
func TestDemo(t *testing.T) {
	t.Parallel()
	home := folder{t, t.TempDir()}
	testkit.Must(t, os.WriteFile(filepath.Join(home.dir, "atalaya.toml"), []byte("the user's own, and not even TOML"), 0o666))
	cmd := home.command("demo", "mi año")
	cmd.Env = append(cmd.Env, "ATALAYA_DB=own.db")
	output, err := cmd.CombinedOutput()
	if err != nil || !strings.Contains(string(output), "synthetic") || strings.Contains(string(output), "Skipped") {
		t.Fatalf("%v\n%s", err, output)
	}
	original := folder{t, filepath.Join(home.dir, "mi año")}
	if entries, _ := os.ReadDir(home.dir); len(entries) != 2 || !strings.HasPrefix(original.read("bulletin.pdf"), "%PDF") {
		t.Errorf("the demo left %v", entries)
	}

	_, suggestions, _ := strings.Cut(string(output), "try:\n")
	if strings.Count(suggestions, "  atalaya ") != 3 {
		t.Errorf("the suggestions are\n%s", suggestions)
	}
	(&reader{home}).follow("sh", suggestions)

	t.Run("again", func(t *testing.T) { testDemoAgain(original.copyFor(t)) })
	t.Run("manual", func(t *testing.T) { testManual(t, original) })
}

func testDemoAgain(f folder) {
	f.t.Parallel()
	english := f.read("bulletin.pdf")
	if code, output := f.call("", "demo", ".", "--lang", "es"); code != 0 || strings.Contains(output, "Kept") || f.read("bulletin.pdf") == english {
		f.t.Errorf("exit %d\n%s", code, output)
	}
	if _, output := f.call("", "sql", "--format=csv", "SELECT count(*) - count(DISTINCT file) AS twice FROM loads"); output != "twice\n0\n" {
		f.t.Errorf("files loaded %s", output)
	}
	testkit.Must(f.t, os.WriteFile(filepath.Join(f.dir, "own.csv"), []byte("entity,date,equity\nA,2024,1\n"), 0o666))
	f.call("", "load", "own.csv")
	if code, output := f.call("", "demo", "."); code != 1 || !strings.Contains(output, "holds own.csv") {
		f.t.Errorf("on a warehouse with a user's figures: exit %d\n%s", code, output)
	}
	for _, flag := range []string{"--db=own.db", "--lang=fr"} {
		if code, _ := f.call("", "demo", "new", flag); code != 2 {
			f.t.Errorf("%s: exit %d", flag, code)
		}
	}
}

func (f folder) copyFor(t *testing.T) folder {
	copied := folder{t, t.TempDir()}
	testkit.Must(t, os.CopyFS(copied.dir, os.DirFS(f.dir)))
	return copied
}
