// Package table finds where the data lie in a sheet: the header, the body, and a profile of each column. A Table
// knows nothing of layouts, and does not change once it is found.
package table

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// Table is the part of a sheet that holds the data.
type Table struct {
	Sheet *grid.Sheet
	Cells *grid.Grid
	// Header is the index of the row of names, or -1. The body is [First, End).
	Header, First, End int
	Columns            []*Column
	// Sample holds rows of the body: all of them, unless Partial.
	Sample  []*grid.Row
	Partial bool
	// Unbroken is the number of rows at the start of the sample between which none is missing.
	Unbroken int
	// Usual is the number of cells in a typical row.
	Usual int
	// Remarks holds the text above and below the table, which may explain codes.
	Remarks   []string
	skip      []int
	summaries map[string]words.Summary
}

// Find locates the table in a sheet. The header's row counts from 1, and is 0 to have it found or −1 for none.
// Skip lists in order the rows to pass over, also from 1.
func Find(sheet *grid.Sheet, headerRow int, skip []int) *Table {
	t := &Table{Sheet: sheet, Cells: sheet.Grid, End: sheet.Grid.Rows(), skip: skip, summaries: map[string]words.Summary{}}
	for t.End > 0 && t.Cells.Row(t.End-1).Filled() == 0 {
		t.End--
	}
	t.Header = max(headerRow-1, -1)
	if headerRow == 0 {
		t.Header = findHeader(t.headLines(0))
	}
	t.First = t.Header + 1
	above, below := new(grid.Row), new(grid.Row)
	lines := t.headLines(t.First)
	if t.Header >= 0 && len(lines) > 0 && continuesHeader(lines[0], valueLines(lines[1:])) {
		below, t.First = lines[0].row, lines[0].index+1
	}
	if l := newLine(t.Cells, t.Header-1); l.row.Filled() > 1 && len(l.values) == 0 {
		above = l.row
	}
	t.takeSample()
	names := t.Cells.Row(t.Header)
	shift := value.OneIf(t.hasRowNames(names))
	for _, index := range t.Cells.UsedColumns() {
		c := &Column{Index: index, Cell: names.At(index - shift), profile: profileOf(t.Sample, index)}
		if c.Cell.Text == "" {
			c.Cell = above.At(index)
		}
		if t.isTitle(names) {
			c.Cell = grid.Cell{}
		}
		c.Name, c.Hint = c.Cell.Text, below.At(index).Text
		c.Header = meaning(above.At(index).Text, c.Name, c.Hint)
		if c.Name != "" || c.Filled > 0 || t.Partial {
			t.Columns = append(t.Columns, c)
		}
	}
	return t
}

// Skips reports whether the row of an index is to be passed over.
func (t *Table) Skips(index int) bool {
	_, found := slices.BinarySearch(t.skip, index+1)
	return found
}

// isTitle reports whether the header is a single sentence over several columns.
func (t *Table) isTitle(names *grid.Row) bool {
	if names.Filled() != 1 || t.Usual <= 1 {
		return false
	}
	text := TextOf(names)
	return words.ReadHeader(text).Unknown > 0 || strings.Contains(text, " ") && t.Sheet.Delimiter == " "
}

// hasRowNames reports whether the rows start with numbers that the header leaves out, as R writes them.
func (t *Table) hasRowNames(names *grid.Row) bool {
	width := names.Filled()
	for i, row := range t.Sample[:min(len(t.Sample), 100)] {
		if row.At(0).Text != strconv.Itoa(i+1) || row.At(width).Text == "" {
			return false
		}
	}
	oneNameShort := width > 0 && t.Cells.Columns() == width+1 && names.At(width).Text == ""
	return oneNameShort && t.Sheet.Delimiter != "" && len(t.Sample) >= 3
}

func (t *Table) sampleSize() int { return min(max(100_000/max(t.Cells.Columns(), 1), 150), 1000) }

// pickRows returns the first and the last rows, and some spread between them. It finds their usual width.
func (t *Table) pickRows() (indices []int) {
	size := t.sampleSize()
	stride := max((t.End-t.First)/size, 1)
	var widths []int
	for i := t.First; i < t.End; i++ {
		if len(indices) > size && stride > 1 && i < t.End-stride-FootRows {
			i, t.Partial = i+stride-len(indices)%2, true
		}
		row := t.Cells.Row(i)
		if row.Filled() > 0 && !t.Skips(i) && !t.RepeatsHeader(row) {
			if len(indices) > 3*size && i < t.End-FootRows {
				t.Partial = true
				continue
			}
			indices, widths = append(indices, i), append(widths, row.Filled())
		}
	}
	if len(widths) > 0 {
		slices.Sort(widths)
		t.Usual = widths[len(widths)/2]
	}
	return indices
}

// takeSample parts the rows that were picked into data and remarks.
func (t *Table) takeSample() {
	for _, l := range t.headLines(0) {
		if l.index < t.Header {
			t.Remarks = append(t.Remarks, TextOf(l.row))
		}
	}
	for n, i := range t.pickRows() {
		switch row := t.Cells.Row(i); {
		case t.IsSummary(i, row), row.Filled() > 1 && strings.Trim(TextOf(row), "-–—, ") == "":
		case row.Filled() == 1 && WordsOnly(row):
			t.Remarks = append(t.Remarks, TextOf(row))
		default:
			t.Sample = append(t.Sample, row)
			t.Unbroken += value.OneIf(!t.Partial || n <= t.sampleSize())
		}
	}
}

// TextOf joins the cells of a row.
func TextOf(row *grid.Row) string {
	var parts []string
	for _, cell := range row.Cells() {
		parts = append(parts, cell.Text)
	}
	return strings.Join(parts, ", ")
}

// KeyOf returns a text that only rows with the same cells share.
func KeyOf(row *grid.Row) string {
	var key strings.Builder
	for column, cell := range row.Cells() {
		key.WriteString(strconv.Itoa(column) + "\x00" + cell.Text + "\x00")
	}
	return key.String()
}

// WordsOnly reports a row without a number or a date.
func WordsOnly(row *grid.Row) bool {
	for _, cell := range row.Cells() {
		if IsValue(cell) {
			return false
		}
	}
	return true
}

// RepeatsHeader reports a row that is the header again, as at the top of each printed page.
func (t *Table) RepeatsHeader(row *grid.Row) bool {
	names := t.Cells.Row(t.Header)
	for column, cell := range row.Cells() {
		if !strings.EqualFold(names.At(column).Text, cell.Text) {
			return false
		}
	}
	return row.Filled() == names.Filled()
}

// Where returns the columns that pass a test.
func (t *Table) Where(test func(*Column) bool) (found []*Column) {
	for _, c := range t.Columns {
		if test(c) {
			found = append(found, c)
		}
	}
	return found
}

// Column returns the column of a name, a letter or a number.
func (t *Table) Column(name string) (*Column, error) {
	squeezed := func(s string) string { return strings.ReplaceAll(words.Fold(s), " ", "") }
	bare, _, _ := strings.Cut(name, "(")
	for _, matches := range []func(*Column) bool{
		func(c *Column) bool { return c.Name == name },
		func(c *Column) bool { return squeezed(c.Title()) == squeezed(name) },
		func(c *Column) bool {
			return strings.EqualFold(grid.ColumnLetter(c.Index), strings.TrimSpace(name)) || strconv.Itoa(c.Index+1) == name
		},
		func(c *Column) bool {
			own, _, _ := strings.Cut(c.Name, "(")
			return bare == name && squeezed(own) == squeezed(name)
		},
	} {
		if found := t.Where(matches); len(found) > 0 {
			return found[0], nil
		}
	}
	return nil, fmt.Errorf("there is no column %s: the table has %s", prose.Quote(name), Labels(t.Columns))
}

// Namesake returns the column with the header of another table's, or nil.
func (t *Table) Namesake(other *Column) *Column {
	return cmp.Or(t.Where(func(c *Column) bool {
		return other != nil && c.Name != "" && words.Key(c.Name) == words.Key(other.Name)
	})...)
}

// Choices offers columns as the answers to a question.
func (t *Table) Choices(columns []*Column) []schema.Choice {
	choices := make([]schema.Choice, len(columns))
	for i, c := range columns {
		choices[i] = schema.Offer(t.NameOf(c), c.Label()+", which holds "+c.Examples())
	}
	return choices
}

// NameOf returns the header of a column or, if that would not lead to it, its letter.
func (t *Table) NameOf(c *Column) string {
	if found, _ := t.Column(c.Name); c.Name != "" && found == c && words.Key(c.Name) != schema.NoColumn {
		return c.Name
	}
	return grid.ColumnLetter(c.Index)
}

// SetRole returns the setting that gives a column a role.
func (t *Table) SetRole(c *Column, r role.Role) schema.Setting {
	return schema.Setting{Flag: schema.RoleFlag, Value: t.NameOf(c) + "=" + string(r)}
}

// MayBeDecimals reports whether the table is bare pairs of whole numbers, whose
// commas may be decimal marks.
func (t *Table) MayBeDecimals() bool {
	barePairs := t.Sheet.Delimiter == "," && t.Header < 0 && t.Cells.Columns() == 2 && len(t.Columns) == 2
	return barePairs && t.Columns[0].Whole() && t.Columns[1].Whole() && !t.Columns[1].Binary()
}

// Rejoined returns such a sheet with each pair as one number.
func Rejoined(s grid.Sheet) *grid.Sheet {
	var b grid.Builder
	for _, row := range s.Grid.Scan(0, s.Grid.Rows()) {
		b.Add(0, grid.Text, strings.TrimSuffix(row.At(0).Text+","+row.At(1).Text, ","))
		b.EndRow(false)
	}
	s.Grid = b.Grid()
	return &s
}

// ExportedHeader returns the index of the header if the sheet is the data of
// a workbook that relkit wrote, or else -1.
func ExportedHeader(s *grid.Sheet) int {
	for i, row := range s.Grid.Scan(0, 10) {
		if row.At(2).Text == "Status" && row.At(3).Text == "Count" &&
			words.ReadHeader(row.At(0).Text).Has(words.Start) && words.ReadHeader(row.At(1).Text).Has(words.End) {
			return i
		}
	}
	return -1
}
