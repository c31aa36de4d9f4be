package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg/draw"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// HeatLevels is the number of shades on either side of 0.
const HeatLevels = 8

func heatSize(h *view.Heat) (rows, columns int) {
	for _, row := range h.Values {
		columns = max(columns, len(row))
	}
	return len(h.Values), columns
}

// HeatLimit returns the size of value that gets the strongest shade. It is at
// least 3, so that residuals that are only noise look pale.
func HeatLimit(h *view.Heat) float64 {
	limit := 3.0
	for _, v := range slices.Concat(h.Values...) {
		if numeric.Finite(v) {
			limit = max(limit, math.Abs(v))
		}
	}
	return limit
}

func (p *Plot) heatColour(level int) color.NRGBA {
	theme := p.options.Theme
	switch {
	case level == 0:
		return faded(theme.Faint, 0.08)
	case level < 0:
		return faded(theme.Palette[0], float64(-level)/HeatLevels)
	}
	return faded(theme.Palette[1], float64(level)/HeatLevels)
}

func (p *Plot) heatLegend() []legendEntry {
	h := p.chart.Heat
	limit := view.Format{}.Bare(math.Ceil(HeatLimit(h)))
	entries := []legendEntry{
		{name: h.Label + " −" + limit, colour: p.heatColour(-HeatLevels), patch: true},
		{name: "0", colour: p.heatColour(0), patch: true},
		{name: "+" + limit, colour: p.heatColour(HeatLevels), patch: true},
	}
	if len(h.FlaggedRows)+len(h.FlaggedColumns) > 0 {
		entries = append(entries, legendEntry{name: "Flagged", colour: p.options.Theme.Text})
	}
	return entries
}

// cells returns the rectangle from one cell to another, both included, on whole pixels.
func (p *Plot) cells(row, column, lastRow, lastColumn int) Rect {
	edge := func(a axis, cell int) float64 { return math.Round(a.pixel(float64(cell) - 0.5)) }
	return Rect{edge(p.x, column), edge(p.y, row), edge(p.x, lastColumn+1), edge(p.y, lastRow+1)}
}

func (p *Plot) addHeat() {
	h := p.chart.Heat
	limit, roomy := math.Ceil(HeatLimit(h)), min(p.x.pixel(1)-p.x.pixel(0), p.y.pixel(1)-p.y.pixel(0)) > 8
	var byLevel [2*HeatLevels + 1][][]Point
	for i, row := range h.Values {
		for j, v := range row {
			if !numeric.Finite(v) {
				continue
			}
			cell := p.cells(i, j, i, j)
			if roomy {
				cell.Right, cell.Bottom = cell.Right-1, cell.Bottom-1
			}
			level := HeatLevels + int(math.Round(v/limit*HeatLevels))
			byLevel[level] = append(byLevel[level], cell.corners())
		}
	}
	for level, polygons := range byLevel {
		p.fill(p.heatColour(level-HeatLevels), polygons...)
	}
	rows, columns := heatSize(h)
	outline := func(r Rect) {
		p.stroke(draw.LineStyle{Color: p.options.Theme.Text, Width: 1.5}, append(r.corners(), Point{r.Left, r.Top})...)
	}
	for _, i := range h.FlaggedRows {
		outline(p.cells(i, 0, i, columns-1))
	}
	for _, j := range h.FlaggedColumns {
		outline(p.cells(0, j, rows-1, j))
	}
}

func (p *Plot) readHeat(at Point) (Reading, bool) {
	h := p.chart.Heat
	i, j := int(math.Round(p.y.value(at.Y))), int(math.Round(p.x.value(at.X)))
	if min(i, j) < 0 || i >= len(h.Values) || j >= len(h.Values[i]) || !numeric.Finite(h.Values[i][j]) {
		return Reading{}, false
	}
	centre := Point{p.x.pixel(float64(j)), p.y.pixel(float64(i))}
	return Reading{
		X:       centre.X,
		Heading: p.y.text(float64(i)) + ", " + p.x.text(float64(j)),
		Values:  []Value{{Name: h.Label, Text: view.Format{}.Bare(h.Values[i][j]), Colour: p.options.Theme.Text, At: centre}},
	}, true
}
