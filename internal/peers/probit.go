//go:build linux

package main

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"atalaya/analytics/gee"
)

// probit compares the exchangeable GEE probit: the fit alone, and then the whole command.
func probit(b *bench) error {
	firms := b.firms
	if firms == "" {
		firms = "firms.csv"
		if err := b.write(firms, syntheticFirms); err != nil {
			return err
		}
	}
	// The peers get their terms from pandas, so agreement checks ours too.
	if _, err := b.execute(b.python, "scripts/terms.py", firms, "terms.csv"); err != nil {
		return err
	}
	panel, err := readTerms(filepath.Join(b.dir, "terms.csv"))
	if err != nil {
		return err
	}
	fit, err := b.timed(5, func() ([]float64, error) {
		result, err := gee.Fit(panel, gee.Settings{})
		if err != nil {
			return nil, err
		}
		var coefficients []float64
		for _, c := range result.Coefficients {
			coefficients = append(coefficients, c.Value)
		}
		return coefficients, nil
	})
	if err != nil {
		return err
	}
	// The three estimate the working correlation with slightly different divisors.
	const tolerance = 1e-3
	work := fmt.Sprintf("GEE probit, %d rows", len(panel.Outcome))
	if err := b.against(work, "R geepack", fit, tolerance, "gee.R", "terms.csv"); err != nil {
		return err
	}
	if err := b.against(work, "statsmodels", fit, tolerance, "gee.py", "terms.csv"); err != nil {
		return err
	}
	return b.wholeProbit(firms, tolerance)
}

func (b *bench) wholeProbit(firms string, tolerance float64) error {
	if _, err := b.execute(b.program, "load", "--db", "firms.db", "--kind", "firm", firms); err != nil {
		return err
	}
	ours, err := b.fastest(func() (outcome, error) {
		p, err := b.execute(b.program, "run", "--db", "firms.db", "--only", "probit")
		return outcome{Seconds: p.seconds}, err
	})
	if err != nil {
		return err
	}
	ours.Answer, err = b.numbers("firms.db", `SELECT estimate FROM latest_estimates WHERE model = 'probit'
		AND term IN ('leverage', 'roe', 'acid_test', 'negative_equity', 'intercept') ORDER BY term = 'intercept', position`)
	if err != nil {
		return err
	}
	theirs, err := b.fastest(func() (outcome, error) {
		o, p, err := b.script("gee.R", "terms.csv")
		o.Seconds = p.seconds
		return o, err
	})
	if err != nil {
		return err
	}
	return compare("The whole `run --only probit`", "R, reading ready terms and fitting", ours, theirs, tolerance)
}

func readTerms(path string) (gee.Panel, error) {
	panel := gee.Panel{Terms: []gee.Term{{Name: "leverage"}, {Name: "roe"}, {Name: "acid_test"}, {Name: "negative_equity"}}}
	rows, err := readNumbers(path)
	for _, row := range rows {
		panel.Group, panel.Outcome = append(panel.Group, int(row[0])), append(panel.Outcome, row[1] == 1)
		for i := range panel.Terms {
			panel.Terms[i].Values = append(panel.Terms[i].Values, row[2+i])
		}
	}
	return panel, err
}

// readNumbers reads a CSV file of numbers under a header.
func readNumbers(path string) ([][]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	var rows [][]float64
	for _, line := range strings.Fields(string(text))[1:] {
		var row []float64
		for field := range strings.SplitSeq(line, ",") {
			number, err := strconv.ParseFloat(field, 64)
			if err != nil {
				return nil, err
			}
			row = append(row, number)
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// syntheticFirms writes about 77,000 firm-years that fail by a probit.
func syntheticFirms(w io.Writer) {
	random := rand.New(rand.NewPCG(1, 2))
	fmt.Fprintln(w, "entity,date,total_assets,equity,current_assets,inventories,current_liabilities,financial_debt,revenue,net_income,distressed")
	for firm := range 9000 {
		for year := range 2 + firm%15 {
			equity, debt, income := 40+20*random.NormFloat64(), 50*random.Float64(), 3+6*random.NormFloat64()
			current := 20 + 40*random.Float64()
			failed := 0
			if -1.8+0.1*math.Min(debt/math.Abs(equity), 5)-0.03*income-0.012*current > random.NormFloat64() {
				failed = 1
			}
			fmt.Fprintf(w, "F%d,%d,100,%.3f,%.3f,10,25,%.3f,90,%.3f,%d\n", firm, 2000+year, equity, current, debt, income, failed)
			if failed == 1 {
				break
			}
		}
	}
}
