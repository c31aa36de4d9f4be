package importers

import (
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// fault is what is wrong with one cell of a row.
type fault struct {
	column  *column
	problem string
}

func (c *column) fault(problem string) *fault { return &fault{c, problem} }

const saveInExcel = "open the workbook in Excel, and save it"

// checkFormulas looks for columns of formulas that have no values. One is passed over
// only if the data can be read without it, and its header speaks of no status or count.
func (r *reader) checkFormulas() error {
	for _, c := range r.columns {
		switch {
		case 2*c.codes.counts[code(grid.NoValue)] <= c.filled:
		case r.undecided != nil || c.role != RoleIgnore || !c.fixed && c.header.Has(words.Failure|words.Suspension|words.Censor|words.State|words.Count):
			return fmt.Errorf("%s holds formulas with no stored value, which cannot be calculated with certainty: %s", c.label(), saveInExcel)
		case !c.fixed:
			r.warn("The formulas in %s have no stored value, and were not read. If they matter, %s.", c.label(), saveInExcel)
		}
	}
	return nil
}

// reject records a bad cell, or leaves its row out if the options say so.
func (r *reader) reject(index int, f *fault) {
	if r.options.SkipBadRows {
		r.consulted.skipBadRows = true
		r.count(index+1, "was left out for a cell that cannot be used")
		return
	}
	cell := f.column.in(r.cells.Row(index))
	problem := f.problem
	switch {
	case cell.Kind == grid.Error && cell.Text == grid.NoValue:
		cell.Text, problem = "", "holds a formula with no stored value: "+saveInExcel
	case cell.Kind == grid.Error:
		problem = "is a spreadsheet error"
	}
	name := f.column.name
	if name == "" {
		name = ColumnLetter(f.column.index)
	}
	r.bad.add(CellError{r.data.Sheet, index + 1, name, f.column.index, cell.Text, problem})
}

// walk passes each row of data to visit, which must change nothing if it
// finds a fault. It counts every other row that is not blank.
func (r *reader) walk(visit func(index int, row *grid.Row) *fault) error {
	w := walker{reader: r, skip: r.options.Skip, sum: r.unlabelledTotal(), overflow: r.overflowColumn()}
	w.status = r.one(RoleStatus)
	for _, c := range r.all(RoleShipped, RoleCount, RoleFailedCount, RoleSuspendedCount) {
		if c.header.Multiple > 0 {
			r.note("The numbers under %s were multiplied by %d.", c.label(), c.header.Multiple)
		}
	}
	for i, row := range r.cells.Scan(0, r.header) {
		if row.Filled() > 0 {
			r.count(i+1, "above the header was left out")
		}
	}
	for i, row := range r.cells.Scan(r.first+r.taken, r.end) {
		if i&(1<<15-1) == 0 {
			if err := r.ctx.Err(); err != nil {
				return err
			}
			if r.options.Progress != nil {
				r.options.Progress(float64(i) / float64(r.end))
			}
		}
		if row.Filled() > 0 && !w.leaves(i, row) {
			w.visit(i, row, visit)
		}
		if r.stop != nil {
			return r.stop
		}
	}
	return r.filter.check()
}

type walker struct {
	*reader
	skip     []int
	sum      int // the index of a total without a label, or -1
	overflow *column
	status   *column
}

// leaves reports whether a row is left out before it is read.
func (w *walker) leaves(i int, row *grid.Row) bool {
	for len(w.skip) > 0 && w.skip[0] <= i {
		w.skip = w.skip[1:]
	}
	status := w.status.in(row).Text
	switch {
	case len(w.skip) > 0 && w.skip[0] == i+1:
		w.consulted.skip = true
		w.count(i+1, "was skipped on request")
	case i == w.sum || (status == "" || status[0] <= '9') && w.isSummary(i, row):
		w.count(i+1, "of totals or statistics was left out")
	case w.isFootnote(i, row):
		w.leaveText(i, row, "below the table was left out as a footnote")
	default:
		return w.filter != nil && w.filtersOut(i, row)
	}
	return true
}

func (w *walker) visit(i int, row *grid.Row, visit func(int, *grid.Row) *fault) {
	var f *fault
	if w.overflow != nil && isValue(w.overflow.in(row)) && isValue(row.At(w.overflow.index-1)) {
		f = w.overflow.fault("lies beyond the last column of the header: a number with a comma in it needs quotation marks")
	} else {
		f = visit(i, row)
	}
	switch {
	case f == nil:
		if row.Hidden {
			w.count(i+1, "that the sheet hides was read like the others")
		}
	case w.repeatsHeader(row):
		w.count(i+1, "repeating the header was left out")
	case w.isSummary(i, row):
		w.count(i+1, "of totals or statistics was left out")
	case w.isRemark(i, row):
		w.leaveText(i, row, "of text, without data, was left out")
	default:
		w.reject(i, f)
	}
}

// leaveText leaves out a row of text, unless it changes the meaning of the rows below.
func (w *walker) leaveText(i int, row *grid.Row, reason string) {
	running := w.data.Layout == LayoutTimes && words.SaysRunning(textOf(row))
	for _, c := range w.columns {
		text := c.in(row).Text
		h := words.ReadHeader(text)
		switch {
		case text == "":
		case running && wordsOnly(row) && !strings.Contains(text, "+") && !w.onlyWordsFrom(i+1):
			w.reject(i, c.fault("seems to head a list of units still running: give every row a status, or write their ages as 120+"))
			return
		case c.role == RoleTime && h.Unknown == 0 && h.Unit != "" && c.header.Unit != "" && h.Unit != c.header.Unit && row.Filled() == w.usual && wordsOnly(row) && !w.onlyWordsFrom(i+1):
			w.reject(i, c.fault("heads ages in another unit than those above: give them all in one unit"))
			return
		}
	}
	if running && !w.showsSuspensions() {
		w.note("Row %d speaks of units still running, and no row was read as one. Add them: without them the life comes out far too short.", i+1)
	}
	w.count(i+1, reason)
}

// overflowColumn returns the column after the last name of a comma-separated
// header, where the end of a row lands if one of its numbers holds a comma.
func (r *reader) overflowColumn() *column {
	if r.sheet.stored.Delimiter != "," || r.header < 0 || r.cells.Row(r.header).Filled() < 2 {
		return nil
	}
	var first *column
	for _, c := range slices.Backward(r.columns) {
		if c.name != "" || c.role != RoleIgnore {
			if first != nil && first.index == c.index+1 {
				return first
			}
			break
		}
		first = c
	}
	return nil
}
