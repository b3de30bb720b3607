package pdf

import (
	"testing"

	"atalaya/analytics"
	"atalaya/etl"
	"atalaya/internal/testkit"
	"atalaya/internal/testkit/reportkit"
	"atalaya/reports/internal/chapters"
	"atalaya/store"
)

// inspect checks every page of the latest run's bulletin, on both sizes of paper:
// in English, in Spanish, and anonymised in Spanish. It returns the first and the last.
func inspect(t *testing.T, w *store.Warehouse) (named, anonymous chapters.Bulletin) {
	run, err := w.Internal().FindRun(t.Context(), "")
	testkit.Must(t, err)
	variant := func(language string, anonymous bool) chapters.Bulletin {
		b, err := chapters.Compose(t.Context(), w, run, language, anonymous)
		testkit.Must(t, err)
		for _, b.Document.Letter = range []bool{true, false} {
			for _, flaw := range flaws(b.Document, b.Locale, 0.6) {
				t.Errorf("%s, anonymous %v, Letter %v: %s", language, anonymous, b.Document.Letter, flaw)
			}
		}
		return b
	}
	variant("es", false)
	return variant("en", false), variant("es", true)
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
