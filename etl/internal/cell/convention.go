package cell

import "strings"

// convention is a choice between two ways of writing, side 0 and side 1, that
// holds for a whole file.
type convention struct {
	side    int
	known   bool      // side is given, or borne out by the file
	given   bool      // by the user or a profile
	settled bool      // the learning is over
	votes   [2]int    // cells that can be read on one side only
	guesses [2]bool   // a cell that can be read on both was read on this side
	example [2]string // the first vote for each side
}

func (c *convention) fix(first, second bool) {
	if second {
		c.side = 1
	}
	c.given = first || second
	c.known, c.settled = c.given, c.given
}

// choose returns the side on which to read a cell that is valid on the first,
// the second or both, and whether the cell can be read.
func (c *convention) choose(first, second bool, text string) (side int, ok bool) {
	if c.settled {
		return c.side, c.known && [2]bool{first, second}[c.side]
	}
	if first && second {
		c.guesses[c.side] = true
		return c.side, true
	}
	if second {
		side = 1
	}
	if c.votes[side]++; c.votes[side] == 1 {
		c.example[side] = strings.Clone(text)
	}
	if c.votes[side] > c.votes[c.side] {
		c.side = side
	}
	c.known = true
	return side, true
}

// settle ends the learning, and reports whether any cell was read in a way that the whole file does not bear out.
func (c *convention) settle() (again bool) {
	if c.settled {
		return false
	}
	c.settled = true
	other := 1 - c.side
	return c.votes[other] > 0 || c.guesses[other] || c.guesses[c.side] && !c.known
}

func (c *convention) name(first, second string) string {
	if !c.known {
		return ""
	}
	return [2]string{first, second}[c.side]
}
