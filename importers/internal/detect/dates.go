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
	if len(all) > 1 {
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

// dropTimesOfDay keeps a "Time" that stands beside a date from passing for an age.
func (d *Draft) dropTimesOfDay() {
	for i, c := range d.Columns {
		dated := i > 0 && d.Columns[i-1].Dates > 0 || i+1 < len(d.Columns) && d.Columns[i+1].Dates > 0
		likeClock := c.LikeClock() && c.Header.Unit == ""
		if likeClock && !d.fixed[c] && dated && d.Is(c, role.Time, role.Start, role.End) {
			d.roles[c] = role.Ignore
			d.Note("%s was taken for the time of day, and not used.", c.Label())
		}
	}
}

// placePlainDates gives a part to the dates whose names say nothing.
func (d *Draft) placePlainDates() {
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
