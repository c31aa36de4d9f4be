package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot/plotter"

	"relkit/internal/view"
)

type legendEntry struct {
	name   string
	colour color.NRGBA
	style  view.Style
	// patch marks the key of a shaded region, which cannot be toggled.
	patch, off bool
	box        Rect
}

const (
	swatchWidth = 18
	swatchSpace = 6
	entrySpace  = 16
)

// SeriesAt returns the name of the series whose legend entry lies at a point.
func (p *Plot) SeriesAt(at Point) (name string, ok bool) {
	for _, e := range p.legend {
		if !e.patch && e.box.Contains(at) {
			return e.name, true
		}
	}
	return "", false
}

func (p *Plot) legendEntries() []legendEntry {
	if p.chart.Heat != nil {
		return p.heatLegend()
	}
	var entries []legendEntry
	add := func(e legendEntry) {
		if e.name != "" && !slices.ContainsFunc(entries, func(old legendEntry) bool { return old.name == e.name }) {
			entries = append(entries, e)
		}
	}
	for _, s := range p.chart.Series {
		add(legendEntry{name: s.Name, colour: p.options.Theme.Colour(s.Colour), style: s.Style, off: p.hidden(s)})
	}
	for _, s := range p.shown {
		if hasBand(s) {
			add(legendEntry{name: s.BandName, colour: p.bandColour(s), patch: true})
		}
	}
	if p.extrapolates() {
		add(legendEntry{name: "Beyond the data", colour: faded(p.options.Theme.Faint, 0.16), patch: true})
	}
	return entries
}

// addLegend sets the legend in rows against the right margin, and returns the
// level of a heading at the left: beside the last row if there is room.
func (p *Plot) addLegend(top, headingWidth float64) float64 {
	const mostRows = 4
	width := p.options.Width - 2*margin
	entries := p.legendEntries()
	y, used := top+textSize/2, 0.0
	for row := 0; row < mostRows && len(entries) > 0; row++ {
		if row > 0 {
			y += lineHeight
		}
		var labels []Label
		used = -entrySpace
		for _, e := range entries {
			l := p.label(e.name).within(min(width/2, 260))
			next := used + entrySpace + swatchWidth + swatchSpace + l.width()
			if next > width && len(labels) > 0 {
				break
			}
			labels, used = append(labels, l), next
		}
		x := p.options.Width - margin - used
		for i, l := range labels {
			x = p.addLegendEntry(entries[i], l, Point{x, y}) + entrySpace
		}
		entries = entries[len(labels):]
	}
	if used > 0 && used+headingWidth+entrySpace > width {
		y += lineHeight
	}
	return y
}

// addLegendEntry returns the right edge of the entry.
func (p *Plot) addLegendEntry(e legendEntry, l Label, at Point) float64 {
	l.At = Point{at.X + swatchWidth + swatchSpace, at.Y}
	if !e.patch {
		l.Colour = p.options.Theme.Text
	}
	if e.off {
		e.colour, l.Colour = faded(e.colour, 0.3), faded(p.options.Theme.Faint, 0.65)
	}
	key := p.canvas(Rect{at.X, at.Y - 5, at.X + swatchWidth, at.Y + 5})
	switch {
	case e.patch || e.style == view.Bars:
		key.Min.X += 4
		(&plotter.Polygon{Color: e.colour}).Thumbnail(&key)
	case e.style == view.Points:
		key.Min.X += 8
		(&plotter.Scatter{GlyphStyle: disc(e.colour, dotRadius)}).Thumbnail(&key)
	default:
		(&plotter.Line{LineStyle: lineStyle(e.colour, e.style)}).Thumbnail(&key)
	}
	e.box = Rect{at.X, at.Y - lineHeight/2, l.box().Right, at.Y + lineHeight/2}
	p.legend, p.labels = append(p.legend, e), append(p.labels, l)
	return e.box.Right
}
