package main

import (
	"bytes"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

// licenceFile matches the files in which authors put their terms. The Go fonts have theirs in a README.
var licenceFile = regexp.MustCompile(`(?i)(^|/)([\w-]*licen[cs]e|copying|notice|patents|ofl)([-_][\w-]+)?(\.txt|\.md)?$|gofont/ttfs/README$`)

// notices joins the licences of Go, of each module in the program, and of what the sources embed.
func (t target) notices(ctx context.Context, sources string) ([]byte, error) {
	goRoot, err := t.goTool(ctx, "env", "GOROOT")
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	text.WriteString("Atalaya includes the following works, under their own terms.\n")
	if err := addLicence(&text, "Go", os.DirFS(goRoot), "LICENSE"); err != nil {
		return nil, fmt.Errorf("%w; use a Go toolchain that has its licence", err)
	}
	listed, err := t.goTool(ctx, "-C", sources, "list", "-deps", "-f", "{{with .Module}}{{.Path}} {{.Version}}|{{.Dir}}|{{$.ImportPath}}{{end}}", program)
	if err != nil {
		return nil, err
	}
	for _, m := range parseModules(listed) {
		if err := m.addLicences(&text); err != nil {
			return nil, err
		}
	}
	return text.Bytes(), nil
}

type module struct {
	path, version, dir string
	packages           []string // the folders of those in the program, within dir
}

func parseModules(listed string) []module {
	lines := strings.FieldsFunc(listed, func(r rune) bool { return r == '\n' })
	slices.Sort(lines)
	var modules []module
	for _, line := range lines {
		fields := strings.Split(line, "|")
		name, version, _ := strings.Cut(fields[0], " ")
		if len(modules) == 0 || modules[len(modules)-1].path != name {
			modules = append(modules, module{path: name, version: version, dir: fields[1]})
		}
		m := &modules[len(modules)-1]
		m.packages = append(m.packages, path.Clean("."+strings.TrimPrefix(fields[2], name)))
	}
	return modules
}

func (m module) addLicences(text *bytes.Buffer) error {
	own := m.version == ""
	before := text.Len()
	files := os.DirFS(m.dir)
	err := fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "testdata" || own && !m.leadsToPackage(name)):
			return fs.SkipDir
		case entry.IsDir(), own && path.Dir(name) == ".":
			return nil
		case licenceFile.MatchString(name) || path.Base(path.Dir(name)) == "THIRD_PARTY_LICENSES":
			return addLicence(text, strings.TrimSpace(m.path+" "+m.version), files, name)
		}
		return nil
	})
	if err == nil && !own && text.Len() == before {
		return fmt.Errorf("%s has no licence file", m.path)
	}
	return err
}

// leadsToPackage reports whether a folder is above or within one of the program's packages,
// as against one such as dist that holds the output of an earlier release.
func (m module) leadsToPackage(folder string) bool {
	return folder == "." || slices.ContainsFunc(m.packages, func(p string) bool {
		return strings.HasPrefix(p+"/", folder+"/") || strings.HasPrefix(folder, p+"/")
	})
}

func addLicence(text *bytes.Buffer, work string, files fs.FS, name string) error {
	content, err := fs.ReadFile(files, name)
	fmt.Fprintf(text, "\n%s\n%s: %s\n\n%s\n", strings.Repeat("=", 80), work, name, bytes.TrimSpace(content))
	return err
}
