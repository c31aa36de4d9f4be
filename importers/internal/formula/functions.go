package formula

import (
	"math"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"gonum.org/v1/gonum/floats"

	"relkit/importers/internal/value"
)

func (s scope) call(name string, args []*node) Value {
	switch name {
	case "IF":
		return s.choose(args)
	case "IFERROR":
		// An error cannot be told from a value that is not trusted, so it stays unknown.
		if len(args) == 2 {
			return s.value(args[0])
		}
	case "SUM", "MIN", "MAX", "COUNT", "AND", "OR":
		return s.aggregate(name, args)
	case "VLOOKUP":
		return s.lookUp(args)
	}
	values := make([]Value, len(args))
	for i, arg := range args {
		values[i] = s.value(arg)
		if values[i].Kind == Unknown {
			return unknown()
		}
	}
	if len(values) == 1 {
		return ofOne(name, values[0])
	}
	return s.ofSeveral(name, values)
}

func (s scope) choose(args []*node) Value {
	if len(args) != 2 && len(args) != 3 {
		return unknown()
	}
	switch condition := s.value(args[0]).numeric(); {
	case math.IsNaN(condition):
		return unknown()
	case condition != 0:
		return s.value(args[1])
	case len(args) == 3:
		return s.value(args[2])
	}
	return truth(false)
}

func ofOne(name string, v Value) Value {
	switch name {
	case "ISBLANK":
		return truth(v.Kind == Blank)
	case "ISTEXT":
		return truth(v.Kind == Text)
	case "ISNUMBER":
		if v.Kind != Truth { // which only LibreOffice calls a number
			return truth(v.Kind == Number)
		}
	case "NOT":
		if v.Kind != Text {
			return truth(v.Number == 0)
		}
	case "ABS":
		return number(math.Abs(v.numeric()))
	case "INT":
		return number(math.Floor(rounded(v.numeric())))
	}
	return ofText(name, v)
}

func ofText(name string, v Value) Value {
	written, ok := v.written()
	switch {
	case !ok:
	case name == "TRIM":
		return text(strings.Join(strings.FieldsFunc(written, func(r rune) bool { return r == ' ' }), " "))
	case name == "UPPER":
		return text(strings.ToUpper(written))
	case name == "LOWER":
		return text(strings.ToLower(written))
	case name == "LEN":
		return number(float64(utf8.RuneCountInString(written)))
	}
	return unknown()
}

func (s scope) ofSeveral(name string, v []Value) Value {
	x := make([]float64, len(v))
	for i := range v {
		x[i] = v[i].numeric()
	}
	type signature struct {
		name      string
		arguments int
	}
	switch (signature{name, len(v)}) {
	case signature{"TRUE", 0}, signature{"FALSE", 0}:
		return truth(name == "TRUE")
	case signature{"TODAY", 0}:
		year, month, day := s.Today.Date()
		return s.date(float64(year), float64(month), float64(day))
	case signature{"DATE", 3}:
		return s.date(x[0], x[1], x[2])
	case signature{"ROUND", 2}:
		scale := math.Pow(10, math.Trunc(x[1]))
		return number(rounded(math.Round(rounded(x[0]*scale)) / scale))
	case signature{"DATEDIF", 3}:
		if strings.EqualFold(v[2].Text, "d") && x[0] >= 0 && x[0] <= x[1] {
			return number(math.Floor(x[1]) - math.Floor(x[0]))
		}
	case signature{"DAYS", 2}:
		if x[0] == math.Floor(x[0]) && x[1] == math.Floor(x[1]) { // Only Excel drops the time of day.
			return number(x[0] - x[1])
		}
	}
	return unknown()
}

func (s scope) date(year, month, day float64) Value {
	const firstYear, lastYear, mostMonthsOrDays = 1905, 9000, 10_000
	if !(year >= firstYear && year <= lastYear && min(month, day) >= 0 && month+day < mostMonthsOrDays) {
		return unknown()
	}
	origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if s.From1904 {
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	date := time.Date(int(year), time.Month(month), int(day), 0, 0, 0, 0, time.UTC)
	return number(float64(date.Unix()-origin.Unix()) / value.DaySeconds)
}

// numbers lists the arguments, without the blanks and texts in the cells referred to.
func (s scope) numbers(args []*node, logical bool) (all []float64, ok bool) {
	ok = true
	for _, arg := range args {
		a, isArea := s.area(arg)
		if !isArea {
			v := s.value(arg)
			all, ok = append(all, v.Number), ok && (v.Kind == Number || v.Kind == Truth)
			continue
		}
		s.each(a, func(_ Place, v Value) bool {
			if v.Kind == Number || v.Kind == Truth {
				all = append(all, v.Number)
			}
			// Only LibreOffice adds up the truth values in cells.
			ok = ok && v.Kind != Unknown && (logical || v.Kind != Truth)
			return ok
		})
	}
	return all, ok
}

func (s scope) aggregate(name string, args []*node) Value {
	logical := name == "AND" || name == "OR"
	all, ok := s.numbers(args, logical)
	switch {
	case !ok || logical && len(all) == 0:
		return unknown()
	case name == "AND":
		return truth(!slices.Contains(all, 0))
	case name == "OR":
		return truth(slices.ContainsFunc(all, func(x float64) bool { return x != 0 }))
	case name == "COUNT" || len(all) == 0:
		return number(float64(len(all)))
	case name == "MIN":
		return number(slices.Min(all))
	case name == "MAX":
		return number(slices.Max(all))
	}
	return number(floats.SumCompensated(all))
}

// lookUp is VLOOKUP for an exact match without wildcards.
func (s scope) lookUp(args []*node) Value {
	if len(args) != 4 || s.value(args[3]).numeric() != 0 {
		return unknown()
	}
	key, offset := s.value(args[0]), s.value(args[2]).numeric()-1
	table, ok := s.area(args[1])
	plainKey := key.Kind == Number || key.Kind == Text && key.Text != "" && !strings.ContainsAny(key.Text, "*?~")
	if !ok || !plainKey || !(offset >= 0 && offset <= float64(table.last.Column-table.first.Column)) {
		return unknown()
	}
	found := unknown()
	table.last.Column = table.first.Column
	s.each(table, func(at Place, v Value) bool {
		matches := v.Kind == key.Kind && v.Number == key.Number && strings.EqualFold(v.Text, key.Text)
		if matches {
			found = s.Value(table.sheet, Place{at.Row, at.Column + int(offset)})
		}
		return !matches && v.Kind != Unknown
	})
	return found
}
