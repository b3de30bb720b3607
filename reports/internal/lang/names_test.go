package lang

import "testing"

func TestNamesInCapitalsAreSetAsProperNames(t *testing.T) {
	for name, want := range map[string]string{
		"BANCO DE CRÉDITO E INVERSIONES": "Banco de Crédito e Inversiones",
		"HSBC BANK (CHILE)":              "HSBC Bank (Chile)",
		"JP MORGAN CHASE BANK N.A.":      "JP Morgan Chase Bank N.A.",
		"BANCO SANTANDER-CHILE":          "Banco Santander-Chile",
		"CRUZEIRO DO SUL":                "Cruzeiro do Sul",
		"LA POLAR S A S":                 "La Polar S A S",
		"BP GENERAL RUMIÑAHUI":           "BP General Rumiñahui",
		"BANCO ICBC":                     "Banco ICBC",
		"ITAU":                           "Itau",
	} {
		if got := ProperName(name); got != want {
			t.Errorf("%s is set as %s", name, got)
		}
	}
	for _, name := range []string{"", "AIG", "FNMA", "BBVA", "BNDES", "C_1234", "B07", "BANK01", "Banco BICE", "=1+1"} {
		if got := ProperName(name); got != name {
			t.Errorf("%s is set as %s", name, got)
		}
	}
}
