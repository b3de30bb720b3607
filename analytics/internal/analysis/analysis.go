// Package analysis is the mechanism that every analysis joins: it declares its
// inputs, settings and indicators, reads a snapshot, and fills a table.
package analysis

import (
	"context"
	"fmt"

	"atalaya/internal/calendar"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/snapshot"
	"atalaya/store"
)

// Spec declares an analysis whose settings are the struct S, tagged as package settings describes.
type Spec[S any] struct {
	Name string
	// Method is raised whenever a change alters results, so that verify can
	// tell a corrected method from a damaged record.
	Method     int
	Defaults   func() S
	Indicators []result.Indicator

	// Needs lists what must be loaded. If any need is unmet, the analysis is skipped.
	Needs func(S) []Need
	// Uses names the earlier analyses whose results it reads, where they ran. It may be nil.
	Uses func(S) []string
	// MayUse names those that it reads only under settings other than the defaults.
	MayUse []string
	// Pin copies into the settings whatever they refer to outside the
	// snapshot, so that the stored settings suffice to repeat the run, and refuses what is not there. It may be nil.
	Pin func(context.Context, *store.Warehouse, *S) error
	// Run computes. Where the data cannot give results it returns an error made by Skip, and the run goes on.
	// Any other stops the run, as does a setting that names a bank, sector or column which does not exist.
	Run func(context.Context, Input, S, *result.Table) error
	// Derive says how Run arrives at one value.
	Derive func(S, result.Key) result.Derivation
}

// Input is what an analysis reads.
type Input struct {
	snapshot.Reader
	Period calendar.Date // the run's; later dates may exist, unless the snapshot ends here
	Seed   int64
	Alerts settings.Alerts
	// Earlier holds the tables of the analyses that have run, by name.
	Earlier map[string]*result.Table
}

// Skipped is the error of an analysis that cannot give results on this data.
type Skipped struct {
	Cause  string // the bulletin's message is "skipped.<analysis>.<cause>"
	Reason string
}

func (s *Skipped) Error() string { return s.Reason }

// Skip returns a Skipped whose reason is an English sentence that says what would help.
func Skip(cause, format string, args ...any) error {
	return &Skipped{cause, fmt.Sprintf(format, args...)}
}

// Analysis is a Spec together with a value of its settings.
type Analysis struct {
	Name       string
	Method     int
	Indicators []result.Indicator
	MayUse     []string
	Settings   settings.Section // decode into this, and the functions below see the result

	Needs  func() []Need
	Uses   func() []string
	Pin    func(context.Context, *store.Warehouse) error
	Run    func(context.Context, Input, *result.Table) error
	Derive func(result.Key) result.Derivation
}

// New returns the analysis with its default settings.
func (spec Spec[S]) New() Analysis {
	s := spec.Defaults()
	return Analysis{
		Name: spec.Name, Method: spec.Method, Indicators: spec.Indicators, MayUse: spec.MayUse,
		Settings: settings.Section{Name: spec.Name, Value: &s},
		Needs:    func() []Need { return spec.Needs(s) },
		Uses: func() []string {
			if spec.Uses == nil {
				return nil
			}
			return spec.Uses(s)
		},
		Pin: func(ctx context.Context, w *store.Warehouse) error {
			if spec.Pin == nil {
				return nil
			}
			return spec.Pin(ctx, w, &s)
		},
		Run:    func(ctx context.Context, in Input, out *result.Table) error { return spec.Run(ctx, in, s, out) },
		Derive: func(key result.Key) result.Derivation { return spec.Derive(s, key) },
	}
}
