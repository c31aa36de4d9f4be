// Package snapshot estimates life from one census of a fleet in steady state
// (Kshirsagar 1970). The age of the item now fitted, and the time to its
// failure, both have the density S(x)/mean, so no complete life is needed.
//
// With several types of item the fleet is a Markov renewal process. Estimate
// finds its lives and transitions, and Process.Renewals its demand by type.
package snapshot

import (
	"math"

	"relkit/analysis/dist"
	"relkit/analysis/fit"
	"relkit/analysis/life"
	"relkit/internal/base/band"
	"relkit/internal/base/numeric"
)

// Moments describe a life. A value that the data do not give is NaN, and so are
// the limits of a value without a range.
type Moments struct {
	// Raw holds E[X], E[X²] and E[X³].
	Raw [3]fit.Interval
	SD  fit.Interval
}

// Mean returns the mean life.
func (m Moments) Mean() fit.Interval { return m.Raw[0] }

// MomentsOf returns a life's moments, with ranges from its draws.
func MomentsOf(l dist.Life, draws []dist.Life, confidence float64) Moments {
	return momentsOver(rawMomentsOf(l), numeric.Map(draws, rawMomentsOf), confidence, func(m rawMoments) rawMoments { return m })
}

type rawMoments [3]float64

func rawMomentsOf(l dist.Life) rawMoments { return rawMoments{l.Moment(1), l.Moment(2), l.Moment(3)} }

// sd is NaN where estimated moments contradict each other.
func (m rawMoments) sd() float64 {
	if math.IsInf(m[1], 1) {
		return m[1]
	}
	return math.Sqrt(m[1] - m[0]*m[0])
}

func momentsOver[T any](own T, draws []T, confidence float64, raw func(T) rawMoments) Moments {
	m := Moments{SD: over(own, draws, confidence, func(x T) float64 { return raw(x).sd() })}
	for r := range m.Raw {
		m.Raw[r] = over(own, draws, confidence, func(x T) float64 { return raw(x)[r] })
	}
	return m
}

// over returns a quantity with its range over the draws.
func over[T any](own T, draws []T, confidence float64, quantity func(T) float64) fit.Interval {
	lower, upper := band.Limits(numeric.Map(draws, quantity), confidence)
	return fit.Interval{Estimate: quantity(own), Lower: lower, Upper: upper}
}

func exactly(value float64) fit.Interval {
	return fit.Interval{Estimate: value, Lower: math.NaN(), Upper: math.NaN()}
}

// NewSample pools recurrence times, whatever their types. A time of 0, from an
// item just fitted, is taken as a very short one.
func NewSample(recurrences []life.Recurrence) (*life.Sample, error) {
	shortest := math.Inf(1)
	for _, r := range recurrences {
		if r.Time > 0 {
			shortest = min(shortest, r.Time)
		}
	}
	if math.IsInf(shortest, 1) {
		return nil, life.ErrEmpty
	}
	observations := make([]life.Observation, len(recurrences))
	for i, r := range recurrences {
		switch {
		case r.Running:
			observations[i] = life.Suspended(r.Time, r.Count)
		case r.Time == 0:
			observations[i] = life.Failed(shortest*1e-9, r.Count)
		default:
			observations[i] = life.Failed(r.Time, r.Count)
		}
	}
	return life.NewSample(observations)
}
