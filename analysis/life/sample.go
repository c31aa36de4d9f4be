package life

import (
	"context"
	"errors"
	"fmt"

	"relkit/internal/base/parallel"
)

// Sample is a validated set of observations. It is immutable, and the same
// whatever the order or grouping of the rows that it was made from.
type Sample struct {
	observations          []Observation
	failures, suspensions int
	oldest                float64
	intervals, entries    bool
}

// ErrEmpty reports that no observation carries any information.
var ErrEmpty = errors.New("the data hold no unit with an age above 0")

// NewSample validates, sorts and merges observations. It leaves out those that
// say nothing: a count of 0, or a suspension at age 0.
func NewSample(observations []Observation) (*Sample, error) {
	return Collect(len(observations), func(i int) Observation { return observations[i] })
}

// Collect is NewSample for n observations that a function gives, which spares a
// large input one copy. It calls at several times for each i, concurrently.
func Collect(n int, at func(i int) Observation) (*Sample, error) {
	pieces := cut(n, at)
	tallies := make([]Sample, len(pieces))
	err := parallel.Each(context.Background(), len(pieces), nil, func(k int) error { return tallies[k].survey(&pieces[k]) })
	if err != nil {
		return nil, err
	}
	s := &Sample{}
	for _, t := range tallies {
		s.failures, s.suspensions = s.failures+t.failures, s.suspensions+t.suspensions
		s.oldest, s.intervals, s.entries = max(s.oldest, t.oldest), s.intervals || t.intervals, s.entries || t.entries
	}
	switch {
	case int64(s.Units()) > maxCount:
		return nil, errTooMany
	case s.Units() == 0:
		return nil, ErrEmpty
	}
	s.observations = mergeEqual(sorted(pieces))
	return s, nil
}

var errTooMany = fmt.Errorf("the counts add up to more than %d units", int64(maxCount))

// survey validates and tallies a piece, and notes the range of its ages.
func (s *Sample) survey(p *piece) error {
	var local Sample
	keys := noKeys()
	for i := p.from; i < p.to; i++ {
		o := p.at(i)
		if err := o.Validate(); err != nil {
			return fmt.Errorf("observation %d: %w", i+1, err)
		}
		if o.inform() {
			local.tally(o)
			keys.add(o.Start)
		}
		if int64(local.Units()) > maxCount {
			return errTooMany
		}
	}
	*s, p.keys = local, keys
	return nil
}

// inform reports whether an observation says anything, and narrows it: a unit
// cannot have failed before it was seen running.
func (o *Observation) inform() bool {
	if o.Entry > o.Start {
		o.Start = o.Entry
	}
	return o.Count > 0 && o.Age() > 0
}

// NewProgressive returns the progressive type-II sample in which removed[i]
// running units were withdrawn at the failure at ages[i].
func NewProgressive(ages []float64, removed []int) (*Sample, error) {
	if len(ages) != len(removed) {
		return nil, fmt.Errorf("%d failure ages need as many removal counts, not %d", len(ages), len(removed))
	}
	observations := make([]Observation, 0, 2*len(ages))
	for i, age := range ages {
		observations = append(observations, Failed(age, 1), Suspended(age, removed[i]))
	}
	return NewSample(observations)
}

func (s *Sample) tally(o Observation) {
	kind := o.Kind()
	if kind == Suspension {
		s.suspensions += o.Count
	} else {
		s.failures += o.Count
	}
	if age := o.Age(); age > s.oldest {
		s.oldest = age
	}
	s.intervals = s.intervals || kind == Interval
	s.entries = s.entries || o.Entry > 0
}

// Observations returns the distinct observations ordered by Start, End and
// Entry, so that at a tie failures precede suspensions. Do not modify them.
func (s *Sample) Observations() []Observation { return s.observations }

// Failures returns the number of units that failed.
func (s *Sample) Failures() int { return s.failures }

// Suspensions returns the number of units last seen running.
func (s *Sample) Suspensions() int { return s.suspensions }

// Units returns the number of units.
func (s *Sample) Units() int { return s.failures + s.suspensions }

// Oldest returns the greatest age that any observation speaks of.
func (s *Sample) Oldest() float64 { return s.oldest }

// HasIntervals reports whether any failure is left- or interval-censored.
func (s *Sample) HasIntervals() bool { return s.intervals }

// HasEntries reports whether any unit came under observation late.
func (s *Sample) HasEntries() bool { return s.entries }

// Scheme returns the number of units withdrawn at each failure, if the sample
// is complete or progressively type-II censored: all failures exact, no late
// entry, and every suspension at the age of a failure. The slice has one
// element for each failed unit.
func (s *Sample) Scheme() (removed []int, ok bool) {
	if s.intervals || s.entries {
		return nil, false
	}
	for i, o := range s.observations {
		if o.Kind() == Suspension && (i == 0 || s.observations[i-1].Start != o.Start) {
			return nil, false
		}
	}
	removed = make([]int, s.failures)
	failed := 0
	for _, o := range s.observations {
		if o.Kind() == Exact {
			failed += o.Count
		} else {
			removed[failed-1] = o.Count
		}
	}
	return removed, true
}
