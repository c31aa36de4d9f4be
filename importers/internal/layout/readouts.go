package layout

import (
	"cmp"
	"fmt"

	"relkit/analysis/life"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
)

var readouts = Spec{detect.Shape{
	Name: "readouts", Label: "Readouts of a test", Row: detect.Tally, Priority: 10,
	Needed:   []role.Role{role.Time},
	Optional: []role.Role{role.FailedCount, role.FailedSoFar, role.AtRisk, role.StillRunning, role.Tested, role.Group},
	Matches:  (*detect.Draft).LooksLikeReadouts, Settle: (*detect.Draft).SettleReadouts,
}, readReadouts}

// readout is the state of one group's test after a row.
type readout struct {
	index          int
	age            float64
	failed, living int
}

type readoutReader struct {
	*reading
	time, failed, soFar, atRisk, running, tested *table.Column
	// last holds the latest readout of each group, and first that of the rows with none.
	last []*readout
}

func readReadouts(r *reading) error {
	l := readoutReader{reading: r, time: r.One(role.Time), failed: r.One(role.FailedCount), soFar: r.One(role.FailedSoFar),
		atRisk: r.One(role.AtRisk), running: r.One(role.StillRunning), tested: r.One(role.Tested)}
	r.SettleUnit()
	if err := r.walk(l.row); err != nil {
		return err
	}
	for _, last := range l.last {
		if last != nil {
			r.record(last.index, r.Cells.Row(last.index), life.Suspended(last.age, last.living))
		}
	}
	if !r.Options.ExactAges {
		r.Note("The failures of a row were read as having come since the row before, and the units left at the end as suspended.")
	}
	return nil
}

// counts reads the failures of a row, and the units that it shows to be running after them.
func (l *readoutReader) counts(row *grid.Row, before *readout) (failed, living int, f *table.Fault) {
	stock := cmp.Or(l.atRisk, l.running, l.tested)
	failed, f = l.Units(cmp.Or(l.failed, l.soFar), row)
	if f == nil && stock != nil {
		living, f = l.Quantity(stock, row)
	}
	switch {
	case l.soFar != nil && l.failed == nil:
		failed -= before.failed
	case l.failed == nil:
		failed = max(before.living-living, 0)
	}
	switch {
	case l.atRisk != nil:
		living -= failed
	case stock != nil && stock == l.tested:
		living -= before.failed + failed
	}
	switch {
	case f == nil && failed < 0:
		f = l.soFar.Fault("is less than in the row before, which no running total can be")
	case f == nil && living < 0:
		f = stock.Fault("is less than the number that failed")
	}
	return failed, living, f
}

func (l *readoutReader) row(index int, row *grid.Row) *table.Fault {
	group := int(l.Groups.Of(l.group.In(row).Text)) + 1
	l.last = append(l.last, make([]*readout, max(group+1-len(l.last), 0))...)
	before := cmp.Or(l.last[group], &readout{})
	age, f := l.Age(l.time, index, row)
	if f != nil {
		return f
	}
	failed, living, f := l.counts(row, before)
	stock, withdrawn := cmp.Or(l.atRisk, l.running, l.tested), 0
	if stock != nil && l.last[group] != nil {
		withdrawn = before.living - failed - living
	}
	switch {
	case f != nil:
		return f
	case age <= before.age && l.last[group] != nil:
		return l.time.Fault(fmt.Sprintf("is not after the readout in row %d", before.index+1))
	case withdrawn < 0:
		return stock.Fault(fmt.Sprintf("is more than row %d leaves", before.index+1))
	}
	since, withdrawnAt := before.age, age
	if l.Options.ExactAges {
		since = age
	}
	// Units that are no longer at risk left after the readout before.
	if l.atRisk != nil {
		withdrawnAt = before.age
	}
	l.record(index, row, life.FailedBetween(since, age, failed))
	l.record(index, row, life.Suspended(withdrawnAt, withdrawn))
	l.last[group] = &readout{index, age, before.failed + failed, living}
	return nil
}
