// Package value reads numbers, dates and periods as people write them, and numbers the periods in which they lie.
package value

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"relkit/analysis/life"
	"relkit/importers/internal/words"
)

// The decimal marks.
const (
	Point byte = '.'
	Comma byte = ','
)

var powersOfTen = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

// Plain reads digits with at most one decimal mark, which is what nearly every
// cell holds. Up to 2^53 the digits and their power of ten are exact, so that their
// quotient is correctly rounded.
func Plain(s string, mark byte) (float64, bool) {
	if len(s) == 0 || len(s) > 24 {
		return 0, false
	}
	var digits uint64
	at := -1
	for i := range len(s) {
		switch c := s[i]; {
		case c-'0' <= 9:
			digits = 10*digits + uint64(c-'0')
		case c == mark && mark != 0 && at < 0 && len(s) > 1:
			at = i
		default:
			return 0, false
		}
	}
	switch {
	case len(s) > 19 || digits > 1<<53:
		if mark == Comma {
			s = strings.Replace(s, ",", ".", 1)
		}
		x, err := strconv.ParseFloat(s, 64)
		return x, err == nil
	case at < 0:
		return float64(digits), true
	}
	return float64(digits) / powersOfTen[len(s)-1-at], true
}

// narrow replaces full-width digits and typographic signs by ASCII.
func narrow(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII }) {
		return s
	}
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case r == '−' || r == '–' || r == '‑':
			return '-'
		case r == '’':
			return '\''
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, width.Fold.String(s))
}

// Number reads a finite number with the given decimal mark. It may have a
// sign, an exponent, and well-placed thousands separators.
func Number(s string, mark byte) (float64, bool) {
	if x, ok := Plain(s, mark); ok {
		return x, true
	}
	s = strings.TrimPrefix(narrow(s), "'")
	sign, exponent := "", ""
	if s != "" && (s[0] == '-' || s[0] == '+') {
		sign, s = s[:1], s[1:]
	}
	if i := strings.IndexAny(s, "eE"); i >= 0 {
		s, exponent = s[:i], s[i:]
	}
	written, fraction, _ := strings.Cut(s, string(mark))
	whole, ok := ungrouped(written)
	badExponent := exponent != "" && whole != written || strings.Contains(exponent, "_")
	if !ok || badExponent || !allDigits(fraction) || whole+fraction == "" {
		return 0, false
	}
	x, err := strconv.ParseFloat(sign+whole+"."+fraction+exponent, 64)
	return x + 0, err == nil // Adding 0 turns −0 into 0.
}

// RoughNumber reads a number with either decimal mark, before it is known which a table uses.
func RoughNumber(digits string) (float64, bool) {
	if x, ok := Number(digits, Point); ok {
		return x, true
	}
	return Number(digits, Comma)
}

// IsNumber reports whether text is a number with either decimal mark.
func IsNumber(text string) bool {
	_, ok := RoughNumber(text)
	return ok
}

// OneIf returns 1 for true and 0 for false, for counts and scores.
func OneIf(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

func allDigits(s string) bool {
	for i := range len(s) {
		if s[i]-'0' > 9 {
			return false
		}
	}
	return true
}

// ungrouped removes the separators from 1,234,567 or, as in India, 12,34,567.
func ungrouped(s string) (string, bool) {
	i := strings.IndexAny(s, ",.' ")
	if i < 0 {
		return s, allDigits(s)
	}
	groups := strings.Split(s, s[i:i+1])
	if i == 0 || i > 3 || s[0] == '0' || len(groups[len(groups)-1]) != 3 {
		return "", false
	}
	for _, group := range groups[1 : len(groups)-1] {
		if len(group) != len(groups[1]) || len(group) != 3 && (len(group) != 2 || s[i] != ',') {
			return "", false
		}
	}
	joined := strings.Join(groups, "")
	return joined, allDigits(joined)
}

// Bound tells on which side of a written age the failure lies.
type Bound uint8

// The bounds.
const (
	At     Bound = iota
	Beyond       // 120+ or >120
	Before       // <120
)

// Parts is a cell taken apart: "> 1,200 h" has the digits "1,200".
type Parts struct {
	Digits, Suffix string
	Bound          Bound
}

// Split separates the digits of a cell from a bound and a word after them.
func Split(s string) Parts {
	var p Parts
	s = narrow(s)
	if rest := strings.TrimLeft(s, ">≥="); rest != s && s[0] != '=' {
		p.Bound, s = Beyond, rest
	} else if rest := strings.TrimLeft(s, "<≤="); rest != s && s[0] != '=' {
		p.Bound, s = Before, rest
	}
	end := strings.LastIndexAny(s, "0123456789") + 1
	if end == len(s)-1 && s[end] == '.' {
		end++
	}
	p.Digits, p.Suffix = strings.TrimSpace(s[:end]), s[end:]
	if strings.Count(p.Suffix, "+") == 1 && p.Bound == At {
		p.Bound, p.Suffix = Beyond, strings.Replace(p.Suffix, "+", "", 1)
	}
	p.Suffix = strings.TrimSpace(p.Suffix)
	return p
}

// Range splits "100-200" or "100 to 200".
func Range(digits string) (low, high string, ok bool) {
	for _, separator := range []string{"-", " to ", "~"} {
		low, high, ok = strings.Cut(digits, separator)
		if ok {
			return strings.TrimSpace(low), strings.TrimSpace(high), low != ""
		}
	}
	return "", "", false
}

// Hours reads a duration such as 1234:30 or 1234:30:15.5.
func Hours(s string) (float64, bool) {
	s, negative := strings.CutPrefix(s, "-")
	parts := strings.Split(s, ":")
	hasHours := parts[0] != "" && allDigits(parts[0])
	if len(parts) < 2 || len(parts) > 3 || !hasHours || len(parts[1]) != 2 {
		return 0, false
	}
	seconds := 0.0
	for i, part := range append(parts, "0")[:3] {
		x, ok := Plain(strings.Replace(part, ",", ".", 1), Point)
		if !ok || i > 0 && x >= 60 {
			return 0, false
		}
		seconds = 60*seconds + x
	}
	if negative {
		seconds = -seconds
	}
	return seconds / 3600, true
}

// Infinite reports whether a cell stands for an age without end.
func Infinite(s string) bool {
	return slices.Contains([]string{"inf", "infinity", "infinite", "∞"}, strings.ToLower(strings.TrimPrefix(s, "+")))
}

// Resembles reports whether a cell is, or was meant to be, a number or a date.
func Resembles(s string) bool {
	digits, others := 0, 0
	for _, r := range s {
		if unicode.IsDigit(r) {
			digits++
		} else if unicode.IsLetter(r) {
			others++
		}
	}
	return digits > 0 && (digits >= others || others <= 8 && s[0]-'0' <= 9)
}

var (
	durationPart = regexp.MustCompile(`^(\d+) ?(\pL+)\.?,? ?`)
	unitSeconds  = map[life.Unit]float64{life.Week: 7 * DaySeconds, life.Day: DaySeconds, life.Hour: 3600, life.Minute: 60, life.Second: 1}
)

// CompoundHours reads a duration in several units, the largest first: "1d 12h",
// "410 h 30 min" or "2 days, 06:00:00". The marks of a Bound are passed over.
func CompoundHours(s string) (float64, bool) {
	s = strings.Trim(narrow(s), "<>≤≥+ ")
	seconds, larger, parts := 0.0, math.Inf(1), 0
	for ; s != "" && s[0]-'0' <= 9; parts++ {
		if larger == DaySeconds {
			if hours, ok := Hours(s); ok {
				return seconds/3600 + hours, true
			}
		}
		m := durationPart.FindStringSubmatch(s)
		if m == nil {
			return 0, false
		}
		size := unitSeconds[words.Unit(m[2])]
		if parts > 0 && strings.EqualFold(m[2], "m") {
			size = 60
		}
		n, ok := Plain(m[1], 0)
		if !ok || size == 0 || size >= larger {
			return 0, false
		}
		seconds, larger, s = seconds+n*size, size, s[len(m[0]):]
	}
	return seconds / 3600, s == "" && parts > 1
}
