package chart

import (
	"image/color"

	"relkit/internal/view"
)

// Theme holds a chart's colours.
type Theme struct {
	Background, Text, Faint, Grid, Axis color.NRGBA
	// Palette follows Okabe and Ito's colours, which colour-blind readers can
	// tell apart.
	Palette [8]color.NRGBA
}

// Light returns the theme for paper and light windows.
func Light() Theme {
	return Theme{
		Background: rgb(0xffffff), Text: rgb(0x1a2433), Faint: rgb(0x5d6b7e), Grid: rgb(0xe9edf2), Axis: rgb(0xb4bdc9),
		Palette: [8]color.NRGBA{rgb(0x0b69c1), rgb(0xd55e00), rgb(0x009e73), rgb(0xc2659b),
			rgb(0xe69f00), rgb(0x56b4e9), rgb(0x3d4654), rgb(0x8f8400)},
	}
}

// Dark returns the theme for dark windows.
func Dark() Theme {
	return Theme{
		Background: rgb(0x1c232e), Text: rgb(0xe6ebf2), Faint: rgb(0x9aa7b8), Grid: rgb(0x2a3340), Axis: rgb(0x526073),
		Palette: [8]color.NRGBA{rgb(0x5aaefa), rgb(0xf58a42), rgb(0x2fc79b), rgb(0xe394c1),
			rgb(0xf2bb3c), rgb(0xa5dcf7), rgb(0xd0d6de), rgb(0xf0e442)},
	}
}

// Colour returns that of a view.Series.
func (t Theme) Colour(index int) color.NRGBA {
	if index <= view.Muted {
		return t.Faint
	}
	return t.Palette[index%len(t.Palette)]
}

func rgb(hex uint32) color.NRGBA {
	return color.NRGBA{R: uint8(hex >> 16), G: uint8(hex >> 8), B: uint8(hex), A: 0xff}
}

func faded(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(opacity * float64(c.A))
	return c
}
