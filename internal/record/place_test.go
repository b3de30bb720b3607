package record

import (
	"testing"

	"pgregory.net/rapid"

	"atalaya/internal/testkit/property"
)

func TestCell(t *testing.T) {
	for column, want := range map[uint16]string{0: "14", 1: "A14", 26: "Z14", 27: "AA14", 16384: "XFD14"} {
		if got := (Place{Row: 14, Column: column, Part: 2}).Cell(); got != want {
			t.Errorf("column %d is %s, want %s", column, got, want)
		}
	}
}

func TestAStoredPlaceReadsBack(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		var got Place
		want := rapid.Make[Place]().Draw(t, "place")
		if err := got.UnmarshalText(want.Append(nil)); err != nil || got != want {
			t.Fatalf("%s read back as %+v, %v", want.Append(nil), got, err)
		}
	})
}
