package cell

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/internal/base/prose"
)

// OrderEvidence counts what the dates of a table say about their order.
type OrderEvidence struct {
	possible [3]int // by value.Order
	// doubtful is a date that is a different day in each order.
	doubtful       string
	undotted, long bool
	// firsts and lasts have a bit for each value met in those places.
	firsts, lasts uint64
	// stored counts the dates that a spreadsheet converted, and early those on a day from 2 to 12.
	stored, early, late int
	// open counts the dates whose order is not fixed by their form.
	open int
}

// Add weighs one cell.
func (e *OrderEvidence) Add(cell grid.Cell) {
	date, ok := value.ReadDate(cell.Text)
	if ok && cell.Kind == grid.Date {
		e.stored++
		e.early += value.OneIf(date.Parts[2] > 1 && date.Parts[2] <= 12)
		e.late += value.OneIf(date.Parts[2] > 12)
	}
	if !ok || date.Fixed {
		return
	}
	e.open++
	for order := range e.possible {
		_, ok := date.In(value.Order(order))
		e.possible[order] += value.OneIf(ok)
	}
	if e.doubtful == "" && date.Parts[0] != date.Parts[1] && date.Parts[0] <= 12 && date.Parts[1] <= 12 {
		e.doubtful = cell.Text
	}
	e.undotted, e.long = e.undotted || !date.Dotted, e.long || !date.ShortYear
	e.firsts, e.lasts = e.firsts|1<<date.Parts[0], e.lasts|1<<date.Parts[2]
}

// AddColumns weighs every date in some columns.
func (e *OrderEvidence) AddColumns(t *table.Table, columns ...*table.Column) {
	for _, row := range t.Cells.Scan(t.First, t.End) {
		for _, c := range columns {
			e.Add(c.In(row))
		}
	}
}

// Shown returns day or month first, and whether some dates prove it while every one allows it.
func (e *OrderEvidence) Shown() (value.Order, bool) {
	dayFirst, monthFirst := e.possible[value.DayFirst], e.possible[value.MonthFirst]
	order := value.DayFirst
	if monthFirst > dayFirst {
		order = value.MonthFirst
	}
	return order, dayFirst != monthFirst && max(dayFirst, monthFirst) == e.open && e.long
}

// Prefer settles a tie between day and month first.
func (e *OrderEvidence) Prefer(order value.Order) {
	if e.possible[value.DayFirst] == e.possible[value.MonthFirst] && e.doubtful != "" {
		e.possible[swapped(order)], e.possible[value.YearFirst] = 0, 0
	}
}

// swapped returns the other order of day and month.
func swapped(order value.Order) value.Order { return value.MonthFirst - min(order, value.MonthFirst) }

// SettleOrder decides between day and month first, or asks.
func (r *Reader) SettleOrder(e OrderEvidence) error {
	orders := []schema.DateOrder{value.DayFirst: schema.DayFirst, value.MonthFirst: schema.MonthFirst, value.YearFirst: schema.YearFirst}
	if given := slices.Index(orders, r.options.DateOrder); given >= 0 {
		r.Order, r.report.Used.DateOrder = value.Order(given), true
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
		r.Order = value.YearFirst
	case mayBeYearFirst || dayFirst == monthFirst && e.doubtful != "" && e.undotted:
		return askDateOrder(cmp.Or(e.doubtful, "these"), mayBeYearFirst)
	case monthFirst > dayFirst:
		r.Order = value.MonthFirst
	}
	r.report.Pinned.DateOrder = orders[r.Order]
	r.report.Note("Dates were read as %s.", [...]string{"day, month, year", "month, day, year", "year, month, day"}[r.Order])
	return nil
}

func askDateOrder(example string, mayBeYearFirst bool) error {
	choices := []schema.Choice{schema.Offer(string(schema.DayFirst), "the day"), schema.Offer(string(schema.MonthFirst), "the month")}
	if mayBeYearFirst {
		choices = append(choices, schema.Offer(string(schema.YearFirst), "the year"))
	}
	return schema.Ask("date-order", "Day and month cannot be told apart in dates such as "+example+". Which comes first?", choices...)
}

// GivenAsOf returns the date of Options.AsOf, if there is one.
func (r *Reader) GivenAsOf() (s value.Stamp, given bool, err error) {
	cell := grid.Cell{Text: grid.Trim(r.options.AsOf)}
	if cell.Text == "" {
		return value.Stamp{}, false, nil
	}
	r.report.Used.AsOf = true
	var e OrderEvidence
	e.Add(cell)
	s, ok := value.ReadStamp(cell, r.Order)
	if !ok {
		s, ok = value.ReadStamp(cell, swapped(r.Order))
	}
	ambiguous := e.doubtful != "" && e.undotted && r.report.Pinned.DateOrder == ""
	if !ok || !s.Dated || ambiguous {
		return s, false, fmt.Errorf("the as-of date %s is not a clear date: write it as 2025-06-30", prose.Quote(cell.Text))
	}
	return s, true, nil
}

// DateFault says why a cell cannot be read as a date.
func (r *Reader) DateFault(c *table.Column, cell grid.Cell) *table.Fault {
	if cell.Text == "" {
		return c.Fault("is empty, where a date is needed")
	}
	if _, ok := value.ReadStamp(cell, swapped(r.Order)); ok && table.IsValue(cell) && !value.IsNumber(cell.Text) {
		return c.Fault("has its day and month in another order than the other dates")
	}
	return c.Fault("is not a date")
}
