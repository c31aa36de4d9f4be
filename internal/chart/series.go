package chart

import (
	"image/color"
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

const (
	lineWidth = 2
	dotRadius = 3.2
)

func hasBand(s view.Series) bool {
	return s.Lower != nil && s.Upper != nil && s.Style != view.Points && s.Style != view.Bars
}

func (p *Plot) bandColour(s view.Series) color.NRGBA {
	return faded(p.options.Theme.colour(s.Colour), 0.16)
}

func (p *Plot) pixels(xs, ys *view.Column) []Point {
	points := make([]Point, min(len(xs.Numbers), len(ys.Numbers)))
	for i := range points {
		points[i] = Point{p.x.pixel(xs.Numbers[i]), p.y.pixel(ys.Numbers[i])}
	}
	return points
}

// addSeries draws bands, bars, points and lines in that order, and the main
// series last among its kind, so that nothing important is covered.
func (p *Plot) addSeries() {
	var bars, dots, lines []view.Series
	for _, s := range p.shown() {
		switch s.Style {
		case view.Bars:
			bars = append(bars, s)
		case view.Points:
			dots = append(dots, s)
		default:
			lines = append(lines, s)
		}
		if hasBand(s) {
			p.addBand(s)
		}
	}
	p.addBars(bars)
	for _, s := range slices.Backward(dots) {
		p.addDots(s)
	}
	for _, s := range slices.Backward(lines) {
		line := p.pixels(s.X, s.Y)
		if len(line) == 1 {
			p.addDots(s)
		}
		if s.Style == view.Steps {
			line = stepped(line)
		}
		pieces := p.area.grown(0.5).clipLine(line)
		p.curves = append(p.curves, pieces...)
		p.stroke(p.options.Theme.colour(s.Colour), s.Style, pieces)
	}
}

func (p *Plot) stroke(c color.NRGBA, style view.Style, lines [][]Point) {
	s := shape{paths: lines, colour: c, width: lineWidth}
	if style == view.Dashed {
		s.width, s.dashes = 1.6, []float64{7, 4}
	}
	p.shapes = append(p.shapes, s)
}

// addBand lets a bound that the scale cannot show, such as 0 on probability
// paper, run off the chart.
func (p *Plot) addBand(s view.Series) {
	const far = 1e6
	lower, upper := p.pixels(s.X, s.Lower), p.pixels(s.X, s.Upper)
	if s.Style == view.Steps {
		lower, upper = stepped(lower), stepped(upper)
	}
	var polygons [][]Point
	var top, bottom []Point
	finish := func() {
		if len(top) > 1 {
			slices.Reverse(bottom)
			polygons = append(polygons, p.area.clipPolygon(append(top, bottom...)))
		}
		top, bottom = nil, nil
	}
	for i := range min(len(lower), len(upper)) {
		high, low := Point{upper[i].X, min(max(upper[i].Y, -far), far)}, Point{lower[i].X, min(max(lower[i].Y, -far), far)}
		if high.finite() && low.finite() {
			top, bottom = append(top, high), append(bottom, low)
		} else {
			finish()
		}
	}
	finish()
	p.bands = append(p.bands, polygons...)
	p.fill(p.bandColour(s), polygons...)
}

// addDots draws only one of the points that fall on the same spot.
func (p *Plot) addDots(s view.Series) {
	points := p.pixels(s.X, s.Y)
	radius := dotRadius
	if len(points) > 300 {
		radius = 2.2
	}
	taken := map[[2]int]bool{}
	var dots [][]Point
	for _, at := range points {
		if spot := [2]int{int(at.X / 1.5), int(at.Y / 1.5)}; p.area.grown(0.5).Contains(at) && !taken[spot] {
			taken[spot] = true
			dots = append(dots, circle(at, radius))
		}
	}
	colour := p.options.Theme.colour(s.Colour)
	p.addWhiskers(s, 0, colour)
	p.curves = append(p.curves, dots...)
	p.fill(faded(colour, 0.85), dots...)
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
		points := p.pixels(s.X, s.Y)
		xs := make([]float64, len(points))
		for j, at := range points {
			xs[j] = at.X
		}
		pitch := smallestGap(xs)
		if len(xs) == 1 {
			pitch = p.x.pixel(s.X.Numbers[0]+1) - xs[0]
		}
		width := max(min(0.8*pitch/slots, 90), 1)
		offset := width * (math.Mod(float64(i), slots) - (slots-1)/2)
		var polygons [][]Point
		for _, at := range points {
			if at.finite() {
				bar := Rect{at.X + offset - width/2, at.Y, at.X + offset + width/2, base}
				polygons = append(polygons, p.area.clipPolygon(bar.corners()))
			}
		}
		p.curves = append(p.curves, polygons...)
		p.fill(faded(p.options.Theme.colour(s.Colour), 0.7), polygons...)
		p.addWhiskers(s, offset, p.options.Theme.Text)
	}
}

func (p *Plot) addWhiskers(s view.Series, offset float64, c color.NRGBA) {
	if s.Lower == nil || s.Upper == nil {
		return
	}
	lower, upper := p.pixels(s.X, s.Lower), p.pixels(s.X, s.Upper)
	var lines [][]Point
	for i := range min(len(lower), len(upper)) {
		x := lower[i].X + offset
		lines = append(lines, p.area.clipLine([]Point{{x, lower[i].Y}, {x, upper[i].Y}})...)
	}
	p.shapes = append(p.shapes, shape{paths: lines, colour: c, width: 1.2})
}
