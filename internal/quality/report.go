package quality

import (
	"fmt"
	"strings"

	"atalaya/internal/export"
	"atalaya/internal/words"
)

// Summary words a tally: "2 errors and 1 warning".
func Summary(results ...Result) string {
	errors, warnings := Tally(results...)
	switch {
	case errors == 0:
		return words.Count(warnings, "warning")
	case warnings == 0:
		return words.Count(errors, "error")
	}
	return words.Count(errors, "error") + " and " + words.Count(warnings, "warning")
}

// Text words the results for a person, with at most limit findings of each check.
func Text(results []Result, limit int) string {
	var text strings.Builder
	var passed []string
	for _, r := range results {
		if len(r.Findings) == 0 {
			passed = append(passed, r.Name)
			continue
		}
		fmt.Fprintf(&text, "%s: %s\n", r.Title, Summary(r))
		for _, f := range r.Findings[:min(limit, len(r.Findings))] {
			fmt.Fprintf(&text, "  %-7s  %s, %s: %s", f.Grade(), export.Printable(f.Entity), f.Date, export.Printable(f.Detail))
			if f.Dates > 1 {
				fmt.Fprintf(&text, " (%s since %s)", words.Count(f.Dates, "time"), f.First)
			}
			text.WriteByte('\n')
		}
		if rest := len(r.Findings) - limit; rest > 0 {
			fmt.Fprintf(&text, "  and %d more; --all lists them\n", rest)
		}
		fmt.Fprintf(&text, "  %s\n\n", r.Remedy)
	}
	if len(passed) > 0 {
		fmt.Fprintf(&text, "Passed: %s.\n", strings.Join(passed, ", "))
	}
	return text.String()
}

// Export writes a row for each finding.
func Export(to export.Writer, results []Result) error {
	if err := to.Header([]string{"check", "grade", "entity", "date", "detail"}); err != nil {
		return err
	}
	for _, r := range results {
		for _, f := range r.Findings {
			if err := to.Row([]any{r.Name, f.Grade(), f.Entity, string(f.Date), f.Detail}); err != nil {
				return err
			}
		}
	}
	return to.Close()
}
