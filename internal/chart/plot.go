// Package chart draws a view.Chart with gonum/plot: as a picture for the window, or as a PNG or SVG file.
//
// A plot.Plot lays out the axes, and the library's plotters draw on it. They see only positions on the scales, so that
// no value can fall outside a logarithmic one. The drawing is recorded once and played back at any resolution, and its
// text is kept apart as Labels.
package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/recorder"

	"relkit/internal/view"
)

// Options say how a chart is laid out.
type Options struct {
	// Width and Height are in logical pixels.
	Width, Height float64
	Theme         Theme
	// Title puts the chart's title above it.
	Title  bool
	Window Window
	// Toggled names the series that the user has turned on or off.
	Toggled map[string]bool
}

// Plot is a chart laid out at one size. It is immutable.
type Plot struct {
	chart   *view.Chart
	options Options
	// shown holds the series that are turned on.
	shown []view.Series
	area  Rect
	x, y  axis
	axes  *plot.Plot
	// data is the area as a canvas, on which drawing is recorded.
	data    draw.Canvas
	drawing recorder.Canvas
	labels  []Label
	legend  []legendEntry
	// curves, bands and dots hold what has been drawn, for labels to avoid.
	curves, bands [][]Point
	dots          []Point
}

const margin = 14

// New lays out a chart.
func New(c *view.Chart, options Options) *Plot {
	options.Width, options.Height = max(options.Width, 200), max(options.Height, 120)
	p := unplaced(c, options)
	window := options.Window
	if window == (Window{}) {
		window = p.extent()
	}
	p.x, p.y = axis{Axis: c.X, span: window.x}, axis{Axis: c.Y, span: window.y}
	p.addAxes(p.addHeader())
	if c.Heat != nil {
		p.addHeat()
	} else {
		p.addSeries()
		p.addMarks()
	}
	return p
}

func unplaced(c *view.Chart, options Options) *Plot {
	p := &Plot{chart: c, options: options}
	p.shown = slices.DeleteFunc(slices.Clone(c.Series), func(s view.Series) bool { return p.hidden(s) || s.X == nil || s.Y == nil })
	return p
}

// Area returns the rectangle inside the axes.
func (p *Plot) Area() Rect { return p.area }

// Labels returns all the text of the plot, which Picture leaves out.
func (p *Plot) Labels() []Label { return p.labels }

func (p *Plot) hidden(s view.Series) bool { return s.Hidden != p.options.Toggled[s.Name] }

// addHeader adds the title, the legend and the heading of the Y axis, and
// returns the top of the area below them.
func (p *Plot) addHeader() float64 {
	width := p.options.Width - 2*margin
	y := float64(margin)
	if p.options.Title && p.chart.Title != "" {
		title := Label{Text: p.chart.Title, At: Point{margin, y + 10}, Size: titleSize, Bold: true, Colour: p.options.Theme.Text}
		p.labels = append(p.labels, title.within(width))
		y += 36
	}
	heading := p.heading(p.y).within(width)
	heading.At = Point{margin, p.addLegend(y, heading.width())}
	p.labels = append(p.labels, heading)
	return heading.At.Y + lineHeight
}

// addAxes draws the axes and their grid below the top, and finds the area.
func (p *Plot) addAxes(top float64) {
	const tickLength, below = 4, 2*lineHeight + 4
	theme := p.options.Theme
	frame := Rect{margin, top, p.options.Width - margin, max(p.options.Height-6, top+10+below)}
	p.axes = plot.New()
	p.axes.BackgroundColor = nil
	x, y := &p.axes.X, &p.axes.Y
	x.Min, x.Max, y.Min, y.Max = p.x.low, p.x.high, p.y.low, p.y.high
	x.LineStyle = draw.LineStyle{Color: theme.Axis, Width: hairline}
	x.Tick.LineStyle, x.Tick.Length, x.Padding = x.LineStyle, tickLength, -hairline/2.0
	y.Width, y.Tick.Length = 0, 0
	x.Tick.Label.Handler = lettering{plot: p, style: p.label(""), height: lineHeight}
	y.Tick.Label.Handler = lettering{plot: p, style: p.label("")}
	x.Label.TextStyle.Handler = lettering{plot: p, style: p.heading(p.x), height: lineHeight}

	// The ticks are chosen for about the room that each axis will have.
	gap := 34.0
	if p.y.Scale != view.Linear || p.y.Categories != nil {
		gap = lineHeight
	}
	p.y.to = frame.Bottom - frame.Top - below
	yTicks, widest := p.fitted(p.y.ticks(gap), p.options.Width/4)
	p.x.to = frame.Right - frame.Left - widest - margin
	_, widest = p.fitted(p.x.ticks(60), p.x.to)
	xTicks, _ := p.fitted(p.x.ticks(max(widest+24, 60)), p.x.to)
	if p.x.Unordered {
		xTicks, x.Tick.Label.Handler = p.everyCategory()
	}
	x.Tick.Marker, y.Tick.Marker = xTicks, yTicks
	x.Label.Text = p.heading(p.x).within(p.x.to).Text

	rule := draw.LineStyle{Color: theme.Grid, Width: hairline}
	grid := &plotter.Grid{Vertical: rule, Horizontal: rule}
	if p.x.Categories != nil {
		grid.Vertical.Color = nil
	}
	if p.chart.Heat != nil {
		y.Scale, grid.Horizontal.Color = plot.InvertedScale{Normalizer: y.Scale}, nil
	}
	p.data = p.axes.DataCanvas(p.canvas(frame))
	across, up := p.axes.Transforms(&p.data)
	low, high := p.pixel(vg.Point{X: across(x.Min), Y: up(y.Min)}), p.pixel(vg.Point{X: across(x.Max), Y: up(y.Max)})
	p.x.from, p.x.to, p.y.from, p.y.to = low.X, high.X, low.Y, high.Y
	p.area = Rect{low.X, min(low.Y, high.Y), high.X, max(low.Y, high.Y)}
	if p.extrapolates() {
		beyond := p.area
		beyond.Left = max(beyond.Left, p.x.pixel(p.chart.ExtrapolatedFrom))
		p.fill(faded(theme.Faint, 0.09), beyond.corners())
	}
	p.add(grid)
	p.axes.Draw(p.canvas(frame))
}

// everyCategory labels them all, on two lines in turn if one has no room.
func (p *Plot) everyCategory() (plot.ConstantTicks, lettering) {
	const space = 10
	slot, letters := p.x.to/p.x.length(), lettering{plot: p, style: p.label(""), height: lineHeight}
	ticks, widest := p.fitted(p.x.categoryTicks(p.x.length()), 2*slot-space)
	if widest > slot-space {
		letters.height += staggered
		for i := 1; i < len(ticks); i += 2 {
			ticks[i].Label = lowered + ticks[i].Label
		}
	}
	return ticks, letters
}

// fitted cuts labels short where they lack room, and returns the widest.
func (p *Plot) fitted(ticks []plot.Tick, room float64) (_ plot.ConstantTicks, widest float64) {
	for i, t := range ticks {
		l := p.label(t.Label).within(room)
		ticks[i].Label, widest = l.Text, max(widest, math.Ceil(l.width()))
	}
	return ticks, widest
}

func (p *Plot) extrapolates() bool {
	return p.chart.ExtrapolatedFrom > 0 && p.x.Scale.Position(p.chart.ExtrapolatedFrom) < p.x.high
}
