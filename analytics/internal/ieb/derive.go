package ieb

import (
	"slices"
	"strings"

	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

func derive(s Settings, key result.Key) result.Derivation {
	name, ratio, isScore := strings.Cut(key.Indicator, ".")
	v := level
	if strings.HasPrefix(name, change.indicator()) {
		v = change
	}
	d := result.Derivation{Settings: []string{"ieb.cutoffs"}}
	if s.Cutoffs == fromReference {
		d.Settings = append(d.Settings, "ieb.reference_from", "ieb.reference_to", "ieb.reference_count", "ieb.reference_banks")
	}
	ofBanks := func(indicator string) []result.Input {
		return []result.Input{
			result.OnDate(indicator, key.Entity, key.Date).OfEvery(string(catalog.Bank)),
			result.InMonth(catalog.TotalAssets.String(), key.Entity, key.Date, result.AsReported).OfEvery(string(catalog.Bank)),
		}
	}
	switch {
	case name == v.coverage():
		d.Formula = "the total_assets of the banks that have an " + v.indicator() + " / those of all banks"
		d.Inputs = ofBanks(v.indicator())
	case key.Entity == catalog.System:
		d.Formula = "the mean of " + key.Indicator + " over the banks that have an " + v.indicator() + ", weighted by total_assets"
		d.Inputs = ofBanks(key.Indicator)
	case !isScore:
		d.Formula = "the mean of the bank's scores, if it has at least two thirds of those in use"
		for _, c := range components {
			d.Inputs = append(d.Inputs, result.OnDate(name+"."+c.name, key.Entity, key.Date))
		}
	default:
		c := components[slices.IndexFunc(components[:], func(c component) bool { return c.name == ratio })]
		d.Formula = c.formula(v)
		d.Inputs = []result.Input{result.OnDate(ratio, key.Entity, key.Date)}
		if v == change {
			d.Inputs = append(d.Inputs, result.OnDate(ratio, key.Entity, key.Date.MonthEnd(-12)))
		}
		d.Models = []result.Model{{Name: cutoffsModel, TermPrefix: string(v) + "." + ratio + "."}}
		if s.Cutoffs == fromReference {
			for _, term := range []string{"reference", "from", "to", string(v) + "." + ratio + ".n"} {
				d.Models = append(d.Models, result.Model{Name: sampleModel, TermPrefix: term})
			}
		}
	}
	return d
}

func (c component) formula(v variant) string {
	formula := "1 + "
	if c.stabilising {
		formula = "6 - "
	}
	formula += "the number of cut-offs strictly below " + c.name
	if v == change {
		formula += " less its value twelve months before"
	}
	if c.worstIfUndefined {
		formula += "; 6 if the ratio's denominator is not positive"
	}
	return formula
}
