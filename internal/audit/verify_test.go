package audit_test

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/audit"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/result"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/tamper"
)

// imitation is a run as another version of the program, or another processor, might have stored it.
type imitation struct {
	run    result.Run
	ratios *result.Table
}

func (x world) imitate(name, label string, change func(*imitation)) {
	x.t.Helper()
	run, err := x.w.Internal().FindRun(x.t.Context(), name)
	testkit.Must(x.t, err)
	run, outputs, err := analytics.Internal().Recompute(x.t.Context(), x.w, run)
	testkit.Must(x.t, err)
	run.ID, run.Label = 0, label
	old := &imitation{run, outputs[0].Table}
	change(old)
	testkit.Must(x.t, x.w.Internal().SaveRun(x.t.Context(), &old.run, []result.Output{{Analysis: "ratios", Table: old.ratios}}))
}

func TestVerifyTellsRoundingFromAChangedMethodAndFromAnError(t *testing.T) {
	x := firstQuarter(t)
	set := func(value float64, method int) func(*imitation) {
		return func(old *imitation) {
			old.ratios.Set("npl_ratio", "A", "2025-03-31", value)
			old.run.Outcomes[0].Method += method
		}
	}
	const difference = "npl_ratio of A on 2025-03-31: recorded as 0.0500001, and computes as 0.05"
	for label, c := range map[string]struct {
		change func(*imitation)
		want   []string
	}{
		"same":             {set(0.05, 0), []string{"IDENTICAL", "Read 3 source files again"}},
		"rounded":          {set(math.Nextafter(0.05, 1), 0), []string{"EQUAL", "tolerance of 1e-06", "Rounding moved 1 number"}},
		"wrong":            {set(0.0500001, 0), []string{"DIFFERENT", difference}},
		"undefined":        {set(math.NaN(), 0), []string{"DIFFERENT", "recorded as undefined"}},
		"earlier method":   {set(0.0500001, -1), []string{"INTACT", "the method has changed since", "the method of ratios: version", difference}},
		"later method":     {set(0.0500001, 1), []string{"DIFFERENT", "comes from a later Atalaya", difference}},
		"a value too many": {func(old *imitation) { old.ratios.Set("roa", "X", "2025-03-31", 1) }, []string{"DIFFERENT", "roa of X on 2025-03-31: recorded as 1, and not computed"}},
		"a value too few": {func(old *imitation) { old.ratios.Row("A", "2025-03-31").Present &^= 1 },
			[]string{"DIFFERENT", "leverage of A on 2025-03-31: not recorded, and computes as 9"}},
		"an estimate too many": {func(old *imitation) { old.ratios.Statistic("m", "A", "t", 2) }, []string{"DIFFERENT", "the estimate t of A in the model m"}},
		"fewer indicators and settings": {func(old *imitation) {
			fewer := result.NewTable(old.ratios.Indicators[:1])
			for at := range old.ratios.Points("leverage") {
				fewer.Set("leverage", at.Entity, at.Date, at.Value)
			}
			old.ratios, old.run.Settings = fewer, "seed = 1\n"
		}, []string{"IDENTICAL", "indicators that the run's did not"}},
	} {
		x.imitate("Q1", label, c.change)
		wantText(t, x.verify(label), c.want...)
		if label == "rounded" || label == "earlier method" || label == "fewer indicators and settings" {
			wantText(t, verifyArchive(t, x.archive(label)), c.want...)
		}
	}
	report, err := audit.VerifyRun(t.Context(), x.w, "rounded", audit.VerifyOptions{})
	wantText(t, printed(t, report, err), "DIFFERENT")
}

func TestVerifyTellsAChangedReaderFromAnError(t *testing.T) {
	const table = "entity,date,gross_loans,npl\nA,2025-03-31,600,30\n"
	for _, c := range []struct {
		file          string
		reader        int
		stored, filed []string
	}{
		{table, etl.Reader - 1,
			[]string{"INTACT", "the reader of source files", "A on 2025-03-31: npl is stored as 3, and the file gives 30", "recorded as 0.005, and computes as 0.05"},
			[]string{"INTACT", "the file gives other figures", "recorded as 0.005, and computes as 0.05"}},
		{table, etl.Reader, []string{"DIFFERENT", "npl is stored as 3"}, []string{"DIFFERENT", "the file gives other figures"}},
		{"no longer a table", etl.Reader - 1,
			[]string{"INTACT", "load 1 (old.csv) cannot be read again", "from the stored figures"}, []string{"INTACT", "could not be computed again"}},
	} {
		x := newWorld(t)
		source, err := record.Pack(t.Context(), strings.NewReader(c.file))
		testkit.Must(t, err)
		misread := new(testkit.Load).Put("A", "2025-03-31", testkit.Items{catalog.GrossLoans: 600, catalog.NPL: 3})
		testkit.Must(t, x.w.Internal().Append(t.Context(), func(a record.Appender) error {
			_, err := a.Add(t.Context(), record.Load{File: "old.csv", Vintage: "2025-05-01", Reader: c.reader}, source, &misread.Batch)
			return err
		}))
		x.run(analytics.Options{})
		wantText(t, x.verify(""), c.stored...)
		wantText(t, verifyArchive(t, x.archive("")), c.filed...)
	}
}

func TestVerifyNamesWhatAnSQLToolAltered(t *testing.T) {
	x := firstQuarter(t)
	x.load("restated.csv", restatedCSV, etl.Options{})
	testkit.Must(t, x.w.Close())
	const ofA = " WHERE entity = 'A' AND date = '2025-03-31'"
	for statement, want := range map[string]string{
		"UPDATE figures SET npl = 31 WHERE npl = 30":                                             "load 2 (march.csv), A on 2025-03-31: npl is stored as 31, and the file gives 30",
		"UPDATE figures SET cash = 5 WHERE npl = 30":                                             "cash is stored as 5, and the file gives nothing",
		"DELETE FROM figures WHERE npl = 10":                                                     "A on 2024-03-31 is in the file, but is not stored",
		"UPDATE figures SET load = 1 WHERE load = 4":                                             "load 1 (banks.csv): A on 2025-03-31 is stored, but is not in the file",
		"UPDATE account_lines SET lines = replace(lines, ',3,', ',4,')":                          "A on 2025-03-31: account goodwill is stored as 4",
		"UPDATE subject_facts SET sector = 'mining' WHERE declared":                              "entity A as declared: sector is stored as mining, and the file gives retail",
		"DELETE FROM aliases":                                                                    "the alias Old A is in the file, but is not stored",
		"UPDATE event_lines SET date = '2025-02-11'":                                             "the rescue of A on 2025-02-11 is stored, but is not in the file",
		"UPDATE sources SET zlib = (SELECT min(zlib) FROM sources)":                              "the stored copy of the file is not the one that was received",
		"UPDATE load_log SET vintage = '2020-01-01' WHERE load = 2":                              `load 2 (march.csv): its vintage was "2025-04-30", and is now "2020-01-01"`,
		"UPDATE load_log SET options = '{' WHERE load = 2":                                       "load 2 (march.csv): its options was",
		"DELETE FROM load_log WHERE load = 3":                                                    "load 3 (events.csv): its record or its seal is missing",
		"UPDATE load_seals SET seal = json_remove(seal, '$.events')":                             "the seal of its pinned load 3 was changed",
		"DELETE FROM run_seals":                                                                  "run 1 (Q1): its record or its seal is missing",
		"DELETE FROM run_loads WHERE load = 3":                                                   "its pinned load 3 was removed",
		"INSERT INTO run_loads VALUES (1, 4)":                                                    "its pinned load 4 was added",
		"UPDATE run_analyses SET method = 0":                                                     "the record of its analysis ratios was changed",
		"UPDATE run_log SET settings = replace(settings, 'npl_ratio = 0.08', 'npl_ratio = 0.2')": "its setting alerts.npl_ratio was 0.08, and is now 0.2",
		"UPDATE run_values SET v0 = v0 * (1 + 3e-16)" + ofA:                                      "leverage of A on 2025-03-31: recorded as 9.000000000000002, and computes as 9",
		"DELETE FROM run_values" + ofA:                                                           "leverage of A on 2025-03-31: not recorded",
		"UPDATE run_notes SET note = 'all is well'":                                              `npl_ratio of =B on 2025-03-31: the note is recorded as "all is well"`,
		"INSERT INTO run_estimates VALUES (1, 'm', 'A', 't', 1, 'ratios', 1, NULL, NULL)":        "the estimate t of A in the model m: recorded as 1, and not computed",
		"UPDATE items SET slot = 0 WHERE item = 'npl'":                                           "the row of npl in the table items",
	} {
		t.Run(regexp.MustCompile(`\W+`).ReplaceAllString(statement, " "), func(t *testing.T) {
			path := tamper.Copy(t, x.w.Path())
			tamper.Alter(t, path, statement)
			altered := openWorld(t, path)
			wantText(t, altered.verify("1"), "ALTERED", want)
			if _, err := altered.tryArchive("1"); !strings.Contains(statement, "items") {
				wantText(t, fmt.Sprint(err), "cannot be archived")
			}
		})
	}
}

func TestVerifyNotesAChangedSchema(t *testing.T) {
	x := firstQuarter(t)
	tamper.Connect(t, x.w.Path()).MustExec("DROP TRIGGER figures_no_update; DROP VIEW runs; CREATE VIEW runs AS SELECT 1")
	wantText(t, x.verify("Q1"), "IDENTICAL", "view runs, trigger figures_no_update")
}

func TestAChangedMethodExcusesOnlyTheAnalysesThatUseIt(t *testing.T) {
	x := firstQuarter(t)
	x.run(analytics.Options{Label: "all", Only: []string{"ieb", "liquidity"}})
	for analysis, verdict := range map[string]string{"ieb": "INTACT", "liquidity": "DIFFERENT"} {
		x.imitate("all", analysis, func(old *imitation) {
			old.run.Outcomes[0].Method--
			at := slices.IndexFunc(old.run.Outcomes, func(o result.Outcome) bool { return o.Analysis == analysis })
			old.run.Outcomes[at] = result.Outcome{Analysis: analysis, Method: old.run.Outcomes[at].Method}
		})
		wantText(t, x.verify(analysis), verdict, "the analysis "+analysis)
	}
}
