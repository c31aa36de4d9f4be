package grid

import "slices"

// Added is a table whose rows have been put below those of a sheet.
type Added struct {
	Name string
	// First is the row of the joint sheet at which it starts, and Source that same row in the table itself.
	First, Source int
	// Columns holds, for each column of the joint sheet, that of the table, or -1.
	Columns []int
	// Meaning, if not empty, is that of every row.
	Meaning string
}

// AddedAt returns the table that a row came from, or nil for one of the sheet's own.
func (s *Sheet) AddedAt(row int) *Added {
	for i := range slices.Backward(s.Added) {
		if row >= s.Added[i].First {
			return &s.Added[i]
		}
	}
	return nil
}

// Origin returns where the file has a cell. The column is -1 if its table has no such column.
func (s *Sheet) Origin(row, column int) (sheet string, _, _ int) {
	switch a := s.AddedAt(row); {
	case a != nil && column < len(a.Columns):
		return a.Name, row - a.First + a.Source, a.Columns[column]
	case s.Turned:
		return s.Name, column, row
	}
	return s.Name, row, column
}

// Turn returns the sheet with its columns as rows. It reports false if that would have too many columns.
func (s Sheet) Turn() (*Sheet, bool) {
	if s.Grid.Rows() > MaxUsedColumns {
		return nil, false
	}
	var b Builder
	for column := range s.Grid.Columns() {
		for i, row := range s.Grid.Scan(0, s.Grid.Rows()) {
			cell := row.At(column)
			b.Add(i, cell.Kind, cell.Text)
		}
		b.EndRow(false)
	}
	s.Grid, s.Turned = b.Grid(), !s.Turned
	return &s, true
}

// Head returns the sheet cut off after a number of rows.
func (s Sheet) Head(rows int) *Sheet {
	var b Builder
	for _, row := range s.Grid.Scan(0, rows) {
		b.copyRow(row)
	}
	s.Grid = b.Grid()
	return &s
}
