package pdf

import (
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/demo/demotest"
	"atalaya/internal/testkit"
	"atalaya/reports/internal/chapters"
	"atalaya/reports/internal/reportkit"
	"atalaya/store"
)

// inspect checks every page of the latest run's bulletin: in English, in Spanish, and anonymised.
func inspect(t *testing.T, w *store.Warehouse) {
	run, err := w.FindRun(t.Context(), "")
	testkit.Must(t, err)
	for _, variant := range []struct {
		language  string
		anonymous bool
	}{{"en", false}, {"es", false}, {"es", true}} {
		b, err := chapters.Compose(t.Context(), w, run, variant.language, variant.anonymous)
		testkit.Must(t, err)
		for _, b.Document.Letter = range []bool{false, true} {
			for _, flaw := range flaws(b.Document, b.Locale, 0.6) {
				t.Errorf("%+v, Letter %v: %s", variant, b.Document.Letter, flaw)
			}
		}
	}
}

func TestPagesOfTheDemo(t *testing.T) {
	w, settingsFile := demotest.Warehouse(t)
	_, err := analytics.Run(t.Context(), w, analytics.Options{SettingsFile: settingsFile})
	testkit.Must(t, err)
	inspect(t, w)
}

func TestPagesOfOneBankAndOneMonth(t *testing.T) {
	inspect(t, reportkit.System(t, 1, 1))
	inspect(t, reportkit.System(t, 1, 1, "ieb.cutoffs=peru-2012"))
}

func TestPagesOf164Banks(t *testing.T) { inspect(t, reportkit.System(t, 164, 15)) }

func TestPagesOfEcuador(t *testing.T) {
	w := testkit.Warehouse(t)
	_, err := etl.Load(t.Context(), w, []etl.Source{{Path: testkit.Shared(t, "data", "ecuador")}}, nil)
	testkit.Must(t, err)
	_, err = analytics.Run(t.Context(), w, analytics.Options{Set: []string{"ieb.cutoffs=peru-2012"}})
	testkit.Must(t, err)
	inspect(t, w)
}
