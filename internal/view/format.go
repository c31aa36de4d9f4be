package view

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"relkit/internal/base/prose"
	"relkit/policy"
)

// Format says how a number is written.
type Format struct {
	Notation Notation
	// Currency, if not empty, makes the number a sum of money.
	Currency string
	// Unit follows the number, such as "h" or "/h".
	Unit string
}

// Notation is the kind of rounding that a number gets.
type Notation int

// The notations. Percent takes a fraction.
const (
	Significant Notation = iota // four significant digits, or all the whole ones
	Whole
	Percent
	Precise     // seven significant digits, for M(t) and parameters
	Hundredths  // two decimals
	ThreeDigits // for an expected count
	Exact       // as many digits as it takes, for the user's own numbers
)

// The formats that need no unit.
var (
	Plain    = Format{}
	Count    = Format{Notation: Whole}
	Share    = Format{Notation: Percent}
	Detailed = Format{Notation: Precise}
)

// Missing stands for a number that does not exist.
const Missing = "–"

// Text writes a number with its currency and unit.
func (f Format) Text(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return f.Bare(v)
	}
	if f.Bare(v) == "1" && len(f.Unit) > 3 && !strings.ContainsAny(f.Unit, "/ ") {
		f.Unit = strings.TrimSuffix(f.Unit, "s")
	}
	_, after := f.Affixes()
	return f.withCurrency(v) + after
}

// Range writes "low to high" with the unit once, or nothing if either end does
// not exist.
func (f Format) Range(low, high float64) string {
	switch {
	case math.IsNaN(low) || math.IsNaN(high) || math.IsInf(low, 0):
		return ""
	case math.IsInf(high, 1):
		return f.Text(low) + " or more"
	}
	return f.withCurrency(low) + " to " + f.Text(high)
}

// limits writes a range, or nothing if its ends cannot be told apart.
func (f Format) limits(r policy.Range) string {
	if f.Bare(r.Lower) == f.Bare(r.Upper) {
		return ""
	}
	return f.Range(r.Lower, r.Upper)
}

// Bare writes a number without currency or unit.
func (f Format) Bare(v float64) string {
	switch {
	case math.IsNaN(v):
		return Missing
	case math.IsInf(v, 1):
		return "infinite"
	case v < 0:
		if digits := f.Bare(-v); strings.Trim(digits, "0.%") != "" {
			return "−" + digits
		}
		return f.Bare(0)
	}
	v = math.Abs(v)
	switch f.Notation {
	case Whole:
		return prose.Whole(v)
	case Percent:
		return percent(v)
	case Precise:
		return prose.Number(v, 7)
	case ThreeDigits:
		return prose.Number(v, 3)
	case Hundredths:
		return strconv.FormatFloat(v, 'f', 2, 64)
	case Exact:
		return prose.Number(v, 12)
	}
	if f.Currency != "" {
		return money(v)
	}
	return prose.Number(v, 4)
}

// UnitLabel returns the currency and unit as a heading shows them: "$/h".
func (f Format) UnitLabel() string { return f.Currency + f.Unit }

// Heading returns a title with the unit, such as "Period (h)".
func (f Format) Heading(title string) string {
	if label := f.UnitLabel(); label != "" {
		return title + " (" + label + ")"
	}
	return title
}

// Affixes returns what stands before and after the digits of a number other than 1.
func (f Format) Affixes() (before, after string) {
	before, after = f.Currency, f.Unit
	if last, _ := utf8.DecodeLastRuneInString(before); unicode.IsLetter(last) {
		before += " "
	}
	if after != "" && !strings.HasPrefix(after, "/") {
		after = " " + after
	}
	return before, after
}

func (f Format) withCurrency(v float64) string {
	before, _ := f.Affixes()
	digits, negative := strings.CutPrefix(f.Bare(v), "−")
	if negative {
		before = "−" + before
	}
	return before + digits
}

// money keeps the cents of small sums, and three digits of tiny ones.
func money(v float64) string {
	switch {
	case v >= 999.995 || v == math.Trunc(v):
		return prose.Whole(v)
	case v >= 1:
		return strconv.FormatFloat(v, 'f', 2, 64)
	}
	text := prose.Number(v, 3)
	if len(text) == len("0.5") {
		text += "0"
	}
	return text
}

// percent adds digits near 100%, so that only certainty is written as 100%.
func percent(v float64) string {
	if v < 1 && v > 0.999995 {
		return "over 99.999%"
	}
	digits := 3
	for v < 1 && digits < 5 && 1-v < math.Pow10(1-digits) {
		digits++
	}
	return prose.Number(100*v, digits) + "%"
}
