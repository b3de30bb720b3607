package chapters

import (
	"slices"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

var liquidityChapter = chapter{name: "liquidity", analyses: []string{"liquidity"}, write: writeLiquidity}

var (
	liquidityShare = doc.Percent(1)
	liquidityNeed  = doc.Percent(2)
)

// liquidityLevels are the levels of confidence. The text speaks of the second, as the paper's conclusions do.
var liquidityLevels = []struct {
	suffix string
	p      float64
}{{"90", 0.90}, {"95", 0.95}, {"99", 0.99}}

// liquidityRun is what the parts of the chapter share.
type liquidityRun struct {
	*edition
	options struct {
		Horizon         int     `toml:"horizon"`
		MinObs          int     `toml:"min_obs"`
		VaRLevel        float64 `toml:"var_level"`
		Multiple        float64 `toml:"multiple"`
		Conditional     bool    `toml:"conditional"`
		PoolCorrelation string  `toml:"pool_correlation"`
	}
	index, floor   series
	date           calendar.Date // the last with a floor; empty if no bank has liquid assets
	today, short   readings      // today's shortfalls, the largest first, and those above zero
	pool, varModel terms
}

func writeLiquidity(e *edition) content {
	r := &liquidityRun{edition: e, index: e.series("liquidity_held", system), floor: e.series("liquidity_floor", system)}
	e.section("liquidity", &r.options)
	r.date = r.floor.last().Date
	r.today = e.across("liquidity_shortfall_now", catalog.Bank, r.date).descending()
	r.short = r.today.where(positive)
	r.pool, r.varModel = e.terms("liquidity_pool"), e.terms("liquidity_var")
	if r.date == "" {
		return r.withoutFloor()
	}
	return content{
		finding: lang.Sentences(r.finding(), r.upperBound()),
		signals: r.signals(),
		watch:   r.concerns(),
		blocks: append([]doc.Block{
			paragraph(r.movement(e.Say("liquidity.subject"), r.index, liquidityShare), r.floorSentence(), r.borrowedSentence(), r.shortSentence(), r.jumpSentence()),
			paragraph(r.needSentences()...),
			r.keyFigures(),
			r.systemFloorChart(), r.bankFloorCharts(),
			doc.Heading(e.Say("liquidity.by_bank")),
			r.shortfallTable(),
			doc.Heading(e.Say("liquidity.the_pool")),
			r.conductParagraph(), r.poolTable(), r.conductChart(),
			doc.Heading(e.Say("liquidity.the_model")),
		}, r.modelBlocks()...),
	}
}

// withoutFloor is the chapter when only the deposit VaR could be estimated, or not even that.
func (r *liquidityRun) withoutFloor() content {
	if r.varModel.count("n_banks") == 0 {
		return content{needs: r.Say("liquidity.finding.nothing")}
	}
	median, band := r.spread("deposit_var", catalog.Bank)
	chart := doc.Chart{
		Title: r.headline(r.Say("liquidity.chart.var_subject"), median.Points, liquidityShare), Subtitle: r.Say("liquidity.chart.var"),
		Plot: doc.Lines{Format: liquidityShare, Series: []doc.Series{median}, Band: band, Events: r.events(catalog.Bank), FromZero: true},
	}
	model := r.modelBlocks()
	return content{finding: r.Say("liquidity.finding.no_balances"), blocks: []doc.Block{model[0], chart, model[1]}}
}

// need returns an indicator of the system's on the last date.
func (r *liquidityRun) need(name string) float64 {
	return r.series("liquidity_"+name, system).in(r.date)
}

func (r *liquidityRun) finding() string {
	individual, pool := r.need("individual_95"), r.need("pool_95")
	values := args{"individual": r.Number(individual, liquidityNeed), "pool": r.Number(pool, liquidityNeed), "level": r.Exact(0.95, liquidityShare)}
	switch {
	case !doc.Known(pool):
		return r.SayN("liquidity.finding.floor", len(r.short))
	case individual == 0:
		return r.Say("liquidity.finding.no_need", values)
	case liquidityNeed.Round(individual) == 0:
		return r.Say("liquidity.finding.slight", values)
	case direction(pool, individual, liquidityNeed) == "steady":
		return r.Say("liquidity.finding.no_saving", values)
	}
	return r.Say("liquidity.finding.saving", values)
}

// weeklyMultiple is the multiple of Ecuador's rule, which is for the VaR of one week.
const weeklyMultiple = 2

// borrowed reports that a bank's floor applies the weekly rule to the larger VaR of a month or more.
// An analyst who supplies the VaR, or sets another multiple, has a rule of their own.
func (r *liquidityRun) borrowed(bank entity) bool {
	model := r.varModel[bank]
	return r.options.Multiple == weeklyMultiple && model["loaded"] != 1 && model["periods_per_year"] <= 12
}

// yardstick reports that most floors are borrowed, and so too strict to raise an alarm.
func (r *liquidityRun) yardstick() bool {
	return 2*len(slices.DeleteFunc(r.today.entities(), r.borrowed)) < len(r.today)
}

func (r *liquidityRun) upperBound() string {
	if r.yardstick() && liquidityNeed.Round(r.need("individual_95")) > 0 {
		return r.Say("liquidity.finding.upper")
	}
	return ""
}

func (r *liquidityRun) borrowedSentence() string {
	if r.yardstick() || slices.ContainsFunc(r.short.entities(), r.borrowed) {
		return r.Say("liquidity.borrowed")
	}
	return ""
}

func (r *liquidityRun) floorSentence() string {
	return r.Say("liquidity.floor", args{"multiple": r.Exact(r.options.Multiple, doc.Number(1)), "floor": r.Number(r.floor.last().Value, liquidityShare)})
}

func (r *liquidityRun) shortSentence() string {
	return r.SayN("liquidity.short", len(r.short), args{"banks": r.Some(r.names(r.largest(r.short.entities(), len(r.short))), 3)})
}

// jumpSentence warns of the banks whose floor may be high only because they absorbed another.
func (r *liquidityRun) jumpSentence() string {
	var banks []entity
	for _, bank := range r.largest(r.short.entities(), len(r.short)) {
		if r.jumped(bank) {
			banks = append(banks, bank)
		}
	}
	if len(banks) == 0 {
		return ""
	}
	return r.SayN("liquidity.jump", len(banks), args{"banks": r.Some(r.names(banks), 3)})
}

// jumped is never true in an anonymised bulletin, where a merger would tell who the bank is.
func (r *liquidityRun) jumped(bank entity) bool { return !r.Anonymous && r.varModel[bank]["jump"] > 0 }

func (r *liquidityRun) needSentences() []string {
	individual, pool := r.need("individual_95"), r.need("pool_95")
	if !doc.Known(individual) {
		return []string{r.Say("liquidity.need.unknown")}
	}
	sentences := []string{r.Say("liquidity.need.what")}
	if individual > 0 && doc.Known(pool) {
		sentences = append(sentences, r.Say("liquidity.need.amounts", args{
			"level": r.Exact(0.95, liquidityShare), "individual": r.Number(r.need("individual_95_money"), doc.Money), "pool": r.Number(r.need("pool_95_money"), doc.Money),
		}), r.contributor(individual))
	}
	if worst, pooled := r.need("individual_99"), r.need("pool_99"); worst > 0 && doc.Known(pooled) {
		sentences = append(sentences, r.Say("liquidity.need.tail", args{
			"level": r.Exact(0.99, liquidityShare), "individual": r.Number(worst, liquidityNeed), "pool": r.Number(pooled, liquidityNeed),
		}))
	}
	for _, level := range liquidityLevels[1:] {
		if excess := r.pool.value(system, "excess_"+level.suffix); doc.Percent(0).Round(excess) > 0 {
			return append(sentences, r.SayN("liquidity.need.excess", r.pool.count("n_excess_"+level.suffix),
				args{"level": r.Exact(level.p, liquidityShare), "share": r.Number(excess, doc.Percent(0))}))
		}
	}
	return sentences
}

// contributor names the bank with the largest part of the individual need.
func (r *liquidityRun) contributor(individual float64) string {
	var top reading
	for _, bank := range r.today {
		if part := r.pool.value(bank.Entity, "weight") * r.pool.value(bank.Entity, "need_95"); part > top.Value {
			top = reading{Entity: bank.Entity, Value: part}
		}
	}
	if r.pool.count("n_banks") < 2 || top.Entity == "" {
		return ""
	}
	return r.Say("liquidity.need.contributor", args{"bank": r.name(top.Entity), "share": r.Number(top.Value/individual, doc.Percent(0).Revealing())})
}

func (r *liquidityRun) keyFigures() doc.KeyFigures {
	detail := r.Say("liquidity.figure.of_liabilities", args{"level": r.Exact(0.95, liquidityShare)})
	return doc.KeyFigures{
		r.keyFigure(r.label("liquidity_index"), r.index, liquidityShare),
		{Label: r.Say("liquidity.figure.short"), Value: float64(len(r.short)), Format: doc.Count, Detail: r.SayN("liquidity.figure.assessed", len(r.today))},
		{Label: r.Say("liquidity.individual"), Value: r.need("individual_95"), Format: liquidityNeed, Detail: detail},
		{Label: r.Say("liquidity.pool"), Value: r.need("pool_95"), Format: liquidityNeed, Detail: detail},
	}
}

func (r *liquidityRun) signals() []doc.Signal {
	if !r.recent(r.date) {
		return nil
	}
	index, floor, share := r.index.last().Value, r.floor.last().Value, r.need("breach_share")
	reading := r.Say("liquidity.signal.reading", args{"index": r.Number(index, liquidityShare), "floor": r.Number(floor, liquidityShare) + r.dated(r.date)})
	signal := doc.Signal{
		Risk:    r.Say("liquidity.signal.risk"),
		Light:   light(index < floor || share >= redShare, share >= amberShare),
		Reading: lang.Sentences(reading, r.shortWeight(share)),
		Rule:    r.Say("liquidity.signal.rule", args{"red": r.Exact(redShare, doc.Percent(0)), "amber": r.Exact(amberShare, doc.Percent(0))}),
	}
	if r.yardstick() {
		signal.Light, signal.Reading, signal.Rule = doc.NoLight, reading, r.Say("liquidity.signal.borrowed")
	}
	return []doc.Signal{signal}
}

func (r *liquidityRun) shortWeight(share float64) string {
	if r.Anonymous || liquidityShare.Round(share) == 0 {
		return r.SayN("liquidity.signal.short", len(r.short))
	}
	return r.SayN("liquidity.signal.weighed", len(r.short), args{"share": r.Number(share, liquidityShare)})
}

func (r *liquidityRun) concerns() (list []concern) {
	if !r.recent(r.date) {
		return nil
	}
	for _, bank := range r.short {
		if r.borrowed(bank.Entity) {
			continue
		}
		key := "liquidity.watch"
		if r.jumped(bank.Entity) {
			key = "liquidity.watch_jump"
		}
		list = append(list, concern{bank.Entity, r.Say(key, args{"gap": r.apart(bank.Value, doc.Points(1), positive)}) + r.dated(r.date)})
	}
	return list
}
