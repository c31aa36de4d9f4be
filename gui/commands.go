package gui

import (
	"fyne.io/fyne/v2"

	"relkit/analysis/dist"
	"relkit/gui/internal/datapage"
	"relkit/gui/internal/form"
	"relkit/gui/internal/resultpage"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/page/lifemodel"
	"relkit/internal/study"
	"relkit/internal/version"
)

func (w *window) blankStudy() study.Study {
	return study.Study{Settings: study.Settings{Currency: w.prefs.Currency}}
}

// NewTable starts a study whose data are typed in.
func (w *window) NewTable() {
	s := w.blankStudy()
	s.Provenance.Name = "Typed data"
	s.Book = importers.NewBook(importers.NewSheet("Sheet1", [][]string{{"Age", "Status"}}))
	w.files.AfterSaving(func() {
		w.files.Begin(s, workspace.DataPlace)
		w.page().(*datapage.Page).Sheet.GoToEnd()
	})
}

// TypeDistribution starts a study whose life model is typed in.
func (w *window) TypeDistribution() {
	s := w.blankStudy()
	s.Provenance.Name = "Known distribution"
	s.Reading.Unit = "hour"
	s.Settings.Model = form.TypedModel(dist.WeibullFamily)
	w.files.AfterSaving(func() { w.files.Begin(s, lifemodel.Page) })
}

func (w *window) closeStudy() {
	w.files.AfterSaving(func() { w.files.Begin(w.blankStudy(), workspace.StartPlace) })
}

func (w *window) Undo() { w.moveInHistory(w.ws.Doc.Undo) }
func (w *window) Redo() { w.moveInHistory(w.ws.Doc.Redo) }

// moveInHistory leaves the focused entry first, so that it shows the value that
// it had then.
func (w *window) moveInHistory(move func()) {
	focused, typing := w.Canvas.Focused().(*ui.Entry)
	if typing {
		w.Canvas.Unfocus()
	}
	move()
	w.ws.Changed()
	if typing {
		w.Canvas.Focus(focused)
	}
}

// FinishEditing accepts a cell that is being typed, so that a command sees it.
func (w *window) FinishEditing() {
	switch p := w.page().(type) {
	case *datapage.Page:
		p.Sheet.Grid.FinishEditing()
	case *resultpage.Page:
		p.FinishEditing()
	}
}

func (w *window) copy() {
	if entry, ok := w.Canvas.Focused().(*ui.Entry); ok {
		entry.TypedShortcut(&fyne.ShortcutCopy{Clipboard: w.app.Clipboard()})
	} else {
		w.page().Copy()
	}
}

func (w *window) paste() {
	if entry, ok := w.Canvas.Focused().(*ui.Entry); ok {
		entry.TypedShortcut(&fyne.ShortcutPaste{Clipboard: w.app.Clipboard()})
		return
	}
	p, onData := w.page().(*datapage.Page)
	switch {
	case w.occupied():
	case onData && w.ws.Study().Book != nil:
		p.Sheet.Paste()
	case onData || w.ws.Blank() || w.place == workspace.StartPlace:
		w.files.PasteAsStudy()
	default:
		w.page().(*resultpage.Page).Paste()
	}
}

func (w *window) setAppearance(a ui.Appearance) {
	w.prefs.Appearance = a
	w.app.Settings().SetTheme(ui.NewTheme(a))
}

func (w *window) showPreferences() {
	appearances := []ui.Option{
		{Value: string(ui.SystemAppearance), Label: "As the system"},
		{Value: string(ui.LightAppearance), Label: "Light"},
		{Value: string(ui.DarkAppearance), Label: "Dark"},
	}
	var appearance *ui.Picker
	appearance = ui.NewPicker(func(value string) {
		appearance.Set(appearances, value)
		w.setAppearance(ui.Appearance(value))
	})
	appearance.Set(appearances, string(w.prefs.Appearance))
	currency := ui.NewEntry("$")
	currency.Replace(w.prefs.Currency)
	currency.OnChanged = func(text string) { w.prefs.Currency = form.CurrencySymbol(text) }
	currency.OnSubmitted = func(string) { w.UnclaimedKey(&fyne.KeyEvent{Name: fyne.KeyEnter}) }
	w.Ask("Preferences", ui.Column(12,
		ui.Labelled("Appearance", appearance),
		ui.Labelled("Currency of new studies", currency),
		ui.Paragraph("An open study's currency and unit are under “More options” on its pages.", ui.Caption),
	), ui.Offer{Label: "Done"})
}

func (w *window) showKeys() {
	rows := ui.Column(8)
	for _, row := range [][2]string{
		{"Ctrl+1 to 9", "Go to a page"},
		{"Ctrl+G", "Go to the page's inputs"},
		{"Ctrl+T", "Next tab; with Shift, next chart or table"},
		{"Tab, Space", "Move between controls, and press one"},
		{"Alt", "Open the menus"},
		{"In a chart", "Drag or scroll to zoom; click the legend to hide a curve. Arrows move the read-out, + and − zoom, 0 resets, 1 to 9 hide a curve."},
		{"In the data", "Type to replace a cell, Enter or F2 to edit it. Shift and the arrows select; Home and End go to the first and last rows."},
	} {
		rows.Add(ui.Row(8, ui.Column(0, ui.Label(row[0], ui.Strong)).Sized(100, 0), ui.Grow(ui.Paragraph(row[1], ui.Body))).Stretch())
	}
	w.Ask("Keys and mouse", rows, ui.Offer{Label: "Close"})
}

func (w *window) showAbout() {
	w.Ask("relkit "+version.Number, ui.Column(8,
		ui.Paragraph("Warranty, replacement and spares decisions from failure data. Free software, under the MIT licence.", ui.Body),
		ui.Paragraph("Made with Fyne, Gonum and Excelize, and set in Inter.", ui.Caption),
		ui.Paragraph("The log and copies of unsaved work are kept in "+w.folder+".", ui.Caption),
	), ui.Offer{Label: "Close"})
}

// editParameters opens the page on which parameters are typed.
func (w *window) editParameters() {
	w.GoTo(lifemodel.Page)
	w.page().FocusInputs()
}
