package chapters

import (
	"strconv"

	"atalaya/internal/calendar"
	"atalaya/reports/internal/doc"
)

// identity is the annex that says which run this is, and how to verify it.
func (e *edition) identity() content {
	var loads []struct {
		Load, Figures int
		File, SHA256  string
		Vintage       calendar.Date
	}
	e.query(&loads, "loads")
	run := strconv.FormatInt(e.run.ID, 10)
	values := args{
		"run": run, "label": e.run.Label, "date": e.Day(e.period), "program": e.run.Program,
		"seed": strconv.FormatInt(e.run.Seed, 10), "as_of": e.Day(e.run.AsOf),
	}
	sentences := []string{e.SayN("identity.run", len(loads), values)}
	if e.run.Label != "" && !e.Anonymous {
		sentences = append(sentences, e.Say("identity.label", values))
	}
	if e.run.AsOf != "" {
		sentences = append(sentences, e.Say("identity.as_of", values))
	}
	files := doc.Table{
		Title: e.Say("identity.files.title"), Subtitle: e.Say("identity.files.subtitle"), Limit: 10,
		Columns: []string{e.Say("identity.files.file"), e.Say("identity.files.vintage"), e.Say("identity.files.figures"), e.Say("identity.files.digest")},
	}
	for _, load := range loads {
		name, digest := load.File, load.SHA256[:16]
		if e.Anonymous {
			name, digest = e.Say("label.file", args{"number": strconv.Itoa(load.Load)}), ""
		}
		files.Rows = append(files.Rows, doc.Cells(doc.Text(name), doc.Day(load.Vintage), doc.Value(float64(load.Figures), doc.Count), doc.Text(digest)))
	}
	return content{blocks: []doc.Block{
		paragraph(append(sentences, e.Say("identity.verify"))...), doc.Code("atalaya verify " + run), files,
	}}
}
