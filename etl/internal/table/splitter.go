package table

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"atalaya/etl/internal/cell"
)

// splitter cuts text into rows and cells. Unlike encoding/csv it allocates
// nothing, takes any line ending, and tells quoted cells from bare ones.
type splitter struct {
	text      string // what is left of the chunk
	last      bool   // no chunk follows
	valid     bool   // the chunk is all UTF-8
	guess     bool   // what is not UTF-8 is Windows-1252
	quotes    bool
	separator byte
	stops     [256]bool // the bytes that end a bare cell
	bare      cell.Kind
	line      int
	row       Row
	err       error
}

var (
	errUnclosed = errors.New("a quotation mark is opened and never closed; close it, or check that the file is whole")
	errNotUTF8  = errors.New("the text is not UTF-8; name its encoding with --encoding, or save it again as UTF-8")
	errTooLong  = fmt.Errorf("the cell is longer than the limit of %d characters; shorten it, or close its quotation marks", maxCellLength)
	errTooWide  = fmt.Errorf("the row has more than the limit of %d columns; put the figures in rows of entity, date, item and value", maxColumns)
)

func (s *splitter) separate(separator byte) {
	s.separator = separator
	s.stops[separator], s.stops['\n'], s.stops['\r'] = true, true, true
	if separator == ',' {
		s.bare = cell.Bare
	}
}

func (s *splitter) refill(text string, last bool) {
	s.text, s.last, s.valid = text, last, utf8.ValidString(text)
}

// next finds the next row that is not blank. It returns false on an error, or
// if the chunk holds no further whole row.
func (s *splitter) next() bool {
	for s.text != "" && s.err == nil {
		if s.text[0] == '\n' {
			s.text, s.line = s.text[1:], s.line+1
			continue
		}
		size, lines, filled := s.split()
		if size == 0 {
			return false
		}
		s.row.Number, s.row.Guessed = s.line, false
		if !s.valid && !s.recode() {
			return false
		}
		s.text, s.line = s.text[size:], s.line+lines
		if filled && (s.valid || slices.ContainsFunc(s.row.Cells, func(c cell.Cell) bool { return c.Text != "" })) {
			return true
		}
	}
	return false
}

// split reads one row, and returns its bytes and lines, or zeros if it is not whole.
func (s *splitter) split() (size, lines int, filled bool) {
	text := s.text
	s.row.Cells = s.row.Cells[:0]
	for at := 0; ; {
		end := at
		for end < len(text) && !s.stops[text[end]] {
			end++
		}
		c := cell.Cell{Text: cell.Trim(text[at:end]), Kind: s.bare}
		if len(c.Text) < end-at {
			c.Indent = cell.NewText(text[at:end]).Indent
		}
		if s.quotes && c.Text != "" && (c.Text[0] == '"' || strings.HasPrefix(c.Text, `="`)) {
			// ="001" is how a file makes Excel keep leading zeros.
			open := at + strings.IndexByte(text[at:], '"')
			inner, after, ok := s.quoted(open + 1)
			switch {
			case after < 0:
				return 0, 0, false
			case ok:
				c, end = cell.NewText(strings.ReplaceAll(inner, `""`, `"`)), after
				lines += countLines(inner)
			}
		}
		if !s.add(c) || !s.last && end >= len(text)-1 {
			return 0, 0, false
		}
		filled = filled || c.Text != ""
		switch {
		case end == len(text):
			return end, lines + 1, filled
		case text[end] == s.separator:
			at = end + 1
		case strings.HasPrefix(text[end:], "\r\n"):
			return end + 2, lines + 1, filled
		default:
			return end + 1, lines + 1, filled
		}
	}
}

// quoted reads a cell from just after its opening quotation mark, and returns
// where it ends, or -1 if not in this chunk. It is not ok if other text follows
// the closing mark, as in `"El Sol" Bank`: the marks are then part of a bare cell.
func (s *splitter) quoted(from int) (inner string, end int, ok bool) {
	for end = from; ; end += 2 {
		next := strings.IndexByte(s.text[end:], '"')
		if next < 0 {
			if s.last {
				s.err = errUnclosed
			}
			return "", -1, false
		}
		if end += next; !strings.HasPrefix(s.text[end:], `""`) {
			break
		}
	}
	inner = s.text[from:end]
	for end++; end < len(s.text) && !s.stops[s.text[end]]; end++ {
		if s.text[end] > ' ' {
			return "", end, false
		}
	}
	return inner, end, true
}

func (s *splitter) add(c cell.Cell) bool {
	switch {
	case len(s.row.Cells) == maxColumns:
		s.err = errTooWide
	case tooLong(c.Text):
		s.err = errTooLong
	default:
		s.row.Cells = append(s.row.Cells, c)
	}
	return s.err == nil
}

func tooLong(text string) bool {
	return len(text) > maxCellLength && utf8.RuneCountInString(text) > maxCellLength
}

func countLines(text string) int {
	if strings.IndexByte(text, '\r') < 0 {
		return strings.Count(text, "\n")
	}
	return strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
}

// recode mends the cells of the row that are not UTF-8. Deciding cell by cell
// needs no look ahead, and reads a file that was pasted together from both kinds.
func (s *splitter) recode() bool {
	for i := range s.row.Cells {
		c := &s.row.Cells[i]
		if utf8.ValidString(c.Text) {
			continue
		}
		if !s.guess {
			s.row.Cells, s.err = s.row.Cells[:i], errNotUTF8
			return false
		}
		c.Text, s.row.Guessed = cell.Trim(fromWindows1252(c.Text)), true
	}
	return true
}
