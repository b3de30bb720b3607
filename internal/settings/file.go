// Package settings reads atalaya.toml and --set into typed sections.
//
// A section is a struct whose fields carry these tags:
//
//	toml     the key; add ",omitempty" to a pointer, list or text that has no default
//	doc      one sentence for the template and the manual
//	example  a TOML value to show where there is no default
//	oneof    the allowed texts, separated by spaces
//	range    the allowed numbers as an interval, such as "(0,1]" or "[1,)"
//
// A section may also have a method Validate() error for rules that span keys.
package settings

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"

	"atalaya/internal/words"
)

// table is a TOML table before its types are known.
type table = map[string]any

// File holds settings that have been parsed but not yet checked.
type File struct {
	dir    string
	values table
}

// Read parses a settings file. An empty path gives no settings, and so the defaults.
func Read(path string) (*File, error) {
	if path == "" {
		return Parse("")
	}
	text, err := ReadText(path)
	if err != nil {
		return nil, err
	}
	file, err := Parse(text)
	if err != nil {
		return nil, fmt.Errorf("%s, %w", path, err)
	}
	file.dir = filepath.Dir(path)
	return file, nil
}

// Parse parses settings from TOML text.
func Parse(text string) (*File, error) {
	file := &File{values: table{}}
	err := toml.Unmarshal([]byte(text), &file.values)
	if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, _ := syntax.Position()
		hint := "text needs quotes, and numbers a decimal point"
		switch lines := strings.Split(text, "\n"); {
		case line > len(lines):
		case strings.Contains(lines[line-1], `\`):
			hint = `write a Windows path in single quotes, as 'C:\data\banks'`
		case strings.ContainsAny(lines[line-1], "\u00a0‘’“”"):
			hint = "a word processor has put in curly quotes or a no-break space; type the line again"
		}
		return nil, fmt.Errorf("line %d: %s; %s", line, strings.TrimPrefix(syntax.Error(), "toml: "), hint)
	}
	if err != nil {
		return nil, fmt.Errorf("as TOML: %w", err)
	}
	return file, nil
}

// Set applies one "key=value" from the command line. The value is TOML, or else bare text.
func (f *File) Set(assignment string) error {
	key, text, ok := strings.Cut(assignment, "=")
	if !ok {
		return fmt.Errorf("--set %s: write it as key=value, such as ieb.reference_count=2", assignment)
	}
	if !utf8.ValidString(text) {
		return fmt.Errorf("--set %s: the value is not UTF-8 text; put it in the settings file instead", key)
	}
	value := typed{text: strings.TrimSpace(text)}
	var parsed table
	if toml.Unmarshal([]byte("v = "+text), &parsed) == nil && len(parsed) == 1 {
		value.toml = parsed["v"]
	}
	path := strings.Split(strings.TrimSpace(key), ".")
	values := f.values
	for _, name := range path[:len(path)-1] {
		inner, ok := values[name].(table)
		if !ok {
			inner = table{}
			values[name] = inner
		}
		values = inner
	}
	values[path[len(path)-1]] = value
	return nil
}

// typed is a value from the command line, with its meaning as TOML if it has one.
type typed struct {
	text string
	toml any
}

// Path resolves a path in the settings against the folder of the settings file.
func (f *File) Path(path string) string {
	path = filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(f.dir, path)
}

// maxFileSize bounds a settings file and each file that it names.
const maxFileSize = 8 << 20

// readSmall reads a file that a person wrote or chose for the settings.
func readSmall(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%s: there is no such file", path)
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, fmt.Errorf("%s is not a file", path)
	case info.Size() > maxFileSize:
		return nil, fmt.Errorf("%s is larger than the limit of %d MB", path, maxFileSize>>20)
	}
	return os.ReadFile(path)
}

// ReadText reads a text file in any of the forms in which editors save it.
func ReadText(path string) (string, error) {
	raw, err := readSmall(path)
	if err != nil {
		return "", err
	}
	text, err := words.Decode(raw)
	if err != nil {
		return "", fmt.Errorf("%s %w", path, err)
	}
	return text, nil
}
