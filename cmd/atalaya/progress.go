package main

import (
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// progress shows the step under way on a terminal, and nothing elsewhere.
type progress struct{ bar *progressbar.ProgressBar }

func startProgress() progress {
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return progress{}
	}
	return progress{progressbar.NewOptions(-1,
		progressbar.OptionSetWriter(os.Stderr),
		progressbar.OptionSpinnerType(9), // plain ASCII, for old Windows consoles
		progressbar.OptionSetSpinnerChangeInterval(150*time.Millisecond),
		progressbar.OptionClearOnFinish())}
}

func (p progress) step(name string) {
	if p.bar != nil {
		p.bar.Describe(name)
	}
}

// stop clears the line. Call it before printing anything else.
func (p progress) stop() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
