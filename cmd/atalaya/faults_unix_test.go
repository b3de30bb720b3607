//go:build unix

package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
	"atalaya/store"
)

var kills = flag.Int("kills", 1, "the number of moments, spread over a step, at which it is killed")

// killAtManyMoments does a step once whole, and then again and again from the
// same start, killing it at moments by the clock and as its commit goes to disk.
func killAtManyMoments(s site, restore func(), check func(whole string), step ...string) {
	start := time.Now()
	s.do(step...)
	took, whole := time.Since(start), s.census()
	moments := []func() bool{s.sized("atalaya.db-wal", 1), s.sized("atalaya.db-wal", 100_000)}
	for i := range *kills {
		moments = append(moments, func() bool { return time.Since(start) > took*time.Duration(i+1)/time.Duration(*kills+1) })
	}
	for _, moment := range moments {
		restore()
		start = time.Now()
		p := s.start(step...)
		p.until(moment)
		p.kill()
		check(whole)
	}
	restore()
	s.do(step...)
}

func TestAKilledLoadOrRunIsAllOrNothing(t *testing.T) {
	s := newSite(t)
	s.do("load", "small.csv")
	for _, step := range [][]string{{"load", "large.csv"}, {"run", "--only", "ratios"}} {
		none, before := s.census(), s.read("atalaya.db")
		killAtManyMoments(s, func() { s.write("atalaya.db", before) }, func(whole string) { s.wantCensus(none, whole) }, step...)
	}
}

func TestAKillWhileTheWarehouseIsCreatedDoesNotStopTheNextLoad(t *testing.T) {
	s := newSite(t)
	s.do("load", "small.csv")
	whole := s.census()
	for _, moment := range []func() bool{s.sized("atalaya.db-journal", 1), s.sized("atalaya.db", 1)} {
		testkit.Must(t, os.Remove(s.path("atalaya.db")))
		p := s.start("load", "small.csv")
		p.until(moment)
		p.kill()
		reader := s.start("sql", "SELECT count(*) FROM loads")
		if <-reader.done; !reader.ProcessState.Success() {
			s.want(reader, 1, `run "atalaya load" first`)
		}
		s.do("load", "small.csv")
		s.wantCensus(whole)
	}
}

func TestCtrlCStoresNothing(t *testing.T) {
	s := newSite(t)
	s.do("load", "small.csv")
	before := s.census()
	s.write("huge.csv", syntheticBanks("H", 300, 100))
	p := s.start("load", "huge.csv")
	p.until(s.sized("atalaya.db-wal", 0))
	testkit.Must(t, p.Process.Signal(os.Interrupt))
	s.want(p, 1, "interrupted")
	tamper.Alone(t, s.path("atalaya.db"))
	s.wantCensus(before)
}

func TestAFullDiskLosesNothing(t *testing.T) {
	s := newSite(t)
	s.do("load", "small.csv")
	// A limit on the size of files, in blocks of 512 bytes, stands in for the disk's.
	cramped := func(blocks int, command string) *process {
		return s.startCommand(exec.Command("sh", "-c", fmt.Sprintf("ulimit -f %d; exec atalaya %s", blocks, command)))
	}
	for _, step := range []string{"load large.csv", "run --only ratios"} {
		before := s.census()
		// The first limit stops the log. The second leaves room for the log, and none for the file to take it in.
		for _, blocks := range []int{200, len(s.read("atalaya.db"))/512 + 200} {
			s.want(cramped(blocks, step), 1, "space")
			s.wantCensus(before)
		}
		s.do(strings.Fields(step)...)
	}
	s.do("run", "--only", "ratios", "--period", "2020-01")
	for name, command := range map[string]string{"last.pdf": "report", "last.zip": "archive"} {
		s.write(name, []byte("last quarter's"))
		s.want(cramped(70, command+" -o "+name), 1, "cannot write "+name)
		if left, _ := filepath.Glob(s.path(".atalaya-*")); len(left) > 0 || string(s.read(name)) != "last quarter's" {
			t.Errorf("%s damaged the old file, or left %v", command, left)
		}
	}
}

func TestTwoLoadsAtOnceBothSucceed(t *testing.T) {
	s := newSite(t)
	// They race to create the warehouse too, and two of them bring the same file.
	for _, p := range []*process{s.start("load", "large.csv"), s.start("load", "small.csv"), s.start("load", "small.csv")} {
		s.want(p, 0, "")
	}
	s.census()
	s.want(s.start("sql", "--format", "csv", "SELECT count(*), sum(figures) FROM loads"), 0, "2,7236")
}

func TestDuringALoadAReaderWorksAndAWriterWaits(t *testing.T) {
	s := newSite(t)
	s.do("load", "small.csv")
	s.do("run", "--only", "ratios")
	w, err := store.OpenForWriting(t.Context(), s.path("atalaya.db"))
	testkit.Must(t, err)
	var patient *process
	testkit.Must(t, w.Internal().Append(t.Context(), func(a record.Appender) error {
		_, err := a.Add(t.Context(), record.Load{Vintage: "2025-01-01"}, record.Source{}, &record.Batch{})
		patient = s.start("load", "large.csv")
		impatient := s.start("retract", "1")
		s.want(s.start("sql", "--format", "csv", "SELECT count(*) AS loads FROM loads"), 0, "loads\n1\n")
		s.want(s.start("verify"), 0, "IDENTICAL")
		err = errors.Join(err, impatient.Process.Signal(os.Interrupt))
		s.want(impatient, 1, "interrupted")
		return err
	}))
	testkit.Must(t, w.Close())
	s.want(patient, 0, "load 3")
	s.census()
}

func TestAReadOnlyWarehouseCanBeRead(t *testing.T) {
	s := newSite(t)
	s.do("load", "small.csv")
	s.do("run", "--only", "ratios")
	before, out := s.read("atalaya.db"), t.TempDir()
	program, user := "atalaya", &syscall.SysProcAttr{}
	if os.Geteuid() == 0 {
		// Permissions do not bind root, so the program runs as nobody, from a copy that nobody can reach.
		const nobody = 65534
		found, err := exec.LookPath(program)
		testkit.Must(t, err)
		program, user.Credential = tamper.Copy(t, found), &syscall.Credential{Uid: nobody, Gid: nobody}
		testkit.Must(t, errors.Join(os.Chmod(program, 0o755), os.Chmod(filepath.Dir(s.dir), 0o755), os.Chmod(out, 0o777)))
	}
	command := func(args ...string) *exec.Cmd {
		cmd := exec.Command(program, args...)
		cmd.SysProcAttr, cmd.Env = user, append(os.Environ(), "TMPDIR="+out, "GOCOVERDIR="+out)
		return cmd
	}
	if err := command("--version").Run(); err != nil {
		t.Skip("the program cannot be run as another user here:", err)
	}
	t.Cleanup(func() { _ = os.Chmod(s.dir, 0o755) })
	for _, modes := range [][2]os.FileMode{{0o444, 0o777}, {0o666, 0o555}} {
		testkit.Must(t, errors.Join(os.Chmod(s.path("atalaya.db"), modes[0]), os.Chmod(s.dir, modes[1])))
		s.want(s.startCommand(command("sql", "SELECT entity FROM entities")), 0, "S1")
		s.want(s.startCommand(command("verify")), 0, "IDENTICAL")
		s.want(s.startCommand(command("load", "large.csv")), 1, "read-only")
		tamper.Alone(t, s.path("atalaya.db"))
	}
	s.want(s.startCommand(command("explain", "npl_ratio", "S0", "2020-01")), 0, "small.csv, cell F2")
	s.want(s.startCommand(command("report", "-o", filepath.Join(out, "bulletin.pdf"))), 0, "Wrote")
	if !bytes.Equal(s.read("atalaya.db"), before) {
		t.Error("the file was changed")
	}
}

func TestADamagedWarehouseGetsAClearError(t *testing.T) {
	s := newSite(t)
	s.do("load", "small.csv")
	s.do("run", "--only", "ratios")
	whole := s.read("atalaya.db")
	db := tamper.Connect(t, s.path("atalaya.db"))
	var figures int
	testkit.Must(t, db.Get(&figures, "SELECT (rootpage - 1) * page_size FROM sqlite_schema, pragma_page_size WHERE name = 'figures'"))
	testkit.Must(t, db.Close())
	scrambled := bytes.Clone(whole)
	copy(scrambled[figures:], "scrambled by a failing disk")
	for _, c := range []struct {
		content  []byte
		commands [][]string
	}{
		{whole[:len(whole)/2], [][]string{{"verify"}}},
		{scrambled, [][]string{{"sql", "SELECT * FROM statements"}, {"run"}, {"verify"}, {"load", "large.csv"}}},
	} {
		s.write("atalaya.db", c.content)
		for _, command := range c.commands {
			s.want(s.start(command...), 1, "atalaya.db is damaged or incomplete; restore it from a copy")
		}
		if !bytes.Equal(s.read("atalaya.db"), c.content) {
			t.Error("the damaged file was changed")
		}
	}
}
