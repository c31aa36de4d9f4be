package grid

import "slices"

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
