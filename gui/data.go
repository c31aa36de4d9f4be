package gui

import (
	"errors"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/document"
	"relkit/gui/internal/ui"
	"relkit/importers"
	"relkit/internal/study"
	"relkit/internal/view"
)

// dataPage shows the cells as they are read, with a role over each column. It
// is both the editor and the preview in which a file's questions are answered.
type dataPage struct {
	w     *window
	sheet *sheetEditor
	panel *readingPanel

	box, filled, empty, trouble, sheetTabs *ui.Box
	undo, redo, exclude                    *ui.Button
	// troubleShown and tabsShown identify what those boxes were built for.
	troubleShown string
	tabsShown    []string
	// troubled means that a question or an error is, or has just been, on show.
	troubled bool
}

func newDataPage(w *window) *dataPage {
	p := &dataPage{w: w, sheet: newSheetEditor(w), panel: newReadingPanel(w), trouble: ui.Column(0), sheetTabs: ui.Flow(2).Pad(4, 6)}
	p.trouble.Hidden, p.sheetTabs.Hidden = true, true
	tool := func(glyph ui.Glyph, label string, action func()) *ui.Button {
		return ui.NewButton(ui.Quiet, glyph, label, func() {
			w.finishEditing()
			action()
		})
	}
	p.undo, p.redo = tool(ui.UndoGlyph, "Undo", w.undo), tool(ui.RedoGlyph, "Redo", w.redo)
	p.exclude = tool(ui.ExcludeGlyph, "Exclude", p.sheet.toggleExcluded)
	p.sheet.grid.OnSelect = w.render
	toolbar := ui.Row(2, tool(ui.PlusGlyph, "Insert row", p.sheet.insertRows), tool(ui.MinusGlyph, "Delete row", p.sheet.deleteRows),
		p.exclude, ui.Grow(), p.undo, p.redo).Pad(5, 6)
	card := ui.Card(0, toolbar, ui.Rule(), ui.Grow(p.sheet.grid).Inset(0, 1, 3, 1), p.sheetTabs)
	p.filled = ui.Row(0, ui.Grow(ui.Column(10, p.trouble, ui.Grow(card)).Pad(14, 16)), p.panel.box).Stretch()
	p.empty = ui.Placard(ui.TableGlyph, ui.Faint, "There are no data yet",
		"One column of ages is enough. A second can say which units have failed, and which are still running.",
		ui.Row(8, ui.NewButton(ui.Primary, ui.FolderGlyph, "Open a file…", w.browse),
			ui.NewButton(ui.Secondary, "", "Paste from Excel", w.pasteAsStudy), ui.NewButton(ui.Secondary, "", "Type them", w.newTable)))
	p.box = ui.Layers(p.filled, p.empty)
	return p
}

func (p *dataPage) content() fyne.CanvasObject { return p.box }
func (p *dataPage) enter()                     {}

func (p *dataPage) leave() {
	p.sheet.grid.FinishEditing()
	p.troubled, p.troubleShown = false, ""
}

func (p *dataPage) render() {
	w := p.w
	ui.SetVisible(p.filled, w.study().Book != nil)
	ui.SetVisible(p.empty, w.study().Book == nil)
	if w.study().Book == nil {
		return
	}
	p.sheet.render()
	p.panel.render()
	p.undo.SetEnabled(w.doc.CanUndo())
	p.redo.SetEnabled(w.doc.CanRedo())
	label := "Exclude row"
	if p.sheet.selectionExcluded() {
		label = "Include row"
	}
	p.exclude.SetLabel(ui.ExcludeGlyph, label)
	p.renderTrouble()
	p.renderSheetTabs()
}

func (p *dataPage) renderTrouble() {
	w, err := p.w, p.w.facts.readErr
	if err == nil {
		p.renderResolved()
		return
	}
	if p.troubleShown == err.Error() {
		return
	}
	p.troubled, p.troubleShown = true, err.Error()
	question, asks := errors.AsType[*importers.Question](err)
	bad, hasBadCells := errors.AsType[*importers.CellErrors](err)
	switch {
	case asks:
		p.trouble.Set(p.questionNotice(question))
	case hasBadCells:
		p.trouble.Set(p.badCellsNotice(bad))
		if first := bad.Cells[0]; first.Sheet == p.sheet.shown().Name() {
			p.sheet.grid.Suggest(first.Row - 1)
		}
	case w.study().Source.Path == "" && p.sheet.shown().Rows() < 2:
		p.trouble.Set(ui.Notice(ui.Information, "Type or paste one row for each unit: its age, and F if it has failed or S if it is still running."))
	default:
		p.trouble.Set(ui.Notice(ui.Failure, sentence(err.Error())))
	}
}

// renderResolved keeps a strip where the trouble was, to lead on to the results.
func (p *dataPage) renderResolved() {
	const message = "The data can be read."
	var remarks view.View
	if data := p.w.facts.data; data != nil {
		remarks = *view.DataRemarks(data, "")
	}
	switch {
	case len(remarks.Warnings) > 0:
		p.renderWarnings(remarks)
	case !p.troubled:
		p.troubleShown = ""
		p.trouble.Set()
	case p.troubleShown != message:
		p.troubleShown = message
		p.trouble.Set(ui.Notice(ui.Information, message, ui.NewButton(ui.Link, "", "See the results", func() {
			p.w.goTo(resultsPlace(p.w.facts.data))
		})))
	}
}

// renderWarnings shows what every other page warns of, with its remedies.
func (p *dataPage) renderWarnings(remarks view.View) {
	text := strings.Join(remarks.Warnings, " ")
	if p.troubleShown == text {
		return
	}
	p.troubleShown = text
	lines := []fyne.CanvasObject{ui.Paragraph(text, ui.Body)}
	for _, action := range remarks.Actions {
		lines = append(lines, ui.Flow(8, ui.NewButton(ui.Secondary, "", action.Label, func() {
			p.w.change("", func(s *study.Study) { *s = action.Apply(*s) })
		})))
	}
	p.trouble.Set(ui.NoticeOf(ui.Warning, ui.Column(8, lines...)))
}

func (p *dataPage) questionNotice(q *importers.Question) fyne.CanvasObject {
	var answers []fyne.CanvasObject
	for _, c := range q.Choices {
		answers = append(answers, ui.NewButton(ui.Secondary, "", c.Label, func() {
			p.w.change("", func(s *study.Study) { s.Reading = s.Reading.Answer(q, c.Value) })
		}))
	}
	choices := ui.NewScroll(ui.Flow(8, answers...))
	choices.MaxHeight = 4 * (ui.ControlHeight + 8)
	return ui.NoticeOf(ui.Warning, ui.Column(8, ui.Paragraph(q.Text, ui.Strong), choices).Inset(0, 0, 3, 0))
}

func (p *dataPage) badCellsNotice(bad *importers.CellErrors) fyne.CanvasObject {
	const listed = 3
	title, skip := "1 cell cannot be used. Correct it, or leave its row out.", "Leave that row out"
	if bad.Total != 1 {
		title, skip = wholeNumber(bad.Total)+" cells cannot be used. Correct them, or leave their rows out.", "Leave those rows out"
	}
	lines := []fyne.CanvasObject{ui.Paragraph(title, ui.Strong)}
	for _, cell := range bad.Cells[:min(len(bad.Cells), listed)] {
		lines = append(lines, ui.Paragraph(sentence(cell.Error()), ui.Body))
	}
	next := 0
	show := ui.NewButton(ui.Secondary, "", "Go to the cell", func() {
		p.sheet.goToCell(bad.Cells[next%len(bad.Cells)])
		next++
	})
	if bad.Total > 1 {
		show.SetLabel("", "Go to the next")
	}
	leaveOut := ui.NewButton(ui.Secondary, "", skip, func() {
		p.w.change("", func(s *study.Study) { s.Reading = document.WithoutBadRows(s.Reading, bad, p.sheet.readName()) })
	})
	return ui.NoticeOf(ui.Failure, ui.Column(2, append(lines, ui.Flow(8, show, leaveOut).Inset(6, 0, 3, 0))...))
}

func wholeNumber(n int) string { return view.Format{Notation: view.Whole}.Bare(float64(n)) }

// renderSheetTabs lets the user look through a workbook without changing which
// sheet is read.
func (p *dataPage) renderSheetTabs() {
	const listed = 24
	sheets, shown, read := p.w.study().Book.Sheets(), p.sheet.shown().Name(), p.sheet.readName()
	state := []string{shown, read}
	for _, sheet := range sheets {
		state = append(state, sheet.Name())
	}
	if len(sheets) < 2 || slices.Equal(state, p.tabsShown) {
		ui.SetVisible(p.sheetTabs, len(sheets) > 1)
		return
	}
	p.tabsShown = state
	var tabs []fyne.CanvasObject
	for _, sheet := range sheets[:min(len(sheets), listed)] {
		tab := ui.NewButton(ui.Quiet, "", sheet.Name(), func() { p.sheet.lookAt(sheet.Name()) })
		tab.SetSelected(sheet.Name() == shown)
		tabs = append(tabs, tab)
	}
	p.sheetTabs.Set(tabs...)
}
