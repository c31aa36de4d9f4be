package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/parallel"
)

// lifeRoles returns the optional roles of a layout of ages: some of its own, and those that all share.
func lifeRoles(own ...role.Role) []role.Role {
	return append(own, role.Count, role.Entry, role.Mode, role.Group, role.AgeUnit)
}

// lifeReader reads the layouts in which a row stands by itself.
type lifeReader struct {
	*reading
	time, start, end, entry *table.Column
	quantity, removed       *table.Column
	// Where there is no status, a unit is running if dated is blank, or if its mode says so.
	dated        *table.Column
	modeIsStatus bool
	// blankModeRuns says that only a blank mode can mark a suspension.
	blankModeRuns bool
}

// withLives gives the reader of a layout a lifeReader to work with.
func withLives(read func(*lifeReader) error) func(*reading) error {
	return func(r *reading) error {
		l := &lifeReader{
			reading: r, time: r.One(role.Time), start: r.One(role.Start), end: r.One(role.End), entry: r.One(role.Entry),
			quantity: r.One(role.Count), removed: r.One(role.Removed), modeIsStatus: r.mode != nil,
		}
		if err := r.findStatuses(); err != nil {
			return err
		}
		if r.statuses == nil && r.mode != nil && r.Shape.AgesAlone {
			r.ListCodes(r.mode, false, func(text string) words.Status {
				return cmp.Or(r.rest, words.Failed+words.Status(value.OneIf(l.modeRuns(text))))
			})
		}
		return read(l)
	}
}

// readAges reads the rows of a layout whose ages are numbers.
func (l *lifeReader) readAges(visit rowReader) error {
	l.Store.Reserve(l.End - l.First)
	l.SettleUnit()
	if err := l.readPlainRows(); err != nil {
		return err
	}
	if err := l.walk(visit); err != nil {
		return err
	}
	for _, c := range l.Columns {
		if c.Filled == 0 && !l.Partial && c.Header.Has(words.Suspension|words.Removed) {
			l.Note("%s is empty, and so gave no suspension.", c.Label())
		}
	}
	return nil
}

// outcome returns Failed, Suspended, LeftCensored or IntervalCensored for a
// row, or Unknown where the table has no status.
func (l *lifeReader) outcome(index int, row *grid.Row) (words.Status, *table.Fault) {
	status := l.stated(index, row)
	if l.statuses == nil && status == words.Unknown {
		return l.impliedOutcome(index, row), nil
	}
	switch status {
	case words.Failed, words.Suspended, words.LeftCensored, words.IntervalCensored:
		return status, nil
	case words.Planned, words.Ended:
		return words.Suspended, nil
	case words.Replaced:
		if l.statuses.Column.Said(words.Failed) == 0 {
			l.Tally(index, "with a replacement or a repair was read as a failure")
			return words.Failed, nil
		}
		return 0, l.statuses.Column.CodeFault("does not say whether the unit had failed: write Failed or Suspended")
	}
	return 0, l.statuses.Fault(row)
}

func (l *lifeReader) impliedOutcome(index int, row *grid.Row) words.Status {
	switch {
	case l.dated != nil && value.NoDate(l.dated.In(row)):
		return words.Suspended
	case !l.modeIsStatus:
		return words.Unknown
	}
	if l.modeRuns(l.mode.In(row).Text) {
		l.Tally(index, "with no failure mode under "+l.mode.Label()+" was read as a suspension")
		return words.Suspended
	}
	return words.Unknown
}

// modeRuns reports a mode that says that the unit had not failed. A single letter is more likely a mode's name,
// except an S where no blank marks the suspensions.
func (l *lifeReader) modeRuns(text string) bool {
	status := words.ReadStatus(text)
	blank := l.blankModeRuns && (status == words.Missing || text == "0")
	suspended := status == words.Suspended && (len(text) > 1 || strings.EqualFold(text, "s") && l.mode.Blank == 0)
	return blank || suspended || status == words.Planned
}

// complete adds the count and the entry age to an interval of ages.
func (l *lifeReader) complete(index int, row *grid.Row, start, end float64) (o life.Observation, f *table.Fault) {
	o = life.Observation{Start: start, End: end, Count: 1}
	if l.quantity != nil {
		o.Count, f = l.countOf(index, row)
		if f != nil {
			return o, f
		}
	}
	if l.entry == nil || table.Missing(l.entry.In(row)) {
		return o, nil
	}
	o.Entry, f = l.Age(l.entry, index, row)
	if f == nil && o.Entry > 0 && (o.End == 0 || o.Validate() != nil) {
		f = l.entry.Fault("is an entry age that is not before the unit's last age")
	}
	return o, f
}

func (l *lifeReader) countOf(index int, row *grid.Row) (int, *table.Fault) {
	if quantity := l.quantity.In(row); table.Missing(quantity) && !cell.Unknown(quantity) {
		l.Tally(index, "with no count was read as one unit")
		return 1, nil
	}
	n, f := l.Units(l.quantity, row)
	if f == nil && n == 0 {
		l.Tally(index, "with a count of 0 was left out")
	}
	return n, f
}

// ageRow reads an age with or without a status, a count and a number removed.
func (l *lifeReader) ageRow(index int, row *grid.Row) *table.Fault {
	start, end, f := l.Span(l.time, index, row.At(l.time.Index))
	if f != nil {
		return f
	}
	status, f := l.outcome(index, row)
	switch {
	case f != nil:
		return f
	case status == words.Suspended:
		if start != end && end <= math.MaxFloat64 {
			return l.time.Fault("is a range, but a suspension has one age")
		}
		end = math.Inf(1)
	case status == words.LeftCensored:
		start = 0
	case status == words.IntervalCensored && start == end:
		return l.statuses.Column.Fault("needs both ends of the interval: add columns named Start and End")
	}
	if end > math.MaxFloat64 && status != words.Suspended && status != words.Unknown {
		return l.time.Fault("marks a suspension, but the status is a failure")
	}
	return l.recordSpan(index, row, start, end)
}

// recordSpan records the units of a row, and any that were removed at their age.
func (l *lifeReader) recordSpan(index int, row *grid.Row, start, end float64) *table.Fault {
	o, f := l.complete(index, row, start, end)
	removed := 0
	if f == nil && l.removed != nil {
		removed, f = l.Units(l.removed, row)
	}
	if f == nil {
		l.record(index, row, o)
	}
	if f == nil && removed > 0 {
		l.record(index, row, life.Observation{Start: o.Age(), End: math.Inf(1), Entry: o.Entry, Count: removed})
	}
	return f
}

// plainChunk is the number of rows that one core takes at a time.
const plainChunk = 1 << 15

// readPlainRows is a short cut for long tables of ages and statuses. On all
// cores it reads the rows from the top that hold nothing but a plain number
// and a status met before, and leaves the rest, from the first other row, to walk.
func (l *lifeReader) readPlainRows() error {
	rows := l.End - table.FootRows - l.First
	if rows < plainChunk || !l.onlyAgesAndStatuses() {
		return nil
	}
	if !l.time.Whole() {
		l.DecimalMark()
	}
	if l.statuses != nil {
		for _, row := range l.Sample {
			l.statuses.Of(row)
		}
	}
	stops := make([]int, (rows+plainChunk-1)/plainChunk)
	err := parallel.Each(l.ctx, len(stops), nil, func(i int) error {
		to := min((i+1)*plainChunk, rows)
		stops[i] = l.fillPlain(i*plainChunk, to)
		if stops[i] == to {
			stops[i] = rows
		}
		return nil
	})
	l.Plain = slices.Min(stops)
	l.Store.Keep(l.Plain)
	return err
}

func (l *lifeReader) onlyAgesAndStatuses() bool {
	used := len(l.Columns) - len(l.All(role.Ignore))
	// Beside a status in words, no label in another column makes a row a total.
	worded := l.statuses != nil && l.statuses.Column.Numbers == 0 && l.statuses.Column.Blank == 0
	othersAreHarmless := used == len(l.Columns) || worded && l.overflowColumn() == nil
	allRows := l.group == nil && l.filter == nil && len(l.Options.Skip) == 0 && !l.Options.DropRepeats
	allRows = allRows && l.Sheet.Added == nil && l.rest == words.Unknown
	return l.time != nil && used == 1+value.OneIf(l.statuses != nil) && othersAreHarmless && allRows
}

// fillPlain reads a stretch of the body, and returns where its plain rows end.
func (l *lifeReader) fillPlain(from, to int) int {
	// Adding one of these to the age avoids a branch that no processor can predict.
	beyond := [2]float64{0, math.Inf(1)}
	first, cells, store := l.First, l.Reader, l.Store
	for i, row := range l.Cells.Scan(first+from, first+to) {
		status := words.Failed
		if l.statuses != nil {
			status = l.statuses.Remembered(row.At(l.statuses.Column.Index).Text)
		}
		age, ok := cells.PlainAge(l.time, row.At(l.time.Index))
		if !ok || age == 0 || row.Hidden || status-words.Failed > words.Suspended-words.Failed {
			return i - first
		}
		store.Set(i-first, Record{life.Observation{Start: age, End: age + beyond[status-words.Failed], Count: 1}, int32(i + 1), -1, -1})
	}
	return to
}
