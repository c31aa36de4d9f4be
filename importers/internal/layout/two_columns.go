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

var twoColumns = Spec{detect.Shape{
	Name: "two-columns", Label: "Failures and suspensions in two columns", Priority: 60,
	Needed: []role.Role{role.FailureAge, role.SuspensionAge}, OneIsEnough: true, Optional: lifeRoles(role.Status, role.Asset),
	Matches: func(d *detect.Draft) (bool, error) { return d.Has(role.FailureAge, role.SuspensionAge), nil },
	Adapt: func(d *detect.Draft) {
		d.Recast(role.FailedCount, role.FailureAge)
		d.Recast(role.SuspendedCount, role.SuspensionAge)
	},
}, withLives(readTwoColumns)}

type twoColumnReader struct {
	*lifeReader
	failureAge, suspensionAge *table.Column
	// perUnit says that a row of two ages is one unit, and not two.
	perUnit bool
}

func readTwoColumns(lives *lifeReader) error {
	l := twoColumnReader{lifeReader: lives, failureAge: lives.One(role.FailureAge), suspensionAge: lives.One(role.SuspensionAge)}
	l.modeIsStatus, l.perUnit = false, l.statuses == nil && l.rowsAreUnits()
	return l.readAges(l.row)
}

func (l *twoColumnReader) row(index int, row *grid.Row) *table.Fault {
	status, f := l.outcome(index, row)
	if f != nil {
		return f
	}
	failure, hasFailure, f := l.observe(l.failureAge, index, row, status)
	if f != nil {
		return f
	}
	suspension, hasSuspension, f := l.observe(l.suspensionAge, index, row, status)
	switch empty := !hasFailure && !hasSuspension; {
	case f != nil:
		return f
	case empty && status == words.Suspended:
		return cmp.Or(l.suspensionAge, l.failureAge).Fault(cell.NoAge)
	case empty:
		return cmp.Or(l.failureAge, l.suspensionAge).Fault(cell.NoAge)
	case l.perUnit && failure.Count > 0 && suspension.Count > 0:
		l.Tally(index, "with both ages was read as one unit, which ended at the earlier")
		if failure.End <= suspension.Start {
			suspension.Count = 0
		} else {
			failure.Count = 0
		}
	}
	l.record(index, row, failure)
	l.record(index, row, suspension)
	return nil
}

// observe reads one of the two ages, unless it is missing or the status speaks for the other.
func (l *twoColumnReader) observe(c *table.Column, index int, row *grid.Row, status words.Status) (life.Observation, bool, *table.Fault) {
	age, suspended := c.In(row), c == l.suspensionAge
	if len(age.Text) > 1 && table.Missing(age) {
		l.Tally(index, "with a word for a missing value was read without that age")
	}
	if table.Missing(age) || status != words.Unknown && (status == words.Suspended) != suspended {
		return life.Observation{}, false, nil
	}
	start, end, f := l.Span(c, index, age)
	if suspended {
		end = math.Inf(1)
	}
	if f != nil {
		return life.Observation{}, true, f
	}
	o, f := l.complete(index, row, start, end)
	return o, true, f
}

// rowsAreUnits reports whether each row has a unit's failure, if any, and the
// age at which its observation ends. Two lists have no gaps and no serial numbers.
func (l *twoColumnReader) rowsAreUnits() bool {
	if l.failureAge == nil || l.suspensionAge == nil || l.suspensionAge.Blank > 0 {
		return false
	}
	gaps, blanks := 0, 0
	for _, row := range l.Sample {
		if table.Missing(l.failureAge.In(row)) {
			blanks++
		} else {
			gaps = blanks
		}
	}
	asset := l.One(role.Asset)
	named := asset != nil && (gaps > 0 || !asset.Numeric() || asset.Low > 1)
	return gaps > 1 || named
}
