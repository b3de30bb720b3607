package analytics

import (
	"fmt"
	"slices"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/settings"
	"atalaya/internal/words"
)

// plan is every analysis, with the settings of one run.
type plan struct {
	common   settings.Common
	analyses []analysis.Analysis
}

func defaultPlan() *plan { return &plan{common: settings.DefaultCommon(), analyses: analyses()} }

func newPlan(file *settings.File) (*plan, error) {
	p := defaultPlan()
	return p, file.Decode(p.sections()...)
}

// storedPlan reads the settings that a run stored.
func storedPlan(text string) (*plan, error) {
	file, err := settings.Parse(text)
	if err != nil {
		return nil, fmt.Errorf("the run's settings cannot be read, %w", err)
	}
	return newPlan(file)
}

// userPlan reads a settings file with the assignments of the command line on top.
func userPlan(options Options) (*plan, *settings.File, error) {
	file, err := settings.Read(options.SettingsFile)
	if err != nil {
		return nil, nil, err
	}
	for _, assignment := range options.Set {
		if err := file.Set(assignment); err != nil {
			return nil, nil, err
		}
	}
	p, err := newPlan(file)
	if err != nil && options.SettingsFile != "" && len(options.Set) == 0 {
		err = fmt.Errorf("%s: %w", options.SettingsFile, err)
	}
	return p, file, err
}

func (p *plan) sections() []settings.Section {
	sections := []settings.Section{{Value: &p.common}}
	for _, a := range p.analyses {
		sections = append(sections, a.Settings)
	}
	return sections
}

func (p *plan) names() []string {
	names := make([]string, len(p.analyses))
	for i, a := range p.analyses {
		names[i] = a.Name
	}
	return names
}

// choose returns the named analyses with those that they use, or all if none is named.
func (p *plan) choose(only []string) ([]string, error) {
	for _, name := range only {
		if !slices.Contains(p.names(), name) {
			return nil, fmt.Errorf("there is no analysis %q; %s", name, words.Suggest(name, p.names()))
		}
	}
	if len(only) == 0 {
		return p.names(), nil
	}
	chosen := slices.Clone(only)
	for _, a := range slices.Backward(p.analyses) {
		if slices.Contains(chosen, a.Name) {
			chosen = append(chosen, a.Uses()...)
		}
	}
	return chosen, nil
}
