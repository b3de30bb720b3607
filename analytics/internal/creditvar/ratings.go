package creditvar

import (
	"regexp"
	"slices"
	"strings"

	"atalaya/internal/words"
)

// scale lists the notches of a rating from the best down, each with its
// spellings by Fitch, S&P and Moody's, in lower case.
type scale [][]string

var longTerm = scale{
	{"aaa"}, {"aa+", "aa1"}, {"aa", "aa2"}, {"aa-", "aa3"}, {"a+", "a1"}, {"a", "a2"}, {"a-", "a3"},
	{"bbb+", "baa1"}, {"bbb", "baa2", "baa"}, {"bbb-", "baa3"}, {"bb+", "ba1"}, {"bb", "ba2", "ba"}, {"bb-", "ba3"},
	{"b+", "b1"}, {"b", "b2"}, {"b-", "b3"}, {"ccc+", "caa1"}, {"ccc", "caa2", "caa"}, {"ccc-", "caa3"},
	{"cc", "ca"}, {"c"}, {"rd", "sd"}, {"d"},
}

var shortTerm = scale{
	{"f1+", "f-1+", "a-1+", "a1+"}, {"f1", "f-1", "a-1", "a1", "p-1", "p1", "prime-1"},
	{"f2", "f-2", "a-2", "a2", "p-2", "p2", "prime-2"}, {"f3", "f-3", "a-3", "a3", "p-3", "p3", "prime-3"},
	{"b", "np", "notprime"}, {"c"}, {"rd", "sd"}, {"d"},
}

var (
	dashes = strings.NewReplacer("−", "-", "–", "-", "—", "-", "‑", "-", "‐", "-")
	// An outlook, a watch and the mark of a provisional rating do not move the notch.
	remarks = regexp.MustCompile(`\b(e?stable|positiv[eao]|negativ[eao]|developing|evolving|outlook|perspectiva|watch|rw[npe])\b|\*[+-]?|\(p\)|[()]| `)
)

// notch returns a rating's place on the scale, 0 being the best. Of several
// ratings in one text it takes the worst. A national rating such as AA(bol)
// is not on these scales.
func (s scale) notch(rating string) (int, bool) {
	worst := -1
	text := remarks.ReplaceAllString(dashes.Replace(words.Fold(rating)), "")
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune("/,;", r) }) {
		// A final u marks a rating as unsolicited.
		notch := slices.IndexFunc(s, func(spellings []string) bool { return slices.Contains(spellings, strings.TrimSuffix(part, "u")) })
		if notch < 0 {
			return 0, false
		}
		worst = max(worst, notch)
	}
	return worst, worst >= 0
}
