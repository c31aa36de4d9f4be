package report

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"relkit/internal/base/numeric"
	"relkit/internal/view"
)

// decimalsOf returns how many decimals a view shows of a number.
func decimalsOf(f view.Format, v float64) int {
	_, fraction, _ := strings.Cut(strings.TrimSuffix(f.Bare(v), "%"), ".")
	return len(fraction)
}

// needsExponent reports a number too long to write out.
func needsExponent(v float64) bool { return v != 0 && (math.Abs(v) < 1e-7 || math.Abs(v) >= 1e13) }

func digitsFormat(f view.Format, decimals int) string {
	code := "#,##0"
	if decimals > 0 {
		code += "." + strings.Repeat("0", min(decimals, 12))
	}
	if f.Notation == view.Percent {
		code += "%"
	}
	return code
}

// bareFormat returns the code that shows one number as its view does, without its unit.
func bareFormat(f view.Format, v float64) string {
	if needsExponent(v) && f.Notation != view.Whole && f.Notation != view.Hundredths {
		return "0.00E+00"
	}
	return digitsFormat(f, decimalsOf(f, v))
}

// figureFormat adds the currency and the unit. A live figure keeps decimals that
// its present value happens not to need.
func figureFormat(f view.Format, v float64, live bool) string {
	code := bareFormat(f, v)
	if live && !needsExponent(v) {
		code = digitsFormat(f, max(decimalsOf(f, v), decimalsOf(f, 1.000123*v)))
		if !numeric.Finite(v) {
			code = "#,##0.0"
		}
	}
	before, after := f.Affixes()
	if !live && v == 1 && f.Notation != view.Percent && f.Notation != view.Hundredths {
		// The unit is then in the singular.
		after = strings.TrimPrefix(f.Text(v), before+"1")
	}
	return literalCode(before) + code + literalCode(after)
}

// literalCode quotes the user's own currency or unit for a number format, which
// has no room for quotation marks or a long text.
func literalCode(words string) string {
	runes := slices.DeleteFunc([]rune(words), func(r rune) bool { return r == '"' || !unicode.IsGraphic(r) })
	if len(runes) == 0 {
		return ""
	}
	return `"` + string(runes[:min(len(runes), 30)]) + `"`
}

// columnFormats returns a code for each number of a column. The decimals line
// up, except where that would leave a small number under two digits.
func columnFormats(c *view.Column) func(v float64) string {
	var sizes []float64
	for _, v := range c.Numbers {
		if numeric.Finite(v) && v != 0 {
			sizes = append(sizes, math.Abs(v))
		}
	}
	if len(sizes) == 0 {
		return func(float64) string { return digitsFormat(c.Format, 2*min(len(c.Formulas), 1)) }
	}
	slices.Sort(sizes)
	decimals := commonDecimals(c, sizes)
	common, least := digitsFormat(c.Format, decimals), math.Pow10(1-decimals)
	if c.Format.Notation == view.Percent {
		least /= 100
	}
	return func(v float64) string {
		if needsExponent(v) || v != 0 && math.Abs(v) < least && decimalsOf(c.Format, v) > decimals {
			return bareFormat(c.Format, v)
		}
		return common
	}
}

// commonDecimals takes the sizes of the column's numbers in ascending order.
func commonDecimals(c *view.Column, sizes []float64) (decimals int) {
	middle, exact := sizes[len(sizes)/2], c.Format.Notation == view.Exact
	for _, v := range sizes {
		if (exact || v >= middle) && !needsExponent(v) {
			decimals = max(decimals, decimalsOf(c.Format, v))
		}
	}
	if c.Format.Currency != "" && c.Formulas != nil && middle < 1000 {
		decimals = max(decimals, 2)
	}
	if exact && decimals > 6 {
		return decimalsOf(view.Detailed, 1.2345678*middle)
	}
	return decimals
}

// shownLength estimates the characters that a number takes in a format.
func shownLength(v float64, code string) float64 {
	if strings.Contains(code, "E+") {
		return 9
	}
	if strings.HasSuffix(code, "%") {
		v *= 100
	}
	return length(view.Count.Bare(v)) + length(code) - length("#,##0")
}

// constant writes a number within a formula, to Excel's 15 digits.
func constant(v float64) string {
	if math.Abs(v) < 1e-300 {
		return "0"
	}
	return strconv.FormatFloat(v, 'G', 15, 64)
}
