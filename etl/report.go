package etl

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"atalaya/etl/internal/reading"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// Report says what a load did.
type Report struct {
	// Files lists those that were already in the warehouse, and then the others in the order of loading.
	Files []File

	passed []passedOver
	dry    bool
}

// File says what came of one file.
type File struct {
	Path     string
	Load     int64    // its number in the warehouse; 0 in a dry run
	Repeated bool     // it was there already, and was not read again
	Profiles []string // those that read it; none for a plain table
	Figures  int      // the values of items
	Notices  []string // what the user should know, in sentences

	manner  string // how a repeated file was loaded, if with other options
	readers string
	layouts []reading.Layout
	content content
}

type passedOver struct{ path, what string }

func (r *Report) passOver(path, what string) { r.passed = append(r.passed, passedOver{path, what}) }

// content counts what one or more files hold.
type content struct {
	figures, lines, events int
	entities               map[string]bool // by folded code
	first, last            calendar.Date
}

func describe(path string, load int64, r *reading.Reading) File {
	f := File{Path: path, Load: load, Figures: r.Batch.FigureCount(), Notices: r.Notices, layouts: r.Layouts}
	var readers []string
	for _, profile := range r.Profiles {
		f.Profiles, readers = append(f.Profiles, profile.Name), append(readers, "profile "+profile.Name)
	}
	for _, layout := range r.Layouts {
		if !slices.Contains(readers, layout.Reader) {
			readers = append(readers, layout.Reader)
		}
	}
	f.readers = strings.Join(readers, ", ")
	f.content = content{figures: f.Figures, events: len(r.Batch.Events), entities: map[string]bool{}}
	aliases := make([]bool, len(r.Batch.Subjects))
	for _, alias := range r.Batch.Aliases {
		aliases[alias.Alias] = alias.Alias != alias.Subject
	}
	for id, s := range r.Batch.Subjects {
		if s.Code != catalog.Economy && !aliases[id] {
			f.content.entities[words.Fold(s.Code)] = true
		}
	}
	for _, s := range r.Batch.Statements {
		f.content.lines += len(s.Lines)
		f.content.cover(s.Date, s.Date)
	}
	for _, e := range r.Batch.Events {
		f.content.cover(e.Date, e.Date)
	}
	return f
}

func (c *content) cover(first, last calendar.Date) {
	c.first, c.last = min(cmp.Or(c.first, first), cmp.Or(first, c.first)), max(c.last, last)
}

func (c content) String() string {
	var counts []string
	for i, n := range []int{c.figures, c.lines, c.events, len(c.entities)} {
		if n > 0 {
			counts = append(counts, words.Count(n, [...]string{"figure", "account line", "event", "entity"}[i]))
		}
	}
	if c.first != c.last {
		counts = append(counts, fmt.Sprintf("%s to %s", c.first, c.last))
	} else if c.first != "" {
		counts = append(counts, string(c.first))
	}
	return strings.Join(counts, ", ")
}

// Summary says in a few lines, however many files there were, what was loaded,
// what was passed over, and the notices.
func (r Report) Summary() string {
	var lines []string
	var repeated, fresh []File
	for _, f := range r.Files {
		if f.Repeated {
			repeated = append(repeated, f)
		} else {
			fresh = append(fresh, f)
		}
	}
	verb := "Loaded"
	if r.dry {
		verb = "Would load"
	}
	for _, files := range groupBy(fresh, func(f File) string { return f.readers }) {
		lines = append(lines, fmt.Sprintf("%s %s (%s%s): %s.", verb, name(files), files[0].readers, numbers(files), total(files)))
	}
	for _, files := range groupBy(repeated, func(f File) string { return f.manner }) {
		lines = append(lines, fmt.Sprintf("Passed over %s (already loaded%s%s).", name(files), files[0].manner, numbers(files)))
	}
	lines = append(append(lines, r.passedLines()...), noticeLines(r.Files)...)
	if len(fresh) == 0 && len(repeated) > 0 {
		lines = append(lines, "Nothing new was loaded.")
	}
	return strings.Join(lines, "\n")
}

func total(files []File) content {
	sum := content{entities: map[string]bool{}}
	for _, f := range files {
		sum.figures, sum.lines, sum.events = sum.figures+f.content.figures, sum.lines+f.content.lines, sum.events+f.content.events
		sum.cover(f.content.first, f.content.last)
		for entity := range f.content.entities {
			sum.entities[entity] = true
		}
	}
	return sum
}

func name(files []File) string {
	if len(files) == 1 {
		return files[0].Path
	}
	return words.Count(len(files), "file")
}

// numbers names the files' loads, by which they can be retracted, if they are consecutive.
func numbers(files []File) string {
	first, last := files[0].Load, files[len(files)-1].Load
	switch {
	case first == 0 || last-first != int64(len(files)-1):
		return ""
	case first == last:
		return fmt.Sprintf("; load %d", first)
	}
	return fmt.Sprintf("; loads %d to %d", first, last)
}

func (r Report) passedLines() (lines []string) {
	for _, group := range groupBy(r.passed, func(p passedOver) string { return p.what }) {
		var paths []string
		for _, p := range group {
			paths = append(paths, p.path)
		}
		lines = append(lines, fmt.Sprintf("Passed over %s (%s).", firstOf(paths, 3), group[0].what))
	}
	return lines
}

// summaryNotices is how many different notices a summary gives.
const summaryNotices = 15

// noticeLines gives each notice once, with the files that it is about.
func noticeLines(files []File) (lines []string) {
	type notice struct{ path, text string }
	var notices []notice
	for _, f := range files {
		for _, text := range f.Notices {
			notices = append(notices, notice{f.Path, text})
		}
	}
	groups := groupBy(notices, func(n notice) string { return n.text })
	for _, group := range groups[:min(len(groups), summaryNotices)] {
		var paths []string
		for _, n := range group {
			paths = append(paths, n.path)
		}
		lines = append(lines, firstOf(paths, 1)+": "+group[0].text)
	}
	if more := len(groups) - summaryNotices; more > 0 {
		lines = append(lines, fmt.Sprintf(`And %s; "atalaya load --dry-run" lists them all.`, words.Count(more, "more notice")))
	}
	return lines
}

func (r Report) nothingFound(paths []string) error {
	lines := append([]string{"put CSV files, Excel workbooks or ZIPs there, or name others"}, r.passedLines()...)
	return fmt.Errorf("%w in %s; %s", record.ErrNoData, firstOf(paths, 3), strings.Join(lines, "\n  "))
}

func firstOf(paths []string, most int) string {
	if len(paths) <= most {
		return strings.Join(paths, ", ")
	}
	return strings.Join(paths[:most], ", ") + " and " + words.Count(len(paths)-most, "other file")
}

// groupBy gathers the elements that have one key, in the order in which the keys first appear.
func groupBy[T any](elements []T, key func(T) string) (groups [][]T) {
	index := map[string]int{}
	for _, element := range elements {
		i, ok := index[key(element)]
		if !ok {
			i, groups = len(groups), append(groups, nil)
			index[key(element)] = i
		}
		groups[i] = append(groups[i], element)
	}
	return groups
}
