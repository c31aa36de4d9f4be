package layout

import (
	"cmp"
	"math"

	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

var dates = Spec{detect.Shape{
	Name: "dates", Label: "In-service and failure dates", Priority: 30, AgesUpToAsOf: true,
	Needed:   []role.Role{role.InServiceDate},
	Optional: []role.Role{role.FailureDate, role.EndDate, role.Status, role.Count, role.Mode, role.Group},
	Matches:  func(d *detect.Draft) (bool, error) { return !d.Has(role.Time), nil },
	Adapt:    (*detect.Draft).AdaptToDates,
}, withLives(readDates)}

// meters is read as dates are, with the readings of a host's meter in their place.
var meters = Spec{detect.Shape{
	Name: "meters", Label: "Meter when fitted and when removed", Priority: 70,
	Needed:   []role.Role{role.MeterOn, role.MeterOff},
	Optional: []role.Role{role.SuspensionAge, role.Status, role.Count, role.Mode, role.Group},
	Matches:  func(d *detect.Draft) (bool, error) { return d.Has(role.MeterOn) && d.Has(role.MeterOff), nil },
}, withLives(readDates)}

// dateReader reads a row of in-service, failure and end dates.
type dateReader struct {
	*lifeReader
	clock                 *clock
	began, failed, ceased *table.Column
	// running says that a unit has needed the as-of date.
	running bool
}

func readDates(l *lifeReader) error {
	l.Store.Reserve(l.End - l.First)
	l.blankModeRuns = !l.Has(role.FailureDate)
	d := dateReader{lifeReader: l, failed: l.One(role.FailureDate)}
	d.began, d.ceased = cmp.Or(l.All(role.InServiceDate, role.MeterOn)...), cmp.Or(l.All(role.EndDate, role.MeterOff)...)
	// Beside the host's present reading, a removal is a failure.
	if now := l.One(role.SuspensionAge); now != nil {
		d.failed, d.ceased = d.ceased, now
	}
	var err error
	if d.clock, err = l.newClock(l.All(role.InServiceDate, role.FailureDate, role.EndDate, role.MeterOn, role.MeterOff)); err != nil {
		return err
	}
	if err := l.walk(d.row); err != nil {
		return err
	}
	if d.failed == nil && d.ceased != nil && l.statuses == nil {
		l.Note("There is no status, so each entry under %s was read as a failure.", d.ceased.Label())
	}
	if d.running {
		d.clock.noteAsOf()
	} else if !l.ShowsSuspensions() && l.statuses == nil && d.ceased == nil {
		l.Note("Every row is a failure. If other units are still running, add them, or a sales list: without them the life comes out far too short.")
	}
	return nil
}

// last returns where a unit's life ends, whether by failure, and the column that says so.
func (d *dateReader) last(index int, row *grid.Row) (t float64, failed bool, source *table.Column, f *table.Fault) {
	status, f := d.outcome(index, row)
	// The failure date speaks for a status that is left blank.
	if f != nil && (d.failed == nil || f.Column.In(row).Text != "") {
		return 0, false, nil, f
	}
	for _, c := range [...]*table.Column{d.failed, d.ceased} {
		t, has, f := d.clock.read(c, index, row)
		if has || f != nil {
			failed := status != words.Suspended && (status != words.Unknown || c == d.failed || d.failed == nil)
			return t, failed, c, f
		}
	}
	source, f = cmp.Or(d.failed, d.ceased, d.began), nil
	switch {
	case status != words.Unknown && status != words.Suspended:
		f = source.Fault("has no date, but the status is a failure")
	case d.clock.meter:
		f = source.Fault("is empty, where the last reading of the meter is needed")
	}
	return 0, false, nil, f
}

func (d *dateReader) row(index int, row *grid.Row) *table.Fault {
	k := d.clock
	began, has, f := k.read(d.began, index, row)
	if !has {
		return cmp.Or(f, d.DateFault(d.began, d.began.In(row)))
	}
	last, failed, source, f := d.last(index, row)
	switch {
	case f != nil:
		return f
	case source != nil && last < began:
		return source.Fault("is before the unit went into service")
	case began > k.cutoff:
		d.Tally(index, "was left out for going into service after the as-of date")
		return nil
	case source != nil && last > k.cutoff:
		d.Tally(index, "ending after the as-of date was read as still running on it")
		fallthrough
	case source == nil:
		last, failed, d.running = max(k.asOf, began), false, true
	}
	age, end := k.between(began, last), math.Inf(1)
	if failed {
		end = age
	}
	return d.recordSpan(index, row, age, end)
}
