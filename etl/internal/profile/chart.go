package profile

import (
	"cmp"
	"fmt"
	"strings"
)

const none int32 = -1

// account is a line that a table has, or a heading above some lines.
type account struct {
	code, label string
	key         string // of the label
	ref         string // what a code in a sum is compared with: the key of the code, or else of the label
	parent      int32
	level       level
	used        bool // an item takes its amount
}

// level says how far an account's name reaches over those below it.
type level uint8

const (
	line    level = iota
	heading       // a main line of a statement, such as DISPONIBLE
	part          // a whole part of a statement, such as Activo
)

// chart lists the accounts of a book.
type chart struct {
	accounts []account
	byCode   map[string]int32
	byLabel  map[labelKey]int32
}

type labelKey struct {
	parent     int32
	key        string
	occurrence int // 0 for the first such label under the parent
}

// coded returns the account with a code, and adds it if it is new.
func (c *chart) coded(code, label string, parent int32, l level) int32 {
	if id, ok := c.byCode[code]; ok {
		return id
	}
	if c.byCode == nil {
		c.byCode = map[string]int32{}
	}
	code = strings.Clone(code)
	c.byCode[code] = c.add(account{code: code, label: label, key: keyOf(label), ref: keyOf(code), parent: parent, level: l})
	return c.byCode[code]
}

// labelled returns the account that has no code, and adds it if it is new.
func (c *chart) labelled(label string, at labelKey, l level) int32 {
	if id, ok := c.byLabel[at]; ok {
		return id
	}
	if c.byLabel == nil {
		c.byLabel = map[labelKey]int32{}
	}
	c.byLabel[at] = c.add(account{label: label, key: at.key, ref: at.key, parent: at.parent, level: l})
	return c.byLabel[at]
}

func (c *chart) add(a account) int32 {
	a.label = strings.Clone(tidy(a.label))
	c.accounts = append(c.accounts, a)
	return int32(len(c.accounts) - 1)
}

// answers reports whether an account is one that a term names.
func (c *chart) answers(id int32, t *term) bool {
	a := &c.accounts[id]
	switch {
	case t.last != "":
		return len(a.ref) == len(t.code) && a.ref >= t.code && a.ref <= t.last
	case len(t.path) == 0, len(t.path) == 1 && a.code != "" && a.ref == t.code:
		return a.ref == t.code
	}
	return c.follows(id, t.path, false)
}

// follows reports whether an account lies on a path of labels. Unless direct is
// set, the path may leave out the lines between a parent and the account. It
// never leaves out a heading, so that a line that has vanished is not taken
// from under another one.
func (c *chart) follows(id int32, path []pattern, direct bool) bool {
	last := len(path) - 1
	if !path[last].matches(c.accounts[id].key) {
		return false
	}
	if last == 0 {
		return true
	}
	for up := c.accounts[id].parent; up != none; up = c.accounts[up].parent {
		if c.follows(up, path[:last], direct) {
			return true
		}
		if direct || c.accounts[up].level == heading {
			break
		}
	}
	return false
}

// path writes an account's label after those of its parents: all, or only the headings and parts.
func (c *chart) path(id int32, all bool) string {
	text := c.accounts[id].label
	for up := c.accounts[id].parent; up != none; up = c.accounts[up].parent {
		if all || c.accounts[up].level != line {
			text = c.accounts[up].label + " > " + text
		}
	}
	return text
}

// names returns a distinct name for each account: its code, or else its path.
// The path is the short one where that will do, since indentation is often untidy.
func (c *chart) names() []string {
	names, uses := make([]string, len(c.accounts)), map[string]int{}
	for id, a := range c.accounts {
		if names[id] = a.code; a.code == "" {
			names[id] = c.path(int32(id), false)
			uses[names[id]]++
		}
	}
	taken := map[string]int{}
	for id, a := range c.accounts {
		if a.code == "" && uses[names[id]] > 1 {
			name := c.path(int32(id), true)
			if taken[name]++; taken[name] > 1 {
				name = fmt.Sprintf("%s (%d)", name, taken[name])
			}
			names[id] = name
		}
	}
	return names
}

func (c *chart) describe(id int32) string { return cmp.Or(c.accounts[id].code, c.path(id, true)) }
