// Package empirical estimates a life without a model: Kaplan-Meier,
// Nelson-Aalen, Turnbull, the life table and plotting positions. For
// repairable assets it gives the mean cumulative function and a trend test.
package empirical

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"

	"relkit/analysis/dist"
	"relkit/analysis/life"
	"relkit/internal/base/numeric"
)

// Method names an estimator of F.
type Method string

// The estimators of F.
const (
	KaplanMeierMethod Method = "kaplan-meier"
	NelsonAalenMethod Method = "nelson-aalen"
	TurnbullMethod    Method = "turnbull"
	LifeTableMethod   Method = "life-table"
)

// Step is one rise of an estimate of F. If From equals Age it is a jump.
// Otherwise the data place it only within (From, Age], and it is read as linear.
type Step struct {
	From, Age float64
	// F is the share failed by Age.
	F float64
}

// Point is an estimate of F at one age, with a pointwise confidence interval.
type Point struct {
	F, Lower, Upper float64
	// Known is false beyond the curve's KnownUntil. F is then the last value
	// known, and Upper is 1.
	Known bool
}

// Curve is an estimate of F. It is immutable and safe for concurrent use.
type Curve struct {
	method Method
	sample *life.Sample
	staircase
	// variance gives that of −ln S at each step; at a fall to 0 it is meaningless.
	variance func() []float64
	// dependent says that the hazard's increments are correlated, as when intervals overlap.
	dependent    bool
	table        []TableRow
	unfailed     func() unfailed
	lastStandFor func() float64
}

// staircase is a reliability that falls to survival[i] over (from[i], ages[i]].
type staircase struct {
	from, ages, survival []float64
	known                float64
}

func (s *staircase) add(from, age, survival float64) {
	s.from, s.ages, s.survival = append(s.from, from), append(s.ages, age), append(s.survival, survival)
}

// before returns the reliability before step i.
func (s *staircase) before(i int) float64 {
	if i == 0 {
		return 1
	}
	return s.survival[i-1]
}

// ends reports whether every unit has failed by the last step.
func (s *staircase) ends() bool { return s.before(len(s.ages)) == 0 }

// locate returns the number of steps completed by t, and the share of the next.
func (s *staircase) locate(t float64) (passed int, part float64) {
	passed = sort.Search(len(s.ages), func(i int) bool { return s.ages[i] > t })
	if passed < len(s.ages) && t > s.from[passed] {
		part = (t - s.from[passed]) / (s.ages[passed] - s.from[passed])
	}
	return passed, part
}

func (s *staircase) reliability(t float64) float64 {
	passed, part := s.locate(t)
	if part == 0 {
		return s.before(passed)
	}
	return (1-part)*s.before(passed) + part*s.survival[passed]
}

func newCurve(method Method, sample *life.Sample, steps staircase, variance func() []float64) *Curve {
	if steps.ends() {
		steps.known = math.Inf(1)
	}
	c := &Curve{method: method, sample: sample, staircase: steps, variance: sync.OnceValue(variance)}
	c.unfailed, c.lastStandFor = sync.OnceValue(c.countUnfailed), sync.OnceValue(c.countLast)
	return c
}

// Estimate returns the nonparametric maximum-likelihood estimate: Turnbull's
// if some failures are known only within intervals, and otherwise Kaplan-Meier.
func Estimate(sample *life.Sample) (*Curve, error) {
	if sample.HasIntervals() {
		return Turnbull(sample)
	}
	return KaplanMeier(sample)
}

// Method returns the estimator that made the curve.
func (c *Curve) Method() Method { return c.method }

// KnownUntil returns the age beyond which the data say nothing, or +Inf if F reaches 1.
func (c *Curve) KnownUntil() float64 { return c.known }

// GivenAge returns the earliest entry age. If it is above 0, the curve
// describes only the units that live that long.
func (c *Curve) GivenAge() float64 {
	earliest := math.Inf(1)
	for _, o := range c.sample.Observations() {
		earliest = min(earliest, o.Entry)
		if earliest == 0 {
			break
		}
	}
	return earliest
}

// Steps returns the rises of the curve, in order.
func (c *Curve) Steps() []Step {
	steps := make([]Step, len(c.ages))
	for i := range steps {
		steps[i] = Step{c.from[i], c.ages[i], 1 - c.survival[i]}
	}
	return steps
}

// At returns F(t) with a two-sided interval that is symmetric in ln(−ln S).
// Where F is 0 or 1 that scale fails, and a binomial limit stands in.
func (c *Curve) At(t, confidence float64) Point {
	passed, part := c.locate(t)
	p := Point{F: 1 - c.reliability(t), Known: t <= c.known}
	p.Lower, p.Upper = c.limits(passed, t, confidence)
	if part > 0 {
		lower, upper := c.limits(passed+1, t, confidence)
		p.Lower, p.Upper = p.Lower+part*(lower-p.Lower), p.Upper+part*(upper-p.Upper)
	}
	if !p.Known {
		p.Upper = 1
	}
	return p
}

// limits returns the interval for F at the age t, after a number of steps.
func (c *Curve) limits(passed int, t, confidence float64) (lower, upper float64) {
	tail := (1 - confidence) / 2
	switch survival := c.before(passed); {
	case t <= 0:
		return 0, 0
	case survival == 1 && c.method == TurnbullMethod && c.sample.HasIntervals() && len(c.ages) > 0:
		// The failures that the first step holds may have come this early.
		_, upper = c.limits(1, t, confidence)
		return 0, upper
	case survival == 1:
		if len(c.ages) > 0 {
			t = min(t, c.from[0])
		}
		return 0, -math.Expm1(math.Log(tail) / c.unfailed().at(t))
	case survival == 0:
		// The binomial limit for as many units as those last at risk stand for.
		lower = math.Pow(tail, 1/c.lastStandFor())
		if passed > 1 {
			before, _ := c.limits(passed-1, t, confidence)
			lower = max(lower, before)
		}
		return lower, 1
	default:
		hazard := -math.Log(survival)
		factor := math.Exp(numeric.CriticalValue(confidence) * math.Sqrt(c.variance()[passed-1]) / hazard)
		return -math.Expm1(-hazard / factor), -math.Expm1(-hazard * factor)
	}
}

// countLast returns the units that surely failed in the last step of a curve that
// ends, over the share that reached it. Without censoring that is all the units.
func (c *Curve) countLast() float64 {
	last, previous := slices.Index(c.survival, 0), 0.0
	if last > 0 {
		previous = c.ages[last-1]
	}
	failed := 0
	for _, o := range c.sample.Observations() {
		if o.Kind() != life.Suspension && o.Start >= previous && o.End > previous {
			failed += o.Count
		}
	}
	return min(float64(max(failed, 1))/c.before(last), float64(c.sample.Units()))
}

// Unwatched returns the longest stretch of ages, below the oldest, in which no unit was
// under observation. The curve takes it that none fails there. Both are 0 if there is none.
func (c *Curve) Unwatched() (from, to float64) {
	if !c.sample.HasEntries() {
		return 0, 0
	}
	// Going down from the oldest, every age above entered is covered.
	observations := slices.Clone(c.sample.Observations())
	slices.SortFunc(observations, func(a, b life.Observation) int { return cmp.Compare(b.Age(), a.Age()) })
	entered := c.sample.Oldest()
	for _, o := range append(observations, life.Observation{}) {
		if entered-o.Age() > to-from {
			from, to = o.Age(), entered
		}
		entered = min(entered, o.Entry)
	}
	return from, to
}

// unfailed counts the units, among those observed from the start, that were
// seen to reach each age.
type unfailed struct{ ages, units []float64 }

func (u unfailed) at(t float64) float64 { return u.units[sort.SearchFloat64s(u.ages, t)] }

// countUnfailed covers the ages up to the first step.
func (c *Curve) countUnfailed() unfailed {
	u, given, until := unfailed{}, c.GivenAge(), math.Inf(1)
	if len(c.from) > 0 {
		until = c.from[0]
	}
	beyond := 0.0
	for _, o := range c.sample.Observations() {
		switch {
		case o.Entry > given:
		case o.Start < until:
			u.ages, u.units = append(u.ages, o.Start), append(u.units, float64(o.Count))
		default:
			beyond += float64(o.Count)
		}
	}
	u.units = append(u.units, beyond)
	for i := len(u.ages) - 1; i >= 0; i-- {
		u.units[i] += u.units[i+1]
	}
	return u
}

// Life returns the estimate as a life for the renewal solver and the
// policies. It is a *dist.Steps, in which a rise over an interval becomes up to
// ten even steps. Only a life table's stays linear, for renewal.SolveTable.
func (c *Curve) Life() dist.Life { return c.life(c.method) }

func (s *staircase) life(method Method) dist.Life {
	if method == LifeTableMethod {
		return linearLife{s}
	}
	ages, survival := s.ages, s.survival
	if method == TurnbullMethod {
		ages, survival = s.spread()
	}
	// The ages rise and the reliabilities fall by construction.
	steps, _ := dist.NewSteps(ages, survival, s.known)
	return steps
}

func (s *staircase) spread() (ages, survival []float64) {
	pieces := min(max(2000/max(len(s.ages), 1), 1), 10)
	for i, age := range s.ages {
		width, n := age-s.from[i], pieces
		if width < 1e-9*age {
			width, n = 0, 1
		}
		for left := n - 1; left >= 0; left-- {
			ages = append(ages, age-width*(float64(left)+0.5)/float64(n))
			survival = append(survival, s.survival[i]+(s.before(i)-s.survival[i])*float64(left)/float64(n))
		}
	}
	return ages, survival
}
