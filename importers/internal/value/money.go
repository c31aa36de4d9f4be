package value

import (
	"regexp"
	"strings"
	"unicode"

	"relkit/importers/internal/words"
)

// SplitMoney takes the currency, or the unit, from a sum. A sum in brackets, or with a minus or CR on either side, is a credit.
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
	if !isCurrency(currency) && words.Unit(currency) == "" {
		return text, "", false
	}
	return text[from:to], currency, credit || strings.ContainsAny(before+after, "(-")
}

var currencies = regexp.MustCompile(`^(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|R|Rs\.?|Rp|RM|[Kk]r\.?|zł|Kč|Ft|Fr\.?|lei|TL|руб\.?|元|円|원)$`)

// isCurrency refuses the letters of a slip, such as 4OO or 1.2k.
func isCurrency(symbol string) bool {
	return symbol == "" || currencies.MatchString(symbol) && symbol != "OOO"
}

var inHeader = regexp.MustCompile(`\p{Sc}|\b(?:USD|EUR|GBP|CHF|INR|JPY|CNY|CAD|AUD|SEK|NOK|DKK|PLN|BRL)\b`)

// CurrencyIn lists the first currency that a header names, if any.
func CurrencyIn(header string) []string { return inHeader.FindStringSubmatch(header) }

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
