package value

import (
	"strings"
	"unicode"
)

// SplitMoney takes the currency from a sum. A sum in brackets, or with a minus or CR on either side, is a credit.
func SplitMoney(text string) (digits, currency string, credit bool) {
	text = narrow(text)
	from, to := strings.IndexAny(text, "0123456789"), strings.LastIndexAny(text, "0123456789")+1
	if from < 0 {
		return text, "", false
	}
	// A point starts the number, as in $.50, unless it ends a word, as in Rs.50.
	if word, pointed := strings.CutSuffix(text[:from], "."); pointed && !strings.ContainsFunc(word, unicode.IsLetter) {
		from--
	}
	before, after := text[:from], strings.TrimSuffix(strings.TrimSuffix(text[to:], ",-"), ".-")
	after, credit = strings.CutSuffix(after, "CR")
	currency = strings.Trim(before, "()-+ ") + strings.Trim(after, "()-+ ")
	const longestCurrency = 4
	if len([]rune(currency)) > longestCurrency || strings.ContainsAny(currency, "%?") {
		return text, "", false
	}
	return text[from:to], currency, credit || strings.ContainsAny(before+after, "(-")
}

// RoughMoney reads a sum before its decimal mark is known.
func RoughMoney(text string) (float64, bool) {
	digits, _, credit := SplitMoney(text)
	x, ok := RoughNumber(digits)
	if credit {
		x = -x
	}
	return x, ok
}

// IsMoney reports whether a text is a sum, with or without a currency.
func IsMoney(text string) bool {
	_, ok := RoughMoney(text)
	return ok
}
