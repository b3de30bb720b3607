package profile

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/words"
)

// section is a TOML table whose keys are being taken. Its methods give zero
// values for what is absent or wrong, and the first error is kept.
type section struct {
	place  string // for messages, such as `table "balance", `
	values map[string]any
	known  []string
	err    *error
}

func (s *section) fail(key, format string, args ...any) {
	if *s.err == nil {
		*s.err = fmt.Errorf("%s%s: %s", s.place, key, fmt.Sprintf(format, args...))
	}
}

func (s *section) take(key string) (any, bool) {
	s.known = append(s.known, key)
	value, ok := s.values[key]
	return value, ok
}

func (s *section) keys() []string { return slices.Sorted(maps.Keys(s.values)) }

// close refuses the keys that nothing took.
func (s *section) close() {
	for _, key := range s.keys() {
		if !slices.Contains(s.known, key) {
			s.fail(key, "there is no such key here; %s", words.Suggest(key, slices.Compact(slices.Sorted(slices.Values(s.known)))))
		}
	}
}

func (s *section) asText(key string, value any) string {
	switch value.(type) {
	case string, int64, fmt.Stringer: // a code or a date may lack its quotes
		if text := strings.TrimSpace(fmt.Sprint(value)); text != "" {
			return text
		}
		s.fail(key, "it is empty")
	default:
		s.fail(key, "it must be one text in quotes")
	}
	return ""
}

func (s *section) text(key string) string {
	if value, ok := s.take(key); ok {
		return s.asText(key, value)
	}
	return ""
}

// list takes a list, or a single value as a list of one.
func (s *section) list(key string) []any {
	value, ok := s.take(key)
	list, isList := value.([]any)
	switch {
	case ok && !isList:
		return []any{value}
	case ok && len(list) == 0:
		s.fail(key, "the list is empty")
	}
	return list
}

func (s *section) texts(key string) []string {
	var texts []string
	for _, value := range s.list(key) {
		texts = append(texts, s.asText(key, value))
	}
	return texts
}

// pattern takes a pattern, or a list of them as alternatives.
func (s *section) pattern(key string) pattern {
	texts := s.texts(key)
	p := newPattern(texts...)
	if len(texts) > 0 && !p.given() {
		s.fail(key, "%s has no letter or digit", p)
	}
	return p
}

func (s *section) template(key, text string) *template {
	if text == "" {
		return nil
	}
	t, err := newTemplate(text)
	if err != nil {
		s.fail(key, "%v", err)
	}
	return t
}

func choice[T ~string](s *section, key string, allowed ...T) T {
	text := T(s.text(key))
	if text != "" && !slices.Contains(allowed, text) {
		s.fail(key, "%q is not known; choose from %s", text, strings.Join(catalog.Names(allowed), ", "))
	}
	return text
}

func (s *section) flag(key string) bool {
	value, ok := s.take(key)
	flag, isFlag := value.(bool)
	if ok && !isFlag {
		s.fail(key, "it must be true or false, without quotes")
	}
	return flag
}

// zero takes a key that is "zero" or "missing".
func (s *section) zero(key string, inherited bool) bool {
	text := choice(s, key, "missing", "zero")
	return text == "zero" || text == "" && inherited
}

func (s *section) scale() float64 {
	value, ok := s.take("scale")
	number, _ := value.(float64)
	if whole, isWhole := value.(int64); isWhole {
		number = float64(whole)
	}
	if ok && (!(number > 0) || math.IsInf(number, 0)) {
		s.fail("scale", "it must be a number above 0, without quotes, such as 1000")
	}
	return number
}

func (s *section) asCount(key string, value any, most int64) int {
	n, _ := value.(int64)
	if n < 1 || n > most {
		s.fail(key, "it must be a whole number from 1 to %d, without quotes", most)
		return 0
	}
	return int(n)
}

func (s *section) count(key string, most int64) int {
	if value, ok := s.take(key); ok {
		return s.asCount(key, value, most)
	}
	return 0
}

func (s *section) span() span {
	var (
		days span
		err  error
	)
	if text := s.text("from"); text != "" {
		if days.from, _, err = calendar.ParsePeriod(text); err != nil {
			s.fail("from", "%v", err)
		}
	}
	if text := s.text("to"); text != "" {
		if _, days.to, err = calendar.ParsePeriod(text); err != nil {
			s.fail("to", "%v", err)
		} else if days.to < days.from {
			s.fail("to", "it is earlier than from")
		}
	}
	return days
}

// inner returns a value as a section. One that is no table stands for the key
// named by short, where there is such a key.
func (s *section) inner(key string, value any, short string) *section {
	values, ok := value.(map[string]any)
	switch {
	case ok || value == nil:
	case short != "":
		values = map[string]any{short: value}
	default:
		s.fail(key, "it must be a group of keys, such as %s = { name = value }", key)
	}
	return &section{place: s.place + key + ".", values: values, err: s.err}
}

func (s *section) group(key, short string) *section {
	value, _ := s.take(key)
	return s.inner(key, value, short)
}
