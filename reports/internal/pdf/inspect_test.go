package pdf

import (
	"fmt"
	"regexp"
	"testing"

	"atalaya/internal/testkit"
	"atalaya/reports/internal/chapters"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

func testLocale(t *testing.T, code string) *lang.Locale {
	messages, err := chapters.Messages(code)
	testkit.Must(t, err)
	return &lang.Locale{Code: code, Currency: "pesos", Messages: messages}
}

// inked returns the box that a text's letters cover, from the top of a capital to a little below the baseline.
func (t text) inked() box {
	width, above, below := t.style.width(t.content), 0.72*t.style.size, 0.15*t.style.size
	if t.upright {
		return box{t.at.x - above, t.at.y - width, above + below, width}
	}
	return box{t.at.x, t.at.y - above, width, above + below}
}

func overlap(a, b box) bool {
	const grace = 0.05
	return a.x+grace < b.right() && b.x+grace < a.right() && a.y+grace < b.bottom() && b.y+grace < a.bottom()
}

var unfinished = regexp.MustCompile(`\bNaN\b|\bInf\b|\{[a-z_]+\}|%!|\x{FFFD}`)

// flaws lists what no page may have: text that overlaps, leaves the margins or
// is unfinished; a shape off the paper; a heading at the foot; and, but for
// the last, less than a share of the page filled.
func flaws(d doc.Document, locale *lang.Locale, leastFill float64) []string {
	l := newLayout(d, locale)
	pages := l.pages()
	var found []string
	for number, page := range pages {
		report := func(format string, args ...any) {
			found = append(found, fmt.Sprintf("page %d: ", number)+fmt.Sprintf(format, args...))
		}
		if page.fill > 1.001 || page.fill < leastFill && number < len(pages)-1 {
			report("%.0f%% full", 100*page.fill)
		}
		l.textFlaws(page, report)
		for _, s := range page.shapes {
			for _, p := range s.points {
				if !(p.x >= 0 && p.x <= l.paper.w && p.y >= 0 && p.y <= l.paper.h) {
					report("a shape reaches (%.0f, %.0f)", p.x, p.y)
				}
			}
		}
		for _, heading := range page.bookmarks {
			if below := l.area.y + page.fill*l.area.h - heading.y; below < 30 {
				report("the heading %q is stranded", heading.title)
			}
		}
	}
	if contents := l.starts[contentsSection]; leastFill > 0 && contents.page > 1 && contents.y > l.area.y {
		found = append(found, "the summary runs past its page")
	}
	if err := locale.Err(); err != nil {
		found = append(found, err.Error())
	}
	return found
}

func (l *layout) textFlaws(page *canvas, report func(string, ...any)) {
	boxes := make([]box, len(page.texts))
	for i, t := range page.texts {
		b := t.inked()
		if boxes[i] = b; !(b.x > l.area.x-1 && b.right() < l.area.right()+1 && b.y > 20 && b.bottom() < l.paper.h-20) {
			report("%q leaves the margins", t.content)
		}
		if unfinished.MatchString(t.content) {
			report("%q is unfinished", t.content)
		}
		for j, other := range boxes[:i] {
			if overlap(b, other) {
				report("%q overlaps %q", t.content, page.texts[j].content)
			}
		}
	}
}
