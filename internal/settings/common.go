package settings

import (
	"errors"

	"atalaya/internal/record"
)

// Common holds the settings that belong to no one analysis.
type Common struct {
	Seed     int64    `toml:"seed" doc:"Seeds every random draw."`
	Sources  []Source `toml:"source,omitempty"`
	Bulletin Bulletin `toml:"bulletin"`
	Alerts   Alerts   `toml:"alerts"`
}

// DefaultCommon returns the defaults.
func DefaultCommon() Common {
	return Common{Seed: 1, Bulletin: defaultBulletin(), Alerts: defaultAlerts()}
}

// Source is a path that "atalaya bulletin" loads when it is given none.
type Source struct {
	Path string `toml:"path" doc:"A file, folder, ZIP or pattern, relative to the settings file." example:"'downloads'"`
	record.Options
}

// Validate checks that the entry names something to load.
func (s Source) Validate() error {
	if s.Path == "" {
		return errors.New("a [[source]] entry has no path")
	}
	return nil
}
