package engine

import (
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
)

// Quantity is a number that follows from a life.
type Quantity struct {
	// of returns NaN where the life is not known far enough.
	of    func(dist.Life) float64
	ofFit func(*fit.Model, fit.BoundOptions) fit.Interval
	// age is that of a reliability, and otherwise 0.
	age float64
	// inLongRun, if not nil, gives it over a pool's draws for the long run.
	inLongRun func(dist.Life) float64
}

// MeanLife is a quantity.
var MeanLife = Quantity{of: func(l dist.Life) float64 { return knownAge(l, dist.Mean(l)) }, ofFit: (*fit.Model).MeanBounds,
	inLongRun: dist.RoughMean}

// BLife returns the age by which a share has failed.
func BLife(share float64) Quantity {
	return Quantity{of: func(l dist.Life) float64 { return knownAge(l, dist.Quantile(l, share)) },
		ofFit: func(m *fit.Model, o fit.BoundOptions) fit.Interval { return m.QuantileBounds(share, o) }}
}

// Reliability returns the share that outlives an age.
func Reliability(age float64) Quantity {
	return Quantity{age: age, of: func(l dist.Life) float64 { return known(l, age, dist.Survival(l, age)) },
		ofFit: func(m *fit.Model, o fit.BoundOptions) fit.Interval { return m.ReliabilityBounds(age, o) }}
}

func knownAge(l dist.Life, age float64) float64 { return known(l, age, age) }

// known returns a value, or NaN if the age lies beyond what is known of the life.
func known(l dist.Life, age, value float64) float64 {
	if age > dist.KnownUntil(l) {
		return math.NaN()
	}
	return value
}
