package etl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"atalaya/etl/internal/plain"
	"atalaya/etl/internal/reading"
	"atalaya/etl/internal/table"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/words"
)

// Reader is the version of the rules by which files are read. It is stored
// with each load, and goes up whenever a file that an earlier release accepted
// would now give other figures.
const Reader = 1

// Reread reads the load.Size bytes of a stored load again, with its stored
// name, options and profile texts. It serves "atalaya verify": its types are internal.
func Reread(ctx context.Context, load record.Load, content io.ReaderAt) (*record.Batch, error) {
	publishers, err := storedPublishers(load.Profiles)
	if err != nil {
		return nil, err
	}
	r, err := read(ctx, &input{path: load.File, size: load.Size, named: true, options: load.Options, publishers: publishers}, content)
	if err != nil {
		return nil, err
	}
	return r.Batch, nil
}

// read reads one file. Its error wraps a *table.NotData if the file can be passed over.
func read(ctx context.Context, in *input, content io.ReaderAt) (*reading.Reading, error) {
	file, err := table.Open(ctx, in.path, content, in.size, in.options.Encoding)
	if err != nil {
		return nil, err
	}
	tables, err := chooseSheet(file.Tables, in.options.Sheet)
	if err != nil {
		return nil, err
	}
	return reading.Run(in.options, func(r *reading.Reading) error {
		r.Named = in.named
		rest, err := in.publishers.read(ctx, r, tables)
		if err != nil {
			return err
		}
		// What a publisher packs beside its statements is no news.
		for _, skipped := range file.Skipped {
			if len(r.Profiles) == 0 {
				r.Notice("Passed over member %q: %s.", skipped.Member, skipped.What)
			}
		}
		if err := readPlain(ctx, r, in, rest); err != nil {
			return err
		}
		return settleSubjects(r, in)
	})
}

// chooseSheet keeps, of each workbook, the sheet that --sheet names.
func chooseSheet(tables []*table.Table, name string) ([]*table.Table, error) {
	if name == "" {
		return tables, nil
	}
	var chosen []*table.Table
	var others []string
	for i, t := range tables {
		if t.IsText() || words.Fold(t.Sheet) == words.Fold(name) {
			chosen = append(chosen, t)
		}
		others = append(others, t.Sheet)
		if i+1 < len(tables) && tables[i+1].Member == t.Member {
			continue
		}
		if len(chosen) == 0 || chosen[len(chosen)-1].Member != t.Member {
			book := table.Table{File: t.File, Member: t.Member}
			return nil, fmt.Errorf("%s has no sheet %q; %s", &book, name, words.Suggest(name, others))
		}
		others = nil
	}
	return chosen, nil
}

// readPlain reads the tables that no profile claimed, and refuses a file that gives nothing.
func readPlain(ctx context.Context, r *reading.Reading, in *input, tables []*table.Table) error {
	tables = slices.DeleteFunc(slices.Clone(tables), func(t *table.Table) bool {
		if t.Hidden && in.options.Sheet == "" {
			r.Notice("Passed over %s, which is hidden; --sheet reads it.", t.Within())
			return true
		}
		return false
	})
	outcome, err := plain.Read(ctx, r, tables)
	if err != nil {
		return err
	}
	// A sheet may be the cover of a workbook whose other sheets were read.
	understood := map[string]bool{}
	for _, t := range outcome.Known {
		understood[t.Member] = true
	}
	for _, t := range outcome.Unknown {
		head, _ := t.Head(ctx)
		switch {
		case len(head) == 0 && !t.IsText():
		case len(r.Profiles) > 0 || understood[t.Member]:
			r.Notice("Passed over %s, which has no header that is known.", t.Within())
		case !t.IsText() || table.NamedAsData(t.Name()) || in.named && t.Member == "" || plain.LooksTabular(ctx, t):
			r.Faults.Add(plain.NoHeader(ctx, t))
		case t.Member == "":
			return &table.NotData{File: in.path, What: "text without a table"}
		default:
			r.Notice("Passed over %s: text without a table.", t.Within())
		}
	}
	return checkYield(r, in, outcome, len(tables))
}

// companion is the error for a file that a publisher ships beside its
// statements. It is passed over even if it is named, as by a shell's wildcard.
type companion struct{ *table.NotData }

func (c companion) Unwrap() error { return c.NotData }

func checkYield(r *reading.Reading, in *input, outcome plain.Outcome, tables int) error {
	declares := slices.ContainsFunc(r.Batch.Subjects, func(s *record.Subject) bool { return s.Declared != nil })
	switch {
	case len(r.Batch.Statements) > 0 || len(r.Batch.Events) > 0 || declares || r.Faults.Any():
		return nil
	case r.Companion != "" && outcome.Rows == 0:
		return companion{&table.NotData{File: in.path, What: r.Companion}}
	case in.named, len(r.Profiles) > 0, outcome.Rows > 0:
	case len(outcome.Known) > 0:
		return &table.NotData{File: in.path, What: "a header without rows"}
	case tables == 0 || tables == len(outcome.Unknown) && outcome.Unknown[0].IsText():
		return &table.NotData{File: in.path, What: "a ZIP without tables"}
	}
	cause := "it holds no table"
	switch {
	case outcome.Rows > 0:
		cause = "every value is empty or marked as missing"
	case len(outcome.Known) > 0:
		cause = "there are no rows under its header"
	case len(r.Profiles) > 0:
		cause = "profile " + r.Profiles[0].Name + " finds none in it"
	}
	return errors.New(in.path + " has no figures: " + cause + "; fill it in, or leave it out")
}

// settleSubjects drops the subjects that the file only names, such as the
// empty columns of a matrix, and gives the rest their kind.
func settleSubjects(r *reading.Reading, in *input) error {
	r.Batch.DropUnusedSubjects()
	reports := make([]bool, len(r.Batch.Subjects))
	for _, s := range r.Batch.Statements {
		reports[s.Subject] = true
	}
	for id, s := range r.Batch.Subjects {
		s.Observed.Kind = cmp.Or(s.Observed.Kind, catalog.Kind(in.options.Kind))
		switch {
		case strings.EqualFold(s.Code, catalog.System):
			return fmt.Errorf("%s: %q is the name under which results for the whole system are stored; have the profile skip it as a total", in.path, s.Code)
		case strings.EqualFold(s.Code, catalog.Economy):
			s.Code, s.Observed.Kind = catalog.Economy, catalog.KindEconomy
		case reports[id]:
			s.Observed.Kind = cmp.Or(s.Observed.Kind, catalog.Bank)
		}
	}
	return nil
}
