package layout

import (
	"cmp"
	"math"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

var snapshot = Spec{detect.Shape{
	Name: "snapshot", Label: "Fleet snapshot", Row: detect.Recurrence, AgesUpToAsOf: true,
	Optional: []role.Role{role.Time, role.InServiceDate, role.From, role.To, role.Status, role.Count, role.Group},
	Matches: func(d *detect.Draft) (bool, error) {
		return d.Has(role.From) && d.Has(role.To) && d.Has(role.Time), nil
	},
	Adapt: func(d *detect.Draft) {
		if d.Has(role.Time, role.FailureAge) {
			d.Recast(role.Start, role.From)
			d.Recast(role.End, role.To)
		}
		d.AdaptToOneAge()
	},
	Complete: func(d *detect.Draft) error {
		if d.Has(role.Time) {
			d.Drop(role.InServiceDate)
		}
		return nil
	},
}, withLives(readSnapshot)}

// snapshotReader reads recurrence times, or takes ages from in-service dates.
type snapshotReader struct {
	*lifeReader
	clock           *clock
	began, from, to *table.Column
	types           cell.Labels
}

func readSnapshot(l *lifeReader) (err error) {
	s := snapshotReader{lifeReader: l, began: l.One(role.InServiceDate), from: l.One(role.From), to: l.One(role.To)}
	switch {
	case l.time != nil:
		l.SettleUnit()
	case s.began == nil:
		return l.NoAges()
	default:
		if s.clock, err = l.newClock([]*table.Column{s.began}); err != nil {
			return err
		}
		s.clock.noteAsOf()
	}
	return l.walk(s.row)
}

func (s *snapshotReader) readTime(index int, row *grid.Row) (start, end float64, f *table.Fault) {
	if s.clock == nil {
		start, end, f = s.Span(s.time, index, s.time.In(row))
		if f == nil && start != end && !math.IsInf(end, 1) {
			f = s.time.Fault("is a range, where a single time is needed")
		}
		return start, end, f
	}
	began, has, f := s.clock.read(s.began, index, row)
	if !has {
		return 0, 0, cmp.Or(f, s.DateFault(s.began, s.began.In(row)))
	}
	if began > s.clock.cutoff {
		return 0, 0, s.began.Fault("is after the as-of date")
	}
	age := s.clock.between(began, max(began, s.clock.asOf))
	return age, age, nil
}

func (s *snapshotReader) row(index int, row *grid.Row) *table.Fault {
	start, end, f := s.readTime(index, row)
	if f != nil {
		return f
	}
	status, f := s.outcome(index, row)
	if f != nil {
		return f
	}
	o, f := s.complete(index, row, start, end)
	running := status == words.Suspended || math.IsInf(end, 1)
	switch {
	case f != nil || o.Count == 0:
		return f
	case s.from != nil && table.Missing(s.from.In(row)):
		return s.from.Fault("has no type, where that of the item fitted is needed")
	case s.to != nil && table.Missing(s.to.In(row)) && s.statuses == nil:
		s.Tally(index, "with no next type was read as still running")
		running = true
	}
	s.Groups.Of(s.group.In(row).Text)
	s.Recurrences = append(s.Recurrences,
		life.Recurrence{From: s.typeIn(s.from, row), To: s.typeIn(s.to, row), Time: start, Running: running, Count: o.Count})
	return nil
}

func (s *snapshotReader) typeIn(c *table.Column, row *grid.Row) string {
	if table.Missing(c.In(row)) {
		return ""
	}
	i := s.types.Of(c.In(row).Text)
	return s.types.Names[i]
}
