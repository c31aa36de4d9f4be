package cell

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"relkit/importers/internal/grid"
	"relkit/importers/internal/schema"
	"relkit/importers/internal/table"
	"relkit/importers/internal/value"
)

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
		e.hundreds += value.OneIf(asPoint >= 100 && asPoint < 1000)
		e.thousands += value.OneIf(asPoint >= 1000)
	case isPoint && isComma:
		e.doubtful = digits
	default:
		e.point += value.OneIf(isPoint)
		e.comma += value.OneIf(isComma)
	}
}

// suggestsGrouping holds since beside 850, and with no 1850, 1.234 is a thousand and more.
func (e *markEvidence) suggestsGrouping() bool { return e.hundreds > 0 && e.thousands == 0 }

// DecimalMark settles the decimal mark by the first of these that tells: the
// options, the columns of ages, the other columns, the table's language.
func (r *Reader) DecimalMark() byte {
	if r.mark != 0 {
		return r.mark
	}
	if r.options.Decimal == "" {
		r.report.Pinned.Decimal = r.detectDecimal()
	}
	r.mark, r.report.Used.Decimal = value.Point, true
	if r.report.Pinned.Decimal == schema.DecimalComma {
		r.mark = value.Comma
	}
	return r.mark
}

func (r *Reader) detectDecimal() schema.Decimal {
	var ages, others markEvidence
	for _, c := range r.table.Where((*table.Column).Numeric) {
		evidence := &others
		if slices.Contains(r.Ages, c) {
			evidence = &ages
		}
		for _, row := range r.table.Sample {
			evidence.add(c.In(row))
		}
	}
	if r.table.Partial && ages.point+ages.comma == 0 {
		for _, row := range r.table.Cells.Scan(r.table.First, r.table.End) {
			for _, c := range r.Ages {
				if cell := c.In(row); strings.ContainsAny(cell.Text, ".,") {
					ages.add(cell)
				}
			}
		}
	}
	for _, e := range []markEvidence{ages, others} {
		if e.point > 0 && e.point >= e.comma {
			return schema.DecimalPoint
		} else if e.comma > 0 {
			return schema.DecimalComma
		}
	}
	ages.doubtful = cmp.Or(ages.doubtful, others.doubtful)
	return r.settleDoubt(ages)
}

// settleDoubt decides for a table in which every mark has three digits after it.
func (r *Reader) settleDoubt(e markEvidence) schema.Decimal {
	delimiter, european, grouping := r.table.Sheet.Delimiter, r.isEuropean(), e.suggestsGrouping()
	switch comma := strings.Contains(e.doubtful, ","); {
	case e.doubtful == "":
		return schema.DecimalPoint
	case comma:
		return r.settleComma(e)
	case grouping && european:
		r.report.Note("The point in numbers such as %s was read as a thousands separator.", e.doubtful)
		return schema.DecimalComma
	case delimiter == "," || !european && !grouping:
		return schema.DecimalPoint
	}
	return r.askDecimal(e)
}

func (r *Reader) settleComma(e markEvidence) schema.Decimal {
	switch delimiter := r.table.Sheet.Delimiter; {
	case (e.suggestsGrouping() || delimiter == ",") && !r.isEuropean():
		r.report.Note("The comma in numbers such as %s was read as a thousands separator.", e.doubtful)
		return schema.DecimalPoint
	case delimiter == ";" && !e.suggestsGrouping():
		r.report.Note("The comma in numbers such as %s was read as a decimal mark.", e.doubtful)
		return schema.DecimalComma
	}
	return r.askDecimal(e)
}

func (r *Reader) isEuropean() bool {
	return r.table.Sheet.Delimiter == ";" || slices.ContainsFunc(r.table.Columns, func(c *table.Column) bool { return c.Header.DecimalComma })
}

func (r *Reader) askDecimal(e markEvidence) schema.Decimal {
	asPoint, _ := value.Number(e.doubtful, value.Point)
	asComma, _ := value.Number(e.doubtful, value.Comma)
	r.Stop = schema.Ask("decimal", "Which is the decimal mark in a number such as "+e.doubtful+"?",
		schema.Offer(string(schema.DecimalPoint), fmt.Sprintf("the point, so that it is %v", asPoint)),
		schema.Offer(string(schema.DecimalComma), fmt.Sprintf("the comma, so that it is %v", asComma)),
	)
	return ""
}
