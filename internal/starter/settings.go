package starter

import (
	"fmt"
	"strings"

	"atalaya/internal/settings"
)

const preamble = `## Settings of Atalaya. To change one, remove the "#" before it and edit its value.
## The values shown are the defaults, except where they are marked as examples.
## Write text, and above all Windows paths, in single quotes.
`

const sourcePreamble = `## What "atalaya bulletin" loads when it is given no path. Add a [[source]] for each
## file or folder that needs other options.
`

// settingsText writes every setting as a comment under its live table header,
// so that any one line can be uncommented.
func settingsText(sections []settings.Section) string {
	var text strings.Builder
	text.WriteString(preamble)
	for _, table := range Tables(sections) {
		switch first := table[0]; {
		case first.Table == "source":
			text.WriteString("\n" + sourcePreamble + "[[source]]\n")
		case first.Repeats:
			writeRepeating(&text, table)
			continue
		case first.Table != "":
			fmt.Fprintf(&text, "\n[%s]\n", first.Table)
		}
		for _, entry := range table {
			writeEntry(&text, entry)
		}
	}
	return text.String()
}

// Tables groups the settings by their table, in order.
func Tables(sections []settings.Section) [][]settings.Entry {
	var tables [][]settings.Entry
	for _, entry := range settings.Describe(sections...) {
		if last := len(tables) - 1; last >= 0 && tables[last][0].Table == entry.Table {
			tables[last] = append(tables[last], entry)
		} else {
			tables = append(tables, []settings.Entry{entry})
		}
	}
	return tables
}

func writeEntry(text *strings.Builder, entry settings.Entry) {
	text.WriteString("\n" + comment(Describe(entry)))
	switch {
	case entry.Key() == "source.path":
		fmt.Fprintf(text, "path = '%s'\n", InputFolder)
	case entry.Value != "":
		fmt.Fprintf(text, "# %s = %s\n", entry.Name, entry.Value)
	default:
		fmt.Fprintf(text, "# %s = %s  # an example\n", entry.Name, entry.Example)
	}
}

// writeRepeating puts a whole [[table]] on one line, since its keys are not valid one by one.
func writeRepeating(text *strings.Builder, table []settings.Entry) {
	text.WriteString("\n")
	var pairs []string
	for _, entry := range table {
		text.WriteString(comment(entry.Name + ": " + Describe(entry)))
		pairs = append(pairs, entry.Name+" = "+entry.Example)
	}
	path := strings.Split(table[0].Table, ".")
	fmt.Fprintf(text, "# %s = [{ %s }]  # an example\n", path[len(path)-1], strings.Join(pairs, ", "))
}

// Describe gives the meaning of a setting, and the values that it allows.
func Describe(entry settings.Entry) string {
	if entry.Allowed == "" {
		return entry.Doc
	}
	return entry.Doc + " Allowed: " + strings.Replace(entry.Allowed, "., ,", "a point or a comma", 1) + "."
}

// comment wraps a sentence as a comment that stays one when a "#" is removed.
func comment(sentence string) string {
	const width = 90
	lines := []string{"##"}
	for word := range strings.FieldsSeq(sentence) {
		if len(lines[len(lines)-1])+len(word) >= width {
			lines = append(lines, "##")
		}
		lines[len(lines)-1] += " " + word
	}
	return strings.Join(lines, "\n") + "\n"
}
