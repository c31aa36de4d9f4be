package empirical

import (
	"math"
	"math/rand/v2"

	"relkit/analysis/life"
)

// unseen adds to a draw what no resample can show: that some units fail before the first
// failure in the data, and some outlive the last. Of n units, the share that does either
// has the law Beta(1, n), as behind the binomial limit for a count of 0.
type unseen struct {
	// early is an age before any that matters.
	early float64
	// watched is the number of units at risk at the first failure.
	watched float64
	// outlived is the number of units behind the last step, or 0 unless the curve falls to 0.
	outlived float64
	// late holds the ages to which a unit may outlive it: one of the last gaps further.
	late []float64
}

// newUnseen returns nil for a curve without a step.
func (c *Curve) newUnseen() *unseen {
	if len(c.ages) == 0 {
		return nil
	}
	first := c.ages[0]
	u := &unseen{early: first * 1e-15}
	for _, o := range c.sample.Observations() {
		if o.Entry < first && (o.Kind() != life.Suspension || o.Start >= first) {
			u.watched += float64(o.Count)
		}
	}
	if !c.ends() {
		return u
	}
	u.outlived = c.lastStandFor()
	last := len(c.ages) - 1
	for _, age := range c.ages[max(last-3, 0):last] {
		u.late = append(u.late, 2*c.ages[last]-age)
	}
	if last == 0 {
		u.late = []float64{2 * first}
	}
	return u
}

// addTo leaves a draw as it is wherever more than those shares have failed, or survive.
func (u *unseen) addTo(drawn *staircase, source *rand.Rand) *staircase {
	if u == nil {
		return drawn
	}
	ceiling, floor := math.Exp(-source.ExpFloat64()/max(u.watched, 1)), 0.0
	if u.outlived > 0 && drawn.ends() {
		floor = min(-math.Expm1(-source.ExpFloat64()/u.outlived), ceiling)
	}
	size := len(drawn.ages) + 2
	s := &staircase{make([]float64, 0, size), make([]float64, 0, size), make([]float64, 0, size), drawn.known}
	s.add(u.early, u.early, ceiling)
	for i, age := range drawn.ages {
		s.add(max(drawn.from[i], u.early), age, min(max(drawn.survival[i], floor), ceiling))
	}
	if floor > 0 {
		// Rounding must not put it on the step before.
		end := max(u.late[source.IntN(len(u.late))], s.ages[len(s.ages)-1]*(1+1e-9))
		s.add(end, end, 0)
	}
	return s
}
