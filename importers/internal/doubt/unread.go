package doubt

import (
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/internal/base/prose"
)

// The checks of what a file holds besides the table that was read.

// sideBySide finds a table that is continued in further columns under the same headers.
func (r *Reading) sideBySide() *finding {
	age := r.One(role.Time)
	if age == nil || age.Name == "" || !slices.ContainsFunc(r.Columns, func(c *table.Column) bool { return c != age && c.Name == age.Name }) {
		return nil
	}
	return &finding{keep: "read only that one",
		text: "Several columns are headed " + age.Label() + ", and only column " + grid.ColumnLetter(age.Index) + " was read. If the table goes on in the others, move their rows below it."}
}

func (r *Reading) otherSheets() *finding {
	unread := slices.Concat(r.Others, r.Registers)
	if len(unread) == 0 {
		return nil
	}
	f := &finding{text: "Only the sheet " + prose.Quote(r.Sheet.Name) + " was read, and " + prose.Quote(unread[0].Sheet.Name) +
		" may hold life data too.",
		keep: "read only " + prose.Quote(r.Sheet.Name), rivals: r.OfferToAdd(), needsRival: true}
	for _, other := range first(r.Others, 4) {
		f.rivals = append(f.rivals, other.OfferSheet())
	}
	return f
}
