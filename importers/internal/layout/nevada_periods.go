package layout

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
)

// placement puts the rows and columns of a chart in time.
type placement struct {
	// lots holds the period of each row. heads holds that of each column, or
	// its age if byAge, and order lists the columns from the earliest.
	lots, heads, order []int
	byAge              bool
	calendar           life.Calendar
	// base is the value.PeriodIndex of period 0, with weeks starting as at anchor.
	base   int
	anchor int64
}

// age returns how many periods after a lot's shipment a column is.
func (p placement) age(lot, column int) int {
	if p.byAge {
		return p.heads[column]
	}
	return p.heads[column] - p.lots[lot]
}

func (c *nevadaReader) place() (placement, error) {
	labels := make([]value.Stamp, len(c.rows))
	for i, row := range c.rows {
		labels[i] = row.label
		if !c.labelled {
			labels[i] = value.Stamp{Number: i + 1}
		}
	}
	runs := slices.DeleteFunc([][]value.Stamp{labels, c.heads}, func(run []value.Stamp) bool { return run[0].Day == 0 })
	yearless := len(runs) > 0 && value.NamesDays(slices.Concat(runs...)) && slices.ContainsFunc(runs, value.NamesDays)
	if yearless {
		value.DateDays(runs...)
	}
	head, label := c.heads[0], labels[0]
	for _, run := range [][]value.Stamp{c.heads, labels} {
		if slices.ContainsFunc(run, func(s value.Stamp) bool { return s.Dated != run[0].Dated }) {
			return placement{}, errors.New("some periods of the chart have a year and others do not: write them all in one way, such as 2025-01")
		}
	}
	p := placement{anchor: slices.MinFunc(labels, func(a, b value.Stamp) int { return cmp.Compare(a.Seconds, b.Seconds) }).Seconds}
	unit := c.periodUnit(labels)
	p.lots, p.heads = value.PeriodIndices(labels, unit, p.anchor), value.PeriodIndices(c.heads, unit, p.anchor)
	p.byAge = !head.Dated && !head.Named && c.shapedByAge(p)
	if p.byAge {
		for j, h := range c.heads {
			p.heads[j] = h.Number
		}
		c.alignEnds(p)
	} else {
		c.align(p, unit, head, label)
	}
	c.setCalendar(&p, unit, head, label)
	p.calendar.Yearless = p.calendar.Yearless || yearless
	err := c.orderColumns(&p)
	return p, err
}

// align puts the periods of the rows and those of the columns on one count.
func (c *nevadaReader) align(p placement, unit life.Unit, head, label value.Stamp) {
	cycle := value.PerYear[unit]
	switch {
	case !c.labelled:
		c.alignByShape(p, head)
	case head.Dated && label.Dated, head.Bare() && label.Bare():
	case cycle > 0 && unit != life.Week && label.InYear() && head.InYear():
		alignYears(p, cycle, head)
	case !head.Dated && !label.Dated && !label.Named:
		if slices.Min(p.heads) < slices.Min(p.lots)-2 && cycle > 0 {
			shift(p.heads, cycle-value.OneIf(unit == life.Week))
		}
	default:
		c.alignByShape(p, head)
	}
}

func (c *nevadaReader) periodUnit(labels []value.Stamp) life.Unit {
	unit := cmp.Or(value.Spacing(c.heads), value.Spacing(labels))
	if len(c.heads) == 1 && c.heads[0].Dated {
		unit = value.Spacing(append(slices.Clone(labels), c.heads[0]))
	}
	if unit == "" && c.lot != nil && value.IsPeriodUnit(c.lot.Header.Unit) {
		unit = c.lot.Header.Unit
	}
	if unit == "" && value.IsPeriodUnit(c.Options.Unit) {
		unit = c.Options.Unit
	}
	return unit
}

// shapedByAge tells from the empty triangle whether numbered columns are ages:
// it is then at the lower right, and otherwise at the lower left.
func (c *nevadaReader) shapedByAge(p placement) bool {
	firstLot, firstHead, lastHead := slices.Min(p.lots), slices.Min(p.heads), slices.Max(p.heads)
	for least := range 2 {
		left, right := 0, 0
		for i, row := range c.rows {
			for j, n := range row.cells {
				if later := p.lots[i] - firstLot; n >= least {
					left += value.OneIf(p.heads[j]-firstHead < later)
					right += value.OneIf(lastHead-p.heads[j] < later)
				}
			}
		}
		if left == 0 && right > 0 || 4*left < right {
			return false
		} else if left > right {
			return true
		}
	}
	return slices.MinFunc(c.heads, func(a, b value.Stamp) int { return a.Number - b.Number }).Number <= 1
}

// alignYears brings labels without years into the year of the others, or puts
// the first return within a year after the first shipment.
func alignYears(p placement, perYear int, head value.Stamp) {
	gap := slices.Min(p.heads) - slices.Min(p.lots)
	if excess := gap - value.Modulo(gap, perYear); head.Dated {
		shift(p.lots, excess)
	} else {
		shift(p.heads, -excess)
	}
}

// alignByShape takes the first filled cell of the rows as the period after shipment.
func (c *nevadaReader) alignByShape(p placement, head value.Stamp) {
	offset := math.MaxInt
	for i, row := range c.rows {
		for j, n := range row.cells {
			if n > 0 || n == 0 && slices.Contains(c.rows[len(c.rows)-1].cells, -1) {
				offset = min(offset, p.heads[j]-p.lots[i]-1)
			}
		}
	}
	offset = min(offset, slices.Min(p.heads)-slices.Min(p.lots)-1)
	if head.Dated || head.Named {
		shift(p.lots, offset)
	} else {
		shift(p.heads, -offset)
	}
	c.Note("The rows and the columns do not name their periods alike, so the lots were taken to follow one another, each with its first returns in the period after shipment.")
}

// alignEnds gives lots without dates the periods at which their rows end together.
func (c *nevadaReader) alignEnds(p placement) {
	if c.labelled || !c.hasBlanks() {
		return
	}
	for i, row := range c.rows {
		p.lots[i] = 0
		for j, n := range row.cells {
			if n >= 0 {
				p.lots[i] = min(p.lots[i], -p.heads[j])
			}
		}
	}
	shift(p.lots, -slices.Min(p.lots))
}

func (c *nevadaReader) setCalendar(p *placement, unit life.Unit, head, label value.Stamp) {
	p.calendar.Unit = unit
	// Numbered periods keep their numbers.
	p.base = -1
	dated, named := label.Dated || head.Dated, label.Named || head.Named || !p.byAge && head.Unit == life.Quarter
	if unit != "" && (dated || named) {
		p.base = slices.Min(p.lots)
		p.calendar.Origin = value.PeriodStart(unit, p.base+value.OneIf(!dated)*value.AnyYear*value.PerYear[unit], p.anchor)
		p.calendar.Yearless = !dated
	}
	shift(p.lots, -p.base)
	if !p.byAge {
		shift(p.heads, -p.base)
	}
}

func (c *nevadaReader) orderColumns(p *placement) error {
	for j := range p.heads {
		p.order = append(p.order, j)
	}
	slices.SortStableFunc(p.order, func(a, b int) int { return p.heads[a] - p.heads[b] })
	for k := 1; k < len(p.order); k++ {
		if a, b := p.order[k-1], p.order[k]; p.heads[b] != p.heads[a]+1 {
			return fmt.Errorf("the return columns %s (%s) and %s (%s) are not consecutive periods: the chart needs one column for each period",
				grid.ColumnLetter(c.returns[a].Index), c.returns[a].Label(), grid.ColumnLetter(c.returns[b].Index), c.returns[b].Label())
		}
	}
	return nil
}

// lastPeriod returns the last period that the chart has observed.
func (c *nevadaReader) lastPeriod(p placement) (int, error) {
	filled, positive := math.MinInt, math.MinInt
	c.eachCell(p, func(period, n int) {
		filled = max(filled, period)
		if n > 0 {
			positive = max(positive, period)
		}
	})
	// Zeros may stand for what has not happened yet. They do if the rate so far would have given many returns.
	cells, returns, zeros := 0, 0, 0
	horizon := positive
	if p.byAge {
		horizon = max(positive, slices.Max(p.lots))
	}
	c.eachCell(p, func(period, n int) {
		if period > horizon {
			zeros++
		} else {
			cells, returns = cells+1, returns+n
		}
	})
	const unlikely = 7
	last := filled
	asOf, given, err := c.GivenAsOf()
	switch {
	case err != nil:
		return 0, err
	case given && !p.calendar.Origin.IsZero() && !p.calendar.Yearless:
		return min(filled, value.PeriodIndex(p.calendar.Unit, value.LastSecond(asOf), p.anchor)-p.base), nil
	case given:
		c.WarnUnused("as-of", "the chart has no years")
	}
	if returns > 0 && (zeros*returns > unlikely*cells || p.byAge && c.zerosFillTriangle(p, horizon)) {
		last = max(horizon, min(filled, slices.Max(p.lots)+value.OneIf(p.byAge)))
		if last < filled {
			c.Note("The zeros after %s were read as periods that have not yet been observed.", (&life.Shipments{Calendar: p.calendar}).PeriodName(last))
		}
	}
	return last, nil
}

// zerosFillTriangle reports whether a chart by age has no blank, and no return
// after the youngest lot's first period, which only padding explains.
func (c *nevadaReader) zerosFillTriangle(p placement, lastReturn int) bool {
	return len(c.rows) > 2 && len(c.returns) > 2 && lastReturn <= slices.Max(p.lots)+1 && !c.hasBlanks()
}

func (c *nevadaReader) hasBlanks() bool {
	return slices.ContainsFunc(c.rows, func(row lotRow) bool { return slices.Contains(row.cells, -1) })
}

// eachCell passes on the calendar period and the count of each cell that is
// filled and not before its shipment.
func (c *nevadaReader) eachCell(p placement, visit func(period, n int)) {
	for i, row := range c.rows {
		for j, n := range row.cells {
			if age := p.age(i, j); n > 0 || n == 0 && age > 0 {
				visit(p.lots[i]+age, n)
			}
		}
	}
}

func shift(indices []int, by int) {
	for i := range indices {
		indices[i] += by
	}
}
