package value

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"relkit/analysis/life"
	"relkit/importers/internal/words"
)

// start returns the first day of a period that has a year, in seconds since 1970.
func (s Stamp) start() int64 {
	month, day := 1, 1
	switch s.Unit {
	case life.Month:
		month = s.Number
	case life.Quarter:
		month = 3*s.Number - 2
	case life.Week:
		// ISO week 1 holds 4 January.
		weekday := (int(time.Date(s.year, 1, 4, 0, 0, 0, 0, time.UTC).Weekday()) + 6) % 7
		day = 4 - weekday + 7*(s.Number-1)
	}
	return time.Date(s.year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Unix()
}

// PerYear holds how many numbers a unit's periods can have in a year.
var PerYear = map[life.Unit]int{life.Month: 12, life.Quarter: 4, life.Week: 53}

func isYear(s string) bool { return len(s) == 4 && (s[:2] == "19" || s[:2] == "20") }

var (
	ordinals = strings.NewReplacer("º", " ", "ª", " ",
		"一季", "1季", "二季", "2季", "三季", "3季", "四季", "4季",
		"十一月", "11月", "十二月", "12月", "十月", "10月", "一月", "1月", "二月", "2月", "三月", "3月",
		"四月", "4月", "五月", "5月", "六月", "6月", "七月", "7月", "八月", "8月", "九月", "9月")
	eraYear = regexp.MustCompile(`^(令和|平成|昭和|民國|民国) ?(\d{1,3}|元)`)
	// eraZero is the year before the first of each era.
	eraZero = map[string]int{"令和": 2018, "平成": 1988, "昭和": 1925, "民國": 1911, "民国": 1911}
)

// inDigits rewrites in plain digits the ordinals of months and quarters, and
// the years of Japanese and Taiwanese eras.
func inDigits(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r > unicode.MaxASCII }) {
		return s
	}
	if m := eraYear.FindStringSubmatch(s); m != nil {
		s = strconv.Itoa(eraZero[m[1]]+max(atoi(m[2]), 1)) + s[len(m[0]):]
	}
	return ordinals.Replace(s)
}

func periodParts(label string) (Stamp, bool) {
	if label == "" || len(label) > 40 || label[0] == '-' {
		return Stamp{}, false
	}
	label = strings.TrimSuffix(inDigits(narrow(label)), ".0")
	var s Stamp
	var numbers []string
	for _, token := range tokens(label, nil) {
		if token[0]-'0' <= 9 {
			numbers = append(numbers, token)
		} else if !s.readWord(words.Fold(token)) {
			return Stamp{}, false
		}
	}
	switch {
	case s.Named:
		return s.namedMonth(numbers)
	case len(numbers) == 1:
		return s.numbered(numbers[0])
	case len(numbers) == 2:
		return s.dated(label, numbers[0], numbers[1])
	}
	return Stamp{}, false
}

// namedMonth adds the number, if any, that stands beside a month's name.
func (s Stamp) namedMonth(numbers []string) (Stamp, bool) {
	if len(numbers) == 0 {
		return s, true
	}
	digits := numbers[0]
	if len(numbers) > 1 || len(digits) > 2 && !isYear(digits) {
		return Stamp{}, false
	}
	if n := atoi(digits); n <= 31 {
		s.Day = n
	}
	if len(digits) > 1 {
		s.year = yearOf(digits)
	}
	return s, true
}

func yearOf(digits string) int {
	if len(digits) == 2 {
		return fullYear(atoi(digits))
	}
	return atoi(digits)
}

// unitLetters holds what a letter means in a period's label only.
var unitLetters = map[string]life.Unit{"m": life.Month, "t": life.Quarter}

func (s *Stamp) readWord(word string) bool {
	unit := cmp.Or(unitLetters[word], words.Unit(word))
	switch _, timed := unit.PerYear(); {
	case words.Month(word) > 0 && !s.Named:
		s.Unit, s.Number, s.Named = life.Month, words.Month(word), true
	case timed && unit != life.Second && unit != life.Minute && unit != life.Hour:
		if !s.Named && (s.Unit == "" || s.Unit == life.Year) {
			s.Unit = unit
		}
	default:
		return addsNothing(word)
	}
	return true
}

// addsNothing reports a word that may stand in a period's label, as in "Returns after month 3".
func addsNothing(word string) bool {
	const harmless = words.Date | words.Time | words.Return | words.Failure | words.Install | words.Count
	if slices.Contains([]string{"p", "fy", "第", "service", "after"}, word) || words.InDates(word) {
		return true
	}
	h := words.ReadHeader(word)
	return h.Unknown == 0 && h.Concepts&^harmless == 0
}

func (s Stamp) numbered(digits string) (Stamp, bool) {
	switch {
	case isYear(digits) && (s.Unit == "" || s.Unit == life.Year):
		return Stamp{Unit: life.Year, year: atoi(digits)}, true
	case len(digits) == 6 && isYear(digits[:4]):
		return s.dated("", digits[:4], digits[4:])
	}
	s.Number = atoi(digits)
	return s, len(digits) <= 4
}

func (s Stamp) dated(label, first, second string) (Stamp, bool) {
	switch {
	case isYear(first) && len(second) <= 2:
		s.year, s.Number = atoi(first), atoi(second)
	case isYear(second) && len(first) <= 2:
		s.year, s.Number = atoi(second), atoi(first)
	case s.Unit == life.Quarter && len(first)+len(second) == 3: // Q1 24, or 24 Q1
		if len(first) == 1 {
			first, second = second, first
		}
		s.year, s.Number = yearOf(first), atoi(second)
	case atoi(second) == atoi(first)+1 && strings.Contains(label, "-") && len(second) <= 3:
		s.Number = atoi(second) // the ages 2-3 are the third period
		return s, true
	default:
		return Stamp{}, false
	}
	if s.Unit == "" || s.Unit == life.Year {
		s.Unit = life.Month
	}
	return s, s.Number >= 1 && s.Number <= PerYear[s.Unit]
}
