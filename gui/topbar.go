package gui

import (
	"cmp"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/form"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/internal/page"
	"relkit/internal/page/parts"
	"relkit/internal/study"
)

// topBar names the data and the life model that every page works from.
type topBar struct {
	w                     *window
	box, modelBox         *ui.Box
	name, counts, reading *ui.Text
	change, allParts      *ui.Button
	model                 *ui.Picker
}

func newTopBar(w *window) *topBar {
	t := &topBar{w: w, name: ui.Label("", ui.Heading), counts: ui.Label("", ui.Style{Size: ui.Heading.Size, Colour: ui.Ink}),
		reading: ui.Label("", ui.Caption)}
	t.change = ui.NewButton(ui.Link, "", "Change…", func() { w.GoTo(workspace.DataPlace) })
	t.allParts = ui.NewButton(ui.Link, "", "All parts", t.closePart)
	t.model = ui.NewPicker(func(name string) { form.ChooseModel(w.ws, name) })
	t.model.Extra = []*fyne.MenuItem{fyne.NewMenuItemSeparator(), fyne.NewMenuItem("Type or fix parameters…", w.editParameters)}
	t.modelBox = ui.Layers(t.model)
	about := ui.Column(0, ui.Row(12, t.name, t.counts, t.allParts).Sized(0, 20), ui.Row(6, t.reading, t.change).Sized(0, 20))
	t.box = ui.Column(0, ui.Row(20, ui.Grow(about), t.modelBox).Pad(7, 16), ui.Rule()).Fill(ui.Surface)
	return t
}

func (t *topBar) render() {
	w, f := t.w, t.w.ws.Facts
	ui.SetVisible(t.box, !w.ws.Blank() && w.place != workspace.StartPlace)
	t.name.Set(w.ws.Name())
	t.counts.Set(f.Summary.Data)
	style := ui.Caption
	switch {
	case w.ws.Study().Book == nil:
		t.reading.Set("The life model is typed in, so results have no ranges.")
	case f.ReadErr != nil:
		t.reading.Set("The data need your attention before they can be used.")
		t.counts.Set("")
		style = style.In(ui.Caution)
	case f.Data != nil:
		t.reading.Set(f.Data.Summary)
	default:
		t.reading.Set("Reading…")
	}
	t.reading.SetStyle(style)
	ui.SetVisible(t.change, w.ws.Study().Book != nil && w.place != workspace.DataPlace)

	ui.SetVisible(t.allParts, w.ws.Study().Settings.OpenPart() != nil)

	caption := cmp.Or(f.Summary.Model, "Fitting…")
	if w.place.OfAllParts && w.ws.Study().Settings.Model.Dist == "" {
		caption = page.OwnModels
	}
	t.model.SetWithCaption(form.ModelOptions(w.ws), w.ws.Study().Settings.Model.Dist, caption)
	t.modelBox.Sized(min(max(ui.Body.Width(caption)+40, form.Width-2*form.Margin), 400), 0)
	ui.SetVisible(t.modelBox, f.ReadErr == nil)
}

// closePart returns from an open part to them all.
func (t *topBar) closePart() {
	t.w.ws.Change(func(s *study.Study) { s.Settings.ClosePart() })
	t.w.GoTo(parts.Page)
}
