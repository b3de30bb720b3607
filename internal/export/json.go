package export

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
)

// JSON returns a writer of an array with one object on each line. A repeated
// column name gets a suffix, as in value_2, since readers keep one value for each key.
func JSON(to io.Writer) Writer { return &jsonWriter{to: bufio.NewWriter(to)} }

type jsonWriter struct {
	to    *bufio.Writer
	keys  []string
	begun bool
}

func (w *jsonWriter) Header(columns []string) error {
	for _, column := range columns {
		key := quote(column)
		for n := 2; slices.Contains(w.keys, key); n++ {
			if name := fmt.Sprintf("%s_%d", column, n); !slices.Contains(columns, name) {
				key = quote(name)
			}
		}
		w.keys = append(w.keys, key)
	}
	return w.to.WriteByte('[')
}

func (w *jsonWriter) Row(cells []any) error {
	line := w.to.AvailableBuffer()
	if w.begun {
		line = append(line, ",\n"...)
	}
	w.begun = true
	line = append(line, '{')
	for i, cell := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		line = append(append(append(line, w.keys[i]...), ':'), jsonValue(cell)...)
	}
	_, err := w.to.Write(append(line, '}'))
	return err
}

func (w *jsonWriter) Close() error {
	_, _ = w.to.WriteString("]\n") // Flush reports any failure
	return w.to.Flush()
}

func jsonValue(cell any) string {
	switch v := cell.(type) {
	case nil:
		return "null"
	case int64:
		return exact(v)
	case float64:
		if !math.IsInf(v, 0) {
			return exact(v)
		}
	}
	return quote(exact(cell))
}

func quote(text string) string {
	quoted, _ := json.Marshal(text) // a string cannot fail
	return string(quoted)
}
