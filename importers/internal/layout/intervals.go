package layout

import (
	"math"

	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

var intervals = Spec{detect.Shape{
	Name: "intervals", Label: "Intervals of age", Priority: 40,
	Needed: []role.Role{role.Start, role.End}, Optional: lifeRoles(role.Status),
	Matches: func(d *detect.Draft) (bool, error) { return d.Has(role.End), nil },
}, withLives(func(l *lifeReader) error { return l.readAges(l.intervalRow) })}

// bounds reads the ends of an interval. One that is left open is NaN.
func (l *lifeReader) bounds(index int, row *grid.Row) (start, end float64, f *table.Fault) {
	start, end = math.NaN(), math.NaN()
	if from := l.start.In(row); !table.Missing(from) && from.Text != "-inf" && from.Text != "-Inf" {
		start, f = l.Age(l.start, index, row)
	}
	if to := l.end.In(row); f == nil && !table.Missing(to) && !value.Infinite(to.Text) {
		end, f = l.Age(l.end, index, row)
	}
	if f == nil && math.IsNaN(start) && math.IsNaN(end) {
		f = l.end.Fault(cell.NoAge)
	}
	return start, end, f
}

func (l *lifeReader) intervalRow(index int, row *grid.Row) *table.Fault {
	start, end, f := l.bounds(index, row)
	if f != nil {
		return f
	}
	status, f := l.outcome(index, row)
	switch {
	case f != nil:
		return f
	case status == words.Suspended && end > 0 && end < start:
		return l.end.Fault("is before the start of its interval")
	case status == words.Suspended || status == words.Unknown && math.IsNaN(end):
		if end > 0 || math.IsNaN(start) {
			start = end
		}
		end = math.Inf(1)
	default:
		start, end, f = l.failureBounds(index, status, start, end)
		if f != nil {
			return f
		}
	}
	return l.recordSpan(index, row, start, end)
}

func (l *lifeReader) failureBounds(index int, status words.Status, start, end float64) (from, to float64, f *table.Fault) {
	switch {
	case end < start:
		return 0, 0, l.end.Fault("is before the start of its interval")
	case status == words.LeftCensored && math.IsNaN(end):
		return 0, start, nil
	case status == words.LeftCensored:
		return 0, end, nil
	case math.IsNaN(end) && status == words.IntervalCensored:
		return 0, 0, l.end.Fault("is empty, where the end of an interval is needed")
	case math.IsNaN(end):
		l.Tally(index, "with a failure and no end was read as a failure at its start")
		return start, start, nil
	case math.IsNaN(start) && status == words.Failed:
		l.Tally(index, "with a failure and no start was read as a failure exactly at its end")
		return end, end, nil
	case math.IsNaN(start):
		return 0, end, nil
	}
	return start, end, nil
}
