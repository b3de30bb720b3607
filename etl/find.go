package etl

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"atalaya/etl/internal/table"
	"atalaya/internal/record"
)

// input is one file to load.
type input struct {
	path       string
	size       int64
	modified   time.Time
	named      bool // the user named it, so it is refused where another would be passed over
	options    record.Options
	publishers *publishers
	sha256     string
	earlier    []record.Load // the unretracted loads of its bytes
	packed     bool          // it is a ZIP or a workbook, and larger than it looks
}

// finder turns sources into files, in a fixed order: as given, and by name within a folder.
type finder struct {
	ctx context.Context
	// warehouse is never opened: closing any descriptor of it would drop SQLite's locks.
	warehouse []fs.FileInfo
	report    *Report
	template  input
	inputs    []*input
}

func findInputs(ctx context.Context, sources []Source, warehouse string, report *Report) ([]*input, error) {
	f := &finder{ctx: ctx, report: report}
	for _, suffix := range []string{"", "-wal", "-shm", "-journal"} {
		if info, err := os.Stat(warehouse + suffix); warehouse != "" && err == nil {
			f.warehouse = append(f.warehouse, info)
		}
	}
	if len(sources) == 0 {
		return nil, errors.New("there is nothing to load; name a file or a folder")
	}
	for _, source := range sources {
		if err := f.addSource(source); err != nil {
			return nil, err
		}
	}
	return f.inputs, nil
}

func (f *finder) addSource(source Source) error {
	options, err := source.settle()
	if err != nil {
		return fmt.Errorf("%s: %w", source.Path, err)
	}
	if f.template.publishers == nil || options.Profile != f.template.options.Profile {
		if f.template.publishers, err = findPublishers(options.Profile); err != nil {
			return err
		}
	}
	f.template.options = options
	if _, err := os.Stat(source.Path); err == nil || !strings.ContainsAny(source.Path, "*?") {
		return f.add(source.Path, true, nil)
	}
	matches, err := filepath.Glob(pattern(source.Path))
	if err != nil || len(matches) == 0 {
		return fmt.Errorf("%s: no file matches; check the folder and the pattern", source.Path)
	}
	for _, match := range matches {
		if err := f.add(match, false, nil); err != nil {
			return err
		}
	}
	return nil
}

// pattern rewrites a path for filepath.Glob, so that it matches as on Windows,
// whose shells leave wildcards to the program: in any case, and with brackets as themselves.
func pattern(path string) string {
	volume := filepath.VolumeName(path)
	names := strings.Split(filepath.ToSlash(path[len(volume):]), "/")
	for i, name := range names {
		var b strings.Builder
		for _, r := range name {
			switch {
			case r == '[':
				b.WriteString("[[]")
			case unicode.IsLetter(r) && strings.ContainsAny(name, "*?"):
				b.WriteString("[" + string(unicode.ToLower(r)) + string(unicode.ToUpper(r)) + "]")
			default:
				b.WriteRune(r)
			}
		}
		names[i] = b.String()
	}
	return volume + filepath.FromSlash(strings.Join(names, "/"))
}

// add adds a file, or the files of a folder. Parents are the folders above it, which a link may lead back to.
func (f *finder) add(path string, named bool, parents []fs.FileInfo) error {
	if err := f.ctx.Err(); err != nil {
		return err
	}
	// A shell's *.xlsx names the lock file of an open workbook too.
	if what := notDataByName(filepath.Base(path)); what != "" && (!named || what == table.LockFile) {
		f.report.passOver(path, what)
		return nil
	}
	info, err := os.Stat(path)
	if err != nil {
		return unreadable(path, err)
	}
	same := func(other fs.FileInfo) bool { return os.SameFile(info, other) }
	switch isWarehouse := slices.ContainsFunc(f.warehouse, same); {
	case isWarehouse && named:
		return fmt.Errorf("%s is the warehouse itself; name the files to load into it", path)
	case isWarehouse, slices.ContainsFunc(parents, same):
	case info.IsDir() && !named && isProject(path):
		f.report.passOver(path, "another project's folder, with its own atalaya.toml")
	case info.IsDir():
		return f.addFolder(path, append(parents, info))
	case info.Mode().IsRegular():
		in := f.template
		in.path, in.size, in.modified, in.named = path, info.Size(), info.ModTime(), named
		f.inputs = append(f.inputs, &in)
	case named:
		return fmt.Errorf("%s is a pipe or a device; save its content as a file, and load that", path)
	default:
		f.report.passOver(path, "a pipe or a device")
	}
	return nil
}

// isProject tells a folder such as the demo's, whose files belong to another warehouse.
func isProject(folder string) bool {
	_, err := os.Stat(filepath.Join(folder, "atalaya.toml"))
	return err == nil
}

func (f *finder) addFolder(path string, parents []fs.FileInfo) error {
	entries, err := os.ReadDir(path)
	if err != nil {
		return unreadable(path, err)
	}
	for _, entry := range entries {
		if err := f.add(filepath.Join(path, entry.Name()), false, parents); err != nil {
			return err
		}
	}
	return nil
}

// notDataByName spares the opening of files that are not data whatever they hold.
func notDataByName(name string) string {
	switch strings.ToLower(filepath.Ext(name)) {
	case ".toml":
		return "settings or a profile"
	case ".db", ".sqlite", ".db-wal", ".db-shm", ".db-journal":
		return "a database"
	case ".md", ".rmd", ".tex", ".log", ".sql", ".py", ".ipynb", ".r", ".do", ".m", ".sh", ".bat", ".ps1", ".exe", ".lnk", ".url":
		return "a document or a program"
	}
	return table.NotDataByName(name)
}

func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: there is no such file or folder; check the path, and put it in quotes if it has spaces", path)
	}
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	return fmt.Errorf("cannot read %s: %w; check its permissions, and close it if it is open in another program", path, err)
}
