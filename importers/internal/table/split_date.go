package table

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// withJoinedDate returns the table with one more column, if it has no dates but a year, a month and a day in three columns.
func (t *Table) withJoinedDate() *Table {
	part := func(unit life.Unit, low, high float64) *Column {
		return cmp.Or(t.Where(func(c *Column) bool {
			return c.Header.Unit == unit && c.Whole() && c.Within(low, high) && !c.Header.Has(words.Time)
		})...)
	}
	year, month, day := part(life.Year, 1900, 2100), part(life.Month, 1, 12), part(life.Day, 1, 31)
	if year == nil || month == nil || day == nil || slices.ContainsFunc(t.Columns, (*Column).Calendar) {
		return t
	}
	column := t.Cells.Columns()
	changes := []grid.Change{{Row: t.Header, Column: column, Cell: grid.Cell{Text: "Date"}}}
	for i, row := range t.Cells.Scan(t.First, t.End) {
		var parts [3]float64
		for k, c := range []*Column{year, month, day} {
			parts[k], _ = value.RoughNumber(c.In(row).Text)
		}
		if parts[0] > 0 {
			text := fmt.Sprintf("%04.0f-%02.0f-%02.0f", parts[0], parts[1], parts[2])
			changes = append(changes, grid.Change{Row: i, Column: column, Cell: grid.Cell{Text: text}})
		}
	}
	found := t.edited(changes, `A column "Date" was made of `+Labels([]*Column{year, month, day})+".")
	for _, c := range found.Columns {
		if c.Index == year.Index || c.Index == month.Index || c.Index == day.Index {
			c.Header = words.Header{Concepts: words.Other}
		}
	}
	return found
}
