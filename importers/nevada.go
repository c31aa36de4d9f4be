package importers

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// chartRow is a lot as the chart holds it.
type chartRow struct {
	index int
	name  string
	label stamp
	units int
	// cells holds the returns in each column, and -1 for a blank.
	cells []int
}

// chart is a Nevada chart being read.
type chart struct {
	recorder
	lot, shipped *column
	returns      []*column
	heads        []stamp
	rows         []chartRow
	// labelled says that every lot is named by a period.
	labelled bool
	// wordIsBlank says that a word such as NA stands for no returns.
	wordIsBlank bool
}

func (r *reader) readNevada() error {
	c := chart{recorder: r.newRecorder(), lot: r.one(RoleLot), shipped: r.one(RoleShipped), returns: r.all(RoleReturns)}
	if err := c.readHeads(); err != nil {
		return err
	}
	if c.lot != nil {
		labels := 0
		for _, row := range r.sample {
			_, ok := readStamp(c.lot.in(row), r.order)
			labels += count(ok)
		}
		c.labelled = 2*labels > len(r.sample) && (!c.lot.numeric() || c.lot.high < 1000 || c.lot.years() || c.lot.numberedDates())
	}
	if err := r.walk(c.row); err != nil || len(c.rows) == 0 {
		return err
	}
	if c.options.Layout == "" && c.cumulative() {
		return errors.New("the chart seems to hold running totals: give each period its own returns or, if it does so already, choose the layout nevada")
	}
	p, err := c.place()
	if err != nil {
		return err
	}
	return c.build(p)
}

// cumulative reports whether the text around the chart speaks of running
// totals, and no lot's returns ever fall.
func (c *chart) cumulative() bool {
	for _, row := range c.rows {
		if !slices.IsSorted(slices.DeleteFunc(slices.Clone(row.cells), func(n int) bool { return n < 0 })) {
			return false
		}
	}
	return slices.ContainsFunc(append([]string{c.data.Sheet}, c.remarks...), func(text string) bool { return words.Says(text, words.Cumulative) })
}

func (c *chart) readHeads() error {
	var e orderEvidence
	for _, column := range c.returns {
		e.add(column.cell)
	}
	if c.lot != nil {
		c.dateEvidence([]*column{c.lot}, &e)
	}
	// Where one part is always 1 and the other runs on, only months make a chart of so many returns.
	if order, ok := c.monthlyOrder(); ok && c.options.DateOrder == "" && e.possible[0] == e.possible[1] && e.doubtful != "" {
		e.possible[1-order], e.possible[value.YearFirst] = 0, 0
	}
	if err := c.settleOrder(e); err != nil {
		return err
	}
	for i, column := range c.returns {
		head, ok := readStamp(column.cell, c.order)
		if !ok && column.fixed {
			head = stamp{number: i + 1}
		} else if !ok {
			return fmt.Errorf("the name of column %s, %s, is not a date in the order of the others", ColumnLetter(column.index), column.label())
		}
		c.heads = append(c.heads, head)
	}
	return nil
}

// monthlyOrder returns the date order under which the columns are months, if
// the lots are called months or the other order gives no run of days.
func (c *chart) monthlyOrder() (value.Order, bool) {
	var runs [2][]stamp
	for order := range runs {
		for _, column := range c.returns {
			s, _ := readStamp(column.cell, value.Order(order))
			runs[order] = append(runs[order], s)
		}
	}
	if c.lot != nil && !runs[0][0].dated {
		for order := range runs {
			runs[order] = nil
			for _, row := range c.sample {
				s, _ := readStamp(c.lot.in(row), value.Order(order))
				runs[order] = append(runs[order], s)
			}
		}
	}
	called := c.lot != nil && c.lot.header.Unit == life.Month || c.options.Unit == life.Month || c.returns[0].header.Unit == life.Month
	for order, run := range runs {
		other := runs[1-order]
		if spacing(run) == life.Month && (called || abs(int(other[len(other)-1].seconds-other[0].seconds)) > len(other)*value.DaySeconds) {
			return value.Order(order), true
		}
	}
	return 0, false
}

func (c *chart) row(index int, row *grid.Row) *fault {
	lot := chartRow{index: index, name: c.lot.in(row).Text, cells: make([]int, len(c.returns))}
	var ok bool
	if lot.label, ok = readStamp(c.lot.in(row), c.order); c.labelled && !ok {
		return c.lot.fault("is not a period, such as 2025-01 or January")
	}
	if text := c.shipped.in(row).Text; missing(c.shipped.in(row)) && text != "-" {
		return c.shipped.fault("does not give the number shipped")
	}
	var f *fault
	if lot.units, f = c.units(c.shipped, row); f != nil {
		return f
	}
	left := lot.units
	for j, column := range c.returns {
		if missing(column.in(row)) {
			lot.cells[j] = -1
			continue
		}
		if lot.cells[j], f = c.units(column, row); f != nil {
			return f
		}
		if left -= lot.cells[j]; left < 0 {
			return column.fault(fmt.Sprintf("brings the returns to more than the %s shipped", plural(lot.units, "unit")))
		}
	}
	lot.name = cmp.Or(lot.name, fmt.Sprintf("Lot %d", len(c.rows)+1))
	c.rows = append(c.rows, lot)
	return nil
}

// build makes the lots, once each cell has its period.
func (c *chart) build(p placement) error {
	rows := make([]int, 0, len(c.rows))
	s := &life.Shipments{ExactAges: c.options.NevadaAges == NevadaExact, Calendar: p.calendar}
	for i, row := range c.rows {
		for j, n := range row.cells {
			s.SamePeriod = s.SamePeriod || n > 0 && p.age(i, j) == 0
		}
	}
	last, err := c.lastPeriod(p)
	if err != nil {
		return err
	}
	firstAge := 1 - count(s.SamePeriod)
	c.wordIsBlank = c.writesBlanksAsWords(p, firstAge, last)
	for i, row := range c.rows {
		lot, f := c.lotOf(p, i, firstAge, last)
		if f != nil {
			c.reject(row.index, f)
			continue
		}
		s.Lots, rows = append(s.Lots, lot), append(rows, row.index)
	}
	c.warnIfCumulative(s)
	for i, lot := range s.Lots {
		for _, o := range s.LotObservations(lot) {
			c.record(rows[i], c.cells.Row(rows[i]), o)
		}
	}
	c.setShipments(s)
	return nil
}

// writesBlanksAsWords reports a chart with no 0, whose empty triangle holds a word
// such as NA, as a pivot table from a script does.
func (c *chart) writesBlanksAsWords(p placement, firstAge, last int) bool {
	worded := false
	for i, row := range c.rows {
		for j, n := range row.cells {
			if n == 0 {
				return false
			}
			age := p.age(i, j)
			worded = worded || (age < firstAge || p.lots[i]+age > last) && unknown(c.cell(row, j))
		}
	}
	return worded
}

func (c *chart) cell(row chartRow, column int) grid.Cell {
	return c.returns[column].in(c.cells.Row(row.index))
}

func (c *chart) lotOf(p placement, i, firstAge, last int) (life.Lot, *fault) {
	row := c.rows[i]
	lot := life.Lot{Name: row.name, Period: p.lots[i], Units: row.units}
	for _, j := range p.order {
		age, n := p.age(i, j), row.cells[j]
		switch {
		case age < firstAge && n > 0:
			return lot, c.returns[j].fault("is a return before its lot was shipped")
		case age < firstAge || lot.Period+age > last:
			if n > 0 {
				c.count(row.index+1, "with returns after the as-of date was cut off there")
			}
		case age != firstAge+len(lot.Returns):
			return lot, cmp.Or(c.lot, c.shipped).fault("is a lot whose first returns come before the first column of the chart: add those columns")
		case n < 0 && !c.wordIsBlank && unknown(c.cell(row, j)):
			return lot, c.returns[j].fault(unknownCount)
		default:
			if n < 0 {
				c.count(row.index+1, "with a blank in a period that was observed was read as having no returns then")
			}
			lot.Returns = append(lot.Returns, max(n, 0))
		}
	}
	return lot, nil
}

// warnIfCumulative notes a chart in which no count is ever below the one before.
func (c *chart) warnIfCumulative(s *life.Shipments) {
	steps := 0
	for _, lot := range s.Lots {
		if !slices.IsSorted(lot.Returns) {
			return
		}
		steps += max(len(slices.Compact(slices.Clone(lot.Returns)))-1, 0)
	}
	if steps >= 12 {
		c.note("The returns of every lot only ever rise. They were read as those of each period; if they are running totals, replace them by their differences.")
	}
}

// setShipments gives the data their chart, and says how its ages are read.
func (r *reader) setShipments(s *life.Shipments) {
	if slices.ContainsFunc(s.Lots, func(lot life.Lot) bool { return len(lot.Returns) == 0 && lot.Units > 0 }) {
		r.note("Lots that have not yet had a period in which to come back add nothing to the fit, but count in a forecast.")
	}
	r.data.Shipments, r.data.Unit = s, cmp.Or(s.Calendar.Unit, r.options.Unit)
	switch {
	case s.ExactAges:
		r.note("Each return was placed at the end of its period.")
	case s.SamePeriod:
		r.note("Some units came back in their period of shipment, which thus counts as half a period: the ages are 0 to ½, ½ to 1½, and so on.")
	default:
		r.note("A return in the k-th period after shipment was read as a failure between the ages k − 1 and k.")
	}
}
