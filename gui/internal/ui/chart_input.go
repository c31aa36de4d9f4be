package ui

import (
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"relkit/internal/chart"
)

func point(p fyne.Position) chart.Point { return chart.Point{X: float64(p.X), Y: float64(p.Y)} }

// MouseIn implements desktop.Hoverable.
func (c *Chart) MouseIn(e *desktop.MouseEvent) { c.MouseMoved(e) }

// MouseMoved implements desktop.Hoverable.
func (c *Chart) MouseMoved(e *desktop.MouseEvent) {
	c.pointer, c.inside = point(e.Position), true
	c.updateReadout()
}

// MouseOut implements desktop.Hoverable.
func (c *Chart) MouseOut() {
	c.inside = false
	c.updateReadout()
}

// Cursor implements desktop.Cursorable.
func (c *Chart) Cursor() desktop.Cursor {
	if c.plot == nil {
		return desktop.DefaultCursor
	}
	if _, ok := c.plot.SeriesAt(c.pointer); ok {
		return desktop.PointerCursor
	}
	if c.plot.Area().Contains(c.pointer) {
		return desktop.CrosshairCursor
	}
	return desktop.DefaultCursor
}

// Tapped implements fyne.Tappable.
func (c *Chart) Tapped(e *fyne.PointEvent) {
	if c.plot == nil {
		return
	}
	if name, ok := c.plot.SeriesAt(point(e.Position)); ok {
		c.toggle(name)
	}
}

// TappedSecondary implements fyne.SecondaryTappable.
func (c *Chart) TappedSecondary(e *fyne.PointEvent) { ShowMenu(c, e.Position, 0, c.Menu...) }

func (c *Chart) dragged() chart.Rect {
	a, b := *c.dragFrom, c.pointer
	return chart.Rect{Left: min(a.X, b.X), Top: min(a.Y, b.Y), Right: max(a.X, b.X), Bottom: max(a.Y, b.Y)}
}

// Dragged implements fyne.Draggable. It marks the rectangle to zoom to.
func (c *Chart) Dragged(e *fyne.DragEvent) {
	if c.dragFrom == nil {
		c.dragFrom = new(point(e.Position.Subtract(e.Dragged)))
	}
	c.pointer = point(e.Position)
	r := c.dragged()
	place(&c.rubberBand, float32(r.Left), float32(r.Top), float32(r.Right-r.Left), float32(r.Bottom-r.Top))
	c.rubberBand.Hidden = false
	c.updateReadout()
}

// DragEnd implements fyne.Draggable. A flat drag zooms along X alone.
func (c *Chart) DragEnd() {
	const least = 12
	if c.dragFrom == nil || c.plot == nil {
		return
	}
	r, window := c.dragged(), c.options.Window
	c.dragFrom = nil
	if r.Bottom-r.Top < least {
		r.Top, r.Bottom = c.plot.Area().Top, c.plot.Area().Bottom
	}
	if r.Right-r.Left >= least {
		window = c.plot.Zoom(r)
	}
	c.zoomTo(window)
}

// Scrolled implements fyne.Scrollable. The wheel zooms about the pointer.
func (c *Chart) Scrolled(e *fyne.ScrollEvent) {
	c.pointer = point(e.Position)
	c.zoomBy(math.Pow(0.99, float64(e.Scrolled.DY)))
}

func (c *Chart) zoomBy(factor float64) {
	if c.plot == nil || !c.plot.Area().Contains(c.pointer) {
		return
	}
	a, p := c.plot.Area(), c.pointer
	c.zoomTo(c.plot.Zoom(chart.Rect{
		Left: p.X + (a.Left-p.X)*factor, Right: p.X + (a.Right-p.X)*factor,
		Top: p.Y + (a.Top-p.Y)*factor, Bottom: p.Y + (a.Bottom-p.Y)*factor,
	}))
}

// FocusGained implements fyne.Focusable.
func (c *Chart) FocusGained() {
	c.focused = true
	if c.plot != nil {
		a := c.plot.Area()
		c.pointer = chart.Point{X: (a.Left + a.Right) / 2, Y: (a.Top + a.Bottom) / 2}
	}
	c.Refresh()
}

// FocusLost implements fyne.Focusable.
func (c *Chart) FocusLost() {
	c.focused = false
	c.Refresh()
}

// TypedKey implements fyne.Focusable. The arrows move the read-out.
func (c *Chart) TypedKey(key *fyne.KeyEvent) {
	const step = 8
	move, ok := map[fyne.KeyName]chart.Point{
		fyne.KeyLeft: {X: -step}, fyne.KeyRight: {X: step}, fyne.KeyUp: {Y: -step}, fyne.KeyDown: {Y: step},
	}[key.Name]
	if !ok || c.plot == nil {
		passKey(c, key)
		return
	}
	a := c.plot.Area()
	c.pointer = chart.Point{X: min(max(c.pointer.X+move.X, a.Left), a.Right), Y: min(max(c.pointer.Y+move.Y, a.Top), a.Bottom)}
	c.updateReadout()
}

// TypedRune implements fyne.Focusable: + and - zoom, 0 resets, and 1 to 9
// turn a series on or off.
func (c *Chart) TypedRune(r rune) {
	switch series := int(r - '1'); {
	case r == '+' || r == '=':
		c.zoomBy(0.7)
	case r == '-':
		c.zoomBy(1 / 0.7)
	case r == '0':
		c.ResetZoom()
	case c.spec != nil && series >= 0 && series < min(len(c.spec.Series), 9):
		c.toggle(c.spec.Series[series].Name)
	}
}
