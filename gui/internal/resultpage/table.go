package resultpage

import (
	"cmp"
	"math"
	"slices"
	"strings"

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
	// order gives the table's row for each of the grid's.
	order []int
	// sortedBy titles the column by which a table of parts is sorted, if any.
	sortedBy   string
	descending bool
}

func newResultTable(p *Page) *resultTable {
	t := &resultTable{p: p, grid: ui.NewGrid()}
	t.grid.OnShortcut(&fyne.ShortcutCopy{}, t.copy)
	t.grid.OnShortcut(&fyne.ShortcutPaste{}, t.paste)
	return t
}

func (t *resultTable) show(table *view.Table) {
	if table == t.shown {
		return
	}
	before := t.shown
	same := before != nil && before.Title == table.Title
	if !same {
		t.grid.Rewind() // It draws, so the cells must still be the grid's own.
	}
	t.shown = table
	t.offerCommands()
	if !same || t.grid.OnEdit == nil || !t.keepOrder(before) {
		t.sort()
	}
	t.draw()
}

// keepOrder leaves the parts in their places while their inputs are typed. It reports false if they are other parts.
func (t *resultTable) keepOrder(before *view.Table) bool {
	for i, row := range t.order {
		t.order[i] = slices.Index(t.shown.Columns[0].Texts, before.Columns[0].Texts[row])
	}
	return len(t.order) == t.shown.Rows() && !slices.Contains(t.order, -1)
}

func (t *resultTable) draw() {
	t.grid.Set(ui.Table{Rows: t.shown.Rows(), Columns: len(t.shown.Columns), Heading: t.heading, Cell: t.cell, Keyed: t.shown.Open != nil})
}

func aligned(c *view.Column, style ui.Style) ui.Style {
	if c.Texts == nil {
		style.Align = fyne.TextAlignTrailing
	}
	return style
}

func (t *resultTable) heading(column int) ui.Cell {
	c := t.shown.Columns[column]
	cell := ui.Cell{Text: c.Heading(), Style: aligned(c, ui.Style{Size: 12, Bold: true, Colour: ui.Faint})}
	if t.shown.Open != nil && c.Title == t.sortedBy {
		cell.Text, cell.Style.Colour = cell.Text+map[bool]string{false: " ↑", true: " ↓"}[t.descending], ui.Ink
	}
	return cell
}

func (t *resultTable) cell(row, column int) ui.Cell {
	c, row := t.shown.Columns[column], t.order[row]
	cell := ui.Cell{Text: c.Cell(row), Style: aligned(c, ui.Body)}
	switch {
	case c.Input != nil:
		return inputCell(c, row, cell)
	case t.shown.Open != nil && column == 0:
		cell.Style.Colour, cell.Link = ui.Accent, true
	case isRange(c):
		cell.Style = ui.Caption
	}
	return cell
}

// isRange reports a column that words the range of the one before.
func isRange(c *view.Column) bool { return c.Simulated && c.Texts != nil }

// sortBy starts with the greatest number, or the first text, and a second click turns the order round.
func (t *resultTable) sortBy(column int) {
	if isRange(t.shown.Columns[column]) {
		column--
	}
	c := t.shown.Columns[column]
	if c.Title == t.sortedBy {
		t.descending = !t.descending
	} else {
		t.sortedBy, t.descending = c.Title, c.Texts == nil
	}
	t.sort()
	t.draw()
}

// sort leaves the rows without a value last.
func (t *resultTable) sort() {
	t.order = t.order[:0]
	for row := range t.shown.Rows() {
		t.order = append(t.order, row)
	}
	i := slices.IndexFunc(t.shown.Columns, func(c *view.Column) bool { return c.Title == t.sortedBy })
	if t.shown.Open == nil || i < 0 {
		return
	}
	c, sign := t.shown.Columns[i], map[bool]int{false: 1, true: -1}[t.descending]
	slices.SortStableFunc(t.order, func(a, b int) int {
		switch {
		case c.Texts != nil:
			return sign * cmp.Compare(strings.ToLower(c.Texts[a]), strings.ToLower(c.Texts[b]))
		case math.IsNaN(c.Numbers[a]) || math.IsNaN(c.Numbers[b]):
			return cmp.Compare(c.Numbers[b], c.Numbers[a])
		}
		return sign * cmp.Compare(c.Numbers[a], c.Numbers[b])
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
		return typed.TableCell(t.shown.Columns[first.Column+column], t.order[first.Row+row], t.p.ws.DecimalMark)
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
		return typed.TableCell(t.shown.Columns[column], t.order[row-1], t.p.ws.DecimalMark)
	}))
	t.p.shell.Say("Copied the table, to paste into Excel")
}
