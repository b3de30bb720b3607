package pdf

import (
	"embed"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
)

//go:embed fonts/*.ttf
var fontFiles embed.FS

// face is one of the embedded fonts, all of which have tabular figures.
type face int

const (
	sans face = iota
	sansMedium
	serif
	serifBold
	faceCount
)

var faceNames = [faceCount]string{"sans", "sans-medium", "serif", "serif-bold"}

// replacement is drawn for a character that a font lacks.
const replacement = '\uFFFD'

type typeface struct {
	file     []byte
	advances map[rune]float64 // in ems
}

var typefaces = sync.OnceValue(func() (faces [faceCount]typeface) {
	for i, name := range faceNames {
		faces[i] = readTypeface(name)
	}
	return faces
})

func readTypeface(name string) typeface {
	file, _ := fontFiles.ReadFile("fonts/" + name + ".ttf")
	parsed, err := sfnt.Parse(file)
	if err != nil {
		panic("pdf: the embedded font " + name + " is damaged: " + err.Error())
	}
	t := typeface{file, map[rune]float64{}}
	var buffer sfnt.Buffer
	add := func(r rune) {
		if glyph, _ := parsed.GlyphIndex(&buffer, r); glyph != 0 {
			advance, _ := parsed.GlyphAdvance(&buffer, glyph, fixed.I(1000), font.HintingNone)
			t.advances[r] = float64(advance.Round()) / 1000
		}
	}
	// The fonts are cut to the characters below the end of the mathematical operators.
	for r := ' '; r < 0x2300; r++ {
		add(r)
	}
	add(replacement)
	return t
}
