package gee_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"atalaya/analytics/gee"
	"atalaya/internal/testkit"
)

// Stata's manual, [R] probit, example 3: xtprobit union age grade i.not_smsa south##c.year, pa
func TestStataToEveryPrintedDigit(t *testing.T) {
	r := fit(t, unionPanel(t), gee.Settings{Errors: gee.Conventional})
	printed := strings.Fields(`0.0089699 0.0053208  0.0333174 0.0062352  -0.0715717 0.027543  -1.017368 0.207931
		-0.0062708 0.0055314  0.0086294 0.00258  -0.8670997 0.294771  242.57`)
	for i, value := range append(flatten(r.Coefficients), r.Wald.Chi2) {
		_, decimals, _ := strings.Cut(printed[i], ".")
		if got := fmt.Sprintf("%.*f", len(decimals), value); got != printed[i] {
			t.Errorf("figure %d is %s, and Stata prints %s", i, got, printed[i])
		}
	}
	if r.Wald.DF != 6 || r.Rows != 26200 || r.Groups != 4434 {
		t.Errorf("%d degrees of freedom, %d rows, %d groups", r.Wald.DF, r.Rows, r.Groups)
	}
}

// gapsPanel is synthetic and unbalanced, with gaps and one-row groups.
func gapsPanel(t testing.TB) gee.Panel {
	t.Helper()
	p := gee.Panel{Terms: []gee.Term{{Name: "x"}, {Name: "d", Factor: "d"}}}
	for _, record := range testkit.ReadCSV(t, "testdata/synthetic-gaps.csv")[1:] {
		v := numbers(t, record)
		addRow(&p, int(v[0]), int(v[1]), v[2] == 1, v[3], v[4])
	}
	return p
}

// The numbers are those of testdata/reference.R.
func TestGeepackAtTheSameAlpha(t *testing.T) {
	p := gapsPanel(t)
	for _, c := range []struct {
		correlation          gee.Correlation
		link                 gee.Link
		alpha                float64
		robust, conventional []float64
	}{
		{gee.AR1, gee.Probit, 0.459498170749,
			[]float64{0.4971277492, 0.06547320144, -0.685395056, 0.1614845881, -0.3143191306, 0.09879100601},
			[]float64{0.4971277492, 0.05695086013, -0.685395056, 0.1552835697, -0.3143191306, 0.1015937402}},
		{gee.AR1, gee.Logit, 0.460805011964,
			[]float64{0.8445977903, 0.1138712104, -1.189777685, 0.2747413694, -0.5122019009, 0.1669637647},
			[]float64{0.8445977903, 0.1007986466, -1.189777685, 0.2664466284, -0.5122019009, 0.1682586321}},
		{gee.Exchangeable, gee.Probit, 0.203425466062,
			[]float64{0.5445572938, 0.06383975553, -0.6758575921, 0.1646767802, -0.3237439205, 0.09933754243},
			[]float64{0.5445572938, 0.06297988239, -0.6758575921, 0.1577259053, -0.3237439205, 0.1037181596}},
		{gee.Exchangeable, gee.Logit, 0.203764007837,
			[]float64{0.9265229358, 0.1134803347, -1.169814485, 0.2818598736, -0.5308400925, 0.1678581301},
			[]float64{0.9265229358, 0.1122628223, -1.169814485, 0.2706778242, -0.5308400925, 0.1723121406}},
	} {
		t.Run(fmt.Sprint(c.correlation, " ", c.link), func(t *testing.T) {
			r := fit(t, p, gee.Settings{Correlation: c.correlation, Link: c.link})
			compare(t, r.Coefficients, 1e-8, c.robust...)
			if !testkit.Near(r.Alpha, c.alpha, 1e-8) {
				t.Errorf("alpha = %v, want %v", r.Alpha, c.alpha)
			}
			r = fit(t, p, gee.Settings{Correlation: c.correlation, Link: c.link, Errors: gee.Conventional})
			compare(t, r.Coefficients, 1e-8, c.conventional...)
		})
	}
}

// geepack fits alpha^gap to all pairs by least squares, where this package
// takes the pairs one period apart. Both are consistent, and differ by sampling error.
func TestGeepackWithItsOwnAlpha(t *testing.T) {
	r := fit(t, gapsPanel(t), gee.Settings{Correlation: gee.AR1})
	compare(t, r.Coefficients, 0.004, 0.498047401, 0.06523600632, -0.6843941042, 0.1614684201, -0.3141099837, 0.09868399283)
	if math.Abs(r.Alpha-0.450103103) > 0.01 {
		t.Errorf("alpha = %v", r.Alpha)
	}
}

// R's glm, in testdata/reference.R.
func TestIndependentIsTheOrdinaryModel(t *testing.T) {
	s := gee.Settings{Correlation: gee.Independent, Errors: gee.Conventional}
	compare(t, fit(t, gapsPanel(t), s).Coefficients, 1e-7, 0.5587094455, 0.06573848065, -0.6751109336, 0.120142991, -0.2996263684, 0.07759377861)
	s.Link = gee.Logit
	compare(t, fit(t, gapsPanel(t), s).Coefficients, 1e-7, 0.9500880438, 0.1166555021, -1.161710555, 0.2080316555, -0.4944172279, 0.1294449338)
}

// statsmodels 0.13.5: Logit(y, add_constant(d[["x", "d"]])).fit().get_margeff(dummy=True), and Probit likewise.
func TestMarginalEffectsOfStatsmodels(t *testing.T) {
	s := gee.Settings{Correlation: gee.Independent, Errors: gee.Conventional, Link: gee.Logit}
	compare(t, fit(t, gapsPanel(t), s).MarginalEffects(), 1e-8, 0.1645366048, 0.01602052659, -0.2026132378, 0.03394338004)

	// For the probit it inverts the observed information and GEE the expected, so errors agree only in large samples.
	s.Link = gee.Probit
	effects := fit(t, gapsPanel(t), s).MarginalEffects()
	compare(t, effects, 0.02, 0.1645490741, 0.01601048509, -0.2003029332, 0.03395295061)
	if !testkit.Near(effects[0].Value, 0.1645490741, 1e-8) || !testkit.Near(effects[1].Value, -0.2003029332, 1e-8) {
		t.Errorf("effects = %v", effects)
	}
}

// With one factor alone the model is saturated: effects are differences of shares, with the binomial error.
func TestEffectsOfAFactorAreChangesFromItsBase(t *testing.T) {
	p := gee.Panel{Terms: []gee.Term{{Name: "b", Factor: "f"}, {Name: "c", Factor: "f"}}}
	for i := range 100 {
		addRow(&p, i, 0, i < 10, 0, 0)
		addRow(&p, i, 1, i < 30, 1, 0)
		addRow(&p, i, 2, i < 60, 0, 1)
	}
	r := fit(t, p, gee.Settings{Correlation: gee.Independent, Errors: gee.Conventional})
	compare(t, r.MarginalEffects(), 1e-9, 0.2, math.Sqrt((0.09+0.21)/100), 0.5, math.Sqrt((0.09+0.24)/100))
}

func TestUSFirms(t *testing.T) {
	var conventional []float64
	for _, record := range testkit.ReadCSV(t, testkit.Shared(t, "expected", "us-firms-probit.csv"))[1:] {
		conventional = append(conventional, numbers(t, record[1:3])...)
	}
	compare(t, fit(t, usFirms(t), gee.Settings{Errors: gee.Conventional}).Coefficients, 1e-7, conventional...)
}
