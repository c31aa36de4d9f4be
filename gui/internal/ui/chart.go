package ui

import (
	"image"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"relkit/internal/chart"
	"relkit/internal/view"
)

// Chart shows a view's chart, with a read-out under the pointer, zoom, and a
// legend that turns series on and off.
type Chart struct {
	base
	// Menu holds the items of the context menu.
	Menu []*fyne.MenuItem

	onZoom  func()
	spec    *view.Chart
	options chart.Options
	plot    *chart.Plot
	picture *canvas.Raster
	labels  []fyne.CanvasObject
	readout []fyne.CanvasObject

	pointer         chart.Point
	dragFrom        *chart.Point
	rubberBand      canvas.Rectangle
	focusRing       canvas.Rectangle
	focused, inside bool
}

// NewChart returns an empty chart, which calls onZoom when it is zoomed or reset.
func NewChart(onZoom func()) *Chart {
	c := &Chart{onZoom: onZoom, options: chart.Options{Toggled: map[string]bool{}}}
	c.picture = canvas.NewRaster(func(width, _ int) image.Image {
		if c.plot == nil || c.options.Width < 1 {
			return image.NewRGBA(image.Rect(0, 0, 1, 1))
		}
		return c.plot.Picture(float64(width) / c.options.Width)
	})
	c.extend(c)
	return c
}

// Set changes the chart. The zoom stays while the axes mean the same.
func (c *Chart) Set(spec *view.Chart) {
	if spec == c.spec {
		return
	}
	if spec == nil || c.spec == nil || !SameAxes(spec, c.spec) {
		c.options.Window, c.options.Toggled = chart.Window{}, map[string]bool{}
	}
	c.spec = spec
	c.Refresh()
}

// SameAxes reports whether two charts measure the same things in the same way.
func SameAxes(a, b *view.Chart) bool {
	same := func(a, b *view.Axis) bool { return a.Heading() == b.Heading() && a.Scale == b.Scale }
	return a.Name == b.Name && same(&a.X, &b.X) && same(&a.Y, &b.Y)
}

// Spec returns the chart on show.
func (c *Chart) Spec() *view.Chart { return c.spec }

// ForFile returns the chart as it is zoomed and toggled, laid out for a file.
func (c *Chart) ForFile() *chart.Plot {
	options := chart.FileOptions()
	options.Window, options.Toggled = c.options.Window, c.options.Toggled
	return chart.New(c.spec, options)
}

// Zoomed reports whether only a part of the chart is on show.
func (c *Chart) Zoomed() bool { return c.options.Window != chart.Window{} }

// ResetZoom shows the whole chart.
func (c *Chart) ResetZoom() { c.zoomTo(chart.Window{}) }

func (c *Chart) zoomTo(w chart.Window) {
	c.options.Window = w
	c.Refresh()
	c.onZoom()
}

func (c *Chart) toggle(series string) {
	c.options.Toggled[series] = !c.options.Toggled[series]
	c.Refresh()
}

func (c *Chart) parts() []fyne.CanvasObject {
	return slices.Concat([]fyne.CanvasObject{c.picture}, c.labels, c.readout, []fyne.CanvasObject{&c.rubberBand, &c.focusRing})
}

func (c *Chart) natural() fyne.Size { return fyne.NewSize(200, 120) }

func (c *Chart) paint() {
	c.plot, c.labels, c.readout = nil, nil, nil
	c.options.Theme = chart.Light()
	if isDark() {
		c.options.Theme = chart.Dark()
	}
	paintRectangle(&c.rubberBand, theme.ColorNameSelection, Accent, 0)
	paintRectangle(&c.focusRing, "", Accent, cornerRadius)
	c.rubberBand.Hidden, c.focusRing.Hidden = c.dragFrom == nil, !c.focused
}

func (c *Chart) arrange(size fyne.Size) {
	width, height := float64(size.Width), float64(size.Height)
	laidOut := c.plot != nil && width == c.options.Width && height == c.options.Height
	if c.spec == nil || width < 1 || laidOut {
		return
	}
	c.options.Width, c.options.Height = width, height
	c.plot = chart.New(c.spec, c.options)
	c.labels = nil
	for _, l := range c.plot.Labels() {
		t := &canvas.Text{Text: l.Text, TextSize: float32(l.Size), TextStyle: fyne.TextStyle{Bold: l.Bold}, Color: l.Colour}
		extent := t.MinSize()
		t.Move(fyne.NewPos(round(float32(l.At.X)-float32(l.Anchor)*extent.Width), round(float32(l.At.Y)-extent.Height/2)))
		t.Resize(extent)
		c.labels = append(c.labels, t)
	}
	c.picture.Resize(size)
	c.focusRing.Resize(size)
	c.picture.Refresh()
	c.updateReadout()
}

// updateReadout draws over the picture, so that hovering never redraws it.
func (c *Chart) updateReadout() {
	c.readout = nil
	defer canvas.Refresh(&c.focusRing)
	if c.plot == nil || c.dragFrom != nil || !c.inside && !c.focused {
		return
	}
	reading, ok := c.plot.Read(c.pointer)
	if !ok {
		return
	}
	area := c.plot.Area()
	x := float32(reading.X)
	hairline := canvas.NewRectangle(rgba(theme.ColorNameInputBorder))
	place(hairline, x, float32(area.Top), 1, float32(area.Bottom-area.Top))
	c.readout = append(c.readout, hairline)
	for _, v := range reading.Values {
		if area.Contains(v.At) {
			dot := &canvas.Circle{FillColor: v.Colour, StrokeColor: rgba(Surface), StrokeWidth: 1.5}
			place(dot, x-4.5, float32(v.At.Y)-5, 10, 10)
			c.readout = append(c.readout, dot)
		}
	}
	card := readoutCard(reading)
	size := card.MinSize().Min(c.Size())
	x += 14
	if x+size.Width > c.Size().Width {
		x = max(x-28-size.Width, 0)
	}
	place(card, x, max(min(float32(c.pointer.Y)+14, float32(area.Bottom)-size.Height), 0), size.Width, size.Height)
	c.readout = append(c.readout, card)
}

func readoutCard(r chart.Reading) *Box {
	const mostValues = 8
	bold := Style{Size: 12, Bold: true, Colour: Ink}
	card := Card(2, Label(r.Heading, bold)).Pad(7, 10)
	for _, v := range r.Values[:min(len(r.Values), mostValues)] {
		key := &canvas.Rectangle{FillColor: v.Colour, CornerRadius: 4}
		key.SetMinSize(fyne.NewSquareSize(8))
		card.Add(Row(6, key, Label(v.Name, Caption), Grow(), Label(v.Text, bold)))
		if v.Range != "" {
			card.Add(Row(0, Grow(), Label(v.Range, Caption)))
		}
	}
	return card
}
