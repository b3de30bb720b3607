package chapters

import (
	"math"
	"slices"
	"strings"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// The normal deviates of two-sided tests at 10, 5 and 1%.
const z10, z5, z1 = 1.6448536269514722, 1.959963984540054, 2.5758293035489004

// stars marks significance as journals do.
func (x estimate) stars() string {
	stars := ""
	for _, z := range []float64{z10, z5, z1} {
		if math.Abs(x.Value) > z*x.StdError {
			stars += "*"
		}
	}
	return stars
}

func (x estimate) significant() bool { return math.Abs(x.Value) > z5*x.StdError }

// cell prints a coefficient with enough decimals for two digits of its error.
func (x estimate) cell(f doc.Format) doc.Cell {
	for f.Decimals < 8 && x.StdError > 0 && x.StdError*f.Factor() < math.Pow10(1-f.Decimals) {
		f.Decimals++
	}
	return doc.Coefficient(x.Value, x.StdError, x.stars(), f)
}

// dummy splits the name of a sector's or a year's term.
func (c *companies) dummy(term string) (factor, level string, is bool) {
	factor, level, is = strings.Cut(term, ".")
	return factor, level, is && !c.byQuery()
}

func (c *companies) termName(term string) string {
	switch factor, level, isDummy := c.dummy(term); {
	case isDummy && factor == "sector":
		return c.sectorName(level)
	case isDummy:
		return level
	case c.byQuery() && term != "intercept":
		return term
	}
	return c.Say("companies.term." + term)
}

// termInText names a term within a sentence.
func (c *companies) termInText(term string) string {
	if _, _, isDummy := c.dummy(term); isDummy || c.byQuery() {
		return c.termName(term)
	}
	return c.Say("companies.ratio." + term)
}

// coefficients returns the terms that have an error, which the model's statistics have not.
func (c *companies) coefficients() estimates {
	return slices.DeleteFunc(slices.Clone(c.fit), func(x estimate) bool { return !doc.Known(x.StdError) })
}

func (c *companies) model() []doc.Block {
	if len(c.fit) == 0 {
		return nil
	}
	return []doc.Block{doc.Heading(c.Say("companies.model.heading")), c.reading(), c.meansTable(), c.coefficientTable()}
}

// reading says which terms go with more risk, which with less, and of which the sample cannot tell.
func (c *companies) reading() doc.Paragraph {
	terms := map[string][]string{}
	for _, x := range c.coefficients() {
		if _, _, isDummy := c.dummy(x.Term); isDummy || x.Term == "intercept" {
			continue
		}
		effect := "unclear"
		if x.significant() {
			effect = map[bool]string{true: "raises", false: "lowers"}[x.Value > 0]
		}
		terms[effect] = append(terms[effect], c.termInText(x.Term))
	}
	var sentences []string
	for _, effect := range []string{"raises", "lowers", "unclear"} {
		if names := terms[effect]; len(names) > 0 {
			sentences = append(sentences, c.SayN("companies.effect."+effect, len(names), args{"terms": c.List(names)}))
		}
	}
	area := c.fit.value(system, "auroc")
	return paragraph(append(sentences, c.Say("companies.model.auroc", args{"share": c.Number(area, doc.Percent(0))}))...)
}

func (c *companies) meansTable() doc.Table {
	means := c.estimates("probit.means")
	t := doc.Table{
		Subtitle: c.Say("companies.means.subtitle"), Note: c.Say("companies.means.note"), Source: c.Say("companies.source_firms"),
		Columns: []string{c.Say("companies.model.term"), c.Say("companies.means.mean"), c.Say("companies.means.sd"), c.Say("companies.means.mean"), c.Say("companies.means.sd"), c.Say("companies.means.t")},
		Groups:  []doc.Group{{Title: c.Say("companies.means.failing"), First: 1, Last: 2}, {Title: c.Say("companies.means.sound"), First: 3, Last: 4}},
	}
	differing := 0
	for _, x := range means {
		term, isDifference := strings.CutSuffix(x.Term, ".difference")
		if !isDifference {
			continue
		}
		f := companyRatioFormat(term)
		if c.byQuery() {
			f = doc.Number(3)
		}
		row := doc.Cells(doc.Text(c.termName(term)))
		for _, figure := range []string{".failing", ".failing_sd", ".sound", ".sound_sd"} {
			row.Cells = append(row.Cells, doc.Value(means.value(system, term+figure), f))
		}
		row.Cells = append(row.Cells, doc.Coefficient(means.value(system, term+".t"), 0, x.stars(), doc.Number(1)))
		t.Rows = append(t.Rows, row)
		if x.significant() {
			differing++
		}
	}
	t.Title = c.SayN("companies.means.title", differing, args{"all": c.Number(float64(len(t.Rows)), doc.Count)})
	if differing > 1 && differing == len(t.Rows) {
		t.Title = c.Say("companies.means.title_all")
	}
	if !c.byQuery() {
		t.Note = lang.Sentences(t.Note, c.Say("companies.means.equity"))
	}
	return t
}

func (c *companies) coefficientTable() doc.Table {
	t := doc.Table{
		Title: c.Say("companies.model.title.unclear"), Subtitle: c.Say("companies.model.subtitle", args{"link": c.options.Link}),
		Note: c.modelNote(), Source: c.Say("companies.source_firms"),
		Columns: []string{c.Say("companies.model.term"), c.Say("companies.model.coefficient"), c.Say("companies.model.effect")},
	}
	effects, group, strongest := c.estimates("probit.effects"), "", z5
	for _, x := range c.coefficients() {
		factor, _, isDummy := c.dummy(x.Term)
		if isDummy && factor != group {
			group, t.Rows = factor, append(t.Rows, c.factorHeading(factor))
		}
		row := doc.Cells(doc.Text(c.termName(x.Term)), x.cell(doc.Number(3)))
		if x.Term == "intercept" {
			// It comes last in the estimates, where it would seem to belong to the last group of dummies.
			t.Rows = slices.Insert(t.Rows, 0, row)
			continue
		}
		t.Rows = append(t.Rows, doc.Cells(append(row.Cells, effects.find(system, x.Term).cell(doc.Points(2)))...))
		if z := math.Abs(x.Value) / x.StdError; !isDummy && z > strongest {
			strongest, t.Title = z, c.Say("companies.model.title.clearest", args{"term": c.termInText(x.Term)})
		}
	}
	t.Rows = append(t.Rows, doc.Row{Style: doc.Subhead, Cells: []doc.Cell{doc.Text(c.Say("companies.model.fit"))}})
	for _, term := range []string{"n_obs", "n_groups", "n_failures", "wald_chi2", "alpha", "auroc"} {
		label := c.Say("companies.statistic."+term, args{"df": c.Number(c.fit.value(system, "wald_df"), doc.Count)})
		cell := doc.Value(c.fit.value(system, term), doc.Count)
		switch term {
		case "wald_chi2":
			cell.Format = doc.Number(2)
			for _, level := range []float64{0.1, 0.05, 0.01} {
				if c.fit.value(system, "wald_p") < level {
					cell.Text += "*"
				}
			}
		case "alpha":
			cell.Format = doc.Number(4)
		case "auroc":
			cell.Format = doc.Number(3)
		}
		if term != "alpha" || c.options.Correlation != "independent" {
			t.Rows = append(t.Rows, doc.Cells(doc.Text(label), cell))
		}
	}
	return t
}

// levels names the sectors or years among a model's terms.
func (c *companies) levels(model, factor string) []string {
	var names []string
	for _, x := range c.estimates(model) {
		if strings.HasPrefix(x.Term, factor+".") {
			names = append(names, c.termName(x.Term))
		}
	}
	return names
}

func (c *companies) factorHeading(factor string) doc.Row {
	heading := c.Say("companies.factor."+factor, args{"base": c.List(c.levels("probit.base", factor))})
	return doc.Row{Style: doc.Subhead, Cells: []doc.Cell{doc.Text(heading)}}
}

// modelNote states the errors, the sample, and all that was left out of it.
func (c *companies) modelNote() string {
	sentences := []string{c.Say("companies.note.errors", args{
		"errors": c.Say("companies.errors." + c.options.Errors), "correlation": c.Say("companies.correlation." + c.options.Correlation),
	})}
	if c.sample.count("from") > 0 {
		sentences = append(sentences, c.Say("companies.note.period", args{
			"from": c.Month(c.sample.date("from")), "to": c.Month(c.sample.date("to")),
		}))
	}
	if c.options.Winsorize > 0 && !c.byQuery() {
		sentences = append(sentences, c.Say("companies.note.clipped", args{"share": c.Exact(c.options.Winsorize, doc.Percent(0))}))
	}
	var reasons []string
	for _, x := range c.sample {
		values := args{"rows": c.Number(x.Value, doc.Count)}
		if term, ok := strings.CutPrefix(x.Term, "dropped.missing."); ok {
			values["term"] = c.termInText(term)
			reasons = append(reasons, c.Say("companies.dropped.missing", values))
		} else if reason, ok := strings.CutPrefix(x.Term, "dropped."); ok {
			reasons = append(reasons, c.Say("companies.dropped."+reason, values))
		} else if x.Term == "rows_open" && x.Value > 0 {
			reasons = append(reasons, c.Say("companies.dropped.open", values))
		}
	}
	sentences = append(sentences, c.SayN("companies.note.dropped", len(reasons), args{
		"read": c.Number(c.sample.value(system, "rows_read"), doc.Count), "reasons": strings.Join(reasons, "; "),
	}))
	if merged := append(c.levels("probit.merged", "sector"), c.levels("probit.merged", "year")...); len(merged) > 0 {
		sentences = append(sentences, c.Say("companies.note.merged", args{"levels": strings.Join(merged, "; ")}))
	}
	var collinear []string
	for _, x := range c.estimates("probit.collinear") {
		collinear = append(collinear, c.termInText(x.Term))
	}
	if len(collinear) > 0 {
		sentences = append(sentences, c.Say("companies.note.collinear", args{"terms": c.List(collinear)}))
	}
	return lang.Sentences(sentences...)
}
