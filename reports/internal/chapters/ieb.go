package chapters

import (
	"cmp"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var iebChapter = chapter{name: "ieb", analyses: []string{"ieb"}, write: writeIEB}

// iebRatios lists the index's ratios in the paper's order.
var iebRatios = []string{
	"leverage", "net_npl_to_equity", "npl_ratio", "foreclosed_to_assets", "admin_to_assets", "cost_to_income", "roa",
	"cash_to_deposits", "cash_to_demand_deposits", "fx_loan_share", "fx_deposit_share", "interbank_to_equity", "foreign_to_assets",
}

var (
	scoreFormat = doc.Number(2)
	scoreRange  = doc.Range{Min: 1, Max: 6}
)

// ratioScore is the system's score for one ratio, now and a year before.
type ratioScore struct {
	ratio       string
	now, before float64
}

func writeIEB(e *edition) content {
	level, moves := e.standing("ieb_level"), e.standing("ieb_change")
	if level.now.Date == "" {
		return content{needs: e.Say("ieb.unscored")}
	}
	sample := e.estimates("ieb_sample")
	var scores []ratioScore
	for _, ratio := range iebRatios {
		if s := e.series("ieb_level."+ratio, system); doc.Known(s.in(level.now.Date)) {
			scores = append(scores, ratioScore{ratio, s.in(level.now.Date), s.in(level.now.Date.MonthEnd(-12))})
		}
	}
	subject := e.Say("ieb.subject.level")
	return content{
		finding: lang.Sentences(e.Say("ieb.finding", args{"headline": e.headline(subject, level.history, scoreFormat)}), e.breaches(level)),
		signals: e.thresholdSignal(level),
		blocks: []doc.Block{
			paragraph(e.Say("ieb.what"), e.movement(subject, level.history, scoreFormat), e.iebDriver(level, scores), e.iebWeakest(scores)),
			paragraph(e.iebMomentum(moves), e.iebHighest(level)),
			doc.KeyFigures{
				e.keyFigure(e.label("ieb_level"), level.history, scoreFormat),
				e.keyFigure(e.label("ieb_change"), moves.history, scoreFormat),
				{Label: e.Say("ieb.figure.banks", args{"side": e.side(level.rule)}), Value: float64(len(level.breaching)), Format: doc.Count,
					Detail: e.SayN("ieb.figure.scored", len(level.banks))},
				{Label: e.Say("ieb.figure.coverage"), Value: e.series("ieb_coverage", system).in(level.now.Date), Format: doc.Percent(0),
					Detail: lang.Capital(e.Month(level.now.Date))},
			},
			e.iebChart("level", level), e.iebChart("change", moves),
			e.iebScoreChart(scores, level.now.Date), e.iebBankChart(level),
			e.iebHeatMap(level, moves, scores),
			doc.Heading(e.Say("ieb.yardstick")),
			paragraph(e.iebYardstick(sample), e.iebLeftOut(sample)),
			e.iebCutoffs(scores, level.now.Date),
		},
	}
}

// iebDriver names the ratio whose score moved most in the direction of the index.
func (e *edition) iebDriver(level standing, scores []ratioScore) string {
	way := direction(level.now.Value, level.history.before(12), scoreFormat)
	sign := map[string]float64{"rose": 1, "fell": -1}[way]
	var driver ratioScore
	for _, s := range scores {
		if sign*change(s.now, s.before, scoreFormat) > sign*change(driver.now, driver.before, scoreFormat) {
			driver = s
		}
	}
	if driver.ratio == "" {
		return ""
	}
	return e.Say("ieb.driver."+way, args{
		"ratio": lang.Small(e.label(driver.ratio)), "from": e.Number(driver.before, scoreFormat), "to": e.Number(driver.now, scoreFormat),
	})
}

// worstScores returns the ratios that share the highest score, as printed.
func (e *edition) worstScores(scores []ratioScore) (labels []string, score float64) {
	for _, s := range scores {
		score = max(score, scoreFormat.Round(s.now))
	}
	for _, s := range scores {
		if scoreFormat.Round(s.now) == score {
			labels = append(labels, lang.Small(e.label(s.ratio)))
		}
	}
	return labels, score
}

func (e *edition) iebWeakest(scores []ratioScore) string {
	labels, score := e.worstScores(scores)
	if len(labels) == len(scores) {
		return ""
	}
	return e.SayN("ieb.weakest", len(labels), args{"ratios": e.Some(labels, 3), "score": e.Number(score, scoreFormat)})
}

func (e *edition) iebMomentum(moves standing) string {
	if moves.now.Date == "" {
		return e.Say("ieb.no_change")
	}
	return lang.Sentences(e.Say("ieb.what_change"), e.movement(e.Say("ieb.subject.it"), moves.history, scoreFormat))
}

func (e *edition) iebHighest(level standing) string {
	top := level.banks.descending().tied(scoreFormat)
	if len(top) == len(level.banks) {
		return ""
	}
	return e.SayN("ieb.highest", len(top), args{"banks": e.Some(e.names(top.entities()), 3), "score": e.Number(top[0].Value, scoreFormat)})
}

func (e *edition) iebChart(variant string, s standing) doc.Chart {
	chart := e.systemChart(s, e.Say("ieb.subject."+variant))
	lines := chart.Plot.(doc.Lines)
	lines.Range = scoreRange
	chart.Plot, chart.Subtitle, chart.Note = lines, e.Say("ieb.chart."+variant), e.Say("ieb.chart.note")
	chart.Half = true
	return chart
}

func (e *edition) iebScoreChart(scores []ratioScore, date calendar.Date) doc.Chart {
	labels, _ := e.worstScores(scores)
	dots := doc.Dots{Format: scoreFormat, Range: scoreRange, Names: []string{lang.Capital(e.Month(date.MonthEnd(-12))), lang.Capital(e.Month(date))}}
	for _, s := range slices.SortedStableFunc(slices.Values(scores), func(a, b ratioScore) int { return cmp.Compare(b.now, a.now) }) {
		dots.Categories = append(dots.Categories, doc.Category{Label: e.label(s.ratio), Values: []float64{s.before, s.now}})
	}
	if !slices.ContainsFunc(scores, func(s ratioScore) bool { return doc.Known(s.before) }) {
		dots.Names = nil
		for i, category := range dots.Categories {
			dots.Categories[i].Values = category.Values[1:]
		}
	}
	return doc.Chart{
		Title:    e.SayN("ieb.chart.scores", len(labels), args{"ratio": strings.Join(labels, "")}),
		Subtitle: e.Say("ieb.chart.scores_subtitle"), Plot: dots,
	}
}

// iebBankChart ranks the banks. It stands in for the lines where there is no history to draw.
func (e *edition) iebBankChart(level standing) doc.Block {
	if len(level.history) > 1 {
		return nil
	}
	return e.rankingChart(level)
}
