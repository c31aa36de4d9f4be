package chart

import (
	"math"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// Window is the part of a chart on show. The zero Window is all of it.
type Window struct{ x, y span }

// Zoom returns the window that a rectangle of the plot covers. The rectangle
// may reach beyond the plot's area, to zoom out.
func (p *Plot) Zoom(r Rect) Window {
	w := Window{
		span{p.x.position(r.Left), p.x.position(r.Right)},
		span{p.y.position(r.Bottom), p.y.position(r.Top)},
	}
	whole := p.extent()
	w.x = span{max(w.x.low, whole.x.low), min(w.x.high, whole.x.high)}
	w.y = span{max(w.y.low, whole.y.low), min(w.y.high, whole.y.high)}
	const deepest = 1e-5
	switch {
	case w == whole:
		return Window{}
	case !(w.x.length() > deepest*whole.x.length() && w.y.length() > deepest*whole.y.length()):
		return p.options.Window
	}
	return w
}

// extent returns the window that shows all of the chart.
func (p *Plot) extent() Window {
	c := p.chart
	if c.Heat != nil {
		rows, columns := heatSize(c.Heat)
		return Window{span{-0.5, float64(max(columns, 1)) - 0.5}, span{-0.5, float64(max(rows, 1)) - 0.5}}
	}
	x, ok := fixedSpan(c.X)
	if !ok {
		x = p.xExtent()
	}
	y, ok := fixedSpan(c.Y)
	if !ok {
		y = p.yExtent(x)
	}
	return Window{x, y}
}

func fixedSpan(a view.Axis) (span, bool) {
	s := span{a.Scale.Position(a.Min), a.Scale.Position(a.Max)}
	return s.usable(a.Scale), a.Max > a.Min && numeric.Finite(s.low) && numeric.Finite(s.high)
}

func (p *Plot) xExtent() span {
	scale := p.chart.X.Scale
	curves, dots := emptySpan(), emptySpan()
	for _, s := range p.shown {
		half := 0.0
		if s.Style == view.Bars {
			half = 0.6 * smallestGap(s.X.Numbers)
		}
		for _, x := range s.X.Numbers {
			curves.include(scale.Position(x - half))
			curves.include(scale.Position(x + half))
			if s.Style == view.Points {
				dots.include(scale.Position(x))
			}
		}
	}
	for _, m := range p.chart.Marks {
		curves.include(scale.Position(m.X))
	}
	curves = curves.usable(scale)
	margin, positive := 0.03*curves.length(), scale == view.Linear && curves.low >= 0
	curves.include(dots.low - margin)
	curves.include(dots.high + margin)
	if positive && curves.low < 2*margin && p.chart.X.Categories == nil {
		curves.low = 0
	}
	return curves
}

func (p *Plot) yExtent(x span) span {
	c := p.chart
	curves, bands := emptySpan(), emptySpan()
	gather := func(into *span, xs, ys *view.Column) {
		for i := range min(len(xs.Numbers), len(ys.Numbers)) {
			if x.holds(c.X.Scale.Position(xs.Numbers[i])) {
				into.include(c.Y.Scale.Position(ys.Numbers[i]))
			}
		}
	}
	for _, s := range p.shown {
		gather(&curves, s.X, s.Y)
		if s.Lower != nil && s.Upper != nil {
			gather(&bands, s.X, s.Lower)
			gather(&bands, s.X, s.Upper)
		}
		if s.Style == view.Bars {
			curves.include(c.Y.Scale.Position(0))
		}
	}
	for _, m := range c.Marks {
		curves.include(c.Y.Scale.Position(m.Y))
	}
	// A very wide band runs off the chart rather than flatten the curves.
	reach := curves.usable(c.Y.Scale).padded(0.25)
	if c.Y.Scale == view.Linear {
		reach = reach.padded(max(0.5, math.Abs(reach.high)/reach.length()/2))
	}
	curves.include(max(bands.low, reach.low))
	curves.include(min(bands.high, reach.high))
	return withHeadroom(curves.usable(c.Y.Scale), c.Y)
}

// withHeadroom pads a span, but starts it at 0 if that is near, and does not
// take a share past 100%.
func withHeadroom(s span, a view.Axis) span {
	padded := s.padded(0.05)
	if a.Scale != view.Linear {
		return padded
	}
	if s.low >= 0 && s.low < 0.4*s.high {
		padded.low = 0
	}
	if a.Format.Notation == view.Percent && s.high <= 1 {
		padded.high = min(padded.high, 1)
	}
	return padded
}

// smallestGap returns the least distance between neighbours, or 1 if there
// are none.
func smallestGap(xs []float64) float64 {
	gap := math.Inf(1)
	for i := 1; i < len(xs); i++ {
		if d := math.Abs(xs[i] - xs[i-1]); d > 0 {
			gap = min(gap, d)
		}
	}
	if !numeric.Finite(gap) {
		return 1
	}
	return gap
}
