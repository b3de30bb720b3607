package profile_test

import (
	"slices"
	"strings"
	"testing"

	"atalaya/etl"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
)

// figuresOf reads a text with a built-in profile, and returns nothing if it is refused.
func figuresOf(t *testing.T, profile, text string) map[string]float64 {
	t.Helper()
	toml, err := etl.ProfileText(profile)
	testkit.Must(t, err)
	load := record.Load{File: "a.csv", Size: int64(len(text)), Profiles: []record.Profile{{Name: profile, Text: toml}}}
	load.Options.Profile = profile
	batch, err := etl.Reread(t.Context(), load, strings.NewReader(text))
	if err != nil {
		return nil
	}
	figures := map[string]float64{}
	for _, s := range batch.Statements {
		for item := range catalog.ItemCount {
			if figure, ok := s.Get(item); ok {
				figures[item.String()+" of "+batch.Subjects[s.Subject].Code+" on "+string(s.Date)] = figure.Value
			}
		}
	}
	return figures
}

// Whichever row or column a table loses, it is refused or it gives some of the same figures: never another.
func TestALostRowOrColumnChangesNoFigure(t *testing.T) {
	for profile, text := range map[string]string{
		// The profile lets this one line be absent.
		"pe-sbs": without(t, peruBalance, "    Depósitos a la Vista;3") + peruIncome,
		"ec-sb":  ecuador,
	} {
		clean, rows := figuresOf(t, profile, text), strings.Split(text, "\n")
		if len(clean) < 15 {
			t.Fatalf("%s gives only %v", profile, clean)
		}
		check := func(what string, n int, damaged []string) {
			for name, value := range figuresOf(t, profile, strings.Join(damaged, "\n")) {
				if want, ok := clean[name]; !ok || value != want {
					t.Errorf("%s without %s %d: %s is %v, want %v", profile, what, n+1, name, value, want)
				}
			}
		}
		for i := range rows {
			check("row", i, slices.Delete(slices.Clone(rows), i, i+1))
		}
		for column := range 16 {
			damaged := make([]string, len(rows))
			for i, row := range rows {
				cells := strings.Split(row, ";")
				if column < len(cells) {
					cells = slices.Delete(cells, column, column+1)
				}
				damaged[i] = strings.Join(cells, ";")
			}
			check("column", column, damaged)
		}
	}
}
