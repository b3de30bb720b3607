package export

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"
)

// CSV returns a writer of UTF-8 with commas, a decimal point, and an empty
// field for NULL. Text that a spreadsheet would take for a formula gets an
// apostrophe before it.
func CSV(to io.Writer) Writer { return &csvWriter{to: to, csv: csv.NewWriter(to)} }

type csvWriter struct {
	to     io.Writer
	csv    *csv.Writer
	fields []string
}

func (w *csvWriter) Header(columns []string) error {
	for _, column := range columns {
		w.fields = append(w.fields, Inert(column))
	}
	return w.write()
}

func (w *csvWriter) Row(cells []any) error {
	w.fields = w.fields[:0]
	for _, cell := range cells {
		if text, ok := cell.(string); ok {
			w.fields = append(w.fields, Inert(text))
		} else {
			w.fields = append(w.fields, exact(cell))
		}
	}
	return w.write()
}

func (w *csvWriter) write() error {
	if len(w.fields) != 1 || w.fields[0] != "" {
		return w.csv.Write(w.fields)
	}
	// A lone empty field would be a blank line, which readers pass over.
	w.csv.Flush()
	_, err := io.WriteString(w.to, "\"\"\n")
	return err
}

func (w *csvWriter) Close() error {
	w.csv.Flush()
	return w.csv.Error()
}

var signedNumber = regexp.MustCompile(`^[-+](\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$`)

// Inert keeps a spreadsheet from running text. A number that printf made into text is harmless.
func Inert(text string) string {
	start := strings.TrimLeft(text, " \t\r\n")
	if len(start) > 1 && strings.ContainsRune("=+-@", rune(start[0])) && !signedNumber.MatchString(start) {
		return "'" + text
	}
	return text
}
