package chapters

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"atalaya/internal/catalog"
	"atalaya/internal/words"
	"atalaya/reports/internal/doc"
)

var (
	paragraphBreak = regexp.MustCompile(`\n\s*\n`)
	listItem       = regexp.MustCompile(`\n[ \t]*([-*•]|\d{1,2}[.)])[ \t]`)
	bullet         = regexp.MustCompile(`^[-*] `)
)

// commentary returns the analyst's text for a chapter. An empty line or an item of a list begins a paragraph.
func (e *edition) commentary(chapter string) doc.Commentary {
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.ToValidUTF8(string(e.run.Files["commentary."+chapter]), "\uFFFD"))
	c := doc.Commentary{Title: e.Say("page.commentary")}
	for _, part := range paragraphBreak.Split(listItem.ReplaceAllString(text, "\n$0"), -1) {
		if part = strings.Join(strings.Fields(part), " "); part != "" {
			c.Paragraphs = append(c.Paragraphs, bullet.ReplaceAllString(part, "• "))
		}
	}
	return c
}

// warnings says where the user's own words, which are printed as they are, name an entity in an anonymised bulletin.
func (e *edition) warnings() []string {
	if !e.Anonymous {
		return nil
	}
	texts := map[string]string{"The title": e.common.Bulletin.Title}
	for _, name := range append([]string{"summary"}, e.common.Bulletin.Chapters...) {
		texts["The commentary on "+name] = string(e.run.Files["commentary."+name])
	}
	var warnings []string
	for _, place := range slices.Sorted(maps.Keys(texts)) {
		if named := e.namedIn(texts[place]); len(named) > 0 {
			warnings = append(warnings, fmt.Sprintf("%s seems to name %s, and is printed as it was written; reword it and make a new run before publishing.",
				place, strings.Join(named[:min(len(named), 10)], ", ")))
		}
	}
	return warnings
}

// commonInNames holds the words, folded, that do not tell one institution from another.
var commonInNames = strings.Fields(`banco bancos bank banks banking banca financial financiera financiero financeira group grupo holding holdings
	corporation company compania national nacional international internacional central credit credito commercial comercial capital trust
	savings first general investment investimento inversiones limited sociedad anonima cooperativa estado state united reserve`)

func wordsOf(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsMark(r) })
}

// phrase folds a text into words between single spaces, so that one phrase is found in another only as whole words.
func phrase(text string) string {
	parts := wordsOf(text)
	for i, word := range parts {
		parts[i] = words.Fold(word)
	}
	return " " + strings.Join(parts, " ") + " "
}

// namedIn returns the entities that a text mentions: by name or alias, by a code that is not a
// mere number or, firms aside, by a capitalised word of the name, as "Santander" for "Banco Santander-Chile".
func (e *edition) namedIn(text string) []string {
	if strings.TrimSpace(text) == "" {
		return nil
	}
	var aliases []struct {
		Entity entity
		Alias  string
	}
	e.query(&aliases, "aliases")
	folded, written := phrase(text), wordsOf(text)
	capitalised := phrase(strings.Join(slices.DeleteFunc(slices.Clone(written), func(w string) bool { return !unicode.IsUpper([]rune(w)[0]) }), " "))
	mentions := func(name string) bool {
		return len(name) > 2 && strings.ContainsFunc(name, unicode.IsLetter) && strings.Contains(folded, phrase(name))
	}
	telling := func(word string) bool {
		return len(word) > 3 && strings.ContainsFunc(word, unicode.IsLetter) && !slices.Contains(commonInNames, word) && strings.Contains(capitalised, " "+word+" ")
	}
	named := map[string]bool{}
	for who, l := range e.directory {
		code := string(who)
		if mentions(l.Name) || len(code) > 1 && strings.ContainsFunc(code, unicode.IsLetter) && slices.Contains(written, code) ||
			l.Kind != catalog.Firm && slices.ContainsFunc(strings.Fields(phrase(l.Name)), telling) {
			named[l.Name] = true
		}
	}
	for _, a := range aliases {
		if l := e.directory[a.Entity]; l != nil && mentions(a.Alias) {
			named[l.Name] = true
		}
	}
	return slices.Sorted(maps.Keys(named))
}
