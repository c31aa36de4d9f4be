package report

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// bandStroke is the width in points of the line that shades a band.
const bandStroke = 2.75

// drawBand shades a series' range. Excel cannot fill between two curves of a
// scatter chart, so a pale line runs up and down between them, with no gaps.
func (pl *plot) drawBand(s view.Series) {
	from, to := pl.visibleRows(s)
	if s.Lower == nil || s.Upper == nil || to-from < 2 {
		return
	}
	xs := make([]float64, to)
	for row := from; row < to; row++ {
		xs[row] = pl.spec.X.Scale.Position(s.X.Numbers[row])
	}
	for from < to-1 && !numeric.Finite(xs[from]) {
		from++
	}
	// The strokes overlap by a third, which allows for a chart being widened.
	step := (pl.x.High - pl.x.Low) / (0.75 * pl.Area.Width * pl.width) * bandStroke / 3
	start, end := max(xs[from], pl.x.Low), min(xs[to-1], pl.x.High)
	var points path
	for i := 0; start+float64(i)*step <= end && step > 0 && to-from > 1; i++ {
		x := start + float64(i)*step
		above, _ := slices.BinarySearch(xs[from:to], x)
		row := from + min(max(above, 1), to-from-1)
		share := 0.0
		if s.Style != view.Steps && xs[row] > xs[row-1] {
			share = (x - xs[row-1]) / (xs[row] - xs[row-1])
		}
		points.add(number(x, look{}), pl.edge([]*view.Column{s.Lower, s.Upper}[i%2], row, share))
	}
	if len(points.x) == 0 {
		return
	}
	t := &trace{Name: pl.name(pl.bandName(s)), Colour: tint(colourOf(s), 1), Pale: true, Width: bandStroke}
	t.X, t.Y = pl.keepPath(s.BandName, points)
	pl.Lines = append(pl.Lines, t)
}

// bandName flags a band that stays behind when its curve follows the costs.
func (pl *plot) bandName(s view.Series) cell {
	name := cell{text: cmp.Or(s.BandName, "Range")}
	if s.Y.Formulas != nil && s.Lower.Formulas == nil {
		return name.computed(fmt.Sprintf(`%s&IF(%s," at the original costs","")`, quoted(name.text), pl.page.changed))
	}
	return name
}

// edge returns the point of a band's limit a share of the way from one row to
// the next, kept within the chart.
func (pl *plot) edge(c *view.Column, row int, share float64) cell {
	top := pl.y.High
	if pl.live {
		top *= 1.25
	}
	position := func(row int) float64 { return min(max(pl.spec.Y.Scale.Position(c.Numbers[row]), pl.y.Low), top) }
	a, b := position(row-1), position(row)
	point := number(a+share*(b-a), look{})
	before, after := pl.ordinate(c, row-1), pl.ordinate(c, row)
	if before.formula == nil || after.formula == nil {
		return point
	}
	// Each weight also carries the share to which its end was cut.
	weight := func(w, kept float64, end cell) string {
		if end.number != 0 {
			w *= kept / end.number
		}
		return constant(w) + "*" + end.formula()
	}
	return point.computed(weight(1-share, a, before) + "+" + weight(share, b, after))
}
