package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Option is one choice of a Picker.
type Option struct{ Value, Label string }

// PlainOptions returns options whose values are their labels.
func PlainOptions(labels []string) []Option {
	options := make([]Option, len(labels))
	for i, label := range labels {
		options[i] = Option{Value: label, Label: label}
	}
	return options
}

// Picker is a drop-down list.
type Picker struct {
	Button
	// Extra items follow the options in the list.
	Extra    []*fyne.MenuItem
	options  []Option
	value    string
	onPicked func(value string)
}

// NewPicker returns a list that reports the user's choice.
func NewPicker(picked func(value string)) *Picker {
	p := &Picker{onPicked: picked}
	p.look, p.label, p.icon = field, Label("", Body), NewIcon(DownGlyph, Ink, 16)
	p.content = Row(2, Grow(p.label), p.icon).Inset(0, 6, 0, 9).Sized(0, ControlHeight)
	p.OnTapped = func() { ShowMenu(p, fyne.NewPos(0, p.Size().Height+2), p.Size().Width, p.items()...) }
	p.self = p
	p.ExtendBaseWidget(p)
	return p
}

// Set changes the options and the value on show. A value that is not among
// them is shown as it is.
func (p *Picker) Set(options []Option, value string) {
	label := value
	if i := slices.IndexFunc(options, func(o Option) bool { return o.Value == value }); i >= 0 {
		label = options[i].Label
	}
	p.SetWithCaption(options, value, label)
}

// Flatten takes the border off, for a picker in a row of tabs.
func (p *Picker) Flatten() {
	p.look = Link
	p.content.Sized(0, ControlHeight-4)
}

// SetWithCaption is Set, showing other words than the chosen option's.
func (p *Picker) SetWithCaption(options []Option, value, caption string) {
	p.options, p.value = options, value
	p.label.Set(caption)
}

func (p *Picker) items() []*fyne.MenuItem {
	var items []*fyne.MenuItem
	for _, o := range p.options {
		items = append(items, &fyne.MenuItem{Label: o.Label, Checked: o.Value == p.value, Action: func() { p.onPicked(o.Value) }})
	}
	return append(items, p.Extra...)
}

// ShowMenu opens a menu at a position within an object.
func ShowMenu(o fyne.CanvasObject, at fyne.Position, width float32, items ...*fyne.MenuItem) {
	c := canvasOf(o)
	if c == nil || len(items) == 0 {
		return
	}
	menu := widget.NewPopUpMenu(fyne.NewMenu("", items...), c)
	menu.Resize(menu.MinSize().Max(fyne.NewSize(width, 0)))
	menu.ShowAtRelativePosition(at, o)
}
