package ui

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Look is the kind of a button.
type Look int

// The looks. Only Quiet, Tab, RailItem and a Picker can be selected.
const (
	Secondary Look = iota
	Primary
	Quiet
	Link
	Tab
	RailItem
	Tile
	field
)

// ControlHeight is the height of buttons and entries.
const ControlHeight = 32

// Button is Fyne's button with a renderer of its own, since Fyne's has only bold
// text in one line, no outline, and no sign of the focus on a primary button.
type Button struct {
	widget.Button
	self drawable

	look                  Look
	content               *Box
	label                 *Text
	icon                  *Icon
	background, underline canvas.Rectangle

	hovered, focused, selected bool
}

// NewButton returns a button with a label, an icon or both.
func NewButton(look Look, glyph Glyph, label string, tapped func()) *Button {
	b := &Button{look: look, label: Label(label, Body), icon: NewIcon(glyph, Ink, 16)}
	b.label.Hidden, b.icon.Hidden = label == "", glyph == ""
	switch look {
	case RailItem:
		b.icon.side = 18
		b.content = Row(10, b.icon, b.label).Pad(8, 10)
		if glyph == "" {
			b.content.Inset(4, 10, 4, 38)
		}
	case Link:
		b.content = Row(4, b.icon, b.label).Pad(1, 2)
	case Tab:
		b.content = Row(6, b.icon, b.label).Pad(10, 9)
	case Quiet:
		b.content = Row(6, b.icon, b.label).Pad(0, 8).Sized(0, ControlHeight-4)
	default:
		b.content = Row(0, Grow(), Row(7, b.icon, b.label), Grow()).Pad(0, 12).Sized(0, ControlHeight)
	}
	b.OnTapped, b.self = tapped, b
	b.ExtendBaseWidget(b)
	return b
}

// NewTile returns a card that can be pressed.
func NewTile(content *Box, tapped func()) *Button {
	b := NewButton(Tile, "", "", tapped)
	b.content = content
	return b
}

// SetLabel changes the label and the icon.
func (b *Button) SetLabel(glyph Glyph, label string) {
	if glyph == b.icon.glyph && label == b.label.text {
		return
	}
	b.label.Set(label)
	b.icon.glyph = glyph
	SetVisible(b.icon, glyph != "")
	b.Refresh()
}

// SetSelected marks a tab or a rail item as the present one.
func (b *Button) SetSelected(selected bool) { b.setFlag(&b.selected, selected) }

// SetEnabled enables or disables the button.
func (b *Button) SetEnabled(enabled bool) {
	if enabled {
		b.Enable()
	} else {
		b.Disable()
	}
}

func (b *Button) setFlag(flag *bool, value bool) {
	if *flag != value {
		*flag = value
		b.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (b *Button) CreateRenderer() fyne.WidgetRenderer { return newRenderer(b.self) }

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(*fyne.PointEvent) {
	if c := canvasOf(b.self); c != nil && b.look != Quiet {
		c.Unfocus()
	}
	b.press()
}

func (b *Button) press() { b.Button.Tapped(nil) }

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(*desktop.MouseEvent) { b.setFlag(&b.hovered, true) }

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() { b.setFlag(&b.hovered, false) }

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() {
	b.setFlag(&b.focused, true)
	reveal(b.self)
}

// FocusLost implements fyne.Focusable.
func (b *Button) FocusLost() { b.setFlag(&b.focused, false) }

// TypedKey implements fyne.Focusable.
func (b *Button) TypedKey(key *fyne.KeyEvent) {
	if key.Name == fyne.KeySpace || isEnter(key) || key.Name == fyne.KeyDown && b.look == field {
		b.press()
	} else {
		passKey(b.self, key)
	}
}

func isEnter(key *fyne.KeyEvent) bool { return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter }

// shades are a button's colours.
type shades struct{ ink, fill, hover, outline Colour }

// lookShades holds each look's colours, plain and selected.
var lookShades = map[Look]struct{ plain, selected shades }{
	Secondary: {plain: shades{Ink, Surface, theme.ColorNameButton, theme.ColorNameInputBorder}},
	Primary:   {plain: shades{theme.ColorNameForegroundOnPrimary, Accent, accentHover, ""}},
	Link:      {plain: shades{Accent, "", theme.ColorNameHover, ""}},
	Tile:      {plain: shades{Ink, Surface, AccentWash, Line}},
	Quiet:     {shades{Faint, "", theme.ColorNameHover, ""}, shades{Accent, AccentWash, AccentWash, ""}},
	Tab:       {shades{Faint, "", theme.ColorNameHover, ""}, shades{Accent, "", theme.ColorNameHover, ""}},
	RailItem:  {shades{RailFaint, "", railHover, ""}, shades{RailInk, RailSelected, RailSelected, ""}},
	field: {shades{Ink, theme.ColorNameInputBackground, theme.ColorNameButton, theme.ColorNameInputBorder},
		shades{Accent, AccentWash, AccentWash, Accent}},
}

func (b *Button) paint() {
	s := lookShades[b.look].plain
	if b.selected {
		s = lookShades[b.look].selected
	}
	switch {
	case b.Disabled() && b.look == Primary:
		s.ink, s.fill = RailFaint, RailSelected
	case b.Disabled():
		s.ink = theme.ColorNameDisabled
	case b.hovered:
		s.fill = s.hover
	}
	paintRectangle(&b.background, s.fill, s.outline, cornerRadius)
	if b.focused {
		ring := Accent
		if b.look == Primary || b.look == RailItem {
			ring = RailFaint
		}
		b.background.StrokeColor, b.background.StrokeWidth, b.background.Hidden = rgba(ring), 2, false
	}
	paintRectangle(&b.underline, Accent, "", 0)
	b.underline.Hidden = b.look != Tab || !b.selected
	style := b.label.style.In(s.ink)
	style.Bold = b.look == Primary || b.look == Tab
	b.label.SetStyle(style)
	if b.icon.Visible() {
		b.icon.colour = s.ink
		b.icon.paint()
	}
}

func (b *Button) parts() []fyne.CanvasObject {
	return []fyne.CanvasObject{&b.background, &b.underline, b.content}
}

func (b *Button) natural() fyne.Size              { return b.content.MinSize() }
func (b *Button) heightFor(width float32) float32 { return b.content.heightFor(width) }

func (b *Button) arrange(size fyne.Size) {
	b.background.Resize(size)
	if b.look == Tab {
		place(&b.background, 0, 4, size.Width, size.Height-9)
		place(&b.underline, 8, size.Height-2, size.Width-16, 2)
	}
	b.content.Resize(size)
}
