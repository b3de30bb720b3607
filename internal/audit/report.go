package audit

import (
	"fmt"
	"io"

	"atalaya/internal/words"
)

// Verdict is the answer of a verification.
type Verdict int

// The verdicts. With the first three, the record stands.
const (
	Identical       Verdict = iota // to the bit
	WithinTolerance                // as processors may round differently
	MethodChanged                  // the record is intact, and a later method or reader gives other results
	Different                      // the record is intact, yet does not give its results
	Altered                        // the record is not as it was written
)

// Passed reports whether the record stands.
func (v Verdict) Passed() bool { return v <= MethodChanged }

// Report is what a verification found.
type Report struct {
	subject   string // the run or the archive
	digest    string // a line with the hash that a user can file elsewhere
	tolerance float64

	altered     findings
	unexplained findings
	explained   findings // by the changes
	changes     []string // of methods and readers
	notes       []string

	loads, values, estimates int
	rounded                  int     // the values that differ within the tolerance
	largestRounding          float64 // relative
}

// findings counts them all, and keeps the first.
type findings struct {
	count int
	limit int // 0 keeps all
	lines []string
}

func (f *findings) add(format string, args ...any) {
	if f.count++; f.limit == 0 || len(f.lines) < f.limit {
		f.lines = append(f.lines, fmt.Sprintf(format, args...))
	}
}

func (f *findings) print(p page, heading string) {
	if f.count == 0 {
		return
	}
	p.line("")
	p.line("%s", heading)
	for _, line := range f.lines {
		p.indented().line("%s", line)
	}
	if hidden := f.count - len(f.lines); hidden > 0 {
		p.indented().line("... and %s; --all lists them", words.Count(hidden, "other"))
	}
}

func newReport(subject string, options VerifyOptions) *Report {
	list := findings{limit: 25}
	if options.All {
		list.limit = 0
	}
	return &Report{subject: subject, tolerance: options.Tolerance, altered: list, unexplained: list, explained: list}
}

func (r *Report) note(format string, args ...any) {
	r.notes = append(r.notes, fmt.Sprintf(format, args...))
}

// Verdict sums up the report.
func (r *Report) Verdict() Verdict {
	switch {
	case r.altered.count > 0:
		return Altered
	case r.unexplained.count > 0:
		return Different
	case r.explained.count > 0:
		return MethodChanged
	case r.rounded > 0:
		return WithinTolerance
	}
	return Identical
}

// Print writes the report. Its first word is the verdict, for scripts.
func (r *Report) Print(to io.Writer) error {
	p := newPage(to)
	verdict := r.Verdict()
	switch verdict {
	case Identical:
		p.line("IDENTICAL: %s is intact, and its results are identical to the bit when computed again.", r.subject)
	case WithinTolerance:
		p.line("EQUAL: %s is intact, and its results are equal within the tolerance of %g when computed again.", r.subject, r.tolerance)
		p.line("Rounding moved %s, by at most %.2g of their size.", words.Count(r.rounded, "number"), r.largestRounding)
	case MethodChanged:
		p.line("INTACT: the record of %s is intact, and the method has changed since.", r.subject)
	case Different:
		p.line("DIFFERENT: %s does not give its recorded results when computed again.", r.subject)
	case Altered:
		p.line("ALTERED: %s is not as it was written.", r.subject)
	}
	if verdict != Altered && r.values+r.estimates > 0 {
		p.line("Read %s again, and compared %s and %s.",
			words.Count(r.loads, "source file"), words.Count(r.values, "indicator value"), words.Count(r.estimates, "estimate"))
	}
	if verdict != Altered {
		p.line("%s", r.digest)
	}
	r.altered.print(p, "Altered:")
	(&findings{count: len(r.changes), lines: r.changes}).print(p, "Changed in the program since:")
	r.unexplained.print(p, fmt.Sprintf("Differences beyond the tolerance of %g:", r.tolerance))
	r.explained.print(p, "Differences that those changes account for:")
	(&findings{count: len(r.notes), lines: r.notes}).print(p, "Notes:")
	return p.flush()
}
