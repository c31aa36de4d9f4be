// Package ui holds the theme and the widgets that relkit's pages are made of.
//
// Fyne lays out by minimum sizes alone, and a wrapped sentence has none: its
// height depends on its width. These widgets lay out height for width instead.
// After changing any of them, call Reflow on the outermost.
package ui

import (
	"math"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/widget"
)

// drawable is a widget that keeps its own canvas objects. Fyne discards the
// renderers of hidden widgets, so no state can live in those.
type drawable interface {
	fyne.Widget
	parts() []fyne.CanvasObject
	// natural is the size at which nothing is wrapped or cut.
	natural() fyne.Size
	arrange(fyne.Size)
	// paint applies the state and the theme's colours to the parts.
	paint()
}

type base struct {
	widget.BaseWidget
	self drawable
}

func (b *base) extend(self drawable) {
	b.self = self
	b.ExtendBaseWidget(self)
}

// CreateRenderer implements fyne.Widget.
func (b *base) CreateRenderer() fyne.WidgetRenderer { return newRenderer(b.self) }

func (b *base) paint() {}

type renderer struct{ drawable }

func newRenderer(d drawable) renderer {
	d.paint()
	return renderer{d}
}

func (r renderer) Destroy()                     {}
func (r renderer) Layout(size fyne.Size)        { r.arrange(size) }
func (r renderer) MinSize() fyne.Size           { return r.natural() }
func (r renderer) Objects() []fyne.CanvasObject { return r.parts() }

func (r renderer) Refresh() {
	r.paint()
	r.arrange(r.Size())
	canvas.Refresh(r.drawable)
}

func heightFor(o fyne.CanvasObject, width float32) float32 {
	if flexible, ok := o.(interface{ heightFor(float32) float32 }); ok {
		return flexible.heightFor(width)
	}
	return o.MinSize().Height
}

// childrenOf returns what one of this package's widgets holds.
func childrenOf(o fyne.CanvasObject) []fyne.CanvasObject {
	switch o := o.(type) {
	case *Scroll:
		return []fyne.CanvasObject{o.content}
	case drawable:
		return o.parts()
	}
	return nil
}

// Reflow lays out an object and everything visible in it afresh.
func Reflow(o fyne.CanvasObject) {
	if f, ok := o.(drawable); ok && o.Visible() {
		f.arrange(f.Size())
		for _, child := range childrenOf(o) {
			Reflow(child)
		}
	}
}

func refreshAll(o fyne.CanvasObject) {
	o.Refresh()
	if e, ok := o.(*Entry); ok {
		e.unit.Refresh()
	}
	for _, child := range childrenOf(o) {
		refreshAll(child)
	}
}

// SetVisible shows or hides an object.
func SetVisible(o fyne.CanvasObject, visible bool) {
	if visible {
		o.Show()
	} else {
		o.Hide()
	}
}

// place keeps objects on whole pixels, where text and hairlines are sharp.
func place(o fyne.CanvasObject, x, y, width, height float32) {
	o.Move(fyne.NewPos(round(x), round(y)))
	o.Resize(fyne.NewSize(round(x+width)-round(x), round(y+height)-round(y)))
}

func round(x float32) float32 { return float32(math.Round(float64(x))) }
func ceil(x float32) float32  { return float32(math.Ceil(float64(x))) }

// canvasOf falls back on the program's one window, because Fyne knows where an
// object is only once it has been painted, and keys can come sooner.
func canvasOf(o fyne.CanvasObject) fyne.Canvas {
	driver := fyne.CurrentApp().Driver()
	if c := driver.CanvasForObject(o); c != nil || len(driver.AllWindows()) == 0 {
		return c
	}
	return driver.AllWindows()[0].Canvas()
}

type control interface {
	fyne.CanvasObject
	fyne.Focusable
}

// Focus gives the keyboard to a widget, if it is in a window.
func Focus(o control) {
	if c := canvasOf(o); c != nil {
		c.Focus(o)
	}
}

// passKey hands a key that a widget has no use for to its window.
func passKey(o fyne.CanvasObject, key *fyne.KeyEvent) {
	if c := canvasOf(o); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(key)
	}
}

func paintRectangle(r *canvas.Rectangle, fill, outline Colour, radius float32) {
	r.FillColor, r.StrokeColor, r.CornerRadius, r.StrokeWidth = rgba(fill), rgba(outline), radius, 0
	if outline != "" {
		r.StrokeWidth = 1
	}
	r.Hidden = fill == "" && outline == ""
}

// FocusFirst gives the keyboard to the first control in an object, and reports
// whether there is one.
func FocusFirst(o fyne.CanvasObject) bool {
	if c, ok := o.(control); ok && o.Visible() {
		Focus(c)
		return true
	}
	return o.Visible() && slices.ContainsFunc(childrenOf(o), FocusFirst)
}
