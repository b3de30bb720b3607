// Package audit proves where a published number came from: it explains a
// value, tells two runs apart, archives a run, and verifies a run or an archive.
package audit

import (
	"bufio"
	"fmt"
	"io"
	"iter"
	"math"
	"strconv"
	"strings"
	"unicode"

	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/words"
)

// page prints indented lines. Its writer keeps the first error until flush.
type page struct {
	out   *bufio.Writer
	depth int
}

func newPage(to io.Writer) page { return page{out: bufio.NewWriter(to)} }

func (p page) line(format string, args ...any) {
	if format != "" {
		fmt.Fprint(p.out, strings.Repeat("  ", p.depth), printable(fmt.Sprintf(format, args...)))
	}
	fmt.Fprintln(p.out)
}

// wrapped prints a long text after a label, on lines that fit a wide terminal.
func (p page) wrapped(label, text string) {
	const width = 90
	var line string
	for word := range strings.FieldsSeq(text) {
		if line != "" && len(line)+len(word) > width {
			p.line("%s%s", label, line[1:])
			label, line = strings.Repeat(" ", len(label)), ""
		}
		line += " " + word
	}
	p.line("%s%s", label, strings.TrimSpace(line))
}

func (p page) indented() page { return page{p.out, p.depth + 1} }

func (p page) flush() error { return p.out.Flush() }

// printable keeps text from a file from moving the cursor or forging a line.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// exact writes every digit of a number.
func exact(x float64) string {
	if math.IsNaN(x) {
		return "undefined"
	}
	return string(record.AppendNumber(nil, x))
}

// rounded writes a number to so many significant digits, but drops none before the point.
func rounded(x float64, digits int) string {
	if math.Abs(x) >= math.Pow10(digits) {
		return exact(math.Round(x))
	}
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64)
	return exact(short)
}

// plain writes a number without the noise that arithmetic leaves in its last digits.
func plain(x float64) string { return rounded(x, 15) }

func runName(run result.Run) string {
	if run.Label != "" {
		return fmt.Sprintf("run %d (%s)", run.ID, run.Label)
	}
	return fmt.Sprint("run ", run.ID)
}

func loadName(load record.Load) string { return fmt.Sprintf("load %d (%s)", load.ID, load.File) }

func capitalised(text string) string { return strings.ToUpper(text[:1]) + text[1:] }

func loadsByID(loads []record.Load) map[int64]record.Load {
	byID := map[int64]record.Load{}
	for _, load := range loads {
		byID[load.ID] = load
	}
	return byID
}

// shortList joins names, leaving out the middle of a long list.
func shortList(names []string) string {
	const ends = 4
	if len(names) <= 3*ends {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s, ... %s ..., %s", strings.Join(names[:ends], ", "),
		words.Count(len(names)-2*ends, "other"), strings.Join(names[len(names)-ends:], ", "))
}

// merge walks two streams that have the same order, and pairs what they have
// in common. The side that lacks an element is nil.
func merge[T any](a, b iter.Seq2[*T, error], compare func(a, b *T) int, visit func(a, b *T)) error {
	next, stop := iter.Pull2(b)
	defer stop()
	right, err, _ := next()
	for left, leftErr := range a {
		if leftErr != nil {
			return leftErr
		}
		for ; right != nil && compare(right, left) < 0; right, err, _ = next() {
			visit(nil, right)
		}
		switch {
		case err != nil:
			return err
		case right != nil && compare(left, right) == 0:
			visit(left, right)
			right, err, _ = next()
		default:
			visit(left, nil)
		}
	}
	for ; right != nil; right, err, _ = next() {
		visit(nil, right)
	}
	return err
}
