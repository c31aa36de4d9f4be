package ui

// measure sizes a column from its control and from rows at both ends. Of a
// very wide sheet, only the first columns are measured.
func (g *Grid) measure(column int) float32 {
	const sampled, measuredColumns = 20, 40
	var width, limit float32 = 32, 300
	if g.table.Control != nil {
		limit = 180
	}
	if g.table.Numbered {
		width = 100
	}
	if g.table.Control != nil && column < measuredColumns {
		width = max(width, g.table.Control(column).MinSize().Width-cellPadding)
	}
	longest := Cell{Style: Body}
	for i := 0; i < min(2*sampled, g.table.Rows) && column < measuredColumns; i++ {
		row := i
		if i >= sampled {
			row = g.table.Rows - 1 - (i - sampled)
		}
		if cell := g.table.Cell(row, column); len(cell.Text) > len(longest.Text) {
			longest = cell
		}
	}
	// Another text of as many characters may be a little wider.
	return ceil(max(width, min(longest.Style.Width(longest.Style.cut(longest.Text, limit))+8, limit))) + 2*cellPadding
}

// headingLines returns a heading whole, or folded where that is narrowest.
func (g *Grid) headingLines(heading Cell) (lines []string, width float32) {
	lines, width = []string{heading.Text}, heading.Style.Width(heading.Text)
	for i, r := range heading.Text {
		if r != ' ' || !g.folded {
			continue
		}
		above, below := heading.Text[:i], heading.Text[i+1:]
		if w := max(heading.Style.Width(above), heading.Style.Width(below)); w < width {
			lines, width = []string{above, below}, w
		}
	}
	return lines, width
}

// fitHeadings widens the columns of a table without controls to hold their
// headings, and returns the width to spare.
func (g *Grid) fitHeadings() float32 {
	g.widths = append(g.widths[:0], g.wanted...)
	for i := 0; i < len(g.widths) && g.table.Control == nil; i++ {
		_, width := g.headingLines(g.table.Heading(i))
		g.widths[i] = max(g.widths[i], ceil(width)+2*cellPadding)
	}
	return g.bodyWidth() - g.offset(len(g.widths))
}

// fitColumns spreads a table without row numbers over the whole width.
func (g *Grid) fitColumns() {
	for i := len(g.wanted); i < g.table.Columns; i++ {
		g.wanted = append(g.wanted, g.measure(i))
	}
	g.folded = false
	tooWide := g.fitHeadings() < 0
	g.folded = tooWide && !g.table.Numbered && !g.WholeRows
	spare := g.fitHeadings()
	switch {
	case len(g.widths) == 0 || g.table.Numbered:
	case g.WholeRows:
		g.widths[0] = max(g.widths[0]+spare, 100)
	case spare > 0:
		for i := range g.widths {
			g.widths[i] += float32(int(spare) / len(g.widths))
		}
	}
	g.top = max(min(g.top, g.table.Rows-g.pageRows()), 0)
	g.left = max(min(g.left, g.offset(len(g.widths))-g.bodyWidth()), 0)
}
