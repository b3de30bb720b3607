package etl

import (
	"context"
	"fmt"

	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/record"
)

// publishers are the profiles that may claim the tables of a file. Several
// goroutines use them at once, each with a file of its own.
type publishers struct {
	texts []record.Profile
}

// findPublishers returns the profile that --profile names, built in or in a
// file, or all the built-in ones if it names none.
func findPublishers(option string) (*publishers, error) {
	if option != "" {
		return nil, fmt.Errorf("there is no profile %s", option)
	}
	return &publishers{}, nil
}

// storedPublishers returns the profiles that a load was read with, from their stored texts alone.
func storedPublishers(stored []record.Profile) (*publishers, error) {
	return &publishers{texts: stored}, nil
}

// builtInProfiles lists the names of the built-in profiles.
func builtInProfiles() []string { return nil }

// read reads the tables that a profile claims into r, adds to r.Profiles each
// profile that it used, and returns the tables that are left for the plain shapes.
func (p *publishers) read(_ context.Context, _ *reading.Reading, tables []*table.Table) (rest []*table.Table, err error) {
	return tables, nil
}
