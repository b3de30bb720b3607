//go:build linux

// Command peers times Atalaya beside other tools on the same work, checks that
// the answers agree, and prints the ratios. docs/performance.md says how to run it.
package main

import (
	"context"
	"flag"
	"fmt"
	"math"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
)

// bench is the setting of one comparison run.
type bench struct {
	ctx     context.Context
	dir     string // scratch space
	program string // the built atalaya
	python  string
	firms   string // a wide CSV of firms, or "" for a synthetic one
	repeats int
}

var contests = []struct {
	name string
	run  func(*bench) error
}{
	{"load", loading}, {"probit", probit}, {"garch", volatility}, {"credit", creditLoss}, {"kernel", kernelDraws}, {"national", national},
}

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, "peers:", err)
		os.Exit(1)
	}
}

func run() (err error) {
	b := &bench{}
	only := flag.String("only", "load,probit,garch,credit,kernel", "the `comparisons` to make; add national for the test of scale")
	flag.StringVar(&b.firms, "firms", "", "a wide CSV `file` of annual firm statements with the item distressed (default synthetic)")
	flag.StringVar(&b.python, "python", "/usr/bin/python3", "the `interpreter` that has NumPy, pandas and statsmodels")
	flag.IntVar(&b.repeats, "repeats", 3, "how many `times` to run each; the fastest counts")
	flag.Parse()

	var stop context.CancelFunc
	b.ctx, stop = signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if b.firms != "" {
		if b.firms, err = filepath.Abs(b.firms); err != nil {
			return err
		}
	}
	if b.dir, err = os.MkdirTemp("", "atalaya-peers-"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(b.dir) }()
	if err := b.build(); err != nil {
		return err
	}
	fmt.Println("| Work | Peer | Atalaya | Peer's time | Ratio | Answers differ by |\n|---|---|--:|--:|--:|--:|")
	for _, contest := range contests {
		if slices.Contains(strings.Split(*only, ","), contest.name) {
			if err := contest.run(b); err != nil {
				return fmt.Errorf("%s: %w", contest.name, err)
			}
		}
	}
	return nil
}

// outcome is how long some work took, and what it found.
type outcome struct {
	Seconds float64   `json:"seconds"`
	Answer  []float64 `json:"answer"`
}

// fastest repeats work and keeps its best time.
func (b *bench) fastest(work func() (outcome, error)) (outcome, error) {
	best := outcome{Seconds: math.Inf(1)}
	for range b.repeats {
		o, err := work()
		if err != nil {
			return o, err
		}
		if o.Seconds < best.Seconds {
			best = o
		}
	}
	return best, nil
}

// compare prints a row of the table, and fails if the answers differ by more than a relative tolerance.
func compare(work, peer string, ours, theirs outcome, tolerance float64) error {
	if len(ours.Answer) == 0 || len(ours.Answer) != len(theirs.Answer) {
		return fmt.Errorf("the answer is %v, and that of %s is %v", ours.Answer, peer, theirs.Answer)
	}
	worst := 0.0
	for i, want := range theirs.Answer {
		worst = max(worst, math.Abs(ours.Answer[i]/want-1))
	}
	fmt.Printf("| %s | %s | %s | %s | %.1f | %.0e |\n", work, peer, duration(ours.Seconds), duration(theirs.Seconds), theirs.Seconds/ours.Seconds, worst)
	if !(worst <= tolerance) {
		return fmt.Errorf("the answer is %v, and that of %s is %v", ours.Answer, peer, theirs.Answer)
	}
	return nil
}

func duration(seconds float64) string {
	if seconds < 0.1 {
		return fmt.Sprintf("%.1f ms", 1000*seconds)
	}
	return fmt.Sprintf("%.2f s", seconds)
}
