package cell

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
)

// Amounts reads a column of sums or of readings, which may have a currency or a unit beside them.
type Amounts struct {
	reader *Reader
	column *table.Column
	// mark is the column's own decimal mark, or 0 if its cells do not tell it.
	mark byte
	// Symbols lists the currencies or units met.
	Symbols []string
}

// Amounts returns the reader of a column, which may be nil.
func (r *Reader) Amounts(c *table.Column) *Amounts {
	a := &Amounts{reader: r, column: c}
	if c == nil || r.options.Decimal != "" {
		return a
	}
	lead := 0
	for _, text := range c.Codes.Written {
		digits, _, _ := value.SplitMoney(text)
		_, point := value.Number(digits, value.Point)
		_, comma := value.Number(digits, value.Comma)
		lead += value.OneIf(point) - value.OneIf(comma)
	}
	switch dotted := slices.ContainsFunc(c.Codes.Written, func(text string) bool { return strings.Contains(text, ".") }); {
	case lead > 0:
		a.mark = value.Point
	case lead < 0:
		a.mark = value.Comma
	case dotted && r.isEuropean(): // Every mark has three digits after it, as a separator of thousands does.
		a.mark = value.Comma
	case !dotted && !r.isEuropean():
		a.mark = value.Point
	}
	return a
}

// In returns NaN for a cell without a value.
func (a *Amounts) In(row *grid.Row) (float64, *table.Fault) {
	cell := a.column.In(row)
	switch {
	case table.Missing(cell):
		return math.NaN(), nil
	case strings.HasSuffix(cell.Text, " -"): // Excel's accounting format writes 0 as "$ -".
		return 0, nil
	case cell.Kind == grid.Text && !strings.ContainsFunc(cell.Text, unicode.IsDigit): // such as "TBD"
		return math.NaN(), nil
	}
	digits, symbol, credit := value.SplitMoney(cell.Text)
	var x float64
	var ok bool
	if a.mark != 0 && cell.Kind != grid.Number {
		x, ok = value.Number(digits, a.mark)
	} else {
		x, ok = a.reader.number(digits, cell.Kind)
	}
	const most = 1e15
	switch {
	case !ok && value.IsNumber(digits):
		return math.NaN(), a.column.Fault("has another decimal mark than the other numbers")
	case !ok || x > most:
		return math.NaN(), a.column.Fault("is not a number")
	case credit:
		x = -x
	}
	if symbol != "" && !slices.Contains(a.Symbols, symbol) {
		a.Symbols = append(a.Symbols, symbol)
	}
	return x, nil
}
