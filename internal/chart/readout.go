package chart

import (
	"image/color"
	"math"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// Reading holds the values of a plot at one X.
type Reading struct {
	// X is the pixel of the computed point nearest to the pointer.
	X       float64
	Heading string
	Values  []Value
}

// Value is one series' part of a Reading.
type Value struct {
	Name, Text, Range string
	Colour            color.NRGBA
	At                Point
}

// Read returns the values at the computed X nearest to a point, if the point
// is inside the axes and there are any.
func (p *Plot) Read(at Point) (Reading, bool) {
	if !p.area.Contains(at) {
		return Reading{}, false
	}
	if p.chart.Heat != nil {
		return p.readHeat(at)
	}
	x, ok := p.nearestX(at)
	if !ok {
		return Reading{}, false
	}
	r := Reading{X: p.x.pixel(x), Heading: p.x.Label + " " + p.x.text(x)}
	for _, s := range p.shown {
		i, share, ok := p.locate(s, x, at.Y)
		if !ok {
			continue
		}
		y := p.between(s.Y, i, share)
		if !numeric.Finite(y) {
			continue
		}
		v := Value{Name: s.Name, Text: p.y.Format.Text(y), Colour: p.options.Theme.Colour(s.Colour), At: Point{r.X, p.y.pixel(y)}}
		if s.Lower != nil && s.Upper != nil {
			v.Range = p.y.Format.Range(p.between(s.Lower, i, share), p.between(s.Upper, i, share))
		}
		r.Values = append(r.Values, v)
	}
	return r, len(r.Values) > 0
}

// nearestX prefers a dot or a mark that the pointer is on.
func (p *Plot) nearestX(at Point) (nearest float64, found bool) {
	const reach = 7
	least := math.Inf(1)
	consider := func(x, y float64, dot bool) {
		pixel := p.x.pixel(x)
		distance := math.Abs(pixel - at.X)
		if dot && distance < reach && math.Abs(p.y.pixel(y)-at.Y) < reach {
			distance -= reach
		}
		if distance < least && pixel >= p.area.Left-0.5 && pixel <= p.area.Right+0.5 {
			nearest, least, found = x, distance, true
		}
	}
	for _, s := range p.shown {
		for i := range min(len(s.X.Numbers), len(s.Y.Numbers)) {
			consider(s.X.Numbers[i], s.Y.Numbers[i], s.Style == view.Points)
		}
	}
	return nearest, found
}

// locate finds x in a series: at index i, or a share of the way to the next.
// Of several dots at x it takes the nearest to the pixel y.
func (p *Plot) locate(s view.Series, x, y float64) (i int, share float64, ok bool) {
	xs := s.X.Numbers[:min(len(s.X.Numbers), len(s.Y.Numbers))]
	offset := func(j int) float64 { return math.Abs(p.y.pixel(s.Y.Numbers[j]) - y) }
	for j := range xs {
		if xs[j] == x && (!ok || s.Style != view.Points || offset(j) < offset(i)) {
			i, ok = j, true
		}
	}
	if ok || s.Style == view.Points || s.Style == view.Bars {
		return i, 0, ok
	}
	for j := 1; j < len(xs); j++ {
		if xs[j-1] < x && x < xs[j] {
			if s.Style != view.Steps {
				share = (p.x.pixel(x) - p.x.pixel(xs[j-1])) / (p.x.pixel(xs[j]) - p.x.pixel(xs[j-1]))
			}
			return j - 1, share, true
		}
	}
	return 0, 0, false
}

// between interpolates as the line is drawn: straight on the chart's scale.
func (p *Plot) between(c *view.Column, i int, share float64) float64 {
	switch {
	case share == 0 && i < len(c.Numbers):
		return c.Numbers[i]
	case i+1 >= len(c.Numbers):
		return math.NaN()
	}
	scale := p.y.Scale
	return scale.Value((1-share)*scale.Position(c.Numbers[i]) + share*scale.Position(c.Numbers[i+1]))
}
