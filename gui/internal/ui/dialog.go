package ui

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/widget"
)

// Offer is a button of a dialog or a message. Its action may be nil.
type Offer struct {
	Label  string
	Action func()
}

// Button returns a button that dismisses the offer, and then takes it.
func (o Offer) Button(look Look, dismiss func()) *Button {
	return NewButton(look, "", o.Label, func() {
		dismiss()
		if o.Action != nil {
			o.Action()
		}
	})
}

// Dialogs opens dialogs over a window.
type Dialogs struct{ Canvas fyne.Canvas }

// Dialog is a modal panel with a title, a body and buttons.
type Dialog struct {
	base
	box     *Box
	width   float32
	buttons []*Button
	popUp   *widget.PopUp
}

// ShowDialog opens a dialog. Escape presses its first button, and Enter its
// primary one.
func (s Dialogs) ShowDialog(width float32, title string, body fyne.CanvasObject, buttons ...*Button) *Dialog {
	footer := Row(8, Grow()).Inset(4, 0, 0, 0)
	for _, b := range buttons {
		footer.Add(b)
	}
	d := &Dialog{width: width, buttons: buttons, box: Column(14, Paragraph(title, Headline), body, footer).Pad(16, 18)}
	d.extend(d)
	d.popUp = widget.NewModalPopUp(d, s.Canvas)
	d.popUp.Show()
	d.Fit()
	return d
}

// Ask shows a dialog that each offer closes. The last is the primary one.
func (s Dialogs) Ask(title string, body fyne.CanvasObject, offers ...Offer) {
	var d *Dialog
	var buttons []*Button
	for _, o := range offers {
		buttons = append(buttons, o.Button(Secondary, func() { d.Close() }))
	}
	buttons[len(buttons)-1].look = Primary
	d = s.ShowDialog(460, title, body, buttons...)
}

// ShowError shows an error as a sentence.
func (s Dialogs) ShowError(title string, err error) {
	s.Ask(title, NewScroll(Paragraph(Sentence(err.Error()), Body)).AtMost(320), Offer{Label: "Close"})
}

// top returns the dialog in front, or nil.
func (s Dialogs) top() *Dialog {
	for _, overlay := range slices.Backward(s.Canvas.Overlays().List()) {
		if popUp, ok := overlay.(*widget.PopUp); ok {
			if d, ok := popUp.Content.(*Dialog); ok {
				return d
			}
		}
	}
	return nil
}

// CancelDialog cancels the dialog in front, if there is one.
func (s Dialogs) CancelDialog() {
	if d := s.top(); d != nil {
		d.buttons[0].press()
	}
}

// UnclaimedKey takes the keys that no widget has a use for.
func (s Dialogs) UnclaimedKey(key *fyne.KeyEvent) {
	switch d := s.top(); {
	case key.Name == fyne.KeyEscape && d == nil:
		s.Canvas.Unfocus()
	case key.Name == fyne.KeyEscape:
		s.CancelDialog()
	case isEnter(key) && d != nil:
		if i := slices.IndexFunc(d.buttons, func(b *Button) bool { return b.look == Primary }); i >= 0 {
			d.buttons[i].press()
		}
	}
}

// Fit resizes the dialog after a change to its body.
func (d *Dialog) Fit() {
	d.popUp.Resize(d.popUp.MinSize())
	Reflow(d)
}

// Close removes the dialog, and any in front of it.
func (d *Dialog) Close() { d.popUp.Hide() }

func (d *Dialog) parts() []fyne.CanvasObject { return []fyne.CanvasObject{d.box} }
func (d *Dialog) natural() fyne.Size         { return fyne.NewSize(d.width, d.box.heightFor(d.width)) }
func (d *Dialog) arrange(size fyne.Size)     { d.box.Resize(size) }
