package importers

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// filter keeps the rows that meet the conditions of Options.Where, and that belong
// to the chosen group.
type filter struct {
	conditions []*condition
	// group is nil unless one is chosen.
	group  *condition
	reason string
	kept   int
	// mayKeepNone is for returns: units that were sold need not have come back.
	mayKeepNone bool
	// leftOut, if not nil, sees each row that is not kept.
	leftOut func(*grid.Row)
}

type condition struct {
	column *column
	// values are keys, and given the first as it was written.
	values  []string
	given   string
	matched bool
}

// setFilter leaves a pair of lists to the ledger, which filters both.
func (r *reader) setFilter() (err error) {
	switch group := r.groupColumn(); {
	case r.data.Layout == LayoutSales:
	case r.onlyGroup != "" && group == nil:
		err = fmt.Errorf("the data have no group column, so %s cannot be chosen: name the column that holds it", quote(r.onlyGroup))
	default:
		r.filter, err = r.newFilter(r.options.Where, group)
	}
	return err
}

// newFilter returns nil if every row is kept.
func (r *reader) newFilter(conditions []Condition, group *column) (*filter, error) {
	f := &filter{}
	if r.onlyGroup != "" && group != nil {
		f.group = &condition{column: group, values: []string{filterKey(r.onlyGroup)}, given: r.onlyGroup}
	} else if len(conditions) == 0 {
		return nil, nil
	}
	var wording []string
	for _, where := range conditions {
		c, err := r.column(where.Column)
		if err != nil {
			return nil, err
		}
		i := slices.IndexFunc(f.conditions, func(k *condition) bool { return k.column == c })
		if i < 0 {
			i, f.conditions = len(f.conditions), append(f.conditions, &condition{column: c, given: where.Value})
		}
		f.conditions[i].values = append(f.conditions[i].values, filterKey(where.Value))
		wording = append(wording, shorten(c.title())+" = "+shorten(where.Value))
	}
	f.reason = "was left out by the condition " + strings.Join(wording, ", ")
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
func (f *filter) all() []*condition {
	if f.group == nil {
		return f.conditions
	}
	return append(slices.Clip(f.conditions), f.group)
}

// holds is true of a nil condition.
func (k *condition) holds(row *grid.Row) bool {
	if k == nil {
		return true
	}
	matches := slices.Contains(k.values, filterKey(k.column.in(row).Text))
	k.matched = k.matched || matches
	return matches
}

// filtersOut counts the rows that fail a condition, but not those of other groups.
func (r *reader) filtersOut(index int, row *grid.Row) bool {
	f, meets := r.filter, true
	for _, k := range f.conditions {
		meets = k.holds(row) && meets
	}
	if !meets {
		r.count(index+1, f.reason)
	}
	if f.group.holds(row) && meets {
		f.kept++
		return false
	}
	if f.leftOut != nil {
		f.leftOut(row)
	}
	return true
}

func (f *filter) check() error {
	if f == nil || f.kept > 0 || f.mayKeepNone {
		return nil
	}
	if g := f.group; g != nil && !g.matched {
		return fmt.Errorf("the data have no group %s: %s holds %s", quote(g.given), g.column.label(), cmp.Or(listSome(quoted(g.column.codes.written)), "nothing"))
	}
	for _, k := range f.conditions {
		if !k.matched {
			return fmt.Errorf("no row has %s in %s, which holds %s", quote(k.values[0]), k.column.label(), listSome(quoted(k.column.codes.written)))
		}
	}
	return fmt.Errorf("no row meets all %d conditions at once: leave one out", len(f.all()))
}
