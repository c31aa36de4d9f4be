package importers

import (
	"fmt"
	"slices"
	"strings"

	"relkit/analysis/life"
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
		return fmt.Errorf("the data have no group %s: %s holds %s", quote(g.given), g.column.label(), listSome(quoted(g.column.codes.written)))
	}
	for _, k := range f.conditions {
		if !k.matched {
			return fmt.Errorf("no row has %s in %s, which holds %s", quote(k.values[0]), k.column.label(), listSome(quoted(k.column.codes.written)))
		}
	}
	return fmt.Errorf("no row meets all %d conditions at once: leave one out", len(f.conditions)+count(f.group != nil))
}

// warnOfSelection warns where rows are chosen, or grouped, by what became of the
// units. In a pair of lists the units at risk come from the sales, whatever returns
// are chosen.
func (r *reader) warnOfSelection(book *Book) {
	const tooShort = "so the life comes out too short and every cost too high"
	if r.data.Shipments != nil || r.data.Layout == LayoutSnapshot {
		return
	}
	if r.filter == nil {
		if c := r.groupColumn(); r.options.By != "" && r.data.groupsLackRunningUnits() {
			r.warn("No group of %s has both failures and running units, %s. If these are failure modes, name the column with --mode-column.", c.label(), tooShort)
		}
		return
	}
	conditions := slices.Clone(r.filter.conditions)
	if r.filter.group != nil {
		conditions = append(conditions, r.filter.group)
	}
	for _, k := range conditions {
		// A column that is filled in for running units too names a part, with lives of its own.
		if c := k.column; c.role == RoleMode && (c.blank > 0 || r.data.Suspensions == 0) {
			r.warn("Keeping the rows of one failure mode leaves out the units that are still running or that failed in another way, %s. "+
				"Use --mode %s instead, which keeps them as suspensions.", tooShort, shellWord(k.given))
			return
		}
	}
	byEvent := slices.ContainsFunc(conditions, func(k *condition) bool { return k.column.role == RoleEvent })
	if k := conditions[0]; r.data.Suspensions == 0 && r.hasRunningUnits(book) {
		r.warn("The rows chosen leave out every unit that is still running, %s. If %s holds the failure modes, use --mode-column %s --mode %s instead.",
			tooShort, k.column.label(), shellWord(k.column.title()), shellWord(k.given))
	} else if byEvent {
		r.warn("Rows are chosen by their event, so lives run on through the installations, replacements and ends that are left out.")
	}
}

// hasRunningUnits reads all rows, to see whether any is a suspension.
func (r *reader) hasRunningUnits(book *Book) bool {
	options := r.data.Resolved
	options.Where, options.SkipBadRows, options.RecordedUntil = nil, true, 0
	all, _ := Read(r.ctx, book, options)
	return all != nil && all.Suspensions > 0
}

// groupsLackRunningUnits reports that units are running, but none in a group with failures.
func (d *Data) groupsLackRunningUnits() bool {
	failed, running := make([]bool, len(d.Groups)), make([]bool, len(d.Groups))
	for i := range d.Records {
		if record := &d.Records[i]; record.Group >= 0 && record.Kind() == life.Suspension {
			running[record.Group] = true
		} else if record.Group >= 0 {
			failed[record.Group] = true
		}
	}
	for i := range failed {
		if failed[i] && running[i] {
			return false
		}
	}
	return d.Suspensions > 0 && slices.Contains(failed, true)
}
