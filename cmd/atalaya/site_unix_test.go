//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"atalaya/internal/calendar"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
)

// site is a folder in which a test runs the real program and makes things go wrong.
type site struct {
	t   *testing.T
	dir string
}

// newSite has two synthetic files: small.csv, and large.csv, which takes a moment to load.
func newSite(t *testing.T) site {
	s := site{t, t.TempDir()}
	s.write("small.csv", syntheticBanks("S", 2, 3))
	s.write("large.csv", syntheticBanks("L", 30, 40))
	return s
}

func syntheticBanks(prefix string, banks, months int) []byte {
	text := []byte("entity,date,total_assets,equity,gross_loans,npl,cash,deposits\n")
	for i := range banks * months {
		text = fmt.Appendf(text, "%s%d,%s,%d,%d,%d,%d,%d,%d\n", prefix, i/months, calendar.EndOfMonth(2020, 1+i%months), 9000+i, 800+i%97, 5000+i, 90+i%53, 700+i%31, 7000+i)
	}
	return text
}

func (s site) path(name string) string { return filepath.Join(s.dir, name) }

func (s site) write(name string, content []byte) {
	s.t.Helper()
	testkit.Must(s.t, os.WriteFile(s.path(name), content, 0o644))
}

func (s site) read(name string) []byte {
	s.t.Helper()
	content, err := os.ReadFile(s.path(name))
	testkit.Must(s.t, err)
	return content
}

// process is the program under way.
type process struct {
	*exec.Cmd
	output bytes.Buffer
	done   chan struct{}
}

func (s site) start(args ...string) *process { return s.startCommand(exec.Command("atalaya", args...)) }

func (s site) startCommand(cmd *exec.Cmd) *process {
	s.t.Helper()
	p := &process{Cmd: cmd, done: make(chan struct{})}
	p.Dir, p.Stdout, p.Stderr = s.dir, &p.output, &p.output
	p.Env = append(p.Environ(), "ATALAYA_DB=")
	testkit.Must(s.t, p.Start())
	go func() {
		_ = p.Wait()
		close(p.done)
	}()
	s.t.Cleanup(p.kill)
	return p
}

func (p *process) kill() {
	_ = p.Process.Kill()
	<-p.done
}

// until waits for a condition, or for the process to end.
func (p *process) until(condition func() bool) {
	for !condition() {
		select {
		case <-p.done:
			return
		case <-time.After(time.Millisecond):
		}
	}
}

// want waits for the process, checks its exit code and its output, and returns the output.
func (s site) want(p *process, code int, text string) string {
	s.t.Helper()
	<-p.done
	if p.ProcessState.ExitCode() != code || !strings.Contains(p.output.String(), text) {
		s.t.Fatalf("%v: exit code %d, want %d with %q in:\n%s", p.Args, p.ProcessState.ExitCode(), code, text, &p.output)
	}
	return p.output.String()
}

func (s site) do(args ...string) string {
	s.t.Helper()
	return s.want(s.start(args...), 0, "")
}

// sized returns a condition that holds once a file has at least so many bytes.
func (s site) sized(name string, size int64) func() bool {
	return func() bool {
		info, err := os.Stat(s.path(name))
		return err == nil && info.Size() >= size
	}
}

// census counts the rows that a load or a run adds. It is also the next command
// after a fault, and so must leave one sound file.
func (s site) census() string {
	s.t.Helper()
	var counts []string
	for _, table := range []string{"load_log", "sources", "figures", "directory", "load_seals", "run_log", "run_values", "run_seals"} {
		counts = append(counts, "(SELECT count(*) FROM "+table+") AS "+table)
	}
	census := s.do("sql", "--format", "csv", "SELECT "+strings.Join(counts, ", "))
	tamper.Alone(s.t, s.path("atalaya.db"))
	tamper.Sound(s.t, s.path("atalaya.db"))
	return census
}

func (s site) wantCensus(want ...string) {
	s.t.Helper()
	got := s.census()
	for _, allowed := range want {
		if got == allowed {
			return
		}
	}
	s.t.Errorf("the warehouse holds\n%swant one of %q", got, want)
}
