// Package words compares names the way people mean them: without regard to
// case, accents or spacing, and with a guess at what a misspelling meant.
package words

import (
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Fold returns s in lower case, without accents or invisible characters, and
// with single spaces between its words. Warehouses store entities under their
// folded codes, so a change here needs a migration.
func Fold(s string) string {
	var b strings.Builder
	b.Grow(len(s))
	space := false
	for _, r := range norm.NFD.String(s) {
		switch {
		case unicode.IsSpace(r):
			space = b.Len() > 0
		case r > unicode.MaxASCII && unicode.In(r, unicode.Mn, unicode.Cf):
		default:
			if space {
				b.WriteByte(' ')
				space = false
			}
			b.WriteRune(unicode.ToLower(r))
		}
	}
	return b.String()
}

// Nearest returns the candidate that takes the fewest edits to reach from
// name, and whether it is close enough to be a likely misspelling.
func Nearest(name string, candidates []string) (nearest string, likely bool) {
	want := []rune(Fold(name))
	best := -1
	for _, candidate := range candidates {
		if d := distance(want, []rune(Fold(candidate))); best < 0 || d < best {
			nearest, best = candidate, d
		}
	}
	return nearest, best >= 0 && best <= max(2, len(want)/3)
}

// Suggest ends an error message: it names the nearest candidate, or lists
// them all when they are few and none is close.
func Suggest(name string, candidates []string) string {
	nearest, likely := Nearest(name, candidates)
	switch {
	case len(candidates) == 0:
		return "there are none"
	case likely:
		return fmt.Sprintf("did you mean %s?", nearest)
	case len(candidates) <= 12:
		return "choose from " + strings.Join(candidates, ", ")
	}
	return "the nearest is " + nearest
}

// Count writes "1 bank" or "1,200 banks" for a message on the terminal.
func Count(n int, noun string) string {
	digits := fmt.Sprint(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	switch {
	case n == 1:
	case strings.HasSuffix(noun, "is"):
		noun = strings.TrimSuffix(noun, "is") + "es"
	case strings.HasSuffix(noun, "ty"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	case strings.HasSuffix(noun, "s"):
		noun += "es"
	default:
		noun += "s"
	}
	return digits + " " + noun
}

// distance is the Levenshtein distance.
func distance(a, b []rune) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i, x := range a {
		diagonal := row[0]
		row[0] = i + 1
		for j, y := range b {
			if x != y {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
