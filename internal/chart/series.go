package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

const dotRadius = 3.2

func hasBand(s view.Series) bool {
	return s.Lower != nil && s.Upper != nil && s.Style != view.Points && s.Style != view.Bars
}

func (p *Plot) bandColour(s view.Series) color.NRGBA {
	return faded(p.options.Theme.Colour(s.Colour), 0.16)
}

// addSeries draws bands, bars, points and lines in that order, and the main
// series last among its kind, so that nothing important is covered.
func (p *Plot) addSeries() {
	for _, s := range p.shown {
		if hasBand(s) {
			p.addBand(s)
		}
	}
	p.addBars(p.styled(view.Bars))
	for _, s := range slices.Backward(p.styled(view.Points)) {
		p.addDots(s)
	}
	for _, s := range slices.Backward(p.styled(view.Line, view.Dashed, view.Steps)) {
		p.addLine(s)
	}
}

func (p *Plot) styled(styles ...view.Style) []view.Series {
	return slices.DeleteFunc(slices.Clone(p.shown), func(s view.Series) bool { return !slices.Contains(styles, s.Style) })
}

func lineStyle(c color.Color, style view.Style) draw.LineStyle {
	if style == view.Dashed {
		return draw.LineStyle{Color: c, Width: 1.6, Dashes: []vg.Length{7, 4}}
	}
	return draw.LineStyle{Color: c, Width: 2}
}

// trace returns the pixels of one of a series' columns. plotter.Line would make its steps only after clipping.
func (p *Plot) trace(s view.Series, ys *view.Column) []Point {
	line := make([]Point, 0, len(ys.Numbers))
	for i := range min(len(s.X.Numbers), len(ys.Numbers)) {
		at := Point{p.x.pixel(s.X.Numbers[i]), p.y.pixel(ys.Numbers[i])}
		if s.Style == view.Steps && i > 0 {
			line = append(line, Point{at.X, line[len(line)-1].Y})
		}
		line = append(line, at)
	}
	return line
}

func (p *Plot) addLine(s view.Series) {
	line := p.trace(s, s.Y)
	if len(line) == 1 {
		p.addDots(s)
	}
	for _, stretch := range unbroken(line, Point.isGap) {
		stretch = thinned(stretch)
		p.curves = append(p.curves, stretch)
		p.stroke(lineStyle(p.options.Theme.Colour(s.Colour), s.Style), stretch...)
	}
}

// bounds pairs the pixels of a series' lower and upper bounds.
func (p *Plot) bounds(s view.Series) (pairs [][2]Point) {
	if s.Lower == nil || s.Upper == nil {
		return nil
	}
	lower, upper := p.trace(s, s.Lower), p.trace(s, s.Upper)
	pairs = make([][2]Point, min(len(lower), len(upper)))
	for i := range pairs {
		pairs[i] = [2]Point{lower[i], upper[i]}
	}
	return pairs
}

func eitherIsGap(pair [2]Point) bool { return pair[0].isGap() || pair[1].isGap() }

// addBand lets a bound that the scale cannot show, such as 0 on probability
// paper, run off the chart.
func (p *Plot) addBand(s view.Series) {
	const far = 1e6
	pairs := p.bounds(s)
	for i, pair := range pairs {
		pairs[i][0].Y, pairs[i][1].Y = min(max(pair[0].Y, -far), far), min(max(pair[1].Y, -far), far)
	}
	for _, stretch := range unbroken(pairs, eitherIsGap) {
		outline := make([]Point, 2*len(stretch))
		for i, pair := range stretch {
			outline[i], outline[len(outline)-1-i] = pair[1], pair[0]
		}
		outline = thinned(outline)
		p.bands = append(p.bands, outline)
		p.fill(p.bandColour(s), outline)
	}
}

// addDots draws only one of the points that fall on the same spot.
func (p *Plot) addDots(s view.Series) {
	colour, points := p.options.Theme.Colour(s.Colour), p.trace(s, s.Y)
	style := disc(faded(colour, 0.85), dotRadius)
	if len(points) > 300 {
		style.Radius = 2.2
	}
	taken := map[[2]int]bool{}
	var dots []Point
	for _, at := range points {
		if spot := [2]int{int(at.X / 1.5), int(at.Y / 1.5)}; p.area.grown(0.5).Contains(at) && !taken[spot] {
			taken[spot] = true
			dots = append(dots, at)
		}
	}
	p.addWhiskers(s, 0, colour)
	p.dots = append(p.dots, dots...)
	p.add(&plotter.Scatter{XYs: p.positions(dots...), GlyphStyle: style})
}

// addBars sets series side by side if they share any X.
func (p *Plot) addBars(bars []view.Series) {
	slots := 1.0
	for i := 1; i < len(bars); i++ {
		if slices.ContainsFunc(bars[i].X.Numbers, func(x float64) bool { return slices.Contains(bars[i-1].X.Numbers, x) }) {
			slots = float64(len(bars))
		}
	}
	base := p.y.pixel(0)
	if !numeric.Finite(base) {
		base = p.area.Bottom
	}
	for i, s := range bars {
		points := p.trace(s, s.Y)
		xs := numeric.Map(points, func(at Point) float64 { return at.X })
		pitch := smallestGap(xs)
		if len(xs) == 1 {
			pitch = p.x.pixel(s.X.Numbers[0]+1) - xs[0]
		}
		width := max(min(0.8*pitch/slots, 90), 1)
		offset := width * (math.Mod(float64(i), slots) - (slots-1)/2)
		var polygons [][]Point
		for _, at := range points {
			if !at.isGap() {
				bar := Rect{at.X + offset - width/2, at.Y, at.X + offset + width/2, base}
				polygons = append(polygons, bar.corners())
			}
		}
		p.curves = append(p.curves, polygons...)
		p.fill(faded(p.options.Theme.Colour(s.Colour), 0.7), polygons...)
		p.addWhiskers(s, offset, p.options.Theme.Text)
	}
}

func (p *Plot) addWhiskers(s view.Series, offset float64, c color.NRGBA) {
	for _, pair := range slices.DeleteFunc(p.bounds(s), eitherIsGap) {
		x := pair[0].X + offset
		p.stroke(draw.LineStyle{Color: c, Width: 1.2}, Point{x, pair[0].Y}, Point{x, pair[1].Y})
	}
}
