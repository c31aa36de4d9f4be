package ui

import (
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"

	"relkit/internal/base/numeric"
)

// Cell is one cell of a Grid.
type Cell struct {
	Text  string
	Style Style
	Fill  Colour
	// Struck draws a line through the text.
	Struck bool
	// In a Keyed table, a click on a Link activates it, and only what is Editable is edited.
	Link, Editable bool
	// Default marks a text that stands in for a value, which typing that same text then sets.
	Default bool
}

// Table is the content of a Grid.
type Table struct {
	Rows, Columns int
	Cell          func(row, column int) Cell
	// Heading gives the text above a column.
	Heading func(column int) Cell
	// Control, if not nil, gives a widget to set under a column's heading.
	Control func(column int) fyne.CanvasObject
	// Numbered rows have their numbers, from 1, at the left.
	Numbered bool
	// Keyed rows are named by their first column, which stays in sight.
	Keyed bool
}

// Place is the position of a cell.
type Place struct{ Row, Column int }

// Grid shows a table of any length, with a spreadsheet's selection and keys.
//
// Fyne's own table scrolls by pixels in a float32, which misses rows beyond
// 20,000 or so. This one scrolls by whole rows.
type Grid struct {
	base
	fyne.ShortcutHandler
	// OnEdit, if not nil, makes the cells editable.
	OnEdit func(at Place, text string)
	// OnActivate is called on Enter or a double click, on a cell that cannot be edited.
	OnActivate func(Place)
	// OnHeading, if not nil, is called on a click on a column's heading.
	OnHeading func(column int)
	OnSelect  func()
	OnDelete  func()
	// Menu holds the items of the context menu.
	Menu []*fyne.MenuItem
	// WholeRows makes the selection one whole row.
	WholeRows bool

	table Table
	// wanted holds the widths that suit the content, and widths those in use.
	wanted, widths []float32
	// folded means that headings take two lines, to save width.
	folded         bool
	top            int
	left           float32
	anchor, cursor Place
	selected       bool
	input          gridInput
	editor         *Entry
	editing        Place

	drawn fyne.Size
	// drawnDark holds the theme in which each control was last in sight.
	drawnDark  map[fyne.CanvasObject]bool
	objects    []fyne.CanvasObject
	texts      pool[canvas.Text]
	rectangles pool[canvas.Rectangle]
}

const (
	rowHeight   = 26
	cellPadding = 10
	barWidth    = 12
)

// pool hands out reusable canvas objects.
type pool[T any] struct {
	items []*T
	used  int
}

func (p *pool[T]) next() *T {
	if p.used == len(p.items) {
		p.items = append(p.items, new(T))
	}
	p.used++
	return p.items[p.used-1]
}

// NewGrid returns an empty grid.
func NewGrid() *Grid {
	g := &Grid{drawnDark: map[fyne.CanvasObject]bool{}}
	g.editor = g.newEditor()
	g.OnShortcut(&fyne.ShortcutSelectAll{}, func() { g.selectRange(Place{g.table.Rows, g.table.Columns}, Place{}) })
	g.extend(g)
	return g
}

// OnShortcut sets what a shortcut does while the grid has the keyboard.
func (g *Grid) OnShortcut(s fyne.Shortcut, action func()) {
	g.AddShortcut(s, func(fyne.Shortcut) { action() })
}

// Set changes the content, and keeps the position as far as it can.
func (g *Grid) Set(t Table) {
	g.table = t
	g.wanted = nil
	g.anchor, g.cursor = g.inside(g.anchor), g.inside(g.cursor)
	if g.editing != g.inside(g.editing) {
		g.editor.Hide()
	}
	g.Refresh()
}

// Rewind scrolls to the start and clears the selection.
func (g *Grid) Rewind() {
	g.editor.Hide()
	g.top, g.left, g.anchor, g.cursor, g.selected = 0, 0, Place{}, Place{}, false
	g.Refresh()
}

// Selection returns the first and last cells selected, if any are.
func (g *Grid) Selection() (first, last Place, ok bool) {
	first = Place{min(g.anchor.Row, g.cursor.Row), min(g.anchor.Column, g.cursor.Column)}
	last = Place{max(g.anchor.Row, g.cursor.Row), max(g.anchor.Column, g.cursor.Column)}
	if g.WholeRows {
		first, last = Place{g.cursor.Row, 0}, Place{g.cursor.Row, g.table.Columns - 1}
	}
	return first, last, g.selected && g.table.Rows > 0 && g.table.Columns > 0
}

// Suggest scrolls a row near the top, unless the user has selected a cell.
func (g *Grid) Suggest(row int) {
	if !g.selected {
		g.top = max(row-4, 0)
		g.Refresh()
	}
}

// Select moves the cursor to a cell, and scrolls to it.
func (g *Grid) Select(at Place) {
	g.selected = false
	g.extendTo(at)
}

// extendTo moves the cursor, and leaves the selection's other corner where it is.
func (g *Grid) extendTo(at Place) {
	at = g.inside(at)
	g.top = min(max(g.top, at.Row-g.pageRows()+1), at.Row)
	if !g.WholeRows && at.Column < len(g.widths) {
		start := g.offset(at.Column)
		g.left = min(max(g.left, start+g.widths[at.Column]-g.bodyWidth()), max(start-g.keyWidth(), 0))
	}
	if !g.selected {
		g.anchor = at
	}
	g.selectRange(g.anchor, at)
}

func (g *Grid) selectRange(anchor, cursor Place) {
	g.anchor, g.cursor, g.selected = g.inside(anchor), cursor, true
	g.Refresh()
	if g.OnSelect != nil {
		g.OnSelect()
	}
}

func (g *Grid) inside(at Place) Place {
	return Place{max(min(at.Row, g.table.Rows-1), 0), max(min(at.Column, g.table.Columns-1), 0)}
}

func (g *Grid) headerHeight() float32 {
	if g.table.Control != nil {
		return 22 + ControlHeight + 6
	}
	if g.folded {
		return 44
	}
	return 30
}

func (g *Grid) gutterWidth() float32 {
	if !g.table.Numbered {
		return 0
	}
	return float32(max(len(strconv.Itoa(g.table.Rows)), 3))*8 + 14
}

// keyWidth is that of the column that does not scroll, if there is one.
func (g *Grid) keyWidth() float32 {
	if !g.table.Keyed || len(g.widths) == 0 {
		return 0
	}
	return g.widths[0]
}

func (g *Grid) editable(at Place) bool {
	return g.OnEdit != nil && g.table.Rows > 0 && (!g.table.Keyed || g.table.Cell(at.Row, at.Column).Editable)
}

func (g *Grid) bodyWidth() float32 { return g.Size().Width - g.gutterWidth() - barWidth }

// pageRows returns how many whole rows can be seen.
func (g *Grid) pageRows() int {
	return max(int((g.Size().Height-g.headerHeight()-barWidth)/rowHeight), 1)
}

// offset returns the distance of a column from the first.
func (g *Grid) offset(column int) float32 { return numeric.Total(g.widths[:column]) }

func (g *Grid) parts() []fyne.CanvasObject { return g.objects }
func (g *Grid) natural() fyne.Size         { return fyne.NewSize(100, 100) }
func (g *Grid) paint()                     { g.drawn = fyne.Size{} }

func (g *Grid) arrange(size fyne.Size) {
	if size != g.drawn && !size.IsZero() {
		g.drawn = size
		g.fitColumns()
		g.draw()
	}
}
