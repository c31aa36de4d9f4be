package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
)

// Scroll shows its content at full height, scrolling if need be.
type Scroll struct {
	base
	maxHeight float32
	content   fyne.CanvasObject
	scroller  *container.Scroll
	height    float32
}

// NewScroll returns a vertical scroller.
func NewScroll(content fyne.CanvasObject) *Scroll {
	s := &Scroll{content: content}
	s.scroller = container.NewVScroll(container.New(scrolled{s}, content))
	s.extend(s)
	return s
}

// AtMost sets the greatest height that it asks of a column.
func (s *Scroll) AtMost(height float32) *Scroll {
	s.maxHeight = height
	return s
}

func (s *Scroll) reveal(o fyne.CanvasObject) {
	const margin = 28
	driver := fyne.CurrentApp().Driver()
	top := driver.AbsolutePositionForObject(o).Y - driver.AbsolutePositionForObject(s).Y
	if shift := min(top-margin, 0) + max(top+o.Size().Height+margin-s.Size().Height, 0); shift != 0 {
		s.scroller.ScrollToOffset(fyne.NewPos(0, max(s.scroller.Offset.Y+shift, 0)))
	}
}

func (s *Scroll) parts() []fyne.CanvasObject { return []fyne.CanvasObject{s.scroller} }
func (s *Scroll) natural() fyne.Size         { return fyne.Size{} }

func (s *Scroll) heightFor(width float32) float32 {
	if !s.content.Visible() {
		return 0
	}
	return min(heightFor(s.content, width), s.maxHeight)
}

func (s *Scroll) arrange(size fyne.Size) {
	height := heightFor(s.content, size.Width)
	changed := height != s.height
	s.height = height
	s.scroller.Resize(size)
	if changed {
		s.scroller.Content.Resize(fyne.NewSize(size.Width, max(height, size.Height)))
		s.scroller.Refresh()
	}
}

// scrolled tells Fyne's scroller the height of the content.
type scrolled struct{ *Scroll }

func (s scrolled) MinSize([]fyne.CanvasObject) fyne.Size        { return fyne.NewSize(0, s.height) }
func (s scrolled) Layout(_ []fyne.CanvasObject, size fyne.Size) { s.content.Resize(size) }

// reveal scrolls a widget that has gained the focus into sight.
func reveal(target fyne.CanvasObject) {
	var search func(o fyne.CanvasObject) bool
	search = func(o fyne.CanvasObject) bool {
		found := o == target || o.Visible() && slices.ContainsFunc(childrenOf(o), search)
		if s, ok := o.(*Scroll); ok && found {
			s.reveal(target)
		}
		return found
	}
	if c := canvasOf(target); c != nil {
		search(c.Content())
	}
}
