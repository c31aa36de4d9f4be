package importers

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
)

// ParseNumber reads a typed number: 1500, 1,500, 1 500.5, 1.5e3 or, with a
// decimal comma, 1,5 and 1.500,5. A lone point is always a decimal mark, and a
// lone comma is one unless exactly three digits follow a number from 1 to 999.
func ParseNumber(text string) (float64, error) {
	text = grid.Trim(text)
	if text == "" {
		return 0, errors.New("a number is needed")
	}
	x, ok := roughNumber(text)
	if !ok {
		return 0, fmt.Errorf("%s is not a number", quote(text))
	}
	return x, nil
}

// ParseUnit returns the unit that a word names in any known language, with a
// multiple if it has one: "hrs", "Tage", "1000 h". Another word is its own
// unit, in the singular. "auto" gives the empty Unit.
func ParseUnit(text string) life.Unit {
	text = words.Key(text)
	if text == "" || text == "auto" {
		return ""
	}
	if h := words.ReadHeader("(" + text + ")"); h.Unit != "" && words.ReadHeader(text).Unknown == 0 {
		return h.Unit
	}
	if strings.HasSuffix(text, "ss") || strings.HasSuffix(text, "us") || len(text) < 4 {
		return life.Unit(text)
	}
	return life.Unit(strings.TrimSuffix(text, "s"))
}

// numberFormat is how a table writes its ages.
type numberFormat struct {
	// mark is the decimal mark, or 0 until a cell calls for one.
	mark byte
	unit life.Unit
}

// markEvidence counts what cells say about the decimal mark.
type markEvidence struct {
	point, comma int
	// doubtful is a cell such as 1,234, which is a number either way.
	doubtful string
	// hundreds and thousands count the numbers of that size without a mark.
	hundreds, thousands int
}

func (e *markEvidence) add(cell grid.Cell) {
	digits := value.Split(cell.Text).Digits
	if _, high, ok := value.Range(digits); ok && !strings.ContainsAny(digits, "eE") {
		digits = high
	}
	asPoint, isPoint := value.Number(digits, value.Point)
	asComma, isComma := value.Number(digits, value.Comma)
	switch {
	case cell.Kind != grid.Text || isPoint && isComma && asPoint == asComma:
		e.hundreds += count(asPoint >= 100 && asPoint < 1000)
		e.thousands += count(asPoint >= 1000)
	case isPoint && isComma:
		e.doubtful = digits
	default:
		e.point += count(isPoint)
		e.comma += count(isComma)
	}
}

// decimalMark settles the decimal mark by the first of these that tells: the
// options, the columns of ages, the other columns, the table's language.
func (r *reader) decimalMark() byte {
	if r.numbers.mark != 0 {
		return r.numbers.mark
	}
	decimal := r.options.Decimal
	if decimal == "" {
		decimal = r.detectDecimal()
	}
	r.numbers.mark, r.data.Resolved.Decimal = value.Point, decimal
	if decimal == DecimalComma {
		r.numbers.mark = value.Comma
	}
	return r.numbers.mark
}

func (r *reader) ageColumns() []*column {
	return r.where(func(c *column) bool {
		return slices.Contains([]Role{RoleTime, RoleEnd, RoleStart, RoleFailureAge, RoleSuspensionAge, RoleEntry}, c.role) ||
			c.numeric() && !c.numberedDates() && slices.Contains([]Role{RoleInServiceDate, RoleFailureDate, RoleEndDate}, c.role)
	})
}

func (r *reader) detectDecimal() Decimal {
	var ages, others markEvidence
	columns := r.ageColumns()
	for _, c := range r.where((*column).numeric) {
		evidence := &others
		if slices.Contains(columns, c) {
			evidence = &ages
		}
		for _, row := range r.sample {
			evidence.add(c.in(row))
		}
	}
	if r.partial && ages.point+ages.comma == 0 {
		for _, row := range r.cells.Scan(r.first, r.end) {
			for _, c := range columns {
				if cell := c.in(row); strings.ContainsAny(cell.Text, ".,") {
					ages.add(cell)
				}
			}
		}
	}
	for _, e := range []markEvidence{ages, others} {
		if e.point > 0 && e.point >= e.comma {
			return DecimalPoint
		} else if e.comma > 0 {
			return DecimalComma
		}
	}
	ages.doubtful = cmp.Or(ages.doubtful, others.doubtful)
	return r.settleDoubt(ages)
}

// settleDoubt decides for a table in which every mark has three digits after it.
func (r *reader) settleDoubt(e markEvidence) Decimal {
	delimiter := r.sheet.stored.Delimiter
	european := delimiter == ";" || slices.ContainsFunc(r.columns, func(c *column) bool { return c.header.DecimalComma })
	// Beside 850, and with no 1850, 1.234 is a thousand and more.
	grouping := e.hundreds > 0 && e.thousands == 0
	comma := strings.Contains(e.doubtful, ",")
	switch {
	case e.doubtful == "":
		return DecimalPoint
	case comma && (grouping || delimiter == ",") && !european:
		r.note("The comma in numbers such as %s was read as a thousands separator.", e.doubtful)
		return DecimalPoint
	case comma && delimiter == ";" && !grouping:
		r.note("The comma in numbers such as %s was read as a decimal mark.", e.doubtful)
		return DecimalComma
	case comma:
	case grouping && european:
		r.note("The point in numbers such as %s was read as a thousands separator.", e.doubtful)
		return DecimalComma
	case delimiter == "," || !european && !grouping:
		return DecimalPoint
	}
	return r.askDecimal(e)
}

func (r *reader) askDecimal(e markEvidence) Decimal {
	asPoint, _ := value.Number(e.doubtful, value.Point)
	asComma, _ := value.Number(e.doubtful, value.Comma)
	r.stop = &Question{"decimal", "Which is the decimal mark in a number such as " + e.doubtful + "?", []Choice{
		{string(DecimalPoint), fmt.Sprintf("the point, so that it is %v", asPoint)},
		{string(DecimalComma), fmt.Sprintf("the comma, so that it is %v", asComma)},
	}}
	return ""
}

// settleUnit finds the unit of the ages, in their headers or after the numbers.
func (r *reader) settleUnit() {
	columns := r.ageColumns()
	own := make([]life.Unit, len(columns))
	durations := false
	for i, c := range columns {
		own[i] = c.ownUnit()
		durations = durations || 2*c.durations > c.numbers
		if r.numbers.unit == "" || own[i] != "" && (c.role == RoleTime || c.role == RoleEnd) {
			r.numbers.unit = own[i]
		}
	}
	given, found := r.options.Unit, r.numbers.unit
	if _, timed := given.PerYear(); durations && timed {
		r.numbers.unit = given
	}
	for i, c := range columns {
		var ok bool
		if c.scale, ok = conversion(cmp.Or(own[i], found), r.numbers.unit); !ok {
			r.stop = fmt.Errorf("%s is in %s and the other ages are in %s, which cannot be converted: give them all in one unit", c.label(), unitName(own[i]), unitName(found))
		} else if c.scale != 1 && !durations {
			r.note("%s was converted from %s to %s.", c.label(), unitName(own[i]), unitName(r.numbers.unit))
		}
	}
	if r.data.Unit = cmp.Or(given, r.numbers.unit); r.data.Unit != r.numbers.unit && found != "" {
		r.note("The file gives its ages in %s. They are called %s as asked, and were not converted.", unitName(found), unitName(given))
	}
}

func (c *column) ownUnit() life.Unit {
	unit, most := c.header.Unit, 0
	for _, suffix := range slices.Sorted(maps.Keys(c.units)) {
		if n := c.units[suffix]; c.header.Unit == "" && suffix != "" && n > most {
			unit, most = suffix, n
		}
	}
	if unit == "" && c.durations > 0 {
		return life.Hour
	}
	// A unit of the user's own, as in "Start (copies)".
	_, remark, _ := strings.Cut(c.name, " (")
	if word, closed := strings.CutSuffix(remark, "s)"); unit == "" && closed && len(word) > 2 && words.Fold(word) == word {
		return ParseUnit(word + "s")
	}
	return unit
}

// conversion returns the factor from one unit to another.
func conversion(from, to life.Unit) (float64, bool) {
	if from == to || from == "" || to == "" {
		return 1, true
	}
	fromMultiple, fromBase := from.Split()
	toMultiple, toBase := to.Split()
	perYearFrom, okFrom := from.PerYear()
	perYearTo, okTo := to.PerYear()
	const kmPerMile = 1.609344
	ratio := float64(fromMultiple) / float64(toMultiple)
	switch {
	case fromBase == toBase:
		return ratio, true
	case fromBase == life.Mile && toBase == life.Kilometre:
		return ratio * kmPerMile, true
	case fromBase == life.Kilometre && toBase == life.Mile:
		return ratio / kmPerMile, true
	case okFrom && okTo:
		return perYearTo / perYearFrom, true
	}
	return 1, false
}

// number reads the digits of a cell.
func (r *reader) number(digits string, kind grid.Kind) (float64, bool) {
	if kind == grid.Number || !strings.ContainsAny(digits, ".,．，") {
		return value.Number(digits, value.Point)
	}
	return value.Number(digits, r.decimalMark())
}

// span reads an age as the interval that it stands for: 120 is (120, 120],
// 120+ is (120, ∞), <120 is (0, 120] and 100-120 is (100, 120].
func (r *reader) span(c *column, index int, cell grid.Cell) (start, end float64, f *fault) {
	mark := r.numbers.mark
	if cell.Kind == grid.Number {
		mark = value.Point
	}
	if x, ok := value.Plain(cell.Text, mark); ok {
		return x * c.scale, x * c.scale, nil
	}
	if cell.Text == "" {
		return 0, 0, c.fault("is empty, where an age is needed")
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
	scale, f := r.scaleOf(c, parts, index)
	if start, end = start*scale, end*scale; f == nil && end > math.MaxFloat64 {
		f = c.fault("is too large")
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

func (r *reader) digits(c *column, digits string, kind grid.Kind) (start, end float64, f *fault) {
	x, ok := r.number(digits, kind)
	if !ok {
		x, ok = value.Hours(digits)
	}
	switch {
	case !ok:
	case x < 0:
		return 0, 0, c.fault("is negative, which no age can be")
	case x > oldestAge:
		return 0, 0, c.fault("is too large to be an age in any unit")
	case x > 0 && x < 1/oldestAge:
		return 0, 0, c.fault("is too small to be an age in any unit")
	default:
		return x, x, nil
	}
	if _, isDate := value.ReadDate(digits); isDate {
		return 0, 0, c.fault("is a date, where an age is needed")
	}
	if low, high, ok := value.Range(digits); ok && 2*c.ranges >= c.numbers-c.bounded {
		start, okLow := r.number(low, kind)
		if end, okHigh := r.number(high, kind); okLow && okHigh && start < end {
			return start, end, nil
		}
	}
	if groupedNumber(digits) {
		return 0, 0, c.fault("has another decimal mark than the other numbers")
	}
	return 0, 0, c.fault("is not a number")
}

// scaleOf returns the factor from the unit that a cell names to that of the ages.
func (r *reader) scaleOf(c *column, parts value.Parts, index int) (float64, *fault) {
	unit := words.Unit(parts.Suffix)
	switch colons := strings.Count(parts.Digits, ":"); {
	case colons == 1 && c.header.Unit == life.Minute:
		unit = life.Minute
	case colons > 0 && (unit != "" || parts.Suffix == ""):
		unit = life.Hour
	case parts.Suffix == "":
		return c.scale, nil
	case unit == "":
		return 0, c.fault("is not a number, with or without a known unit")
	case len(parts.Suffix) == 1 && unit == life.Second && c.units[unit] < c.numbers && c.header.Unit != unit:
		return 0, c.fault("may mean seconds or a suspension: write a suspension as 120+")
	}
	scale, ok := conversion(unit, r.numbers.unit)
	if !ok {
		return 0, c.fault("is not in " + unitName(r.numbers.unit) + ", as the other ages are")
	}
	if scale != 1 && parts.Suffix != "" {
		r.count(index+1, "in another unit was converted to "+unitName(r.numbers.unit))
	}
	return scale, nil
}

// age reads a cell that must hold a single age.
func (r *reader) age(c *column, index int, row *grid.Row) (float64, *fault) {
	start, end, f := r.span(c, index, c.in(row))
	if f == nil && start != end {
		f = c.fault("is a range, where a single age is needed")
	}
	return start, f
}

// mostUnits keeps the sum of any table's counts within an int64.
const mostUnits = 1e11

// unknownCount is the fault of a cell such as n/a where units are counted.
const unknownCount = "does not say how many: write the number, or 0 if there were none"

// unknown reports a word such as n/a, which unlike a blank, a dash or "none" does
// not stand for 0.
func unknown(cell grid.Cell) bool {
	return missing(cell) && strings.ContainsFunc(cell.Text, unicode.IsLetter) && !slices.Contains([]string{"none", "nil"}, words.Key(cell.Text))
}

// units reads a number of units. A blank counts as 0.
func (r *reader) units(c *column, row *grid.Row) (int, *fault) {
	cell := c.in(row)
	if unknown(cell) {
		return 0, c.fault(unknownCount)
	}
	x, ok := value.Plain(cell.Text, 0)
	if !ok && !missing(cell) {
		x, ok = r.wholeNumber(c, cell)
	}
	if !missing(cell) && c.header.Multiple > 0 {
		x, ok = r.number(cell.Text, cell.Kind)
		x = math.Round(x * float64(c.header.Multiple))
	}
	switch {
	case !ok && !missing(cell):
		return 0, c.fault("is not a number")
	case x < 0 || x != math.Trunc(x) || x > mostUnits:
		return 0, c.fault("is not a possible number of units")
	}
	return int(x), nil
}

// wholeNumber prefers the reading of 1,250 or 1.250 that is a whole number.
func (r *reader) wholeNumber(c *column, cell grid.Cell) (float64, bool) {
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
	case slices.ContainsFunc(c.codes.written, func(other string) bool { return !strings.HasSuffix(other, "000") }):
		return max(asPoint, asComma), true
	}
	return r.number(parts.Digits, cell.Kind)
}
