package ui

import (
	"iter"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
)

// draw makes canvas objects for the cells in sight, and for no others.
func (g *Grid) draw() {
	g.objects, g.texts.used, g.rectangles.used = g.objects[:0], 0, 0
	g.drawCells()
	g.drawSelection(g.table.Columns - 1)
	g.drawHeader()
	g.drawKeys()
	g.drawGutter()
	if g.editor.Visible() && g.editing.Column < len(g.widths) {
		place(g.editor, g.columnX(g.editing.Column)-1, g.rowY(g.editing.Row)-3, g.widths[g.editing.Column]+2, ControlHeight)
	}
	g.drawWholeText()
	g.objects = append(g.objects, g.editor)
	size := g.Size()
	if bar := g.verticalBar(); bar.needed() {
		g.block(Surface, size.Width-10, g.headerHeight(), 10, size.Height)
		g.rectangle(theme.ColorNameScrollBar, "", 3, size.Width-8, bar.handleAt(), 6, bar.handleLength())
	}
	if bar := g.horizontalBar(); bar.needed() {
		g.block(Surface, 0, size.Height-10, size.Width, 10)
		g.rectangle(theme.ColorNameScrollBar, "", 3, bar.handleAt(), size.Height-8, bar.handleLength(), 6)
	}
}

// drawWholeText shows, beside the one selected cell, a text that is cut in it.
func (g *Grid) drawWholeText() {
	const longest = 600
	at, last, ok := g.Selection()
	inSight := at.Row >= g.top && at.Row < g.endRow()
	if !ok || at != last || g.editor.Visible() || !inSight {
		return
	}
	c := g.table.Cell(at.Row, at.Column)
	if c.Style.cut(c.Text, g.widths[at.Column]-2*cellPadding) == c.Text {
		return
	}
	runes := []rune(c.Text)
	card := Card(0, Paragraph(string(runes[:min(len(runes), longest)]), Body)).Pad(6, cellPadding).Fill(AccentWash)
	width := min(card.MinSize().Width, 420, g.bodyWidth()-barWidth)
	height, y := card.heightFor(width), g.rowY(at.Row+1)+2
	if y+height > g.Size().Height-barWidth {
		y = max(g.rowY(at.Row)-height-2, 0)
	}
	place(card, max(min(g.columnX(at.Column), g.Size().Width-barWidth-width), 0), y, width, height)
	g.objects = append(g.objects, card)
}

func (g *Grid) rectangle(fill, outline Colour, radius, x, y, width, height float32) {
	r := g.rectangles.next()
	paintRectangle(r, fill, outline, radius)
	place(r, x, y, width, height)
	g.objects = append(g.objects, r)
}

func (g *Grid) block(fill Colour, x, y, width, height float32) {
	g.rectangle(fill, "", 0, x, y, width, height)
}

func (g *Grid) cell(c Cell, x, y, width, height float32) {
	if c.Fill != "" {
		g.block(c.Fill, x, y, width, height)
	}
	if c.Text == "" {
		return
	}
	t := g.texts.next()
	width -= 2 * cellPadding
	c.Style.set(t, c.Style.cut(c.Text, width), x+cellPadding, y, width, height)
	g.objects = append(g.objects, t)
	if c.Struck {
		g.block(c.Style.Colour, t.Position().X, y+height/2, t.Size().Width, 1)
	}
}

func (g *Grid) rowY(row int) float32 { return g.headerHeight() + float32(row-g.top)*rowHeight }
func (g *Grid) endRow() int          { return min(g.top+g.pageRows()+2, g.table.Rows) }

func (g *Grid) columnX(column int) float32 {
	if column == 0 && g.table.Keyed {
		return 0
	}
	return g.gutterWidth() + g.offset(column) - g.left
}

// columnsInSight yields each column that scrolls, with its left edge.
func (g *Grid) columnsInSight() iter.Seq2[int, float32] {
	return func(yield func(int, float32) bool) {
		x := g.gutterWidth() - g.left
		for column, width := range g.widths {
			inSight := x+width > g.gutterWidth()+g.keyWidth()
			if x >= g.Size().Width || inSight && !yield(column, x) {
				return
			}
			x += width
		}
	}
}

// drawKeys covers what has scrolled under the first column.
func (g *Grid) drawKeys() {
	width := g.keyWidth()
	if width == 0 {
		return
	}
	g.block(Surface, 0, g.headerHeight(), width, g.Size().Height)
	for row := g.top; row < g.endRow(); row++ {
		g.cell(g.table.Cell(row, 0), 0, g.rowY(row), width, rowHeight)
		g.block(Line, 0, g.rowY(row+1)-1, width, 1)
	}
	if first, _, _ := g.Selection(); first.Column == 0 {
		g.drawSelection(0)
	}
	g.block(Ground, 0, 0, width, g.headerHeight()-1)
	g.drawHeading(0, 0)
	g.block(Line, width-1, 0, 1, g.rowY(g.endRow()))
}

func (g *Grid) drawHeading(column int, x float32) {
	const lineHeight = 15
	heading := g.table.Heading(column)
	lines, _ := g.headingLines(heading)
	for i, line := range lines {
		heading.Text = line
		g.cell(heading, x, g.headerHeight()-7-float32(len(lines)-i)*lineHeight, g.widths[column], lineHeight)
	}
}

func (g *Grid) drawCells() {
	right := g.Size().Width
	if g.table.Numbered {
		right = min(right, g.columnX(len(g.widths)))
	}
	for column, x := range g.columnsInSight() {
		for row := g.top; row < g.endRow(); row++ {
			g.cell(g.table.Cell(row, column), x, g.rowY(row), g.widths[column], rowHeight)
		}
		if g.table.Numbered {
			g.block(Line, x+g.widths[column]-1, 0, 1, g.rowY(g.endRow()))
		}
	}
	for row := g.top; row < g.endRow() && !g.WholeRows; row++ {
		g.block(Line, 0, g.rowY(row+1)-1, right, 1)
	}
}

// drawSelection draws it up to a column.
func (g *Grid) drawSelection(until int) {
	first, last, ok := g.Selection()
	last.Column = min(last.Column, until)
	if !ok || last.Row < g.top || first.Row >= g.endRow() {
		return
	}
	x, y := g.columnX(first.Column), g.rowY(max(first.Row, g.top))
	width, height := g.columnX(last.Column)+g.widths[last.Column]-x, g.rowY(min(last.Row+1, g.endRow()))-y
	var outline Colour
	if g.input.focused {
		outline = Accent
	}
	g.rectangle(theme.ColorNameSelection, outline, 0, x, y, width, height)
}

func (g *Grid) drawHeader() {
	height := g.headerHeight()
	g.block(Ground, 0, 0, g.Size().Width, height)
	g.block(Line, 0, height-1, g.Size().Width, 1)
	for column, x := range g.columnsInSight() {
		if g.table.Control == nil {
			g.drawHeading(column, x)
			continue
		}
		g.cell(g.table.Heading(column), x, 0, g.widths[column], 22)
		control := g.table.Control(column)
		if dark, seen := g.drawnDark[control]; !seen || dark != isDark() {
			g.drawnDark[control] = isDark()
			refreshAll(control)
		}
		place(control, x+4, 22, g.widths[column]-8, ControlHeight)
		g.objects = append(g.objects, control)
	}
}

func (g *Grid) drawGutter() {
	width := g.gutterWidth()
	if width == 0 {
		return
	}
	g.block(Ground, 0, 0, width, max(g.rowY(g.endRow()), g.headerHeight()))
	g.block(Line, width-1, 0, 1, g.rowY(g.endRow()))
	style := Style{Size: 11, Colour: Faint, Align: fyne.TextAlignTrailing}
	for row := g.top; row < g.endRow(); row++ {
		g.cell(Cell{Text: strconv.Itoa(row + 1), Style: style}, -cellPadding, g.rowY(row), width+cellPadding+3, rowHeight)
	}
}

// scrollBar has its track in pixels, and the rest in the content's own unit.
type scrollBar struct {
	start, track         float32
	shown, total, offset float64
}

func (b scrollBar) needed() bool          { return b.total > b.shown+0.5 }
func (b scrollBar) handleLength() float32 { return max(b.track*float32(b.shown/b.total), 28) }

func (b scrollBar) handleAt() float32 {
	return b.start + (b.track-b.handleLength())*float32(b.offset/(b.total-b.shown))
}

// offsetFor is the inverse of handleAt.
func (b scrollBar) offsetFor(handleAt float32) float64 {
	return float64((handleAt-b.start)/max(b.track-b.handleLength(), 1)) * (b.total - b.shown)
}

// grip returns where a pointer holds the handle: by its middle, if it has missed.
func (b scrollBar) grip(pointer float32) float32 {
	if grip := pointer - b.handleAt(); grip >= 0 && grip <= b.handleLength() {
		return grip
	}
	return b.handleLength() / 2
}

func (g *Grid) verticalBar() scrollBar {
	start := g.headerHeight() + 2
	return scrollBar{start, g.Size().Height - start - 4, float64(g.pageRows()), float64(g.table.Rows), float64(g.top)}
}

func (g *Grid) horizontalBar() scrollBar {
	return scrollBar{g.gutterWidth() + 2, g.bodyWidth() - 8, float64(g.bodyWidth()), float64(g.offset(len(g.widths))), float64(g.left)}
}
