package layout

import (
	"strings"
	"unicode"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// opening returns the first cell of a row and its column. It is blank if the
// row holds a status, and so is a unit or changes the meaning of other rows.
func (r *reading) opening(row *grid.Row) (first grid.Cell, home *table.Column) {
	for _, c := range r.Columns {
		cell := c.In(row)
		if first.Text == "" {
			first, home = cell, c
		}
		if status := words.ReadStatus(cell.Text); status != words.Unknown && status != words.Missing && r.Role(c) != role.Ignore {
			return grid.Cell{}, nil
		}
	}
	return first, home
}

// isFootnote reports whether a row below a gap near the end starts with a
// label unlike any in its column, as "Printed, 2025-01-31" does under serial numbers.
func (r *reading) isFootnote(index int, row *grid.Row) bool {
	if index < r.End-table.FootRows {
		return false
	}
	gap := false
	for _, above := range r.Cells.Scan(max(r.End-table.FootRows, r.First+1), index) {
		gap = gap || above.Filled() == 0
	}
	first, home := r.opening(row)
	if !gap || table.Missing(first) || table.IsValue(first) || home.Resembles(first) {
		return false
	}
	if strings.HasSuffix(first.Text, ":") || row.Filled() < r.Usual {
		return true
	}
	return !strings.ContainsFunc(first.Text, unicode.IsDigit) && (home.Numeric() || home.Calendar() || home.Patterned())
}

// isNote reports whether a row that cannot be read is a rule, a heading or a
// note, rather than a unit with a bad cell.
func (r *reading) isNote(index int, row *grid.Row) bool {
	first, home := r.opening(row)
	sentence := len(strings.Fields(first.Text)) > 2
	switch {
	case isMarkupLine(row, first.Text):
		return true
	case table.Missing(first), table.IsValue(first) && !sentence, home.Resembles(first):
		return false
	case row.Filled() > 1:
		return row.Filled() != r.Usual && r.OnlyWordsFrom(index)
	case r.Usual == 1:
		return strings.Contains(first.Text, " ") && r.OnlyWordsFrom(index+1)
	}
	return (sentence || !r.namesUnits(home)) && !r.headsList(index, first.Text)
}

// headsList reports a heading such as "Suspensions", which changes the meaning of the values below it.
func (r *reading) headsList(index int, text string) bool {
	h := words.ReadHeader(text)
	return h.Has(words.Failure|words.Suspension) && h.Unknown <= 1 && !r.OnlyWordsFrom(index+1)
}

// isMarkupLine reports a rule, a comment or the fence of a block of code.
func isMarkupLine(row *grid.Row, first string) bool {
	return strings.Trim(table.TextOf(row), "-–—=_*~`+|:, ") == "" || strings.HasPrefix(first, "```") || strings.HasPrefix(first, "# ")
}

// namesUnits reports a column in which a name with no age may be a unit that still runs, since no status would say so.
func (r *reading) namesUnits(c *table.Column) bool {
	return r.Role(c) == role.Ignore && !c.Numeric() && !c.Patterned() && !r.Has(role.Status)
}

// unlabelledTotal returns the index of a last row that holds the sum of the
// ages, or of the shipments, and no label or status; or -1.
func (r *reading) unlabelledTotal() int {
	last := r.End - 1
	for last > r.First && last > r.End-table.FootRows && table.WordsOnly(r.Cells.Row(last)) {
		last--
	}
	row := r.Cells.Row(last)
	apart := row.Filled() < r.Usual || r.Cells.Row(last-1).Filled() == 0 || r.Has(role.Lot) && r.One(role.Lot).In(row).Text == ""
	for _, c := range r.All(role.Time, role.FailureAge, role.Shipped) {
		// Among few small numbers, one may be the sum of the others by chance.
		total, ok := value.RoughNumber(c.In(row).Text)
		beyondChance := apart && c.Numbers > 3-value.OneIf(r.Role(c) == role.Shipped) || c.Numbers > 8 && total >= 100
		if ok && total >= c.High && beyondChance && r.Sums(c, last) {
			return last
		}
	}
	return -1
}
