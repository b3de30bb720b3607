package quality

import (
	"embed"
	"fmt"
	"slices"
	"strings"

	"atalaya/internal/catalog"
)

// Check is one SELECT in checks/, which returns the bad rows as entity, date,
// item (which tells an entity's faults apart), grave and detail.
type Check struct {
	Name   string
	Title  string
	Remedy string
}

const reload = `withdraw the load with "atalaya retract" and load it again`

// Checks lists the checks, in the order of the report.
var Checks = []Check{
	{"balance", "Balance sheets that do not balance",
		"Compare with the source. Equity must include the year's result and minority interests. To correct a figure, load it again."},
	{"parts", "Parts larger than their total",
		"Look for swapped columns, or items in different units, and load the corrected figures."},
	{"signs", "Negative amounts",
		"Compare with the source, and load the corrected figures. Provisions and expenses are positive amounts."},
	{"gaps", "Missing months",
		"Load the missing statements. Until then, the changes and twelve-month flows that need them are left out."},
	{"units", "Jumps that look like a change of units",
		"If a file is in thousands or millions, " + reload + " with --scale."},
	{"market_units", "Market values out of scale with the balance sheet",
		"If a file is in thousands or millions, " + reload + " with --scale."},
	{"basis", "Flows that contradict their basis",
		"If the basis is wrong, " + reload + " with the right --flows."},
	{"cumulation", "Cumulated flows that fall",
		"A reversal can do this. Otherwise check the figure, and the --flows with which it was loaded."},
	{"rates", "Rates that look like percentages",
		"Rates are fractions: 0.05 is 5%. If the file is in percent, " + reload + " with --item and --scale 0.01."},
	{"latest", "Figures missing from the latest period",
		"Load what is missing or, for a bank that failed or merged, an events table that says so."},
	{"duplicates", "Entities that may be the same",
		"If they are, load an entities table that gives one as the alias of the other."},
	{"totals", "Totals loaded as banks",
		"It would double every figure for the system. Remove it from the file, " + reload + "."},
	{"repeats", "Statements that repeat the previous one",
		"If a file was saved under the wrong month, load the right one."},
	{"future", "Dates in the future",
		"If the date or the vintage is mistyped, correct it, " + reload + "."},
	{"events", "Events of unknown entities",
		"If a code differs from that in the statements, load an entities table that gives it as an alias."},
}

//go:embed checks/*.sql
var files embed.FS

// signed lists the items that may be negative.
var signed = []catalog.Item{
	catalog.Equity, catalog.RegulatoryCapital, catalog.FinancialMargin, catalog.NonfinancialIncome,
	catalog.PretaxIncome, catalog.NetIncome, catalog.RiskFreeRate, catalog.RepoRate,
}

// query returns the check's SELECT with the lists of items filled in.
func (c Check) query() (string, error) {
	var named, negative []string
	for item := range catalog.ItemCount {
		if !slices.Contains(signed, item) {
			named = append(named, fmt.Sprintf("'%[1]s', %[1]s", item))
			negative = append(negative, item.String()+" < 0")
		}
	}
	text, err := files.ReadFile("checks/" + c.Name + ".sql")
	return strings.NewReplacer("{{named}}", strings.Join(named, ", "), "{{negative}}", strings.Join(negative, " OR ")).Replace(string(text)), err
}
