package chapters

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/result"
	"atalaya/internal/settings"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
	"atalaya/store"
)

func allChapters() []chapter {
	return []chapter{iebChapter, ratiosChapter, mertonChapter, iisChapter, creditChapter, companiesChapter, backtestChapter, liquidityChapter}
}

// Bulletin is a run's document, with the locale in which to render it.
type Bulletin struct {
	Document doc.Document
	Locale   *lang.Locale
	Warnings []string
}

// Compose reads a run and writes its bulletin. An empty language is that of the run's settings.
func Compose(ctx context.Context, w *store.Warehouse, run result.Run, language string, anonymous bool) (Bulletin, error) {
	e, err := openEdition(ctx, w, run, language, anonymous)
	if err != nil {
		return Bulletin{}, err
	}
	defer e.from.Close()
	b := Bulletin{Document: e.document(), Locale: e.Locale, Warnings: e.warnings()}
	return b, cmp.Or(e.err, e.Err(), ctx.Err())
}

func openEdition(ctx context.Context, w *store.Warehouse, run result.Run, language string, anonymous bool) (*edition, error) {
	e := &edition{run: run, period: run.Period, ctx: ctx, warehouse: w, read: map[[2]string]series{}, lastDates: map[string]calendar.Date{}}
	var err error
	if e.settings, err = settings.Parse(run.Settings); err == nil {
		e.common, err = e.settings.Common()
	}
	if err != nil {
		return nil, fmt.Errorf("the settings of run %d: %w", run.ID, err)
	}
	e.Locale = &lang.Locale{Code: cmp.Or(language, e.common.Bulletin.Language), Currency: e.common.Bulletin.Currency, Anonymous: anonymous}
	if e.Messages, err = Messages(e.Code); err != nil {
		return nil, err
	}
	if e.from, err = w.Internal().Snapshot(ctx, run); err != nil {
		return nil, err
	}
	e.readDirectory()
	return e, nil
}

// chosen returns the chapters that the settings ask for, in their order.
func (e *edition) chosen() []chapter {
	place := func(c chapter) int { return slices.Index(e.common.Bulletin.Chapters, c.name) }
	chosen := slices.DeleteFunc(allChapters(), func(c chapter) bool { return place(c) < 0 })
	slices.SortFunc(chosen, func(a, b chapter) int { return place(a) - place(b) })
	return chosen
}

func (e *edition) document() doc.Document {
	d := e.cover()
	var written []content
	var unused []string // analyses that ran, and gave their chapter nothing to show
	for _, c := range e.chosen() {
		d.Omitted = append(d.Omitted, e.omitted(c)...)
		if !slices.ContainsFunc(c.analyses, e.ran) {
			continue
		}
		body := c.write(e)
		if body.needs != "" {
			d.Omitted, unused = append(d.Omitted, e.omission(c.analyses[0], body.needs)), append(unused, c.analyses...)
			continue
		}
		body.blocks, body.source = doc.Prune(body.blocks, e.Anonymous), e.Say(c.name+".source")
		written = append(written, body)
		d.Sections = append(d.Sections, e.finish(c.name, doc.Section{Number: strconv.Itoa(len(written))}, body))
	}
	d.Motif = motif(d.Sections)
	watched := e.watchList(written)
	d.Summary = e.finish("summary", doc.Section{}, e.summary(written, watched))

	annexes := []chapter{
		{name: "banks", write: func(e *edition) content { return e.bankProfiles(watched) }},
		{name: "coverage", write: (*edition).coverage},
		{name: "methods", write: func(e *edition) content { return e.methods(unused) }},
		{name: "identity", write: (*edition).identity},
	}
	for _, annex := range annexes {
		if annex.name != "identity" && !slices.Contains(e.common.Bulletin.Chapters, annex.name) {
			continue
		}
		letter := string(rune('A' + len(d.Sections) - len(written)))
		if section := e.finish(annex.name, doc.Section{Number: letter, Annex: true}, annex.write(e)); len(section.Blocks) > 0 {
			d.Sections = append(d.Sections, section)
		}
	}
	return d
}

func (e *edition) cover() doc.Document {
	b := e.common.Bulletin
	accent, _ := strconv.ParseUint(strings.TrimPrefix(b.Accent, "#"), 16, 32)
	d := doc.Document{
		Title: cmp.Or(b.Title, e.Say("cover.title")), Institution: b.Institution, Period: e.period, Edition: e.Month(e.period),
		Imprint: e.Say("cover.imprint", args{"date": e.Day(e.period), "run": strconv.FormatInt(e.run.ID, 10)}),
		Logo:    e.run.Files["logo"], Letter: b.Paper == "Letter",
		Accent: color.RGBA{uint8(accent >> 16), uint8(accent >> 8), uint8(accent), 255},
	}
	if b.Synthetic {
		d.Notices = append(d.Notices, e.Say("cover.synthetic"))
	}
	if e.Anonymous {
		d.Notices = append(d.Notices, e.Say("cover.anonymous"))
	}
	return d
}

// motif returns the first line that the bulletin draws, for its cover.
func motif(sections []doc.Section) doc.Motif {
	for _, section := range sections {
		for _, block := range section.Blocks {
			chart, _ := block.(doc.Chart)
			if lines, ok := chart.Plot.(doc.Lines); ok {
				m := doc.Motif{Name: chart.Subtitle, Format: lines.Format, Points: monthEnds(lines.Series[0].Points)}
				if len(lines.Series) > 1 && !lines.Series[1].Muted {
					m.Name += ": " + lang.Small(lines.Series[0].Name)
				}
				return m
			}
		}
	}
	return doc.Motif{}
}

// monthEnds keeps each month's last point.
func monthEnds(points []doc.Point) []doc.Point {
	var kept []doc.Point
	for i, p := range points {
		if i+1 == len(points) || points[i+1].Date.Months() != p.Date.Months() {
			kept = append(kept, p)
		}
	}
	return kept
}

// finish titles a section, adds the analyst's commentary, and numbers and sources its charts and tables.
func (e *edition) finish(name string, section doc.Section, body content) doc.Section {
	section.Title, section.Finding = e.Say(name+".title"), body.finding
	section.Blocks = body.blocks
	if name != "summary" {
		section.Blocks = withOpening(body.blocks, e.commentary(name))
	}
	section.Blocks = doc.Prune(section.Blocks, e.Anonymous)

	var charts, tables int
	number := func(count *int) string {
		*count++
		return strings.TrimPrefix(section.Number+"."+strconv.Itoa(*count), ".")
	}
	for i, block := range section.Blocks {
		switch b := block.(type) {
		case doc.Chart:
			b.Number, b.Source = number(&charts), e.source(name, b.Source)
			section.Blocks[i] = b
		case doc.Table:
			if b.Title != "" {
				b.Number, b.Source = number(&tables), e.source(name, b.Source)
			}
			section.Blocks[i] = b
		}
	}
	return section
}

// withOpening gives every chapter the same opening: its key figures, its first paragraphs, the analyst's commentary.
func withOpening(blocks []doc.Block, commentary doc.Commentary) []doc.Block {
	var figures, paragraphs []doc.Block
	for i, block := range blocks {
		switch block.(type) {
		case doc.KeyFigures:
			figures = append(figures, block)
		case doc.Paragraph:
			paragraphs = append(paragraphs, block)
		default:
			return slices.Concat(figures, paragraphs, []doc.Block{commentary}, blocks[i:])
		}
	}
	return slices.Concat(figures, paragraphs, []doc.Block{commentary})
}

// source credits the data and the calculations.
func (e *edition) source(chapter, data string) string {
	if data == "" && e.Has(chapter+".source") {
		data = e.Say(chapter + ".source")
	}
	switch {
	case data == "":
		return ""
	case e.common.Bulletin.Synthetic:
		return e.Say("source.synthetic", args{"data": strings.TrimSuffix(data, ".")})
	}
	return e.Say("source.real", args{"data": strings.TrimSuffix(data, ".")})
}
