package sqltext

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func statementTexts(script string) (all []string) {
	for _, statement := range Split(script) {
		all = append(all, statement.Text)
	}
	return all
}

func TestSplit(t *testing.T) {
	for script, want := range map[string][]string{
		" ; -- a;\n/* b; */":                  nil,
		"SELECT 'a;''b', \"c;\", [d;], `e;`;": {"SELECT 'a;''b', \"c;\", [d;], `e;`"},
		"SELECT 1 -- it's;\n+ 2; SELECT '--'": {"SELECT 1 -- it's;\n+ 2", "SELECT '--'"},
		"SELECT\u00a0'\u00a0' /* open":        {"SELECT '\u00a0'"},
		"SELECT 'open; SELECT 2":              {"SELECT 'open; SELECT 2"},
	} {
		if got := statementTexts(script); !slices.Equal(got, want) {
			t.Errorf("%q gives %q", script, got)
		}
	}
	if got := Split("SELECT :año, ':no', a$b, @x, :año, ?1 -- :no")[0].Parameters; !slices.Equal(got, []string{":año", "@x", "?1"}) {
		t.Errorf("the parameters are %q", got)
	}
}

func FuzzSplitIsStable(f *testing.F) {
	f.Add("SELECT ';' /* ; */; -- x\nSELECT [a]")
	f.Fuzz(func(t *testing.T, script string) {
		for _, text := range statementTexts(script) {
			if again := statementTexts(text); !slices.Equal(again, []string{text}) {
				t.Fatalf("%q splits again into %q", text, again)
			}
		}
	})
}

func TestValues(t *testing.T) {
	for text, want := range map[string]any{
		"001": "001", "50177": int64(50177), "0": int64(0), "-0.05": -0.05, ".5": 0.5, "1e9": 1e9,
		"2024-12-31": "2024-12-31", "'2024'": "2024", "": "", "NaN": "NaN", "1e999": "1e999",
	} {
		if got := valueOf(text); got != want {
			t.Errorf("%q gives %#v", text, got)
		}
	}
}

func TestReadAsShellsWrite(t *testing.T) {
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
	} {
		raw, _ := e.NewEncoder().String("-- año\rSELECT 'ñ'\r\n")
		if got, err := Read(strings.NewReader(raw)); got != "-- año\nSELECT 'ñ'\n" {
			t.Errorf("%v gives %q (%v)", e, got, err)
		}
	}
	for _, raw := range []string{"SELECT 1\x00; more", "SELECT 'ñ' -- \xe9", strings.Repeat(" ", maxScript+1)} {
		if _, err := Read(strings.NewReader(raw)); err == nil {
			t.Errorf("%.20q was accepted", raw)
		}
	}
}
