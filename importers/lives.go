package importers

import (
	"cmp"
	"math"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// lifeReader reads the layouts in which a row stands by itself.
type lifeReader struct {
	recorder
	statuses                           *statusCodes
	time, start, end, entry            *column
	quantity, removed, dated           *column
	failureAge, suspensionAge          *column
	failedCount, suspendedCount        *column
	modeIsStatus, replacementIsFailure bool
	// blankModeRuns says that only a blank mode can mark a suspension.
	blankModeRuns bool
	// perUnit says that a row of two ages is one unit, and not two.
	perUnit bool
}

func (r *reader) newLifeReader() (*lifeReader, error) {
	l := &lifeReader{
		recorder: r.newRecorder(),
		time:     r.one(RoleTime), start: r.one(RoleStart), end: r.one(RoleEnd), entry: r.one(RoleEntry),
		quantity: r.one(RoleCount), removed: r.one(RoleRemoved),
		failureAge: r.one(RoleFailureAge), suspensionAge: r.one(RoleSuspensionAge),
		failedCount: r.one(RoleFailedCount), suspendedCount: r.one(RoleSuspendedCount),
	}
	if r.data.Layout == LayoutTimeStatus {
		l.dated = r.datedStatus()
	}
	c := r.one(RoleStatus)
	if c == nil {
		l.modeIsStatus = l.mode != nil && r.data.Layout != LayoutTwoColumns
		l.blankModeRuns = l.mode != nil && (r.data.Layout == LayoutTimes || r.data.Layout == LayoutDates && !r.has(RoleFailureDate))
		return l, nil
	}
	var err error
	l.statuses, err = r.readStatuses(c)
	l.replacementIsFailure = c.said(words.Failed) == 0
	return l, err
}

func (r *reader) readLives() error {
	l, err := r.newLifeReader()
	if err != nil {
		return err
	}
	r.data.Records = make([]Record, 0, r.end-r.first)
	if r.data.Layout == LayoutDates {
		return l.readDates()
	}
	r.settleUnit()
	if err := l.readPlainRows(); err != nil {
		return err
	}
	visit := l.ageRow
	switch r.data.Layout {
	case LayoutTwoColumns:
		visit, l.perUnit = l.twoColumnRow, l.statuses == nil && l.rowsAreUnits()
	case LayoutIntervals:
		visit = l.intervalRow
	case LayoutCounts:
		visit = l.countRow
	}
	if err := r.walk(visit); err != nil {
		return err
	}
	for _, c := range r.where(func(c *column) bool {
		return c.filled == 0 && !r.partial && c.header.Has(words.Suspension|words.Removed)
	}) {
		r.note("%s is empty, and so gave no suspension.", c.label())
	}
	if l.dated != nil {
		r.note("A unit with no date under %s was read as still running.", l.dated.label())
	}
	if r.data.Layout == LayoutCounts && l.suspendedCount == nil {
		r.note("No column counts suspensions, so every unit was read as failed. If others are still running, add them: without them the life comes out far too short.")
	}
	if r.data.Layout == LayoutTimes && !r.showsSuspensions() && !l.modeIsStatus {
		r.note("There is no status column, so each age was read as a failure, unless it ends in +.")
	}
	return nil
}

// outcome returns Failed, Suspended, LeftCensored or IntervalCensored for a
// row, or Unknown where the table has no status.
func (l *lifeReader) outcome(index int, row *grid.Row) (words.Status, *fault) {
	if l.statuses == nil {
		return l.impliedOutcome(index, row), nil
	}
	switch status := l.statuses.of(row); status {
	case words.Failed, words.Suspended, words.LeftCensored, words.IntervalCensored:
		return status, nil
	case words.Planned, words.Ended:
		return words.Suspended, nil
	case words.Replaced:
		if l.replacementIsFailure {
			l.count(index+1, "with a replacement or a repair was read as a failure")
			return words.Failed, nil
		}
		return 0, l.statuses.column.fault("does not say whether the unit had failed: write Failed or Suspended")
	}
	return 0, l.statuses.fault(row)
}

func (l *lifeReader) impliedOutcome(index int, row *grid.Row) words.Status {
	switch {
	case l.dated != nil && noDate(l.dated.in(row)):
		return words.Suspended
	case !l.modeIsStatus:
		return words.Unknown
	}
	// A single letter is more likely a mode's name, except S.
	text := l.mode.in(row).Text
	status := words.ReadStatus(text)
	if l.blankModeRuns && (status == words.Missing || text == "0") || status == words.Planned || status == words.Suspended && (len(text) > 1 || text == "S" || text == "s") {
		l.count(index+1, "with no failure mode under "+l.mode.label()+" was read as a suspension")
		return words.Suspended
	}
	return words.Unknown
}

// complete adds the count and the entry age to an interval of ages.
func (l *lifeReader) complete(index int, row *grid.Row, start, end float64) (o life.Observation, f *fault) {
	o = life.Observation{Start: start, End: end, Count: 1}
	if l.quantity != nil {
		if cell := l.quantity.in(row); missing(cell) && !unknown(cell) {
			l.count(index+1, "with no count was read as one unit")
		} else if o.Count, f = l.units(l.quantity, row); f != nil {
			return o, f
		} else if o.Count == 0 {
			l.count(index+1, "with a count of 0 was left out")
		}
	}
	if l.entry == nil || missing(l.entry.in(row)) {
		return o, nil
	}
	if o.Entry, f = l.age(l.entry, index, row); f == nil && o.Entry > 0 && (o.End == 0 || o.Validate() != nil) {
		f = l.entry.fault("is an entry age that is not before the unit's last age")
	}
	return o, f
}

// ageRow reads an age with or without a status, a count and a number removed.
func (l *lifeReader) ageRow(index int, row *grid.Row) *fault {
	start, end, f := l.span(l.time, index, row.At(l.time.index))
	if f != nil {
		return f
	}
	status, f := l.outcome(index, row)
	switch {
	case f != nil:
		return f
	case status == words.Suspended:
		if start != end && end <= math.MaxFloat64 {
			return l.time.fault("is a range, but a suspension has one age")
		}
		end = math.Inf(1)
	case status == words.LeftCensored:
		start = 0
	case status == words.IntervalCensored && start == end:
		return l.statuses.column.fault("needs both ends of the interval: add columns named Start and End")
	}
	if end > math.MaxFloat64 && status != words.Suspended && status != words.Unknown {
		return l.time.fault("marks a suspension, but the status is a failure")
	}
	o, f := l.complete(index, row, start, end)
	removed := 0
	if f == nil && l.removed != nil {
		removed, f = l.units(l.removed, row)
	}
	if f == nil {
		l.record(index, row, o)
	}
	if f == nil && removed > 0 {
		l.record(index, row, life.Observation{Start: o.Age(), End: math.Inf(1), Entry: o.Entry, Count: removed})
	}
	return f
}

func (l *lifeReader) twoColumnRow(index int, row *grid.Row) *fault {
	status, f := l.outcome(index, row)
	if f != nil {
		return f
	}
	var found [2]life.Observation
	filled := false
	for i, c := range [...]*column{l.failureAge, l.suspensionAge} {
		if cell := c.in(row); len(cell.Text) > 1 && missing(cell) {
			l.count(index+1, "with a word for a missing value was read without that age")
		}
		// With a status, a row is one unit, and only one of its ages counts.
		if missing(c.in(row)) || status != words.Unknown && (status == words.Suspended) != (i == 1) {
			continue
		}
		start, end, f := l.span(c, index, c.in(row))
		if i == 1 {
			end = math.Inf(1)
		}
		if f == nil {
			found[i], f = l.complete(index, row, start, end)
		}
		if filled = true; f != nil {
			return f
		}
	}
	if !filled && status == words.Suspended && l.suspensionAge != nil {
		return l.suspensionAge.fault("is empty, where an age is needed")
	} else if !filled {
		return cmp.Or(l.failureAge, l.suspensionAge).fault("is empty, where an age is needed")
	}
	if l.perUnit && found[0].Count > 0 && found[1].Count > 0 {
		l.count(index+1, "with both ages was read as one unit, which ended at the earlier")
		found[count(found[0].End <= found[1].Start)].Count = 0
	}
	l.record(index, row, found[0])
	l.record(index, row, found[1])
	return nil
}

// rowsAreUnits reports whether each row has a unit's failure, if any, and the
// age at which its observation ends. Two lists have no gaps and no serial numbers.
func (l *lifeReader) rowsAreUnits() bool {
	if l.failureAge == nil || l.suspensionAge == nil || l.suspensionAge.blank > 0 {
		return false
	}
	gaps, blanks := 0, 0
	for _, row := range l.sample {
		if missing(l.failureAge.in(row)) {
			blanks++
		} else {
			gaps = blanks
		}
	}
	asset := l.one(RoleAsset)
	return gaps > 1 || asset != nil && (gaps > 0 || !asset.numeric() || asset.low > 1)
}

// bounds reads the ends of an interval. One that is left open is NaN.
func (l *lifeReader) bounds(index int, row *grid.Row) (start, end float64, f *fault) {
	start, end = math.NaN(), math.NaN()
	if cell := l.start.in(row); !missing(cell) && cell.Text != "-inf" && cell.Text != "-Inf" {
		start, f = l.age(l.start, index, row)
	}
	if cell := l.end.in(row); f == nil && !missing(cell) && !value.Infinite(cell.Text) {
		end, f = l.age(l.end, index, row)
	}
	if f == nil && math.IsNaN(start) && math.IsNaN(end) {
		f = l.end.fault("is empty, where an age is needed")
	}
	return start, end, f
}

func (l *lifeReader) intervalRow(index int, row *grid.Row) *fault {
	start, end, f := l.bounds(index, row)
	if f != nil {
		return f
	}
	status, f := l.outcome(index, row)
	switch {
	case f != nil:
		return f
	case status == words.Suspended && end > 0 && end < start:
		return l.end.fault("is before the start of its interval")
	case status == words.Suspended || status == words.Unknown && math.IsNaN(end):
		if end > 0 || math.IsNaN(start) {
			start = end
		}
		end = math.Inf(1)
	default:
		if start, end, f = l.failureBounds(index, status, start, end); f != nil {
			return f
		}
	}
	o, f := l.complete(index, row, start, end)
	if f == nil {
		l.record(index, row, o)
	}
	return f
}

func (l *lifeReader) failureBounds(index int, status words.Status, start, end float64) (from, to float64, f *fault) {
	switch {
	case end < start:
		return 0, 0, l.end.fault("is before the start of its interval")
	case status == words.LeftCensored && math.IsNaN(end):
		return 0, start, nil
	case status == words.LeftCensored:
		return 0, end, nil
	case math.IsNaN(end) && status == words.IntervalCensored:
		return 0, 0, l.end.fault("is empty, where the end of an interval is needed")
	case math.IsNaN(end):
		l.count(index+1, "with a failure and no end was read as a failure at its start")
		return start, start, nil
	case math.IsNaN(start) && status == words.Failed:
		l.count(index+1, "with a failure and no start was read as a failure exactly at its end")
		return end, end, nil
	case math.IsNaN(start):
		return 0, end, nil
	}
	return start, end, nil
}

// countRow reads the numbers failed and suspended at an age, or in an interval.
func (l *lifeReader) countRow(index int, row *grid.Row) *fault {
	var start, end float64
	var f *fault
	if l.end == nil {
		start, end, f = l.span(l.time, index, l.time.in(row))
	} else if start, end, f = l.bounds(index, row); math.IsNaN(start) {
		start = 0
	} else if math.IsNaN(end) {
		end = math.Inf(1)
	} else if f == nil && end < start {
		f = l.end.fault("is before the start of its interval")
	}
	if f != nil {
		return f
	}
	failed, f := l.complete(index, row, start, end)
	suspended := life.Observation{Start: failed.Age(), End: math.Inf(1), Entry: failed.Entry}
	if f == nil {
		failed.Count, f = l.units(l.failedCount, row)
	}
	if f == nil {
		suspended.Count, f = l.units(l.suspendedCount, row)
	}
	switch {
	case f != nil:
		return f
	case failed.Count > 0 && math.IsInf(end, 1):
		return l.failedCount.fault("counts failures in an interval that has no end")
	case failed.Count+suspended.Count == 0:
		l.count(index+1, "with no unit failed or suspended was left out")
	case suspended.Count > 0 && suspended.Start > start:
		l.note("Units suspended within an interval were taken to have run to its end.")
	}
	l.record(index, row, failed)
	l.record(index, row, suspended)
	return nil
}
