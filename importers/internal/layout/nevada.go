package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/detect"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/prose"
)

var nevada = Spec{detect.Shape{
	Name: "nevada", Label: "Nevada chart", Row: detect.Lot,
	Matches: (*detect.Draft).LooksLikeNevada, Settle: (*detect.Draft).SettleNevada,
}, readNevada}

// lotRow is a lot as the chart holds it.
type lotRow struct {
	index int
	name  string
	label value.Stamp
	units int
	// cells holds the returns in each column, and -1 for a blank.
	cells []int
}

// nevadaReader reads shipments and their returns from a Nevada chart.
type nevadaReader struct {
	*reading
	lot, shipped *table.Column
	returns      []*table.Column
	heads        []value.Stamp
	rows         []lotRow
	// labelled says that every lot is named by a period.
	labelled bool
	// wordIsBlank says that a word such as NA stands for no returns.
	wordIsBlank bool
}

func readNevada(r *reading) error {
	c := nevadaReader{reading: r, lot: r.One(role.Lot), shipped: r.One(role.Shipped), returns: r.All(role.Returns)}
	if err := c.readHeads(); err != nil {
		return err
	}
	if c.lot != nil {
		labels := 0
		for _, row := range r.Sample {
			_, ok := value.ReadStamp(c.lot.In(row), r.Order)
			labels += value.OneIf(ok)
		}
		mayBePeriods := !c.lot.Numeric() || c.lot.High < 1000 || c.lot.Years() || c.lot.NumberedDates()
		c.labelled = 2*labels > len(r.Sample) && mayBePeriods
	}
	if err := r.walk(c.row); err != nil || len(c.rows) == 0 {
		return err
	}
	if c.Options.Layout == "" && c.cumulative() {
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
func (c *nevadaReader) cumulative() bool {
	for _, row := range c.rows {
		if !slices.IsSorted(slices.DeleteFunc(slices.Clone(row.cells), func(n int) bool { return n < 0 })) {
			return false
		}
	}
	around := append([]string{c.Sheet.Name}, c.Remarks...)
	return slices.ContainsFunc(around, func(text string) bool { return words.Says(text, words.Cumulative) })
}

func (c *nevadaReader) readHeads() error {
	var e cell.OrderEvidence
	for _, column := range c.returns {
		e.Add(column.Cell)
	}
	if c.lot != nil {
		e.AddColumns(c.Table, c.lot)
	}
	// Where one part is always 1 and the other runs on, only months make a chart of so many returns.
	if order, ok := c.monthlyOrder(); ok {
		e.Prefer(order)
	}
	if err := c.SettleOrder(e); err != nil {
		return err
	}
	for i, column := range c.returns {
		head, ok := value.ReadStamp(column.Cell, c.Order)
		if !ok && c.Fixed(column) {
			head = value.Stamp{Number: i + 1}
		} else if !ok {
			return fmt.Errorf("the name of column %s, %s, is not a date in the order of the others",
				grid.ColumnLetter(column.Index), column.Label())
		}
		c.heads = append(c.heads, head)
	}
	return nil
}

// monthlyOrder returns the date order under which the columns are months, if
// the lots are called months or the other order gives no run of days.
func (c *nevadaReader) monthlyOrder() (value.Order, bool) {
	var runs [2][]value.Stamp
	for order := range runs {
		for _, column := range c.returns {
			s, _ := value.ReadStamp(column.Cell, value.Order(order))
			runs[order] = append(runs[order], s)
		}
	}
	if c.lot != nil && !runs[0][0].Dated {
		for order := range runs {
			runs[order] = nil
			for _, row := range c.Sample {
				s, _ := value.ReadStamp(c.lot.In(row), value.Order(order))
				runs[order] = append(runs[order], s)
			}
		}
	}
	called := c.lot != nil && c.lot.Header.Unit == life.Month || c.Options.Unit == life.Month || c.returns[0].Header.Unit == life.Month
	for order, run := range runs {
		other := runs[1-order]
		span := other[len(other)-1].Seconds - other[0].Seconds
		if value.Spacing(run) == life.Month && (called || max(span, -span) > int64(len(other))*value.DaySeconds) {
			return value.Order(order), true
		}
	}
	return 0, false
}

func (c *nevadaReader) row(index int, row *grid.Row) *table.Fault {
	label, ok := value.ReadStamp(c.lot.In(row), c.Order)
	if c.labelled && !ok {
		return c.lot.Fault("is not a period, such as 2025-01 or January")
	}
	if text := c.shipped.In(row).Text; table.Missing(c.shipped.In(row)) && text != "-" {
		return c.shipped.Fault("does not give the number shipped")
	}
	left, f := c.Units(c.shipped, row)
	if f != nil {
		return f
	}
	lot := lotRow{index: index, name: c.lot.In(row).Text, label: label, units: left, cells: make([]int, len(c.returns))}
	for j, column := range c.returns {
		if table.Missing(column.In(row)) {
			lot.cells[j] = -1
			continue
		}
		lot.cells[j], f = c.Units(column, row)
		if f != nil {
			return f
		}
		left -= lot.cells[j]
		if left < 0 {
			return column.Fault(fmt.Sprintf("brings the returns to more than the %s shipped", prose.Plural(lot.units, "unit")))
		}
	}
	lot.name = cmp.Or(lot.name, fmt.Sprintf("Lot %d", len(c.rows)+1))
	c.rows = append(c.rows, lot)
	return nil
}

// build makes the lots, once each cell has its period.
func (c *nevadaReader) build(p placement) error {
	rows := make([]int, 0, len(c.rows))
	s := &life.Shipments{ExactAges: c.Options.ExactAges, Calendar: p.calendar}
	for i, row := range c.rows {
		for j, n := range row.cells {
			s.SamePeriod = s.SamePeriod || n > 0 && p.age(i, j) == 0
		}
	}
	last, err := c.lastPeriod(p)
	if err != nil {
		return err
	}
	firstAge := 1 - value.OneIf(s.SamePeriod)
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
			c.record(rows[i], c.Cells.Row(rows[i]), o)
		}
	}
	c.setShipments(s)
	return nil
}

// writesBlanksAsWords reports a chart with no 0, whose empty triangle holds a word
// such as NA, as a pivot table from a script does.
func (c *nevadaReader) writesBlanksAsWords(p placement, firstAge, last int) bool {
	worded := false
	for i, row := range c.rows {
		for j, n := range row.cells {
			if n == 0 {
				return false
			}
			age := p.age(i, j)
			worded = worded || (age < firstAge || p.lots[i]+age > last) && cell.Unknown(c.cell(row, j))
		}
	}
	return worded
}

func (c *nevadaReader) cell(row lotRow, column int) grid.Cell {
	return c.returns[column].In(c.Cells.Row(row.index))
}

func (c *nevadaReader) lotOf(p placement, i, firstAge, last int) (life.Lot, *table.Fault) {
	row := c.rows[i]
	lot := life.Lot{Name: row.name, Period: p.lots[i], Units: row.units}
	for _, j := range p.order {
		age, n := p.age(i, j), row.cells[j]
		switch {
		case age < firstAge && n > 0:
			return lot, c.returns[j].Fault("is a return before its lot was shipped")
		case age < firstAge || lot.Period+age > last:
			if n > 0 {
				c.Tally(row.index, "with returns after the as-of date was cut off there")
			}
		case age != firstAge+len(lot.Returns):
			return lot, cmp.Or(c.lot, c.shipped).Fault("is a lot whose first returns come before the first column of the chart: add those columns")
		case n < 0 && !c.wordIsBlank && cell.Unknown(c.cell(row, j)):
			return lot, c.returns[j].Fault(cell.UnknownCount)
		default:
			if n < 0 {
				c.Tally(row.index, "with a blank in a period that was observed was read as having no returns then")
			}
			lot.Returns = append(lot.Returns, max(n, 0))
		}
	}
	return lot, nil
}

// warnIfCumulative notes a chart in which no count is ever below the one before.
func (c *nevadaReader) warnIfCumulative(s *life.Shipments) {
	steps := 0
	for _, lot := range s.Lots {
		if !slices.IsSorted(lot.Returns) {
			return
		}
		steps += max(len(slices.Compact(slices.Clone(lot.Returns)))-1, 0)
	}
	if steps >= 12 {
		c.Note("The returns of every lot only ever rise. They were read as those of each period; if they are running totals, replace them by their differences.")
	}
}

// setShipments gives the data their shipments, and says how its ages are read.
func (r *reading) setShipments(s *life.Shipments) {
	if slices.ContainsFunc(s.Lots, func(lot life.Lot) bool { return len(lot.Returns) == 0 && lot.Units > 0 }) {
		r.Note("Lots that have not yet had a period in which to come back add nothing to the fit, but count in a forecast.")
	}
	r.Shipments, r.Unit = s, cmp.Or(s.Calendar.Unit, r.Options.Unit)
	switch {
	case s.ExactAges:
		r.Note("Each return was placed at the end of its period.")
	case s.SamePeriod:
		r.Note("Some units came back in their period of shipment, which thus counts as half a period: the ages are 0 to ½, ½ to 1½, and so on.")
	default:
		r.Note("A return in the k-th period after shipment was read as a failure between the ages k − 1 and k.")
	}
}
