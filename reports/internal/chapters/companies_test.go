package chapters

import (
	"fmt"
	"strings"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/calendar"
	"atalaya/internal/catalog"
	"atalaya/internal/record"
	"atalaya/internal/testkit"
	"atalaya/reports/internal/doc"
	"atalaya/store"
)

// writeBoth runs an analysis, and returns its chapter in English with the whole text of it in both languages.
func writeBoth(t *testing.T, w *store.Warehouse, c chapter, analysis string, set ...string) (content, string) {
	t.Helper()
	_, err := analytics.Run(t.Context(), w, analytics.Options{Only: []string{analysis}, Set: set})
	testkit.Must(t, err)
	en, es := c.write(editionOf(t, w, "en", false)), c.write(editionOf(t, w, "es", false))
	return en, fmt.Sprint(en.finding, en.signals, doc.Prune(en.blocks, false), es.finding, es.signals, doc.Prune(es.blocks, false))
}

// yearlyFailures has 42 synthetic firms, of which so many are distressed in each year from 2020. Two are in a sector of their own.
func yearlyFailures(t *testing.T, failures ...int) *store.Warehouse {
	w, load := testkit.Warehouse(t), &testkit.Load{Kind: catalog.Firm}
	for i := range 42 {
		firm, sector := fmt.Sprint("F", i), []string{"Trade", "Farming"}[i%2]
		if i >= 40 {
			sector = "Shipyards"
		}
		load.Declare(firm, record.Facts{Kind: catalog.Firm, Sector: sector})
		for year, n := range failures {
			items := testkit.Items{catalog.Distressed: 0, catalog.Equity: 10, catalog.FinancialDebt: float64(i%7 + 1)}
			if (i+7*year)%42 < n && i < 40 {
				items[catalog.Distressed] = 1
			}
			load.Put(firm, calendar.EndOfMonth(2020+year, 12), items)
		}
	}
	load.Into(t, w)
	return w
}

func TestTheCompaniesLightFollowsTheirOwnHistory(t *testing.T) {
	const byYear = "probit.query=SELECT entity, date, distressed AS y, date > '2024' AS recent FROM firm_statements"
	for last, want := range map[int]doc.Light{4: doc.Green, 7: doc.Amber, 12: doc.Red} {
		body, text := writeBoth(t, yearlyFailures(t, 5, 5, 5, 5, last), companiesChapter, "probit", byYear, "probit.correlation=independent")
		if body.signals[0].Light != want {
			t.Errorf("with %d failures the light is %v, want %v", last, body.signals[0].Light, want)
		}
		wantPhrases(t, text, "its own median of 11.9%", "chosen by the analyst", "No observation was left out")
	}
}

func TestASmallSampleIsNotOversold(t *testing.T) {
	body, text := writeBoth(t, yearlyFailures(t, 3), companiesChapter, "probit", "probit.terms=leverage", "probit.errors=conventional")
	wantPhrases(t, text, "by a model that rests on few failures", "The model rests on 3 failed companies", "Léase con cautela",
		"Conventional standard errors", "Merged into the base, having no failure: Shipyards", "Sectors with at least five companies", "The differences between sectors rest on few failures")
	if body.signals[0].Light != doc.NoLight || strings.Contains(text, "Shipyards (2)") || strings.Contains(text, "is highest in") {
		t.Errorf("light %v in: %s", body.signals[0].Light, text)
	}
	_, text = writeBoth(t, yearlyFailures(t, 3), companiesChapter, "probit", "probit.query=SELECT entity, 1 AS date, distressed AS y FROM firm_statements")
	wantPhrases(t, text, "gives no recent probabilities")
}

func TestProvisionsForNoneOneAndMany(t *testing.T) {
	w, load := testkit.Warehouse(t), new(testkit.Load)
	for i, bank := range []string{"Alfa", "Beta", "Gamma"} {
		load.Put(bank, "2025-12-31", testkit.Items{catalog.TotalAssets: 100, catalog.Equity: 6, catalog.GrossLoans: 100, catalog.Provisions: float64(1 + 2*i)})
	}
	load.Into(t, w)
	for pd, phrases := range map[string][]string{
		"0.01": {"Every bank’s provisions cover", "No bank would need to draw", "Las provisiones de todos los bancos"},
		"0.04": {"at 1 of 3 banks", "The one bank that falls short is Alfa, by 0.6%", "would push no bank’s equity below 5%"},
		"0.11": {"at 2 of 3 banks", "The widest gap is at Alfa: 3.4%", "the equity of two banks below 5%", "La mayor brecha es la de Alfa: el 3,4 %"},
	} {
		_, text := writeBoth(t, w, companiesChapter, "provisions", "provisions.pd="+pd)
		wantPhrases(t, text, append(phrases, "the analyst’s assumption")...)
	}
}

func TestTheTrackRecordSaysWhatDidNotWarn(t *testing.T) {
	for failures, phrases := range map[int][]string{
		0: {"no case of bank trouble", "only false alarms can be counted"},
		1: {"One event is too few to judge", "Un solo evento no permite", "Too few cases"},
		8: {
			"Of three indicators, one beat chance", "Only equity to assets beat chance, with an AUROC of 1.00", "they are one crisis",
			"The NPL ratio did not clearly beat chance", "Cash to deposits pointed the wrong way", "La morosidad no superó al azar",
			"Each of the eight events was preceded",
		},
	} {
		w, load := testkit.Warehouse(t), new(testkit.Load)
		for i := range 20 {
			bank, weak := fmt.Sprint("B", i), 0.0
			if i < failures {
				weak = 1
				load.Event(bank, "2025-03-01", catalog.Failure)
			}
			for _, date := range []calendar.Date{"2024-12-31", "2025-12-31"} {
				load.Put(bank, date, testkit.Items{
					catalog.TotalAssets: 100, catalog.Equity: 9 - 6*weak, catalog.GrossLoans: 50, catalog.NPL: 1, catalog.Deposits: 80, catalog.Cash: 8 + weak,
				})
			}
		}
		load.Into(t, w)
		_, text := writeBoth(t, w, backtestChapter, "backtest")
		wantPhrases(t, text, phrases...)
	}
}

func TestAnEventTooRecentToTestIsNotDenied(t *testing.T) {
	w, load := testkit.Warehouse(t), new(testkit.Load)
	for _, date := range []calendar.Date{"2023-12-31", "2025-06-30", "2025-12-31"} {
		load.Put("Alfa", date, testkit.Items{catalog.TotalAssets: 100, catalog.Equity: 3}).Put("Beta", date, testkit.Items{catalog.TotalAssets: 100, catalog.Equity: 9})
	}
	load.Event("Alfa", "2025-12-07", catalog.Failure).Into(t, w)
	_, text := writeBoth(t, w, backtestChapter, "backtest")
	wantPhrases(t, text, "The one event of distress is too recent", "The event was preceded by at least one alert")
	if strings.Contains(text, "no such event") || strings.Contains(text, "no case of") {
		t.Error(text)
	}
}

func TestAModelThatMissesARiseInFailuresSaysSo(t *testing.T) {
	for last, want := range map[int]bool{5: false, 12: true} {
		_, text := writeBoth(t, yearlyFailures(t, 5, 5, 5, 5, last), companiesChapter, "probit", "probit.terms=leverage", "probit.dummies=[]")
		if strings.Contains(text, "Observed failures were 28.6% of companies in December 2024, well above") != want {
			t.Errorf("with %d failures: %s", last, text)
		}
	}
}
