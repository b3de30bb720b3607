package ieb

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"strings"

	"atalaya/analytics/internal/analysis"
	"atalaya/internal/calendar"
	"atalaya/internal/words"
	"atalaya/store"
)

// Settings say where the cut-offs come from.
type Settings struct {
	ReferenceFrom  string    `toml:"reference_from,omitempty"  example:"'2015-01'" doc:"The first period of the reference window; by default it is 120 months long."`
	ReferenceTo    string    `toml:"reference_to,omitempty"    example:"'2024-12'" doc:"The last period of the reference window; by default that of the last statement."`
	ReferenceCount int       `toml:"reference_count"           range:"[1,)" doc:"How many of the least volatile banks are the reference."`
	ReferenceBanks []string  `toml:"reference_banks,omitempty" example:"['001', '012']" doc:"The codes or names of the reference banks, in place of the least volatile."`
	Cutoffs        string    `toml:"cutoffs"                   doc:"'reference' estimates the cut-offs; 'peru-2012' takes the paper's, 'run:RUN' an earlier run's, and 'table' those of [[ieb.table]]."`
	Table          []Cutoffs `toml:"table,omitempty"`
}

// Cutoffs are the five percentiles of one ratio in one variant.
type Cutoffs struct {
	Variant variant   `toml:"variant" oneof:"level change" example:"'level'" doc:"The index that these cut-offs serve."`
	Ratio   string    `toml:"ratio"   example:"'leverage'" doc:"The ratio."`
	Values  []float64 `toml:"values"  example:"[8.55, 8.90, 10.07, 11.53, 12.51]" doc:"Its five cut-offs, in ascending order."`
}

// The values of the setting cutoffs.
const (
	fromReference = "reference"
	fromPaper     = "peru-2012"
	fromTable     = "table"
	fromRun       = "run:"
)

// Validate checks the window and the source of the cut-offs.
func (s Settings) Validate() error {
	if !slices.Contains([]string{fromReference, fromPaper, fromTable}, s.Cutoffs) && (!strings.HasPrefix(s.Cutoffs, fromRun) || s.Cutoffs == fromRun) {
		return fmt.Errorf("setting ieb.cutoffs: %q is not one of reference, peru-2012, table or run:RUN", s.Cutoffs)
	}
	if s.Cutoffs == fromTable && len(s.Table) == 0 {
		return errors.New("setting ieb.cutoffs is \"table\", but there is no [[ieb.table]]")
	}
	from, to, err := s.window(calendar.Latest)
	if err == nil && from > to {
		return errors.New("setting ieb.reference_from is later than ieb.reference_to")
	}
	return err
}

// Validate checks one entry of [[ieb.table]].
func (c Cutoffs) Validate() error {
	var names []string
	for _, component := range components {
		names = append(names, component.name)
	}
	if !slices.Contains(names, c.Ratio) {
		return fmt.Errorf("setting ieb.table.ratio: %q is not a ratio of the index; %s", c.Ratio, words.Suggest(c.Ratio, names))
	}
	if c.Variant == "" || len(c.Values) != len(percentiles) || !slices.IsSorted(c.Values) {
		return fmt.Errorf("the [[ieb.table]] entry for %s needs a variant, and five values in ascending order", c.Ratio)
	}
	return nil
}

// windowMonths is the length of the paper's reference window.
const windowMonths = 120

// window returns the reference window, given the date of the last statement.
func (s Settings) window(last calendar.Date) (from, to calendar.Date, err error) {
	to = last
	if s.ReferenceTo != "" {
		if _, to, err = calendar.ParsePeriod(s.ReferenceTo); err != nil {
			return "", "", fmt.Errorf("setting ieb.reference_to: %w", err)
		}
	}
	from = to.MonthStart(1 - windowMonths)
	if s.ReferenceFrom != "" {
		if from, _, err = calendar.ParsePeriod(s.ReferenceFrom); err != nil {
			return "", "", fmt.Errorf("setting ieb.reference_from: %w", err)
		}
	}
	return from, to, nil
}

// table returns the cut-offs that are given and not estimated.
func (s Settings) table() []Cutoffs {
	if s.Cutoffs == fromPaper {
		return paperCutoffs
	}
	return s.Table
}

// pin checks the reference banks, or copies an earlier run's cut-offs into the settings so that an archive needs no other run.
func pin(ctx context.Context, w *store.Warehouse, s *Settings) error {
	if s.Cutoffs == fromReference {
		return analysis.CheckBanks(ctx, w, "ieb.reference_banks", s.ReferenceBanks)
	}
	name, ok := strings.CutPrefix(s.Cutoffs, fromRun)
	if !ok {
		return nil
	}
	run, err := w.Internal().FindRun(ctx, name)
	if err != nil {
		return fmt.Errorf("setting ieb.cutoffs: %w", err)
	}
	s.Table = nil
	err = w.Query(ctx, func(rows *sql.Rows) error {
		for i := 0; rows.Next(); i++ {
			var term string
			var value float64
			if err := rows.Scan(&term, &value); err != nil {
				return err
			}
			if parts := strings.Split(term, "."); i%len(percentiles) == 0 {
				s.Table = append(s.Table, Cutoffs{Variant: variant(parts[0]), Ratio: parts[1]})
			}
			last := &s.Table[len(s.Table)-1]
			last.Values = append(last.Values, value)
		}
		return nil
	}, "SELECT term, estimate FROM estimates WHERE run = ? AND model = ? AND term LIKE '%.%.p__' ORDER BY position", run.ID, cutoffsModel)
	if err == nil && len(s.Table) == 0 {
		return fmt.Errorf("setting ieb.cutoffs: run %d has no cut-offs, because ieb did not run in it", run.ID)
	}
	return err
}
