package quality

import (
	"testing"

	"atalaya/internal/demo/demotest"
)

func TestTheDemoIsClean(t *testing.T) {
	w, _ := demotest.Warehouse(t)
	results := reviewOf(t, w, Options{})
	if errors, warnings := Tally(results...); errors+warnings > 0 {
		t.Error(Text(results, 5))
	}
}
