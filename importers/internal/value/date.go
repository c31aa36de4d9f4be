package value

import (
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"relkit/importers/internal/words"
)

// Order is the order of the parts of a date written in digits.
type Order uint8

// The orders. A year of four digits at the start overrides any of them.
const (
	DayFirst Order = iota
	MonthFirst
	YearFirst
)

// DaySeconds is the length of a day.
const DaySeconds = 24 * 3600

// Date is a date as written, which may be more than one day of the calendar.
type Date struct {
	Parts   [3]int // as they were written, or year, month and day if Fixed
	seconds int
	// Fixed says that the order of the parts is not in doubt.
	Fixed bool
	// ShortYear says that no part has four digits.
	ShortYear bool
	// Dotted says that points separate the parts, as only day-first countries write.
	Dotted bool
}

// In returns the seconds since 1970 of the date read in that order, if it exists.
func (d Date) In(order Order) (int64, bool) {
	year, month, day := d.Parts[0], d.Parts[1], d.Parts[2]
	switch {
	case d.Fixed:
	case order == DayFirst:
		day, year = year, day
	case order == MonthFirst:
		month, day, year = year, month, day
	case !d.ShortYear:
		return 0, false
	}
	if d.ShortYear {
		year = fullYear(year)
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	exists := day >= 1 && day <= 31 && (day <= 28 || t.Day() == day)
	if !exists || month < 1 || month > 12 || year < 1800 {
		return 0, false
	}
	return t.Unix() + int64(d.seconds), true
}

// fullYear reads 00 to 49 as this century's years.
func fullYear(year int) int {
	if year < 50 {
		return 2000 + year
	}
	return 1900 + year
}

var clockTime = regexp.MustCompile(`(?i)(?:[T ,_]+(?:at )?)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.? ?m\.?|uhr)? ?(?:z|utc|gmt|(?:utc|gmt)?([+-])(\d\d):?(\d\d)?)?$`)

// cutClock removes a time of day from the end of a date.
func cutClock(s string) (date string, seconds int, ok bool) {
	if !strings.Contains(s, ":") {
		return s, 0, true
	}
	iso := len(s) == 19 && (s[10] == ' ' || s[10] == 'T')
	if iso && s[13] == ':' && s[16] == ':' && allDigits(s[11:13]+s[14:16]+s[17:]) {
		hour, minute, second := atoi(s[11:13]), atoi(s[14:16]), atoi(s[17:])
		return s[:10], 3600*hour + 60*minute + second, hour <= 24 && minute < 60 && second <= 60
	}
	m := clockTime.FindStringSubmatch(s)
	if m == nil {
		return "", 0, false
	}
	hour := atoi(m[1])
	if m[4] != "" {
		hour %= 12
	}
	if strings.EqualFold(m[4], "p") {
		hour += 12
	}
	offset := 3600*atoi(m[6]) + 60*atoi(m[7])
	if m[5] == "-" {
		offset = -offset
	}
	return s[:len(s)-len(m[0])], 3600*hour + 60*atoi(m[2]) + atoi(m[3]) - offset, hour <= 24 && atoi(m[2]) < 60
}

func atoi(s string) int {
	n, _ := strconv.Atoi(s)
	return n
}

// tokens splits text into runs of digits and of letters, keeping at most 8.
func tokens(s string, into []string) []string {
	start, class := 0, 0
	for i, r := range s {
		next := 0
		if r >= '0' && r <= '9' {
			next = 1
		} else if r >= 'A' && (unicode.IsLetter(r) || unicode.IsMark(r)) {
			next = 2
		}
		if next != class {
			if class != 0 && len(into) < 8 {
				into = append(into, s[start:i])
			}
			start, class = i, next
		}
	}
	if class != 0 {
		into = append(into, s[start:])
	}
	return into
}

// ReadDate reads a day of the calendar, with or without a time.
func ReadDate(s string) (Date, bool) {
	if len(s) < 6 || len(s) > 60 {
		return Date{}, false
	}
	if d, ok := tenCharacters(s); ok {
		return d, true
	}
	s, seconds, ok := cutClock(inDigits(narrow(s)))
	var buffer [8]string
	numbers, month := buffer[:0], 0
	for _, token := range tokens(s, buffer[:0]) {
		if token[0]-'0' <= 9 {
			numbers = append(numbers, token)
		} else if word := words.Fold(token); words.Month(word) > 0 && month == 0 {
			month = words.Month(word)
		} else if !words.InDates(word) {
			return Date{}, false
		}
	}
	if !ok {
		return Date{}, false
	}
	d, ok := dateOf(s, month, numbers)
	d.seconds = seconds
	return d, ok
}

// dateOf makes a date of two numbers beside a month's name, or of three.
func dateOf(s string, month int, numbers []string) (Date, bool) {
	d := Date{Fixed: true}
	switch {
	case month > 0 && len(numbers) == 2:
		day, year := numbers[0], numbers[1]
		if len(day) == 4 {
			day, year = year, day
		}
		d.Parts, d.ShortYear = [3]int{atoi(year), month, atoi(day)}, len(year) == 2
		return d, len(day) <= 2 && (len(year) == 2 || len(year) == 4)
	case month == 0 && len(numbers) == 3:
		d.Parts = [3]int{atoi(numbers[0]), atoi(numbers[1]), atoi(numbers[2])}
		d.ShortYear = len(numbers[0]) <= 2 && len(numbers[2]) <= 2
		d.Fixed, d.Dotted = len(numbers[0]) == 4 || strings.ContainsAny(s, "年년"), strings.Count(s, ".") >= 2
		return d, dateDigits(s, len(numbers[0]), len(numbers[1]), len(numbers[2]))
	}
	return Date{}, false
}

// tenCharacters is a short cut for 2024-01-31 and 31/01/2024.
func tenCharacters(s string) (Date, bool) {
	if len(s) != 10 {
		return Date{}, false
	}
	first, second := 2, 5
	if s[4] == s[7] && s[4]-'0' > 9 {
		first, second = 4, 7
	}
	d := Date{Fixed: first == 4, Dotted: s[first] == '.'}
	for i, part := range [...]string{s[:first], s[first+1 : second], s[second+1:]} {
		for j := range len(part) {
			if part[j]-'0' > 9 {
				return Date{}, false
			}
			d.Parts[i] = 10*d.Parts[i] + int(part[j]-'0')
		}
	}
	return d, s[first] == s[second] && s[first]-'-' <= '/'-'-'
}

func dateDigits(s string, first, second, third int) bool {
	yearFirst, yearLast := first == 4 && third <= 2, first <= 2 && (third == 2 || third == 4)
	likeNumber := strings.Contains(s, ",") || s[0] == '-'
	return second <= 2 && (yearFirst || yearLast) && !likeNumber
}

// compactDate reads 20240131.
func compactDate(s string) (int64, bool) {
	if len(s) != 8 || !allDigits(s) || s[:2] != "19" && s[:2] != "20" {
		return 0, false
	}
	return Date{Parts: [3]int{atoi(s[:4]), atoi(s[4:6]), atoi(s[6:])}, Fixed: true}.In(YearFirst)
}

// Serial returns the seconds since 1970 of a spreadsheet's day number in the
// 1900 system.
func Serial(days float64) int64 {
	const daysTo1970 = 25569
	if days < 61 {
		days++ // the system counts 29 February 1900, which never was
	}
	return int64(days*DaySeconds+0.5) - daysTo1970*DaySeconds
}
