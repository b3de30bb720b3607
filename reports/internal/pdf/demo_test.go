package pdf

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"atalaya/internal/testkit"
	"atalaya/internal/testkit/reportkit"
	"atalaya/reports/internal/chapters"
	"atalaya/reports/internal/workbook"
)

// tool runs a program on a PDF, whose path replaces "FILE". It skips the test if the program is absent.
func tool(t *testing.T, pdf []byte, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skip(program + " is not installed")
	}
	path := filepath.Join(t.TempDir(), "bulletin.pdf")
	testkit.Must(t, os.WriteFile(path, pdf, 0o600))
	args[slices.Index(args, "FILE")] = path
	out, err := exec.CommandContext(t.Context(), program, args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

// everyText returns a PDF's text, and its objects with their strings decoded: bookmarks and metadata.
func everyText(t *testing.T, pdf []byte) string {
	return tool(t, pdf, "pdftotext", "-raw", "FILE", "-") + tool(t, pdf, "qpdf", "--json", "--json-key=qpdf", "FILE")
}

func written(t *testing.T, b chapters.Bulletin) []byte {
	var out bytes.Buffer
	lacking, err := Write(&out, b.Document, b.Locale)
	if testkit.Must(t, err); len(lacking) > 0 {
		t.Errorf("the fonts lack %q", string(lacking))
	}
	return out.Bytes()
}

// The demo has every chapter. It takes seconds to compute, so all that needs it is here, the workbook too.
func TestPagesOfTheDemo(t *testing.T) {
	w := reportkit.Demo(t)
	named, anonymous := inspect(t, w)
	t.Run("make a sound PDF", func(t *testing.T) { checkSound(t, written(t, named)) })

	secrets := testkit.Rows(t, w, `SELECT name FROM entities WHERE kind <> 'economy' UNION SELECT file FROM loads UNION SELECT substr(sha256, 1, 16) FROM loads`)
	telling := regexp.MustCompile(`\bB[01]\d\b|pesos|[bm]illon|<v>-?\d{9,}`)
	leaks := func(text string) []string {
		text = strings.Join(strings.Fields(text), " ")
		found := slices.DeleteFunc(slices.Clone(secrets), func(secret string) bool { return !strings.Contains(text, secret) })
		return append(found, telling.FindAllString(text, 3)...)
	}
	t.Run("have no name or amount once anonymised", func(t *testing.T) {
		if found := leaks(everyText(t, written(t, named))); len(found) < 16 {
			t.Fatalf("the search finds only %q where there are many", found)
		}
		text := everyText(t, written(t, anonymous))
		if found := leaks(text); len(found) > 0 || !strings.Contains(text, "Banco 01") {
			t.Errorf("they have %q", found)
		}
	})
	t.Run("nor has their workbook", func(t *testing.T) {
		var out bytes.Buffer
		testkit.Must(t, workbook.Write(&out, anonymous.Document, anonymous.Locale))
		// The address of a cell looks like the code of a bank.
		text := regexp.MustCompile(` (r|ref)="[A-Z0-9:]+"`).ReplaceAllString(reportkit.Unzipped(t, out.Bytes()), "")
		if found := leaks(text); len(found) > 0 || !strings.Contains(text, "Banco 01") {
			t.Errorf("it has %q", found)
		}
	})
}

func checkSound(t *testing.T, pdf []byte) {
	if len(pdf) > 2e6 {
		t.Errorf("it has %d bytes", len(pdf))
	}
	tool(t, pdf, "qpdf", "--check", "FILE")
	pages := strings.Split(strings.TrimSuffix(tool(t, pdf, "pdftotext", "-layout", "FILE", "-"), "\f"), "\f")
	for number, page := range pages {
		if !strings.Contains(page, "Synthetic data") {
			t.Errorf("page %d does not say that the data are synthetic", number)
		}
	}
	if !strings.Contains(pages[1], "watch list") {
		t.Error("the watch list is not on the first page")
	}
	entry := regexp.MustCompile(`Soundness ratios +(\d+)`).FindStringSubmatch(pages[2])
	if entry == nil {
		t.Fatal("the contents are not on the second page")
	}
	if number, _ := strconv.Atoi(entry[1]); !strings.Contains(pages[number], "Chapter 2") {
		t.Errorf("the contents put chapter 2 on page %d", number)
	}
	objects := tool(t, pdf, "qpdf", "--json", "--json-key=qpdf", "FILE")
	if !strings.Contains(objects, "2. Soundness ratios") || strings.Count(objects, `"/Link"`) < 5 {
		t.Error("the bookmarks or the links are missing")
	}
}
