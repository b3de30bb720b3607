package store_test

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
	"atalaya/internal/testkit"
)

func TestARunComesBackAsItWasSaved(t *testing.T) {
	w := testkit.Warehouse(t)
	addFullLoad(t, w)
	saved, want := addFullRun(t, w, "2024Q4"), wideOutput()
	for _, name := range []string{"", "latest", "1", "2024Q4"} {
		found, err := w.Internal().FindRun(t.Context(), name)
		testkit.Must(t, err)
		if diff := cmp.Diff(saved, found); diff != "" {
			t.Errorf("run %q: %s", name, diff)
		}
	}
	outputs, err := w.Internal().Catalog(t.Context(), saved.ID)
	testkit.Must(t, err)
	var (
		rows      []*result.Row
		estimates []result.Estimate
	)
	for row, err := range w.Internal().Values(t.Context(), saved.ID, "wide") {
		testkit.Must(t, err)
		rows = append(rows, row)
	}
	for estimate, err := range w.Internal().Estimates(t.Context(), saved.ID) {
		testkit.Must(t, err)
		estimates = append(estimates, estimate.Estimate)
	}
	if diff := cmp.Diff([]any{want.Indicators, want.Rows(), want.Estimates}, []any{outputs[0].Indicators, rows, estimates}, cmpopts.EquateNaNs()); diff != "" {
		t.Error(diff)
	}
}

func TestALabelNamesOneRunForGood(t *testing.T) {
	w := testkit.Warehouse(t)
	addFullLoad(t, w)
	_, err := w.Internal().FindRun(t.Context(), "")
	wantError(t, err, "has no run yet")

	// A second program may take the label while the first is computing.
	slow := result.Run{Label: "2024Q4"}
	testkit.Must(t, w.Internal().PlanRun(t.Context(), &slow))
	addFullRun(t, w, "2024Q4")
	wantError(t, w.Internal().SaveRun(t.Context(), &slow, nil), "names run 1 for good")
	wantError(t, w.Internal().PlanRun(t.Context(), &slow), "names run 1 for good")
	for _, label := range []string{"2", "latest", " x"} {
		wantError(t, w.Internal().PlanRun(t.Context(), &result.Run{Label: label}), "cannot be a label")
	}
	_, err = w.Internal().FindRun(t.Context(), "2024Q3")
	wantError(t, err, "the latest are 1 (2024Q4)")
}

func TestARunPinsTheLiveLoadsOfItsVintage(t *testing.T) {
	w := testkit.Warehouse(t)
	for _, l := range []*testkit.Load{{Vintage: "2025-03-01"}, {Vintage: "2025-03-02"}, {Vintage: "2025-01-01"}, {Vintage: "2025-02-01"}} {
		l.Put("A", "2024-12-31", testkit.Items{catalog.Cash: 1}).Into(t, w)
	}
	testkit.Must(t, w.Retract(t.Context(), "", 4))
	run := result.Run{AsOf: "2025-03-01"}
	testkit.Must(t, w.Internal().PlanRun(t.Context(), &run))
	if diff := cmp.Diff([]int64{1, 3}, run.Loads); diff != "" {
		t.Error(diff)
	}
}
