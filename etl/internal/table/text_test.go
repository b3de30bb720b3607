package table

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"atalaya/etl/internal/cell"
	"atalaya/internal/testkit/property"
)

// dump returns every row of every table, as "member!sheet!number:cell|cell".
func dump(t *testing.T, name string, content []byte, encoding string) ([]string, error) {
	t.Helper()
	file, err := Open(t.Context(), name, bytes.NewReader(content), int64(len(content)), encoding)
	if err != nil {
		return nil, err
	}
	var lines []string
	for _, table := range file.Tables {
		for row, err := range table.Rows(t.Context()) {
			if err != nil {
				return lines, err
			}
			lines = append(lines, strings.TrimLeft(fmt.Sprintf("%s!%s!%d:%s", table.Member, table.Sheet, row.Number, strings.Join(texts(row), "|")), "!"))
		}
	}
	return lines, nil
}

func texts(row Row) (texts []string) {
	for _, c := range row.Cells {
		texts = append(texts, c.Text)
	}
	return texts
}

func TestTextAsItIsSaved(t *testing.T) {
	for _, c := range []struct{ name, content, encoding, want string }{
		{"blank lines keep their numbers", "a,b\n\n,\n1,2", "", "1:a|b 4:1|2"},
		{"every line ending", "a;b\r\n1;2\r3;4\n\x1a", "", "1:a|b 2:1|2 3:3|4"},
		{"decimal commas", "a;b\n1,5;2,5\n3,5;4\n", "", "1:a|b 2:1,5|2,5 3:3,5|4"},
		{"tabs and ragged rows", "a\tb\n1\t\t3\n", "", "1:a|b 2:1||3"},
		{"a separator line", "sep=^\r\na^b,c\n", "", "2:a|b,c"},
		{"quotes", "\"a,\"\"x\"\"\", \"b\nc\" \n=\"001\",2\n", "", "1:a,\"x\"|b\nc 3:001|2"},
		{"quotes within a bare cell", "\"El\" Sol,5\" disk\n", "", "1:\"El\" Sol|5\" disk"},
		{"a byte-order mark", "\xef\xbb\xbf\"a\",ñ\n", "", "1:a|ñ"},
		{"Windows-1252", "a,\xf1\x80\n\xa0,\n", "", "1:a|ñ€"},
		{"both encodings", "ñ,\xf1\n", "", "1:ñ|ñ"},
		{"UTF-16", "\xff\xfea\x00\t\x00\xf1\x00", "", "1:a|ñ"},
		{"UTF-16 without a mark", "\x00a\x00,\x00\xf1\x00\n", "", "1:a|ñ"},
		{"a named code page", "a,\xa4\n", "cp850", "1:a|ñ"},
		{"a mark outranks the flag", "\xef\xbb\xbfa,ñ\n", "cp850", "1:a|ñ"},
	} {
		if got, err := dump(t, "a.csv", []byte(c.content), c.encoding); err != nil || strings.Join(got, " ") != c.want {
			t.Errorf("%s: got %q, %v; want %q", c.name, got, err, c.want)
		}
	}
}

// The padding moves the edge of the first chunk across every kind of place in a row.
func TestRowsAgreeWithEncodingCSV(t *testing.T) {
	property.Check(t, func(r *rapid.T) {
		field := rapid.StringOfN(rapid.RuneFrom([]rune("añ€1\",; \n")), 0, 6, -1)
		records := rapid.SliceOfN(rapid.SliceOfN(field, 2, 4), 1, 6).Draw(r, "records")
		var content bytes.Buffer
		content.WriteString("sep=,\n" + strings.Repeat(" ", firstChunk-rapid.IntRange(7, 60).Draw(r, "edge")) + "\n")
		writer := csv.NewWriter(&content)
		writer.UseCRLF = rapid.Bool().Draw(r, "crlf")
		if err := writer.WriteAll(records); err != nil {
			r.Fatal(err)
		}
		var want []string
		line := 3
		for _, record := range records {
			number := line
			line += 1 + strings.Count(strings.Join(record, ""), "\n")
			for i := range record {
				record[i] = cell.Trim(record[i])
			}
			if strings.Join(record, "") != "" {
				want = append(want, fmt.Sprintf("%d:%s", number, strings.Join(record, "|")))
			}
		}
		got, err := dump(t, "a.csv", content.Bytes(), "")
		for i := range got {
			got[i] = strings.ReplaceAll(got[i], "\r", "")
		}
		if err != nil || !slices.Equal(got, want) {
			r.Fatalf("got %q, %v; want %q", got, err, want)
		}
	})
}

func TestLimitsOfText(t *testing.T) {
	for _, c := range []struct{ content, encoding, fault string }{
		{"a," + strings.Repeat("ñ", maxCellLength), "", ""},
		{"a," + strings.Repeat("ñ", maxCellLength+1), "", "line 1, column B: the cell is longer than the limit"},
		{strings.Repeat("1,", maxColumns-1) + "1", "", ""},
		{strings.Repeat("1,", maxColumns) + "1", "", "limit of 16384 columns"},
		{"a,b\n1,\"" + strings.Repeat("1,2\n", maxLineSize/3), "", "line 2: the row is longer than the limit"},
		{"a,b\n1,\"2\n3,4\n", "", "line 2, column B: a quotation mark is opened and never closed"},
		{"a,b\n1,\xf1\n", "utf-8", "line 2, column B: the text is not UTF-8"},
		{strings.Repeat("1,2\n", 300) + strings.Repeat("\x00", 100), "", "interrupted copy"},
	} {
		_, err := dump(t, "a.csv", []byte(c.content), c.encoding)
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%.20q gives %v; want %q", c.content, err, c.fault)
		}
	}
}

func TestOtherCodePagesLookGarbled(t *testing.T) {
	for text, want := range map[string]bool{
		"Cr\xe9dito Pe\xf1a": false, "Poupan\xe7a S\xe3o Jo\xe3o": false, "A\xc7\xd5ES": false, "People\x92s Bank \x96 N\xba 1": false, "L\x92Or\xe9al": false,
		"Cr\x82dito": true, "Pe\xa4a": true, "Naci\xa2n": true, "Cr\x8edito": true, "Pe\x96a": true, "Naci\x97n": true, "\xd1\xe0\xed\xe0": true,
	} {
		if got := Garbled(fromWindows1252(text)); got != want {
			t.Errorf("Garbled(%q) = %v", fromWindows1252(text), got)
		}
	}
}
