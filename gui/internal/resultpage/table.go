package resultpage

import (
	"fyne.io/fyne/v2"

	"relkit/gui/internal/typed"
	"relkit/gui/internal/ui"
	"relkit/internal/view"
)

// resultTable shows one of a view's tables.
type resultTable struct {
	p     *Page
	grid  *ui.Grid
	shown *view.Table
}

func newResultTable(p *Page) *resultTable {
	t := &resultTable{p: p, grid: ui.NewGrid()}
	t.grid.OnShortcut(&fyne.ShortcutCopy{}, t.copy)
	t.grid.Menu = []*fyne.MenuItem{fyne.NewMenuItem("Copy", t.copy), fyne.NewMenuItem("Copy the whole table", t.copyAll)}
	return t
}

func (t *resultTable) show(table *view.Table) {
	if table == t.shown {
		return
	}
	if t.shown != nil && t.shown.Title != table.Title {
		t.grid.Rewind()
	}
	t.shown = table
	aligned := func(column int, text string, style ui.Style) ui.Cell {
		if table.Columns[column].Texts == nil {
			style.Align = fyne.TextAlignTrailing
		}
		return ui.Cell{Text: text, Style: style}
	}
	t.grid.Set(ui.Table{
		Rows: table.Rows(), Columns: len(table.Columns),
		Heading: func(column int) ui.Cell {
			return aligned(column, table.Columns[column].Heading(), ui.Style{Size: 12, Bold: true, Colour: ui.Faint})
		},
		Cell: func(row, column int) ui.Cell { return aligned(column, table.Columns[column].Cell(row), ui.Body) },
	})
}

// copy copies the selected cells, or the whole table if none are.
func (t *resultTable) copy() {
	first, last, ok := t.grid.Selection()
	if !ok {
		t.copyAll()
		return
	}
	fyne.CurrentApp().Clipboard().SetContent(typed.Cells(last.Row-first.Row+1, last.Column-first.Column+1, func(row, column int) string {
		return typed.TableCell(t.shown.Columns[first.Column+column], first.Row+row, t.p.ws.DecimalMark)
	}))
}

func (t *resultTable) copyAll() {
	if t.shown == nil {
		return
	}
	fyne.CurrentApp().Clipboard().SetContent(typed.Cells(t.shown.Rows()+1, len(t.shown.Columns), func(row, column int) string {
		if row == 0 {
			return t.shown.Columns[column].Heading()
		}
		return typed.TableCell(t.shown.Columns[column], row-1, t.p.ws.DecimalMark)
	}))
	t.p.shell.Say("Copied the table, to paste into Excel")
}
