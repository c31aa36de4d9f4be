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
	// Added lists in order the tables whose rows follow the sheet's own.
	Added []Added
	// Turned says that the rows are the columns of the file.
	Turned bool
}

// Merge is a cell that spans the rows from Top to Bottom, in its first column.
type Merge struct {
	Top, Bottom, Column int
}

// mostMergedCells bounds the work that overlapping merges can cause.
const mostMergedCells = 2_000_000

// FillMerges repeats each merged cell in the rows that it spans, as a reader
// of the sheet would, and notes it. A row stays as it is if it has no cell of
// its own, or only words beside several merged cells, one of them a value: it
// is then the second line of one record.
func (s *Sheet) FillMerges(merges []Merge) {
	byRow := map[int][]Change{}
	work := 0
	for _, m := range merges {
		cell := s.Grid.Row(m.Top).At(m.Column)
		if cell.Text == "" {
			continue
		}
		for i, row := range s.Grid.Scan(m.Top+1, m.Bottom+1) {
			work++
			if work > mostMergedCells {
				break
			}
			if row.Filled() > 0 && row.At(m.Column).Text == "" {
				byRow[i] = append(byRow[i], Change{i, m.Column, cell})
			}
		}
	}
	var changes []Change
	for i, filled := range byRow {
		if len(filled) == 1 || !continuesRecord(s.Grid.Row(i), filled) {
			changes = append(changes, filled...)
		}
	}
	if len(changes) > 0 {
		s.Grid = s.Grid.With(changes)
		s.Notes = append(s.Notes, "A merged cell applies to each row that it spans.")
	}
}

func continuesRecord(row *Row, merged []Change) bool {
	isValue := func(c Cell) bool { return c.Kind != Text || c.Text[0]-'0' <= 9 }
	for _, cell := range row.Cells() {
		if isValue(cell) {
			return false
		}
	}
	return slices.ContainsFunc(merged, func(change Change) bool { return isValue(change.Cell) })
}
