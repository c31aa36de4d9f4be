package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"relkit/internal/base/numeric"
)

// addMarks draws each mark as a dotted line up to its point, with a label in
// the nearest free place.
func (p *Plot) addMarks() {
	theme := p.options.Theme
	var visible []Label
	var taken []Rect
	for _, m := range p.chart.Marks {
		at := Point{p.x.pixel(m.X), p.y.pixel(m.Y)}
		if !p.area.grown(0.5).Contains(Point{at.X, p.area.Top}) {
			continue
		}
		onChart := p.area.grown(0.5).Contains(at)
		if !onChart {
			at.Y = p.area.Top
		}
		foot := Point{at.X, p.area.Bottom}
		p.stroke(draw.LineStyle{Color: theme.Faint, Width: hairline, Dashes: []vg.Length{2, 3}}, foot, at)
		p.curves = append(p.curves, []Point{foot, at})
		if onChart {
			p.data.DrawGlyphNoClip(disc(theme.Background, 6.5), p.place(at))
			p.data.DrawGlyphNoClip(disc(theme.Text, 4.5), p.place(at))
			taken = append(taken, Rect{at.X, at.Y, at.X, at.Y}.grown(5))
		}
		if m.Label != "" {
			l := Label{Text: m.Label, At: at, Size: textSize, Bold: true, Colour: theme.Text}
			visible = append(visible, l.within(p.area.Right-p.area.Left-10))
		}
	}
	for _, l := range visible {
		l, free := p.placed(l, taken)
		if !free {
			p.fill(faded(theme.Background, 0.85), l.box().grown(2).corners())
		}
		p.labels = append(p.labels, l)
		taken = append(taken, l.box().grown(2))
	}
}

// placed moves a label from its mark to where it covers least, and reports
// whether that place is clear of all curves.
func (p *Plot) placed(l Label, taken []Rect) (best Label, free bool) {
	mark, least := l.At, math.Inf(1)
	for _, dy := range []float64{-17, 15, -30, 28, -43, 41, -56, 54} {
		for _, anchor := range []float64{anchorCentre, anchorLeft, anchorRight} {
			l.Anchor, l.At = anchor, Point{mark.X + (anchorCentre-anchor)*16, mark.Y + dy}
			box := l.box()
			shift := max(p.area.Left+3-box.Left, 0) - max(box.Right-p.area.Right, 0)
			l.At.X += shift
			box = Rect{box.Left + shift, box.Top, box.Right + shift, box.Bottom}
			cost := math.Abs(dy) / 30
			if box.Top < p.area.Top || box.Bottom > p.area.Bottom {
				cost += 100
			}
			if slices.ContainsFunc(taken, box.overlaps) {
				cost += 50
			}
			if cost >= least {
				continue
			}
			if p.crosses(box, p.bands) {
				cost += 0.4
			}
			crossed := p.crosses(box.grown(1), p.curves) || slices.ContainsFunc(p.dots, box.grown(dotRadius).Contains)
			if crossed {
				cost += 2.5
			}
			if cost < least {
				best, least, free = l, cost, !crossed
			}
		}
	}
	return best, free
}

func (p *Plot) crosses(box Rect, curves [][]Point) bool {
	window := p.canvas(box)
	return slices.ContainsFunc(curves, func(curve []Point) bool { return len(window.ClipLinesXY(numeric.Map(curve, p.place))) > 0 })
}
