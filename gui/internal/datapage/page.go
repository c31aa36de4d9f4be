// Package datapage shows the cells as they are read, with a role over each
// column. It is both the editor and the preview in which a file's questions are
// answered.
package datapage

import (
	"fmt"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/base/numeric"
	"relkit/internal/page"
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
	AddTable()
	AddSales()
	MayKeepReading() bool
	KeepReading()
}

// Page has the sheet at the left, and how it is read at the right.
type Page struct {
	Sheet *Editor
	ws    *workspace.Workspace
	shell Shell
	files Files
	panel *readingPanel
	// wanted is the tab that the user chose.
	wanted   tab
	tabs     [tabCount]*ui.Button
	timeline *timeline
	codes    *codeList

	box, filled, empty, notice, sheetTabs, cells, body *ui.Box
	undo, redo, exclude                                *ui.Button
	// hadProblem means that a question or an error is, or has just been, on show.
	hadProblem bool
}

// New returns the page.
func New(ws *workspace.Workspace, shell Shell, files Files) *Page {
	p := &Page{ws: ws, shell: shell, files: files, Sheet: newEditor(ws, shell), panel: newReadingPanel(ws, files),
		timeline: newTimeline(ws), codes: newCodeList(ws), notice: ui.Column(0), sheetTabs: ui.Flow(2).Pad(4, 6),
		body: ui.Grow().Inset(0, 1, 3, 1)}
	tool := func(glyph ui.Glyph, label string, action func()) *ui.Button {
		return ui.NewButton(ui.Quiet, glyph, label, func() {
			p.Sheet.Grid.FinishEditing()
			action()
		})
	}
	p.undo, p.redo = tool(ui.UndoGlyph, "Undo", shell.Undo), tool(ui.RedoGlyph, "Redo", shell.Redo)
	p.exclude = tool(ui.ExcludeGlyph, "Exclude", p.Sheet.ToggleExcluded)
	p.Sheet.Grid.OnSelect = ws.Render
	tools := ui.Row(2, tool(ui.PlusGlyph, "Insert row", p.Sheet.InsertRows), tool(ui.MinusGlyph, "Delete row", p.Sheet.DeleteRows), p.exclude)
	header := ui.Row(0).Pad(0, 6)
	for i := range tabCount {
		p.tabs[i] = ui.NewButton(ui.Tab, "", tabLabels[i], func() { p.open(i) })
		header.Add(p.tabs[i])
	}
	card := ui.Card(0, header.Add(ui.Grow(), p.undo, p.redo), ui.Rule(), p.body)
	p.cells = ui.Column(0, tools.Pad(4, 6), ui.Rule(), ui.Grow(p.Sheet.Grid), p.sheetTabs)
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
		p.open(cellsTab)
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
	p.renderTabs()
}

// tab is one way of looking at the data.
type tab int

const (
	cellsTab tab = iota
	timelineTab
	codesTab
	tabCount
)

var tabLabels = [tabCount]string{"Cells", "Timeline", "Codes"}

func (p *Page) open(i tab) {
	p.Sheet.Grid.FinishEditing()
	p.wanted = i
	p.ws.Render()
}

// renderTabs shows the cells while the tab that was chosen has nothing to show.
func (p *Page) renderTabs() {
	data := p.ws.Facts.Data
	offered := [tabCount]bool{cellsTab: true, timelineTab: data != nil && len(data.Timeline) > 0, codesTab: data != nil && data.Codes != nil}
	shown := p.wanted
	if !offered[shown] {
		shown = cellsTab
	}
	for i, button := range p.tabs {
		button.SetSelected(tab(i) == shown)
		ui.SetVisible(button, offered[i])
	}
	switch shown {
	case timelineTab:
		p.body.Set(p.timeline.render(data))
	case codesTab:
		p.body.Set(p.codes.render(data))
	default:
		p.body.Set(p.cells)
	}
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
