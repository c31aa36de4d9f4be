// Package form holds the side panel of a page, and the inputs that more than
// one page has. An input changes the workspace's study, and shows it on Render.
package form

import (
	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/internal/base/numeric"
	"relkit/internal/study"
)

// The measures of a side panel.
const (
	Width  = 244
	Margin = 16
	Gap    = 11
)

// Panel frames the right-hand column of a page.
func Panel(body *ui.Box, footer ...fyne.CanvasObject) *ui.Box {
	column := ui.Column(0, ui.Grow(ui.NewScroll(body.Pad(14, Margin)))).Add(footer...)
	return ui.Row(0, ui.Rule(), ui.Grow(column)).Stretch().Sized(Width, 0).Fill(ui.Surface)
}

// Input is a control for one setting.
type Input struct {
	Box    fyne.CanvasObject
	Render func()
	// Number is nil unless it takes numbers.
	Number *Number
}

// When returns the input, hidden unless it applies.
func (in Input) When(applies func() bool) Input {
	return Input{Box: in.Box, Number: in.Number, Render: func() {
		in.Render()
		ui.SetVisible(in.Box, applies())
	}}
}

// Show renders inputs, and makes them the children of a box.
func Show(box *ui.Box, inputs []Input) {
	children := make([]fyne.CanvasObject, len(inputs))
	for i, in := range inputs {
		in.Render()
		children[i] = in.Box
	}
	box.Set(children...)
}

// Choice returns a labelled picker, whose options are set by show.
func Choice(label string, picked func(value string), show func(*ui.Picker)) Input {
	picker := ui.NewPicker(picked)
	return Input{Box: ui.Labelled(label, picker), Render: func() { show(picker) }}
}

// Text returns a labelled entry, which shows a value unless it is being typed in.
func Text(label string, entry *ui.Entry, value func() string) Input {
	return Input{Box: ui.Labelled(label, entry), Render: func() {
		if !entry.Focused() {
			entry.Replace(value())
		}
	}}
}

// Options returns a study's choices as a picker takes them.
func Options(choices []study.Choice) []ui.Option {
	return numeric.Map(choices, func(c study.Choice) ui.Option { return ui.Option(c) })
}

// More is the link that unfolds the advanced inputs, and their box.
type More struct {
	Link     *ui.Button
	Box      *ui.Box
	Expanded bool
}

// NewMore returns a folded box; render is called when the link is pressed.
func NewMore(render func()) *More {
	m := &More{Box: ui.Column(Gap)}
	m.Link = ui.NewButton(ui.Link, ui.RightGlyph, "More options", func() {
		m.Expanded = !m.Expanded
		render()
	})
	return m
}

// Show renders the advanced inputs, and folds or unfolds them.
func (m *More) Show(inputs []Input) {
	Show(m.Box, inputs)
	ui.SetVisible(m.Box, m.Expanded)
	if m.Expanded {
		m.Link.SetLabel(ui.DownGlyph, "Fewer options")
	} else {
		m.Link.SetLabel(ui.RightGlyph, "More options")
	}
}
