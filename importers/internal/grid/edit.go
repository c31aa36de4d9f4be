package grid

import (
	"cmp"
	"slices"
)

// Change gives a cell new content.
type Change struct {
	Row, Column int
	Cell        Cell
}

// rewrite passes each row of the blocks that hold the sorted rows through
// emit, and shares all other blocks.
func (g *Grid) rewrite(rows []int, emit func(b *Builder, i int, r *Row)) *Grid {
	var b Builder
	for index, block := range g.blocks {
		first, end := g.starts[index], g.starts[index+1]
		if at, _ := slices.BinarySearch(rows, first); at < len(rows) && rows[at] < end {
			for i, r := range g.Scan(first, end) {
				emit(&b, i, r)
			}
			b.closeBlock()
		} else {
			b.blocks = append(b.blocks, block)
		}
	}
	return b.Grid()
}

func (g *Grid) paddedTo(rows int) *Grid {
	var b Builder
	b.PadTo(rows - g.Rows())
	return Stack(g, b.Grid())
}

// With returns the grid with the changes made, grown if need be. Of two
// changes to one cell the later counts; those outside the limits are ignored.
func (g *Grid) With(changes []Change) *Grid {
	changes = slices.DeleteFunc(slices.Clone(changes), func(c Change) bool {
		return c.Row < 0 || c.Row >= MaxRows || c.Column < 0 || c.Column >= MaxColumns
	})
	if len(changes) == 0 {
		return g
	}
	slices.SortStableFunc(changes, byPlace)
	rows := make([]int, len(changes))
	for i, c := range changes {
		rows[i] = c.Row
	}
	var cells []Change
	return g.paddedTo(rows[len(rows)-1]+1).rewrite(rows, func(b *Builder, i int, r *Row) {
		cells = cells[:0]
		for column, cell := range r.Cells() {
			cells = append(cells, Change{i, column, cell})
		}
		for ; len(changes) > 0 && changes[0].Row == i; changes = changes[1:] {
			cells = append(cells, changes[0])
		}
		slices.SortStableFunc(cells, byPlace)
		for j, c := range cells {
			if j == len(cells)-1 || cells[j+1].Column != c.Column {
				b.Add(c.Column, c.Cell.Kind, c.Cell.Text)
			}
		}
		b.EndRow(r.Hidden)
	})
}

func byPlace(a, b Change) int { return cmp.Or(a.Row-b.Row, a.Column-b.Column) }

// WithRowsInserted returns the grid with n blank rows before the given one.
func (g *Grid) WithRowsInserted(row, n int) *Grid {
	row = min(max(row, 0), g.Rows())
	n = max(min(n, MaxRows-g.Rows()), 0)
	if row == g.Rows() {
		return g.paddedTo(row + n)
	}
	return g.rewrite([]int{row}, func(b *Builder, i int, r *Row) {
		if i == row {
			b.PadTo(b.Rows() + n)
		}
		b.copyRow(r)
	})
}

// WithoutRows returns the grid without the given rows.
func (g *Grid) WithoutRows(rows []int) *Grid {
	rows = slices.Sorted(slices.Values(rows))
	return g.rewrite(rows, func(b *Builder, i int, r *Row) {
		if _, found := slices.BinarySearch(rows, i); !found {
			b.copyRow(r)
		}
	})
}

// WithRowsHidden returns the grid with the given rows marked as hidden.
func (g *Grid) WithRowsHidden(rows []int) *Grid {
	rows = slices.Sorted(slices.Values(rows))
	return g.rewrite(rows, func(b *Builder, i int, r *Row) {
		_, r.Hidden = slices.BinarySearch(rows, i)
		b.copyRow(r)
	})
}

// Sheet is a grid as a file holds it.
type Sheet struct {
	Name string
	Grid *Grid
	// Delimiter separated the cells, if they come from a text file.
	Delimiter string
	Hidden    bool
	// Notes tell the user what was done to obtain the cells.
	Notes []string
}
