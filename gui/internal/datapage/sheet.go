package datapage

import (
	"errors"
	"slices"

	"fyne.io/fyne/v2"

	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/gui/internal/workspace"
	"relkit/importers"
	"relkit/internal/study"
)

// Editor is the table of cells on the Data page.
type Editor struct {
	ws    *workspace.Workspace
	shell Shell
	Grid  *ui.Grid
	// lookingAt names a sheet that the user has turned to; read is the last one
	// known to be read.
	lookingAt, read string
	pickers         map[int]*ui.Picker
	drawn           sheetState
}

// sheetState is all that the table's look depends on.
type sheetState struct {
	sheet           *importers.Sheet
	revision, facts int
}

// shownRows adds blank rows after the data, to type into.
func shownRows(sheet *importers.Sheet) int { return max(sheet.Rows()+4, 30) }

func newEditor(ws *workspace.Workspace, shell Shell) *Editor {
	e := &Editor{ws: ws, shell: shell, Grid: ui.NewGrid(), pickers: map[int]*ui.Picker{}}
	e.Grid.OnEdit = func(at ui.Place, text string) { e.write(at, [][]string{{text}}) }
	e.Grid.OnDelete = e.clear
	e.Grid.OnShortcut(&fyne.ShortcutCopy{}, e.copy)
	e.Grid.OnShortcut(&fyne.ShortcutCut{}, e.cut)
	e.Grid.OnShortcut(&fyne.ShortcutPaste{}, e.Paste)
	e.Grid.Menu = []*fyne.MenuItem{
		fyne.NewMenuItem("Cut", e.cut), fyne.NewMenuItem("Copy", e.copy), fyne.NewMenuItem("Paste", e.Paste),
		fyne.NewMenuItemSeparator(),
		fyne.NewMenuItem("Insert rows", e.InsertRows), fyne.NewMenuItem("Delete rows", e.DeleteRows),
		fyne.NewMenuItem("Exclude or include rows", e.ToggleExcluded),
	}
	return e
}

// readName returns the name of the sheet that the results come from.
func (e *Editor) readName() string { return readSheet(e.ws).Name() }

// readSheet returns the sheet that is read, or the first if that is not known.
func readSheet(ws *workspace.Workspace) *importers.Sheet {
	book, name := ws.Study().Book, ws.Study().Reading.Sheet
	if book.Sheet(name) == nil && ws.Facts.Data != nil {
		name = ws.Facts.Data.Sheet
	}
	if sheet := book.Sheet(name); sheet != nil {
		return sheet
	}
	return append(book.Sheets(), importers.NewSheet("Sheet1", nil))[0]
}

func (e *Editor) shown() *importers.Sheet {
	if sheet := e.ws.Study().Book.Sheet(e.lookingAt); sheet != nil && e.lookingAt != "" {
		return sheet
	}
	return readSheet(e.ws)
}

// showsRead is false for a sheet that is read on its side, since its rows and columns are not those of the reading.
func (e *Editor) showsRead() bool { return e.shown().Name() == e.readName() && !isTurned(e.ws) }

func isTurned(ws *workspace.Workspace) bool { return ws.Facts.Data != nil && ws.Facts.Data.Turned }

func (e *Editor) lookAt(name string) {
	e.Grid.FinishEditing()
	e.lookingAt = name
	e.Grid.Rewind()
	e.ws.Render()
}

func (e *Editor) goToCell(cell importers.CellError) {
	e.lookAt(cell.Sheet)
	e.Grid.Select(ui.Place{Row: cell.Row + 2, Column: cell.ColumnIndex})
	e.Grid.Select(ui.Place{Row: cell.Row - 1, Column: cell.ColumnIndex})
	ui.Focus(e.Grid)
}

func (e *Editor) render() {
	if name := e.readName(); name != e.read {
		e.read, e.lookingAt = name, ""
		e.Grid.Rewind()
	}
	sheet := e.shown()
	state := sheetState{sheet, e.ws.Doc.Revision(), e.ws.Facts.Revision}
	if state == e.drawn {
		return
	}
	e.drawn = state
	look := newSheetLook(e.ws, sheet)
	table := ui.Table{Rows: shownRows(sheet), Columns: sheet.Columns() + 1, Numbered: true, Cell: look.cell, Heading: look.heading}
	if e.showsRead() {
		table.Control = func(column int) fyne.CanvasObject { return e.rolePicker(column, look.columns[column].Role) }
	}
	e.Grid.Set(table)
}

// selection returns the selected cells that lie in the sheet.
func (e *Editor) selection() (rows workspace.Rows, first, last ui.Place, ok bool) {
	first, last, ok = e.Grid.Selection()
	last.Row, last.Column = min(last.Row, e.shown().Rows()-1), min(last.Column, e.shown().Columns()-1)
	return workspace.Rows{First: first.Row, Last: last.Row}, first, last, ok && first.Row <= last.Row
}

// selectedRows asks for a selection if there is none.
func (e *Editor) selectedRows() (workspace.Rows, bool) {
	rows, _, _, ok := e.selection()
	if !ok {
		e.shell.Say("Select a row of the data first")
	}
	return rows, ok
}

// edit replaces the sheet on show, and renumbers the reading if it is the one
// that is read.
func (e *Editor) edit(sheet *importers.Sheet, reading importers.Options) {
	e.ws.Change(func(s *study.Study) {
		s.Book, s.Provenance.Edited = s.Book.WithSheet(sheet), true
		if e.showsRead() {
			s.Reading = reading
		}
	})
}

func (e *Editor) write(at ui.Place, cells [][]string) {
	e.edit(e.shown().WithCells(at.Row, at.Column, cells), e.ws.Study().Reading)
}

func (e *Editor) clear() {
	if _, first, last, ok := e.selection(); ok && first.Column <= last.Column {
		e.write(first, slices.Repeat([][]string{make([]string, last.Column-first.Column+1)}, last.Row-first.Row+1))
	}
}

func (e *Editor) copy() {
	if _, first, last, ok := e.selection(); ok {
		sheet := e.shown()
		fyne.CurrentApp().Clipboard().SetContent(typed.Cells(last.Row-first.Row+1, last.Column-first.Column+1, func(row, column int) string {
			return sheet.Text(first.Row+row, first.Column+column)
		}))
	}
}

func (e *Editor) cut() {
	e.copy()
	e.clear()
}

// Paste writes at the selection, or else below the data.
func (e *Editor) Paste() {
	const mostColumns = 1000
	cells := typed.ReadCells(fyne.CurrentApp().Clipboard().Content())
	at, _, ok := e.Grid.Selection()
	if !ok {
		at = ui.Place{Row: e.shown().Rows()}
	}
	if slices.ContainsFunc(cells, func(row []string) bool { return at.Column+len(row) > mostColumns }) {
		e.shell.ShowError("The cells do not fit", errors.New("a sheet can have up to 1,000 columns"))
	} else if len(cells) > 0 {
		e.write(at, cells)
		e.Grid.Select(at)
	}
}

// InsertRows adds as many rows as are selected, above them. With none selected
// it goes to the blank row below the data.
func (e *Editor) InsertRows() {
	rows, _, _, ok := e.selection()
	if !ok {
		e.GoToEnd()
		return
	}
	e.edit(e.shown().WithRowsInserted(rows.First, rows.Count()), workspace.AfterInserting(e.ws.Study().Reading, rows))
	e.goToRow(rows.First)
}

// GoToEnd selects the blank row below the data.
func (e *Editor) GoToEnd() { e.goToRow(e.shown().Rows()) }

func (e *Editor) goToRow(row int) {
	e.Grid.Select(ui.Place{Row: row})
	ui.Focus(e.Grid)
}

// DeleteRows removes the selected rows.
func (e *Editor) DeleteRows() {
	rows, ok := e.selectedRows()
	if !ok {
		return
	}
	indices := make([]int, rows.Count())
	for i := range indices {
		indices[i] = rows.First + i
	}
	e.edit(e.shown().WithoutRows(indices), workspace.AfterDeleting(e.ws.Study().Reading, rows))
	e.Grid.Select(ui.Place{Row: rows.First})
}

func (e *Editor) selectionExcluded() bool {
	rows, _, _, ok := e.selection()
	return ok && e.showsRead() && workspace.Excluded(e.ws.Study().Reading, rows)
}

// ToggleExcluded leaves the selected rows out, or takes them back.
func (e *Editor) ToggleExcluded() {
	if isTurned(e.ws) {
		e.shell.Say("Rows cannot be excluded from a table that is read on its side")
	} else if !e.showsRead() {
		e.shell.Say("Rows can be excluded only on " + e.readName() + ", the sheet that is read")
	} else if rows, ok := e.selectedRows(); ok {
		e.ws.Change(func(s *study.Study) { s.Reading = workspace.WithExclusionToggled(s.Reading, rows) })
	}
}
