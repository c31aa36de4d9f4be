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

// Period is a label such as "Jan 2024", "March", "2024-Q1", "Week 5" or "7".
type Period struct {
	// Unit is empty for a bare number.
	Unit life.Unit
	// Year is 0 if the label has none.
	Year int
	// Number is the month, quarter or week of the year, or the bare number.
	Number int
	// Day is the number beside a month's name, if that could be a day: Jan 24
	// has both the Day 24 and the Year 2024.
	Day int
	// Named says that the month is one of the calendar, and not an age.
	Named bool
}

// Start returns the first day of a period that has a year, in seconds since 1970.
func (p Period) Start() int64 {
	month, day := 1, 1
	switch p.Unit {
	case life.Month:
		month = p.Number
	case life.Quarter:
		month = 3*p.Number - 2
	case life.Week:
		// ISO week 1 holds 4 January.
		weekday := (int(time.Date(p.Year, 1, 4, 0, 0, 0, 0, time.UTC).Weekday()) + 6) % 7
		day = 4 - weekday + 7*(p.Number-1)
	}
	return time.Date(p.Year, time.Month(month), day, 0, 0, 0, 0, time.UTC).Unix()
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

// ReadPeriod reads the label of a period longer than a day, or of a numbered one.
func ReadPeriod(s string) (Period, bool) {
	if s == "" || len(s) > 40 || s[0] == '-' {
		return Period{}, false
	}
	s = strings.TrimSuffix(inDigits(narrow(s)), ".0")
	var p Period
	var numbers []string
	for _, token := range tokens(s, nil) {
		if token[0]-'0' <= 9 {
			numbers = append(numbers, token)
		} else if !p.readWord(words.Fold(token)) {
			return Period{}, false
		}
	}
	switch {
	case p.Named:
		return p.namedMonth(numbers)
	case len(numbers) == 1:
		return p.numbered(numbers[0])
	case len(numbers) == 2:
		return p.dated(s, numbers[0], numbers[1])
	}
	return Period{}, false
}

// namedMonth adds the number, if any, that stands beside a month's name.
func (p Period) namedMonth(numbers []string) (Period, bool) {
	if len(numbers) == 0 {
		return p, true
	}
	digits := numbers[0]
	if len(numbers) > 1 || len(digits) > 2 && !isYear(digits) {
		return Period{}, false
	}
	if n := atoi(digits); n <= 31 {
		p.Day = n
	}
	if len(digits) > 1 {
		p.Year = yearOf(digits)
	}
	return p, true
}

func yearOf(digits string) int {
	if len(digits) == 2 {
		return fullYear(atoi(digits))
	}
	return atoi(digits)
}

// unitLetters holds what a letter means in a period's label only.
var unitLetters = map[string]life.Unit{"m": life.Month, "t": life.Quarter}

func (p *Period) readWord(word string) bool {
	unit := cmp.Or(unitLetters[word], words.Unit(word))
	switch _, timed := unit.PerYear(); {
	case words.Month(word) > 0 && !p.Named:
		p.Unit, p.Number, p.Named = life.Month, words.Month(word), true
	case timed && unit != life.Second && unit != life.Minute && unit != life.Hour:
		if !p.Named && (p.Unit == "" || p.Unit == life.Year) {
			p.Unit = unit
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

func (p Period) numbered(digits string) (Period, bool) {
	switch {
	case isYear(digits) && (p.Unit == "" || p.Unit == life.Year):
		return Period{Unit: life.Year, Year: atoi(digits)}, true
	case len(digits) == 6 && isYear(digits[:4]):
		return p.dated("", digits[:4], digits[4:])
	}
	p.Number = atoi(digits)
	return p, len(digits) <= 4
}

func (p Period) dated(label, first, second string) (Period, bool) {
	switch {
	case isYear(first) && len(second) <= 2:
		p.Year, p.Number = atoi(first), atoi(second)
	case isYear(second) && len(first) <= 2:
		p.Year, p.Number = atoi(second), atoi(first)
	case p.Unit == life.Quarter && len(first)+len(second) == 3: // Q1 24, or 24 Q1
		if len(first) == 1 {
			first, second = second, first
		}
		p.Year, p.Number = yearOf(first), atoi(second)
	case atoi(second) == atoi(first)+1 && strings.Contains(label, "-") && len(second) <= 3:
		p.Number = atoi(second) // the ages 2-3 are the third period
		return p, true
	default:
		return Period{}, false
	}
	if p.Unit == "" || p.Unit == life.Year {
		p.Unit = life.Month
	}
	return p, p.Number >= 1 && p.Number <= PerYear[p.Unit]
}
