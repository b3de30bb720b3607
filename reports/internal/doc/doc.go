// Package doc is the bulletin as data. Chapters build it, and it is then laid
// out as a PDF or written as a workbook. Its texts are final: already in the
// reader's language, and with names already replaced if they are to be.
package doc

import (
	"image/color"

	"atalaya/internal/calendar"
)

// Document is a whole bulletin.
type Document struct {
	Title, Institution string
	Period             calendar.Date
	Edition            string   // the period in words
	Imprint            string   // names the run
	Notices            []string // stand on every page: the data are synthetic, the names replaced
	Logo               []byte   // PNG or JPEG
	Accent             color.RGBA
	Letter             bool // the paper is Letter, not A4
	Motif              Motif
	Summary            Section
	Sections           []Section
	Omitted            []Paragraph // a line for each analysis that did not run
}

// Motif is a series to draw on the cover.
type Motif struct {
	Name   string
	Format Format
	Points []Point
}

// Section is the summary, a chapter or an annex.
type Section struct {
	Number  string // "3" or "B"; empty for the summary
	Annex   bool
	Title   string
	Finding string // one sentence, set large under the title
	Blocks  []Block
}

// Block is one of Paragraph, Heading, Note, Code, Commentary, KeyFigures, Signals, Chart and Table.
type Block interface{ block() }

// Paragraph is running text. Lead, if any, opens it in bold.
type Paragraph struct{ Lead, Text string }

// Heading divides a section. It is dropped if nothing follows it.
type Heading string

// Note is small print.
type Note string

// Code is a command for the reader to type.
type Code string

// Commentary is the analyst's own words, set apart from the generated text.
type Commentary struct {
	Title      string
	Paragraphs []string
}

// KeyFigures is a row of two to four large numbers.
type KeyFigures []KeyFigure

// KeyFigure is a number, what it is, and a few words of context.
type KeyFigure struct {
	Label  string
	Value  float64
	Format Format
	Detail string // "+0.2 pp on the year"
}

// Light is the colour of a traffic light.
type Light int

// The lights, from best to worst.
const (
	NoLight Light = iota
	Green
	Amber
	Red
)

// Key returns the message that names the light.
func (l Light) Key() string { return "light." + [...]string{"none", "green", "amber", "red"}[l] }

// Signal is the traffic light of one kind of risk.
type Signal struct {
	Risk    string // two or three words: "Credit quality"
	Light   Light
	Reading string // one short sentence with the number that set the light
	Rule    string // "Red above 8%; amber above 6%."
}

// Signals is the summary's panel of traffic lights.
type Signals []Signal

func (Paragraph) block()  {}
func (Heading) block()    {}
func (Note) block()       {}
func (Code) block()       {}
func (Commentary) block() {}
func (KeyFigures) block() {}
func (Signals) block()    {}
func (Chart) block()      {}
func (Table) block()      {}
