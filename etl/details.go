package etl

import (
	"fmt"
	"strings"

	"atalaya/internal/words"
)

// Details says for each file what was detected, mapped and left over. A long
// list leaves out the lines that an earlier file has given.
func (r Report) Details() string {
	var b strings.Builder
	given := map[string]string{} // the file that first gave each line
	for _, f := range r.Files {
		if f.Repeated {
			continue
		}
		fmt.Fprintf(&b, "%s: %s\n", f.Path, f.content)
		for _, layout := range f.layouts {
			fmt.Fprintf(&b, "  %s\n", strings.TrimPrefix(layout.Tables+": "+layout.Reader, ": "))
			writeList(&b, "Detected:", layout.Detected)
			writeList(&b, "Mapped:", newLines(layout.Mapped, f.Path, layout.Reader, given))
			writeList(&b, "Left over:", newLines(layout.LeftOver, f.Path, layout.Reader, given))
		}
		for _, notice := range f.Notices {
			fmt.Fprintf(&b, "  Notice: %s\n", notice)
		}
	}
	return b.String()
}

func writeList(b *strings.Builder, title string, lines []string) {
	for _, line := range lines {
		fmt.Fprintf(b, "    %-10s %s\n", title, line)
		title = ""
	}
}

func newLines(lines []string, path, reader string, given map[string]string) []string {
	var fresh []string
	for _, line := range lines {
		if given[reader+line] == "" {
			given[reader+line] = path
		}
		if given[reader+line] == path {
			fresh = append(fresh, line)
		}
	}
	if repeated := len(lines) - len(fresh); repeated > 5 {
		return append(fresh, words.Count(repeated, "line")+" as in earlier files")
	}
	return lines
}
