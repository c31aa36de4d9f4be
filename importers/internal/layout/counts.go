package layout

import (
	"math"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
)

var counts = Spec{detect.Shape{
	Name: "counts", Label: "Numbers failed and suspended by age", Priority: 50,
	Needed: []role.Role{role.FailedCount}, Unnamed: []role.Role{role.Time, role.FailedCount, role.SuspendedCount},
	Optional: []role.Role{role.Time, role.Start, role.End, role.SuspendedCount, role.Tested, role.Entry, role.Mode, role.Group},
	Matches: func(d *detect.Draft) (bool, error) {
		return d.Has(role.FailedCount, role.SuspendedCount) && d.Has(role.Time, role.End) && !d.Has(role.Status), nil
	},
}, withLives(readCounts)}

type countReader struct {
	*lifeReader
	// Beside a number tested, each row is a sample of its own that was inspected once.
	failedCount, suspendedCount, tested *table.Column
}

func readCounts(lives *lifeReader) error {
	l := countReader{lives, lives.One(role.FailedCount), lives.One(role.SuspendedCount), lives.One(role.Tested)}
	err := l.readAges(l.countRow)
	if err == nil && l.suspendedCount == nil && l.tested == nil {
		l.Note("No column counts suspensions, so every unit was read as failed. If others are still running, add them: without them the life comes out far too short.")
	}
	return err
}

// ages reads the age or the interval of a row.
func (l *countReader) ages(index int, row *grid.Row) (start, end float64, f *table.Fault) {
	if l.end == nil {
		return l.Span(l.time, index, l.time.In(row))
	}
	start, end, f = l.bounds(index, row)
	switch {
	case math.IsNaN(start):
		start = 0
	case math.IsNaN(end):
		end = math.Inf(1)
	case f == nil && end < start:
		f = l.end.Fault("is before the start of its interval")
	}
	return start, end, f
}

func (l *countReader) numbers(row *grid.Row) (failed, suspended int, f *table.Fault) {
	failed, f = l.Units(l.failedCount, row)
	if f != nil {
		return 0, 0, f
	}
	if l.tested == nil {
		suspended, f = l.Units(l.suspendedCount, row)
		return failed, suspended, f
	}
	tested, f := l.Quantity(l.tested, row)
	if f == nil && tested < failed {
		f = l.tested.Fault("is less than the number that failed")
	}
	return failed, tested - failed, f
}

func (l *countReader) countRow(index int, row *grid.Row) *table.Fault {
	start, end, f := l.ages(index, row)
	if f != nil {
		return f
	}
	failed, f := l.complete(index, row, start, end)
	suspended := life.Observation{Start: failed.Age(), End: math.Inf(1), Entry: failed.Entry}
	if f == nil {
		failed.Count, suspended.Count, f = l.numbers(row)
	}
	if l.tested != nil {
		failed.Start = 0
	}
	switch {
	case f != nil:
		return f
	case failed.Count > 0 && math.IsInf(end, 1):
		return l.failedCount.Fault("counts failures in an interval that has no end")
	case failed.Count+suspended.Count == 0:
		l.Tally(index, "with no unit failed or suspended was left out")
	case suspended.Count > 0 && suspended.Start > start:
		l.Note("Units suspended within an interval were taken to have run to its end.")
	}
	l.record(index, row, failed)
	l.record(index, row, suspended)
	return nil
}
