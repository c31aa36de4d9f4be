package importers

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// noColumn, given as a column's name, says that there is no such column.
const noColumn = "none"

// detect gives each column its role, and the table its layout.
func (r *reader) detect() error {
	if len(r.columns) > grid.MaxUsedColumns {
		return grid.ErrTooManyColumns
	}
	if len(r.sample) == 0 {
		return errors.New("there are no rows of data: add a row for each unit, with its age and its status")
	}
	if o := r.options; r.mayBeDecimals() && o.Decimal == "" && o.Time+o.Count+o.Status+string(o.Layout) == "" && o.Roles == nil {
		return &Question{"decimal", "Is a row such as " + strings.ReplaceAll(textOf(r.sample[0]), " ", "") + " one number, or two?",
			[]Choice{{string(DecimalComma), "one, with a decimal comma"}, {string(DecimalPoint), "two"}}}
	}
	if err := r.assignRoles(); err != nil {
		return err
	}
	if r.options.Layout == LayoutNevada || r.options.Layout == "" && r.looksLikeNevada() {
		r.data.Layout = LayoutNevada
		return r.nevadaRoles()
	}
	r.settleCounts()
	r.settleDates()
	r.settleLabels()
	for _, step := range []func() error{r.applyLayout, r.settleAges, r.settleStatus, r.settleCount, r.chooseLayout} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// assignRoles applies the options, and guesses the roles that they leave open.
func (r *reader) assignRoles() error {
	o := r.options
	if o.Roles == nil && o.Layout == "" && o.Time == "" {
		o.Roles = r.exportedRoles()
	}
	for _, c := range r.columns {
		if c.fixed = c.index < len(o.Roles) && o.Roles[c.index] != ""; c.fixed {
			c.role = o.Roles[c.index]
		} else {
			c.role = c.guess()
		}
	}
	for _, given := range o.columnOptions() {
		// The groups of a pair of lists may be named only among the sales.
		if err := r.assign(*given.name, given.role, given.dated); err != nil && (given.role != RoleGroup || !r.mayHaveSales()) {
			return err
		}
	}
	for _, c := range r.where(func(c *column) bool { return c.fixed && c.role != RoleIgnore && c.role != RoleReturns }) {
		for _, other := range r.all(c.role) {
			if other != c && other.fixed {
				return fmt.Errorf("both %s and %s have the role %s: give it to one of them", c.label(), other.label(), quote(c.role.Label()))
			} else if other != c {
				other.role = RoleIgnore
			}
		}
	}
	return nil
}

func (r *reader) assign(name string, role, dated Role) error {
	if name == "" {
		return nil
	}
	c, err := r.column(name)
	if err != nil && words.Key(name) != noColumn {
		return err
	}
	if c != nil && c.calendar() {
		role = dated
	}
	for _, other := range r.all(role) {
		other.role, other.fixed = RoleIgnore, true
	}
	// A column that is grouped by keeps a role that it has already.
	if c != nil && (role != RoleGroup || !slices.Contains([]Role{RoleMode, RoleAsset, RoleInServiceDate, RoleLot, RoleFrom}, c.role)) {
		c.role, c.fixed = role, true
	}
	return nil
}

// recast changes a role that was only guessed.
func (t *table) recast(from, to Role) {
	for _, c := range t.all(from) {
		if !c.fixed {
			c.role = to
		}
	}
}

// keepOnly leaves a role to one of the columns that claim it.
func (t *table) keepOnly(kept *column) {
	for _, c := range t.all(kept.role) {
		if c != kept {
			c.role = RoleIgnore
		}
	}
}

// best returns the columns of the highest rank.
func best(columns []*column, rank func(*column) int) (top []*column) {
	for _, c := range columns {
		if len(top) > 0 && rank(c) > rank(top[0]) {
			top = nil
		}
		if len(top) == 0 || rank(c) == rank(top[0]) {
			top = append(top, c)
		}
	}
	return top
}

// settleLabels keeps one column each for the asset, the mode and the group.
func (r *reader) settleLabels() {
	// An asset that recurs says more than a row's own number.
	if assets := best(r.all(RoleAsset), func(c *column) int { return count(c.distinct() < c.filled) * c.distinct() }); len(assets) > 0 {
		r.keepOnly(assets[0])
	}
	if modes := best(r.all(RoleMode), func(c *column) int { return count(c.header.Has(words.Failure)) }); len(modes) > 0 {
		r.keepOnly(modes[0])
	}
	const mostGroups = 50
	groups := best(r.all(RoleGroup), func(c *column) int {
		return count(c.distinct() > 1 && c.distinct() < c.filled && c.distinct() <= mostGroups)
	})
	if len(groups) > 0 {
		r.keepOnly(groups[0])
		if c := groups[0]; c.distinct() > mostGroups || c.distinct() == c.filled {
			r.recast(RoleGroup, RoleIgnore)
		}
	}
}

// nearest returns the first of the columns to the right of the age, as in
// tables that stand side by side.
func (r *reader) nearest(columns []*column) *column {
	if age := r.one(RoleTime); age != nil && len(columns) > 1 {
		if ages := r.where(func(c *column) bool { return c.name == age.name }); columns[0].index < ages[0].index {
			return columns[min(slices.Index(ages, age), len(columns)-1)]
		}
		for _, c := range columns {
			if c.index > age.index {
				return c
			}
		}
	}
	return columns[0]
}
