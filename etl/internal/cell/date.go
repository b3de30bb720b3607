package cell

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/words"
)

// The years that a date may have.
const (
	firstYear = 1900
	lastYear  = 2100
)

// day is a date as written, before the order of day and month is known.
type day struct {
	dayFirst, monthFirst calendar.Date // empty if there is no such day
	shaped               bool          // it is written like a date, even if an impossible one
	// A small number beside a year may count months, quarters or half-years: 2024-1, 2024-II.
	// It is read as a month, or a quarter if Roman, only where a larger one in the file proves it.
	counts, proves bool
}

func certain(date calendar.Date) day { return day{dayFirst: date, monthFirst: date, shaped: true} }

var months = func() map[string]int {
	names := [12]string{
		"january jan enero ene janeiro", "february feb febrero fevereiro fev", "march mar marzo marco",
		"april apr abril abr", "may mayo maio mai", "june jun junio junho", "july jul julio julho",
		"august aug agosto ago", "september sep sept septiembre setiembre setembro set",
		"october oct octubre outubro out", "november nov noviembre novembro", "december dec diciembre dic dezembro dez",
	}
	months := map[string]int{}
	for i, spellings := range names {
		for name := range strings.FieldsSeq(spellings) {
			months[name] = i + 1
		}
	}
	return months
}()

// Month returns the number of a month that is named in English, Spanish or
// Portuguese, in full or in three letters.
func Month(name string) (int, bool) {
	month, ok := months[strings.TrimSuffix(words.Fold(name), ".")]
	return month, ok
}

var (
	// clock matches a time of day, with its zone. The day is kept as it is written.
	clock = regexp.MustCompile(`(?:t|,? )\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]\.? ?m\.?)? ?(?:z|utc|gmt)? ?(?:[+-]\d\d(?::?\d\d)?)?$`)
	// provisional matches the mark of a provisional, revised or estimated period.
	provisional = regexp.MustCompile(` ?(?:\*+|\((?:\*+|pr?|r|e)\)|(?:pr?|r|e)/)$`)
	tokens      = regexp.MustCompile(`\d+|[a-z]+|[^ ./,'ºª°_–-]`)
	serial      = regexp.MustCompile(`^(\d{5})(?:[.,]\d+)?$|^(\d+)[.,]0$`)
	filler      = regexp.MustCompile(`^(?:de|del|al|of|st|nd|rd|th|er|do|ro|to|o|fy|` +
		`(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tue|wed|thu|fri|sat|sun|lunes|martes|miercoles|jueves|viernes|sabado|domingo)$`)
	romans   = map[string]int{"i": 1, "ii": 2, "iii": 3, "iv": 4}
	ordinals = map[string]int{
		"first": 1, "primer": 1, "primeiro": 1, "second": 2, "segundo": 2, "third": 3, "tercer": 3, "terceiro": 3, "fourth": 4, "cuarto": 4, "quarto": 4,
	}
)

// scanDate reads a day or a period in any spelling.
func scanDate(text string, from1904 bool) day {
	if len(text) > 60 {
		return day{}
	}
	text = provisional.ReplaceAllString(clock.ReplaceAllString(words.Fold(text), ""), "")
	if parts := serial.FindStringSubmatch(text); parts != nil {
		text = parts[1] + parts[2]
	}
	if allDigits(text) {
		return fromDigits(text, from1904)
	}
	// The shape has a letter for each token: Y for four digits, n for one or
	// two, M for a month's name, R for a Roman numeral, O for an ordinal, and
	// Q, H or m for the words for quarter, half-year and month.
	var shape []byte
	var v []int
	digits := 0
	for _, token := range tokens.FindAllString(text, -1) {
		if filler.MatchString(token) {
			continue
		}
		letter, value := classify(token)
		digits += len(token)
		shape, v = append(shape, letter), append(v, value)
	}
	// 2024.1 may be January, the first quarter, or October with its zero dropped.
	if string(shape) == "Yn" && len(text) == 6 && text[4] == '.' || strings.HasPrefix(text, "-") {
		return day{}
	}
	d := fromShape(string(shape), v)
	switch string(shape) {
	case "Yn", "nY":
		d.counts, d.proves = true, digits > 5 || min(v[0], v[1]) > 4
	case "YR", "RY":
		d.counts, d.proves = true, min(v[0], v[1]) > 2
	case "nnn":
		// 24-12-31 is far likelier to close 2024 than to be a day of 2031.
		if end := endOf(century(v[0]), v[1]); end != "" && end.Day() == v[2] && d.dayFirst != endOf(century(v[2]), v[1]) && !strings.Contains(text, "/") {
			return day{}
		}
	}
	return d
}

func classify(token string) (letter byte, value int) {
	value, err := strconv.Atoi(token)
	switch {
	case err == nil && len(token) == 4:
		return 'Y', value
	case err == nil && len(token) <= 2:
		return 'n', value
	case months[token] > 0:
		return 'M', months[token]
	case romans[token] > 0:
		return 'R', romans[token]
	case ordinals[token] > 0:
		return 'O', ordinals[token]
	}
	switch token {
	case "q", "t", "qtr", "quarter", "tri", "trim", "trimestre":
		return 'Q', 0
	case "h", "s", "sem", "semestre":
		return 'H', 0
	case "m":
		return 'm', 0
	}
	return '?', 0
}

func fromShape(shape string, v []int) day {
	switch shape {
	case "Y":
		return certain(endOf(v[0], 12))
	case "Ynn", "YMn":
		return certain(exactly(v[0], v[1], v[2]))
	case "nMY", "nMn":
		return certain(exactly(century(v[2]), v[1], v[0]))
	case "MnY", "Mnn":
		return certain(exactly(century(v[2]), v[0], v[1]))
	case "nnY", "nnn":
		return day{dayFirst: exactly(century(v[2]), v[1], v[0]), monthFirst: exactly(century(v[2]), v[0], v[1]), shaped: true}
	case "Yn", "YM":
		return certain(endOf(v[0], v[1]))
	case "Ymn":
		return certain(endOf(v[0], v[2]))
	case "nY", "MY", "Mn":
		return certain(endOf(century(v[1]), v[0]))
	case "YR":
		return certain(endOf(v[0], 3*v[1]))
	case "RY":
		return certain(endOf(v[1], 3*v[0]))
	}
	length := 3
	if strings.Contains(shape, "H") {
		shape, length = strings.Replace(shape, "H", "Q", 1), 6
	}
	switch strings.Replace(strings.Replace(shape, "R", "n", 1), "O", "n", 1) {
	case "YQn":
		return certain(endOf(v[0], length*v[2]))
	case "YnQ":
		return certain(endOf(v[0], length*v[1]))
	case "QnY", "Qnn":
		return certain(endOf(century(v[2]), length*v[1]))
	case "nQY", "nQn":
		return certain(endOf(century(v[2]), length*v[0]))
	}
	return day{}
}

// fromDigits reads 2024, 202412, 20241231 and the serial 45657.
func fromDigits(text string, from1904 bool) day {
	n, _ := strconv.Atoi(text)
	switch len(text) {
	case 4:
		return certain(endOf(n, 12))
	case 5:
		// 20244 could as well be the fourth quarter of 2024, as a day of 1955.
		if quarter := n%10 >= 1 && n%10 <= 4 && n/10 >= firstYear && n/10 <= lastYear; quarter || n < 10000 {
			return day{}
		}
		date, _ := fromSerial(float64(n), from1904)
		return certain(date)
	case 6:
		return certain(endOf(n/100, n%100))
	case 8:
		if date := exactly(n/10000, n/100%100, n%100); date != "" {
			return certain(date)
		}
		return fromShape("nnY", []int{n / 1000000, n / 10000 % 100, n % 10000})
	}
	return day{}
}

// fromSerial converts a spreadsheet's count of days. A count that could be a
// year, typed into a column formatted for dates, is not taken for a day of 1905.
func fromSerial(days float64, from1904 bool) (calendar.Date, bool) {
	if !(days > lastYear && days < 1e5) {
		return "", false
	}
	// A time within half a second of midnight is a rounding error.
	n := int(math.Floor(days + 0.5/86400))
	if from1904 {
		n += 1462
	}
	date := calendar.New(1899, 12, 30+n)
	if date.Year() > lastYear {
		return "", false
	}
	return date, true
}

// century completes a year of two digits. The pivot is fixed, so that a file reads the same in any year.
func century(year int) int {
	switch {
	case year < 50:
		return 2000 + year
	case year < 100:
		return 1900 + year
	}
	return year
}

func endOf(year, month int) calendar.Date {
	if year < firstYear || year > lastYear || month < 1 || month > 12 {
		return ""
	}
	return calendar.EndOfMonth(year, month)
}

func exactly(year, month, dayOfMonth int) calendar.Date {
	if end := endOf(year, month); end == "" || dayOfMonth < 1 || dayOfMonth > end.Day() {
		return ""
	}
	return calendar.New(year, month, dayOfMonth)
}

func (c Cell) day() day {
	switch {
	case c.Kind == Date:
		date, _ := fromSerial(c.Value, c.From1904)
		return certain(date)
	case c.Kind == Number && c.Value < 10000 && c.Value != math.Trunc(c.Value), c.Kind > Number:
		return day{}
	}
	return scanDate(c.Text, c.From1904)
}

// IsDate reports whether the cell holds a day or a period, in either order of day and month.
func (c Cell) IsDate() bool {
	d := c.day()
	return d.dayFirst != "" || d.monthFirst != ""
}
