package detect

import (
	"cmp"
	"slices"

	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// settleStartDate keeps the one date from which ages count.
func (d *Draft) settleStartDate() {
	all := d.All(role.InServiceDate)
	if len(all) == 0 {
		return
	}
	// Of the dates of making, shipping and sale, the last is nearest to service.
	named := best(all, func(c *table.Column) int {
		return 2*value.OneIf(c.Header.Has(words.Install)) + value.OneIf(c.Header.Has(words.Start))
	})
	start := slices.MaxFunc(named, d.compareDates)
	d.keepOnly(role.InServiceDate, start)
	if len(all) > 1 && d.asked.Row != Claim { // Of two lists, the join says from which date ages count.
		d.Note("Ages count from %s, of the dates %s.", start.Label(), table.Labels(all))
	}
	// Beside a numbered period of shipment, "Return month" is a period too.
	numbered := start.Numeric() && start.Header.Has(words.Ship)
	for _, c := range d.guessed(role.Time, role.FailedCount) {
		if numbered && c.NumbersPeriods() && c.Header.Has(words.Return|words.Failure) {
			d.roles[c] = role.FailureDate
		}
	}
}

// settleFailureDate keeps the earliest of the dates that are most clearly named as a failure's.
func (d *Draft) settleFailureDate() {
	if failures := best(d.All(role.FailureDate), namesFailure); len(failures) > 0 {
		d.keepOnly(role.FailureDate, slices.MinFunc(failures, d.compareDates))
	}
}

// dropTimesOfDay keeps a "Time" beside a date from passing for an age, and so a start or an end anywhere among dates.
func (d *Draft) dropTimesOfDay() {
	dated := func(c *table.Column) bool { return c.Dates > 0 }
	for i, c := range d.Columns {
		beside := c.Header.Unit == "" && d.roles[c] == role.Time && slices.ContainsFunc(d.Columns[max(i-1, 0):min(i+2, len(d.Columns))], dated)
		ofJob := d.Is(c, role.Start, role.End) && slices.ContainsFunc(d.Columns, dated)
		if (beside || ofJob) && !d.fixed[c] && d.LikeClock(c) {
			d.roles[c] = role.Ignore
			d.Note("%s was taken for the time of day, and not used.", c.Label())
		}
	}
}

// placePlainDates gives a part to the dates whose names say nothing.
func (d *Draft) placePlainDates() {
	d.give(role.Ignore, slices.DeleteFunc(d.guessed(role.EventDate), func(c *table.Column) bool { return !d.repeatsMonth(c) }))
	plain := d.All(role.EventDate)
	slices.SortStableFunc(plain, d.compareDates)
	ended := d.hasLastDate()
	switch {
	case len(plain) == 0 || d.fixed[plain[0]] || d.Has(role.Time) || d.logsEvents():
	case d.Has(role.InServiceDate) && !ended:
		d.roles[plain[0]] = role.EndDate
	case !d.Has(role.InServiceDate) && ended:
		d.roles[plain[0]] = role.InServiceDate
	case len(plain) == 2 && !ended:
		d.roles[plain[0]], d.roles[plain[1]] = role.InServiceDate, role.EndDate
	}
}

// repeatsMonth reports a column that only names the month, or the day of the week, of another's dates.
func (d *Draft) repeatsMonth(c *table.Column) bool {
	return slices.ContainsFunc(d.Columns, func(other *table.Column) bool {
		if other == c || other.Dates == 0 {
			return false
		}
		within := d.Days(other).Minus(d.Days(c)).Share(func(days float64) bool { return days >= 0 && days < 31 })
		return d.Days(c).Known() == 0 || within >= 0.9 && recurs(c) && d.Gaps(nil, c).Share(underMonth) == 0
	})
}

func underMonth(days float64) bool { return days < 28 }

func (d *Draft) hasLastDate() bool { return d.Has(role.FailureDate, role.EndDate) }

// compareDates orders two columns by which more often has the later date in a row.
func (d *Draft) compareDates(a, b *table.Column) (later int) {
	for _, row := range d.Sample {
		for _, order := range []value.Order{value.DayFirst, value.MonthFirst} {
			x, okX := value.ReadStamp(a.In(row), order)
			y, okY := value.ReadStamp(b.In(row), order)
			if okX && okY {
				later += cmp.Compare(x.Seconds, y.Seconds)
			}
		}
	}
	return later
}
