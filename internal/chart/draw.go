package chart

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"io"
	"math"
	"regexp"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"relkit/internal/view"
)

var errNoChart = errors.New("this analysis has no chart")

// FileOptions returns the layout of a chart that is saved as a file.
func FileOptions() Options { return Options{Width: 900, Height: 540, Theme: Light(), Title: true} }

// WritePNG writes a chart as a PNG image of 1800 by 1080 pixels.
func WritePNG(w io.Writer, c *view.Chart) error {
	if c == nil {
		return errNoChart
	}
	return New(c, FileOptions()).WritePNG(w)
}

// WriteSVG writes a chart as an SVG drawing.
func WriteSVG(w io.Writer, c *view.Chart) error {
	if c == nil {
		return errNoChart
	}
	return New(c, FileOptions()).WriteSVG(w)
}

// WritePNG writes the plot at two image pixels to a logical one.
func (p *Plot) WritePNG(w io.Writer) error {
	canvas := p.raster(2)
	p.drawLabels(canvas)
	return png.Encode(w, canvas.Image())
}

var svgFontFamily = regexp.MustCompile(`style="font-family:[^;]*;`)

// WriteSVG writes the plot with its text as text.
func (p *Plot) WriteSVG(w io.Writer) error {
	canvas := vgsvg.New(vg.Length(p.options.Width), vg.Length(p.options.Height))
	canvas.SetColor(p.options.Theme.Background)
	canvas.Fill(draw.New(canvas).Path())
	p.play(canvas, 1)
	p.drawLabels(canvas)
	var svg bytes.Buffer
	if _, err := canvas.WriteTo(&svg); err != nil {
		return err
	}
	// vgsvg names one font, and a viewer without it would fall back to a serif.
	_, err := w.Write(svgFontFamily.ReplaceAll(svg.Bytes(), []byte(`style="font-family:Inter,Helvetica,Arial,sans-serif;`)))
	return err
}

// Picture draws the plot without its Labels, at scale device pixels to a
// logical one. The window sets the labels itself, in any script.
func (p *Plot) Picture(scale float64) image.Image { return p.raster(scale).Image() }

func (p *Plot) raster(scale float64) *vgimg.Canvas {
	// A vg.Length is 1/72 inch. The dots to an inch must be whole, so a slight stretch makes up the scale.
	dpi := max(math.Round(72*scale), 1)
	stretch := 72 * scale / dpi
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(p.options.Width*stretch), vg.Length(p.options.Height*stretch)),
		vgimg.UseDPI(int(dpi)), vgimg.UseBackgroundColor(p.options.Theme.Background))
	canvas.Scale(stretch, stretch)
	p.play(canvas, scale)
	return canvas
}

// hairline is the width of the lines that play moves onto whole device pixels, since they would otherwise blur.
const hairline = 1

func (p *Plot) play(canvas vg.Canvas, scale float64) {
	dots := max(math.Floor(scale), 1)
	snap := func(x vg.Length) vg.Length { return vg.Length((math.Round(float64(x)*scale-dots/2) + dots/2) / scale) }
	thin := false
	for _, action := range p.drawing.Actions {
		if set, ok := action.(*recorder.SetLineWidth); ok {
			thin = set.Width == hairline
		}
		stroke, ok := action.(*recorder.Stroke)
		if !ok || !thin {
			action.ApplyTo(canvas)
			continue
		}
		path := slices.Clone(stroke.Path)
		for i, step := range path {
			path[i].Pos = vg.Point{X: snap(step.Pos.X), Y: snap(step.Pos.Y)}
		}
		canvas.SetLineWidth(vg.Length(dots / scale))
		canvas.Stroke(path)
	}
}

// controls cannot hold control characters.
var controls = regexp.MustCompile(`\p{Cc}`)

func (p *Plot) drawLabels(canvas vg.Canvas) {
	// Half the height of Inter's capitals, as a share of its size.
	const middleToBaseline = 0.36
	for _, l := range p.labels {
		canvas.SetColor(l.Colour)
		start := p.place(Point{math.Round(l.box().Left), math.Round(l.At.Y + middleToBaseline*l.Size)})
		canvas.FillString(l.face(), start, controls.ReplaceAllString(l.Text, " "))
	}
}
