// Package life holds life data: what is known about when each unit failed.
package life

import (
	"errors"
	"fmt"
	"math"
)

// Observation says that Count units failed at an age in (Start, End].
// Start == End is an exact failure, End == +Inf a suspension at Start, and
// Start == 0 with a finite End a left-censored failure.
type Observation struct {
	Start, End float64
	// Entry is the age at which observation began. Units that failed
	// younger would never have been recorded (left truncation).
	Entry float64
	Count int
}

// Kind tells how an observation is censored.
type Kind int

// The kinds of observation. Interval includes left-censored failures.
const (
	Exact Kind = iota
	Suspension
	Interval
)

// Failed returns count failures at an exact age.
func Failed(age float64, count int) Observation {
	return Observation{Start: age, End: age, Count: count}
}

// Suspended returns count units that were still running at an age.
func Suspended(age float64, count int) Observation {
	return Observation{Start: age, End: math.Inf(1), Count: count}
}

// FailedBetween returns count failures at unknown ages in (start, end].
func FailedBetween(start, end float64, count int) Observation {
	return Observation{Start: start, End: end, Count: count}
}

// Kind returns how the observation is censored.
func (o Observation) Kind() Kind {
	switch {
	case o.Start == o.End:
		return Exact
	case o.End > math.MaxFloat64:
		return Suspension
	default:
		return Interval
	}
}

// Age returns the last age that the observation speaks of: End for a failure
// and Start for a suspension.
func (o Observation) Age() float64 {
	if o.Kind() == Suspension {
		return o.Start
	}
	return o.End
}

// ErrZeroAge reports a failure at age 0, which no life distribution explains.
var ErrZeroAge = errors.New("a failure at age 0 cannot be fitted: leave it out, or give it as a failure before some small age")

// maxCount keeps sums of counts exact in a float64.
const maxCount = 1 << 50

// Validate returns why the observation cannot be part of a sample, or nil.
func (o Observation) Validate() error {
	switch {
	case math.IsNaN(o.Start) || math.IsNaN(o.End) || math.IsNaN(o.Entry) || math.IsInf(o.Start, 0):
		return errors.New("an age is not a finite number")
	case o.Start < 0 || o.Entry < 0:
		return fmt.Errorf("the age %g is negative", min(o.Start, o.Entry))
	case o.End < o.Start:
		return fmt.Errorf("the interval ends at %g, before it starts at %g", o.End, o.Start)
	case o.Count < 0 || int64(o.Count) > maxCount:
		return fmt.Errorf("the count %d is not a possible number of units", o.Count)
	case o.End == 0 && o.Count > 0:
		return ErrZeroAge
	case o.Entry > o.Age() || o.Kind() == Interval && o.Entry == o.End:
		return fmt.Errorf("the entry age %g is not before the age %g", o.Entry, o.Age())
	}
	return nil
}

// Suspend returns a failure as a suspension, which is how it counts for every other
// failure mode. Within an interval, it struck halfway on average.
func (o Observation) Suspend() Observation {
	if o.Kind() != Suspension {
		o.Start, o.End = (max(o.Start, o.Entry)+o.End)/2, math.Inf(1)
	}
	return o
}
