package pdf

import (
	"image/color"
	"math"
)

// The palette is the accent, one warm hue and greys. The warm hue stands
// opposite a blue accent for every common kind of colour-blindness, and
// whatever colour tells apart also differs in lightness, dash or shape.
var (
	white    = rgb(0xFFFFFF)
	ink      = rgb(0x1D232B)
	grey     = rgb(0x5B6470)
	midGrey  = rgb(0x9AA2AC)
	hairGrey = rgb(0xD9DDE2)
	paleGrey = rgb(0xF3F5F7)
	orange   = rgb(0xE08A1E)
	sky      = rgb(0x4F9FC8)
	alert    = rgb(0xB3301F)
	rust     = rgb(0xC4561F)
	green    = rgb(0x23866B)
	amber    = rgb(0xEDAE2B)
)

var (
	bodyText   = style{serif, 10, 14.6, ink}
	smallPrint = style{sans, 7, 9.4, grey}
	axisText   = style{sans, 7.2, 9, grey}
	labelText  = style{sans, 7.8, 9.4, ink}
	titleText  = style{sansMedium, 9.6, 12.4, ink}
	detailText = style{sans, 8, 10.6, grey}

	hairline = pen{colour: hairGrey, width: 0.4}
	axisLine = pen{colour: grey, width: 0.5}
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

// mix returns the colour that is a share of the way from a to b.
func mix(a, b color.RGBA, share float64) color.RGBA {
	channel := func(a, b uint8) uint8 { return uint8(math.Round(float64(a) + share*(float64(b)-float64(a)))) }
	return color.RGBA{channel(a.R, b.R), channel(a.G, b.G), channel(a.B, b.B), 255}
}

// lightness is the grey, from 0 to 1, that a printer makes of a colour.
func lightness(c color.RGBA) float64 {
	return (0.299*float64(c.R) + 0.587*float64(c.G) + 0.114*float64(c.B)) / 255
}

// legible darkens an accent until it can carry text on white, and white text on it.
func legible(c color.RGBA) color.RGBA {
	for lightness(c) > 0.4 {
		c = mix(c, rgb(0), 0.05)
	}
	return c
}

// tint returns a pale version of a colour that keeps its hue, which mixing a dark colour with white would lose.
func tint(c color.RGBA, strength float64) color.RGBA {
	brightest := float64(max(c.R, c.G, c.B, 1))
	lift := func(channel uint8) uint8 { return uint8(float64(channel) * 190 / brightest) }
	return mix(white, color.RGBA{lift(c.R), lift(c.G), lift(c.B), 255}, strength)
}

// textOn returns the colour of text on a background.
func textOn(background color.RGBA) color.RGBA {
	if lightness(background) < 0.55 {
		return white
	}
	return ink
}

// heat returns the colour of a shade from 0 to 1. It darkens all the way, so that it reads in grey.
func heat(shade float64) color.RGBA {
	stops := []color.RGBA{rgb(0xFBFAF7), rgb(0xFAF1E2), rgb(0xF7E2C0), rgb(0xF2C68C), rgb(0xE59A5A), rgb(0xB5482A)}
	whole, part := math.Modf(min(shade, 1-1e-9) * float64(len(stops)-1))
	return mix(stops[int(whole)], stops[int(whole)+1], part)
}
