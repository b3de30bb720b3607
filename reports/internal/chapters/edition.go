// Package chapters turns a stored run into the bulletin's document. A chapter
// is a function from an edition, which reads the run and words it, to blocks.
// Its wording is in messages/<chapter>.en.toml and messages/<chapter>.es.toml.
package chapters

import (
	"cmp"
	"context"
	"embed"
	"io/fs"
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/snapshot"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
	"atalaya/store"
)

//go:embed messages sql
var files embed.FS

// Messages returns the wording of one language.
func Messages(code string) (lang.Messages, error) {
	folder, err := fs.Sub(files, "messages")
	if err != nil {
		return nil, err
	}
	return lang.Read(folder, code)
}

// args fills the placeholders of a message.
type args = lang.Args

// chapter declares one chapter. Its messages include "<name>.title", "<name>.source" and, for each of
// its analyses, "method.<analysis>" (a paragraph for the annex) and
// "skipped.<analysis>.<cause>" (a sentence for each cause but missing inputs).
type chapter struct {
	name     string   // as in the setting bulletin.chapters
	analyses []string // it is written if any of them ran
	write    func(*edition) content
}

// content is what a chapter says, in its own pages and on the summary's.
type content struct {
	finding string       // one sentence of up to about 25 words: the chapter's headline, repeated in the contents
	signals []doc.Signal // its traffic lights, usually one
	watch   []concern    // reasons to watch a bank beyond the alert thresholds, which need no help
	blocks  []doc.Block  // the analyst's commentary is put after the opening paragraphs and key figures
	needs   string       // "Needs ...", in place of all these, if the results give the chapter nothing to show

	source string // filled in from the chapter's messages
}

// concern puts a bank on the watch list.
type concern struct {
	bank   entity
	reason string // a phrase in lower case, without a full stop
}

// edition is one run as one bulletin sees it. Its methods keep the first error
// and return nothing from then on, so a chapter checks for none: it must only
// cope with empty results and NaN.
type edition struct {
	*lang.Locale
	run      result.Run
	period   calendar.Date
	settings *settings.File
	common   settings.Common

	ctx       context.Context
	warehouse *store.Warehouse
	from      snapshot.Reader
	directory directory
	read      map[[2]string]series // by indicator and entity
	lastDates map[string]calendar.Date
	err       error
}

func (e *edition) fail(err error) { e.err = cmp.Or(e.err, err) }

// ran reports whether an analysis gave results.
func (e *edition) ran(analysis string) bool {
	return slices.ContainsFunc(e.run.Outcomes, func(o result.Outcome) bool { return o.Analysis == analysis && o.Ran() })
}

// section reads the run's settings for an analysis into a pointer to a struct
// that has toml tags for those wanted.
func (e *edition) section(analysis string, into any) {
	e.fail(e.settings.Section(settings.Section{Name: analysis, Value: into}))
}

// rule returns the alert threshold of an indicator. For one that has none, it never fires.
func (e *edition) rule(indicator string) settings.Rule {
	for _, rule := range e.common.Alerts.Rules() {
		if rule.Indicator == indicator {
			return rule
		}
	}
	return settings.Rule{Indicator: indicator, Threshold: missing}
}

// query runs sql/<name>.sql on the run's snapshot, into a pointer to a slice.
func (e *edition) query(rows any, name string, parameters ...any) {
	if text := e.sql(name); e.err == nil {
		e.fail(e.from.Select(e.ctx, rows, text, parameters...))
	}
}

func (e *edition) sql(name string) string {
	text, err := files.ReadFile("sql/" + name + ".sql")
	e.fail(err)
	return string(text)
}
