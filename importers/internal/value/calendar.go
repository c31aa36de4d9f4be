package value

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/words"
)

// Stamp is a date, or the label of a period such as "Jan 2024", "March", "2024-Q1", "Week 5" or "7".
type Stamp struct {
	// Dated says that Seconds holds its start, counted from 1970. Otherwise it
	// has only a number, which is a month of the calendar if it is named.
	Dated, Named bool
	Seconds      int64
	// Number is the month, quarter or week of a label's year, or the bare number.
	Number, year int
	// Numeral says that a date was written as a plain number, which it may just be.
	Numeral bool
	// Day is the number beside a month's name, if that could be a day: Jan 24 has both the Day 24 and the year 2024.
	Day int
	// Unit is the length of the period, if the label tells it.
	Unit life.Unit
}

// Bare reports a plain number.
func (s Stamp) Bare() bool { return !s.Dated && s.Unit == "" }

// InYear reports whether a label has its place in the year, even without the year.
func (s Stamp) InYear() bool { return s.Dated || s.Named || s.Unit == life.Quarter }

// The seconds since 1970 that are taken for a time stamp run from 1995 to 2065.
const (
	FirstEpoch = 8e8
	LastEpoch  = 3e9
)

// ReadStamp returns the stamp of a cell, if it holds a date or the label of a period.
func ReadStamp(cell grid.Cell, order Order) (Stamp, bool) {
	if date, ok := ReadDate(cell.Text); ok {
		seconds, ok := date.In(order)
		return Stamp{Dated: true, Seconds: seconds}, ok
	}
	if seconds, ok := compactDate(cell.Text); ok {
		return Stamp{Dated: true, Numeral: true, Seconds: seconds}, true
	}
	if days, ok := Plain(cell.Text, Point); ok && days >= 10_000 && days <= 80_000 {
		return Stamp{Dated: true, Numeral: true, Seconds: Serial(days)}, true
	}
	if seconds, ok := Plain(cell.Text, Point); ok && seconds >= FirstEpoch && seconds <= LastEpoch {
		return Stamp{Dated: true, Numeral: true, Seconds: int64(seconds)}, true
	}
	return ReadPeriod(cell.Text)
}

// ReadPeriod reads the label of a period longer than a day, or of a numbered one.
func ReadPeriod(label string) (Stamp, bool) {
	s, ok := periodParts(label)
	if s.year != 0 {
		s.Dated, s.Seconds, s.Numeral = true, s.start(), s.Unit == life.Year
	}
	return s, ok
}

// ReadAnyStamp reads a cell before the order of day and month is known.
func ReadAnyStamp(cell grid.Cell) (Stamp, bool) {
	if s, ok := ReadStamp(cell, DayFirst); ok {
		return s, true
	}
	return ReadStamp(cell, MonthFirst)
}

// Moment returns the time of a stamp's seconds.
func Moment(seconds int64) time.Time { return time.Unix(seconds, 0).UTC() }

// LastSecond returns the end of the day or the period that a stamp names.
func LastSecond(s Stamp) int64 {
	if s.Seconds%DaySeconds != 0 {
		return s.Seconds // It has a time of day.
	}
	return PeriodStart(s.Unit, PeriodIndex(s.Unit, s.Seconds, s.Seconds)+1, s.Seconds).Unix() - 1
}

// NoDate reports whether a cell says that there is no date: it is blank, or
// holds one of the fillers of databases, or a word such as "running".
func NoDate(cell grid.Cell) bool {
	if text := cell.Text; text != "" && text[0]-'0' <= 9 {
		thisCentury := len(text) == 10 && (text[:2] == "20" && text[4] == '-' || text[6:8] == "20")
		return !thisCentury && isFiller(text)
	}
	if cell.Text == "" {
		return true
	}
	status := words.ReadStatus(cell.Text)
	return cell.Kind == grid.Text && (status == words.Missing || status == words.Suspended || status == words.No)
}

// isFiller reports a date of zeros or nines, or the first day in the calendar of a spreadsheet or a database,
// which is how they export an empty one.
func isFiller(text string) bool {
	nines := strings.Contains(text, "9999") && len(text) >= 8 && !strings.Contains(text, ".9999")
	if nines || strings.Trim(text, "0-/.: ") == "" {
		return true
	}
	date, ok := ReadDate(text)
	parts := date.Parts
	slices.Sort(parts[:])
	newYear := parts[0] <= 1 && slices.Contains([]int{1, 1753, 1900}, parts[2])
	return ok && !date.ShortYear && (parts[2] == 1899 || newYear)
}

// PeriodIndex numbers the period in which a moment lies. Weeks start on the
// weekday of anchor.
func PeriodIndex(unit life.Unit, seconds, anchor int64) int {
	t := Moment(seconds)
	switch months := 12*t.Year() + int(t.Month()) - 1; unit {
	case life.Year:
		return t.Year()
	case life.Quarter:
		return months / 3
	case life.Month:
		return months
	case life.Week:
		return int(math.Floor((dayNumber(seconds) - dayNumber(anchor)) / 7))
	}
	return int(dayNumber(seconds))
}

func dayNumber(seconds int64) float64 { return math.Floor(float64(seconds) / DaySeconds) }

// PeriodStart is the inverse of PeriodIndex.
func PeriodStart(unit life.Unit, index int, anchor int64) time.Time {
	switch unit {
	case life.Year:
		index *= 4
		fallthrough
	case life.Quarter:
		index *= 3
		fallthrough
	case life.Month:
		return time.Date(index/12, time.Month(index%12+1), 1, 0, 0, 0, 0, time.UTC)
	case life.Week:
		index = int(dayNumber(anchor)) + 7*index
	}
	return Moment(int64(index) * DaySeconds)
}

// IsPeriodUnit reports a unit by which lots can be grouped.
func IsPeriodUnit(unit life.Unit) bool {
	return slices.Contains([]life.Unit{life.Day, life.Week, life.Month, life.Quarter, life.Year}, unit)
}

// Spacing returns the period that separates labels: the one that they name,
// or else the one that the closest two dates are apart.
func Spacing(stamps []Stamp) life.Unit {
	var days []float64
	var named life.Unit
	for _, s := range stamps {
		named = cmp.Or(named, s.Unit)
		if s.Dated {
			days = append(days, dayNumber(s.Seconds))
		}
	}
	slices.Sort(days)
	days = slices.Compact(days)
	gap := math.Inf(1)
	for i := 1; i < len(days); i++ {
		gap = min(gap, days[i]-days[i-1])
	}
	switch {
	case len(days) < 2 || named != "" && named != life.Month:
		return named
	case gap >= 360:
		return life.Year
	case gap >= 88:
		return life.Quarter
	case gap >= 27:
		return life.Month
	case gap >= 7:
		return life.Week
	}
	return life.Day
}

// Rhythm returns the period that dates stand for if they keep to one, as all
// Mondays do, and otherwise a month.
func Rhythm(dates []Stamp) life.Unit {
	unit, first := Spacing(dates), Moment(dates[0].Seconds)
	strays := slices.ContainsFunc(dates, func(s Stamp) bool {
		t := Moment(s.Seconds)
		if unit == life.Week {
			return t.Weekday() != first.Weekday()
		}
		return Modulo(int(t.Month()-first.Month()), 3) != 0 || t.Day() != 1 && t.Day() < 30
	})
	if strays || unit == "" || unit == life.Day {
		return life.Month
	}
	return unit
}

// PeriodIndices numbers the periods of a run of labels, which all have a year or all have none. Those without start
// again each year, as November, December, January do, and may run backwards.
func PeriodIndices(stamps []Stamp, unit life.Unit, anchor int64) []int {
	cycle, highest := PerYear[unit], slices.MaxFunc(stamps, func(a, b Stamp) int { return a.Number - b.Number }).Number
	if unit == life.Week && highest < cycle {
		cycle = 52
	}
	indices := make([]int, len(stamps))
	for i, s := range stamps {
		switch {
		case s.Dated:
			indices[i] = PeriodIndex(unit, s.Seconds, anchor)
		case i == 0 || highest > cycle:
			indices[i] = s.Number - 1
		default:
			step := Modulo(s.Number-stamps[i-1].Number, cycle)
			if 4*step >= 3*cycle {
				step -= cycle
			}
			indices[i] = indices[i-1] + step
		}
	}
	return indices
}

// Modulo is never negative.
func Modulo(a, n int) int { return (a%n + n) % n }

// NamesDays reports whether labels such as "30 Jan" and "Jan 31" are days
// without a year, rather than months with one.
func NamesDays(stamps []Stamp) bool {
	telling := false
	for i, s := range stamps {
		if s.Day == 0 {
			return false
		}
		telling = telling || !s.Dated || i > 0 && s.Number == stamps[i-1].Number
	}
	return telling
}

// AnyYear stands in where labels have none. The year after it is no leap year either.
const AnyYear = 2001

// DateDays gives days without a year dates in the twelve months from the first of them.
func DateDays(runs ...[]Stamp) {
	first, year := runs[0][0], AnyYear
	for _, s := range slices.Concat(runs...) {
		if s.Number == 2 && s.Day == 29 {
			year = AnyYear + 3 - OneIf(first.Number > 2)
		}
	}
	for _, run := range runs {
		for i, s := range run {
			t := time.Date(year+OneIf(s.Number < first.Number), time.Month(s.Number), s.Day, 0, 0, 0, 0, time.UTC)
			run[i] = Stamp{Dated: true, Seconds: t.Unix()}
		}
	}
}
