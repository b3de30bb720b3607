package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/demo"
	"atalaya/internal/settings"
	"atalaya/internal/sqltext"
	"atalaya/internal/testkit"
	"atalaya/store"
)

// testManual tries the fenced blocks of each page, in a copy of the demo's folder:
//
//	sql           must return rows
//	sh            its atalaya commands run in order, and exit 0 or as a final "# exits N" says
//	sh own-files  needs files that the user has, so its commands are only parsed
//	toml          must be valid settings
func testManual(t *testing.T, original folder) {
	root := testkit.Root(t)
	for _, name := range manualPages(t) {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			text := folder{t, root}.read(name)
			r := reader{original.copyFor(t)}
			for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
				r.follow(block[1], block[2])
			}
		})
	}
	t.Run("views", func(t *testing.T) { checkViews(original.copyFor(t), folder{t, root}.read("docs/sql.md")) })
}

var (
	fencedBlock = regexp.MustCompile("(?ms)^ *```([^\n]*)\n(.*?)^ *```$")
	shellWord   = regexp.MustCompile(`\\\n|\n|#[^\n]*|(?:"[^"]*"|'[^']*'|[^\s"'\\]|\\[^\n])+`)
	quotedPart  = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)
	exitComment = regexp.MustCompile(`^#.*\bexits (\d)`)
)

func manualPages(t *testing.T) (pages []string) {
	for _, pattern := range []string{"README*.md", "docs/*.md", "docs/*/*.md"} {
		found, err := fs.Glob(os.DirFS(testkit.Root(t)), pattern)
		testkit.Must(t, err)
		pages = append(pages, found...)
	}
	return pages
}

// checkViews holds the manual's table of views against the warehouse.
func checkViews(f folder, page string) {
	w, err := store.Open(f.t.Context(), filepath.Join(f.dir, demo.WarehouseName))
	testkit.Must(f.t, err)
	defer func() { testkit.Must(f.t, w.Close()) }()
	for _, view := range sqltext.Views {
		columns := strings.Join(testkit.Rows(f.t, w, "SELECT name FROM pragma_table_info(?)", view), ", ")
		if strings.HasSuffix(view, "_statements") {
			columns = "entity, date"
		}
		if !regexp.MustCompile(fmt.Sprintf("(?m)^\\| `%s` \\|.*\\| `%s`", view, columns)).MatchString(page) {
			f.t.Errorf("docs/sql.md should give %s the columns %s", view, columns)
		}
	}
}

// reader does as a page says.
type reader struct{ folder }

func (r *reader) follow(kind, block string) {
	switch kind {
	case "sql":
		if code, output := r.call(block, "sql", "--format=json"); code != 0 || !strings.HasPrefix(output, "[{") {
			r.t.Errorf("%s\ngave %s", block, output)
		}
	case "sh", "sh own-files":
		for _, line := range shellLines(block) {
			r.obey(line, kind == "sh")
		}
	case "toml":
		file, err := settings.Parse(block)
		if sections, _ := analytics.Internal().Catalog(); err == nil {
			err = file.Decode(sections...)
		}
		if err != nil {
			r.t.Errorf("%s\n%v", block, err)
		}
	}
}

type shellLine struct {
	words []string
	exit  int
}

func shellLines(block string) []shellLine {
	lines := []shellLine{{}}
	for _, word := range shellWord.FindAllString(block, -1) {
		line := &lines[len(lines)-1]
		switch {
		case word == "\\\n":
		case word == "\n" || word == "&&":
			lines = append(lines, shellLine{})
		case word[0] != '#':
			line.words = append(line.words, quotedPart.ReplaceAllString(word, "$1$2"))
		case exitComment.MatchString(word):
			line.exit, _ = strconv.Atoi(exitComment.FindStringSubmatch(word)[1])
		}
	}
	return lines
}

// arguments returns what the line gives the program, without any redirection, and whether it calls it at all.
func (l shellLine) arguments() ([]string, bool) {
	for _, program := range [][]string{{"atalaya"}, {"./atalaya"}, {"go", "run", "./cmd/atalaya"}} {
		if len(l.words) >= len(program) && slices.Equal(l.words[:len(program)], program) {
			args := l.words[len(program):]
			if end := slices.IndexFunc(args, func(word string) bool { return word == "<" || word == ">" || word == "|" }); end >= 0 {
				args = args[:end]
			}
			return args, true
		}
	}
	return nil, false
}

func (r *reader) obey(line shellLine, run bool) {
	args, called := line.arguments()
	switch {
	case run && len(line.words) == 2 && line.words[0] == "cd":
		r.dir = filepath.Join(r.dir, line.words[1])
	case called && run:
		if code, output := r.call("", args...); code != line.exit {
			r.t.Errorf("%q: exit %d\n%s", line.words, code, output)
		}
	case called:
		if err := parseOnly(args); err != nil {
			r.t.Errorf("%q: %v", line.words, err)
		}
	}
}

func parseOnly(args []string) error {
	root := rootCommand()
	root.InitDefaultCompletionCmd()
	root.InitDefaultVersionFlag()
	command, rest, err := root.Find(args)
	if err != nil {
		return err
	}
	command.InitDefaultHelpFlag()
	if err := command.ParseFlags(rest); err != nil {
		return err
	}
	if err := command.ValidateRequiredFlags(); err != nil {
		return err
	}
	return command.ValidateArgs(command.Flags().Args())
}
