package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Entry is a line of typed text, with an optional unit at its right.
type Entry struct {
	widget.Entry
	OnFocusLost func()
	// OnKey sees each key first, and reports whether it has dealt with it.
	OnKey func(*fyne.KeyEvent) bool

	unit        *Text
	focused     bool
	capturesTab bool
}

// NewEntry returns an empty entry, with a hint as in SetHint.
func NewEntry(hint string) *Entry {
	e := &Entry{unit: Label("", Caption)}
	e.PlaceHolder, e.Wrapping = hint, fyne.TextWrap(fyne.TextTruncateClip)
	e.ActionItem = Row(0, e.unit).Inset(0, 8, 0, 0)
	e.ExtendBaseWidget(e)
	return e
}

// SetUnit changes the unit.
func (e *Entry) SetUnit(unit string) {
	if unit != e.unit.text {
		e.unit.Set(unit)
		// Only a change of size makes Fyne's entry lay itself out again.
		size := e.Size()
		e.Resize(size.AddWidthHeight(1, 0))
		e.Resize(size)
	}
}

// SetHint changes the grey text that stands in for an empty entry.
func (e *Entry) SetHint(hint string) {
	if hint != e.PlaceHolder {
		e.SetPlaceHolder(hint)
	}
}

// Replace changes the text without reporting a change.
func (e *Entry) Replace(text string) {
	if text != e.Text {
		changed := e.OnChanged
		e.OnChanged = nil
		e.CursorColumn = len([]rune(text))
		e.SetText(text)
		e.OnChanged = changed
	}
}

// Focused reports whether the entry has the keyboard.
func (e *Entry) Focused() bool { return e.focused }

// AcceptsTab implements fyne.Tabbable.
func (e *Entry) AcceptsTab() bool { return e.capturesTab }

// FocusGained implements fyne.Focusable.
func (e *Entry) FocusGained() {
	e.focused = true
	e.Entry.FocusGained()
	reveal(e)
}

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.focused = false
	e.Entry.FocusLost()
	if e.OnFocusLost != nil {
		e.OnFocusLost()
	}
}

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	switch {
	case e.OnKey != nil && e.OnKey(key):
	case key.Name == fyne.KeyEscape:
		passKey(e, key)
	default:
		e.Entry.TypedKey(key)
	}
}

// Check is a tick box that lets Escape and Enter through to its dialog.
type Check struct{ widget.Check }

// NewCheck returns a tick box.
func NewCheck(label string, on bool, changed func(bool)) *Check {
	c := &Check{widget.Check{Text: label, Checked: on, OnChanged: changed}}
	c.ExtendBaseWidget(c)
	return c
}

// Replace changes the tick without reporting a change.
func (c *Check) Replace(on bool) {
	if on != c.Checked {
		c.Checked = on
		c.Refresh()
	}
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(key *fyne.KeyEvent) { passKey(c, key) }
