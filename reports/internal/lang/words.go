package lang

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"atalaya/internal/calendar"
)

// Month prints "December 2025".
func (l *Locale) Month(d calendar.Date) string { return l.date("date.month", "date.names", d) }

// Day prints "31 December 2025".
func (l *Locale) Day(d calendar.Date) string { return l.date("date.day", "date.names", d) }

// ShortMonth prints "Dec 2025".
func (l *Locale) ShortMonth(d calendar.Date) string {
	return l.date("date.short_month", "date.short_names", d)
}

// ShortDay prints "31 Dec 2025".
func (l *Locale) ShortDay(d calendar.Date) string {
	return l.date("date.short_day", "date.short_names", d)
}

func (l *Locale) date(pattern, names string, d calendar.Date) string {
	if d == "" {
		return Dash
	}
	return l.Say(pattern, Args{
		"day": strconv.Itoa(d.Day()), "month": strings.Fields(l.Say(names))[d.Month()-1], "year": strconv.Itoa(d.Year()),
	})
}

// Spanish writes "e" for "y" before the sound i, and "u" for "o" before the sound o.
var (
	soundsI = regexp.MustCompile(`(?i)^(h?[ií]([^aeou]|$)|i)`)
	soundsO = regexp.MustCompile(`(?i)^h?[oó]`)
)

// List prints "A, B and C".
func (l *Locale) List(items []string) string { return l.join(items, "list.and", soundsI) }

// Either prints "A, B or C".
func (l *Locale) Either(items []string) string { return l.join(items, "list.or", soundsO) }

// Some is List for at most so many items, and a count of the rest: "A, B and 3 others".
func (l *Locale) Some(items []string, most int) string {
	if len(items) <= most+1 {
		return l.List(items)
	}
	return l.List(append(items[:most:most], l.SayN("list.others", len(items)-most)))
}

func (l *Locale) join(items []string, key string, clash *regexp.Regexp) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	last := len(items) - 1
	word := l.Say(key + ".usual")
	if clash.MatchString(items[last]) {
		word = l.Say(key + ".before_same_sound")
	}
	return strings.Join(items[:last], ", ") + " " + word + " " + items[last]
}

// Capital returns the text with its first letter in upper case.
func Capital(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:]
}

// Small returns the text with its first letter in lower case, unless it opens with an abbreviation.
func Small(text string) string {
	letters := []rune(text)
	if len(letters) > 1 && !unicode.IsUpper(letters[1]) {
		letters[0] = unicode.ToLower(letters[0])
	}
	return string(letters)
}
