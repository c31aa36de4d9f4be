package renewal

import (
	"math"
	"math/cmplx"

	"relkit/analysis/dist"
	"relkit/internal/base/numeric"
)

// Cumulants are the mean, the variance and the third central moment of a count.
type Cumulants struct{ Mean, Variance, Third float64 }

// LongRun gives N(t) after many lives, when each of its cumulants grows in a
// straight line. A nil LongRun holds at no time.
type LongRun struct {
	life dist.Life
	line Line
	// thirdSlope is that of the third central moment.
	thirdSlope float64
	// wait is the mean of the first life.
	wait float64
	// echo is the share of a ripple in the failure rate that outlasts one more life.
	echo float64
}

// The lines hold after fewestLives mean lives at the earliest. Solve, which is quick up to
// there, joins them only after solvedLives.
const fewestLives, solvedLives = 8, 32

// spansFewer reports, without finding the mean, a horizon that is surely shorter than a
// number of mean lives: steps beneath the reliability hold less than the mean.
func spansFewer(life dist.Life, horizon, lives float64) bool {
	area, before := 0.0, 0.0
	for _, multiple := range [...]float64{1.1, 1.5, 2, 3, 4, 6, 8, 12} {
		area, before = area+(multiple-before)*dist.Survival(life, multiple*horizon/lives), multiple
		if area > 1 {
			return true
		}
	}
	return false
}

// NewLongRun returns nil, at little cost, unless the horizon spans many lives and the
// life has a variance. Without a third moment it gives only the mean, and the rest as NaN.
func NewLongRun(life dist.Life, horizon float64) *LongRun {
	if spansFewer(life, horizon, fewestLives) {
		return nil
	}
	line, err := newLine(life)
	if err != nil {
		return nil
	}
	mean, spread := 1/line.Slope, line.VarianceSlope/line.Slope
	skew := life.Moment(3)/mean/mean/mean - 3*spread - 1
	return &LongRun{life: life, line: *line, thirdSlope: (3*spread*spread - skew) * line.Slope, wait: mean, echo: echoOf(life, mean)}
}

// echoOf returns the largest modulus of the characteristic function, from quantiles, at
// periods near and below the mean. With one peak the variance tells it, and this is 0.
func echoOf(life dist.Life, mean float64) (echo float64) {
	if dist.HasOnePeak(life) {
		return 0
	}
	const quantiles, lowest, highest, perCycle = 64, 6, 64, 8
	var waves [highest]complex128
	for i := range quantiles {
		turn := cmplx.Rect(1, 2*math.Pi/perCycle*dist.Quantile(life, (float64(i)+0.5)/quantiles)/mean)
		for k, wave := 0, complex(1.0/quantiles, 0); k < highest; k, wave = k+1, wave*turn {
			waves[k] += wave
		}
	}
	for _, wave := range waves[lowest:] {
		echo = max(echo, cmplx.Abs(wave))
	}
	return echo
}

// From returns the long run of a new item's process from another start, or nil. A
// first life X₁ makes N(t) one more than a new item's count at t − X₁.
func (r *LongRun) From(start Start) *LongRun {
	if r == nil || start == (Start{}) {
		return r
	}
	mean, variance, ok := r.firstMoments(start)
	if !ok {
		return nil
	}
	moved, slope := *r, r.line.Slope
	moved.wait = mean
	moved.line.Intercept += 1 - slope*mean
	moved.line.VarianceIntercept += variance*slope*slope - r.line.VarianceSlope*mean
	return &moved
}

func (r *LongRun) firstMoments(start Start) (mean, variance float64, ok bool) {
	if start.Steady {
		mean = r.life.Moment(2) * r.line.Slope / 2
		return mean, r.life.Moment(3)*r.line.Slope/3 - mean*mean, true
	}
	// The life left is H⁻¹(H(age) + E) − age for an exponential E, which is taken as u³ to smooth the start.
	const reach = 3.3
	spent := r.life.CumulativeHazard(start.Age)
	for i, node := range remainingRule.Nodes {
		u := reach * node
		weight, left := reach*remainingRule.Weights[i]*3*u*u*math.Exp(-u*u*u), r.life.InverseHazard(spent+u*u*u)-start.Age
		mean, variance = mean+weight*left, variance+weight*left*left
	}
	return mean, variance - mean*mean, spent < 1e6 && finiteSize(mean+variance)
}

var remainingRule = numeric.Gauss(32)

// Holds reports whether the mean is within a relative tolerance at t, and the variance
// within 100 times that. The lines fail while the count still rises in steps, as it
// does for a nearly fixed life, and while the longest lives have yet to end.
func (r *LongRun) Holds(t, tolerance float64) bool {
	if r == nil {
		return false
	}
	lives, spread := t*r.line.Slope, r.line.VarianceSlope/r.line.Slope
	steps := max(math.Exp(-2*math.Pi*math.Pi*spread*lives), math.Pow(r.echo, lives/2))
	tail := dist.Survival(r.life, t-2*r.wait) * lives * max(1, lives/spread/100)
	return lives >= fewestLives*max(1, 2*spread, r.wait*r.line.Slope) && max(40*steps/lives, 10*tail) <= tolerance
}

// At returns the cumulants at a time at which the long run Holds.
func (r *LongRun) At(t float64) Cumulants {
	return Cumulants{r.line.Slope*t + r.line.Intercept, r.line.VarianceSlope*t + r.line.VarianceIntercept, r.thirdSlope * t}
}

func (r *LongRun) point(t, tolerance float64) Point {
	c := r.At(t)
	return Point{T: t, M: c.Mean, V: c.Variance, Error: tolerance * c.Mean}
}

// joinsAt returns a time from which the long run holds, to within a factor of 2, or
// the horizon if there is none before it.
func (r *LongRun) joinsAt(horizon, tolerance float64) float64 {
	if r == nil {
		return horizon
	}
	t := solvedLives / r.line.Slope
	if !dist.HasOnePeak(r.life) {
		t = max(t, 0.5/tolerance/r.line.Slope) // However sharp its peaks, a step is one failure high.
	}
	for t < horizon && !r.Holds(t, tolerance) {
		t *= 2
	}
	return min(t, horizon)
}
