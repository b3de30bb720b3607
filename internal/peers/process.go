//go:build linux

package main

import (
	"bufio"
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

//go:embed scripts
var scripts embed.FS

func (b *bench) build() error {
	b.program = filepath.Join(b.dir, "atalaya")
	build := exec.CommandContext(b.ctx, "go", "build", "-o", b.program, "atalaya/cmd/atalaya")
	build.Stderr = os.Stderr
	if err := build.Run(); err != nil {
		return err
	}
	return os.CopyFS(b.dir, scripts)
}

// process is what one command cost and printed.
type process struct {
	seconds, megabytes float64
	output             string
}

// execute runs a command in the scratch folder.
func (b *bench) execute(name string, args ...string) (process, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(b.ctx, name, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = b.dir, &stdout, &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		return process{}, fmt.Errorf("%s %s: %w\n%s", filepath.Base(name), strings.Join(args, " "), err, &stderr)
	}
	p := process{seconds: time.Since(start).Seconds(), output: stdout.String()}
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok {
		p.megabytes = float64(usage.Maxrss) / 1024
	}
	return p, nil
}

// script runs a peer's script, which times its own work and prints an outcome as JSON.
func (b *bench) script(name string, args ...string) (outcome, process, error) {
	interpreter := b.python
	if strings.HasSuffix(name, ".R") {
		interpreter = "Rscript"
	}
	var o outcome
	p, err := b.execute(interpreter, append([]string{filepath.Join("scripts", name)}, args...)...)
	if err == nil {
		err = json.Unmarshal([]byte(p.output), &o)
	}
	return o, p, err
}

// against times a peer's script by the script's own clock, and compares it with ours.
func (b *bench) against(work, peer string, ours outcome, tolerance float64, name string, args ...string) error {
	theirs, err := b.fastest(func() (outcome, error) {
		o, _, err := b.script(name, args...)
		return o, err
	})
	if err != nil {
		return err
	}
	return compare(work, peer, ours, theirs, tolerance)
}

// timed runs work of ours in this process, so many times in a row, and gives the time of one.
func (b *bench) timed(times int, work func() ([]float64, error)) (outcome, error) {
	return b.fastest(func() (o outcome, err error) {
		start := time.Now()
		for i := 0; i < times && err == nil; i++ {
			o.Answer, err = work()
		}
		o.Seconds = time.Since(start).Seconds() / float64(times)
		return o, err
	})
}

// numbers returns what a query gives in the stock shell.
func (b *bench) numbers(database, query string) ([]float64, error) {
	p, err := b.execute("sqlite3", "-separator", " ", database, query)
	var numbers []float64
	for field := range strings.FieldsSeq(p.output) {
		number, parseErr := strconv.ParseFloat(field, 64)
		numbers, err = append(numbers, number), errors.Join(err, parseErr)
	}
	return numbers, err
}

// write creates a file in the scratch folder.
func (b *bench) write(name string, fill func(io.Writer)) error {
	file, err := os.Create(filepath.Join(b.dir, name))
	if err != nil {
		return err
	}
	buffer := bufio.NewWriterSize(file, 1<<20)
	fill(buffer)
	return errors.Join(buffer.Flush(), file.Close())
}

func (b *bench) remove(name string) { _ = os.Remove(filepath.Join(b.dir, name)) }
