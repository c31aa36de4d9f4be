package table

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"relkit/analysis/life"
	"relkit/importers/internal/grid"
	"relkit/importers/internal/value"
	"relkit/importers/internal/words"
	"relkit/internal/base/numeric"
)

// Series holds a number for each row of the sample, and NaN where there is none. Series are evidence: they are read
// roughly, before the decimal mark and the order of dates are settled.
type Series []float64

// Numbers returns the cells of a column as numbers, with durations in hours.
func (t *Table) Numbers(c *Column) Series {
	if c.numbers == nil {
		scratch := profile{Units: map[life.Unit]int{}}
		for _, row := range t.Sample {
			x, ok := math.NaN(), false
			if cell := c.In(row); !Missing(cell) {
				x, ok = scratch.classify(cell)
			}
			if !ok || value.Infinite(c.In(row).Text) {
				x = math.NaN()
			}
			c.numbers = append(c.numbers, x)
		}
		t.ungroup(c)
	}
	return c.numbers
}

var groupedByPoint = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)

// ungroup takes 1.210 for a thousand and more, where it stands beside 850 and no other decimals.
func (t *Table) ungroup(c *Column) {
	var grouped []int
	hundreds := false
	for i, row := range t.Sample {
		switch cell, x := c.In(row), c.numbers[i]; {
		case cell.Kind == grid.Text && groupedByPoint.MatchString(cell.Text):
			grouped = append(grouped, i)
		case x >= 1000 && x < 1e6 || x != math.Trunc(x) && strings.Contains(cell.Text, "."):
			return
		default:
			hundreds = hundreds || x >= 100
		}
	}
	for i := 0; hundreds && i < len(grouped); i++ {
		c.numbers[grouped[i]] *= 1000
	}
}

// Days returns the dates of a column in days, in the order of day and month under which most of them exist.
func (t *Table) Days(c *Column) Series {
	if c.days == nil {
		c.days = t.daysIn(c, value.DayFirst)
		if other := t.daysIn(c, value.MonthFirst); other.Known() > c.days.Known() {
			c.days = other
		}
	}
	return c.days
}

func (t *Table) daysIn(c *Column, order value.Order) Series {
	return numeric.Map(t.Sample, func(row *grid.Row) float64 {
		if s, ok := value.ReadStamp(c.In(row), order); ok && s.Dated && !value.NoDate(c.In(row)) {
			return float64(s.Seconds) / value.DaySeconds
		}
		return math.NaN()
	})
}

// Levels numbers the labels of a column, and gives a blank -1. In a nil column every row has the label 0.
func (t *Table) Levels(c *Column) []int {
	if c == nil {
		return make([]int, len(t.Sample))
	}
	if c.labels == nil {
		known := map[string]int{"": -1}
		for _, row := range t.Sample {
			key := words.Key(c.In(row).Text)
			if _, met := known[key]; !met {
				known[key] = len(known) - 1
			}
			c.labels = append(c.labels, known[key])
		}
	}
	return c.labels
}

// Known counts the numbers.
func (s Series) Known() int {
	return numeric.Sum(s, func(x float64) int { return value.OneIf(!math.IsNaN(x)) })
}

// Sorted returns the numbers in ascending order.
func (s Series) Sorted() []float64 {
	known := slices.DeleteFunc(slices.Clone(s), math.IsNaN)
	slices.Sort(known)
	return known
}

// Median is NaN if there is no number.
func (s Series) Median() float64 {
	if known := s.Sorted(); len(known) > 0 {
		return known[len(known)/2]
	}
	return math.NaN()
}

// Max is NaN if there is no number.
func (s Series) Max() float64 {
	if known := s.Sorted(); len(known) > 0 {
		return known[len(known)-1]
	}
	return math.NaN()
}

// Minus subtracts row by row.
func (s Series) Minus(other Series) Series {
	difference := make(Series, len(s))
	floats.SubTo(difference, s, other)
	return difference
}

// Share returns the part of the numbers that pass a test, or 0 if there is none.
func (s Series) Share(test func(float64) bool) float64 {
	passed, known := 0, 0
	for _, x := range s {
		if !math.IsNaN(x) {
			passed, known = passed+value.OneIf(test(x)), known+1
		}
	}
	return float64(passed) / float64(max(known, 1))
}

// Positive is a test for Share.
func Positive(x float64) bool { return x > 0 }

// Negative is a test for Share.
func Negative(x float64) bool { return x < 0 }

// NotNegative is a test for Share.
func NotNegative(x float64) bool { return x >= 0 }

// Zero is a test for Share.
func Zero(x float64) bool { return x == 0 }

// Regular reports whether nearly all numbers are one and the same above 0, give or take as months do.
func (s Series) Regular() bool {
	usual := s.Median()
	return usual > 0 && s.Share(func(x float64) bool { return math.Abs(x-usual) <= 0.1*usual }) >= 0.9
}

// Correlation is that of the rows in which both series have a number, or NaN.
func (s Series) Correlation(other Series) float64 {
	var x, y []float64
	for i := range s {
		if !math.IsNaN(s[i] + other[i]) {
			x, y = append(x, s[i]), append(y, other[i])
		}
	}
	if len(x) < 3 {
		return math.NaN()
	}
	return stat.Correlation(x, y, nil)
}

// Course links each row of the sample to the one before it that has the same label, or to -1.
type Course []int

// Follow returns the course of each label's rows, in the order of a series, or of the file if that is nil.
func (t *Table) Follow(label *Column, by Series) Course {
	n := cmp.Or(len(by), len(t.Sample))
	course, order, last := make(Course, n), make([]int, n), map[int]int{}
	for i := range order {
		order[i] = i
	}
	if by != nil {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(by[a], by[b]) })
	}
	levels := t.Levels(label)
	for _, i := range order {
		course[i] = -1
		if levels[i] >= 0 && (by == nil || !math.IsNaN(by[i])) {
			course[i], last[levels[i]] = last[levels[i]]-1, i+1
		}
	}
	return course
}

// Steps returns by how much each number differs from that of the row before.
func (c Course) Steps(s Series) Series {
	steps := make(Series, len(s))
	for i, before := range c {
		steps[i] = math.NaN()
		if before >= 0 {
			steps[i] = s[i] - s[before]
		}
	}
	return steps
}

// Steps returns by how much each number of a column differs from that of its label's row before. The label may be nil.
func (t *Table) Steps(label, c *Column) Series { return t.Follow(label, nil).Steps(t.Numbers(c)) }

// Changes returns the share of the steps at which a column's label changes.
func (t *Table) Changes(course Course, c *Column) float64 {
	levels := numeric.Map(t.Levels(c), func(level int) float64 { return float64(level) })
	return course.Steps(levels).Share(func(step float64) bool { return step != 0 })
}

// Last marks the rows that no other follows.
func (c Course) Last() []bool {
	last := slices.Repeat([]bool{true}, len(c))
	for _, before := range c {
		if before >= 0 {
			last[before] = false
		}
	}
	return last
}

// Total adds up the numbers.
func (s Series) Total() float64 { return floats.Sum(s.Sorted()) }

// Evenly reports whether a series rises in even steps within each label, and that most rows are such steps.
func (t *Table) Evenly(label *Column, s Series) bool {
	steps := t.Follow(label, s[:t.Unbroken]).Steps(s[:t.Unbroken])
	return steps.Known() >= 4 && 5*steps.Known() >= 4*t.Unbroken && steps.Regular()
}
