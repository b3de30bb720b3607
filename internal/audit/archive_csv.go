package audit

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"

	"atalaya/internal/calendar"
	"atalaya/internal/export"
	"atalaya/internal/ledger"
	"atalaya/internal/result"
)

// The columns of an archive's results.
var (
	catalogColumns  = []string{"analysis", "indicator", "unit", "riskier", "definition"}
	valueColumns    = []string{"indicator", "entity", "date", "value", "note"}
	estimateColumns = []string{"analysis", "model", "entity", "term", "estimate", "std_error", "note"}
)

// shield is the escape of ordinary exports, made reversible by escaping the apostrophe too.
func shield(text string) string {
	text = strings.ReplaceAll(text, "\r\n", "\r\r\n") // encoding/csv drops one before a line feed, even in quotes
	if strings.HasPrefix(text, "'") {
		return "'" + text
	}
	return export.Inert(text)
}

func unshield(text string) string { return strings.TrimPrefix(text, "'") }

func numberField(x float64) string {
	if math.IsNaN(x) {
		return ""
	}
	return exact(x)
}

func parseNumberField(text string) (float64, error) {
	if text == "" {
		return math.NaN(), nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number", abridged(text))
	}
	return x, nil
}

func writeCatalog(to io.Writer, outputs []result.Output) error {
	records := [][]string{catalogColumns}
	for _, out := range outputs {
		for _, i := range out.Indicators {
			records = append(records, []string{out.Analysis, i.Name, string(i.Unit), string(i.Riskier), shield(i.Definition)})
		}
	}
	return csv.NewWriter(to).WriteAll(records)
}

func writeValues(to io.Writer, values iter.Seq2[value, error]) error {
	return writeCSV(to, valueColumns, values, func(v value, fields []string) []string {
		return append(fields, v.Indicator, shield(v.Entity), string(v.Date), numberField(v.value), shield(v.note))
	})
}

func readValues(open opener) iter.Seq2[value, error] {
	return readCSV(open, indicatorsMember, valueColumns, func(fields []string) (value, error) {
		x, err := parseNumberField(fields[3])
		return value{result.Key{Indicator: fields[0], Entity: unshield(fields[1]), Date: calendar.Date(fields[2])}, x, unshield(fields[4])}, err
	})
}

func writeEstimates(to io.Writer, estimates iter.Seq2[ledger.Estimate, error]) error {
	return writeCSV(to, estimateColumns, estimates, func(e ledger.Estimate, fields []string) []string {
		return append(fields, e.Analysis, shield(e.Model), shield(e.Entity), shield(e.Term), numberField(e.Value), numberField(e.StdError), shield(e.Note))
	})
}

func readEstimates(open opener) iter.Seq2[ledger.Estimate, error] {
	return readCSV(open, estimatesMember, estimateColumns, func(fields []string) (ledger.Estimate, error) {
		estimate, err := parseNumberField(fields[4])
		stdError, otherErr := parseNumberField(fields[5])
		return ledger.Estimate{Analysis: fields[0], Estimate: result.Estimate{
			Model: unshield(fields[1]), Entity: unshield(fields[2]), Term: unshield(fields[3]),
			Value: estimate, StdError: stdError, Note: unshield(fields[6]),
		}}, errors.Join(err, otherErr)
	})
}

func writeCSV[T any](to io.Writer, columns []string, rows iter.Seq2[T, error], appendFields func(T, []string) []string) error {
	out := csv.NewWriter(to)
	if err := out.Write(columns); err != nil {
		return err
	}
	var fields []string
	for row, err := range rows {
		if err == nil {
			fields = appendFields(row, fields[:0])
			err = out.Write(fields)
		}
		if err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// opener opens a member of an archive.
type opener func(member string) (io.ReadCloser, error)

// maxLine bounds the memory that one line of results can take.
const maxLine = 4 << 20

func readCSV[T any](open opener, name string, columns []string, parse func([]string) (T, error)) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var none T
		file, err := open(name)
		if err != nil {
			yield(none, err)
			return
		}
		defer func() { _ = file.Close() }()
		limited := &io.LimitedReader{R: file}
		in := csv.NewReader(limited)
		in.ReuseRecord, in.FieldsPerRecord = true, len(columns)
		for line := 1; ; line++ {
			limited.N = maxLine
			row := none
			fields, err := in.Read()
			switch {
			case limited.N == 0:
				err = fmt.Errorf("it is longer than the limit of %d MB", maxLine>>20)
			case errors.Is(err, io.EOF):
				return
			case err == nil && line > 1:
				row, err = parse(fields)
			case err == nil && slices.Equal(fields, columns):
				continue
			case err == nil:
				err = fmt.Errorf("the header is not %s", strings.Join(columns, ","))
			}
			if err != nil {
				yield(none, fmt.Errorf("the archive's %s cannot be read, line %d: %w", name, line, err))
				return
			}
			if !yield(row, nil) {
				return
			}
		}
	}
}
