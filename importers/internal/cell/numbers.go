package cell

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// SettleUnit finds the unit of the ages, in their headers or after the numbers. That of a main column leads.
func (r *Reader) SettleUnit() {
	r.scales = make([]float64, r.table.Cells.Columns())
	own := make([]life.Unit, len(r.Ages))
	durations := false
	for i, c := range r.Ages {
		own[i] = cmp.Or(r.commonestUnit(), OwnUnit(c))
		durations = durations || 2*c.Durations > c.Numbers
		if r.unit == "" || own[i] != "" && slices.Contains(r.MainAges, c) {
			r.unit = own[i]
		}
	}
	given, found := r.options.Unit, r.unit
	if _, timed := given.PerYear(); durations && timed {
		r.unit = given
	}
	for i, c := range r.Ages {
		scale, ok := conversion(cmp.Or(own[i], found), r.unit)
		r.scales[c.Index] = scale
		if !ok {
			r.Stop = fmt.Errorf("%s is in %s and the other ages are in %s, which cannot be converted: give them all in one unit", c.Label(), own[i].Plural(), found.Plural())
		} else if scale != 1 && !durations {
			r.report.Note("%s was converted from %s to %s.", c.Label(), own[i].Plural(), r.unit.Plural())
		}
	}
	r.report.Unit = cmp.Or(given, r.unit)
	if r.report.Unit != r.unit && found != "" {
		r.report.Note("The file gives its ages in %s. They are called %s as asked, and were not converted.", found.Plural(), given.Plural())
	}
}

// ReadInUnit is SettleUnit for a lone column of ages beside dates, which have set the unit.
func (r *Reader) ReadInUnit(c *table.Column, unit life.Unit) error {
	scale, ok := conversion(cmp.Or(OwnUnit(c), unit), unit)
	if !ok {
		return fmt.Errorf("%s is in %s, and the dates give %s: give it in a unit of time", c.Label(), OwnUnit(c).Plural(), unit.Plural())
	}
	r.unit, r.scales = unit, slices.Repeat([]float64{scale}, r.table.Cells.Columns())
	return nil
}

func (r *Reader) commonestUnit() life.Unit {
	if r.UnitColumn == nil || r.UnitColumn.Filled == 0 {
		return ""
	}
	all := r.UnitColumn.Codes
	return words.ParseUnit(slices.MaxFunc(all.Keys, func(a, b string) int { return all.Counts[a] - all.Counts[b] }))
}

// OwnUnit returns the unit that a column names in its header or after its numbers, if any.
func OwnUnit(c *table.Column) life.Unit {
	unit, most := c.Header.Unit, 0
	for _, suffix := range slices.Sorted(maps.Keys(c.Units)) {
		if n := c.Units[suffix]; c.Header.Unit == "" && suffix != "" && n > most {
			unit, most = suffix, n
		}
	}
	if unit == "" && c.Durations > 0 {
		return life.Hour
	}
	// A unit of the user's own, as in "Start (copies)".
	_, remark, _ := strings.Cut(c.Name, " (")
	if word, closed := strings.CutSuffix(remark, "s)"); unit == "" && closed && len(word) > 2 && words.Fold(word) == word {
		return words.ParseUnit(word + "s")
	}
	return unit
}

// conversion returns the factor from one unit to another, which is 1 if either is not named.
func conversion(from, to life.Unit) (float64, bool) {
	if from == "" || to == "" {
		return 1, true
	}
	return from.In(to)
}

// number reads the digits of a cell.
func (r *Reader) number(digits string, kind grid.Kind) (float64, bool) {
	if kind == grid.Number || !strings.ContainsAny(digits, ".,．，") {
		return value.Number(digits, value.Point)
	}
	return value.Number(digits, r.DecimalMark())
}

// PlainAge reads an age that is nothing but digits and a settled mark. It changes nothing, so all cores may call it.
func (r *Reader) PlainAge(c *table.Column, cell grid.Cell) (float64, bool) {
	mark := r.mark
	if cell.Kind == grid.Number {
		mark = value.Point
	}
	x, ok := value.Plain(cell.Text, mark)
	return x * r.scales[c.Index], ok
}

// Span reads an age as the interval that it stands for: 120 is (120, 120],
// 120+ is (120, ∞), <120 is (0, 120] and 100-120 is (100, 120].
func (r *Reader) Span(c *table.Column, index int, cell grid.Cell) (start, end float64, f *table.Fault) {
	if x, ok := r.PlainAge(c, cell); ok && r.UnitColumn == nil {
		return x, x, nil
	}
	if cell.Text == "" {
		return 0, 0, c.Fault(NoAge)
	}
	parts := value.Split(cell.Text)
	start, end, f = r.digits(c, parts.Digits, cell.Kind)
	if f != nil {
		hours, ok := value.CompoundHours(cell.Text)
		if !ok {
			return 0, 0, f
		}
		start, end, parts.Digits, parts.Suffix = hours, hours, "", "h"
	}
	if r.UnitColumn != nil && parts.Suffix == "" {
		parts.Suffix = r.UnitColumn.In(r.table.Cells.Row(index)).Text
	}
	scale, f := r.scaleOf(c, parts, index)
	start, end = start*scale, end*scale
	if f == nil && end > math.MaxFloat64 {
		f = c.Fault("is too large")
	}
	switch parts.Bound {
	case value.Beyond:
		start, end = end, math.Inf(1)
	case value.Before:
		start = 0
	}
	return start, end, f
}

// oldestAge is far beyond real ages, and far below those whose powers overflow.
const oldestAge = 1e100

func (r *Reader) digits(c *table.Column, digits string, kind grid.Kind) (start, end float64, f *table.Fault) {
	x, ok := r.number(digits, kind)
	if !ok {
		x, ok = value.Hours(digits)
	}
	switch {
	case !ok:
	case x < 0:
		return 0, 0, c.Fault("is negative, which no age can be")
	case x > oldestAge:
		return 0, 0, c.Fault("is too large to be an age in any unit")
	case x > 0 && x < 1/oldestAge:
		return 0, 0, c.Fault("is too small to be an age in any unit")
	default:
		return x, x, nil
	}
	if _, isDate := value.ReadDate(digits); isDate {
		return 0, 0, c.Fault("is a date, where an age is needed")
	}
	if low, high, ok := value.Range(digits); ok && 2*c.Ranges >= c.Numbers-c.Bounded {
		start, okLow := r.number(low, kind)
		if end, okHigh := r.number(high, kind); okLow && okHigh && start < end {
			return start, end, nil
		}
	}
	if value.IsNumber(digits) {
		return 0, 0, c.Fault("has another decimal mark than the other numbers")
	}
	return 0, 0, c.Fault("is not a number")
}

// scaleOf returns the factor from the unit that a cell names to that of the ages.
func (r *Reader) scaleOf(c *table.Column, parts value.Parts, index int) (float64, *table.Fault) {
	unit := words.Unit(parts.Suffix)
	switch colons := strings.Count(parts.Digits, ":"); {
	case colons == 1 && c.Header.Unit == life.Minute:
		unit = life.Minute
	case colons > 0 && (unit != "" || parts.Suffix == ""):
		unit = life.Hour
	case parts.Suffix == "":
		return r.scales[c.Index], nil
	case unit == "":
		return 0, c.Fault("is not a number, with or without a known unit")
	case len(parts.Suffix) == 1 && unit == life.Second && c.Units[unit] < c.Numbers && c.Header.Unit != unit:
		return 0, c.Fault("may mean seconds or a suspension: write a suspension as 120+")
	}
	scale, ok := conversion(unit, r.unit)
	if !ok {
		return 0, c.Fault("is not in " + r.unit.Plural() + ", as the other ages are")
	}
	if scale != 1 && parts.Suffix != "" {
		r.report.Tally(index, "in another unit was converted to "+r.unit.Plural())
	}
	return scale, nil
}

// Age reads a cell that must hold a single age.
func (r *Reader) Age(c *table.Column, index int, row *grid.Row) (float64, *table.Fault) {
	start, end, f := r.Span(c, index, c.In(row))
	if f == nil && start != end {
		f = c.Fault("is a range, where a single age is needed")
	}
	return start, f
}

// mostUnits keeps the sum of any table's counts within an int64.
const mostUnits = 1e11

// The faults of a blank where an age is needed, and of a word such as n/a where units are counted.
const (
	NoAge        = "is empty, where an age is needed"
	UnknownCount = "does not say how many: write the number, or 0 if there were none"
)

// Unknown reports a word such as n/a, which unlike a blank, a dash or "none" does
// not stand for 0.
func Unknown(cell grid.Cell) bool {
	return table.Missing(cell) && strings.ContainsFunc(cell.Text, unicode.IsLetter) &&
		!slices.Contains([]string{"none", "nil"}, words.Key(cell.Text))
}

// Units reads a number of units. A blank counts as 0.
func (r *Reader) Units(c *table.Column, row *grid.Row) (int, *table.Fault) {
	cell := c.In(row)
	if Unknown(cell) {
		return 0, c.Fault(UnknownCount)
	}
	x, ok := value.Plain(cell.Text, 0)
	if !ok && !table.Missing(cell) {
		x, ok = r.wholeNumber(c, cell)
	}
	if !table.Missing(cell) && c.Header.Multiple > 0 {
		x, ok = r.number(cell.Text, cell.Kind)
		x = math.Round(x * float64(c.Header.Multiple))
	}
	switch {
	case !ok && !table.Missing(cell):
		return 0, c.Fault("is not a number")
	case x < 0 || x != math.Trunc(x) || x > mostUnits:
		return 0, c.Fault("is not a possible number of units")
	}
	return int(x), nil
}

// wholeNumber prefers the reading of 1,250 or 1.250 that is a whole number.
func (r *Reader) wholeNumber(c *table.Column, cell grid.Cell) (float64, bool) {
	parts := value.Split(cell.Text)
	if parts.Bound != value.At || parts.Suffix != "" && words.ReadHeader(parts.Suffix).Concepts != words.Count {
		return 0, false
	}
	asPoint, isPoint := value.Number(parts.Digits, value.Point)
	asComma, isComma := value.Number(parts.Digits, value.Comma)
	switch {
	case cell.Kind == grid.Number || !isComma || asPoint == asComma:
		return asPoint, isPoint
	case !isPoint:
		return asComma, true
	case slices.ContainsFunc(c.Codes.Written, func(other string) bool { return !strings.HasSuffix(other, "000") }):
		return max(asPoint, asComma), true
	}
	return r.number(parts.Digits, cell.Kind)
}

// Quantity reads a row's number of units, which is 1 in a list without them.
func (r *Reader) Quantity(c *table.Column, row *grid.Row) (int, *table.Fault) {
	if c == nil {
		return 1, nil
	}
	if c.In(row).Text == "" {
		return 0, c.Fault("is empty, where a quantity is needed")
	}
	if text := c.In(row).Text; text == "*" || text == "." { // as Minitab and SAS write n/a
		return 0, c.Fault(UnknownCount)
	}
	return r.Units(c, row)
}
