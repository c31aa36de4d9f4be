package formula

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"relkit/importers/internal/value"
	"relkit/internal/base/numeric"
)

func unknown() Value { return Value{Kind: Unknown} }

func text(s string) Value { return Value{Kind: Text, Text: s} }

func number(x float64) Value {
	if !numeric.Finite(x) {
		return unknown()
	}
	return Value{Kind: Number, Number: x + 0} // Adding 0 turns −0 into 0.
}

func truth(yes bool) Value { return Value{Kind: Truth, Number: float64(value.OneIf(yes))} }

// numeric is NaN for text, whose reading as a number depends on the locale.
func (v Value) numeric() float64 {
	if v.Kind == Text || v.Kind == Unknown {
		return math.NaN()
	}
	return v.Number
}

// written returns a value as text, if that is the same in every locale.
func (v Value) written() (string, bool) {
	if v.Kind == Number {
		return strconv.FormatFloat(v.Number, 'f', 0, 64), v.Number == math.Trunc(v.Number) && math.Abs(v.Number) < 1e10
	}
	return v.Text, v.Kind == Text || v.Kind == Blank
}

// rounded keeps the 15 digits by which spreadsheets compare: 0.1 + 0.2 equals 0.3.
func rounded(x float64) float64 {
	r, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 14, 64), 64)
	return r
}

func (s scope) value(n *node) Value {
	switch n.kind {
	case constant:
		return n.constant
	case operation:
		return operate(n.text, s.value(n.operands[0]), s.value(n.operands[1]))
	case call:
		return s.call(n.text, n.operands)
	}
	if a, ok := s.area(n); ok && a.first == a.last {
		return s.Value(a.sheet, a.first)
	}
	return unknown()
}

func operate(operator string, a, b Value) Value {
	x, y := a.numeric(), b.numeric()
	switch operator {
	case "+":
		return number(sum(x, y))
	case "-":
		return number(sum(x, -y))
	case "*":
		return number(x * y)
	case "/":
		return number(x / y)
	case "^":
		if x == 0 && y == 0 || math.IsNaN(x+y) {
			return unknown()
		}
		return number(math.Pow(x, y))
	case "&":
		left, okLeft := a.written()
		if right, ok := b.written(); ok && okLeft && len(left)+len(right) <= longest {
			return text(left + right)
		}
		return unknown()
	}
	return compare(operator, a, b)
}

// sum is exactly 0 where the terms cancel but for rounding.
func sum(x, y float64) float64 {
	if rounded(x) == -rounded(y) {
		return 0
	}
	return x + y
}

func compare(operator string, a, b Value) Value {
	// A blank takes the kind of the other side: it equals both 0 and "".
	a.Kind, b.Kind = cmp.Or(a.Kind, b.Kind), cmp.Or(b.Kind, a.Kind)
	order := cmp.Compare(rounded(a.Number), rounded(b.Number))
	switch {
	case a.Kind == Unknown || b.Kind == Unknown:
		return unknown()
	case a.Kind != b.Kind && (a.Kind == Truth || b.Kind == Truth):
		return unknown() // TRUE equals 1 in LibreOffice, and not in Excel.
	case a.Kind != b.Kind:
		order = cmp.Compare(a.Kind, b.Kind) // Text comes after every number.
	case a.Kind != Text || strings.EqualFold(a.Text, b.Text):
	case operator == "=" || operator == "<>":
		order = 1
	default:
		return unknown() // The order of texts depends on the locale.
	}
	return truth(strings.ContainsRune(operator, rune("<=>"[order+1])))
}
