package dist

import (
	"errors"
	"math"
	"sort"
)

// Steps is a life whose distribution function is a right-continuous
// staircase, such as a Kaplan-Meier or empirical estimate.
type Steps struct {
	ages, survival []float64
	known          float64
}

// NewSteps returns the life whose reliability falls to survival[i] at ages[i].
// If it does not fall to 0, the life is unknown beyond knownUntil. The slices
// are kept, and must not change.
func NewSteps(ages, survival []float64, knownUntil float64) (*Steps, error) {
	if len(ages) != len(survival) {
		return nil, errors.New("a stepped life needs one reliability for each age")
	}
	age, left := 0.0, 1.0
	for i := range ages {
		if ordered := ages[i] > age && survival[i] <= left && survival[i] >= 0; !ordered || math.IsInf(ages[i], 1) {
			return nil, errors.New("a stepped life needs rising positive ages, and reliabilities that fall from 1 towards 0")
		}
		age, left = ages[i], survival[i]
	}
	if left == 0 {
		knownUntil = math.Inf(1)
	}
	return &Steps{ages: ages, survival: survival, known: max(knownUntil, age)}, nil
}

// Staircase implements Stepped.
func (s *Steps) Staircase() *Steps { return s }

// Len returns the number of steps.
func (s *Steps) Len() int { return len(s.ages) }

// Step returns the age of step i and the probability of failing exactly then.
func (s *Steps) Step(i int) (age, probability float64) {
	if i == 0 {
		return s.ages[0], 1 - s.survival[0]
	}
	return s.ages[i], s.survival[i-1] - s.survival[i]
}

// KnownUntil returns the age beyond which the life is not identified, or +Inf.
func (s *Steps) KnownUntil() float64 { return s.known }

// CumulativeHazard implements Life. It stays level after the last step.
func (s *Steps) CumulativeHazard(t float64) float64 {
	passed := sort.Search(len(s.ages), func(i int) bool { return s.ages[i] > t })
	if passed == 0 {
		return 0
	}
	return -math.Log(s.survival[passed-1])
}

// InverseHazard implements Life.
func (s *Steps) InverseHazard(h float64) float64 {
	// The slack keeps a quantile that falls on a step from skipping it by rounding.
	level := math.Exp(-h) * (1 + 1e-12)
	i := sort.Search(len(s.ages), func(i int) bool { return s.survival[i] <= level })
	if i == len(s.ages) {
		return math.Inf(1)
	}
	return s.ages[i]
}

// Moment implements Life. It is +Inf unless the reliability falls to 0; see
// KnownUntil for whether that means "infinite" or "not identified".
func (s *Steps) Moment(r int) float64 {
	if len(s.ages) == 0 || s.survival[len(s.ages)-1] > 0 {
		return math.Inf(1)
	}
	sum := 0.0
	for i := range s.ages {
		age, probability := s.Step(i)
		sum += probability * math.Pow(age, float64(r))
	}
	return sum
}

// Area returns the area under the reliability between two finite ages.
func (s *Steps) Area(from, to float64) float64 {
	i := sort.Search(len(s.ages), func(i int) bool { return s.ages[i] > from })
	area, level := 0.0, 1.0
	if i > 0 {
		level = s.survival[i-1]
	}
	for ; i < len(s.ages) && s.ages[i] < to; i++ {
		area += level * (s.ages[i] - from)
		from, level = s.ages[i], s.survival[i]
	}
	return area + level*(to-from)
}
