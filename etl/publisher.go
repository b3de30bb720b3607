package etl

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"atalaya/etl/internal/profile"
	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/record"
	"atalaya/internal/settings"
	"atalaya/internal/words"
)

//go:embed profiles/*.toml
var profileFiles embed.FS

// publishers are the profiles that may claim the tables of a file. Several
// goroutines use them at once, each with a file of its own.
type publishers struct {
	texts    []record.Profile
	profiles []*profile.Profile
}

// ProfileText returns the TOML of a built-in profile, from which a user may start another.
func ProfileText(name string) (string, error) {
	text, err := profileFiles.ReadFile("profiles/" + name + ".toml")
	if err != nil {
		return "", fmt.Errorf("there is no built-in profile %s; %s", name, words.Suggest(name, builtInProfiles()))
	}
	return string(text), nil
}

// builtInProfiles lists the names of the built-in profiles.
func builtInProfiles() []string {
	entries, _ := profileFiles.ReadDir("profiles")
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = strings.TrimSuffix(entry.Name(), ".toml")
	}
	return names
}

var allBuiltIn = sync.OnceValues(func() (*publishers, error) { return builtInPublishers(builtInProfiles()...) })

func builtInPublishers(names ...string) (*publishers, error) {
	var texts []record.Profile
	for _, name := range names {
		text, err := ProfileText(name)
		if err != nil {
			return nil, err
		}
		texts = append(texts, record.Profile{Name: name, Text: text})
	}
	return storedPublishers(texts)
}

// findPublishers returns the profile that --profile names, built in or in a
// file, or all the built-in ones if it names none.
func findPublishers(option string) (*publishers, error) {
	if option == "" {
		return allBuiltIn()
	}
	if slices.Contains(builtInProfiles(), option) {
		return builtInPublishers(option)
	}
	if _, err := os.Stat(option); errors.Is(err, fs.ErrNotExist) && filepath.Ext(option) == "" {
		return nil, fmt.Errorf("%s is neither a built-in profile nor a file; %s", option, words.Suggest(option, builtInProfiles()))
	}
	text, err := settings.ReadText(option)
	if err != nil {
		return nil, fmt.Errorf("profile %w", err)
	}
	return storedPublishers([]record.Profile{{Name: filepath.Base(option), Text: text}})
}

// storedPublishers returns the profiles that a load was read with, from their stored texts alone.
func storedPublishers(stored []record.Profile) (*publishers, error) {
	p := &publishers{texts: stored}
	for _, text := range stored {
		parsed, err := profile.Parse(text.Name, text.Text)
		if err != nil {
			return nil, fmt.Errorf("profile %s, %w", text.Name, err)
		}
		p.profiles = append(p.profiles, parsed)
	}
	return p, nil
}

// read reads the tables that a profile claims into r, adds to r.Profiles each
// profile that it used, and returns the tables that are left for the plain shapes.
func (p *publishers) read(ctx context.Context, r *reading.Reading, tables []*table.Table) (rest []*table.Table, err error) {
	return profile.Read(ctx, r, p.profiles, tables)
}
