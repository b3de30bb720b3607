package profile

import (
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"

	"atalaya/etl/internal/cell"
	"atalaya/internal/words"
)

// footnote matches the marks that refer to a note: *, 1/, a/, (1), (*) and raised digits.
var footnote = regexp.MustCompile(`(?:\s*(?:\*+|[†‡¹²³⁴⁵⁶⁷⁸⁹⁰]+/?|\(\s*(?:\d\d?|\*+)\s*\)|\d\d?/)|\s+(?:[a-z]/|/\d\d?))+$`)

// tidy returns a name or a label with single spaces and without footnote marks.
func tidy(text string) string {
	text = strings.Join(strings.Fields(text), " ")
	if text == "" || !strings.ContainsAny(text, "*/)†‡¹²³⁴⁵⁶⁷⁸⁹⁰") {
		return text
	}
	if at := footnote.FindStringIndex(text); at != nil && at[0] > 0 {
		return text[:at[0]]
	}
	return text
}

func unpunctuated(r rune) rune {
	if strings.ContainsRune(",.:;_#", r) {
		return ' '
	}
	return r
}

// keyOf returns the form in which a header, name or label is compared.
func keyOf(text string) string {
	if isDigits(text) {
		return text
	}
	return words.Fold(strings.Map(unpunctuated, tidy(text)))
}

func isDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// pattern matches a whole key. It has alternatives set apart by |, in which *
// stands for any text. The zero pattern matches nothing.
type pattern struct {
	text    string
	choices [][]string // the pieces of each, between its stars
}

func newPattern(texts ...string) pattern {
	p := pattern{text: strings.Join(texts, " | ")}
	for choice := range strings.SplitSeq(p.text, "|") {
		if key := words.Fold(strings.Map(unpunctuated, tidyPattern(choice))); key != "" {
			p.choices = append(p.choices, strings.Split(key, "*"))
		}
	}
	return p
}

// tidyPattern drops a footnote mark that was copied with a label, but not a final star.
func tidyPattern(choice string) string {
	if choice = strings.TrimSpace(choice); strings.HasSuffix(choice, "*") {
		return choice
	}
	return tidy(choice)
}

func (p pattern) given() bool { return len(p.choices) > 0 }

func (p pattern) String() string { return `"` + p.text + `"` }

func (p pattern) matches(key string) bool {
	for _, pieces := range p.choices {
		if key != "" && fits(pieces, key) {
			return true
		}
	}
	return false
}

func fits(pieces []string, key string) bool {
	if len(pieces) == 1 {
		return key == pieces[0]
	}
	rest, ok := strings.CutPrefix(key, pieces[0])
	for _, piece := range pieces[1 : len(pieces)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, piece)
		}
	}
	return ok && strings.HasSuffix(rest, pieces[len(pieces)-1])
}

// template matches the name of a file or a sheet, or a title. It is a pattern
// in which ? also stands for one character, # for one digit, and {date}, {entity}
// and {name} for text that holds for the whole table.
type template struct {
	text    string
	choices []*regexp.Regexp
}

// captured is the text that a template found for each role.
type captured [roleCount]string

var (
	templateToken = regexp.MustCompile(`\{[^{}]*\}|(?s:.)`)
	accented      = map[string]string{"a": "[aáàâãä]", "e": "[eéèêë]", "i": "[iíìîï]", "o": "[oóòôõö]", "u": "[uúùûü]", "c": "[cç]", "n": "[nñ]"}
	placeholders  = []string{"{date}", "{entity}", "{name}"}
)

func newTemplate(text string) (*template, error) {
	t := &template{text: text}
	for choice := range strings.SplitSeq(text, "|") {
		var expression strings.Builder
		for _, token := range templateToken.FindAllString(words.Fold(tidyPattern(choice)), -1) {
			switch {
			case token == "*":
				expression.WriteString(".*")
			case token == "?":
				expression.WriteString(".")
			case token == "#":
				expression.WriteString(`\d`)
			case token == " ":
				expression.WriteString(" ?")
			case token == "{date}" || token == "{entity}" || token == "{name}":
				expression.WriteString("(?P<" + strings.Trim(token, "{}") + ">.+?)")
			case len(token) > 1 && token[0] == '{':
				return nil, fmt.Errorf("%s is unknown; %s", token, words.Suggest(token, placeholders))
			case accented[token] != "":
				expression.WriteString(accented[token])
			default:
				expression.WriteString(regexp.QuoteMeta(token))
			}
		}
		compiled, err := regexp.Compile("(?i)^" + expression.String() + "$")
		if err != nil {
			return nil, fmt.Errorf("%q is not a pattern: %w", text, err)
		}
		t.choices = append(t.choices, compiled)
	}
	return t, nil
}

// match reports whether a text fits, and adds to found what stands in the template's places.
func (t *template) match(text string, found *captured) bool {
	text = norm.NFC.String(tidy(text))
	for _, choice := range t.choices {
		groups := choice.FindStringSubmatch(text)
		if groups == nil {
			continue
		}
		if i := choice.SubexpIndex("date"); i > 0 && !cell.NewText(groups[i]).IsDate() {
			continue
		}
		for r, key := range roleKeys {
			if i := choice.SubexpIndex(key); i > 0 {
				found[r] = strings.Clone(strings.TrimSpace(groups[i]))
			}
		}
		return true
	}
	return false
}

func (t *template) captures(r role) bool {
	return t != nil && strings.Contains(strings.ToLower(t.text), "{"+roleKeys[r]+"}")
}

// grouped matches a whole number with a mark between its thousands.
var grouped = regexp.MustCompile(`^\d{1,3}(?:[.,\pZ]\d{3})+$`)

// clean tidies a code as its field says.
func (f field) clean(text string) string {
	if f.numeric && !isDigits(text) && grouped.MatchString(text) {
		text = strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !isDigits(string(r)) }), "")
	}
	if f.strip != "" && text != "" {
		if stripped := strings.TrimLeft(text, f.strip); stripped != "" {
			text = stripped
		} else {
			text = "0"
		}
	}
	if f.first > 0 {
		letters := []rune(text)
		text = strings.ToUpper(string(letters[:min(f.first, len(letters))]))
	}
	if len(text) < f.digits && text != "" && isDigits(text) {
		text = strings.Repeat("0", f.digits-len(text)) + text
	}
	return text
}
