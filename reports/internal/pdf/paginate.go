package pdf

import (
	"math"
	"slices"
)

// piece is the smallest thing that a page break never divides: a line of a
// paragraph, a row of a table, a chart or a pair of them.
type piece struct {
	height          float64
	stretch, shrink float64 // how much it may grow or give to fill a page
	space           float64 // above it, unless it is first on its page
	breakCost       float64 // of beginning a page with it
	runOnCost       float64 // if positive it opens a section, and this is the cost of not beginning a page with it
	repeat          *piece  // stands above it if it is first on its page: a table's header
	floats          int     // if it begins a chart, 1; a titled table, the number of its pieces
	section         int
	draw            func(c *canvas, top, height float64)
}

// The costs of page breaks, on a scale where a fifth of a page left blank in mid-section costs 120.
const (
	insideParagraph = 12
	insideTable     = 25
	never           = 1e5
	chapterRunsOn   = 210
	annexRunsOn     = 110
	summaryShares   = 380

	// The spaces between pieces may grow and shrink by these shares.
	spaceStretch, spaceShrink = 0.45, 0.15
)

// extent adds up the pieces of a page.
type extent struct{ height, stretch, shrink float64 }

func (e *extent) add(p piece, first bool) {
	if first {
		p.space = 0
		if p.repeat != nil {
			e.height += p.repeat.height
		}
	}
	e.height += p.height + p.space
	e.stretch += p.stretch + spaceStretch*p.space
	e.shrink += p.shrink + spaceShrink*p.space
}

// give returns the share of its stretch that a page uses to fill the room or, if negative, of its shrink.
func (e extent) give(room float64) float64 {
	if spare := room - e.height; spare < 0 {
		return max(spare/(e.shrink+slack), -1)
	}
	return min((room-e.height)/(e.stretch+slack), 1)
}

// cost measures how ill a page looks. Blank space matters less at the end of a section.
func (e extent) cost(room float64, endsSection bool) float64 {
	give := e.give(room)
	blank := max(room-e.height-e.stretch, 0) / room
	weight := 3000.0
	if endsSection {
		weight = 900
	}
	return 15*give*give + weight*blank*blank + 12000*max(blank-0.34, 0)
}

// paginate divides the pieces into pages at the least total cost, as Knuth and
// Plass divide a paragraph into lines. So a break is chosen with the pages after it in view.
func paginate(pieces []piece, room float64) (pages [][]piece, cost float64) {
	best := make([]float64, len(pieces)+1) // best[i] is the cost of the pages from piece i on
	next := make([]int, len(pieces))
	for first := len(pieces) - 1; first >= 0; first-- {
		best[first] = math.Inf(1)
		var page extent
		var runOns float64
		for last := first; last < len(pieces); last++ {
			page.add(pieces[last], last == first)
			if last > first {
				if page.height-page.shrink > room {
					break
				}
				runOns += pieces[last].runOnCost
			}
			cost := runOns + best[last+1]
			if last+1 == len(pieces) {
				cost += page.cost(room, true)
			} else {
				cost += page.cost(room, pieces[last+1].runOnCost > 0) + pieces[last+1].breakCost
			}
			if cost <= best[first] {
				best[first], next[first] = cost, last+1
			}
		}
	}
	for first := 0; first < len(pieces); first = next[first] {
		pages = append(pages, pieces[first:next[first]])
	}
	return pages, best[0]
}

// float lets a chart and a table that stand together change places where that
// makes clearly better pages. Each kind is numbered apart, so the numbers stay in order.
func float(pieces []piece, room float64) [][]piece {
	const worthIt = 40
	pages, cost := paginate(pieces, room)
	end := func(from int) int { return from + pieces[from].floats }
	for first := 0; first < len(pieces); first++ {
		second := end(first)
		if second == first || second == len(pieces) || pieces[second].floats == 0 || (pieces[first].floats == 1) == (pieces[second].floats == 1) {
			continue
		}
		trial := slices.Concat(pieces[:first], pieces[second:end(second)], pieces[first:second], pieces[end(second):])
		// What ties the first to a heading above it belongs to the place.
		a, b := &trial[first], &trial[first+pieces[second].floats]
		a.space, b.space, a.breakCost, b.breakCost = b.space, a.space, b.breakCost, a.breakCost
		if better, less := paginate(trial, room); less < cost-worthIt {
			pieces, pages, cost = trial, better, less
		}
	}
	return pages
}

// place draws the pieces of one page into its text area.
func place(c *canvas, pieces []piece, area box) {
	var page extent
	for i, p := range pieces {
		page.add(p, i == 0)
	}
	give, y := page.give(area.h), area.y
	adjust := func(size, stretch, shrink float64) float64 {
		if give < 0 {
			return size + give*shrink
		}
		return size + give*stretch
	}
	if repeat := pieces[0].repeat; repeat != nil {
		repeat.draw(c, y, repeat.height)
		y += repeat.height
	}
	for i, p := range pieces {
		if i > 0 {
			y += adjust(p.space, spaceStretch*p.space, spaceShrink*p.space)
		}
		height := adjust(p.height, p.stretch, p.shrink)
		p.draw(c, y, height)
		y += height
	}
	c.fill = (y - area.y) / area.h
}

// holdEnds keeps the first and last few of a run of pieces together, so that none is left alone on a page.
func holdEnds(pieces []piece, few int, cost float64) []piece {
	pieces = slices.Clone(pieces)
	for i := 1; i < len(pieces); i++ {
		pieces[i].breakCost = max(pieces[i].breakCost, cost)
		if i < few || len(pieces)-i < few {
			pieces[i].breakCost = never
		}
	}
	return pieces
}
