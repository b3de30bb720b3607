package lang

import (
	"regexp"
	"slices"
	"strings"

	"atalaya/internal/words"
)

var (
	nameWord = regexp.MustCompile(`[\pL\pM\pN_]+`)

	particles  = strings.Fields("and da das de del do dos du e el em en for la las los of para por the y")
	acronyms   = strings.Fields("amro bice") // which read as words
	shortWords = strings.Fields("bay bem cia mar new oro pan paz red rey rio san sao sol sul sur via")

	// A word can be said aloud if it has a vowel and begins as words do. A short one has no three consonants in a row.
	speakable = regexp.MustCompile(`^(|[a-z]|[bcfgkp][lr]|[dt]r|[cpstw]h|ll|kn|[dt]w|s[cklmnptw]|s[cpt][hlr]|chr|thr)[aeiouy][a-z]*$`)
	crowded   = regexp.MustCompile(`[^aeiouy]{3}`)
)

// ProperName sets a name that is all in capitals as a printer would: "Banco de Chile", "HSBC Bank (Chile)".
// Abbreviations and codes keep their capitals, and a name with any small letter is left as it is.
func ProperName(name string) string {
	// One short word is likely to be a ticker.
	if name != strings.ToUpper(name) || len([]rune(name)) <= 3 {
		return name
	}
	var proper strings.Builder
	end := 0
	for _, at := range nameWord.FindAllStringIndex(name, -1) {
		word, folded := name[at[0]:at[1]], words.Fold(name[at[0]:at[1]])
		between := strings.HasSuffix(name[:at[0]], " ") && strings.HasPrefix(name[at[1]:], " ")
		switch particle := slices.Contains(particles, folded); {
		case particle && between:
			word = strings.ToLower(word)
		case particle || isWord(folded):
			word = Capital(strings.ToLower(word))
		}
		proper.WriteString(name[end:at[0]] + word)
		end = at[1]
	}
	return proper.String() + name[end:]
}

func isWord(folded string) bool {
	if len(folded) <= 3 {
		return slices.Contains(shortWords, folded)
	}
	return speakable.MatchString(folded) && !slices.Contains(acronyms, folded) && (len(folded) > 4 || !crowded.MatchString(folded))
}
