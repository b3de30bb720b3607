package analysis

import (
	"fmt"
	"strings"

	"atalaya/analytics/internal/correlation"
	"atalaya/internal/catalog"
	"atalaya/internal/result"
)

// Keys returns the full keys of some settings of a section, for a derivation.
func Keys(section string, names ...string) []string {
	keys := make([]string, len(names))
	for i, name := range names {
		keys[i] = section + "." + name
	}
	return keys
}

// List joins names for a message, and counts those that would make it too long.
func List(names []string) string {
	const most = 20
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// RecordRepair stores how far a correlation matrix had to be moved, and tells of a move that shows in two decimals.
func RecordRepair(out *result.Table, model string, repair correlation.Repair) {
	out.Statistic(model, catalog.System, "repair_distance", repair.Distance)
	out.Statistic(model, catalog.System, "repair_largest", repair.Largest)
	if repair.Largest >= 0.005 {
		out.Notice("the correlations do not fit together, and are repaired to the nearest that do; the largest change is %.2f", repair.Largest)
	}
}
