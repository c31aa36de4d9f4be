package layout

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/words"
)

// rowReader reads one row of data. It must change nothing if it finds a fault.
type rowReader func(index int, row *grid.Row) *table.Fault

// walk passes each row of data to visit, and counts every other row that is not blank.
func (r *reading) walk(visit rowReader) error {
	w := walker{reading: r, sum: r.unlabelledTotal(), overflow: r.overflowColumn(), status: r.One(role.Status), met: map[string]bool{}}
	for _, c := range r.All(role.Shipped, role.Count, role.FailedCount, role.SuspendedCount) {
		if c.Header.Multiple > 0 {
			r.Note("The numbers under %s were multiplied by %d.", c.Label(), c.Header.Multiple)
		}
	}
	for i, row := range r.Cells.Scan(0, r.Header) {
		if row.Filled() > 0 {
			r.Tally(i, "above the header was left out")
		}
	}
	for i, row := range r.Cells.Scan(r.First+r.Plain, r.End) {
		if i&(1<<15-1) == 0 {
			if err := r.ctx.Err(); err != nil {
				return err
			}
			if r.Options.Progress != nil {
				r.Options.Progress(float64(i) / float64(r.End))
			}
		}
		if row.Filled() > 0 && !w.leaves(i, row) {
			w.visit(i, row, visit)
		}
		if r.Stop != nil {
			return r.Stop
		}
	}
	return r.filter.check()
}

type walker struct {
	*reading
	sum      int // the index of a total without a label, or -1
	overflow *table.Column
	status   *table.Column
	// met holds the rows read so far, if repeats are to be left out.
	met map[string]bool
}

// leaves reports whether a row is left out before it is read.
func (w *walker) leaves(i int, row *grid.Row) bool {
	status := w.status.In(row).Text
	switch {
	case w.Skips(i):
		w.Used.Skip = true
		w.Tally(i, "was skipped on request")
	case i == w.sum || (status == "" || status[0] <= '9') && w.IsSummary(i, row):
		w.Tally(i, "of totals or statistics was left out")
	case w.isFootnote(i, row):
		w.leaveText(i, row, "below the table was left out as a footnote")
	default:
		return w.filter != nil && w.filtersOut(i, row) || w.unwanted(i, row)
	}
	return true
}

// unwanted reports a row that a code, or the choice to drop repeats, leaves out.
func (w *walker) unwanted(i int, row *grid.Row) bool {
	if w.stated(i, row) == words.Skipped {
		w.Tally(i, "was left out as the codes say")
		return true
	}
	if !w.Options.DropRepeats {
		return false
	}
	key := table.KeyOf(row) + string(rune(w.OfTable(i, w.inLog())))
	repeated := w.met[key]
	if repeated {
		w.Used.DropRepeats = true
		w.Tally(i, "was left out for repeating an earlier one")
	}
	w.met[key] = true
	return repeated
}

func (w *walker) visit(i int, row *grid.Row, visit rowReader) {
	var f *table.Fault
	if w.overflow != nil && table.IsValue(w.overflow.In(row)) && table.IsValue(row.At(w.overflow.Index-1)) {
		f = w.overflow.Fault("lies beyond the last column of the header: a number with a comma in it needs quotation marks")
	} else {
		f = visit(i, row)
	}
	switch {
	case f == nil:
		if row.Hidden {
			w.Tally(i, "that the sheet hides was read like the others")
		}
	case w.RepeatsHeader(row):
		w.Tally(i, "repeating the header was left out")
	case w.IsSummary(i, row):
		w.Tally(i, "of totals or statistics was left out")
	case w.isNote(i, row):
		w.leaveText(i, row, "of text, without data, was left out")
	default:
		w.reject(i, f)
	}
}

// leaveText leaves out a row of text, unless it changes the meaning of the rows below.
func (w *walker) leaveText(i int, row *grid.Row, reason string) {
	running := w.Shape.AgesAlone && words.SaysRunning(table.TextOf(row))
	heading := func() bool { return table.WordsOnly(row) && !w.OnlyWordsFrom(i+1) }
	for _, c := range w.Columns {
		switch text := c.In(row).Text; {
		case text == "":
		case running && !strings.Contains(text, "+") && heading():
			w.reject(i, c.Fault("seems to head a list of units still running: give every row a status, or write their ages as 120+"))
			return
		case w.Role(c) == role.Time && namesOtherUnit(c, text) && row.Filled() == w.Usual && heading():
			w.reject(i, c.Fault("heads ages in another unit than those above: give them all in one unit"))
			return
		}
	}
	if running && !w.ShowsSuspensions() {
		w.Note("Row %d speaks of units still running, and no row was read as one. Add them: without them the life comes out far too short.", i+1)
	}
	w.Tally(i, reason)
}

func namesOtherUnit(c *table.Column, text string) bool {
	h := words.ReadHeader(text)
	return h.Unknown == 0 && h.Unit != "" && c.Header.Unit != "" && h.Unit != c.Header.Unit
}

// overflowColumn returns the column after the last name of a comma-separated
// header, where the end of a row lands if one of its numbers holds a comma.
func (r *reading) overflowColumn() *table.Column {
	if r.Sheet.Delimiter != "," || r.Header < 0 || r.Cells.Row(r.Header).Filled() < 2 {
		return nil
	}
	for _, c := range slices.Backward(r.Columns) {
		if c.Name != "" || r.Role(c) != role.Ignore {
			return cmp.Or(r.Where(func(next *table.Column) bool { return next.Index == c.Index+1 })...)
		}
	}
	return nil
}

// reject records a bad cell, or leaves its row out if the options say so.
func (r *reading) reject(index int, f *table.Fault) {
	// Beside codes that were given a meaning, a new one is no slip to be passed over.
	isNew := f.Code && len(r.Options.Codes) > 0 && !table.Missing(f.Column.In(r.Cells.Row(index)))
	if r.Options.SkipBadRows && !isNew {
		r.Used.SkipBadRows, r.skipped = true, r.skipped+1
		r.Tally(index, "was left out for a cell that cannot be used")
		return
	}
	if f.Code {
		r.unknown = append(r.unknown, unknownCode{index, f})
		return
	}
	r.rejected++
	r.Store.Reject(r.Table, index, f)
}

// record adds the units of a row, with their mode and their group.
func (r *reading) record(index int, row *grid.Row, o life.Observation) {
	r.recordIn(r.group.In(row).Text, index, row, o)
}

func (r *reading) recordIn(group string, index int, row *grid.Row, o life.Observation) {
	if o.Count == 0 {
		return
	}
	suspended := o.End > math.MaxFloat64
	if suspended && o.Start == 0 {
		r.Tally(index, "with a suspension at age 0 was left out, as it says nothing about the life")
		return
	}
	record := Record{o, int32(index + 1), -1, r.Groups.Of(group)}
	if r.mode != nil && !suspended {
		record.Mode = r.Modes.Of(r.mode.In(row).Text)
	}
	r.Store.Add(record)
}
