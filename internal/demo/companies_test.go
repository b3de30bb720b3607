package demo_test

import (
	"math"
	"testing"

	"atalaya/analytics"
	"atalaya/internal/catalog"
	"atalaya/internal/demo"
	"atalaya/internal/demo/demotest"
	"atalaya/internal/testkit"
)

func TestTheProbitRecoversTheTrueCoefficients(t *testing.T) {
	w, settingsFile := demotest.Warehouse(t)
	_, err := analytics.Run(t.Context(), w, analytics.Options{SettingsFile: settingsFile, Only: []string{"provisions"}})
	testkit.Must(t, err)
	for term, truth := range demo.FailureProbit {
		z := testkit.Number(t, w, "SELECT (estimate - ?) / std_error FROM latest_estimates WHERE model = 'probit' AND term = ?", truth, term)
		if !(math.Abs(z) < 2) {
			t.Errorf("%s is %.1f standard errors from its true value", term, z)
		}
	}
	if testkit.Estimate(t, w, "probit.sample", catalog.System, "few_failures") != 0 {
		t.Error("there are too few failures")
	}
	calm, crisis := testkit.Indicator(t, w, "provision_gap", catalog.System, "2016-12-31"), testkit.Indicator(t, w, "provision_gap", catalog.System, "2019-12-31")
	if !(calm < 0 && crisis > 0) {
		t.Errorf("the provision gap is %v in the boom and %v in the crisis", calm, crisis)
	}
}
