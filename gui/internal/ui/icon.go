package ui

import (
	"image"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"github.com/fyne-io/oksvg"
	"github.com/srwiley/rasterx"
	"golang.org/x/image/math/fixed"
)

// Icon draws a Glyph in a colour of the theme. It calls the rasteriser beneath
// Fyne's SVG images, because those do not scale strokes with the display.
type Icon struct {
	base
	glyph   Glyph
	colour  Colour
	side    float32
	picture *canvas.Raster
}

// NewIcon returns a square icon.
func NewIcon(glyph Glyph, colour Colour, side float32) *Icon {
	i := &Icon{glyph: glyph, colour: colour, side: side}
	i.picture = canvas.NewRaster(i.draw)
	i.extend(i)
	return i
}

func (i *Icon) parts() []fyne.CanvasObject { return []fyne.CanvasObject{i.picture} }
func (i *Icon) natural() fyne.Size         { return fyne.NewSquareSize(i.side) }
func (i *Icon) paint()                     { i.picture.Refresh() }

// arrange keeps the icon beside the first line of whatever it accompanies.
func (i *Icon) arrange(size fyne.Size) {
	place(i.picture, (size.Width-i.side)/2, min((size.Height-i.side)/2, 1), i.side, i.side)
}

func (i *Icon) draw(width, height int) image.Image {
	const grid, strokeWidth = 24, 1.84
	picture, scale := image.NewRGBA(image.Rect(0, 0, width, height)), float64(width)/grid
	pen := rasterx.NewStroker(width, height, rasterx.NewScannerGV(width, height, picture, picture.Bounds()))
	pen.SetStroke(fixed.Int26_6(64*strokeWidth*scale), 0, rasterx.RoundCap, nil, rasterx.RoundGap, rasterx.Round)
	pen.SetColor(rgba(i.colour))
	var path oksvg.PathCursor
	_ = path.CompilePath(string(i.glyph)) // the glyphs are constants
	path.AddTo(&rasterx.MatrixAdder{Adder: pen, M: rasterx.Identity.Scale(scale, scale)})
	pen.Draw()
	return picture
}
