package main

import (
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"atalaya/analytics"
	"atalaya/internal/catalog"
	"atalaya/internal/starter"
	"atalaya/internal/testkit"
)

var update = flag.Bool("update", false, "rewrite the generated parts of the manual")

const (
	updateCommand = "go test ./cmd/atalaya -run Reference -update"
	generatedMark = "<!-- The rest is generated: " + updateCommand + " -->\n"
)

func TestReferencePagesAreCurrent(t *testing.T) {
	for name, generate := range map[string]func(*page){
		"settings.md": settingsPage, "indicators.md": indicatorsPage, "commands.md": commandsPage,
	} {
		path := filepath.Join(testkit.Root(t), "docs", name)
		old, err := os.ReadFile(path)
		testkit.Must(t, err)
		written, _, _ := strings.Cut(string(old), generatedMark)
		var p page
		p.WriteString(written + generatedMark)
		if generate(&p); *update {
			testkit.Must(t, os.WriteFile(path, []byte(p.String()), 0o666))
		} else if p.String() != string(old) {
			t.Errorf("docs/%s is stale; run: %s", name, updateCommand)
		}
	}
}

func TestLinksOfTheManual(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`)
	root := folder{t, testkit.Root(t)}
	for _, name := range manualPages(t) {
		for _, match := range link.FindAllStringSubmatch(fencedBlock.ReplaceAllString(root.read(name), ""), -1) {
			if _, err := os.Stat(filepath.Join(root.dir, filepath.Dir(name), match[1])); err != nil {
				t.Errorf("%s: the link to %s is broken", name, match[1])
			}
		}
	}
}

// page builds Markdown.
type page struct{ strings.Builder }

func (p *page) block(format string, args ...any) { fmt.Fprintf(p, "\n"+format+"\n", args...) }

func (p *page) table(columns ...string) {
	p.block("| %s |\n%s|", strings.Join(columns, " | "), strings.Repeat("|---", len(columns)))
}

func (p *page) row(cells ...string) {
	for _, cell := range cells {
		p.WriteString("| " + strings.ReplaceAll(cell, "|", `\|`) + " ")
	}
	p.WriteString("|\n")
}

func code(text string) string { return "`" + text + "`" }

// prose keeps Markdown from reading a sentence as markup.
var prose = strings.NewReplacer("<", "&lt;", "*", `\*`, "$", `\$`).Replace

func settingsPage(p *page) {
	sections, _ := analytics.Internal().Catalog()
	for _, table := range starter.Tables(sections) {
		switch first := table[0]; {
		case first.Table == "":
			p.block("## Before any table")
		case first.Repeats:
			p.block("## `[[%s]]`", first.Table)
		default:
			p.block("## `[%s]`", first.Table)
		}
		p.table("Key", "Default", "Meaning")
		for _, entry := range table {
			value, meaning := code(entry.Value), prose(starter.Describe(entry))
			if entry.Value == "" {
				value, meaning = "", meaning+" For example, "+code(entry.Example)+"."
			}
			p.row(code(entry.Name), value, meaning)
		}
	}
}

func indicatorsPage(p *page) {
	riskier := func(d catalog.Direction) string { return strings.TrimPrefix(string(d), string(catalog.Neither)) }
	p.block("## Items")
	p.table("Item", "Class", "Unit", "Riskier", "Definition")
	for item := range catalog.ItemCount {
		d := item.Describe()
		p.row(code(d.Name), string(d.Class), string(d.Unit), riskier(d.Riskier), prose(d.Definition))
	}
	_, outputs := analytics.Internal().Catalog()
	for _, output := range outputs {
		if len(output.Indicators) == 0 {
			continue
		}
		p.block("## Indicators of [%[1]s](methods/%[1]s.md)", output.Analysis)
		p.table("Indicator", "Unit", "Riskier", "Definition")
		for _, i := range output.Indicators {
			p.row(code(i.Name), string(i.Unit), riskier(i.Riskier), prose(i.Definition))
		}
	}
}

func commandsPage(p *page) {
	root := rootCommand()
	p.table("Command", "Does")
	for _, command := range root.Commands() {
		p.row(fmt.Sprintf("[`%[1]s`](#%[1]s)", command.Name()), prose(command.Short))
	}
	p.block("Every command takes `--help`, and these:")
	flagTable(p, root.PersistentFlags())
	for _, command := range root.Commands() {
		p.block("## %s", command.Name())
		p.block("```text\natalaya %s\n\n%s\n```", command.Use, cmp.Or(command.Long, command.Short))
		flagTable(p, command.LocalNonPersistentFlags())
		p.block("```sh own-files\n%s\n```", strings.ReplaceAll(strings.TrimSpace(command.Example), "\n  ", "\n"))
	}
}

func flagTable(p *page, flags *pflag.FlagSet) {
	if !flags.HasAvailableFlags() {
		return
	}
	p.table("Flag", "Meaning")
	flags.VisitAll(func(f *pflag.Flag) {
		value, usage := pflag.UnquoteUsage(f)
		name := strings.TrimSpace("--" + f.Name + " " + value)
		if f.Shorthand != "" {
			name = "-" + f.Shorthand + ", " + name
		}
		if f.Value.Type() == "string" && f.DefValue != "" {
			usage += " (default " + f.DefValue + ")"
		}
		p.row(code(name), prose(strings.ToUpper(usage[:1])+usage[1:]))
	})
}
