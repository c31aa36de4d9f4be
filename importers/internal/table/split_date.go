package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// withJoinedDate returns the table with one more column, if it has no dates but a year, a month and a day in three columns.
// A list of sales needs no day.
func (t *Table) withJoinedDate() *Table {
	part := func(unit life.Unit, low, high float64) *Column {
		return cmp.Or(t.Where(func(c *Column) bool {
			return c.Header.Unit == unit && c.Whole() && c.Within(low, high) && !c.Header.Has(words.Time)
		})...)
	}
	year, month, day := part(life.Year, 1900, 2100), part(life.Month, 1, 12), part(life.Day, 1, 31)
	parts := []*Column{year, month, day}
	if day == nil && slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Header.Has(words.Ship) && c.Header.Unit == "" }) {
		parts = parts[:2]
	}
	if slices.Contains(parts, nil) || slices.ContainsFunc(t.Columns, (*Column).Calendar) {
		return t
	}
	column := t.Cells.Columns()
	changes := []grid.Change{{Row: t.Header, Column: column, Cell: grid.Cell{Text: "Date"}}}
	for i, row := range t.Cells.Scan(t.First, t.End) {
		var numbers [3]float64
		for k, c := range parts {
			numbers[k], _ = value.RoughNumber(c.In(row).Text)
		}
		if numbers[0] > 0 {
			text := fmt.Sprintf("%04.0f-%02.0f-%02.0f", numbers[0], numbers[1], numbers[2])
			if day == nil {
				text = strings.TrimSuffix(text, "-00")
			}
			changes = append(changes, grid.Change{Row: i, Column: column, Cell: grid.Cell{Text: text}})
		}
	}
	found := t.edited(changes, `A column "Date" was made of `+Labels(parts)+".")
	for _, c := range found.Columns {
		if slices.ContainsFunc(parts, func(part *Column) bool { return part.Index == c.Index }) {
			c.Header = words.Header{Concepts: words.Other}
		}
	}
	return found
}
