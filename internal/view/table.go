package view

import (
	"math"
	"slices"

	"relkit/internal/base/numeric"
	"relkit/internal/study"
	"relkit/policy"
)

// Table is a titled set of columns of equal length.
type Table struct {
	Title   string
	Columns []*Column
	// Long marks the many rows behind a curve, which a summary leaves out.
	Long bool
	// Sheet, if not empty, names the table's own sheet in a workbook, on which the Remarks stand below it.
	Sheet   string
	Remarks []string
	// Excerpt marks a table for the screen, whose columns another holds in full.
	Excerpt bool
	// Open is nil unless each row is a part, which the first column names. Such a table can be sorted and filtered.
	// It returns the action that opens a row's part, on the page that suits a column.
	Open func(row int, column *Column) Action
}

// Column holds either numbers or texts. NaN is a number that does not exist.
type Column struct {
	Title   string
	Format  Format
	Numbers []float64
	Texts   []string
	// Simulated marks a column that comes from parameter draws.
	Simulated bool
	// Formulas, if not nil, say row by row how Numbers follow from the costs.
	Formulas []*Formula
	// Decided marks a column that the costs choose, and that cannot follow them.
	Decided bool
	// Input, if not nil, is the field that each part has in this column. Defaults then marks the parts that have no value of their own.
	Input    *study.Field
	Defaults []bool
}

// Rows returns the number of rows.
func (t *Table) Rows() int {
	if len(t.Columns) == 0 {
		return 0
	}
	return max(len(t.Columns[0].Numbers), len(t.Columns[0].Texts))
}

// Heading returns the title with its unit, such as "Period (h)".
func (c *Column) Heading() string { return c.Format.Heading(c.Title) }

// Cell returns a row's value as people read it, without the heading's unit.
func (c *Column) Cell(row int) string {
	if c.Texts != nil {
		return c.Texts[row]
	}
	return c.Format.Bare(c.Numbers[row])
}

// Column returns a column of numbers in the format.
func (f Format) Column(title string, values []float64) *Column {
	return &Column{Title: title, Format: f, Numbers: values}
}

// Numbers makes a column from one number of each row.
func Numbers[T any](title string, f Format, rows []T, value func(T) float64) *Column {
	c := &Column{Title: title, Format: f, Numbers: make([]float64, len(rows))}
	for i, row := range rows {
		c.Numbers[i] = value(row)
	}
	return c
}

// Texts makes a column from one text of each row.
func Texts[T any](title string, rows []T, value func(T) string) *Column {
	c := &Column{Title: title, Texts: make([]string, len(rows))}
	for i, row := range rows {
		c.Texts[i] = value(row)
	}
	return c
}

// Banded is a column with the limits of its range, which are nil if it has none.
type Banded struct {
	Value, Lower, Upper *Column
	// Name is that of the band in a legend.
	Name string
}

// Band makes a column and its limits from one range of each row.
func Band[T any](title string, f Format, confidence float64, rows []T, value func(T) policy.Range) Banded {
	ranges := make([]policy.Range, len(rows))
	for i, row := range rows {
		ranges[i] = value(row)
	}
	return BandOf(title, f, confidence, ranges)
}

// BandOf is Band for rows that are ranges.
func BandOf(title string, f Format, confidence float64, rows []policy.Range) Banded {
	b := Banded{Value: Numbers(title, f, rows, func(r policy.Range) float64 { return r.Value })}
	if slices.ContainsFunc(rows, func(r policy.Range) bool { return !math.IsNaN(r.Lower) }) {
		level := Share.Text(confidence)
		b.Name = level + " range"
		b.Lower = Numbers("Lower "+level, f, rows, func(r policy.Range) float64 { return r.Lower })
		b.Upper = Numbers("Upper "+level, f, rows, func(r policy.Range) float64 { return r.Upper })
		b.Lower.Simulated, b.Upper.Simulated = true, true
	}
	return b
}

// Brief returns the value, and its range as one text of some significant digits, or nil if it has none.
func (b Banded) Brief(digits int) (value, limits *Column) {
	if b.Lower == nil {
		return b.Value, nil
	}
	limits = &Column{Title: b.Name, Simulated: true}
	for i, lower := range b.Lower.Numbers {
		rounded := policy.Range{Lower: numeric.Significant(lower, digits), Upper: numeric.Significant(b.Upper.Numbers[i], digits)}
		limits.Texts = append(limits.Texts, Format{Notation: b.Value.Format.Notation}.limits(rounded))
	}
	return b.Value, limits
}

// Columns returns some columns, followed by the value and any limits.
func (b Banded) Columns(before ...*Column) []*Column {
	if b.Lower == nil {
		return append(before, b.Value)
	}
	return append(before, b.Value, b.Lower, b.Upper)
}

// Series returns the curve with its band.
func (b Banded) Series(name string, x *Column) Series {
	return Series{Name: name, X: x, Y: b.Value, Lower: b.Lower, Upper: b.Upper, BandName: b.Name}
}

// Ceiling returns the top of an axis that shows a curve, and as much of its band
// as leaves the curve readable.
func (b Banded) Ceiling() float64 {
	top := LargestFinite(b.Value.Numbers)
	if b.Upper != nil {
		top = max(top, min(LargestFinite(b.Upper.Numbers), 2.5*top))
	}
	return 1.05 * top
}

// LargestFinite returns 0 if no value is above that.
func LargestFinite(values []float64) float64 {
	largest := 0.0
	for _, v := range values {
		if v > largest && !math.IsInf(v, 1) {
			largest = v
		}
	}
	return largest
}

// FiniteOrMissing turns an infinity into NaN.
func FiniteOrMissing(v float64) float64 {
	if math.IsInf(v, 0) {
		return math.NaN()
	}
	return v
}
