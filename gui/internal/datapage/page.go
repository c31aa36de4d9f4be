// Package datapage shows the cells as they are read, with a role over each
// column. It is both the editor and the preview in which a file's questions are
// answered.
package datapage

import (
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
	"relkit/internal/engine"
	"relkit/internal/page"
	"relkit/internal/study"
	"relkit/internal/view"
)

// Shell is what the page asks of the window around it.
type Shell interface {
	GoTo(*page.Page)
	NewTable()
	Undo()
	Redo()
	Say(message string, offers ...ui.Offer)
	ShowError(title string, err error)
}

// Files is what the page asks to have opened.
type Files interface {
	Browse()
	PasteAsStudy()
}

// Page has the sheet at the left, and how it is read at the right.
type Page struct {
	Sheet *Editor
	ws    *workspace.Workspace
	shell Shell
	panel *readingPanel

	box, filled, empty, notice, sheetTabs *ui.Box
	undo, redo, exclude                   *ui.Button
	// hadProblem means that a question or an error is, or has just been, on show.
	hadProblem bool
}

// New returns the page.
func New(ws *workspace.Workspace, shell Shell, files Files) *Page {
	p := &Page{ws: ws, shell: shell, Sheet: newEditor(ws, shell), panel: newReadingPanel(ws),
		notice: ui.Column(0), sheetTabs: ui.Flow(2).Pad(4, 6)}
	tool := func(glyph ui.Glyph, label string, action func()) *ui.Button {
		return ui.NewButton(ui.Quiet, glyph, label, func() {
			p.Sheet.Grid.FinishEditing()
			action()
		})
	}
	p.undo, p.redo = tool(ui.UndoGlyph, "Undo", shell.Undo), tool(ui.RedoGlyph, "Redo", shell.Redo)
	p.exclude = tool(ui.ExcludeGlyph, "Exclude", p.Sheet.ToggleExcluded)
	p.Sheet.Grid.OnSelect = ws.Render
	toolbar := ui.Row(2, tool(ui.PlusGlyph, "Insert row", p.Sheet.InsertRows), tool(ui.MinusGlyph, "Delete row", p.Sheet.DeleteRows),
		p.exclude, ui.Grow(), p.undo, p.redo).Pad(5, 6)
	card := ui.Card(0, toolbar, ui.Rule(), ui.Grow(p.Sheet.Grid).Inset(0, 1, 3, 1), p.sheetTabs)
	p.filled = ui.Row(0, ui.Grow(ui.Column(10, p.notice, ui.Grow(card)).Pad(14, 16)), p.panel.box).Stretch()
	p.empty = ui.Placard(ui.TableGlyph, ui.Faint, "There are no data yet",
		"One column of ages is enough. A second can say which units have failed, and which are still running.",
		ui.Row(8, ui.NewButton(ui.Primary, ui.FolderGlyph, "Open a file…", files.Browse),
			ui.NewButton(ui.Secondary, "", "Paste from Excel", files.PasteAsStudy), ui.NewButton(ui.Secondary, "", "Type them", shell.NewTable)))
	p.box = ui.Layers(p.filled, p.empty)
	return p
}

// Content returns the page's widgets.
func (p *Page) Content() fyne.CanvasObject { return p.box }

// Enter has no work to start: the workspace reads the data.
func (p *Page) Enter() {}

// FocusInputs gives the keyboard to the cells, if there are any.
func (p *Page) FocusInputs() {
	if p.ws.Study().Book != nil {
		ui.Focus(p.Sheet.Grid)
	}
}

// Copy copies the selected cells.
func (p *Page) Copy() {
	if p.ws.Study().Book != nil {
		p.Sheet.copy()
	}
}

// Leave accepts a cell that is being typed.
func (p *Page) Leave() {
	p.Sheet.Grid.FinishEditing()
	p.hadProblem = false
	p.notice.Set()
}

// Render shows the page's present state.
func (p *Page) Render() {
	ws := p.ws
	ui.SetVisible(p.filled, ws.Study().Book != nil)
	ui.SetVisible(p.empty, ws.Study().Book == nil)
	if ws.Study().Book == nil {
		return
	}
	p.Sheet.render()
	p.panel.render()
	p.undo.SetEnabled(ws.Doc.CanUndo())
	p.redo.SetEnabled(ws.Doc.CanRedo())
	label := "Exclude row"
	if p.Sheet.selectionExcluded() {
		label = "Include row"
	}
	p.exclude.SetLabel(ui.ExcludeGlyph, label)
	p.renderNotice()
	p.renderSheetTabs()
}

// renderNotice shows a problem, or else the warnings. Once a problem is solved,
// a strip stays in its place to lead on to the results.
func (p *Page) renderNotice() {
	const solved = "The data can be read."
	facts, remarks := p.ws.Facts, &view.View{}
	if facts.Data != nil && facts.ReadErr == nil {
		remarks = engine.Remarks(facts.Data, "")
	}
	switch warnings := strings.Join(remarks.Warnings, " "); {
	case facts.ReadErr != nil:
		p.hadProblem = true
		p.notice.Build(facts.ReadErr.Error(), func(b *ui.Box) { b.Add(p.problemNotice(facts.ReadErr)) })
	case warnings != "":
		p.notice.Build(warnings, func(b *ui.Box) { b.Add(p.warningNotice(warnings, remarks.Actions)) })
	case p.hadProblem:
		results := func() { p.shell.GoTo(workspace.ResultsPlace(p.ws.Facts.Data)) }
		p.notice.Build(solved, func(b *ui.Box) {
			b.Add(ui.Notice(ui.Information, solved, ui.NewButton(ui.Link, "", "See the results", results)))
		})
	default:
		p.notice.Set()
	}
}

// problemNotice also scrolls to the first bad cell.
func (p *Page) problemNotice(err error) fyne.CanvasObject {
	question, asks := errors.AsType[*importers.Question](err)
	bad, hasBadCells := errors.AsType[*importers.CellErrors](err)
	switch {
	case asks:
		return p.questionNotice(question)
	case hasBadCells:
		if first := bad.Cells[0]; first.Sheet == p.Sheet.shown().Name() {
			p.Sheet.Grid.Suggest(first.Row - 1)
		}
		return p.badCellsNotice(bad)
	case p.ws.Study().Provenance.Path == "" && p.Sheet.shown().Rows() < 2:
		return ui.Notice(ui.Information, "Type or paste one row for each unit: its age, and F if it has failed or S if it is still running.")
	}
	return ui.Notice(ui.Failure, ui.Sentence(err.Error()))
}

// warningNotice shows what every other page warns of, with its remedies.
func (p *Page) warningNotice(text string, remedies []view.Action) fyne.CanvasObject {
	lines := ui.Column(8, ui.Paragraph(text, ui.Body))
	for _, remedy := range remedies {
		lines.Add(ui.Flow(8, ui.NewButton(ui.Secondary, "", remedy.Label, func() {
			p.ws.Change(func(s *study.Study) { *s = remedy.Apply(*s) })
		})))
	}
	return ui.NoticeOf(ui.Warning, lines)
}

func (p *Page) questionNotice(q *importers.Question) fyne.CanvasObject {
	answers := ui.Flow(8)
	for _, c := range q.Choices {
		answers.Add(ui.NewButton(ui.Secondary, "", c.Label, func() {
			p.ws.Change(func(s *study.Study) { s.Reading = s.Reading.Answer(q, c.Value) })
		}))
	}
	choices := ui.NewScroll(answers).AtMost(4 * (ui.ControlHeight + 8))
	return ui.NoticeOf(ui.Warning, ui.Column(8, ui.Paragraph(q.Text, ui.Strong), choices).Inset(0, 0, 3, 0))
}

func (p *Page) badCellsNotice(bad *importers.CellErrors) fyne.CanvasObject {
	const listed = 3
	title, skip := "1 cell cannot be used. Correct it, or leave its row out.", "Leave that row out"
	if bad.Total != 1 {
		title, skip = prose.Whole(bad.Total)+" cells cannot be used. Correct them, or leave their rows out.", "Leave those rows out"
	}
	lines := ui.Column(2, ui.Paragraph(title, ui.Strong))
	for _, cell := range bad.Cells[:min(len(bad.Cells), listed)] {
		lines.Add(ui.Paragraph(ui.Sentence(cell.Error()), ui.Body))
	}
	next := 0
	show := ui.NewButton(ui.Secondary, "", "Go to the cell", func() {
		p.Sheet.goToCell(bad.Cells[next%len(bad.Cells)])
		next++
	})
	if bad.Total > 1 {
		show.SetLabel("", "Go to the next")
	}
	leaveOut := ui.NewButton(ui.Secondary, "", skip, func() {
		p.ws.Change(func(s *study.Study) { s.Reading = workspace.WithoutBadRows(s.Reading, bad, p.Sheet.readName()) })
	})
	return ui.NoticeOf(ui.Failure, lines.Add(ui.Flow(8, show, leaveOut).Inset(6, 0, 3, 0)))
}

// renderSheetTabs lets the user look through a workbook without changing which
// sheet is read.
func (p *Page) renderSheetTabs() {
	const listed = 24
	names, shown := sheetNames(p.ws), p.Sheet.shown().Name()
	p.sheetTabs.Build(fmt.Sprintf("%q %q", shown, names), func(b *ui.Box) {
		for i := 0; len(names) > 1 && i < min(len(names), listed); i++ {
			tab := ui.NewButton(ui.Quiet, "", names[i], func() { p.Sheet.lookAt(names[i]) })
			tab.SetSelected(names[i] == shown)
			b.Add(tab)
		}
	})
}

func sheetNames(ws *workspace.Workspace) []string {
	return numeric.Map(ws.Study().Book.Sheets(), (*importers.Sheet).Name)
}
