package ui

import (
	"math"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
)

// gridInput is the state of the mouse and the keyboard over a Grid.
type gridInput struct {
	focused, shift bool
	drag           gridDrag
	// grip is where a scroll bar's handle is held, from its start.
	grip      float32
	lastClick time.Time
	// wheel collects scrolling of less than a row.
	wheel float32
}

type gridDrag int

const (
	dragNothing gridDrag = iota
	dragCells
	dragRows
	dragVertical
	dragHorizontal
)

func (g *Grid) placeAt(at fyne.Position) Place {
	p := Place{Row: g.top + int(math.Floor(float64((at.Y-g.headerHeight())/rowHeight)))}
	if at.X < g.keyWidth() {
		return p
	}
	for x := g.gutterWidth() - g.left; p.Column < len(g.widths) && x+g.widths[p.Column] <= at.X; p.Column++ {
		x += g.widths[p.Column]
	}
	return p
}

// MouseDown implements desktop.Mouseable.
func (g *Grid) MouseDown(e *desktop.MouseEvent) {
	Focus(g)
	g.input.drag = dragNothing
	if g.grabBar(e.Position) || g.pressHeading(e) || g.pressLink(e) {
		return
	}
	at, move := g.placeAt(e.Position), g.Select
	if e.Modifier&fyne.KeyModifierShift != 0 {
		move = g.extendTo
	}
	first, last, selected := g.Selection()
	switch {
	case at.Row >= g.table.Rows:
	case e.Button == desktop.MouseButtonSecondary:
		if !selected || at.Row < first.Row || at.Row > last.Row {
			g.Select(at)
		}
	case e.Position.X < g.gutterWidth():
		g.input.drag = dragRows
		move(Place{Row: at.Row})
		g.selectRange(Place{g.anchor.Row, g.table.Columns}, g.cursor)
	case selected && at == g.cursor && time.Since(g.input.lastClick) < 400*time.Millisecond:
		// As a fyne.DoubleTappable, the grid would get single clicks late.
		g.input.lastClick = time.Time{}
		g.activate()
	default:
		g.input.drag, g.input.lastClick = dragCells, time.Now()
		move(at)
	}
}

// pressHeading reports whether the pointer is on the header.
func (g *Grid) pressHeading(e *desktop.MouseEvent) bool {
	onHeader := e.Position.Y < g.headerHeight()
	if column := g.placeAt(e.Position).Column; onHeader && g.OnHeading != nil && column < g.table.Columns {
		g.OnHeading(column)
	}
	return onHeader
}

// pressLink follows a link, unless a key is held. The rest of its cell selects it.
func (g *Grid) pressLink(e *desktop.MouseEvent) bool {
	at := g.placeAt(e.Position)
	if at != g.inside(at) || g.table.Rows == 0 || e.Button != desktop.MouseButtonPrimary || e.Modifier != 0 {
		return false
	}
	c := g.table.Cell(at.Row, at.Column)
	if !c.Link || e.Position.X > g.columnX(at.Column)+cellPadding+c.Style.Width(c.Text) {
		return false
	}
	g.OnActivate(at)
	return true
}

// grabBar starts to drag a scroll bar, if the pointer is on one.
func (g *Grid) grabBar(at fyne.Position) bool {
	if bar := g.verticalBar(); bar.needed() && at.X >= g.Size().Width-barWidth {
		g.input.drag, g.input.grip = dragVertical, bar.grip(at.Y)
	} else if bar := g.horizontalBar(); bar.needed() && at.Y >= g.Size().Height-barWidth {
		g.input.drag, g.input.grip = dragHorizontal, bar.grip(at.X)
	} else {
		return false
	}
	g.dragTo(at)
	return true
}

func (g *Grid) dragTo(at fyne.Position) {
	switch g.input.drag {
	case dragCells:
		g.extendTo(g.placeAt(at))
	case dragRows:
		g.extendTo(Place{Row: g.placeAt(at).Row})
	case dragVertical:
		g.top = int(math.Round(g.verticalBar().offsetFor(at.Y - g.input.grip)))
		g.Refresh()
	case dragHorizontal:
		g.left = round(float32(g.horizontalBar().offsetFor(at.X - g.input.grip)))
		g.Refresh()
	}
}

// MouseUp implements desktop.Mouseable.
func (g *Grid) MouseUp(*desktop.MouseEvent) {}

// Dragged implements fyne.Draggable.
func (g *Grid) Dragged(e *fyne.DragEvent) { g.dragTo(e.Position) }

// DragEnd implements fyne.Draggable.
func (g *Grid) DragEnd() { g.input.drag = dragNothing }

// TappedSecondary implements fyne.SecondaryTappable.
func (g *Grid) TappedSecondary(e *fyne.PointEvent) { ShowMenu(g, e.Position, 0, g.Menu...) }

// Scrolled implements fyne.Scrollable, which also makes Fyne clip the grid.
func (g *Grid) Scrolled(e *fyne.ScrollEvent) {
	const wheelPerRow = 8
	g.FinishEditing()
	g.input.wheel -= e.Scrolled.DY
	rows := int(g.input.wheel / wheelPerRow)
	g.input.wheel -= float32(rows) * wheelPerRow
	g.top, g.left = g.top+rows, round(g.left-2*e.Scrolled.DX)
	g.Refresh()
}

// FocusGained implements fyne.Focusable.
func (g *Grid) FocusGained() {
	g.input.focused, g.input.shift = true, false
	g.Refresh()
}

// FocusLost implements fyne.Focusable.
func (g *Grid) FocusLost() {
	g.input.focused = false
	g.Refresh()
}

func isShift(key *fyne.KeyEvent) bool {
	return key.Name == desktop.KeyShiftLeft || key.Name == desktop.KeyShiftRight
}

// KeyDown implements desktop.Keyable.
func (g *Grid) KeyDown(key *fyne.KeyEvent) { g.input.shift = g.input.shift || isShift(key) }

// KeyUp implements desktop.Keyable.
func (g *Grid) KeyUp(key *fyne.KeyEvent) { g.input.shift = g.input.shift && !isShift(key) }

// destination returns where a key moves the cursor, if it does.
func (g *Grid) destination(key fyne.KeyName) (Place, bool) {
	step, ok := map[fyne.KeyName]Place{
		fyne.KeyUp: {-1, 0}, fyne.KeyDown: {1, 0}, fyne.KeyLeft: {0, -1}, fyne.KeyRight: {0, 1},
		fyne.KeyPageUp: {-g.pageRows(), 0}, fyne.KeyPageDown: {g.pageRows(), 0},
		fyne.KeyHome: {-g.table.Rows, 0}, fyne.KeyEnd: {g.table.Rows, 0},
	}[key]
	return Place{g.cursor.Row + step.Row, g.cursor.Column + step.Column}, ok
}

// TypedKey implements fyne.Focusable.
func (g *Grid) TypedKey(key *fyne.KeyEvent) {
	next, moves := g.destination(key.Name)
	switch {
	case moves && !g.selected && key.Name != fyne.KeyEnd:
		g.Select(Place{Row: g.top})
	case moves && g.input.shift:
		g.extendTo(next)
	case moves:
		g.Select(next)
	case isEnter(key) || key.Name == fyne.KeyF2:
		g.activate()
	case (key.Name == fyne.KeyDelete || key.Name == fyne.KeyBackspace) && g.OnDelete != nil:
		g.OnDelete()
	default:
		passKey(g, key)
	}
}

// TypedRune implements fyne.Focusable. Typing replaces a cell's content.
func (g *Grid) TypedRune(r rune) { g.edit(string(r)) }

func (g *Grid) activate() {
	if _, _, ok := g.Selection(); !ok {
		return
	}
	if g.OnActivate != nil && !g.editable(g.cursor) {
		g.OnActivate(g.cursor)
		return
	}
	g.edit(g.table.Cell(g.cursor.Row, g.cursor.Column).Text)
}

func (g *Grid) newEditor() *Entry {
	e := NewEntry("")
	e.Hidden, e.capturesTab, e.ActionItem = true, true, nil
	e.OnFocusLost = g.commit
	// Enter after a run of Tabs returns to the column where the run began.
	tabs := 0
	e.OnKey = func(key *fyne.KeyEvent) bool {
		next := g.editing
		switch {
		case key.Name == fyne.KeyEscape:
			e.Hide()
		case key.Name == fyne.KeyTab:
			next.Column++
		case isEnter(key):
			next = Place{next.Row + 1, max(next.Column-tabs, 0)}
		case key.Name == fyne.KeyDown:
			next.Row++
		case key.Name == fyne.KeyUp:
			next.Row--
		default:
			return false
		}
		tabs++
		if key.Name != fyne.KeyTab {
			tabs = 0
		}
		g.commit()
		Focus(g)
		g.Select(next)
		return true
	}
	return e
}

func (g *Grid) edit(text string) {
	if !g.editable(g.cursor) {
		return
	}
	g.Select(g.cursor)
	g.editing = g.cursor
	g.editor.Replace(text)
	g.editor.CursorColumn = len([]rune(text))
	g.editor.Show()
	g.Refresh()
	Focus(g.editor)
}

// FinishEditing accepts what is being typed into a cell, if anything.
func (g *Grid) FinishEditing() {
	if g.editor.Visible() {
		g.commit()
		Focus(g)
	}
}

func (g *Grid) commit() {
	if !g.editor.Visible() {
		return
	}
	g.editor.Hide()
	if c := g.table.Cell(g.editing.Row, g.editing.Column); g.editor.Text != c.Text || c.Default {
		g.OnEdit(g.editing, g.editor.Text)
	}
}
