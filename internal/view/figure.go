package view

import (
	"math"

	"relkit/analysis/fit"
	"relkit/policy"
)

// Figure is a number with its label and range, as text.
type Figure struct {
	Label, Value string
	// Range is empty when there is none, as for a typed-in model.
	Range string
	// Aside is for a card, in place of a range. The view's Details say it too.
	Aside string
	// Number is nil for a figure that is only words.
	Number *Number
}

// Number is a value with its range, of which NaN is a part that does not exist.
type Number struct {
	policy.Range
	Format Format
	// The formulas are nil for a value that cannot follow the costs, or need not.
	Formula, LowerFormula, UpperFormula *Formula
}

// Only returns a value with no range.
func Only(value float64) policy.Range {
	return policy.Range{Value: value, Lower: math.NaN(), Upper: math.NaN()}
}

// RangeOf converts the interval of a fit.
func RangeOf(i fit.Interval) policy.Range {
	return policy.Range{Value: i.Estimate, Lower: i.Lower, Upper: i.Upper}
}

// Number returns a number with a formula, which may be nil, and no range.
func (f Format) Number(value float64, formula *Formula) Number {
	return Number{Range: Only(value), Format: f, Formula: formula}
}

// Figure labels the number.
func (n Number) Figure(label string) Figure {
	return Figure{Label: label, Value: n.Format.Text(n.Value), Range: n.Format.limits(n.Range), Number: &n}
}

// Figure returns one with no range.
func (f Format) Figure(label string, value float64) Figure { return f.Ranged(label, Only(value)) }

// Ranged returns a figure with a range.
func (f Format) Ranged(label string, r policy.Range) Figure {
	return Number{Range: r, Format: f}.Figure(label)
}

// Bounded returns a figure with the bounds of a fit.
func (f Format) Bounded(label string, i fit.Interval) Figure { return f.Ranged(label, RangeOf(i)) }

// Finding returns a figure that is only words.
func Finding(label, words string) Figure { return Figure{Label: label, Value: words} }

// Amount returns the number for comparing scenarios.
func (n Number) Amount(label string) *Amount { return &Amount{label, n.Value, n.Format} }
