package view

import (
	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// Price is a cost that the reader of a workbook can change. Each sum made from it
// gets its value and its formula at once.
type Price struct {
	// Field is nil for sums that come from the data, which have no formulas.
	Field  *study.Field
	Each   float64
	Format Format
}

// Price returns the price that a field holds.
func (f Formats) Price(field *study.Field, each float64) Price { return Price{field, each, f.Money} }

// Term returns the price in a formula.
func (p Price) Term() Cost { return Cost{p.Field} }

// Formula returns the price times a number, or nil if that is not finite.
func (p Price) Formula(times float64) *Formula {
	if !numeric.Finite(times) || p.Field == nil {
		return nil
	}
	return NewFormula("%s*%s", p.Term(), Constant(times))
}

// Times returns the cost of a number of things.
func (p Price) Times(n float64) Number { return p.Of(Only(n)) }

// Of returns the cost of an uncertain number of things.
func (p Price) Of(n policy.Range) Number {
	return Number{n.Times(p.Each), p.Format, p.Formula(n.Value), p.Formula(n.Lower), p.Formula(n.Upper)}
}

// Plus returns the price added to a sum, with no range.
func (p Price) Plus(sum Number) Number {
	return p.Format.Number(p.Each+sum.Value, NewFormula("%s+%s", p.Term(), sum.Formula))
}

// Share returns a sum as a share of the price.
func (p Price) Share(sum Number) Number {
	over := func(f *Formula) *Formula { return NewFormula("%s/%s", f, p.Term()) }
	share := policy.Range{Value: sum.Value / p.Each, Lower: sum.Lower / p.Each, Upper: sum.Upper / p.Each}
	return Number{share, Share, over(sum.Formula), over(sum.LowerFormula), over(sum.UpperFormula)}
}

// Column returns the costs of some numbers of things. A formula refers to the cell of
// shown wherever that, if not nil, has the same number.
func (p Price) Column(title string, counts []float64, shown *Column) *Column {
	c := Numbers(title, p.Format, counts, func(n float64) float64 { return Only(n).Times(p.Each).Value })
	if p.Field == nil {
		return c
	}
	return c.WithFormulas(func(row int) *Formula {
		if shown != nil && shown.Numbers[row] == counts[row] {
			return NewFormula("%s*%s", p.Term(), shown.At(row))
		}
		return p.Formula(counts[row])
	})
}

// Band prices some numbers and their limits, each as Column does with its like in shown.
func (p Price) Band(title string, counts, shown Banded) Banded {
	b := Banded{Value: p.Column(title, counts.Value.Numbers, shown.Value), Name: counts.Name}
	if counts.Lower != nil {
		b.Lower = p.Column(counts.Lower.Title, counts.Lower.Numbers, shown.Lower)
		b.Upper = p.Column(counts.Upper.Title, counts.Upper.Numbers, shown.Upper)
		b.Lower.Simulated, b.Upper.Simulated = counts.Lower.Simulated, counts.Upper.Simulated
	}
	return b
}

// ShareColumn returns a column of sums as shares of the price.
func (p Price) ShareColumn(title string, sums *Column) *Column {
	c := Numbers(title, Share, sums.Numbers, func(sum float64) float64 { return sum / p.Each })
	return c.WithFormulas(func(row int) *Formula { return NewFormula("%s/%s", sums.At(row), p.Term()) })
}
