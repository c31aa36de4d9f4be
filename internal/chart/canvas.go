package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"relkit/internal/base/numeric"
)

// canvas returns a part of the plot to draw on. Its Y runs upwards.
func (p *Plot) canvas(r Rect) draw.Canvas {
	corners := vg.Rectangle{Min: p.place(Point{r.Left, r.Bottom}), Max: p.place(Point{r.Right, r.Top})}
	return draw.Canvas{Canvas: &p.drawing, Rectangle: corners}
}

func (p *Plot) place(at Point) vg.Point {
	return vg.Point{X: vg.Length(at.X), Y: vg.Length(p.options.Height - at.Y)}
}

func (p *Plot) pixel(at vg.Point) Point {
	return Point{float64(at.X), p.options.Height - float64(at.Y)}
}

// positions returns pixels as a plotter takes them.
func (p *Plot) positions(pixels ...Point) plotter.XYs {
	return numeric.Map(pixels, func(at Point) plotter.XY { return plotter.XY{X: p.x.position(at.X), Y: p.y.position(at.Y)} })
}

// add draws a plotter at once. plot.Plot.Add would let it widen the axes, which the window has fixed.
func (p *Plot) add(shape plot.Plotter) { shape.Plot(p.data, p.axes) }

func (p *Plot) stroke(style draw.LineStyle, line ...Point) {
	p.add(&plotter.Line{XYs: p.positions(line...), LineStyle: style})
}

// fill does without plotter.Polygon, whose tracing of every outline makes a heat map three times slower.
func (p *Plot) fill(c color.Color, polygons ...[]Point) {
	var path vg.Path
	for _, corners := range polygons {
		ring := numeric.Map(corners, p.place)
		if slices.ContainsFunc(corners, func(at Point) bool { return !p.area.Contains(at) }) {
			ring = p.data.ClipPolygonXY(ring)
		}
		if len(ring) > 0 {
			path = slices.Grow(path, len(ring)+1)
			path.Move(ring[0])
			for _, at := range ring[1:] {
				path.Line(at)
			}
			path.Close()
		}
	}
	if len(path) > 0 {
		p.data.SetColor(c)
		p.data.Fill(path)
	}
}

func disc(c color.Color, radius vg.Length) draw.GlyphStyle {
	return draw.GlyphStyle{Color: c, Radius: radius, Shape: draw.CircleGlyph{}}
}
