package settings

import (
	"bytes"
	"image"
	"image/png"
	"strings"
	"testing"
)

func TestALogoThatCouldNotBePrintedIsRefused(t *testing.T) {
	picture := func(width, height int) []byte {
		var file bytes.Buffer
		if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&file, image.NewGray(image.Rect(0, 0, width, height))); err != nil {
			t.Fatal(err)
		}
		return file.Bytes()
	}
	sound := picture(300, 100)
	if err := checkLogo(sound); err != nil {
		t.Error(err)
	}
	for want, file := range map[string][]byte{"not a PNG": []byte("<svg/>"), "cut short": sound[:len(sound)/2], "the limit is": picture(5001, 5000)} {
		if err := checkLogo(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
