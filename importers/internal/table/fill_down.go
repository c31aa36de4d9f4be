package table

import (
	"cmp"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
)

// withNamesFilledDown returns the table with an asset's name in every row, if a log has it only at the top of each block,
// or has ditto marks below it.
func (t *Table) withNamesFilledDown() *Table {
	c := cmp.Or(t.Where(t.headsBlocks)...)
	date := cmp.Or(t.Where(func(c *Column) bool { return c.Calendar() && c.Blank == 0 })...)
	if c == nil || date == nil {
		return t
	}
	var changes []grid.Change
	var name grid.Cell
	for i, row := range t.Cells.Scan(t.First, t.End) {
		if cell := c.In(row); !isDitto(cell.Text) {
			name = cell
		} else if IsValue(date.In(row)) {
			changes = append(changes, grid.Change{Row: i, Column: c.Index, Cell: name})
		}
	}
	return t.edited(changes, "A row with no name under "+c.Label()+" was taken to be of the one above.")
}

func isDitto(text string) bool {
	return text == "" || slices.Contains([]string{`"`, "''", "〃", "ditto", "idem"}, text)
}

// headsBlocks reports a leading column of names that each stand once, over mostly blank rows.
func (t *Table) headsBlocks(c *Column) bool {
	named := words.Says(c.Name, words.Machine) || c.Index == t.Columns[0].Index && c.Header.Concepts&^words.Asset == 0 && !c.Numeric()
	if !named || c.Calendar() || len(t.Sample) < 6 || isDitto(c.In(t.Sample[0]).Text) {
		return false
	}
	dittos := numeric.Sum(t.Sample, func(row *grid.Row) int { return value.OneIf(isDitto(c.In(row).Text)) })
	names := len(t.Sample) - dittos
	return names > 1 && dittos >= names && c.Distinct() >= names
}

// edited returns the table of the sheet with some cells changed, and a note that says so.
func (t *Table) edited(changes []grid.Change, note string) *Table {
	sheet := *t.Sheet
	sheet.Grid, sheet.Notes = t.Cells.With(changes), append(slices.Clip(sheet.Notes), note)
	return Find(&sheet, cmp.Or(t.Header+1, -1), t.skip)
}
