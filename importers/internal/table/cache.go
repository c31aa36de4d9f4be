package table

import (
	"fmt"

	"relkit/importers/internal/grid"
)

// Cache keeps the tables that have been found, for the many readings of a book that differ only in roles and codes.
// It is not safe for concurrent use.
type Cache map[cacheKey]*Table

type cacheKey struct {
	sheet     *grid.Sheet
	headerRow int
	skip      string
}

// Find is the function Find, once for each sheet and choice of rows. It also completes the cells that people leave implied.
func (c Cache) Find(sheet *grid.Sheet, headerRow int, skip []int) *Table {
	key := cacheKey{sheet, headerRow, fmt.Sprint(skip)}
	if c[key] == nil {
		c[key] = Find(sheet, headerRow, skip).withNamesFilledDown().withJoinedDate()
	}
	return c[key]
}
