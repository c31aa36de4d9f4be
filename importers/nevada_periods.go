package importers

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"relkit/analysis/life"
	"relkit/importers/internal/value"
)

// placement puts the rows and columns of a chart in time.
type placement struct {
	// lots holds the period of each row. heads holds that of each column, or
	// its age if byAge, and order lists the columns from the earliest.
	lots, heads, order []int
	byAge              bool
	calendar           life.Calendar
	// base is the periodIndex of period 0, with weeks starting as at anchor.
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

func (c *chart) place() (placement, error) {
	labels := make([]stamp, len(c.rows))
	for i, row := range c.rows {
		if labels[i] = row.label; !c.labelled {
			labels[i] = stamp{number: i + 1}
		}
	}
	runs := slices.DeleteFunc([][]stamp{labels, c.heads}, func(run []stamp) bool { return run[0].day == 0 })
	yearless := len(runs) > 0 && namesDays(slices.Concat(runs...)) && slices.ContainsFunc(runs, namesDays)
	if yearless {
		dateDays(runs...)
	}
	head, label := c.heads[0], labels[0]
	for _, run := range [][]stamp{c.heads, labels} {
		if slices.ContainsFunc(run, func(s stamp) bool { return s.dated != run[0].dated }) {
			return placement{}, errors.New("some periods of the chart have a year and others do not: write them all in one way, such as 2025-01")
		}
	}
	p := placement{anchor: slices.MinFunc(labels, func(a, b stamp) int { return cmp.Compare(a.seconds, b.seconds) }).seconds}
	unit := c.periodUnit(labels)
	p.lots, p.heads = indices(labels, unit, p.anchor), indices(c.heads, unit, p.anchor)
	if p.byAge = !head.dated && !head.named && c.shapedByAge(p); p.byAge {
		for j, h := range c.heads {
			p.heads[j] = h.number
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

// inYear reports whether a label has its place in the year, even without the year.
func (s stamp) inYear() bool { return s.dated || s.named || s.unit == life.Quarter }

// align puts the periods of the rows and those of the columns on one count.
func (c *chart) align(p placement, unit life.Unit, head, label stamp) {
	cycle := value.PerYear(unit)
	switch {
	case !c.labelled:
		c.alignByShape(p, head.dated || head.named)
	case head.dated && label.dated, head.bare() && label.bare():
	case cycle > 0 && unit != life.Week && label.inYear() && head.inYear():
		alignYears(p, cycle, head.dated)
	case !head.dated && !label.dated && !label.named:
		if slices.Min(p.heads) < slices.Min(p.lots)-2 && cycle > 0 {
			shifted(p.heads, cycle-count(unit == life.Week))
		}
	default:
		c.alignByShape(p, head.dated || head.named)
	}
}

func (c *chart) periodUnit(labels []stamp) life.Unit {
	unit := cmp.Or(spacing(c.heads), spacing(labels))
	if len(c.heads) == 1 && c.heads[0].dated {
		unit = spacing(append(slices.Clone(labels), c.heads[0]))
	}
	if unit == "" && c.lot != nil && isPeriodUnit(c.lot.header.Unit) {
		unit = c.lot.header.Unit
	}
	if unit == "" && isPeriodUnit(c.options.Unit) {
		unit = c.options.Unit
	}
	return unit
}

func indices(stamps []stamp, unit life.Unit, anchor int64) []int {
	if !stamps[0].dated {
		return unwrapped(stamps, unit)
	}
	all := make([]int, len(stamps))
	for i, s := range stamps {
		all[i] = periodIndex(unit, s.seconds, anchor)
	}
	return all
}

// shapedByAge tells from the empty triangle whether numbered columns are ages:
// it is then at the lower right, and otherwise at the lower left.
func (c *chart) shapedByAge(p placement) bool {
	firstLot, firstHead, lastHead := slices.Min(p.lots), slices.Min(p.heads), slices.Max(p.heads)
	for least := range 2 {
		left, right := 0, 0
		for i, row := range c.rows {
			for j, n := range row.cells {
				if later := p.lots[i] - firstLot; n >= least {
					left += count(p.heads[j]-firstHead < later)
					right += count(lastHead-p.heads[j] < later)
				}
			}
		}
		if left == 0 && right > 0 || 4*left < right {
			return false
		} else if left > right {
			return true
		}
	}
	return slices.MinFunc(c.heads, func(a, b stamp) int { return a.number - b.number }).number <= 1
}

// alignYears brings labels without years into the year of the others, or puts
// the first return within a year after the first shipment.
func alignYears(p placement, perYear int, headsDated bool) {
	gap := slices.Min(p.heads) - slices.Min(p.lots)
	if excess := gap - modulo(gap, perYear); headsDated {
		shifted(p.lots, excess)
	} else {
		shifted(p.heads, -excess)
	}
}

// alignByShape takes the first filled cell of the rows as the period after shipment.
func (c *chart) alignByShape(p placement, keepHeads bool) {
	offset := math.MaxInt
	for i, row := range c.rows {
		for j, n := range row.cells {
			if n > 0 || n == 0 && slices.Contains(c.rows[len(c.rows)-1].cells, -1) {
				offset = min(offset, p.heads[j]-p.lots[i]-1)
			}
		}
	}
	if offset = min(offset, slices.Min(p.heads)-slices.Min(p.lots)-1); keepHeads {
		shifted(p.lots, offset)
	} else {
		shifted(p.heads, -offset)
	}
	c.note("The rows and the columns do not name their periods alike, so the lots were taken to follow one another, each with its first returns in the period after shipment.")
}

// alignEnds gives lots without dates the periods at which their rows end together.
func (c *chart) alignEnds(p placement) {
	if c.labelled || !slices.ContainsFunc(c.rows, func(row chartRow) bool { return slices.Contains(row.cells, -1) }) {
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
	shifted(p.lots, -slices.Min(p.lots))
}

func (c *chart) setCalendar(p *placement, unit life.Unit, head, label stamp) {
	p.calendar.Unit = unit
	// Numbered periods keep their numbers.
	p.base = -1
	dated, named := label.dated || head.dated, label.named || head.named || !p.byAge && head.unit == life.Quarter
	if unit != "" && (dated || named) {
		p.base = slices.Min(p.lots)
		p.calendar.Origin, p.calendar.Yearless = periodStart(unit, p.base+count(!dated)*anyYear*value.PerYear(unit), p.anchor), !dated
	}
	if shifted(p.lots, -p.base); !p.byAge {
		shifted(p.heads, -p.base)
	}
}

func (c *chart) orderColumns(p *placement) error {
	for j := range p.heads {
		p.order = append(p.order, j)
	}
	slices.SortStableFunc(p.order, func(a, b int) int { return p.heads[a] - p.heads[b] })
	for k := 1; k < len(p.order); k++ {
		if a, b := p.order[k-1], p.order[k]; p.heads[b] != p.heads[a]+1 {
			return fmt.Errorf("the return columns %s (%s) and %s (%s) are not consecutive periods: the chart needs one column for each period",
				ColumnLetter(c.returns[a].index), c.returns[a].label(), ColumnLetter(c.returns[b].index), c.returns[b].label())
		}
	}
	return nil
}

// lastPeriod returns the last period that the chart has observed.
func (c *chart) lastPeriod(p placement) (int, error) {
	filled, positive := math.MinInt, math.MinInt
	c.eachCell(p, func(period, n int) {
		if filled = max(filled, period); n > 0 {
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
	if asOf, given, err := c.givenAsOf(); err != nil {
		return 0, err
	} else if given && !p.calendar.Origin.IsZero() && !p.calendar.Yearless {
		return min(filled, periodIndex(p.calendar.Unit, lastSecond(asOf), p.anchor)-p.base), nil
	} else if given {
		c.warnUnused("as-of", "the chart has no years")
	}
	if returns > 0 && (zeros*returns > unlikely*cells || p.byAge && c.zerosFillTriangle(p, horizon)) {
		last = max(horizon, min(filled, slices.Max(p.lots)+count(p.byAge)))
		if last < filled {
			c.note("The zeros after %s were read as periods that have not yet been observed.", (&life.Shipments{Calendar: p.calendar}).PeriodName(last))
		}
	}
	return last, nil
}

// zerosFillTriangle reports whether a chart by age has no blank, and no return
// after the youngest lot's first period, which only padding explains.
func (c *chart) zerosFillTriangle(p placement, lastReturn int) bool {
	return len(c.rows) > 2 && len(c.returns) > 2 && lastReturn <= slices.Max(p.lots)+1 &&
		!slices.ContainsFunc(c.rows, func(row chartRow) bool { return slices.Contains(row.cells, -1) })
}

// eachCell passes on the calendar period and the count of each cell that is
// filled and not before its shipment.
func (c *chart) eachCell(p placement, visit func(period, n int)) {
	for i, row := range c.rows {
		for j, n := range row.cells {
			if age := p.age(i, j); n > 0 || n == 0 && age > 0 {
				visit(p.lots[i]+age, n)
			}
		}
	}
}
