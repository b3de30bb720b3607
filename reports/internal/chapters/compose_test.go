package chapters

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/reportkit"
	"atalaya/reports/internal/doc"
	"atalaya/store"
)

func editionOf(t *testing.T, w *store.Warehouse, language string, anonymous bool) *edition {
	run, err := w.Internal().FindRun(t.Context(), "")
	testkit.Must(t, err)
	e, err := openEdition(t.Context(), w, run, language, anonymous)
	testkit.Must(t, err)
	t.Cleanup(func() {
		e.from.Close()
		testkit.Must(t, e.err)
		testkit.Must(t, e.Err())
	})
	return e
}

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(strings.ReplaceAll(text, "\u00A0", " "), phrase) {
			t.Errorf("%q is not in: %s", phrase, text)
		}
	}
}

// threeBanks has loans of 700, 200 and 100 in every month. Bad loans were 2% of each a year ago.
func threeBanks(t *testing.T, badNow [3]float64) *store.Warehouse {
	w, load := testkit.Warehouse(t), &testkit.Load{}
	for i, loans := range []float64{700, 200, 100} {
		bank := []string{"Alfa", "Beta", "Gamma"}[i]
		load.Put(bank, "2024-12-31", testkit.Items{catalog.TotalAssets: loans, catalog.GrossLoans: loans, catalog.NPL: 0.02 * loans})
		load.Put(bank, "2025-12-31", testkit.Items{catalog.TotalAssets: loans, catalog.GrossLoans: loans, catalog.NPL: badNow[i] * loans})
	}
	load.Into(t, w)
	reportkit.Run(t, w)
	return w
}

func TestSentencesAndLightsFollowTheNumbers(t *testing.T) {
	for _, c := range []struct {
		bad     [3]float64
		light   doc.Light
		watched int
		en, es  []string
	}{
		{[3]float64{0.0201, 0.02, 0.02}, doc.Green, 0,
			[]string{"stood at 2.0% in December 2025, the same as a year earlier. No bank has"}, []string{"igual que un año antes. Ningún banco tiene"}},
		{[3]float64{0.01, 0.02, 0.08004}, doc.Amber, 1,
			[]string{"1.9% in December 2025, down from 2.0%", "Alfa added most to the year’s fall, going from 2.0% to 1.0%", "One bank (10.0% of assets) has", "non-performing loans at 8.004%"},
			[]string{"Un banco (10,0 % de los activos) tiene"}},
		{[3]float64{0.02, 0.09, 0.12}, doc.Red, 2,
			[]string{"4.4% in December 2025, up from 2.0%", "Beta added most to the year’s rise", "Two banks (30.0% of assets) have"},
			[]string{"por encima del 2,0 % de un año antes", "Dos bancos (30,0 % de los activos) tienen"}},
	} {
		w := threeBanks(t, c.bad)
		for language, phrases := range map[string][]string{"en": c.en, "es": c.es} {
			e := editionOf(t, w, language, false)
			body := writeRatios(e)
			watched := e.watchList(nil)
			wantPhrases(t, fmt.Sprint(body.blocks[0], watched), phrases...)
			if body.signals[0].Light != c.light || len(watched) != c.watched {
				t.Errorf("%v: light %v and %d banks watched", c.bad, body.signals[0].Light, len(watched))
			}
		}
	}
}

func TestASkippedAnalysisGetsOneLine(t *testing.T) {
	wantPhrases(t, fmt.Sprint(editionOf(t, threeBanks(t, [3]float64{}), "en", false).document().Omitted), "{Banking Stability Index. Needs banks’ deposits.}")
	wantPhrases(t, fmt.Sprint(editionOf(t, reportkit.System(t, 1, 1), "es", false).document().Omitted), "{Índice de Estabilidad Bancaria. Requiere un banco con")
}

func TestTheSummaryWarnsOfAnIncompleteMonth(t *testing.T) {
	w := testkit.Warehouse(t)
	reportkit.Banks(3, 2).Put(reportkit.Code(2), "2026-01-31", testkit.Items{catalog.TotalAssets: 5, catalog.Equity: 1}).Into(t, w)
	reportkit.Run(t, w)
	wantPhrases(t, strings.Join(editionOf(t, w, "en", false).sizeOfSystem(), " "), "One bank reported for January 2026", "Two banks that reported for December 2025 are absent")
}

func TestRevisionsSinceThePreviousRun(t *testing.T) {
	w := threeBanks(t, [3]float64{0.02, 0.02, 0.02})
	revisions := func() string {
		text, table := editionOf(t, w, "en", false).revisions()
		for _, row := range table.Rows {
			text += fmt.Sprintf(" %s %s %v to %v;", row.Cells[0].Text, row.Cells[1].Text, row.Cells[3].Value, row.Cells[4].Value)
		}
		return text
	}
	wantPhrases(t, revisions(), "no previous run to compare with, and no figure was restated")

	// Two restatements of one figure count once; a repeated figure and a new month do not count.
	(&testkit.Load{}).Put("Beta", "2025-12-31", testkit.Items{catalog.NPL: 5, catalog.GrossLoans: 200}).Into(t, w)
	mistaken := (&testkit.Load{}).Put("Beta", "2025-12-31", testkit.Items{catalog.NPL: 6}).Put("Beta", "2026-01-31", testkit.Items{catalog.TotalAssets: 1}).Into(t, w)
	reportkit.Run(t, w)
	wantPhrases(t, revisions(), "One figure has been revised since run 1", "Beta Non-performing loans 4 to 6;")

	reportkit.Run(t, w)
	wantPhrases(t, revisions(), "No figure has been revised since run 2")

	testkit.Must(t, w.Retract(t.Context(), "", mistaken))
	reportkit.Run(t, w)
	wantPhrases(t, revisions(), "One figure that it read is not in this run", "Beta Non-performing loans 6 to 5;")
}

func TestAFirstRunShowsWhatItsOwnFilesRestated(t *testing.T) {
	w := testkit.Warehouse(t)
	for _, npl := range []float64{4, 5, 6} {
		(&testkit.Load{}).Put("Beta", "2025-12-31", testkit.Items{catalog.NPL: npl, catalog.GrossLoans: 200, catalog.TotalAssets: 300 + math.Mod(npl, 2)}).Into(t, w)
	}
	reportkit.Run(t, w)
	text, table := editionOf(t, w, "en", false).revisions()
	wantPhrases(t, text, "One figure was restated by a later return", "It belongs to Beta.")
	if cells := table.Rows[0].Cells; cells[1].Text != "Non-performing loans" || cells[3].Value != 4 || cells[4].Value != 6 {
		t.Errorf("the table has %v", cells)
	}
}

func TestAChapterWithNothingToShowGetsOneLine(t *testing.T) {
	w := testkit.Warehouse(t)
	reportkit.Banks(3, 1).Into(t, w)
	_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{"backtest"}, Set: []string{"bulletin.chapters=['backtest', 'ratios']"}})
	testkit.Must(t, err)
	d := editionOf(t, w, "en", false).document()
	wantPhrases(t, fmt.Sprint(d.Omitted), "Track record of the indicators. Needs a history longer than the horizon of 12 months")
	if first := d.Sections[0]; first.Number != "1" || first.Title != "Soundness ratios" {
		t.Errorf("the first chapter is %s, %s", first.Number, first.Title)
	}
}

func TestLabelsFollowNeitherSizeNorCode(t *testing.T) {
	e := editionOf(t, reportkit.System(t, 12, 1), "en", true)
	var labels []string
	for i := range 12 {
		labels = append(labels, e.name(entity(reportkit.Code(i))))
	}
	sorted := slices.Sorted(slices.Values(labels))
	if slices.Equal(labels, sorted) || sorted[0] != "Bank 01" || len(slices.Compact(sorted)) != 12 {
		t.Errorf("the labels, from the largest bank down, are %v", labels)
	}
}

func TestCommentaryThatNamesABankIsFound(t *testing.T) {
	w, load := testkit.Warehouse(t), &testkit.Load{}
	load.Declare("037", record.Facts{Name: "BANCO PEÑALUMBRE-CHILE"}, "Old Harbour").Declare("LEH", record.Facts{Name: "Banco del Sur"})
	load.Put("037", "2025-12-31", testkit.Items{catalog.TotalAssets: 1}).Put("LEH", "2025-12-31", testkit.Items{catalog.TotalAssets: 1}).Into(t, w)
	reportkit.Run(t, w)
	e := editionOf(t, w, "en", true)
	for text, want := range map[string]int{
		"Losses at Penalumbre's branches.": 1, "el banco del\nsur y old harbour": 2, "LEH failed": 1,
		"El Banco Central prestó 037 al sur, un lehendakari dijo.": 0,
	} {
		if got := e.namedIn(text); len(got) != want {
			t.Errorf("%q names %v", text, got)
		}
	}
}

func TestCommentaryKeepsParagraphsAndLists(t *testing.T) {
	e := editionOf(t, reportkit.System(t, 1, 1), "en", false)
	e.run.Files["commentary.ieb"] = []byte("One line\r\nwrapped.\r\n \r\nRisks:\r\n- credit\r\n* funding\r\n")
	if got := strings.Join(e.commentary("ieb").Paragraphs, "|"); got != "One line wrapped.|Risks:|• credit|• funding" {
		t.Error(got)
	}
}

func TestABreachByMostBanksIsSetAgainstThePast(t *testing.T) {
	for _, c := range []struct {
		years      int
		cashBefore float64
		want       string
	}{{5, 1, "and usually have. Four banks are listed for that alone."}, {5, 9, "seldom happened before"}, {2, 1, "either the weakness is general"}} {
		w, load := testkit.Warehouse(t), &testkit.Load{}
		for i := range 4 * c.years {
			items := testkit.Items{catalog.TotalAssets: 200, catalog.Deposits: 100, catalog.Cash: c.cashBefore}
			if i < 4 {
				items[catalog.Cash] = 1
			}
			load.Put(reportkit.Code(i%4), reportkit.Period.MonthEnd(-12*(i/4)), items)
		}
		load.Declare("Listed only", record.Facts{Kind: catalog.Bank}).Into(t, w)
		reportkit.Run(t, w)
		e := editionOf(t, w, "en", false)
		d := e.document()
		wantPhrases(t, fmt.Sprint(d), c.want, "Four banks (100.0% of assets) are on the watch list", "The data cover four banks")
		if strings.Contains(d.Summary.Finding, "may not suit") != strings.Contains(c.want, "usually") {
			t.Errorf("%+v: %s", c, d.Summary.Finding)
		}
		if panels := e.panelsFor(entity(reportkit.Code(0)), []string{"roa", "roe"}); !slices.Equal(panels, []string{"roa", "cash_to_deposits"}) {
			t.Errorf("a bank short of cash is profiled by %v", panels)
		}
	}
}
