package layout

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"time"

	"relkit/analysis/life"
	"relkit/importers/internal/cell"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/role"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
)

// clock places the cells of date columns on one line, and turns distances on
// it into ages. Its ticks are seconds, or months where the dates name no days,
// or the readings of a meter.
type clock struct {
	*reading
	monthly, yearly, meter bool
	scale, divisor         float64
	// asOf is where observation ends; events up to cutoff, the end of that day, count.
	asOf, cutoff float64
}

func (r *reading) newClock(columns []*table.Column) (*clock, error) {
	k := &clock{reading: r, monthly: true, meter: true, asOf: math.Inf(-1), cutoff: math.Inf(1), scale: 1, divisor: 1}
	unit := life.Year
	for _, c := range columns {
		k.meter = k.meter && r.mayBeMeter(c)
		namesNoDays := c.Dates == 0 && (!c.Numeric() || c.Years() || c.Within(190001, 210012))
		k.monthly = k.monthly && namesNoDays
		if c.Filled > 0 && !c.Years() {
			unit = life.Month
		}
	}
	if k.meter {
		k.SettleUnit()
		return k, nil
	}
	var e cell.OrderEvidence
	e.AddColumns(r.Table, columns...)
	if err := r.SettleOrder(e); err != nil {
		return nil, err
	}
	k.divisor = 12
	if !k.monthly {
		unit, k.divisor = life.Day, 365*value.DaySeconds
	}
	k.yearly, r.Unit = unit == life.Year, cmp.Or(r.Options.Unit, unit)
	r.Pinned.Unit = r.Unit
	perYear, timed := r.Unit.PerYear()
	if !timed {
		return nil, fmt.Errorf("dates cannot give ages in %s: choose a unit of time, such as day", r.Unit.Plural())
	}
	k.scale = perYear
	return k, k.settleAsOf(columns)
}

func (r *reading) mayBeMeter(c *table.Column) bool {
	givenAsDates := r.Fixed(c) && c.Header.Concepts == 0 && c.Header.Unit == ""
	dates := c.NumberedDates() || c.Years() && (c.Header.Unit == life.Year || givenAsDates)
	return c.Filled == 0 || c.Numeric() && !dates || r.Is(c, role.Time, role.MeterOn, role.MeterOff)
}

func (k *clock) settleAsOf(columns []*table.Column) error {
	s, given, err := k.GivenAsOf()
	if given {
		k.asOf = k.tick(s.Seconds)
		k.cutoff = k.tick(value.LastSecond(s))
		if s.Unit != "" {
			k.asOf = k.tick(value.LastSecond(s) + 1 - value.DaySeconds)
		}
		if k.yearly {
			k.asOf -= math.Mod(k.asOf, 12)
		}
	}
	if given || err != nil {
		return err
	}
	for i, row := range k.Cells.Scan(k.First, k.End) {
		if k.Skips(i) || k.isFootnote(i, row) || i >= k.End-table.FootRows && k.IsSummary(i, row) {
			continue
		}
		for _, c := range columns {
			if t, has, _ := k.read(c, i, row); has {
				k.asOf = max(k.asOf, t)
			}
		}
	}
	return nil
}

// noteAsOf states the default as-of date, once a unit has needed it.
func (k *clock) noteAsOf() {
	if k.Options.AsOf != "" {
		return
	}
	date := value.Moment(int64(k.asOf)).Format(time.DateOnly)
	if months := int(k.asOf); k.monthly {
		date = fmt.Sprintf("%d-%02d", months/12, months%12+1)
	}
	k.Note("No as-of date was given, so units still running were taken as observed up to %s, the latest date in the file.", date)
}

func (k *clock) tick(seconds int64) float64 {
	if k.monthly {
		return float64(value.PeriodIndex(life.Month, seconds, 0))
	}
	return float64(seconds)
}

// read returns the tick of a row's cell, if it has one.
func (k *clock) read(c *table.Column, index int, row *grid.Row) (t float64, has bool, f *table.Fault) {
	cell := c.In(row)
	if k.meter && !table.Missing(cell) {
		t, f = k.Age(c, index, row)
		return t, f == nil, f
	}
	if value.NoDate(cell) {
		return 0, false, nil
	}
	// Only among other years is 1885 one.
	if k.yearly {
		if year, err := strconv.Atoi(cell.Text); err == nil && year/100 == 18 {
			return float64(12 * year), true, nil
		}
	}
	s, ok := value.ReadStamp(cell, k.Order)
	if !ok || !s.Dated || s.Unit == life.Year && !c.Years() {
		return 0, false, k.DateFault(c, cell)
	}
	return k.tick(s.Seconds), true, nil
}

// atTime moves the tick of a day to a cell's time on it, if that is one. A default as-of date moves along.
func (k *clock) atTime(day float64, cell grid.Cell) float64 {
	hours, ok := value.Hours(cell.Text)
	if part, plain := value.Plain(cell.Text, value.Point); plain && part >= 0 && part < 1 {
		hours, ok = 24*part, true // as a spreadsheet stores it
	}
	isDay := !k.monthly && !k.meter && math.Mod(day, value.DaySeconds) == 0
	if !ok || hours > 24 || !isDay {
		return day
	}
	at := day + min(math.Round(hours*3600), value.DaySeconds-1)
	if k.Options.AsOf == "" {
		k.asOf = max(k.asOf, at)
	}
	return at
}

// between returns the age that passes from one tick to another.
func (k *clock) between(from, to float64) float64 { return (to - from) * k.scale / k.divisor }
