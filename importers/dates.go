package importers

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
	"time"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// stamp is a date, or the label of a period.
type stamp struct {
	// dated says that seconds holds its start, counted from 1970. Otherwise it
	// has only a number, which is a month of the calendar if it is named.
	dated, named bool
	seconds      int64
	number       int
	// numeral says that a date was written as a plain number, which it may just be.
	numeral bool
	// day is the number beside a month's name, if that can be a day and not a year.
	day int
	// unit is the length of the period, if the label tells it.
	unit life.Unit
}

func (s stamp) bare() bool { return !s.dated && s.unit == "" }

func readStamp(cell grid.Cell, order value.Order) (stamp, bool) {
	if date, ok := value.ReadDate(cell.Text); ok {
		seconds, ok := date.In(order)
		return stamp{dated: true, seconds: seconds}, ok
	}
	if seconds, ok := value.CompactDate(cell.Text); ok {
		return stamp{dated: true, numeral: true, seconds: seconds}, true
	}
	if days, ok := value.Plain(cell.Text, value.Point); ok && days >= 10_000 && days <= 80_000 {
		return stamp{dated: true, numeral: true, seconds: value.Serial(days)}, true
	}
	period, ok := value.ReadPeriod(cell.Text)
	s := stamp{dated: period.Year != 0, named: period.Named, number: period.Number, day: period.Day, unit: period.Unit}
	if s.dated {
		s.seconds, s.numeral = period.Start(), period.Unit == life.Year
	}
	return s, ok
}

// anyStamp reads a cell before the order of day and month is known.
func anyStamp(cell grid.Cell) (stamp, bool) {
	if s, ok := readStamp(cell, value.DayFirst); ok {
		return s, true
	}
	return readStamp(cell, value.MonthFirst)
}

func moment(seconds int64) time.Time { return time.Unix(seconds, 0).UTC() }

func day(seconds int64) string { return moment(seconds).Format(time.DateOnly) }

// noDate reports whether a cell says that there is no date: it is blank, or
// holds one of the fillers of databases, or a word such as "running".
func noDate(cell grid.Cell) bool {
	if text := cell.Text; text != "" && text[0]-'0' <= 9 {
		if len(text) == 10 && (text[:2] == "20" && text[4] == '-' || text[6:8] == "20") {
			return false
		}
		return strings.Trim(text, "0-/.: ") == "" || strings.Contains(text, "9999") && len(text) >= 8 && !strings.Contains(text, ".9999") ||
			firstDay(text)
	}
	if cell.Text == "" {
		return true
	}
	status := words.ReadStatus(cell.Text)
	return cell.Kind == grid.Text && (status == words.Missing || status == words.Suspended || status == words.No)
}

// firstDay reports whether a date is where the calendar of a spreadsheet or a
// database begins, which is how they export an empty one.
func firstDay(text string) bool {
	date, ok := value.ReadDate(text)
	parts := [3]int{date.Part(0), date.Part(1), date.Part(2)}
	slices.Sort(parts[:])
	return ok && !date.ShortYear && (parts[2] == 1899 || parts[0] <= 1 && (parts[2] == 1900 || parts[2] == 1753 || parts[2] == 1))
}

// orderEvidence counts what the dates of a table say about their order.
type orderEvidence struct {
	possible [3]int // by value.Order
	// doubtful is a date that is a different day in each order.
	doubtful       string
	undotted, long bool
	// firsts and lasts have a bit for each value met in those places.
	firsts, lasts uint64
	// stored counts the dates that a spreadsheet converted, and early those on a day from 2 to 12.
	stored, early, late int
}

func (e *orderEvidence) add(cell grid.Cell) {
	date, ok := value.ReadDate(cell.Text)
	if ok && cell.Kind == grid.Date {
		e.stored++
		e.early += count(date.Part(2) > 1 && date.Part(2) <= 12)
		e.late += count(date.Part(2) > 12)
	}
	if !ok || date.Fixed {
		return
	}
	for order := range e.possible {
		_, ok := date.In(value.Order(order))
		e.possible[order] += count(ok)
	}
	if e.doubtful == "" && date.Part(0) != date.Part(1) && date.Part(0) <= 12 && date.Part(1) <= 12 {
		e.doubtful = cell.Text
	}
	e.undotted, e.long = e.undotted || !date.Dotted, e.long || !date.ShortYear
	e.firsts, e.lasts = e.firsts|1<<date.Part(0), e.lasts|1<<date.Part(2)
}

func (r *reader) dateEvidence(columns []*column, e *orderEvidence) {
	for _, row := range r.cells.Scan(r.first, r.end) {
		for _, c := range columns {
			e.add(c.in(row))
		}
	}
}

// settleOrder decides between day and month first, or asks.
func (r *reader) settleOrder(e orderEvidence) error {
	orders := []DateOrder{value.DayFirst: DayFirst, value.MonthFirst: MonthFirst, value.YearFirst: YearFirst}
	if given := slices.Index(orders, r.options.DateOrder); given >= 0 {
		r.order, r.consulted.dateOrder = value.Order(given), true
		return nil
	}
	dayFirst, monthFirst, yearFirst := e.possible[value.DayFirst], e.possible[value.MonthFirst], e.possible[value.YearFirst]
	most := max(dayFirst, monthFirst, yearFirst)
	// Years vary less than days do.
	mayBeYearFirst := !e.long && yearFirst == most && bits.OnesCount64(e.firsts) < bits.OnesCount64(e.lasts)
	switch {
	case most == 0:
		return nil
	case e.doubtful == "" && e.late == 0 && e.early >= 5 && min(dayFirst, monthFirst) < most:
		return fmt.Errorf("some dates are text, and the spreadsheet converted only those with a day up to 12, which suggests that it swapped their days and months: import the original file again with the right date format, or give the date order to accept them as they are")
	case yearFirst > max(dayFirst, monthFirst):
		r.order = value.YearFirst
	case mayBeYearFirst || dayFirst == monthFirst && e.doubtful != "" && e.undotted:
		return askDateOrder(cmp.Or(e.doubtful, "these"), mayBeYearFirst)
	case monthFirst > dayFirst:
		r.order = value.MonthFirst
	}
	r.data.Resolved.DateOrder = orders[r.order]
	r.note("Dates were read as %s.", [...]string{"day, month, year", "month, day, year", "year, month, day"}[r.order])
	return nil
}

func askDateOrder(example string, yearFirst bool) error {
	q := &Question{"date-order", "Day and month cannot be told apart in dates such as " + example + ". Which comes first?",
		[]Choice{{string(DayFirst), "the day"}, {string(MonthFirst), "the month"}}}
	if yearFirst {
		q.Choices = append(q.Choices, Choice{string(YearFirst), "the year"})
	}
	return q
}

// givenAsOf returns the date of Options.AsOf, if there is one.
func (r *reader) givenAsOf() (s stamp, given bool, err error) {
	cell := grid.Cell{Text: grid.Trim(r.options.AsOf)}
	if cell.Text == "" {
		return stamp{}, false, nil
	}
	r.consulted.asOf = true
	var e orderEvidence
	e.add(cell)
	s, ok := readStamp(cell, r.order)
	if !ok {
		s, ok = readStamp(cell, value.MonthFirst-min(r.order, value.MonthFirst))
	}
	if !ok || !s.dated || e.doubtful != "" && e.undotted && r.data.Resolved.DateOrder == "" {
		return s, false, fmt.Errorf("the as-of date %s is not a clear date: write it as 2025-06-30", quote(cell.Text))
	}
	return s, true, nil
}

// clock places the cells of date columns on one line, and turns distances on
// it into ages. Its ticks are seconds, or months where the dates name no days,
// or the readings of a meter.
type clock struct {
	*reader
	monthly, yearly, meter bool
	scale, divisor         float64
	// asOf is where observation ends; events up to cutoff, the end of that day, count.
	asOf, cutoff float64
}

func (r *reader) newClock(columns []*column) (*clock, error) {
	k := &clock{reader: r, monthly: true, meter: true, asOf: math.Inf(-1), cutoff: math.Inf(1), scale: 1, divisor: 1}
	unit := life.Year
	for _, c := range columns {
		k.meter = k.meter && (c.filled == 0 || c.numeric() && !c.numberedDates())
		k.monthly = k.monthly && c.dates == 0 && (!c.numeric() || c.years() || c.within(190001, 210012))
		if c.filled > 0 && !c.years() {
			unit = life.Month
		}
	}
	if k.meter {
		k.settleUnit()
		return k, nil
	}
	var e orderEvidence
	r.dateEvidence(columns, &e)
	if err := r.settleOrder(e); err != nil {
		return nil, err
	}
	if k.divisor = 12; !k.monthly {
		unit, k.divisor = life.Day, 365*value.DaySeconds
	}
	k.yearly, r.data.Unit = unit == life.Year, cmp.Or(r.options.Unit, unit)
	r.data.Resolved.Unit = r.data.Unit
	var timed bool
	if k.scale, timed = r.data.Unit.PerYear(); !timed {
		return nil, fmt.Errorf("dates cannot give ages in %s: choose a unit of time, such as day", unitName(r.data.Unit))
	}
	return k, k.settleAsOf(columns)
}

func (k *clock) settleAsOf(columns []*column) error {
	s, given, err := k.givenAsOf()
	if given {
		k.asOf = k.tick(s.seconds)
		k.cutoff = k.tick(lastSecond(s))
		if s.unit != "" {
			k.asOf = k.tick(lastSecond(s) + 1 - value.DaySeconds)
		}
		if k.yearly {
			k.asOf -= math.Mod(k.asOf, 12)
		}
	}
	if given || err != nil {
		return err
	}
	for i, row := range k.cells.Scan(k.first, k.end) {
		if _, skipped := slices.BinarySearch(k.options.Skip, i+1); skipped || k.isFootnote(i, row) || i >= k.end-footRows && k.isSummary(i, row) {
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

// lastSecond returns the end of the day or the period that a stamp names.
func lastSecond(s stamp) int64 {
	t := moment(s.seconds)
	switch s.unit {
	case life.Week:
		t = t.AddDate(0, 0, 7)
	case life.Month:
		t = t.AddDate(0, 1, 0)
	case life.Quarter:
		t = t.AddDate(0, 3, 0)
	case life.Year:
		t = t.AddDate(1, 0, 0)
	default:
		if s.seconds%value.DaySeconds != 0 {
			return s.seconds
		}
		t = t.AddDate(0, 0, 1)
	}
	return t.Unix() - 1
}

// noteAsOf states the default as-of date, once a unit has needed it.
func (k *clock) noteAsOf() {
	if k.options.AsOf != "" {
		return
	}
	date := day(int64(k.asOf))
	if months := int(k.asOf); k.monthly {
		date = fmt.Sprintf("%d-%02d", months/12, months%12+1)
	}
	k.note("No as-of date was given, so units still running were taken as observed up to %s, the latest date in the file.", date)
}

func (k *clock) tick(seconds int64) float64 {
	if k.monthly {
		return float64(periodIndex(life.Month, seconds, 0))
	}
	return float64(seconds)
}

// read returns the tick of a row's cell, if it has one.
func (k *clock) read(c *column, index int, row *grid.Row) (t float64, has bool, f *fault) {
	cell := c.in(row)
	if k.meter && !missing(cell) {
		t, f = k.age(c, index, row)
		return t, f == nil, f
	}
	if noDate(cell) {
		return 0, false, nil
	}
	s, ok := readStamp(cell, k.order)
	if !ok || !s.dated || s.unit == life.Year && !c.years() {
		return 0, false, k.dateFault(c, cell)
	}
	return k.tick(s.seconds), true, nil
}

func (r *reader) dateFault(c *column, cell grid.Cell) *fault {
	if cell.Text == "" {
		return c.fault("is empty, where a date is needed")
	}
	if _, ok := readStamp(cell, value.MonthFirst-min(r.order, value.MonthFirst)); ok && isValue(cell) && !groupedNumber(cell.Text) {
		return c.fault("has its day and month in another order than the other dates")
	}
	return c.fault("is not a date")
}

// between returns the age that passes from one tick to another.
func (k *clock) between(from, to float64) float64 { return (to - from) * k.scale / k.divisor }
