package chapters

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"atalaya/reports/internal/doc"
	"atalaya/reports/internal/lang"
)

// methods is the annex that describes each analysis that ran, with its settings, and lists the alert thresholds.
func (e *edition) methods(unused []string) content {
	var stored map[string]any
	e.fail(toml.Unmarshal([]byte(e.run.Settings), &stored))
	var c content
	for _, outcome := range e.run.Outcomes {
		if !outcome.Ran() || slices.Contains(unused, outcome.Analysis) || !e.Has("method."+outcome.Analysis) {
			continue
		}
		table, _ := stored[outcome.Analysis].(map[string]any)
		var assignments []string
		for _, key := range slices.Sorted(maps.Keys(table)) {
			assignments = append(assignments, key+"\u00A0=\u00A0"+e.setting(key, table[key]))
		}
		note := e.Say("methods.version", args{"analysis": outcome.Analysis, "version": strconv.Itoa(outcome.Method)})
		if len(assignments) > 0 {
			note = lang.Sentences(note, e.Say("methods.settings", args{"settings": strings.Join(assignments, "; ")}))
		}
		c.blocks = append(c.blocks,
			doc.Paragraph{Lead: lang.Capital(e.Say("analysis."+outcome.Analysis)) + ".", Text: e.Say("method." + outcome.Analysis)}, doc.Note(note))
	}
	thresholds := doc.Table{
		Title: e.Say("methods.alerts.title"), Note: e.Say("methods.alerts.note"),
		Columns: []string{e.Say("methods.alerts.indicator"), e.Say("methods.alerts.when"), e.Say("methods.alerts.setting")},
	}
	for _, rule := range e.common.Alerts.Rules() {
		if e.applies(rule) {
			thresholds.Rows = append(thresholds.Rows,
				doc.Cells(doc.Text(e.label(rule.Indicator)), doc.Text(lang.Capital(e.side(rule))), doc.Text("alerts."+rule.Indicator)))
		}
	}
	c.blocks = append(c.blocks, thresholds)
	return c
}

// revealingSettings hold names, codes, amounts of money or free text.
var revealingSettings = []string{"reference_banks", "conduct", "query", "reserves_total"}

// setting prints a value as it is typed in the settings file.
func (e *edition) setting(key string, value any) string {
	if e.Anonymous && slices.Contains(revealingSettings, key) {
		return e.Say("methods.withheld")
	}
	switch v := value.(type) {
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case string:
		if e.Anonymous && key == "cutoffs" && strings.HasPrefix(v, "run:") {
			return "run" // the rest may be a label, which is free text
		}
		return strings.Join(strings.Fields(v), " ")
	case []any:
		items := make([]string, len(v))
		for i, item := range v {
			items[i] = e.setting(key, item)
		}
		return "[" + strings.Join(items, ", ") + "]"
	case map[string]any:
		var items []string
		for _, name := range slices.Sorted(maps.Keys(v)) {
			items = append(items, name+" = "+e.setting(name, v[name]))
		}
		return "{" + strings.Join(items, ", ") + "}"
	}
	return fmt.Sprint(value)
}
