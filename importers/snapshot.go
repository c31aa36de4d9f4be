package importers

import (
	"cmp"
	"math"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// snapshotReader reads recurrence times, or takes ages from in-service dates.
type snapshotReader struct {
	*lifeReader
	clock           *clock
	began, from, to *column
	types           labels
}

func (r *reader) readSnapshot() error {
	l, err := r.newLifeReader()
	if err != nil {
		return err
	}
	s := snapshotReader{lifeReader: l, began: r.one(RoleInServiceDate), from: r.one(RoleFrom), to: r.one(RoleTo)}
	switch {
	case l.time != nil:
		r.settleUnit()
		if s.began != nil {
			s.began.role = RoleIgnore
		}
	case s.began == nil:
		return r.noAges()
	default:
		if s.clock, err = r.newClock([]*column{s.began}); err != nil {
			return err
		}
		s.clock.noteAsOf()
	}
	return r.walk(s.row)
}

func (s *snapshotReader) readTime(index int, row *grid.Row) (start, end float64, f *fault) {
	if s.clock == nil {
		start, end, f = s.span(s.time, index, s.time.in(row))
		if f == nil && start != end && !math.IsInf(end, 1) {
			f = s.time.fault("is a range, where a single time is needed")
		}
		return start, end, f
	}
	began, has, f := s.clock.read(s.began, index, row)
	if !has {
		return 0, 0, cmp.Or(f, s.dateFault(s.began, s.began.in(row)))
	}
	if began > s.clock.cutoff {
		return 0, 0, s.began.fault("is after the as-of date")
	}
	age := s.clock.between(began, max(began, s.clock.asOf))
	return age, age, nil
}

func (s *snapshotReader) row(index int, row *grid.Row) *fault {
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
	case s.from != nil && missing(s.from.in(row)):
		return s.from.fault("has no type, where that of the item fitted is needed")
	case s.to != nil && missing(s.to.in(row)) && s.statuses == nil:
		s.count(index+1, "with no next type was read as still running")
		running = true
	}
	s.groups.of(s.group.in(row).Text)
	s.data.Recurrences = append(s.data.Recurrences, life.Recurrence{From: s.typeIn(s.from, row), To: s.typeIn(s.to, row), Time: start, Running: running, Count: o.Count})
	return nil
}

func (s *snapshotReader) typeIn(c *column, row *grid.Row) string {
	if missing(c.in(row)) {
		return ""
	}
	i := s.types.of(c.in(row).Text)
	return s.types.names[i]
}
