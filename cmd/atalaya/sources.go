package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"atalaya/etl"
	"atalaya/internal/record"
	"atalaya/internal/settings"
)

// sourcesOf checks the flags of addLoadFlags, and gives them to each path.
// Without flags, what the settings say of a path still holds.
func (g *globals) sourcesOf(cmd *cobra.Command, paths []string, options etl.Options) (sources []etl.Source, err error) {
	if cmd.Flags().Changed("scale") && options.Scale == 0 {
		return nil, wrongCall{errors.New("--scale 0: give a number above zero, such as 1000 for thousands")}
	}
	if err := options.Validate(); err != nil {
		return nil, wrongCall{err}
	}
	var listed []etl.Source
	switch {
	case options == etl.Options{} && len(paths) > 0:
		listed, err = listedSources(g.settingsPath())
	case options != etl.Options{} && len(paths) == 0:
		err = wrongCall{errors.New("the flags of load need paths; a [[source]] entry takes its own options")}
	}
	for _, path := range paths {
		sources = append(sources, withListed(etl.Source{Path: path, Options: options}, listed)...)
	}
	return sources, err
}

// withListed gives a source the options of the innermost entries that hold it, and adds those within it that have options.
func withListed(source etl.Source, listed []etl.Source) []etl.Source {
	var around, inside []etl.Source
	for _, entry := range listed {
		switch {
		case !within(source.Path, entry.Path):
			if within(entry.Path, source.Path) && entry.Options != (etl.Options{}) {
				inside = append(inside, entry)
			}
		case len(around) == 0, !within(around[0].Path, entry.Path):
			around = []etl.Source{entry}
		case within(entry.Path, around[0].Path): // one workbook may have an entry for each sheet
			around = append(around, entry)
		}
	}
	if len(around) == 0 {
		around = []etl.Source{source}
	}
	for i := range around {
		if around[i].Path = source.Path; around[i].Options != source.Options {
			say("Reading %s with %s, as the settings say.", source.Path, record.Options(around[i].Options).Flags())
		}
	}
	return append(around, inside...)
}

// within reports whether a path is another, lies under it, or fits it as a pattern.
func within(path, outer string) bool {
	path, _ = filepath.Abs(path)
	outer, _ = filepath.Abs(outer)
	relative, err := filepath.Rel(outer, path)
	fits, _ := filepath.Match(outer, path)
	return fits || err == nil && filepath.IsLocal(relative)
}

// listedSources returns the [[source]] entries of a settings file, whose paths start from its folder.
func listedSources(settingsPath string) ([]etl.Source, error) {
	file, err := settings.Read(settingsPath)
	if err != nil {
		return nil, err
	}
	common, err := file.Common()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", settingsPath, err)
	}
	sources := make([]etl.Source, len(common.Sources))
	for i, source := range common.Sources {
		if source.Profile != "" && !slices.Contains(etl.Profiles(), source.Profile) {
			source.Profile = file.Path(source.Profile)
		}
		sources[i] = etl.Source{Path: file.Path(source.Path), Options: etl.Options(source.Options)}
	}
	return sources, nil
}
