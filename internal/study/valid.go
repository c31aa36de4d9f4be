package study

import (
	"errors"
	"fmt"
	"strconv"
)

// Valid is a range of numbers, with the words that state it.
type Valid struct {
	Low, High float64
	// Open leaves the ends out.
	Open bool
	// InPercent, for a share, says the same as Words in percentages.
	Words, InPercent string
}

// Largest bounds every input, far above real values and far below overflow.
const Largest = 1e30

// The usual ranges.
var (
	Positive    = Valid{Low: 1 / Largest, High: Largest, Words: "a number above 0"}
	NonNegative = Valid{High: Largest, Words: "0 or more"}
	Probability = Valid{High: 1, Open: true, Words: "above 0 and below 1", InPercent: "between 0% and 100%"}
)

// Whole returns a range for an IntegerField.
func Whole(low, high int) Valid {
	return Valid{Low: float64(low), High: float64(high), Words: fmt.Sprintf("a whole number from %d to %d", low, high)}
}

// Holds reports whether a number is within the range.
func (v Valid) Holds(x float64) bool {
	if v.Open {
		return x > v.Low && x < v.High
	}
	return x >= v.Low && x <= v.High
}

// problem says why a number is outside the range.
func (v Valid) problem(x float64) string {
	switch {
	case v.High == Largest && x > Largest:
		return fmt.Sprintf("is too large: it must be at most %g, not %s", Largest, written(x))
	case v.High == Largest && x > 0:
		return fmt.Sprintf("is too small: it must be at least %g, not %s", v.Low, written(x))
	case v.InPercent != "":
		return "must be " + v.Words + " (that is, " + v.InPercent + "), not " + written(x)
	}
	return "must be " + v.Words + ", not " + written(x)
}

func written(x float64) string { return strconv.FormatFloat(x, 'g', 12, 64) }

// SetRecordedUntil sets the age after which failures are not on record, or unsets it
// when given none. Its error completes a sentence about the option.
func (s *Study) SetRecordedUntil(ages ...float64) error {
	until := 0.0
	for _, age := range ages {
		if !Positive.Holds(age) {
			return errors.New(Positive.problem(age))
		}
		until = age
	}
	s.Reading.RecordedUntil = until
	return nil
}
