package layout

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// filter keeps the rows that meet the conditions of Options.Where, and that belong
// to the chosen group.
type filter struct {
	conditions []*Condition
	// group is nil unless one is chosen.
	group  *Condition
	reason string
	kept   int
	// mayKeepNone is for returns: units that were sold need not have come back.
	mayKeepNone bool
	// leftOut sees each row that is not kept.
	leftOut func(*grid.Row)
}

// Condition keeps the rows in which a column holds one of some values.
type Condition struct {
	Column *table.Column
	// Given is the first value as it was written, and keys holds the keys of all.
	Given   string
	keys    []string
	matched bool
}

func (r *reading) setFilter() (err error) {
	if r.Options.Group != "" && r.group == nil && !r.Has(role.GroupAges) {
		return fmt.Errorf("the data have no group column, so %s cannot be chosen: name the column that holds it", prose.Quote(r.Options.Group))
	}
	r.filter, err = r.newFilter(r.Options.Where, r.group, func(*grid.Row) {})
	if r.filter != nil {
		r.Chosen = r.filter.all()
	}
	return err
}

// newFilter returns nil if every row is kept.
func (r *reading) newFilter(conditions []schema.Condition, group *table.Column, leftOut func(*grid.Row)) (*filter, error) {
	f := &filter{leftOut: leftOut}
	if r.Options.Group != "" && group != nil {
		f.group = &Condition{Column: group, keys: []string{filterKey(r.Options.Group)}, Given: r.Options.Group}
	} else if len(conditions) == 0 {
		return nil, nil
	}
	var terms []string
	for _, where := range conditions {
		c, err := r.Column(where.Column)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(f.conditions, func(k *Condition) bool { return k.Column == c })
		if i < 0 {
			i, f.conditions = len(f.conditions), append(f.conditions, &Condition{Column: c, Given: where.Value})
		}
		f.conditions[i].keys = append(f.conditions[i].keys, filterKey(where.Value))
		terms = append(terms, prose.Shorten(c.Title())+" = "+prose.Shorten(where.Value))
	}
	f.reason = "was left out by the condition " + strings.Join(terms, ", ")
	return f, nil
}

// filterKey makes 1.0 equal to 1, but keeps part numbers such as 007 and 1E3 apart.
func filterKey(text string) string {
	key := words.Key(text)
	if whole, fraction, _ := strings.Cut(key, "."); fraction != "" && strings.Trim(fraction, "0") == "" && len(fraction) < 3 {
		return whole
	}
	return key
}

// all returns the conditions with that of the group.
func (f *filter) all() []*Condition {
	if f.group == nil {
		return f.conditions
	}
	return append(slices.Clip(f.conditions), f.group)
}

// holds is true of a nil condition.
func (k *Condition) holds(row *grid.Row) bool { return k == nil || k.matches(k.Column.In(row).Text) }

func (k *Condition) matches(text string) bool {
	if k == nil {
		return true
	}
	matches := slices.Contains(k.keys, filterKey(text))
	k.matched = k.matched || matches
	return matches
}

// filtersOut counts the rows that fail a condition, but not those of other groups.
func (r *reading) filtersOut(index int, row *grid.Row) bool {
	f, meets := r.filter, true
	for _, k := range f.conditions {
		meets = k.holds(row) && meets
	}
	if !meets {
		r.Tally(index, f.reason)
	}
	if f.group.holds(row) && meets {
		f.kept++
		return false
	}
	f.leftOut(row)
	return true
}

func (f *filter) check() error {
	if f == nil || f.kept > 0 || f.mayKeepNone {
		return nil
	}
	if g := f.group; g != nil && !g.matched {
		return fmt.Errorf("the data have no group %s: %s holds %s", prose.Quote(g.Given), g.Column.Label(),
			cmp.Or(prose.ListSome(prose.Quoted(g.Column.Codes.Written)), "nothing"))
	}
	for _, k := range f.conditions {
		if !k.matched {
			return fmt.Errorf("no row has %s in %s, which holds %s", prose.Quote(k.keys[0]), k.Column.Label(),
				prose.ListSome(prose.Quoted(k.Column.Codes.Written)))
		}
	}
	return fmt.Errorf("no row meets all %d conditions at once: leave one out", len(f.all()))
}
