package table

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
	"relkit/internal/base/prose"
)

// Join returns the table's sheet with the rows of another table below its own, each column under its like. A meaning, if
// not empty, is that of all those rows.
func (t *Table) Join(sheet *grid.Sheet, other *Table, meaning string) (*grid.Sheet, error) {
	added := grid.Added{Name: other.Sheet.Name, First: sheet.Grid.Rows(), Source: other.First, Meaning: meaning,
		Columns: slices.Repeat([]int{-1}, t.Cells.Columns())}
	partners := t.partnersIn(other)
	for c, partner := range partners {
		added.Columns[c.Index] = partner.Index
	}
	if len(partners) == 0 {
		return nil, fmt.Errorf("%s cannot be added, since none of its columns (%s) is like one of %s: give them the same headers",
			prose.Quote(added.Name), Labels(other.Columns), Labels(t.Columns))
	}
	var b grid.Builder
	for i, row := range other.Cells.Scan(other.First, other.End) {
		for column, source := range added.Columns {
			if cell := row.At(source); !other.RepeatsHeader(row) && !other.IsSummary(i, row) {
				b.Add(column, cell.Kind, cell.Text)
			}
		}
		b.EndRow(row.Hidden)
	}
	joint := *sheet
	joint.Grid, joint.Added = grid.Stack(sheet.Grid, b.Grid()), append(slices.Clip(sheet.Added), added)
	joint.Notes = append(slices.Clip(sheet.Notes), t.describeJoin(other, partners))
	if joint.Grid.Rows() > grid.MaxRows {
		return nil, grid.ErrTooManyRows
	}
	return &joint, nil
}

func (t *Table) describeJoin(other *Table, partners map[*Column]*Column) string {
	note := "The rows of " + prose.Quote(other.Sheet.Name) + " were added"
	for _, c := range t.Columns {
		if partner := partners[c]; partner != nil && words.Key(partner.Name) != words.Key(c.Name) {
			note += ", with " + partner.Label() + " under " + c.Label()
		}
	}
	taken := slices.Collect(maps.Values(partners))
	if rest := other.Where(func(c *Column) bool { return !slices.Contains(taken, c) }); rest != nil {
		note += ", and without " + Labels(rest)
	}
	return note + "."
}

// partnersIn pairs columns by their headers, and then those that are left by their cells, where only one pairing is possible.
func (t *Table) partnersIn(other *Table) map[*Column]*Column {
	partners, taken := map[*Column]*Column{}, map[*Column]bool{}
	for _, alike := range []func(a, b *Column) bool{
		func(a, b *Column) bool { return words.Key(a.Title()) == words.Key(b.Title()) },
		sharesLabels,
		func(a, b *Column) bool { return a.Calendar() && b.Calendar() && startsService(a) && startsService(b) },
		// Of the dates of a job, the first is that of its event.
		func(a, b *Column) bool {
			return a == t.firstDateOfEvent() && b == cmp.Or(other.firstDateOfEvent(), b) && b.Calendar()
		},
		func(a, b *Column) bool { return a.holdsAges() && b.holdsAges() && a.Header.Unit == b.Header.Unit },
	} {
		for _, c := range t.Columns {
			found := other.Where(func(b *Column) bool { return !taken[b] && alike(c, b) })
			if partners[c] != nil || len(found) != 1 {
				continue
			}
			if rivals := t.Where(func(a *Column) bool { return partners[a] == nil && alike(a, found[0]) }); len(rivals) == 1 {
				partners[c], taken[found[0]] = found[0], true
			}
		}
	}
	return partners
}

func startsService(c *Column) bool { return c.Header.Has(words.Install | words.Ship) }

func (t *Table) firstDateOfEvent() *Column {
	return cmp.Or(t.Where(func(c *Column) bool { return c.Calendar() && !startsService(c) && !words.Says(c.Name, words.Paperwork) })...)
}

func sharesLabels(a, b *Column) bool {
	shared := numeric.Sum(b.Codes.Keys, func(key string) int { return value.OneIf(a.Codes.Counts[key] > 0) })
	labels := !a.Calendar() && (!a.Numeric() || a.Header.Has(words.Asset) && b.Header.Has(words.Asset))
	return labels && shared > 0 && 2*shared >= min(a.Distinct(), b.Distinct())
}

func (c *Column) holdsAges() bool {
	return c.Numeric() && !c.Header.Has(words.Other) && (c.Header.Has(words.Time) || c.Header.Unit != "")
}
