// Package dist provides life distributions.
//
// Every life is defined by its cumulative hazard H = −ln S, which keeps both
// tails accurate: F = 1 − exp(−H) when H is tiny, and ln S = −H when S
// underflows.
package dist

import (
	"math"
	"math/rand/v2"
)

// Life is the distribution of a unit's age at failure.
//
// To serve package renewal, and so every policy, a life must also be Continuous
// or Stepped. It may also be SinglePeaked. A type that wraps another life keeps
// these by passing them on.
type Life interface {
	// CumulativeHazard returns −ln S(t): 0 for t ≤ 0, and +Inf once every
	// unit has failed.
	CumulativeHazard(t float64) float64
	// InverseHazard returns the least age at which the cumulative hazard
	// reaches h, or +Inf if it never does.
	InverseHazard(h float64) float64
	// Moment returns E[Xʳ] for r ≥ 1, which may be +Inf.
	Moment(r int) float64
}

// Continuous is a life with a density.
type Continuous interface {
	Life
	// LogDensity returns ln f(t), which is −Inf for t ≤ 0.
	LogDensity(t float64) float64
}

// Stepped is a life whose distribution function is a staircase.
type Stepped interface {
	Life
	// Staircase returns the life as Steps. It is called often, so a wrapper should make them once.
	Staircase() *Steps
}

// SinglePeaked is a life that can vouch for a density with one peak. That spares
// the renewal solvers their search for the ripples that several peaks can cause.
type SinglePeaked interface {
	OnePeak() bool
}

// HasOnePeak reports whether a life is known to have one peak.
func HasOnePeak(l Life) bool {
	peaked, ok := l.(SinglePeaked)
	return ok && peaked.OnePeak()
}

// CDF returns F(t), the share of units that have failed by age t.
func CDF(l Life, t float64) float64 { return -math.Expm1(-l.CumulativeHazard(t)) }

// Survival returns S(t), the reliability at age t.
func Survival(l Life, t float64) float64 { return math.Exp(-l.CumulativeHazard(t)) }

// Density returns f(t).
func Density(l Continuous, t float64) float64 { return math.Exp(l.LogDensity(t)) }

// Hazard returns the failure rate f(t)/S(t).
func Hazard(l Continuous, t float64) float64 {
	return math.Exp(l.LogDensity(t) + l.CumulativeHazard(t))
}

// Quantile returns the age by which the share p has failed; +Inf if it never has.
func Quantile(l Life, p float64) float64 { return l.InverseHazard(-math.Log1p(-p)) }

// Mean returns the mean life, which may be +Inf.
func Mean(l Life) float64 { return l.Moment(1) }

// Variance returns the variance of life, which may be +Inf.
func Variance(l Life) float64 {
	second := l.Moment(2)
	if math.IsInf(second, 1) {
		return second
	}
	mean := l.Moment(1)
	return max(second-mean*mean, 0)
}

// Random returns one simulated life; +Inf for a unit that never fails.
func Random(l Life, source *rand.Rand) float64 { return l.InverseHazard(source.ExpFloat64()) }

// KnownUntil returns the age beyond which nothing is known of the life: the
// last suspension of a Kaplan-Meier estimate, and otherwise +Inf.
func KnownUntil(l Life) float64 {
	switch l := l.(type) {
	case interface{ KnownUntil() float64 }:
		return l.KnownUntil()
	case Stepped:
		return l.Staircase().KnownUntil()
	}
	return math.Inf(1)
}
