package detect

import (
	"cmp"
	"fmt"
	"slices"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

// The layouts that questions offer as answers.
const (
	offerTimes       = "times"
	offerTimeStatus  = "time-status"
	offerProgressive = "progressive"
	offerIntervals   = "intervals"
	offerDates       = "dates"
	offerEventLog    = "event-log"
)

// match returns the rule that tries the layouts of one kind of row, unless a layout has matched already.
func match(kind RowKind) rule {
	return func(d *Draft) error {
		for _, s := range d.shapes {
			if s.Row != kind || d.Shape.Name != "" {
				continue
			}
			fits, err := d.fits(s)
			if err != nil {
				return err
			}
			if fits {
				d.Shape = s
			}
		}
		if d.Shape.Row == kind && d.Shape.Settle != nil {
			return d.Shape.Settle(d)
		}
		return nil
	}
}

// fits follows the options, if they name a layout. Among the layouts of units the columns decide even then.
func (d *Draft) fits(s *Shape) (bool, error) {
	switch {
	case s.Row == Claim && d.mayHaveSales():
		return true, nil
	case s.Row == Unit || d.Options.Layout == "":
		return s.Matches(d)
	}
	return s == d.asked, nil
}

// matchUnits finds a layout even where it asks about the status, for the preview.
func (d *Draft) matchUnits() error {
	if d.Shape.Name != "" {
		return nil
	}
	return cmp.Or(d.findHiddenStatus(), match(Unit)(d))
}

// applyLayout bends the guesses to a layout that the options name.
func (d *Draft) applyLayout() error {
	s := d.asked
	if s.Adapt != nil {
		s.Adapt(d)
	}
	// A log picks its columns among all the guesses, once it is matched.
	if s.Name == "" || s.Row == Event {
		return nil
	}
	d.spareAllBut(slices.Concat(s.Needed, s.Optional, []role.Role{role.Ignore, role.Asset})...)
	if s.Unnamed != nil && !d.Has(s.Needed...) {
		return d.fill(s.Unnamed)
	}
	return d.fill(s.Needed)
}

// AdaptToOneAge is the Adapt of a layout with one age in a row.
func (d *Draft) AdaptToOneAge() {
	d.Recast(role.FailureAge, role.Time)
	if !d.Has(role.Time) {
		d.Recast(role.End, role.Time)
	}
	for _, c := range d.guessed(role.Start) {
		if !c.Header.Has(words.Meter) && !d.Has(role.Entry) {
			d.roles[c] = role.Entry
		}
	}
}

// AdaptToDates reads two numbers as readings of a meter, where there are no dates.
func (d *Draft) AdaptToDates() {
	if d.Has(role.InServiceDate) {
		return
	}
	for _, c := range d.guessed(role.Time, role.Start, role.End, role.SuspensionAge) {
		if r := dateRole(c); !d.Has(r) {
			d.roles[c] = r
		}
	}
	if !d.Has(role.EndDate) {
		d.Recast(role.EventDate, role.EndDate)
	}
}

// AdaptToGroupColumns takes each column of numbers for the ages of a group, unless the options name some.
func (d *Draft) AdaptToGroupColumns() {
	if !d.Has(role.GroupAges) {
		d.give(role.GroupAges, d.Where(func(c *table.Column) bool { return !d.fixed[c] && c.Numeric() && !c.Serial() }))
	}
}

// fill gives the roles that are still missing to spare columns, from left to right.
func (d *Draft) fill(needed []role.Role) error {
	for _, r := range needed {
		if d.Has(r) || r == role.Time && len(needed) == 1 {
			continue
		}
		spare := d.Where(func(c *table.Column) bool { return d.roles[c] == "" && c.Numeric() && r != role.InServiceDate })
		if len(spare) > 1 && spare[0].Serial() && len(spare) > len(needed) {
			spare = spare[1:]
		}
		if len(spare) > 0 {
			d.roles[spare[0]] = r
		} else if !d.asked.OneIsEnough || !d.Has(needed...) {
			return fmt.Errorf("the layout %s needs a column for %s, and there is none among %s", prose.Quote(d.asked.Label), prose.Quote(r.Label()),
				table.Labels(d.Columns))
		}
	}
	return nil
}

// keepLayoutRoles ignores the columns that the layout does not use.
func (d *Draft) keepLayoutRoles() error {
	if d.Shape.needs(role.InServiceDate) && !d.Has(role.InServiceDate) {
		return d.NoAges()
	}
	// Beside an age, a date can only serve as the status.
	if d.Shape.needs(role.Time) && d.DatedStatus() == nil {
		d.Drop(role.FailureDate, role.EndDate)
	}
	d.give(role.Ignore, d.allBut(slices.Concat(d.Shape.Needed, d.Shape.Optional)...))
	return nil
}
