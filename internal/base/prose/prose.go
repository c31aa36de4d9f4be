// Package prose writes numbers, lists and sentences in English.
package prose

import (
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Plural writes "1 unit" or "1,200 units".
func Plural[N int | float64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return Whole(n) + " " + noun + "s"
}

// Whole writes a count with thousands separators.
func Whole[N int | float64](n N) string {
	switch {
	case n < 0:
		return "-" + Whole(-n)
	case math.IsInf(float64(n), 1):
		return "infinite"
	}
	return Number(math.Round(float64(n)), 15)
}

// Number writes v ≥ 0 with thousands separators and no trailing zeros.
func Number(v float64, digits int) string {
	if v == 0 {
		return "0"
	}
	if v >= 1e13 || v < 1e-7 {
		return scientific(v, min(digits, 7))
	}
	text := strconv.FormatFloat(v, 'f', max(digits-1-int(math.Floor(math.Log10(v))), 0), 64)
	whole, fraction, _ := strings.Cut(text, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	fraction = strings.TrimRight(fraction, "0")
	if fraction != "" {
		return whole + "." + fraction
	}
	return whole
}

func scientific(v float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits-1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	raised := strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴",
		"5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹").Replace(strconv.Itoa(power))
	return strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "×10" + raised
}

// List writes "a, b and c".
func List(items []string) string { return join(items, " and ") }

// Alternatives writes "a, b or c".
func Alternatives(items []string) string { return join(items, " or ") }

func join(items []string, last string) string {
	if n := len(items); n > 1 {
		return strings.Join(items[:n-1], ", ") + last + items[n-1]
	}
	return strings.Join(items, "")
}

// Sentence gives a clause its capital and its full stop.
func Sentence(clause string) string { return Capital(strings.TrimSuffix(clause, ".")) + "." }

// Capital gives a text a capital first letter.
func Capital(text string) string {
	if text == "" {
		return ""
	}
	first, size := utf8.DecodeRuneInString(text)
	return string(unicode.ToUpper(first)) + text[size:]
}
