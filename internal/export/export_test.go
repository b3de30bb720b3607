package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"atalaya/internal/testkit"
	"atalaya/internal/testkit/property"
)

func write(t interface{ Fatal(...any) }, open func(io.Writer) Writer, columns []string, rows ...[]any) string {
	var out bytes.Buffer
	w := open(&out)
	err := w.Header(columns)
	for i := 0; err == nil && i < len(rows); i++ {
		err = w.Row(rows[i])
	}
	if err == nil {
		err = w.Close()
	}
	if err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestCSVKeepsTextFromRunningAndNumbersAsNumbers(t *testing.T) {
	var rows [][]any
	for _, cell := range []any{"=1+1", "\t=1", "@SUM(A1)", "-1+1", "+x", "-", "-1.5", -1.5, int64(-7), nil, "a,\"b\"", []byte{1, 255}} {
		rows = append(rows, []any{cell})
	}
	const want = "'=x\n'=1+1\n'\t=1\n'@SUM(A1)\n'-1+1\n'+x\n-\n-1.5\n-1.5\n-7\n\"\"\n\"a,\"\"b\"\"\"\n01ff\n"
	if got := write(t, CSV, []string{"=x"}, rows...); got != want {
		t.Errorf("got %q", got)
	}
}

func TestNumbersReadBackExactly(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		x := rapid.Float64().Draw(t, "x")
		records, _ := csv.NewReader(strings.NewReader(write(t, CSV, []string{"x"}, []any{x}))).ReadAll()
		if got, err := strconv.ParseFloat(records[1][0], 64); err != nil || got != x {
			t.Fatalf("CSV gave %v", records)
		}
		var objects []struct{ X float64 }
		if err := json.Unmarshal([]byte(write(t, JSON, []string{"x"}, []any{x}, []any{nil})), &objects); err != nil || objects[0].X != x {
			t.Fatalf("JSON gave %v (%v)", objects, err)
		}
	})
}

func TestJSONLosesNoColumn(t *testing.T) {
	got := write(t, JSON, []string{"v", "v", "v_2"}, []any{nil, math.Inf(1), "a\"\n"})
	if want := `[{"v":null,"v_3":"Inf","v_2":"a\"\n"}]` + "\n"; got != want {
		t.Errorf("got %s", got)
	}
}

func TestTableAlignsOnThePoint(t *testing.T) {
	grouped := func(to io.Writer) Writer { return Table(to, true) }
	got := write(t, grouped, []string{"name", "value", "n"},
		[]any{"Peñalumbre", -523456789012345.0, int64(20251231)},
		[]any{"銀行", 0.012345678, nil},
		[]any{"a\n\x1b[0m", 12345.678, int64(3)},
		[]any{nil, 100.0, int64(0)})
	const want = `name                               value         n
----------  ----------------------------  --------
Peñalumbre  -523,456,789,012,345          20251231
銀行                           0.0123457      NULL
a\n\x1b[0m                12,345.68              3
NULL                         100                 0
`
	if got != want {
		t.Errorf("got\n%s", got)
	}
}

func TestTableWidensForALateRow(t *testing.T) {
	rows := append(slices.Repeat([][]any{{int64(1)}}, measuredRows), []any{1234.5}, []any{"some text"})
	got := write(t, func(to io.Writer) Writer { return Table(to, false) }, []string{"n"}, rows...)
	if !strings.HasSuffix(got, "\n1\n1234.5\nsome text\n") || strings.Count(got, "\n") != len(rows)+2 {
		t.Errorf("it ends with %q", got[len(got)-40:])
	}
}

func TestWorkbookKeepsTypes(t *testing.T) {
	open := func(to io.Writer) Writer {
		w := NewWorkbook(to)
		t.Cleanup(w.Discard)
		return w
	}
	file, err := excelize.OpenReader(strings.NewReader(write(t, open, []string{"a", "b", "c", "d"}, []any{"001", "=1+1", nil, -1.0 / 3})))
	testkit.Must(t, err)
	rows, err := file.GetRows("Sheet1", excelize.Options{RawCellValue: true})
	formula, _ := file.GetCellFormula("Sheet1", "B2")
	if err != nil || formula != "" || !slices.Equal(rows[1], []string{"001", "=1+1", "", "-0.333333333333333"}) {
		t.Errorf("rows %q, formula %q, error %v", rows, formula, err)
	}
}
