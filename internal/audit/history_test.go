package audit_test

import (
	"bytes"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/audit"
	"atalaya/internal/calendar"
	"atalaya/internal/testkit"
	"atalaya/reports"
)

var histories = flag.Int("histories", 2, "the number of random histories")

// publish returns a run's archive with its real bulletin.
func (x world) publish(name string) []byte {
	x.t.Helper()
	run, err := x.w.Internal().FindRun(x.t.Context(), name)
	testkit.Must(x.t, err)
	var archive bytes.Buffer
	_, err = audit.Archive(x.t.Context(), x.w, run, func(to io.Writer) error {
		_, err := reports.Write(x.t.Context(), x.w, to, reports.Options{Run: name})
		return err
	}, &archive)
	testkit.Must(x.t, err)
	return archive.Bytes()
}

// ledgerProfile reads a made-up publisher, whose amounts are in units of the given scale.
func ledgerProfile(scale int) string {
	return fmt.Sprintf(`description = "A synthetic supervisor"
kind = "bank"
scale = %d
flows = "ytd"
absent = "zero"

[[table]]
description = "trial balance"
layout = "long"
entity = "BANCO"
date = "MES"
account = "CUENTA"
label = "GLOSA"
amount = "SALDO"

[table.items]
cash = "11 + 12"
provisions = "-19"
`, scale)
}

func ledgerFile(entity string, date calendar.Date, amount int) string {
	return fmt.Sprintf("BANCO;MES;CUENTA;GLOSA;SALDO\n%[1]s;%[2]s;11;Caja;%[3]d\n%[1]s;%[2]s;12;Canje;2\n%[1]s;%[2]s;19;Provisiones;-3\n", entity, date, amount)
}

// historian does to a warehouse, at random, all that may happen to one.
type historian struct {
	world
	*rand.Rand
	profile, settings, commentary string // files that are edited in place
}

func (h historian) bank() string        { return string(rune('A' + h.IntN(4))) }
func (h historian) date() calendar.Date { return calendar.EndOfMonth(2024, 1+h.IntN(6)) }

func (h historian) loadIn(year int, content string, options etl.Options) {
	options.Vintage = string(calendar.New(year, 1, 1+h.IntN(360)))
	h.load("synthetic.csv", content, options)
}

func (h historian) statement(bank string, date calendar.Date) string {
	return fmt.Sprintf("%s,%s,%d,%d,%d,%d\n", bank, date, 900+h.IntN(200), 30+h.IntN(90), 500+h.IntN(200), h.IntN(90))
}

const statementHeader = "entity,date,total_assets,equity,gross_loans,npl\n"

func (h historian) edit(path, content string) {
	testkit.Must(h.t, os.WriteFile(path, []byte(content), 0o644))
}

func (h historian) editSettings() {
	h.edit(h.commentary, fmt.Sprint("Synthetic remark ", h.Int()))
	h.edit(h.settings, fmt.Sprintf("[alerts]\nnpl_ratio = 0.0%d\n[bulletin]\ntitle = 'Issue %d'\n[bulletin.commentary]\nsummary = '%s'\n", 1+h.IntN(9), h.IntN(99), h.commentary))
}

func (h historian) editProfileAndLoad() {
	h.edit(h.profile, ledgerProfile(1+h.IntN(50)))
	h.loadIn(2025, ledgerFile("A", "2024-06-30", 7), etl.Options{Profile: h.profile})
}

func (h historian) steps() []func() {
	return []func(){
		func() {
			h.loadIn(2026, statementHeader+h.statement(h.bank(), h.date())+h.statement("E", "2024-07-31"), etl.Options{})
		},
		func() {
			h.loadIn(2020, statementHeader+h.statement(h.bank(), h.date())+h.statement("F", "2023-12-31"), etl.Options{})
		},
		func() { h.loadIn(2025, fmt.Sprintf("entity,alias\nZ%d,%s\n", h.IntN(9), h.bank()), etl.Options{}) },
		func() {
			h.loadIn(2025, fmt.Sprintf("entity,date,event\n%s,%s,failure\n", h.bank(), h.date()), etl.Options{})
		},
		func() {
			h.loadIn(2025, fmt.Sprintf("entity,name,sector\n%s,Name %d,Sector %[2]d\n", h.bank(), h.IntN(99)), etl.Options{})
		},
		func() {
			// The first load stays, so that there is always something to compute.
			live := testkit.Rows(h.t, h.w, "SELECT load FROM loads WHERE retracted_at IS NULL AND load > 1")
			id, _ := strconv.ParseInt(live[h.IntN(len(live))], 10, 64)
			testkit.Must(h.t, h.w.Retract(h.t.Context(), "", id))
		},
		h.editProfileAndLoad,
		h.editSettings,
	}
}

// testimony is all that a run has to say for itself. The archive holds its results and its bulletin.
type testimony struct {
	archive               []byte
	verified, explanation string
}

func (h historian) hear(run string) testimony {
	return testimony{h.publish(run), h.verify(run), h.explain(run, "npl_ratio", "SYSTEM", "2024-03")}
}

func TestNothingThatHappensLaterChangesARun(t *testing.T) {
	for seed := range uint64(*histories) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			h := historian{newWorld(t), rand.New(rand.NewPCG(seed, 7)), writeFile(t, "own.toml", ""), writeFile(t, "atalaya.toml", ""), writeFile(t, "summary.txt", "")}
			first := statementHeader
			for i := range 4 * 6 {
				first += h.statement(string(rune('A'+i/6)), calendar.EndOfMonth(2024, 1+i%6))
			}
			h.loadIn(2024, first, etl.Options{})
			h.editProfileAndLoad()
			h.editSettings()
			var heard []testimony
			// Every kind of step follows each run, in an order of its own.
			for len(heard) < 2 {
				h.run(analytics.Options{
					SettingsFile: h.settings, Only: []string{"ratios", "backtest"},
					Period: []string{"", "2024-05"}[h.IntN(2)], AsOf: []string{"", "2025-09-30"}[h.IntN(2)],
				})
				heard = append(heard, h.hear(strconv.Itoa(len(heard)+1)))
				steps := h.steps()
				for _, i := range h.Perm(len(steps)) {
					steps[i]()
				}
			}
			for i, then := range heard {
				now := h.hear(strconv.Itoa(i + 1))
				wantText(t, now.verified, "IDENTICAL")
				if now.verified != then.verified || now.explanation != then.explanation || !slices.Equal(now.archive, then.archive) {
					t.Errorf("run %d has changed; it said\n%s%s\nand says\n%s%s", i+1, then.verified, then.explanation, now.verified, now.explanation)
				}
			}
			wantText(t, verifyArchive(t, heard[1].archive), "IDENTICAL")
		})
	}
}
