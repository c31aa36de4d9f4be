package empirical

import (
	"math"
	"sort"
)

// linearLife is a life whose distribution function is linear within each step.
type linearLife struct{ steps *staircase }

func (l linearLife) KnownUntil() float64 { return l.steps.known }

func (l linearLife) CumulativeHazard(t float64) float64 {
	return math.Abs(math.Log(l.steps.reliability(t)))
}

func (l linearLife) InverseHazard(h float64) float64 {
	s, level := l.steps, math.Exp(-h)
	if level >= 1 {
		return 0
	}
	i := sort.Search(len(s.ages), func(i int) bool { return s.survival[i] <= level })
	if i == len(s.ages) {
		return math.Inf(1)
	}
	return s.from[i] + (s.ages[i]-s.from[i])*(s.before(i)-level)/(s.before(i)-s.survival[i])
}

func (l linearLife) Moment(r int) float64 {
	s := l.steps
	if !s.ends() {
		return math.Inf(1)
	}
	sum, power := 0.0, float64(r+1)
	for i, age := range s.ages {
		uniform := math.Pow(age, power-1)
		if age > s.from[i] {
			uniform = (math.Pow(age, power) - math.Pow(s.from[i], power)) / (power * (age - s.from[i]))
		}
		sum += (s.before(i) - s.survival[i]) * uniform
	}
	return sum
}
