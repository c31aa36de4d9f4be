package ui

import (
	"cmp"
	"image/color"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Slider sets a positive number, in round steps, by dragging or with the arrows.
type Slider struct {
	widget.Slider
	dragging bool
}

// NewSlider returns a slider that calls released when the mouse lets go of it.
func NewSlider(changed func(value float64), released func()) *Slider {
	s := &Slider{}
	s.OnChanged = func(value float64) { changed(max(math.Round(value/s.Step), 1) * s.Step) }
	s.OnChangeEnded = func(float64) { released() }
	s.ExtendBaseWidget(s)
	return s
}

// Set changes the value and the top of the range, except during a drag: the
// track must not move under the pointer. The range has 40 to 400 steps.
func (s *Slider) Set(value, top float64) {
	if math.IsNaN(value) {
		value = 0
	}
	top = max(top, value)
	if !s.dragging && top > 0 && (value != s.Value || top != s.Max) {
		s.Value, s.Max, s.Step = value, top, math.Pow(10, math.Floor(math.Log10(top/40)))
		s.Refresh()
	}
}

// Dragged implements fyne.Draggable.
func (s *Slider) Dragged(e *fyne.DragEvent) {
	s.dragging = true
	Focus(s)
	s.Slider.Dragged(e)
}

// DragEnd implements fyne.Draggable.
func (s *Slider) DragEnd() {
	s.dragging = false
	s.Slider.DragEnd()
}

// TypedKey implements fyne.Focusable. An arrow moves a hundredth of the range.
func (s *Slider) TypedKey(key *fyne.KeyEvent) {
	if direction, ok := map[fyne.KeyName]float64{fyne.KeyLeft: -1, fyne.KeyRight: 1}[key.Name]; ok {
		s.OnChanged(min(s.Value+direction*max(s.Step, s.Max/100), s.Max))
	} else {
		passKey(s, key)
	}
}

// CreateRenderer implements fyne.Widget. Fyne's track is as white as the panel.
func (s *Slider) CreateRenderer() fyne.WidgetRenderer {
	return recolour(s.Slider.CreateRenderer(), func(c color.Color) color.Color {
		return cmp.Or(map[color.Color]color.Color{rgba(Ink): rgba(Accent), rgba(theme.ColorNameInputBackground): rgba(Line)}[c], c)
	})
}
