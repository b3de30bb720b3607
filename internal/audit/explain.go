package audit

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/internal/snapshot"
	"atalaya/internal/words"
	"atalaya/store"
)

// Question names a value to explain, as the user typed it.
type Question struct {
	Run      string
	Name     string        // an indicator or an item
	Entity   string        // a code, an alias or a name
	From, To calendar.Date // the last value between these is the one meant
	All      bool          // abridge no list
}

// Explain follows a value of a run down to the cells that it came from, on the run's own snapshot.
func Explain(ctx context.Context, w *store.Warehouse, q Question, to io.Writer) error {
	run, err := w.Internal().FindRun(ctx, q.Run)
	if err != nil {
		return err
	}
	e := &explainer{run: run, all: q.All, indicators: map[string]catalogEntry{}, told: map[string]bool{}}
	if e.from, err = w.Internal().Snapshot(ctx, run); err != nil {
		return err
	}
	defer e.from.Close()
	if err := e.readRun(ctx, w); err != nil {
		return err
	}
	input, title, err := e.resolve(ctx, q)
	if err != nil {
		return err
	}
	points, err := e.points(ctx, input)
	if err != nil {
		return err
	}
	if len(points) == 0 {
		return e.noValue(ctx, input)
	}
	p := newPage(to)
	p.line("%s, for %s, made on %s by Atalaya %s", capitalised(runName(run)), run.Period, calendar.FromTime(run.CreatedAt), run.Program)
	if title != "" {
		p.line("%s", title)
	}
	if err := e.facts(ctx, p, input.Entity); err != nil {
		return err
	}
	p.line("")
	if err := e.follow(ctx, p, input, points[0]); err != nil {
		return err
	}
	if e.abridged {
		p.line("")
		p.line("Long lists are abridged: --all prints them whole, and any value in them can be explained in its turn.")
	}
	return p.flush()
}

type catalogEntry struct {
	result.Indicator
	analysis string
}

type explainer struct {
	run        result.Run
	today      []result.Outcome // for the versions of this program's methods
	from       snapshot.Reader
	settings   storedSettings
	loads      map[int64]record.Load
	indicators map[string]catalogEntry
	told       map[string]bool // what has been printed in full already
	all        bool
	abridged   bool
}

func (e *explainer) readRun(ctx context.Context, w *store.Warehouse) error {
	loads, err := w.Internal().Loads(ctx)
	if err != nil {
		return err
	}
	e.loads = loadsByID(loads)
	outputs, err := w.Internal().Catalog(ctx, e.run.ID)
	if err != nil {
		return err
	}
	for _, output := range outputs {
		for _, indicator := range output.Indicators {
			e.indicators[indicator.Name] = catalogEntry{indicator, output.Analysis}
		}
	}
	if e.settings, err = readSettings(e.run.Settings); err != nil {
		return err
	}
	e.today, err = analytics.Internal().Readiness(ctx, e.from, &settings.File{})
	return err
}

// firstTime reports whether something has yet to be printed in full, and notes that it now is.
func (e *explainer) firstTime(what ...any) bool {
	key := fmt.Sprintf("%#v", what)
	told := e.told[key]
	e.told[key] = true
	return !told
}

// follow prints one value of an input, with all that lies under it.
func (e *explainer) follow(ctx context.Context, p page, input result.Input, at point) error {
	if input.Indicator != "" {
		return e.indicator(ctx, p, input.Indicator, at)
	}
	item, _ := catalog.ItemNamed(input.Item)
	if item.IsFlow() && input.Flow != result.AsReported {
		return e.flow(ctx, p, item, input.Flow, at)
	}
	return e.figure(ctx, p, "", item, at)
}

func (e *explainer) indicator(ctx context.Context, p page, name string, at point) error {
	if !e.firstTime(name, at.Entity, at.Date) {
		p.line("%s, as above", at.describe(name))
		return nil
	}
	p.line("%s", at.describe(name))
	p = p.indented()
	d, err := analytics.Internal().Derive(e.run, result.Key{Indicator: name, Entity: at.Entity, Date: at.Date})
	if err != nil {
		return err
	}
	if entry := e.indicators[name]; e.firstTime(name) {
		p.line("Meaning: %s (%s)", strings.TrimSuffix(entry.Definition, "."), entry.Unit)
		e.warnOfMethod(p, entry.analysis)
	}
	if e.firstTime(name, d.Formula) {
		p.wrapped("Formula: ", d.Formula)
	}
	for _, key := range d.Settings {
		if e.firstTime("setting", key) {
			p.line("Setting: %s = %s", key, e.settings.value(key))
		}
	}
	for _, model := range d.Models {
		if err := e.model(ctx, p, model); err != nil {
			return err
		}
	}
	for _, input := range d.Inputs {
		if err := e.input(ctx, p, input); err != nil {
			return err
		}
	}
	return nil
}

func (e *explainer) warnOfMethod(p page, analysis string) {
	then, now := outcomeOf(e.run.Outcomes, analysis).Method, outcomeOf(e.today, analysis).Method
	if then != now && e.firstTime("method", analysis) {
		p.line("Caution: the run used version %d of the method of %s, and this program describes version %d.", then, analysis, now)
	}
}

func outcomeOf(outcomes []result.Outcome, analysis string) result.Outcome {
	if i := slices.IndexFunc(outcomes, func(o result.Outcome) bool { return o.Analysis == analysis }); i >= 0 {
		return outcomes[i]
	}
	return result.Outcome{}
}

// A list of more than longList lines is abridged to listEnds at each end.
const (
	longList = 24
	listEnds = 2
)

// input prints the values that a formula reads. Of several, it gives a line to
// each and follows one, so that every path ends in a cell.
func (e *explainer) input(ctx context.Context, p page, input result.Input) error {
	points, err := e.points(ctx, input)
	switch {
	case err != nil:
		return err
	case len(points) == 0:
		p.line("%s: none", describeInput(input))
		return nil
	case len(points) == 1:
		return e.follow(ctx, p, input, points[0])
	case !e.firstTime(input):
		p.line("%s: %s, as above", nameOf(input), describePoints(points))
		return nil
	}
	p.line("%s: %s", nameOf(input), describePoints(points))
	p = p.indented()
	last := len(points) - 1
	for i := 0; i < last; i++ {
		if hidden := len(points) - 2*listEnds; i == listEnds && len(points) > longList && !e.all {
			p.line("... %s ...", words.Count(hidden, "other"))
			i, e.abridged = i+hidden, true
		}
		if err := e.mention(ctx, p, input, points[i]); err != nil {
			return err
		}
	}
	return e.follow(ctx, p, input, points[last])
}

// mention prints one of several values on one line.
func (e *explainer) mention(ctx context.Context, p page, input result.Input, at point) error {
	if input.Indicator != "" {
		p.line("%s", at.describe(input.Indicator))
		return nil
	}
	item, _ := catalog.ItemNamed(input.Item)
	if e.all {
		return e.follow(ctx, p, input, at)
	}
	if item.IsFlow() && input.Flow != result.AsReported {
		amount, err := e.readFlow(ctx, item, input.Flow, at)
		p.line("%s", amount.describe(item))
		return err
	}
	return e.briefFigure(ctx, p, item, at)
}

// model prints the parameters of a fitted model, and the statistics that describe its sample.
func (e *explainer) model(ctx context.Context, p page, m result.Model) error {
	if !e.firstTime(m) {
		return nil
	}
	var rows []struct {
		Model, Entity, Term, Note string
		Estimate                  snapshot.Number
		StdError                  snapshot.Number `db:"std_error"`
	}
	err := e.from.Select(ctx, &rows, `
		SELECT model, entity, term, estimate, std_error, coalesce(note, '') AS note FROM estimates
		WHERE ?1 IN ('', model) AND ?2 IN ('', entity) AND substr(term, 1, length(?3)) = ?3 ORDER BY position`, m.Name, m.Entity, m.TermPrefix)
	const most = 40
	for i, row := range rows {
		if i == most && !e.all {
			p.indented().line("... %s", words.Count(len(rows)-most, "other"))
			e.abridged = true
			break
		}
		if i == 0 || row.Model != rows[i-1].Model {
			p.line("Model %s:", row.Model)
		}
		text := row.Term
		if row.Entity != catalog.System {
			text += " of " + row.Entity
		}
		text += " = " + plain(float64(row.Estimate))
		if row.StdError.Known() {
			text += ", standard error " + rounded(float64(row.StdError), 6)
		}
		p.indented().line("%s%s", text, inBrackets(row.Note))
	}
	return err
}

func inBrackets(note string) string {
	if note == "" {
		return ""
	}
	return " (" + note + ")"
}
