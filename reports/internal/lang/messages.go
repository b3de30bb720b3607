// Package lang words the bulletin: its messages, and its numbers, money and
// dates as each language writes them.
package lang

import (
	"cmp"
	"fmt"
	"io/fs"
	"regexp"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"atalaya/reports/internal/doc"
)

// Codes lists the languages.
var Codes = []string{"en", "es"}

// Messages maps a dotted key to its text. The forms of a message that depends
// on a count are the keys that end in ".zero" (optional), ".one" and ".other".
type Messages map[string]string

// Read merges the files named *.<code>.toml in a folder.
func Read(folder fs.FS, code string) (Messages, error) {
	names, err := fs.Glob(folder, "*."+code+".toml")
	if err != nil {
		return nil, err
	}
	messages := Messages{}
	for _, name := range names {
		text, err := fs.ReadFile(folder, name)
		if err != nil {
			return nil, err
		}
		var tree map[string]any
		if err := toml.Unmarshal(text, &tree); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		if err := messages.add("", tree); err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
	}
	return messages, nil
}

func (m Messages) add(prefix string, tree map[string]any) error {
	for name, node := range tree {
		key := prefix + name
		switch node := node.(type) {
		case map[string]any:
			if err := m.add(key+".", node); err != nil {
				return err
			}
		case string:
			if _, taken := m[key]; taken {
				return fmt.Errorf("the message %s is in another file too", key)
			}
			m[key] = node
		default:
			return fmt.Errorf("the message %s is not text", key)
		}
	}
	return nil
}

// Args fills the {placeholders} of a message.
type Args map[string]string

// Placeholder matches a place to fill in a message.
var Placeholder = regexp.MustCompile(`\{[a-z0-9_]+\}`)

// Locale words one bulletin. It keeps the first fault in a message for Err.
type Locale struct {
	Code      string
	Currency  string // its name in the plural, or its code; may be empty
	Anonymous bool   // numbers that would give an entity away are withheld
	Messages  Messages

	err error
}

// Err returns the first message that was missing or could not be filled.
func (l *Locale) Err() error { return l.err }

// Has reports whether there is such a message.
func (l *Locale) Has(key string) bool {
	_, ok := l.Messages[key]
	return ok
}

// Say returns a message with its placeholders filled. If one of them is a
// number that an anonymised bulletin withholds, it returns the message
// key+"_anonymous" instead or, if there is none, nothing.
func (l *Locale) Say(key string, args ...Args) string { return l.say(key, "", args) }

// SayN is Say for a message with forms for none, one and many. It fills
// {n} with the count in digits, {count} with it in words from two to nine, and
// {count_capital} likewise at the start of a sentence, which digits never open.
func (l *Locale) SayN(key string, n int, args ...Args) string {
	digits := l.Number(float64(n), doc.Count)
	count := Args{"n": digits, "count": digits, "count_capital": l.Say("number.opening", Args{"n": digits})}
	if n >= 2 && n <= 9 {
		count["count"] = strings.Fields(l.Say("number.two_to_nine"))[n-2]
		count["count_capital"] = Capital(count["count"])
	}
	return l.say(key, l.form(key, n), append([]Args{count}, args...))
}

func (l *Locale) form(key string, n int) string {
	switch {
	case n == 1:
		return ".one"
	case n == 0 && l.Has(key+".zero"):
		return ".zero"
	}
	return ".other"
}

func (l *Locale) say(key, form string, args []Args) string {
	template, ok := l.Messages[key+form]
	if !ok {
		l.err = cmp.Or(l.err, fmt.Errorf("the message %s is missing in %s", key+form, l.Code))
		return key
	}
	text := Placeholder.ReplaceAllStringFunc(template, func(place string) string {
		for _, values := range args {
			if value, ok := values[place[1:len(place)-1]]; ok {
				return value
			}
		}
		l.err = cmp.Or(l.err, fmt.Errorf("the message %s was given no %s", key+form, place))
		return place
	})
	if !strings.Contains(text, withheld) {
		// A name such as "Banco S.A." brings its own full stop.
		return doubleStop.ReplaceAllString(text, "$1.$2")
	}
	for _, other := range []string{form, ""} {
		if l.Has(key + "_anonymous" + other) {
			return l.say(key+"_anonymous", other, args)
		}
	}
	return ""
}

var doubleStop = regexp.MustCompile(`(\pL)\.\.( |$)`)

// Sentences joins those that are not empty.
func Sentences(sentences ...string) string {
	var kept []string
	for _, sentence := range sentences {
		if sentence != "" {
			kept = append(kept, sentence)
		}
	}
	return strings.Join(kept, " ")
}
