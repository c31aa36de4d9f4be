package view

import (
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// Formula says how a value follows from the costs, so that a workbook can work
// it out again when they change.
type Formula struct {
	// Pattern is in Excel's syntax, with a verb of package fmt for each term.
	Pattern string
	Terms   []Term
}

// Term is a Cost, Cell, Span, Constant, Words, Shown or *Formula.
type Term interface{ term() }

// The terms of a formula. A Cell or Span is in one of the view's Tables or Workings.
type (
	// Cost is one of the view's Inputs that is a sum of money.
	Cost struct{ Field *study.Field }
	// Cell is one row of a column.
	Cell struct {
		Column *Column
		Row    int
	}
	// Span is all the rows of a column.
	Span struct{ Column *Column }
	// Constant is a number that no cost changes.
	Constant float64
	// Words is a text.
	Words string
	// Shown is a number written out as text, with its currency and unit.
	Shown struct {
		Number Term
		Format Format
	}
)

func (Cost) term()     {}
func (Cell) term()     {}
func (Span) term()     {}
func (Constant) term() {}
func (Words) term()    {}
func (Shown) term()    {}
func (*Formula) term() {}

// NewFormula returns nil if any of the terms is a nil formula.
func NewFormula(pattern string, terms ...Term) *Formula {
	if slices.Contains(terms, Term((*Formula)(nil))) {
		return nil
	}
	return &Formula{pattern, terms}
}

// Formulas holds the rest of what a workbook needs to follow a change of the costs.
type Formulas struct {
	// Headline words the answer at any costs.
	Headline *Formula
	// Workings hold the columns that formulas use and Tables do not show.
	Workings []*Table
	// CostsDecide means that the costs choose the answer, and do not merely
	// price it: figures and simulated columns without a formula then hold only
	// for the present costs, even if they are not sums of money.
	CostsDecide bool
}

// At returns the term for a row.
func (c *Column) At(row int) Cell { return Cell{c, row} }

// WithFormulas gives each row that has a finite value its formula.
func (c *Column) WithFormulas(of func(row int) *Formula) *Column {
	c.Formulas = make([]*Formula, len(c.Numbers))
	for row, value := range c.Numbers {
		if numeric.Finite(value) {
			c.Formulas[row] = of(row)
		}
	}
	return c
}

// Formula refers to a row, or is nil if that does not follow the costs.
func (c *Column) Formula(row int) *Formula {
	if c.Formulas[row] == nil {
		return nil
	}
	return NewFormula("%s", c.At(row))
}

// Number returns the value in a row, given with its range, as a number that refers to the row.
func (c *Column) Number(row int, value policy.Range) Number {
	return Number{Range: value, Format: c.Format, Formula: c.Formula(row)}
}
